//! Arrays of vertices, sent with the bus kept busy.

use core::mem::offset_of;

use super::Gpu;
use crate::gx::{Normal, Opcode, Vertex};
use crate::regs;

pub(super) type Lit = (Normal, Vertex);

/// Rust does not promise a tuple's order.
const IN_ORDER: bool = offset_of!(Lit, 0) == 0 && offset_of!(Lit, 1) == 4 && size_of::<Lit>() == 12;

impl Gpu {
    /// Sends the vertices in fours, and returns those left over. The bus idles during a branch or a
    /// move between registers, which the compiler's loop has for every vertex.
    #[inline]
    pub(super) fn write_fours<'a>(&mut self, all: &'a [Lit]) -> &'a [Lit] {
        let (fours, rest) = all.as_chunks::<4>();
        if fours.is_empty() || !IN_ORDER {
            return all;
        }
        let range = fours.as_ptr_range();
        // SAFETY: the loads cover `fours` exactly. Each store is one whole command, as GBATEK
        // requires, and owning `Gpu` keeps others out.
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
                fifo = in(reg) regs::GXFIFO.address(),
                NORMAL = const 4 * Opcode::Normal as u32,
                in("r1") Opcode::Vertex16 as u32,
                out("r0") _, out("r2") _, out("r3") _, out("r4") _, out("r5") _, out("r8") _,
                options(nostack),
            );
        }
        rest
    }
}
