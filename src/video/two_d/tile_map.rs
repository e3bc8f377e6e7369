//! Backgrounds made of tiles.

use core::ops::Deref;

use super::layout::Block;
use super::palette::{BitDepth, PaletteRange};
use super::{Background, Backgrounds, Engine2d, Kind, Layer, Transform};
use crate::assets::{Tile, TileData};
use crate::math::Rgb15;
use crate::regs::BackgroundControl;
use crate::video::VideoError;

/// What the two kinds of map share.
struct Cells {
    background: Background,
    colors: PaletteRange,
    columns: usize,
    rows: usize,
    /// The width of the screen blocks that the hardware stores the map in.
    block: usize,
    tile_count: usize,
}

impl Cells {
    #[track_caller]
    fn show(
        mut background: Background,
        data: &TileData<'_>,
        depth: BitDepth,
        [columns, rows, block]: [usize; 3],
        control: BackgroundControl,
    ) -> Result<Self, VideoError> {
        let tile_count = data.tiles.len();
        let palette = background.engine.background_palette();
        let colors = depth
            .load(data.palette, palette, |count, align| background.allocate_colors(count, align))?;
        let tiles = Block::tiles(tile_count, depth.tile_bytes());
        background.allocate(control, &[Block::map(columns * rows), tiles])?;
        colors.write_tiles(data.tiles, background.tiles(tiles.bytes));
        let cells = Self { background, colors, columns, rows, block, tile_count };
        for row in 0..rows {
            for column in 0..columns {
                cells.set(column as i32, row as i32, data.tile(column, row));
            }
        }
        cells.background.show();
        Ok(cells)
    }

    #[track_caller]
    fn set(&self, column: i32, row: i32, tile: Tile) {
        assert!(tile.index() < self.tile_count, "the map has no such tile");
        let (x, y) = (column as usize & (self.columns - 1), row as usize & (self.rows - 1));
        // Square blocks lie in reading order, and so do the cells within each.
        let within = self.block - 1;
        let index = (y & !within) * self.columns
            + ((x & !within) + (y & within)) * self.block
            + (x & within);
        let first_tile = self.background.first_tile(self.colors.depth.tile_bytes());
        let map = self.background.cells(self.columns * self.rows);
        map.write(index, (tile.0 + first_tile) | self.colors.row_bits());
    }
}

/// A grid of tiles that scrolls and repeats, on any layer.
///
/// Each side is 32 cells, or 64 if the picture needs more. For a larger level, [`set`](Self::set)
/// the cells as they come into view. With up to 15 colours, its tiles take half the memory.
#[doc(alias("BgType_Text4bpp", "BgType_Text8bpp", "bgInit"))]
#[must_use = "dropping it hides it"]
pub struct TileMap(Cells);

impl TileMap {
    /// Shows the picture's first 64x64 tiles at the top left. Any cells past its edges are blank.
    ///
    /// It starts in front of the 3D picture; [`set_priority`](Background::set_priority) puts it behind.
    /// Panics if the map names a tile that the data lacks.
    #[track_caller]
    pub fn new(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
        data: &TileData<'_>,
    ) -> Result<Self, VideoError> {
        let (wide, tall) = (u8::from(data.columns() > 32), u8::from(data.rows() > 32));
        let depth = BitDepth::least_for(data.palette);
        let control = BackgroundControl::from_bits(0)
            .with_deep(depth == BitDepth::Bpp8)
            .with_size(tall << 1 | wide);
        let shape = [32 << wide, 32 << tall, 32];
        Cells::show(
            backgrounds.claim(layer, Kind::Tiled, "tile map (TileMap)")?,
            data,
            depth,
            shape,
            control,
        )
        .map(Self)
    }

    /// Puts this pixel of the map at the screen's top left.
    #[doc(alias = "bgSetScroll")]
    pub fn scroll_to(&mut self, x: i32, y: i32) {
        self.engine.set_offset(self.layer, x, y);
    }
}

/// A square grid of tiles that turns and scales, on layer 2 or 3. A side is 16, 32, 64 or 128 cells:
/// the least that holds the picture.
#[doc(alias("BgType_ExRotation", "BgType_Rotation"))]
#[must_use = "dropping it hides it"]
pub struct AffineMap(Cells);

impl AffineMap {
    /// Shows the picture's first 128x128 tiles at the top left, once.
    /// Panics if the map names a tile that the data lacks.
    #[track_caller]
    pub fn new(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
        data: &TileData<'_>,
    ) -> Result<Self, VideoError> {
        let side = data.columns().max(data.rows()).clamp(16, 128).next_power_of_two();
        let control = BackgroundControl::from_bits(0).with_size(side.ilog2() as u8 - 4);
        let background = backgrounds.claim(layer, Kind::Extended, "affine map (AffineMap)")?;
        background.transform(&Transform::IDENTITY);
        Cells::show(background, data, BitDepth::Bpp8, [side; 3], control).map(Self)
    }

    /// Turns, scales and moves it. Call this in the vertical blank, or the picture tears.
    #[doc(alias("bgSetRotateScale", "bgSetCenter"))]
    pub fn set_transform(&mut self, transform: &Transform) {
        self.transform(transform);
    }

    /// Sets whether it repeats past its edges.
    #[doc(alias("bgWrapOn", "bgWrapOff"))]
    pub fn set_repeat(&mut self, repeat: bool) {
        self.engine.modify_background(self.layer, |control| control.with_repeat(repeat));
    }
}

macro_rules! maps {
    ($($name:ident)*) => {$(
        impl $name {
            /// Changes a cell. The place wraps around. Panics if the tile is not one of this map's.
            #[track_caller]
            pub fn set(&mut self, column: i32, row: i32, tile: Tile) {
                self.0.set(column, row, tile);
            }

            /// Changes a colour of [`TileData::palette`], wherever it is shown. Panics past its end.
            #[track_caller]
            pub fn set_color(&mut self, index: usize, color: Rgb15) {
                self.0.colors.set(index, color);
            }
        }

        impl Deref for $name {
            type Target = Background;
            fn deref(&self) -> &Background {
                &self.0.background
            }
        }
    )*};
}

maps!(TileMap AffineMap);
