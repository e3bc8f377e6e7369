//! The cache's pixels. They lie in pages, each of which is a sheet to the layout, and moves as one does.
//!
//! A page has 32 units, and a hardware sprite takes a power of two of them, aligned to its size. A *place*
//! is a page's slot times 32, plus a unit.

use crate::assets::{SpriteData, TilePixels};
use crate::video::VideoError;
use crate::video::two_d::EngineId;
use crate::video::two_d::sprite::layout::MOST_SHEETS;
use crate::video::two_d::sprite::state::{PAGE_BYTES, State, members};
use crate::video::vram::VideoMemory;

const UNITS: usize = 32;
const UNIT_BYTES: usize = PAGE_BYTES / UNITS;

/// What is stored: the address of some tiles, how many there are, and the rows that their pixels name.
type Key = (usize, u32);

struct Piece {
    key: Key,
    place: u16,
}

pub(super) struct Frames {
    /// In order of key. There is room for the screen's, and for the next commit's.
    pieces: heapless::Vec<Piece, 256>,
    /// The set of each page's units that are not free. Some may belong to no piece.
    used: [u32; MOST_SHEETS],
    /// The state's pages, when they were last seen.
    pages: u64,
}

/// The set of the first `units` units.
fn run(units: usize) -> u32 {
    u32::MAX >> (UNITS - units)
}

/// The first unit of each free, aligned run of this size that is not half of a larger one.
fn lone_runs(used: u32, units: usize) -> u32 {
    const ALIGNED: [u32; 6] = [!0, 0x5555_5555, 0x1111_1111, 0x0101_0101, 0x0001_0001, 1];
    let level = units.trailing_zeros() as usize;
    let free = (0..level).fold(!used, |free, step| free & free >> (1 << step)) & ALIGNED[level];
    let Some(aligned) = ALIGNED.get(level + 1) else { return free };
    let pairs = free & free >> units & aligned;
    free & !(pairs | pairs << units)
}

fn offset(state: &State, place: usize) -> usize {
    state.layout.places.sheets[place / UNITS].start as usize + place % UNITS * UNIT_BYTES
}

fn units_for(state: &State, bytes: usize) -> usize {
    bytes.max(state.layout.places.boundary()) / UNIT_BYTES
}

impl Frames {
    pub(super) const fn new() -> Self {
        Self { pieces: heapless::Vec::new(), used: [0; MOST_SHEETS], pages: 0 }
    }

    /// The tile number of a hardware sprite's pixels, and their memory if the caller must fill it.
    pub(super) fn take(
        &mut self,
        state: &mut State,
        engine: EngineId,
        tiles: &[TilePixels],
        rows: u16,
    ) -> Result<(u16, Option<VideoMemory>), VideoError> {
        self.follow(state);
        let key = (tiles.as_ptr().addr(), (tiles.len() as u32) << 16 | u32::from(rows));
        let (place, unfilled) = match self.pieces.binary_search_by_key(&key, |piece| piece.key) {
            Ok(index) => (self.pieces[index].place.into(), None),
            Err(_) => {
                let bytes = tiles.len() * if rows == 0 { 32 } else { 64 };
                let place = self.add(state, engine, key, units_for(state, bytes))?;
                (place, Some(engine.sprite_memory(offset(state, place), bytes)))
            }
        };
        state.list.sheets |= 1 << (place / UNITS);
        Ok((state.layout.places.tile_number(offset(state, place)), unfilled))
    }

    /// Forgets what was in the pages that the state has taken back.
    #[inline]
    fn follow(&mut self, state: &State) {
        if self.pages != state.pages {
            self.pages = state.pages;
            self.pieces.retain(|piece| state.pages & 1 << (usize::from(piece.place) / UNITS) != 0);
        }
    }

    /// Forgets the pieces that came from these addresses. Their room is taken until the next eviction.
    #[cfg(heap)]
    pub(super) fn forget(&mut self, sources: core::ops::Range<usize>) {
        self.pieces.retain(|piece| !sources.contains(&piece.key.0));
    }

    #[inline(never)]
    fn add(
        &mut self,
        state: &mut State,
        engine: EngineId,
        key: Key,
        units: usize,
    ) -> Result<usize, VideoError> {
        if self.pieces.is_full() {
            self.evict(state, engine);
        }
        let place = match self.find(units).or_else(|| self.add_page(state).ok()) {
            Some(place) => place,
            None => self.make_room(state, engine, units)?,
        };
        self.used[place / UNITS] |= run(units) << (place % UNITS);
        let index = self.pieces.partition_point(|piece| piece.key < key);
        let _ = self.pieces.insert(index, Piece { key, place: place as u16 });
        Ok(place)
    }

    fn lone(&self, units: usize) -> impl Iterator<Item = usize> {
        members(self.pages).flat_map(move |slot| {
            members(lone_runs(self.used[slot], units).into()).map(move |unit| slot * UNITS + unit)
        })
    }

