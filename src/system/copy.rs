//! Copying and filling memory by DMA.

use core::mem::MaybeUninit;

use super::{cache, dma};
use crate::regs::{self, DmaControl};

const CHANNEL: usize = 3;
/// The bytes in one transfer. A DSi has more memory than a channel can count.
const LONGEST: usize = 2 << 20;

/// A DMA channel for copies and fills. Each call returns when its work is done.
///
/// Any slice is safe: the cache is kept in step, and the processor does what DMA cannot, such as the
/// stack, which is in TCM.
///
/// A copy must first write the cache back, so for a short slice `copy_from_slice` is quicker.
///
/// ```no_run
/// # fn run(mut ds: ferrids::Ds, level: &[u16], map: &mut [u16], depths: &mut [u32]) {
/// ds.dma.copy(level, map);
/// ds.dma.fill_words(0, depths);
/// # }
/// ```
#[derive(Debug)]
pub struct Dma(pub(crate) ());

/// A whole line of the cache. DMA writes only these, since an interrupt handler could fetch a line
/// that the target shares with its neighbour, and write the stale part back later.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
struct CacheLine([MaybeUninit<u8>; 32]);

impl Dma {
    /// Copies one slice to another. Panics unless they are the same length.
    #[doc(alias("dmaCopy", "dmaCopyWords", "dmaCopyHalfWords"))]
    #[track_caller]
    pub fn copy<T: Copy>(&mut self, source: &[T], target: &mut [T]) {
        assert!(source.len() == target.len(), "a copy needs two slices of one length");
        let (from, to) = (source.as_ptr().cast(), target.as_mut_ptr().cast());
        // SAFETY: these are the same slices as bytes, and the target gets only the source's values.
        unsafe {
            let source = core::slice::from_raw_parts(from, size_of_val(source));
            copy_bytes(source, core::slice::from_raw_parts_mut(to, source.len()));
        }
    }

    /// Sets every word.
    #[doc(alias = "dmaFillWords")]
    pub fn fill_words(&mut self, value: u32, target: &mut [u32]) {
        // SAFETY: any bytes are a `u32`.
        let (head, lines, tail) = unsafe { target.align_to_mut::<CacheLine>() };
        if lines.is_empty() || !cache::is_in_main_ram(lines) {
            return target.fill(value);
        }
        head.fill(value);
        tail.fill(value);
        let how = DmaControl::from_bits(0).with_source_step(dma::FIXED);
        // SAFETY: the fill register is this channel's own, and is always readable.
        unsafe {
            regs::DMA_FILL[CHANNEL].write(value);
            transfer(regs::DMA_FILL.address() + 4 * CHANNEL, lines, how);
        }
    }

    /// Sets every halfword.
    #[doc(alias = "dmaFillHalfWords")]
    pub fn fill_halfwords(&mut self, value: u16, target: &mut [u16]) {
        // SAFETY: any bytes are a `u16`, and a `u32`.
        let (head, words, tail) = unsafe { target.align_to_mut::<u32>() };
        head.fill(value);
        tail.fill(value);
        self.fill_words(u32::from(value) * 0x1_0001, words);
    }
}

fn copy_bytes(source: &[MaybeUninit<u8>], target: &mut [MaybeUninit<u8>]) {
    // SAFETY: a line is any 32 bytes.
    let (head, lines, tail) = unsafe { target.align_to_mut::<CacheLine>() };
    let middle = &source[head.len()..source.len() - tail.len()];
    let reachable = cache::is_in_main_ram(middle) && cache::is_in_main_ram(lines);
    if lines.is_empty() || !reachable || !middle.as_ptr().addr().is_multiple_of(2) {
        return target.copy_from_slice(source);
    }
    head.copy_from_slice(&source[..head.len()]);
    tail.copy_from_slice(&source[source.len() - tail.len()..]);
    cache::flush(middle);
    // SAFETY: the source is as long as the lines, in main RAM, and flushed.
    unsafe { transfer(cache::address(middle), lines, DmaControl::from_bits(0)) };
}

/// # Safety
/// DMA must be able to read enough from `source`. The lines are in main RAM, and not empty.
unsafe fn transfer(source: usize, lines: &mut [CacheLine], how: DmaControl) {
    let words = source.is_multiple_of(4);
    let advances = how.source_step() != dma::FIXED;
    cache::flush(lines);
    for (index, part) in lines.chunks_mut(LONGEST / size_of::<CacheLine>()).enumerate() {
        let count = size_of_val(part) / if words { 4 } else { 2 };
        let source = source + if advances { index * LONGEST } else { 0 };
        let (target, how) = (cache::address_mut(part), how.with_words(words));
        // SAFETY: the lines are out of the cache, and borrowed until the wait ends.
        unsafe { dma::start(CHANNEL, source, target, how.with_count(count as u32)) };
        dma::wait(CHANNEL);
        cache::take_back(part);
    }
}
