//! Sharing a palette of 256 colours between images.

use crate::assets::TilePixels;
use crate::math::Rgb15;
use crate::video::VideoError;
use crate::video::vram::{Allocator, VideoMemory};

/// Hands out runs of entries to up to `N` images. Entry 0 is transparent, and is never given out.
pub(super) struct PaletteAllocator<const N: usize>(Allocator<N>);

impl<const N: usize> PaletteAllocator<N> {
    pub(super) const fn new() -> Self {
        Self(Allocator::built_in())
    }

    /// The index of the first of `count` entries. Aligned rows fill from the top and other runs from
    /// the bottom, so that neither leaves gaps among the others.
    pub(super) fn allocate(&mut self, count: usize, align: usize) -> Result<usize, VideoError> {
        const ENTRIES: core::ops::Range<usize> = 1..256;
        let first = match align {
            1 => self.0.find(count, align, ENTRIES),
            _ => self.0.find_last(count, align, ENTRIES),
        };
        let shortage =
            || VideoError::OutOfColors { wanted: count, free: self.0.free_bytes(ENTRIES) };
        self.0.take(first.ok_or_else(shortage)?, count)
    }

    pub(super) fn free(&mut self, first: usize) {
        self.0.free(first);
    }
}

/// How an image's pixels name its colours.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BitDepth {
    /// Four bits, within a row of 16 entries whose first is unused.
    Bpp4,
    /// Eight bits, anywhere in the palette.
    Bpp8,
}

impl BitDepth {
    pub(super) fn least_for(palette: &[Rgb15]) -> Self {
        if palette.len() < 16 { Self::Bpp4 } else { Self::Bpp8 }
    }

    pub(super) fn tile_bytes(self) -> usize {
        if self == Self::Bpp8 { 64 } else { 32 }
    }

    /// Takes entries from `allocate`, given their count and alignment, and fills them.
    pub(super) fn load(
        self,
        palette: &[Rgb15],
        memory: VideoMemory,
        allocate: impl FnOnce(usize, usize) -> Result<usize, VideoError>,
    ) -> Result<PaletteRange, VideoError> {
        let (start, unused) = match self {
            Self::Bpp4 => (allocate(16, 16)?, 1),
            Self::Bpp8 => (allocate(palette.len(), 1)?, 0),
        };
        let memory = memory.skip(start + unused).take(palette.len());
        memory.write_all(palette.iter().map(|color| color.to_bits()));
        Ok(PaletteRange { depth: self, start, memory })
    }
}

/// An image's colours, in their place.
pub(super) struct PaletteRange {
    pub depth: BitDepth,
    /// The first entry that was taken.
    pub start: usize,
    memory: VideoMemory,
}

impl PaletteRange {
    /// The bits that name the row, in a map's cell and in a sprite's third attribute.
    pub(super) fn row_bits(&self) -> u16 {
        if self.depth == BitDepth::Bpp8 { 0 } else { (self.start as u16 / 16) << 12 }
    }

    #[track_caller]
    pub(super) fn set(&self, index: usize, color: Rgb15) {
        assert!(index < self.memory.len(), "the palette has no such colour");
        self.memory.write(index, color.to_bits());
    }

    /// Writes tiles whose pixels name these colours.
    pub(super) fn write_tiles(&self, tiles: &[TilePixels], memory: VideoMemory) {
        let pixels = tiles.as_flattened();
        if self.depth == BitDepth::Bpp8 {
            let entry =
                |pixel: u8| if pixel == 0 { 0 } else { pixel.wrapping_add(self.start as u8 - 1) };
            memory.write_all(
                pixels.as_chunks().0.iter().map(|pair| u16::from_le_bytes(pair.map(entry))),
            );
        } else {
            let pack = |four: &[u8; 4]| {
                four.iter().rfold(0, |bits, &pixel| bits << 4 | u16::from(pixel & 15))
            };
            memory.write_all(pixels.as_chunks().0.iter().map(pack));
        }
    }
}
