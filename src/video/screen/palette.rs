//! Sharing a palette of 256 colours between images.

use crate::video::VideoError;
use crate::video::vram::Allocator;

/// Hands out runs of entries to up to `N` images. Entry 0 is transparent, and is never given out.
pub(super) struct PaletteAllocator<const N: usize>(Allocator<N>);

impl<const N: usize> PaletteAllocator<N> {
    pub(super) const fn new() -> Self {
        Self(Allocator::built_in())
    }

    /// The index of the first of `count` entries.
    pub(super) fn allocate(&mut self, count: usize, align: usize) -> Result<usize, VideoError> {
        Ok(self.0.allocate("2D palette", 2 * count, 2 * align, 2..512)? / 2)
    }

    pub(super) fn free(&mut self, first: usize) {
        self.0.free(2 * first);
    }
}
