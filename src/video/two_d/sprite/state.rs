//! An engine's sheets, and how long each one keeps its memory and its colours.

use super::colors::{Colors, Run};
use super::layout::{Layout, MOST_SHEETS, Moved};
use super::list::List;
use crate::math::Rgb15;
use crate::system::Global;
use crate::video::VideoError;
use crate::video::two_d::EngineId;
use crate::video::two_d::palette::BitDepth;

/// Each `u64` is a set of the layout's slots.
pub(super) struct State {
    pub layout: Layout,
    pub list: List,
    pub colors: Colors,
    /// The number of each sheet's run of colours. A bitmap has none.
    pub runs: [Option<u8>; MOST_SHEETS],
    /// The sheets that have a handle.
    pub owned: u64,
    /// Those that have lost it, and are kept for their sprites.
    dropped: u64,
    /// Those with a sprite in OAM.
    shown: u64,
}

pub(super) fn state(engine: EngineId) -> &'static Global<State> {
    static STATES: [Global<State>; 2] = [const {
        Global::new(State {
            layout: Layout::new(),
            list: List::new(),
            colors: Colors::new(),
            runs: [None; MOST_SHEETS],
            owned: 0,
            dropped: 0,
            shown: 0,
        })
    }; 2];
    &STATES[engine as usize]
}

impl State {
    pub(super) fn run_of(&self, slot: usize) -> Option<&Run> {
        Some(&self.colors.runs[usize::from(self.runs[slot]?)])
    }

    /// Takes a slot and colours of its own for a sheet.
    pub(super) fn allocate(
        &mut self,
        engine: EngineId,
        palette: &[Rgb15],
        frames: usize,
        tiles_per_frame: usize,
    ) -> Result<usize, VideoError> {
        let bytes = tiles_per_frame * BitDepth::least_for(palette).tile_bytes();
        self.allocate_with(engine, frames, bytes, &|state| {
            state.take_own(engine, palette).map(Some)
        })
    }

    /// Takes a slot, and the run of colours that `take_run` does.
    pub(super) fn allocate_with(
        &mut self,
        engine: EngineId,
        frames: usize,
        frame_bytes: usize,
        take_run: &dyn Fn(&mut Self) -> Result<Option<usize>, VideoError>,
    ) -> Result<usize, VideoError> {
        self.settle(engine);
        self.with_room(engine, &|state| {
            let run = take_run(state)?;
            let place = state.layout.allocate(frames, frame_bytes);
            let (slot, moved) =
                place.inspect_err(|_| run.into_iter().for_each(|run| state.colors.free(run)))?;
            state.follow_layout(engine, moved);
            state.owned |= 1 << slot;
            state.runs[slot] = run.map(|run| run as u8);
            Ok(slot)
        })
    }

    /// Tries again for as long as dropped sheets can make way: first those that are only on screen, and
    /// then those that are drawn for the next commit too.
    pub(super) fn with_room<R>(
        &mut self,
        engine: EngineId,
        attempt: &dyn Fn(&mut Self) -> Result<R, VideoError>,
    ) -> Result<R, VideoError> {
        loop {
            match (attempt(self), self.dropped & !self.list.sheets) {
                (Err(_), 0) if self.dropped != 0 => self.withdraw(engine, self.dropped),
                (Err(_), shown @ 1..) => self.withdraw(engine, shown),
                (result, _) => return result,
            }
        }
    }

    pub(super) fn settle(&mut self, engine: EngineId) {
        let moved = self.layout.settle();
        self.follow_layout(engine, moved);
    }

    /// Brings the memory, the sprites and the registers into line with the layout.
    fn follow_layout(&mut self, engine: EngineId, moved: Option<Moved>) {
        let Layout { places, before, .. } = &self.layout;
        if let Some(moved) = moved.filter(|_| self.owned | self.dropped != 0) {
            engine.modify_control(|control| control.with_sprites(false));
            self.layout.move_contents(moved, &mut |offset, chunk| {
                engine.sprite_memory(offset, size_of_val(chunk)).swap_with(chunk)
            });
            self.list.renumber(engine.oam(), &|tile| {
                let offset = usize::from(tile) * before.boundary();
                Some(places.tile_number(before.destination(places, offset)?))
            });
        }
        engine.modify_control(|control| {
            let control = control.with_sprite_boundary((places.boundary() / 32).ilog2() as u8);
            let control = control.with_long_bitmap_sprites(places.boundary() > 128);
            control.with_sprites(true).with_linear_sprites(true).with_linear_bitmap_sprites(true)
        });
    }

    /// The sheets that have a part in this range of memory, if all of them are dropped.
    pub(super) fn dropped_within(&self, range: core::ops::Range<usize>) -> Option<u64> {
        let places = &self.layout.places;
        let within = (0..MOST_SHEETS).filter(|&slot| {
            let sheet = places.range(slot);
            sheet.start.max(range.start) < sheet.end.min(range.end)
        });
        Some(within.fold(0, |set, slot| set | 1 << slot)).filter(|set| set & self.owned == 0)
    }

    /// Takes the sprites of some dropped sheets off the screen and the list, and frees the sheets.
    pub(super) fn withdraw(&mut self, engine: EngineId, sheets: u64) {
        let places = &self.layout.places;
        self.list.renumber(engine.oam(), &|tile| {
            let slot = places.slot_at(usize::from(tile) * places.boundary())?;
            (sheets & 1 << slot == 0).then_some(tile)
        });
        self.list.sheets &= !sheets;
        self.shown &= !sheets;
        self.collect();
    }

    pub(super) fn commit(&mut self, engine: EngineId) {
        self.shown = self.list.sheets;
        self.list.commit(engine.oam());
        self.collect();
    }

    pub(super) fn drop_sheet(&mut self, slot: usize) {
        self.owned &= !(1 << slot);
        self.dropped |= 1 << slot;
        self.collect();
    }

    /// Frees each dropped sheet that is neither drawn nor on screen.
    fn collect(&mut self) {
        let mut unused = self.dropped & !(self.list.sheets | self.shown);
        self.dropped &= !unused;
        while unused != 0 {
            let slot = unused.trailing_zeros() as usize;
            unused &= unused - 1;
            self.layout.free(slot);
            self.runs[slot].take().into_iter().for_each(|run| self.colors.free(run.into()));
        }
    }
}
