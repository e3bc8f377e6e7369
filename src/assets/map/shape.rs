//! The solid parts of tiles.

use crate::math::Vec2;

/// The solid part of a tile: a block, a slope or a platform. It is a trapezoid with upright sides,
/// in pixels from the tile's top left corner, and must lie within the tile.
///
/// ```
/// use ferrids::assets::TileShape;
///
/// const WALL: TileShape = TileShape::block(16, 16);
/// const UPHILL: TileShape = TileShape { top: [16, 0], ..WALL };
/// const PLANK: TileShape = TileShape { bottom: [4, 4], is_one_way: true, ..WALL };
/// assert_eq!((UPHILL.right, PLANK.top), (16, [0, 0]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TileShape {
    /// The x of its left side.
    pub left: u8,
    /// The x of its right side, which is greater.
    pub right: u8,
    /// The y of its top, at its left side and at its right.
    pub top: [u8; 2],
    /// The y of its bottom, at its left side and at its right.
    pub bottom: [u8; 2],
    /// Whether it stops only what comes down on its top.
    pub is_one_way: bool,
}

impl TileShape {
    /// The whole of a tile of this size.
    pub const fn block(width: u8, height: u8) -> Self {
        Self { left: 0, right: width, top: [0; 2], bottom: [height; 2], is_one_way: false }
    }
}

/// A grid of [`TileShape`]s, for a box to move through. A map's layer is one, and a level that a
/// game makes for itself can be.
///
/// ```
/// use ferrids::assets::{TileGrid, TileShape};
/// use ferrids::math::Vec2;
///
/// struct Flatland;
///
/// impl TileGrid for Flatland {
///     fn tile_size(&self) -> Vec2<i32> {
///         Vec2::splat(16)
///     }
///
///     fn shape(&self, _column: i32, row: i32) -> Option<TileShape> {
///         (row >= 10).then_some(TileShape::block(16, 16))
///     }
/// }
/// ```
pub trait TileGrid {
    /// A tile's width and height in pixels.
    fn tile_size(&self) -> Vec2<i32>;

    /// The pixel at which column 0 and row 0 start.
    fn origin(&self) -> Vec2<i32> {
        Vec2::splat(0)
    }

    /// What is solid in a column and a row, which may be outside the map.
    fn shape(&self, column: i32, row: i32) -> Option<TileShape>;
}
