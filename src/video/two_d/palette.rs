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

/// The way to the extended palettes, if there are any. Each function is given the standard palette that
/// they belong with.
#[derive(Clone, Copy)]
pub(super) struct ExtendedAccess {
    /// Writes colours from an entry on.
    pub write: fn(VideoMemory, usize, &[Rgb15]),
    /// Copies entries to a lower one.
    pub copy_down: fn(VideoMemory, Range<usize>, usize),
}

/// Set with the first bank, so that a game without one lacks the code.
pub(super) static EXTENDED_ACCESS: Global<Option<ExtendedAccess>> = Global::new(None);

/// How pixels name the colours of a [`SharedPalette`](super::SharedPalette), and where those are kept.
///
/// `Bpp4` and `Bpp8` are 4 and 8 bits a pixel. The kind decides how every tile in the palette is stored.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut ds: Ds, red_then_blue: [Rgb15; 30]) -> Result<(), VideoError> {
/// let teams = ds.main.sprites.load_palette(&red_then_blue, PaletteKind::Bpp4)?;
/// assert_eq!(teams.palettes(), 2);
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PaletteKind {
    /// Up to 15 palettes of 15 colours, for 16-colour tiles, which take half the memory. Each takes 16
    /// of the engine's 255 colours.
    Bpp4,
    /// One palette, which takes as many of the engine's 255 colours as it has.
    Bpp8,
    /// Up to 15 palettes of 255 colours, in the bank that `add_palette_bank` was given.
    Extended,
}

impl PaletteKind {
    pub(super) fn depth(self) -> BitDepth {
        if self == Self::Bpp4 { BitDepth::Bpp4 } else { BitDepth::Bpp8 }
    }
}

/// Hands out runs of entries to up to `N` images. Entry 0 is transparent, and is never given out.
#[derive(Clone)]
pub(crate) struct PaletteAllocator<const N: usize> {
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

    /// Takes the highest free row of 16. Row 0 starts at entry 1.
    pub(super) fn allocate_row(&mut self) -> Option<usize> {
        let first = self.entries.find_last(16, 16, STANDARD).or(self.entries.find(15, 1, 1..16))?;
        Some(self.take(first, 16 - first % 16).ok()? / 16)
    }

    /// Takes the entries for `count` colours.
    pub(super) fn allocate_kind(
        &mut self,
        kind: PaletteKind,
        count: usize,
    ) -> Result<usize, VideoError> {
        match kind {
            PaletteKind::Bpp4 => self.allocate(16 * count.div_ceil(15).max(1), 16),
            PaletteKind::Bpp8 => self.allocate(count, 1),
            PaletteKind::Extended => self.allocate_extended(count.div_ceil(255)),
        }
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
        colors.write_from_start(palette);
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

    /// How many entries there are from its start to its last colour.
    pub(super) fn entries(&self) -> usize {
        usize::from(self.count).checked_sub(1).map_or(0, |last| self.entry(last) + 1 - self.start)
    }

    /// For the standard palette.
    pub(super) fn get(&self, index: usize) -> Rgb15 {
        Rgb15::from_bits(self.memory.read(self.entry(index)))
    }

    /// Fills its first palette.
    pub(super) fn write_from_start(&self, colors: &[Rgb15]) {
        self.write(self.start + usize::from(self.depth == BitDepth::Bpp4), colors);
    }

    /// Fills extended palettes from a higher entry on.
    pub(super) fn copy_extended(&self, from: usize) {
        if let Some(access) = EXTENDED_ACCESS.with(|access| *access) {
            (access.copy_down)(self.memory, from..from + self.entries(), self.start);
        }
    }

    pub(super) fn write(&self, entry: usize, colors: &[Rgb15]) {
        if entry < EXTENDED.start {
            self.memory.skip(entry).write_all(colors.iter().map(|color| color.to_bits()));
        }
        if self.depth == BitDepth::Bpp8
            && let Some(access) = EXTENDED_ACCESS.with(|access| *access)
        {
            (access.write)(self.memory, entry, colors);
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
