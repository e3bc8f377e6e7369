//! How much of a frame loading may take.

use crate::seam::bus;
use crate::system::frame_count;
use crate::system::interrupt::scanline;

const LINES: u32 = 263;
/// Where the count of frames rises.
const BLANK_LINE: u32 = 192;

/// A share of this frame's time, for [`Loading::advance`](super::Loading::advance).
///
/// Make one each frame, and pass it to each load in turn. It runs from when it is made, by the
/// screen's lines and frames, so it needs no timer. A step that has begun is finished, so leave a fifth of
/// a frame spare, and more for a slow SD card. In a host test with no `Machine`, each step counts
/// as a tenth of a frame.
///
/// ```no_run
/// let mut budget = ferrids::storage::Budget::percent_of_frame(40);
/// ```
#[derive(Debug)]
pub struct Budget {
    lines_left: u32,
    last: Moment,
}

impl Budget {
    /// Any budget allows one step, so that a load always ends.
    pub fn percent_of_frame(percent: u8) -> Self {
        Self {
            lines_left: (u32::from(percent) * LINES / 100).max(1),
            last: Moment::default().next(),
        }
    }

    /// Whether its time had run out by the end of the last step.
    pub fn is_spent(&self) -> bool {
        self.lines_left == 0
    }

    pub(crate) fn count_step(&mut self) {
        let now = self.last.next();
        self.lines_left = self.lines_left.saturating_sub(now.lines_since(self.last));
        self.last = now;
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Moment {
    frame: u32,
    /// Since the vertical blank began.
    lines: u32,
}

impl Moment {
    fn next(self) -> Self {
        if !bus::has_console() {
            return Self { lines: (self.lines + LINES / 10) % LINES, ..self };
        }
        loop {
            let frame = frame_count();
            let lines = (u32::from(scanline()) + LINES - BLANK_LINE) % LINES;
            if frame == frame_count() {
                return Self { frame, lines };
            }
        }
    }

    /// Frames are not counted while interrupts are masked, but lines that start again show one.
    fn lines_since(self, before: Self) -> u32 {
        let frames = self.frame.wrapping_sub(before.frame).max((self.lines < before.lines).into());
        frames.saturating_mul(LINES).saturating_add(self.lines) - before.lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_of_any_length_counts_in_full() {
        let mut rng = fastrand::Rng::with_seed(1);
        let at = |line: u64| Moment { frame: (line / 263) as u32, lines: (line % 263) as u32 };
        for _ in 0..10_000 {
            // The count of frames wraps among these.
            let start = (263 << 32) - 1000 + rng.u64(..2000);
            let length = rng.u32(..1000);
            let (before, after) = (at(start), at(start + u64::from(length)));
            assert_eq!(after.lines_since(before), length);
            assert_eq!(Moment { frame: before.frame, ..after }.lines_since(before), length % 263);
        }
    }
}
