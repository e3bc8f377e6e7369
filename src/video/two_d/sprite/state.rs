//! An engine's sheets and the cache's pages, and how long each one keeps its memory and its colours.

use super::colors::{Colors, Run};
use super::layout::{Layout, MOST_SHEETS, Moved};
use super::list::List;
use crate::math::Rgb15;
use crate::system::Global;
use crate::video::VideoError;
use crate::video::two_d::EngineId;
use crate::video::two_d::palette::BitDepth;

/// The cache takes memory in pages, which each hold the largest sprite.
pub(super) const PAGE_BYTES: usize = 4096;

/// What the cache must be told of.
#[derive(Clone, Copy)]
pub(super) struct CacheHooks {
    pub commit: fn(&mut State, EngineId),
    /// A sheet has no room.
    pub shrink: fn(&mut State, EngineId),
}

/// Sets of the palette's 16 rows: the cache's, and those of them that are drawn with or on screen.
pub(super) struct CacheRows {
    pub held: u16,
    pub drawn: u16,
    pub shown: u16,
}

/// The numbers in a set, from the lowest.
pub(super) fn members(mut set: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(lowest)
    })
}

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
    pub shown: u64,
    /// Those that are the cache's. It notices when one has been taken back, and so for its rows.
    pub pages: u64,
    pub rows: CacheRows,
    pub cache: Option<CacheHooks>,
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
            pages: 0,
            rows: CacheRows { held: 0, drawn: 0, shown: 0 },
            cache: None,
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
        if let Some(cache) = self.cache {
            self.release_rows();
            match self.layout.allocate_in_place(frames, frame_bytes) {
                Ok(slot) => self.layout.free(slot),
                Err(_) => (cache.shrink)(self, engine),
            }
        }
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
    /// then those that are drawn for the next commit too. Last, the cache's sprites make way.
    pub(super) fn with_room<R>(
        &mut self,
        engine: EngineId,
        attempt: &dyn Fn(&mut Self) -> Result<R, VideoError>,
    ) -> Result<R, VideoError> {
        loop {
            match (attempt(self), self.dropped & !self.list.sheets) {
                (Err(_), 0) if self.dropped != 0 => self.withdraw(engine, self.dropped),
                (Err(_), shown @ 1..) => self.withdraw(engine, shown),
                (Err(error), _) if self.cache.is_some() && self.cache_may_cause(error) => {
                    self.withdraw(engine, self.pages);
                    (self.rows.drawn, self.rows.shown) = (0, 0);
                    self.release_rows();
                }
                (result, _) => return result,
            }
        }
    }

    fn cache_may_cause(&self, error: VideoError) -> bool {
        let bytes = PAGE_BYTES * self.pages.count_ones() as usize;
        let colors = 16 * self.rows.held.count_ones() as usize;
        match error {
            VideoError::OutOfMemory { wanted, free, .. } => bytes > 0 && wanted <= free + bytes,
            VideoError::OutOfColors { wanted, free } => colors > 0 && wanted <= free + colors,
            VideoError::TooMany { .. } => bytes + colors > 0,
            _ => false,
        }
    }

    /// Takes a row of the palette for the cache.
    pub(super) fn hold_row(&mut self) -> Option<usize> {
        let row = self.colors.entries.allocate_row()?;
        self.rows.held |= 1 << row;
        Some(row)
    }

    /// Frees the cache's rows that no sprite has.
    pub(super) fn release_rows(&mut self) {
        let idle = self.rows.held & !(self.rows.drawn | self.rows.shown);
        self.rows.held &= !idle;
        members(idle.into()).for_each(|row| self.colors.entries.free((16 * row).max(1)));
    }

    /// Takes dropped sheets off the screen, unless they are drawn for the next commit.
    pub(super) fn withdraw_dropped(&mut self, engine: EngineId) {
        if let sheets @ 1.. = self.dropped & !self.list.sheets {
            self.withdraw(engine, sheets);
        }
    }

    pub(super) fn free_bytes(&self) -> usize {
        let idle = self.pages & !(self.list.sheets | self.shown);
        self.layout.free_bytes() + PAGE_BYTES * idle.count_ones() as usize
    }

    pub(super) fn settle(&mut self, engine: EngineId) {
        let moved = self.layout.settle();
        self.follow_layout(engine, moved);
    }

    /// Brings the memory, the sprites and the registers into line with the layout.
    fn follow_layout(&mut self, engine: EngineId, moved: Option<Moved>) {
        let Layout { places, before, .. } = &self.layout;
        // What lies within a page is aligned for the old boundary.
        let lost = if places.boundary() == before.boundary() { 0 } else { self.pages };
        if let Some(moved) = moved.filter(|_| self.owned | self.dropped | self.pages != 0) {
            engine.modify_control(|control| control.with_sprites(false));
            self.layout.move_contents(moved, &mut |offset, chunk| {
                engine.sprite_memory(offset, size_of_val(chunk)).swap_with(chunk)
            });
            self.list.renumber(engine.oam(), &|tile| {
                let offset = usize::from(tile) * before.boundary();
                Some(places.tile_number(before.destination(places, offset)?))
            });
            if lost != 0 {
                self.withdraw(engine, lost);
            }
        }
        let places = &self.layout.places;
        engine.modify_control(|control| {
            let control = control.with_sprite_boundary((places.boundary() / 32).ilog2() as u8);
            let control = control.with_long_bitmap_sprites(places.boundary() > 128);
            control.with_sprites(true).with_linear_sprites(true).with_linear_bitmap_sprites(true)
        });
    }

    /// The sheets that have a part in this range of memory, if none of them has a handle.
    pub(super) fn dropped_within(&self, range: core::ops::Range<usize>) -> Option<u64> {
        let places = &self.layout.places;
        let within = (0..MOST_SHEETS).filter(|&slot| {
            let sheet = places.range(slot);
            sheet.start.max(range.start) < sheet.end.min(range.end)
        });
        Some(within.fold(0, |set, slot| set | 1 << slot)).filter(|set| set & self.owned == 0)
    }

    /// Takes the sprites of some dropped sheets or pages off the screen and the list, and frees those.
    pub(super) fn withdraw(&mut self, engine: EngineId, sheets: u64) {
        let places = &self.layout.places;
        self.list.renumber(engine.oam(), &|tile| {
            let slot = places.slot_at(usize::from(tile) * places.boundary())?;
            (sheets & 1 << slot == 0).then_some(tile)
        });
        self.list.sheets &= !sheets;
        self.shown &= !sheets;
        self.dropped |= self.pages & sheets;
        self.pages &= !sheets;
        self.collect();
    }

    pub(super) fn commit(&mut self, engine: EngineId) {
        self.shown = self.list.sheets;
        let count = self.list.sprites.len();
        self.list.commit(engine.oam());
        engine.note_sprites(count);
        if let Some(cache) = self.cache {
            self.rows.shown = core::mem::take(&mut self.rows.drawn);
            (cache.commit)(self, engine);
        }
        self.collect();
    }

    pub(super) fn drop_sheet(&mut self, slot: usize) {
        self.owned &= !(1 << slot);
        self.dropped |= 1 << slot;
        self.collect();
    }

    /// Frees each dropped sheet that is neither drawn nor on screen.
    fn collect(&mut self) {
        let unused = self.dropped & !(self.list.sheets | self.shown);
        self.dropped &= !unused;
        for slot in members(unused) {
            self.layout.free(slot);
            self.runs[slot].take().into_iter().for_each(|run| self.colors.free(run.into()));
        }
    }
}
