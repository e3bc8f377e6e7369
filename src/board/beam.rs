//! Where the screens are being drawn: `VCOUNT` and `DISPSTAT`.

use crate::register_value::display::DisplayStatus;

const LINE_TICKS: u64 = 2130;
/// How far into a line the ARM9 sees the horizontal blank.
const HBLANK_TICKS: u64 = 1606;
const LINES: u16 = 263;
pub(super) const FRAME_TICKS: u64 = LINE_TICKS * LINES as u64;

#[derive(Clone, Copy)]
pub(super) enum Moment {
    Line(u16),
    HBlank(u16),
}

pub(super) struct Beam {
    line: u16,
    in_hblank: bool,
    next_moment: u64,
    /// The bits that can be written.
    settings: DisplayStatus,
}

impl Beam {
    /// With line 0 about to start.
    pub(super) fn new() -> Self {
        let settings = DisplayStatus::from_bits(0);
        Self { line: LINES - 1, in_hblank: true, next_moment: 0, settings }
    }

    pub(super) fn next_moment(&self) -> u64 {
        self.next_moment
    }

    /// Moves on to that moment, and gives the bits of `IF` that it raises.
    pub(super) fn advance(&mut self) -> (Moment, u32) {
        self.in_hblank = !self.in_hblank;
        if self.in_hblank {
            self.next_moment += LINE_TICKS - HBLANK_TICKS;
            return (Moment::HBlank(self.line), u32::from(self.settings.hblank_interrupt()) << 1);
        }
        self.next_moment += HBLANK_TICKS;
        self.line = (self.line + 1) % LINES;
        let vblank = self.line == 192 && self.settings.vblank_interrupt();
        let chosen = self.is_on_line() && self.settings.line_interrupt();
        (Moment::Line(self.line), u32::from(vblank) | u32::from(chosen) << 2)
    }

    fn is_on_line(&self) -> bool {
        self.line == u16::from(self.settings.line_high()) << 8 | u16::from(self.settings.line_low())
    }

    /// `DISPSTAT`, with `VCOUNT` above it.
    pub(super) fn read(&self) -> u32 {
        let flags = u16::from((192..262).contains(&self.line))
            | u16::from(self.in_hblank) << 1
            | u16::from(self.is_on_line()) << 2;
        u32::from(self.line) << 16 | u32::from(self.settings.to_bits() | flags)
    }

    pub(super) fn write_status(&mut self, bits: u16) {
        self.settings = DisplayStatus::from_bits(bits & 0xFFB8);
    }
}
