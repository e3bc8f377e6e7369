//! Where an engine's sprites have their colours. Handles know a run by its number, so that it can move.

use super::layout::MOST_SHEETS;
use crate::video::VideoError;
use crate::video::two_d::palette::{PaletteAllocator, PaletteKind};

/// There is a run for each sheet, and a few for palettes that no sheet uses.
pub(crate) const MOST_RUNS: usize = MOST_SHEETS + 16;

/// A run of palette entries. With no users, it is vacant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub kind: PaletteKind,
    /// Of colours.
    pub count: u16,
    pub start: u16,
    pub users: u16,
    /// Whether it has a sheet's own colours, and not a shared palette's. If it has several users, that
    /// is only because theirs are equal.
    pub is_own: bool,
    /// Whether DMA has been given its address.
    pub is_fixed: bool,
}

impl Run {
    /// The bits of a sprite's third attribute that name its first palette.
    pub fn row_bits(&self) -> u16 {
        (self.start >> if self.kind == PaletteKind::Bpp4 { 4 } else { 8 }) << 12
    }
}

pub(crate) struct Colors {
    pub entries: PaletteAllocator<MOST_RUNS>,
    pub runs: [Run; MOST_RUNS],
}

impl Colors {
    const VACANT: Run = Run {
        kind: PaletteKind::Bpp4,
        count: 0,
        start: 0,
        users: 0,
        is_own: false,
        is_fixed: false,
    };

    pub const fn new() -> Self {
        Self { entries: PaletteAllocator::new(), runs: [Self::VACANT; MOST_RUNS] }
    }

    /// Gives the number of a new run.
    pub fn take(&mut self, kind: PaletteKind, count: usize) -> Result<usize, VideoError> {
        let start = self.entries.allocate_kind(kind, count)? as u16;
        // There are as many as the allocator has.
        let number = self.runs.iter().position(|run| run.users == 0).unwrap_or_default();
        self.runs[number] = Run { kind, count: count as u16, start, users: 1, ..Self::VACANT };
        Ok(number)
    }

    pub fn share(&mut self, number: usize) {
        self.runs[number].users += 1;
    }

    pub fn free(&mut self, number: usize) {
        let run = &mut self.runs[number];
        run.users -= 1;
        if run.users == 0 {
            self.entries.free(run.start.into());
        }
    }

    /// Closes the gaps between runs, if that makes room for such a run. `moved` is given each run that
    /// has a new start, with its old one. Extended palettes only move down, and the lowest goes first.
    // Out of line, so that its stack is only needed when something moves.
    #[inline(never)]
    pub fn make_room(
        &mut self,
        kind: PaletteKind,
        count: usize,
        moved: &mut dyn FnMut(&Run, usize),
    ) {
        let is_extended = |kind| kind == PaletteKind::Extended;
        let (mut entries, mut runs) = (self.entries.clone(), self.runs);
        let mut order = heapless::Vec::<u8, MOST_RUNS>::new();
        // Rows fill from the top, and the others from the bottom.
        let turn = |run: &Run| if run.kind == PaletteKind::Bpp4 { !run.start } else { run.start };
        for (number, run) in (0..).zip(&runs) {
            if run.users > 0 && !run.is_fixed && is_extended(run.kind) == is_extended(kind) {
                entries.free(run.start.into());
                let index = order.partition_point(|&it| turn(&runs[usize::from(it)]) < turn(run));
                let _ = order.insert(index, number);
            }
        }
        for &number in &order {
            let run = &mut runs[usize::from(number)];
            let Ok(start) = entries.allocate_kind(run.kind, run.count.into()) else { return };
            run.start = start as u16;
        }
        let Ok(spare) = entries.allocate_kind(kind, count) else { return };
        entries.free(spare);
        for number in order.into_iter().map(usize::from) {
            if runs[number].start != self.runs[number].start {
                moved(&runs[number], self.runs[number].start.into());
            }
        }
        (self.entries, self.runs) = (entries, runs);
    }
}
