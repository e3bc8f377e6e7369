//! How much of a frame loading may take.

const LINES: u32 = 263;

/// A share of this frame's time, for [`Loading::advance`](super::Loading::advance).
///
/// Make one each frame, and pass it to each load in turn. It runs from when it is made, by the
/// screen's line counter, so it needs no timer. A step that has begun is finished, so leave a fifth of
/// a frame spare, and more for a slow SD card. In a host test, each step counts as a tenth of a frame.
///
/// ```no_run
/// let mut budget = ferrids::storage::Budget::percent_of_frame(40);
/// ```
#[derive(Debug)]
pub struct Budget {
    lines_left: u32,
    last_line: u32,
}

impl Budget {
    /// Any budget allows one step, so that a load always ends.
    pub fn percent_of_frame(percent: u8) -> Self {
        Self { lines_left: (u32::from(percent) * LINES / 100).max(1), last_line: line(0) }
    }

    /// Whether its time had run out by the end of the last step.
    pub fn is_spent(&self) -> bool {
        self.lines_left == 0
    }

    pub(crate) fn count_step(&mut self) {
        let line = line(self.last_line);
        self.lines_left = self.lines_left.saturating_sub((line + LINES - self.last_line) % LINES);
        self.last_line = line;
    }
}

fn line(last: u32) -> u32 {
    if cfg!(ds) { crate::regs::VCOUNT.read().into() } else { (last + LINES / 10) % LINES }
}
