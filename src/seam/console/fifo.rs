//! Several words for the geometry engine in one store. `GXFIFO`'s address repeats for this.

use core::mem::offset_of;

use crate::gx::{Normal, Opcode, Vertex};

const GXFIFO: usize = 0x0400_0400;

type Lit = (Normal, Vertex);

/// Rust does not promise a tuple's order.
const IN_ORDER: bool = offset_of!(Lit, 0) == 0 && offset_of!(Lit, 1) == 4 && size_of::<Lit>() == 12;

/// Sends a command with its two parameters, in 6 ticks where two stores to its port take 8.
///
/// # Safety
/// The engine must be between two commands.
#[inline(always)]
pub(crate) unsafe fn write_pair(opcode: Opcode, first: u32, second: u32) {
    // SAFETY: this is one command, as GBATEK requires of such a store.
    unsafe {
        core::arch::asm!(
            "stm {}, {{r1-r3}}",
            in(reg) GXFIFO,
            in("r1") opcode as u32, in("r2") first, in("r3") second,
            options(nostack, nomem, preserves_flags),
        );
    }
}

/// Sends four words, in 7 ticks where single stores take 16.
///
/// # Safety
/// They must be parameters of one command, as GBATEK requires.
#[inline(always)]
pub(crate) unsafe fn write_four([a, b, c, d]: [u32; 4]) {
    // SAFETY: the caller vouches for them.
    unsafe {
        core::arch::asm!(
            "stm {}, {{r0-r3}}",
            in(reg) GXFIFO,
            in("r0") a, in("r1") b, in("r2") c, in("r3") d,
            options(nostack, nomem, preserves_flags),
        );
    }
}

/// Sends the vertices in fours, and returns those left over. The bus idles during a branch or a
/// move between registers, which the compiler's loop has for every vertex.
///
/// # Safety
/// The engine must be between two commands.
#[inline]
pub(crate) unsafe fn write_lit_vertices(all: &[Lit]) -> &[Lit] {
    let (fours, rest) = all.as_chunks::<4>();
    if fours.is_empty() || !IN_ORDER {
        return all;
    }
    let range = fours.as_ptr_range();
    // SAFETY: the loads cover `fours` exactly. Each store is one whole command, as GBATEK
    // requires.
    unsafe {
        core::arch::asm!(
            "2:",
            ".rept 2",
            "ldm {next}!, {{r0, r2, r3, r4, r5, r8}}",
            "str r0, [{fifo}, #{NORMAL}]",
            "stm {fifo}, {{r1, r2, r3}}",
            "str r4, [{fifo}, #{NORMAL}]",
            "cmp {next}, {end}",
            "stm {fifo}, {{r1, r5, r8}}",
            ".endr",
            "bne 2b",
            next = inout(reg) range.start => _,
            end = in(reg) range.end,
            fifo = in(reg) GXFIFO,
            NORMAL = const 4 * Opcode::Normal as u32,
            in("r1") Opcode::Vertex16 as u32,
            out("r0") _, out("r2") _, out("r3") _, out("r4") _, out("r5") _, out("r8") _,
            options(nostack),
        );
    }
    rest
}
