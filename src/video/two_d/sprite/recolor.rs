//! Finding colours for sheets and palettes. When they run short, sheets whose colours are equal come to
//! share them, and the gaps between runs are closed.

use super::colors::{MOST_RUNS, Run};
use super::layout::MOST_SHEETS;
use super::state::State;
use crate::math::Rgb15;
use crate::video::VideoError;
use crate::video::two_d::EngineId;
use crate::video::two_d::palette::{BitDepth, PaletteKind, PaletteRange};

impl Run {
    pub(super) fn range(&self, engine: EngineId) -> PaletteRange {
        let (depth, start) = (self.kind.depth(), self.start.into());
        PaletteRange { depth, start, count: self.count, memory: engine.sprite_palette() }
    }
}

impl State {
    /// A new run, which the caller fills.
    pub(super) fn take_run(
        &mut self,
        engine: EngineId,
        kind: PaletteKind,
        count: usize,
    ) -> Result<usize, VideoError> {
        self.colors.take(kind, count).or_else(|_| {
            self.make_room(engine, kind, count);
            self.colors.take(kind, count)
        })
    }

    /// A run with a sheet's own colours.
    pub(super) fn take_own(
        &mut self,
        engine: EngineId,
        palette: &[Rgb15],
    ) -> Result<usize, VideoError> {
        let is_small = BitDepth::least_for(palette) == BitDepth::Bpp4;
        let kind = if is_small { PaletteKind::Bpp4 } else { PaletteKind::Bpp8 };
        let number = match self.colors.take(kind, palette.len()) {
            Ok(number) => number,
            Err(_) => match self.find_own(engine, palette.len(), &|index| palette[index]) {
                Some(equal) => {
                    self.colors.share(equal);
                    return Ok(equal);
                }
                None => self.take_run(engine, kind, palette.len())?,
            },
        };
        self.colors.runs[number].is_own = true;
        self.colors.runs[number].range(engine).write_from_start(palette);
        Ok(number)
    }

    /// Changes a colour for one sheet, which first leaves any others whose colours were merely equal.
    pub(super) fn set_color(
        &mut self,
        engine: EngineId,
        slot: usize,
        index: usize,
        color: Rgb15,
    ) -> Result<(), VideoError> {
        self.with_room(engine, &|state| {
            let Some(run) = state.run_of(slot).copied() else { return Ok(()) };
            let range = run.range(engine);
            if !run.is_own || run.users == 1 {
                range.set(index, color);
            } else if range.get(index) != color {
                let mut palette: heapless::Vec<Rgb15, 255> =
                    (0..run.count.into()).map(|index| range.get(index)).collect();
                palette[index] = color;
                state.release_rows();
                let number = state.take_own(engine, &palette)?;
                state.change_run(engine, slot, number);
            }
            Ok(())
        })
    }

    /// The first run of a sheet's own that has these colours.
    fn find_own(
        &self,
        engine: EngineId,
        count: usize,
        color: &dyn Fn(usize) -> Rgb15,
    ) -> Option<usize> {
        self.colors.runs.iter().position(|run| {
            let (range, is_alike) = (run.range(engine), usize::from(run.count) == count);
            run.users > 0
                && run.is_own
                && is_alike
                && (0..count).all(|at| range.get(at) == color(at))
        })
    }

    #[inline(never)]
    pub(super) fn make_room(&mut self, engine: EngineId, kind: PaletteKind, count: usize) {
        for slot in (0..MOST_SHEETS).filter(|_| kind != PaletteKind::Extended) {
            let Some(run) = self.run_of(slot).filter(|run| run.is_own) else { continue };
            let range = run.range(engine);
            if let Some(first) = self.find_own(engine, range.count.into(), &|at| range.get(at)) {
                self.colors.share(first);
                self.change_run(engine, slot, first);
            }
        }
        let starts: [u16; MOST_RUNS] = self.colors.runs.map(|run| run.start);
        let standard = engine.sprite_palette();
        let before: [Rgb15; 256] = core::array::from_fn(|at| Rgb15::from_bits(standard.read(at)));
        self.colors.make_room(kind, count, &mut |run, from| {
            let range = run.range(engine);
            match run.kind {
                PaletteKind::Extended => range.copy_extended(from),
                _ => range.write(range.start, &before[from..][..range.entries()]),
            }
        });
        for slot in 0..MOST_SHEETS {
            if let Some(number) = self.runs[slot] {
                self.follow_run(engine, slot, starts[usize::from(number)]);
            }
        }
    }

    /// Gives a sheet another run of the same kind, which already counts it as a user.
    fn change_run(&mut self, engine: EngineId, slot: usize, number: usize) {
        if let Some(old) = self.runs[slot].replace(number as u8).map(usize::from) {
            self.follow_run(engine, slot, self.colors.runs[old].start);
            self.colors.free(old);
        }
    }

    /// Brings a sheet's pixels or its sprites into line with its colours, which were at `before`.
    fn follow_run(&mut self, engine: EngineId, slot: usize, before: u16) {
        let Some(&run) = self.run_of(slot).filter(|run| run.start != before) else { return };
        let places = &self.layout.places;
        if run.kind == PaletteKind::Bpp8 {
            let step = run.start.wrapping_sub(before) as u8;
            let moved = |pixel: u8| if pixel == 0 { 0 } else { pixel.wrapping_add(step) };
            let memory = engine.sprite_memory(places.range(slot).start, places.bytes(slot));
            let pairs = (0..memory.len()).map(|index| memory.read(index).to_le_bytes());
            memory.write_all(pairs.map(|pair| u16::from_le_bytes(pair.map(moved))));
        } else {
            let step = run.row_bits().wrapping_sub(Run { start: before, ..run }.row_bits());
            self.list.change_images(engine.oam(), &|image, tile| {
                let is_its = places.range(slot).contains(&(usize::from(tile) * places.boundary()));
                Some(if is_its { image.wrapping_add(step) } else { image })
            });
        }
    }
}