    /// The start of the smallest free run that is large enough.
    fn find(&self, units: usize) -> Option<usize> {
        (units.ilog2()..=UNITS.ilog2()).find_map(|level| self.lone(1 << level).next())
    }

    fn add_page(&mut self, state: &mut State) -> Result<usize, VideoError> {
        let slot = state.layout.allocate_in_place(1, PAGE_BYTES)?;
        state.pages |= 1 << slot;
        (self.pages, self.used[slot]) = (state.pages, 0);
        Ok(slot * UNITS)
    }

    fn make_room(
        &mut self,
        state: &mut State,
        engine: EngineId,
        units: usize,
    ) -> Result<usize, VideoError> {
        self.evict(state, engine);
        let free: usize = members(self.pages).map(|at| self.used[at].count_zeros() as usize).sum();
        if free >= units && self.find(units).is_none() {
            self.close_gaps(state, engine, units);
        }
        if let Some(place) = self.find(units) {
            return Ok(place);
        }
        state.withdraw_dropped(engine);
        self.add_page(state).map_err(|error| {
            let (wanted, free) = (units * UNIT_BYTES, free * UNIT_BYTES);
            let full = VideoError::OutOfMemory { memory: "sprite", wanted, free, largest: free };
            if self.pages == 0 { error } else { full }
        })
    }

    /// Frees all that is neither on screen nor drawn for the next commit.
    fn evict(&mut self, state: &State, engine: EngineId) {
        // A bit for each unit of sprite memory, and a word to spare.
        let mut seen = [0; 256 * 1024 / PAGE_BYTES + 1];
        let tile_units = state.layout.places.boundary() / UNIT_BYTES;
        state.list.each_image(engine.oam(), &mut |tile, shape, is_bpp8| {
            let (width, height) = SpriteData::SIZES[shape];
            let bytes = if is_bpp8 { width * height } else { width * height / 2 };
            let first = usize::from(tile) * tile_units;
            let bits = u64::from(run(units_for(state, bytes))) << (first % UNITS);
            seen[first / UNITS] |= bits as u32;
            seen[first / UNITS + 1] |= (bits >> UNITS) as u32;
        });
        for slot in members(self.pages) {
            let first = offset(state, slot * UNITS) / UNIT_BYTES;
            let bits = u64::from(seen[first / UNITS + 1]) << UNITS | u64::from(seen[first / UNITS]);
            self.used[slot] = (bits >> (first % UNITS)) as u32;
        }
        let is_used = |place: usize| self.used[place / UNITS] & 1 << (place % UNITS) != 0;
        self.pieces.retain(|piece| is_used(piece.place.into()));
    }

    /// Joins free runs until no two of one size, below `units`, are left. If that many units are free, they
    /// are then in one run.
    fn close_gaps(&mut self, state: &mut State, engine: EngineId, units: usize) {
        for size in (0..units.ilog2()).map(|level| 1 << level) {
            loop {
                let pair = {
                    let mut lone = self.lone(size);
                    lone.next().zip(lone.next())
                };
                let Some((to, beside)) = pair else { break };
                self.shift(state, engine, beside ^ size, to, size);
            }
        }
    }

    /// Copies a run, and only then points its sprites at the copy, so the screen shows no change.
    fn shift(&mut self, state: &mut State, engine: EngineId, from: usize, to: usize, units: usize) {
        let (old, new, bytes) = (offset(state, from), offset(state, to), units * UNIT_BYTES);
        let source = engine.sprite_memory(old, bytes);
        engine.sprite_memory(new, bytes).write_all((0..source.len()).map(|at| source.read(at)));
        let tile = |offset| state.layout.places.tile_number(offset);
        let (tiles, first) = (tile(old)..tile(old + bytes), tile(new));
        state.list.renumber(engine.oam(), &|tile| {
            Some(if tiles.contains(&tile) { tile - tiles.start + first } else { tile })
        });
        for set in [&mut state.list.sheets, &mut state.shown] {
            *set |= (*set >> (from / UNITS) & 1) << (to / UNITS);
        }
        let moved = self.used[from / UNITS] >> (from % UNITS) & run(units);
        self.used[from / UNITS] &= !(run(units) << (from % UNITS));
        self.used[to / UNITS] |= moved << (to % UNITS);
        for piece in &mut self.pieces {
            if (from..from + units).contains(&piece.place.into()) {
                piece.place = (usize::from(piece.place) - from + to) as u16;
            }
        }
    }

    /// Gives back every page that it can do without.
    pub(super) fn shrink(&mut self, state: &mut State, engine: EngineId) {
        self.follow(state);
        self.evict(state, engine);
        self.close_gaps(state, engine, UNITS);
        let empty = members(self.pages).filter(|&slot| self.used[slot] == 0);
        state.withdraw(engine, empty.fold(0, |set, slot| set | 1 << slot));
    }
}
