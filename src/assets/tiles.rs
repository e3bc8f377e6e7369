//! Pictures cut into tiles of 8x8, for backgrounds and sprites.

use super::Flip;
use crate::math::Rgb15;

/// A tile's pixels, row by row. 0 is transparent, and n is colour n - 1 of the palette.
pub type TilePixels = [u8; 64];

/// What a cell of a background's map shows: one of a [`TileData`]'s pictures of 8x8 pixels, perhaps
/// mirrored.
///
/// `include_tiles!` stores repeated and mirrored tiles once, so an index does not follow from a
/// place in the picture. Ask [`TileData::tile`] for it.
///
/// ```
/// use ferrids::assets::Tile;
///
/// const LEFT_BANK: Tile = Tile::new(5);
/// const RIGHT_BANK: Tile = LEFT_BANK.flipped(true, false);
/// assert_eq!(RIGHT_BANK.flipped(true, false), LEFT_BANK);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Tile(pub(crate) u16);

impl Tile {
    /// Tile 0, which `include_tiles!` leaves transparent.
    pub const BLANK: Self = Self(0);

    /// The tile with this index. Panics above 1023.
    #[track_caller]
    pub const fn new(index: u16) -> Self {
        assert!(index < 1024, "a map reaches 1,024 tiles");
        Self(index)
    }

    /// Mirrored in this way from how it was drawn, whichever way it was mirrored before.
    #[must_use]
    pub const fn with_flip(self, flip: Flip) -> Self {
        let (across, down) = flip.axes();
        Self(self.0 & !(3 << 10)).flipped(across, down)
    }

    /// Mirrored left to right, top to bottom, or both, from how it is.
    #[must_use]
    pub const fn flipped(self, across: bool, down: bool) -> Self {
        Self(self.0 ^ (across as u16) << 10 ^ (down as u16) << 11)
    }

    pub(crate) const fn index(self) -> usize {
        self.0 as usize & 0x3FF
    }

    /// What turns a pixel's place in a cell into its place in the tile, which may be mirrored.
    #[inline]
    pub(crate) fn mirror_mask(self) -> usize {
        usize::from(self.0 >> 10 & 1) * 0o07 + usize::from(self.0 >> 11 & 1) * 0o70
    }
}

/// A background, as pictures of 8x8 pixels and a map of where each goes, for a
/// [`TileMap`](crate::video::TileMap) or an [`AffineMap`](crate::video::AffineMap).
/// `include_tiles!` makes one from a picture. A tile that repeats takes memory once.
///
/// A map reaches 1,024 different tiles. In a tile's pixels, 0 is transparent and 1 is the palette's
/// first colour.
///
/// ```
/// use ferrids::{assets::Tile, prelude::*};
///
/// const WALL: Tile = Tile::new(1);
/// const MAP: [Tile; 4] = [WALL, Tile::BLANK, Tile::BLANK, WALL];
/// const CHEQUERS: TileData = TileData::new(&[[0; 64], [1; 64]], &[Rgb15::RED], 2, &MAP);
/// assert_eq!((CHEQUERS.rows(), CHEQUERS.tile(1, 1)), (2, WALL));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct TileData<'a> {
    pub(crate) tiles: &'a [TilePixels],
    pub(crate) palette: &'a [Rgb15],
    map: &'a [Tile],
    columns: usize,
}

impl<'a> TileData<'a> {
    /// From a map in rows of `columns`. Panics without 1 to 1,024 tiles, 1 to 255 colours, and whole
    /// rows.
    #[track_caller]
    pub const fn new(
        tiles: &'a [TilePixels],
        palette: &'a [Rgb15],
        columns: usize,
        map: &'a [Tile],
    ) -> Self {
        assert!(matches!(tiles.len(), 1..=1024), "a map has 1 to 1,024 tiles");
        check_palette(palette);
        assert!(columns > 0 && map.len().is_multiple_of(columns), "a map needs whole rows");
        Self { tiles, palette, map, columns }
    }

    /// The width in tiles.
    pub const fn columns(&self) -> usize {
        self.columns
    }

    /// The height in tiles.
    pub const fn rows(&self) -> usize {
        self.map.len() / self.columns
    }

    /// The colours, in the order that `set_color` numbers them.
    pub const fn palette(&self) -> &'a [Rgb15] {
        self.palette
    }

    /// The tile at this place in the picture, or [`Tile::BLANK`] outside it.
    pub const fn tile(&self, column: usize, row: usize) -> Tile {
        let inside = column < self.columns && row < self.rows();
        if inside { self.map[row * self.columns + column] } else { Tile::BLANK }
    }

    /// A pixel of the picture, as [`TilePixels`] has it.
    #[inline]
    pub(crate) fn pixel(&self, x: usize, y: usize) -> u8 {
        let tile = self.tile(x / 8, y / 8);
        self.tiles[tile.index()][(y % 8 * 8 + x % 8) ^ tile.mirror_mask()]
    }
}

/// The frames of a *sprite*, which is a small picture that the 2D hardware moves over the
/// backgrounds, for [`Sprites::load`](crate::video::Sprites::load). `include_sprite!` makes one
/// from a picture.
///
/// A frame must have one of the hardware's twelve [`SIZES`](Self::SIZES). For any other, use an
/// [`AnimatedSpriteData`](super::AnimatedSpriteData).
///
/// ```
/// use ferrids::prelude::*;
///
/// // Two frames of 8x8: all red, then all white.
/// const BLINK: SpriteData =
///     SpriteData::new(&[[1; 64], [2; 64]], &[Rgb15::RED, Rgb15::WHITE], 8, 8);
/// assert_eq!(BLINK.palette().len(), 2);
/// assert!(!SpriteData::SIZES.contains(&(24, 24)));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct SpriteData<'a> {
    pub(crate) tiles: &'a [TilePixels],
    pub(crate) palette: &'a [Rgb15],
    /// An index of [`SIZES`](Self::SIZES): the hardware's shape, times four, and its size.
    pub(crate) shape_and_size: u8,
}

impl<'a> SpriteData<'a> {
    /// The widths and heights that a frame can have.
    #[rustfmt::skip]
    pub const SIZES: [(usize, usize); 12] = [
        (8, 8), (16, 16), (32, 32), (64, 64),
        (16, 8), (32, 8), (32, 16), (64, 32),
        (8, 16), (8, 32), (16, 32), (32, 64),
    ];

    /// From each frame's tiles in reading order. Panics without one of the [`SIZES`](Self::SIZES),
    /// whole frames, and 1 to 255 colours.
    #[track_caller]
    pub const fn new(
        tiles: &'a [TilePixels],
        palette: &'a [Rgb15],
        width: usize,
        height: usize,
    ) -> Self {
        let mut shape_and_size = 0;
        while Self::SIZES[shape_and_size].0 != width || Self::SIZES[shape_and_size].1 != height {
            shape_and_size += 1;
            assert!(shape_and_size < Self::SIZES.len(), "a sprite cannot be that size");
        }
        let whole = !tiles.is_empty() && tiles.len().is_multiple_of(width * height / 64);
        assert!(whole, "a sprite needs whole frames");
        check_palette(palette);
        Self { tiles, palette, shape_and_size: shape_and_size as u8 }
    }

    /// The colours, in the order that `set_color` numbers them.
    pub const fn palette(&self) -> &'a [Rgb15] {
        self.palette
    }
}

#[track_caller]
const fn check_palette(palette: &[Rgb15]) {
    assert!(matches!(palette.len(), 1..=255), "a 2D palette has 1 to 255 colours");
}
