//! The cells and tiles of a map, of either kind.

use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::Background;
use super::layout::Block;
use super::palette::{BitDepth, PaletteRange};
use crate::assets::{Tile, TileData, TilePixels};
use crate::regs::BackgroundControl;
use crate::seam::Local;
use crate::video::VideoError;

/// Which palette of 15 colours each tile is drawn in.
type TilePalettes = [AtomicU8; 1024];

/// A table for each layer. A game has them only if it shares palettes or tiles.
pub(super) fn tile_palettes(background: &Background) -> &'static TilePalettes {
    static TABLES: Local<[TilePalettes; 8]> =
        Local::new([const { [const { AtomicU8::new(0) }; 1024] }; 8]);
    &TABLES[4 * background.engine as usize + background.layer as usize]
}

/// What the two kinds of map share.
pub(super) struct Cells {
    pub background: Background,
    pub colors: PaletteRange,
    pub columns: usize,
    pub rows: usize,
    /// The width of the screen blocks that the hardware stores the map in.
    pub block: usize,
    pub tile_count: usize,
    pub palettes: Option<&'static TilePalettes>,
}

impl Cells {
    #[track_caller]
    pub(super) fn show(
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
        let cells = Self { background, colors, columns, rows, block, tile_count, palettes: None };
        Ok(cells.fill(|column, row| data.tile(column, row)))
    }

    /// As [`show`](Self::show), in colours that are already there.
    #[track_caller]
    pub(super) fn show_in(
        background: Background,
        data: &TileData<'_>,
        colors: PaletteRange,
        shape: [usize; 3],
        control: BackgroundControl,
    ) -> Result<Self, VideoError> {
        let (wanted, has) = (data.palette.len(), colors.count);
        assert!(wanted <= has.into(), "the picture has {wanted} colours, and the palette {has}");
        let cells = Self::blank(background, data.tiles.len(), colors, shape, control)?;
        (0..).zip(data.tiles).for_each(|(index, pixels)| cells.write_tile(index, pixels));
        Ok(cells.fill(|column, row| data.tile(column, row)))
    }

    /// With so many tiles, all transparent.
    #[track_caller]
    pub(super) fn blank(
        mut background: Background,
        tile_count: usize,
        colors: PaletteRange,
        [columns, rows, block]: [usize; 3],
        control: BackgroundControl,
    ) -> Result<Self, VideoError> {
        assert!(matches!(tile_count, 1..=1024), "a map has 1 to 1,024 tiles");
        background.share_colors(&colors)?;
        let tiles = Block::tiles(tile_count, colors.depth.tile_bytes());
        background.allocate(control, &[Block::map(columns * rows), tiles])?;
        background.tiles(tiles.bytes).fill(0);
        let palettes = (colors.depth == BitDepth::Bpp4).then(|| tile_palettes(&background));
        palettes.into_iter().flatten().for_each(|palette| palette.store(0, Relaxed));
        Ok(Self { background, colors, columns, rows, block, tile_count, palettes })
    }

    #[track_caller]
    fn write_tile(&self, index: usize, pixels: &TilePixels) {
        let bytes = self.colors.depth.tile_bytes();
        let memory = self.background.tiles((index + 1) * bytes).skip(index * bytes / 2);
        let Some(palettes) = self.palettes else {
            return self.colors.write_tiles(core::slice::from_ref(pixels), memory);
        };
        let palette = pixels.iter().max().map_or(0, |most| most.saturating_sub(1) / 15);
        let first = 15 * palette;
        assert!(
            pixels.iter().all(|&pixel| pixel == 0 || pixel > first),
            "tile {index} mixes two palettes of 15 colours; include it with `palettes`"
        );
        self.colors.write_tiles(&[pixels.map(|pixel| pixel.saturating_sub(first))], memory);
        palettes[index].store(palette, Relaxed);
    }

