//! Sharing a palette of 256 colours between images.

use core::ops::Range;

use crate::assets::TilePixels;
use crate::math::Rgb15;
use crate::system::Global;
use crate::video::VideoError;
use crate::video::vram::{Allocator, VideoMemory};

/// The standard palette's entries, but for the transparent one.
const STANDARD: Range<usize> = 1..256;
/// Extended palettes 1 to 15, numbered on from there. Palette 0 is a copy of the standard one.
pub(super) const EXTENDED: Range<usize> = 256..16 * 256;

/// Copies colours to the extended palettes, if there are any, from an entry on. It is given the
/// standard palette that they belong with.
pub(super) type WriteExtended = fn(VideoMemory, usize, &[Rgb15]);

/// Set with the first bank, so that a game without one lacks the code.
pub(super) static WRITE_EXTENDED: Global<Option<WriteExtended>> = Global::new(None);

/// Hands out runs of entries to up to `N` images. Entry 0 is transparent, and is never given out.
pub(super) struct PaletteAllocator<const N: usize> {
    entries: Allocator<N>,
    /// The start of a run, once for each user after the first.
    sharers: heapless::Vec<u16, N>,
}

impl<const N: usize> PaletteAllocator<N> {
    pub(super) const fn new() -> Self {
        Self { entries: Allocator::built_in(), sharers: heapless::Vec::new() }
    }

    /// The index of the first of `count` entries. Aligned rows fill from the top and other runs from
    /// the bottom, so that neither leaves gaps among the others.
    pub(super) fn allocate(&mut self, count: usize, align: usize) -> Result<usize, VideoError> {
        let first = match align {
            1 => self.entries.find(count, align, STANDARD),
            _ => self.entries.find_last(count, align, STANDARD),
        };
        let shortage =
            || VideoError::OutOfColors { wanted: count, free: self.entries.free_bytes(STANDARD) };
        self.take(first.ok_or_else(shortage)?, count)
    }

    fn take(&mut self, first: usize, count: usize) -> Result<usize, VideoError> {
        let too_many = VideoError::TooMany { what: "2D palettes", limit: N };
        self.entries.take(first, count).map_err(|_| too_many)
    }

    /// Takes whole extended palettes, and gives the first one's entry 1.
    pub(super) fn allocate_extended(&mut self, palettes: usize) -> Result<usize, VideoError> {
        let Some(first) = self.entries.find(256 * palettes, 256, EXTENDED) else {
            let free = (1..16).map(|index| 256 * index..256 * (index + 1));
            let free = free.filter(|palette| self.entries.free_bytes(palette.clone()) == 256);
            return Err(VideoError::OutOfPalettes { wanted: palettes, free: free.count() });
        };
        self.take(first + 1, 256 * palettes - 1)
    }

    pub(super) fn has_extended(&self) -> bool {
        self.entries.free_bytes(EXTENDED) < EXTENDED.len()
    }

    /// Adds a user to a run, which then takes one more [`free`](Self::free).
    pub(super) fn share(&mut self, first: usize) -> Result<(), VideoError> {
        let too_many = VideoError::TooMany { what: "users of shared palettes", limit: N };
        self.sharers.push(first as u16).map_err(|_| too_many)
    }

    pub(super) fn free(&mut self, first: usize) {
        match self.sharers.iter().position(|&start| usize::from(start) == first) {
            Some(index) => _ = self.sharers.swap_remove(index),
            None => self.entries.free(first),
        }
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
        let start = match self {
            Self::Bpp4 => allocate(16, 16)?,
            Self::Bpp8 => allocate(palette.len(), 1)?,
        };
        let colors = PaletteRange { depth: self, start, count: palette.len() as u16, memory };
        colors.write(start + usize::from(self == Self::Bpp4), palette);
        Ok(colors)
    }
}

/// An image's colours, in their place.
#[derive(Clone, Copy)]
pub(super) struct PaletteRange {
    pub depth: BitDepth,
    /// The first entry that was taken.
    pub start: usize,
    /// The colours, in all of its palettes.
    pub count: u16,
    /// The whole of the standard palette.
    pub memory: VideoMemory,
}

impl PaletteRange {
    /// The bits that name the row, in a map's cell and in a sprite's third attribute.
    pub(super) fn row_bits(&self) -> u16 {
        (self.start as u16 >> if self.depth == BitDepth::Bpp8 { 8 } else { 4 }) << 12
    }

    /// The most colours in each of its palettes.
    pub(super) fn each(&self) -> usize {
        if self.depth == BitDepth::Bpp8 { 255 } else { 15 }
    }

    pub(super) fn palettes(&self) -> usize {
        usize::from(self.count).div_ceil(self.each())
    }

    /// As [`row_bits`](Self::row_bits), for any one of its palettes.
    #[track_caller]
    pub(super) fn bits_of(&self, palette: usize) -> u16 {
        assert!(palette < self.palettes(), "palette {palette} of {}", self.palettes());
        self.row_bits() + ((palette as u16) << 12)
    }

    /// Where a colour is. Each palette starts with an entry that is transparent.
    #[track_caller]
    pub(super) fn entry(&self, index: usize) -> usize {
        assert!(index < self.count.into(), "the palette has no such colour");
        self.start + usize::from(self.depth == BitDepth::Bpp4) + index + index / self.each()
    }

    pub(super) fn write(&self, entry: usize, colors: &[Rgb15]) {
        if entry < EXTENDED.start {
            self.memory.skip(entry).write_all(colors.iter().map(|color| color.to_bits()));
        }
        if self.depth == BitDepth::Bpp8
            && let Some(write) = WRITE_EXTENDED.with(|write| *write)
        {
            write(self.memory, entry, colors);
        }
    }

    #[track_caller]
    pub(super) fn set(&self, index: usize, color: Rgb15) {
        self.write(self.entry(index), &[color]);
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
