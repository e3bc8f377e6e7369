//! Memory whose handle is gone, but which the renderer may still read.

use core::ops::Range;

use super::allocator::{MAX_ALLOCATIONS, Space, blocks_of};
use crate::gx::TextureFormat;
use crate::video::three_d::gpu::bound;

/// How far an allocation's address has gone.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Exposure {
    /// Nothing can refer to it.
    Unused,
    /// Polygons may.
    Drawn,
    /// A display list may. Lists are `Copy`, so there is no telling when the last has gone.
    Recorded,
}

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

/// Whether the engine's texture registers point into `range`.
fn is_bound(space: Space, range: &Range<usize>) -> bool {
    let (param, palette) = bound::texture();
    let (format, texels) = (param.format(), usize::from(param.offset()) * 8);
    match space {
        Space::Texels => {
            format != TextureFormat::None && range.contains(&texels)
                || format == TextureFormat::Compressed4x4 && range.contains(&blocks_of(texels))
        }
        Space::Palettes => {
            let step = if format == TextureFormat::Palette4 { 8 } else { 16 };
            format.max_colors() > 0 && range.contains(&(usize::from(palette.offset()) * step))
        }
    }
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
        // The host has no screen, and no flush there would ever bring the memory back.
        if exposure == Exposure::Unused || exposure == Exposure::Drawn && !cfg!(ds) {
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
                bound::unbind();
            }
            for range in [old.range.start..taken.start, taken.end..old.range.end] {
                if !range.is_empty() {
                    self.push(Retired { range, ..old });
                }
            }
        }
    }
}
