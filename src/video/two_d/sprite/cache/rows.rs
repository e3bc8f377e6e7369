//! The cache's colours, in rows of 16. A large palette takes any rows, in order, so gaps never keep it out.

use crate::math::Rgb15;
use crate::video::VideoError;
use crate::video::two_d::EngineId;
use crate::video::two_d::palette::{BitDepth, PaletteKind, PaletteRange};
use crate::video::two_d::sprite::state::{State, members};

#[derive(Clone, Copy)]
struct Palette {
    /// A set, which is empty if there is no palette.
    rows: u16,
    count: u8,
    /// The address of colours that are equal to it, and cannot change. It saves comparing them.
    source: usize,
}

pub(super) struct Rows {
    /// Each at the index of its first row.
    palettes: [Palette; 16],
    /// As they will be after the commit.
    colors: [[Rgb15; 16]; 16],
    /// The state's held rows, when they were last seen.
    held: u16,
    /// Those that the commit must write.
    changed: u16,
}

/// Cuts colours into each row's, with their first entry there. Entry 0 of the first is transparent.
fn in_rows(rows: u16, colors: &[Rgb15]) -> impl Iterator<Item = (usize, usize, &[Rgb15])> {
    let (first, rest) = colors.split_at(colors.len().min(15));
    let parts = [(1, first)].into_iter().chain(rest.chunks(16).map(|part| (0, part)));
    members(rows.into()).zip(parts).map(|(row, (entry, part))| (row, entry, part))
}

impl Rows {
    pub(super) const fn new() -> Self {
        let palettes = [Palette { rows: 0, count: 0, source: 0 }; 16];
        Self { palettes, colors: [[Rgb15::BLACK; 16]; 16], held: 0, changed: 0 }
    }

    /// The set of rows that will have these colours after the commit.
    pub(super) fn take(
        &mut self,
        state: &mut State,
        engine: EngineId,
        colors: &[Rgb15],
        is_constant: bool,
    ) -> Result<u16, VideoError> {
        if self.held != state.rows.held {
            self.vacate(!state.rows.held);
            self.held = state.rows.held;
        }
        let source = colors.as_ptr().addr();
        let is_alike = |it: &Palette| it.rows != 0 && usize::from(it.count) == colors.len();
        let is_equal = |it: &Palette| {
            in_rows(it.rows, colors).all(|(row, at, part)| self.colors[row][at..].starts_with(part))
        };
        // Rows fill from the top.
        let known = self.palettes.iter().rposition(|it| it.source == source && is_alike(it));
        let equal = || self.palettes.iter().rposition(|it| is_alike(it) && is_equal(it));
        let first = match known.or_else(equal) {
            Some(first) => first,
            None => self.add(state, engine, colors)?,
        };
        let palette = &mut self.palettes[first];
        if is_constant {
            palette.source = source;
        }
        state.rows.drawn |= palette.rows;
        Ok(palette.rows)
    }

    /// Gives the first row.
    fn add(
        &mut self,
        state: &mut State,
        engine: EngineId,
        colors: &[Rgb15],
    ) -> Result<usize, VideoError> {
        let count = colors.len() / 16 + 1;
        let mut rows = choose(state, count);
        if (rows.count_ones() as usize) < count {
            state.withdraw_dropped(engine);
            state.make_room(engine, PaletteKind::Bpp4, 15);
            rows = choose(state, count);
        }
        self.held = state.rows.held;
        let found = rows.count_ones() as usize;
        if found < count {
            return Err(VideoError::OutOfColors { wanted: 16 * count, free: 16 * found });
        }
        self.vacate(rows);
        for (row, at, part) in in_rows(rows, colors) {
            self.colors[row][at..][..part.len()].copy_from_slice(part);
        }
        self.changed |= rows;
        let first = rows.trailing_zeros() as usize;
        self.palettes[first] = Palette { rows, count: colors.len() as u8, source: 0 };
        Ok(first)
    }

    /// Forgets the palettes that have any of these rows.
    fn vacate(&mut self, rows: u16) {
        self.palettes.iter_mut().filter(|it| it.rows & rows != 0).for_each(|it| it.rows = 0);
    }

    #[cfg(heap)]
    pub(super) fn forget_sources(&mut self) {
        self.palettes.iter_mut().for_each(|palette| palette.source = 0);
    }

    pub(super) fn commit(&mut self, state: &State, engine: EngineId) {
        let memory = engine.sprite_palette();
        for row in members((core::mem::take(&mut self.changed) & state.rows.held).into()) {
            let is_small = self.palettes[row].rows == 1 << row;
            let depth = if is_small { BitDepth::Bpp4 } else { BitDepth::Bpp8 };
            PaletteRange { depth, start: 0, count: 0, memory }.write(16 * row, &self.colors[row]);
        }
    }
}

/// Up to `count` rows that nothing has been drawn with since the commit. It leaves sheets all that it can,
/// and the screen's rows are the last that it takes, since their palettes may be wanted again.
fn choose(state: &mut State, count: usize) -> u16 {
    let mut chosen = 0;
    for _ in 0..count {
        let open = state.rows.held & !state.rows.drawn & !chosen;
        let highest = |set: u16| set.checked_ilog2().map(|row| row as usize);
        let row = highest(open & !state.rows.shown).or_else(|| state.hold_row()).or(highest(open));
        chosen |= row.map_or(0, |row| 1 << row);
    }
    chosen
}
