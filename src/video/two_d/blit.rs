//! Copying a picture's 16-bit pixels to video memory.

use crate::regs::DmaControl;
use crate::seam::{bus, cache};
use crate::system::dma;
use crate::video::OPAQUE;
use crate::video::vram::VideoMemory;

/// The channel for long transfers.
const CHANNEL: usize = dma::LIST_CHANNEL;
/// The fewest pixels that are worth starting a transfer for.
pub(super) const LEAST_BY_DMA: usize = 96;
/// The most pixels in a transfer. Interrupts wait for it, and this takes less than half a line's time.
const MOST_BY_DMA: usize = 512;

/// Readies pixels for [`copy_by_dma`], and says whether it may be used: they are within its reach, and no
/// other transfer is in its way.
pub(super) fn lend_to_dma(pixels: &[[u8; 2]]) -> bool {
    let can = cache::is_in_main_ram(pixels)
        && pixels.as_ptr().addr().is_multiple_of(2)
        && !dma::has_scanline_effects()
        && dma::is_idle();
    if can {
        cache::flush(pixels);
    }
    can
}

/// Copies all of the pixels to the start. Panics unless they fit.
///
/// # Safety
/// They are among those that [`lend_to_dma`] has accepted.
pub(super) unsafe fn copy_by_dma(target: VideoMemory, pixels: &[[u8; 2]]) {
    assert!(pixels.len() <= target.len(), "out of bounds in video memory");
    for (index, part) in pixels.chunks(MOST_BY_DMA).enumerate() {
        cache::flushed_with_all(part);
        let (from, to) = (cache::address(part), target.address() + 2 * MOST_BY_DMA * index);
        let words = (from | to | (2 * part.len())).is_multiple_of(4);
        let count = part.len() as u32 >> u32::from(words);
        let how = DmaControl::from_bits(0).with_words(words).with_count(count);
        // SAFETY: the caller vouches for the source, and no value of Rust's lives in video memory.
        unsafe { dma::start(CHANNEL, from, to, how) };
        dma::wait(CHANNEL);
    }
}

/// Copies to the start those pixels that are opaque. Panics unless all of them fit.
#[inline]
pub(super) fn copy_opaque(target: VideoMemory, pixels: &[[u8; 2]]) {
    const BOTH: u32 = OPAQUE as u32 * 0x1_0001;
    assert!(pixels.len() <= target.len(), "out of bounds in video memory");
    let put = |address: usize, bits: u16| {
        if bits & OPAQUE != 0 {
            // SAFETY: it is video memory, with room for every pixel.
            unsafe { bus::write(address, bits) };
        }
    };
    let singly = |start: usize, pixels: &[[u8; 2]]| {
        for (index, &bytes) in pixels.iter().enumerate() {
            put(start + 2 * index, u16::from_le_bytes(bytes));
        }
    };
    let put_pair = |address: usize, pair: u32| {
        if pair & BOTH == BOTH {
            // SAFETY: as in `put`, and the address is a word's.
            unsafe { bus::write(address, pair) };
        } else {
            put(address, pair as u16);
            put(address + 2, (pair >> 16) as u16);
        }
    };
    // SAFETY: any four bytes are a `u32`.
    let (head, mut pairs, tail) = unsafe { pixels.align_to::<u32>() };
    singly(target.address(), head);
    let mut address = target.address() + 2 * head.len();
    singly(address + 4 * pairs.len(), tail);
    if !address.is_multiple_of(4) {
        // Each word takes a half from two pairs. The first has a transparent half to start with.
        let last = pairs.iter().fold(0, |before, &pair| {
            put_pair(address - 2, before | pair << 16);
            address += 4;
            pair >> 16
        });
        return put(address - 2, last as u16);
    }
    while !pairs.is_empty() {
        // SAFETY: as in `put`, and the address is a word's.
        let done = 8 * unsafe { bus::write_opaque_blocks(address, pairs.as_chunks().0) };
        address += 4 * done;
        // What stopped it is likely to go on for a while.
        let (mixed, rest) = pairs[done..].split_at((pairs.len() - done).min(32));
        for &pair in mixed {
            put_pair(address, pair);
            address += 4;
        }
        pairs = rest;
    }
}
