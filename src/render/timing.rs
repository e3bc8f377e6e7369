//! An estimate of whether a console draws each row before the screen needs it.
//!
//! The engine starts early and keeps up to 48 rows in hand, so a few heavy rows do no harm. Every
//! cost here is Jaklyy's unfinished fit to one console, and no capture that we hold checks it.

use alloc::vec;
use alloc::vec::Vec;

use super::geometry::Polygon;
use super::{HEIGHT, Scanline};

// All in cycles of 33.51 MHz.
const PIXEL: u32 = 2;
/// A span costs this and its pixels, of which at least four count.
const SPAN: u32 = 16;
/// A polygon on the row below its last, where it draws nothing.
const LEAVING: u32 = 8;
/// Each row of a pair that has any polygon.
const STARTING: u32 = 8;
/// Between one pair of rows and the next.
const PAIR: u32 = 24;
/// The passes over the pair before, which run meanwhile.
const FINISHING: u32 = 1000;

/// When the screen has read a row, from the start of rendering.
fn read_by(row: usize) -> i32 {
    104_880 + 2130 * row as i32
}

pub(super) struct Timing {
    scanlines: Vec<Scanline>,
}

impl Timing {
    pub(super) fn new(polygons: &[Polygon]) -> Self {
        let mut scanlines = vec![Scanline::default(); HEIGHT];
        for polygon in polygons.iter().filter(|polygon| polygon.top < polygon.bottom) {
            if let Some(scanline) = scanlines.get_mut(polygon.bottom as usize) {
                scanline.cycles += LEAVING;
            }
        }
        Self { scanlines }
    }

    /// Every pixel of a span counts: hidden, unfilled or off the screen.
    #[inline]
    pub(super) fn add_span(&mut self, y: usize, length: i32) {
        self.scanlines[y].polygons += 1;
        self.scanlines[y].cycles += SPAN + PIXEL * length.max(4) as u32;
    }

    /// Plays the frame through. An even row and the next are drawn side by side.
    pub(super) fn finish(mut self) -> Vec<Scanline> {
        let mut now = 0;
        for (y, pair) in (0_usize..).step_by(2).zip(self.scanlines.chunks_exact_mut(2)) {
            if pair.iter().any(|row| row.cycles > 0) {
                pair.iter_mut().for_each(|row| row.cycles += STARTING);
            }
            // With the buffer full, it waits for the screen.
            let start = y.checked_sub(50).map_or(0, read_by).max(now);
            let end = start + (PAIR + pair[0].cycles.max(pair[1].cycles).max(FINISHING)) as i32;
            let deadline = read_by(y.checked_sub(2).unwrap_or(1));
            pair.iter_mut().for_each(|row| row.slack = deadline - end);
            // A late pair is cut short.
            now = end.min(deadline);
        }
        self.scanlines
    }
}
