//! Memory whose handle is gone, but which the renderer may still read.

use core::ops::Range;

use super::place::{Exposure, MAX_ALLOCATIONS, Space, blocks_of};
use crate::gx::{Opcode, PaletteBase, TexImageParam, TextureFormat};
use crate::video::three_d::gpu::bound;

/// Flushes until a polygon is off the screen: its own, the one that replaces it, and one more, since
/// that waits for a vertical blank.
const FLUSHES_SHOWN: u32 = 3;

#[derive(Clone)]
pub(super) struct Retired {
    pub range: Range<usize>,
    pub recorded: bool,
    /// Whether it was bound when last looked at.
    pub bound: bool,
    /// The count of flushes when it was last known to be in use.
    flushes: u32,
}

impl Retired {
    pub(super) fn on_screen(&self) -> bool {
        self.bound || bound::flushes().wrapping_sub(self.flushes) < FLUSHES_SHOWN
    }
}

/// What the engine's texture registers hold, as it bears on one space.
pub(super) struct Bound(Space, TexImageParam, PaletteBase);

impl Bound {
    pub(super) fn now(space: Space) -> Self {
        let (param, palette) = bound::texture();
        Self(space, param, palette)
    }

    fn palette_step(&self) -> usize {
        if self.1.format() == TextureFormat::Palette4 { 8 } else { 16 }
    }

    /// Where they point, if the renderer reads there.
    pub(super) fn start(&self) -> Option<usize> {
        let Self(space, param, palette) = *self;
        match space {
            Space::Texels => {
                (param.format() != TextureFormat::None).then(|| usize::from(param.offset()) * 8)
            }
            Space::Palettes => (param.format().max_colors() > 0)
                .then(|| usize::from(palette.offset()) * self.palette_step()),
        }
    }

    /// Binds the same again, at a new place.
    pub(super) fn move_to(&self, start: usize) {
        let Self(space, param, palette) = *self;
        let (param, palette) = match space {
            Space::Texels => (param.with_offset((start / 8) as u16), palette),
            Space::Palettes => (param, palette.with_offset((start / self.palette_step()) as u16)),
        };
        bound::set(Opcode::TexImageParam, param.to_bits());
        bound::set(Opcode::PaletteBase, palette.to_bits());
    }
}

/// Whether the engine's texture registers point into `range`.
fn is_bound(space: Space, range: &Range<usize>) -> bool {
    let bound = Bound::now(space);
    let has_blocks =
        matches!(space, Space::Texels) && bound.1.format() == TextureFormat::Compressed4x4;
    bound.start().is_some_and(|start| {
        range.contains(&start) || has_blocks && range.contains(&blocks_of(start))
    })
}

/// Free ranges that new allocations keep clear of while they can, oldest first.
pub(super) struct RetiredList(heapless::Vec<Retired, MAX_ALLOCATIONS>);

impl RetiredList {
    pub(super) const fn new() -> Self {
        Self(heapless::Vec::new())
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Retired> {
        self.0.iter()
    }

    pub(super) fn retire(&mut self, space: Space, mut range: Range<usize>, exposure: Exposure) {
        if exposure == Exposure::Unused {
            return;
        }
        let (recorded, flushes) = (exposure == Exposure::Recorded, bound::flushes());
        let bound = is_bound(space, &range);
        // A level's textures go together, and make one entry.
        self.0.retain(|other| {
            let joins = (other.recorded, other.bound, other.flushes) == (recorded, bound, flushes)
                && (other.range.end == range.start || other.range.start == range.end);
            if joins {
                range = range.start.min(other.range.start)..range.end.max(other.range.end);
            }
            !joins
        });
        self.push(Retired { range, recorded, bound, flushes });
    }

    fn push(&mut self, entry: Retired) {
        if self.0.is_full() {
            self.0.remove(0);
        }
        let _ = self.0.push(entry);
    }

    /// Forgets what the renderer has finished with.
    pub(super) fn expire(&mut self, space: Space) {
        self.0.retain_mut(|entry| {
            let bound = is_bound(space, &entry.range);
            if entry.bound || bound {
                (entry.bound, entry.flushes) = (bound, bound::flushes());
            }
            entry.recorded || entry.on_screen()
        });
    }

    /// Gives up `taken`, and unbinds a dropped texture that was there.
    pub(super) fn reuse(&mut self, space: Space, taken: Range<usize>) {
        let overlaps = |old: &Retired| old.range.start < taken.end && taken.start < old.range.end;
        while let Some(index) = self.0.iter().position(overlaps) {
            let old = self.0.remove(index);
            if is_bound(space, &old.range) {
                bound::set(Opcode::TexImageParam, 0);
            }
            for range in [old.range.start..taken.start, taken.end..old.range.end] {
                if !range.is_empty() {
                    self.push(Retired { range, ..old });
                }
            }
        }
    }
}