    #[track_caller]
    pub(super) fn set_tile(&self, tile: Tile, pixels: &TilePixels, mirror: usize) {
        assert!(tile.index() < self.tile_count, "the map has no such tile");
        let (most, mirror) =
            (pixels.iter().fold(0, |most, &it| it.max(most)), mirror ^ tile.mirror_mask());
        assert!(u16::from(most) <= self.colors.count, "the palette has no such colour");
        match mirror {
            0 => self.write_tile(tile.index(), pixels),
            _ => self.write_tile(tile.index(), &core::array::from_fn(|at| pixels[at ^ mirror])),
        }
    }

    /// Sets every cell, and shows the layer.
    #[track_caller]
    pub(super) fn fill(self, mut tile: impl FnMut(usize, usize) -> Tile) -> Self {
        for row in 0..self.rows {
            for column in 0..self.columns {
                self.set(column as i32, row as i32, tile(column, row));
            }
        }
        self.background.show();
        self
    }

    #[track_caller]
    pub(super) fn set(&self, column: i32, row: i32, tile: Tile) {
        let palette = self.palettes.map_or(0, |table| table[tile.index()].load(Relaxed));
        self.write(column, row, tile, self.colors.row_bits() + (u16::from(palette) << 12));
    }

    #[track_caller]
    pub(super) fn write(&self, column: i32, row: i32, tile: Tile, palette_bits: u16) {
        assert!(tile.index() < self.tile_count, "the map has no such tile");
        let (x, y) = (column as usize & (self.columns - 1), row as usize & (self.rows - 1));
        // Square blocks lie in reading order, and so do the cells within each.
        let within = self.block - 1;
        let index = (y & !within) * self.columns
            + ((x & !within) + (y & within)) * self.block
            + (x & within);
        let first_tile = self.background.first_tile(self.colors.depth.tile_bytes());
        let map = self.background.cells(self.columns * self.rows);
        map.write(index, (tile.0 + first_tile) | palette_bits);
    }
}

/// The methods of a type that wraps [`Cells`].
macro_rules! editing {
    () => {
        /// Changes a cell. The place wraps around. Panics if the tile is not one of this map's.
        #[track_caller]
        pub fn set(&mut self, column: i32, row: i32, tile: Tile) {
            self.0.set(column, row, tile);
        }

        /// As [`set`](Self::set), in another of the palettes of the map's [`SharedPalette`](super::SharedPalette).
        /// Panics if there is no such palette.
        #[track_caller]
        pub fn set_with_palette(&mut self, column: i32, row: i32, tile: Tile, palette: usize) {
            self.0.write(column, row, tile, self.0.colors.bits_of(palette));
        }

        /// Redraws a tile, in every cell and every map that shows it: for water that ripples, or
        /// tiles that load as the map scrolls. Panics if the map has no such tile, or no such colour.
        ///
        /// With several palettes of 15, it panics if the pixels mix two. If they are in another
        /// than before, [`set`](Self::set) this map's cells again; a map that shares the tile needs
        /// [`set_with_palette`](Self::set_with_palette).
        #[doc(alias = "bgGetGfxPtr")]
        #[track_caller]
        pub fn set_tile(&mut self, tile: Tile, pixels: &TilePixels) {
            self.0.set_tile(tile, pixels, 0);
        }

        /// As [`set_tile`](Self::set_tile), with what a picture has at a column and a row. The
        /// map's colours stand for the picture's own, so include it with `palette`.
        #[track_caller]
        pub fn copy_tile(&mut self, tile: Tile, from: &TileData<'_>, column: usize, row: usize) {
            let source = from.tile(column, row);
            self.0.set_tile(tile, &from.tiles[source.index()], source.mirror_mask());
        }

        /// Changes a colour of [`TileData::palette`], wherever it is shown. Panics past its end.
        #[track_caller]
        pub fn set_color(&mut self, index: usize, color: Rgb15) {
            self.0.colors.set(index, color);
        }
    };
}

pub(super) use editing;
