//! Keeps main RAM in step with the data cache, which DMA and the ARM7 cannot see.

use core::ops::Range;

use super::cpu::{self, arm};

const LINE: usize = 32;
const SIZE: usize = 4096;
const MAIN_RAM: Range<usize> = 0x0200_0000..0x0300_0000;

/// Whether DMA and the ARM7 can reach `data`. They cannot reach TCM, which holds the stack.
#[inline]
pub(crate) fn is_in_main_ram<T>(data: &[T]) -> bool {
    MAIN_RAM.contains(&data.as_ptr().addr())
}

/// Writes `data` back to main RAM and drops it from the cache, before another device uses it.
#[inline]
pub(crate) fn flush<T>(data: &[T]) {
    let start = data.as_ptr().addr();
    if !constants().contains(&start) {
        flush_range(start..start + size_of_val(data));
    }
}

/// Vouches that `data` has not changed since [`flush_all`].
#[inline(always)]
pub(crate) fn flushed_with_all<T>(_data: &[T]) {}

/// Drops `data` from the cache, before a look at what another device has written there.
#[inline]
pub(crate) fn forget<T>(data: &[T]) {
    flush(data);
}

/// Takes in what another device has written over `data`, which was flushed before that.
#[inline(always)]
pub(crate) fn take_back<T>(_data: &mut [T]) {}

/// Where other devices see `data`.
#[inline(always)]
pub(crate) fn address<T>(data: &[T]) -> usize {
    data.as_ptr().expose_provenance()
}

/// Where other devices see `data`, for one that will write it.
#[inline(always)]
pub(crate) fn address_mut<T>(data: &mut [T]) -> usize {
    data.as_mut_ptr().expose_provenance()
}

/// Writes the whole cache back, and empties it: 4 ways of 32 lines.
pub(crate) fn flush_all() {
    // One loop, which is too long for the compiler to unroll. The way goes in the top two bits.
    for index in 0..(SIZE / LINE) as u32 {
        let line = index << 30 | (index / 4 * LINE as u32);
        after_drain(|| arm!("mcr p15, 0, {}, c7, c14, 2"; in(reg) line));
    }
    drain();
}

fn flush_range(range: Range<usize>) {
    if range.len() >= SIZE {
        return flush_all();
    }
    for line in (range.start & !(LINE - 1)..range.end).step_by(LINE) {
        after_drain(|| arm!("mcr p15, 0, {}, c7, c14, 1"; in(reg) line));
    }
    drain();
}

/// The ARM946E-S leaves a clean line in the cache if it is flushed while the write buffer is full.
/// An interrupt between the two steps could fill the buffer again.
#[inline(always)]
fn after_drain(flush_line: impl FnOnce()) {
    cpu::masked(|| {
        drain();
        flush_line();
    });
}

/// Waits for the write buffer to empty.
#[inline(always)]
fn drain() {
    arm!("mcr p15, 0, {}, c7, c10, 4"; in(reg) 0);
}

#[inline]
fn constants() -> Range<usize> {
    unsafe extern "C" {
        static __rodata_start: u8;
        static __rodata_end: u8;
    }
    (&raw const __rodata_start).addr()..(&raw const __rodata_end).addr()
}
