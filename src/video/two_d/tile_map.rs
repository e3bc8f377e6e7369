//! Backgrounds made of tiles.

use core::ops::Deref;
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::layout::Block;
use super::palette::{BitDepth, PaletteRange};
use super::{Background, Backgrounds, Engine2d, Kind, Layer, SharedPalette, Transform};
use crate::assets::{Tile, TileData, TilePixels};
use crate::math::{Rgb15, Vec2};
use crate::regs::BackgroundControl;
use crate::seam::Local;
use crate::video::VideoError;

/// Which palette of 15 colours each tile is drawn in.
type TilePalettes = [AtomicU8; 1024];

/// A table for each layer. A game has them only if it shares palettes or tiles.
fn tile_palettes(background: &Background) -> &'static TilePalettes {
    static TABLES: Local<[TilePalettes; 8]> =
        Local::new([const { [const { AtomicU8::new(0) }; 1024] }; 8]);
    &TABLES[4 * background.engine as usize + background.layer as usize]
}

/// What turns a pixel's place in a cell into its place in the tile, which may be mirrored.
#[inline]
fn mirror_mask(tile: Tile) -> usize {
    usize::from(tile.0 >> 10 & 1) * 0o07 + usize::from(tile.0 >> 11 & 1) * 0o70
}

/// A pixel of a picture, as [`TilePixels`] has it.
#[inline]
pub(super) fn pixel_at(data: &TileData<'_>, x: usize, y: usize) -> u8 {
    let tile = data.tile(x / 8, y / 8);
    data.tiles[tile.index()][(y % 8 * 8 + x % 8) ^ mirror_mask(tile)]
}

/// What the two kinds of map share.
struct Cells {
    background: Background,
    colors: PaletteRange,
    columns: usize,
    rows: usize,
    /// The width of the screen blocks that the hardware stores the map in.
    block: usize,
    tile_count: usize,
    palettes: Option<&'static TilePalettes>,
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
        let cells = Self { background, colors, columns, rows, block, tile_count, palettes: None };
        Ok(cells.fill(|column, row| data.tile(column, row)))
    }

    /// As [`show`](Self::show), in colours that are already there.
    #[track_caller]
    fn show_in(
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
    fn blank(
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
    fn set_tile(&self, tile: Tile, pixels: &TilePixels, mirror: usize) {
        assert!(tile.index() < self.tile_count, "the map has no such tile");
        let (most, mirror) =
            (pixels.iter().fold(0, |most, &it| it.max(most)), mirror ^ mirror_mask(tile));
        assert!(u16::from(most) <= self.colors.count, "the palette has no such colour");
        match mirror {
            0 => self.write_tile(tile.index(), pixels),
            _ => self.write_tile(tile.index(), &core::array::from_fn(|at| pixels[at ^ mirror])),
        }
    }

    /// Sets every cell, and shows the layer.
    #[track_caller]
    fn fill(self, mut tile: impl FnMut(usize, usize) -> Tile) -> Self {
        for row in 0..self.rows {
            for column in 0..self.columns {
                self.set(column as i32, row as i32, tile(column, row));
            }
        }
        self.background.show();
        self
    }

    #[track_caller]
    fn set(&self, column: i32, row: i32, tile: Tile) {
        let palette = self.palettes.map_or(0, |table| table[tile.index()].load(Relaxed));
        self.write(column, row, tile, self.colors.row_bits() + (u16::from(palette) << 12));
    }

    #[track_caller]
    fn write(&self, column: i32, row: i32, tile: Tile, palette_bits: u16) {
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

/// A grid of tiles that scrolls and repeats, on any layer.
///
/// Each side is 32 cells, or 64 if the picture needs more. For a larger level, [`set`](Self::set)
/// the cells as they come into view. With up to 15 colours, its tiles take half the memory.
///
/// A tile is 8x8 pixels, stored once however many cells show it, and a map has at most 1,024. For a level
/// from Tiled there is [`ScrollingMap`](super::ScrollingMap).
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut ds: Ds, meadow: TileData) -> Result<(), VideoError> {
/// ds.main.backgrounds.add_bank(ds.vram.a);
/// let mut map = TileMap::new(&mut ds.main.backgrounds, Layer::L1, &meadow)?;
/// map.set(3, 5, meadow.tile(0, 0));
/// map.set_scroll((40, 0));
/// # Ok(())
/// # }
/// ```
#[doc(alias("BgType_Text4bpp", "BgType_Text8bpp", "bgInit"))]
#[must_use = "dropping it hides it"]
pub struct TileMap(Cells);

impl TileMap {
    /// Shows the picture's first 64x64 tiles at the top left. Any cells past its edges are blank.
    ///
    /// It starts in front of the 3D picture; [`set_draw_priority`](Background::set_draw_priority) puts
    /// it behind. Panics if the map names a tile that the data lacks.
    #[track_caller]
    pub fn new(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
        data: &TileData<'_>,
    ) -> Result<Self, VideoError> {
        let depth = BitDepth::least_for(data.palette);
        let (shape, control) = Self::format(data.columns(), data.rows(), depth);
        Cells::show(Self::claim(backgrounds, layer)?, data, depth, shape, control).map(Self)
    }

    /// As [`new`](Self::new), but in the colours of `palette`, which stand for the picture's own.
    ///
    /// Panics if the picture has more colours than that. With [`PaletteKind::Bpp4`](super::PaletteKind),
    /// it panics if a tile mixes two palettes of 15.
    #[track_caller]
    pub fn with_palette<E: Engine2d>(
        backgrounds: &mut Backgrounds<E>,
        layer: Layer,
        data: &TileData<'_>,
        palette: &SharedPalette<Backgrounds<E>>,
    ) -> Result<Self, VideoError> {
        let (shape, control) = Self::format(data.columns(), data.rows(), palette.colors.depth);
        let background = Self::claim(backgrounds, layer)?;
        Cells::show_in(background, data, palette.colors, shape, control).map(Self)
    }

    /// Shows a blank map of this many columns and rows, up to 64, with room for so many tiles, for
    /// [`set_tile`](Self::set_tile) to fill. Every cell starts as tile 0, so leave that one blank.
    /// Panics without 1 to 1,024 tiles.
    ///
    /// A screen touches at most 33x25 cells. So with a tile for each, loaded as it comes into view, a
    /// level can have any number of different ones.
    ///
    /// ```no_run
    /// # use ferrids::{assets::Tile, prelude::*, video::{PaletteKind, VideoError}};
    /// # fn show(mut ds: Ds, strip: TileData) -> Result<(), VideoError> {
    /// let layers = &mut ds.main.backgrounds;
    /// let palette = layers.load_palette(strip.palette(), PaletteKind::Bpp8)?;
    /// let mut map = TileMap::with_capacity(layers, Layer::L1, (64, 32), 1 + 33 * 24, &palette)?;
    /// // Column 40 comes into view, and takes the tiles of the one that has left.
    /// for row in 0..24 {
    ///     let tile = Tile::new(1 + 40 % 33 * 24 + row);
    ///     map.copy_tile(tile, &strip, 40, row.into());
    ///     map.set(40, row.into(), tile);
    /// }
    /// # Ok(())
    /// # }
    /// ```
    #[track_caller]
    pub fn with_capacity<E: Engine2d>(
        backgrounds: &mut Backgrounds<E>,
        layer: Layer,
        (columns, rows): (usize, usize),
        tiles: usize,
        palette: &SharedPalette<Backgrounds<E>>,
    ) -> Result<Self, VideoError> {
        let (shape, control) = Self::format(columns, rows, palette.colors.depth);
        let background = Self::claim(backgrounds, layer)?;
        let cells = Cells::blank(background, tiles, palette.colors, shape, control)?;
        Ok(Self(cells.fill(|_, _| Tile::BLANK)))
    }

    /// Shows a map of this many columns and rows, up to 64, with the tiles and colours of `other`, so
    /// that only its cells take memory. Either may be dropped first.
    ///
    /// `tile` gives the tile at each column and row. Panics if that is not one of `other`'s, or if
    /// `other` is on the other engine.
    #[track_caller]
    pub fn sharing<E: Engine2d>(
        backgrounds: &mut Backgrounds<E>,
        layer: Layer,
        other: &Self,
        size: (usize, usize),
        mut tile: impl FnMut(usize, usize) -> Tile,
    ) -> Result<Self, VideoError> {
        assert!(other.engine == E::ID, "the two engines cannot share tiles");
        let Cells { colors, tile_count, palettes, .. } = other.0;
        let ([columns, rows, block], control) = Self::format(size.0, size.1, colors.depth);
        let mut background = Self::claim(backgrounds, layer)?;
        background.share_colors(&colors)?;
        background.share_tiles(other);
        background.allocate(control, &[Block::map(columns * rows)])?;
        let palettes = palettes.map(|theirs| {
            let ours = tile_palettes(&background);
            ours.iter().zip(theirs).for_each(|(to, from)| to.store(from.load(Relaxed), Relaxed));
            ours
        });
        let cells = Cells { background, colors, columns, rows, block, tile_count, palettes };
        Ok(Self(cells.fill(|x, y| if x < size.0 && y < size.1 { tile(x, y) } else { Tile::BLANK })))
    }

    fn claim(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
    ) -> Result<Background, VideoError> {
        backgrounds.claim(layer, Kind::Tiled, "tile map (TileMap)")
    }

    fn format(columns: usize, rows: usize, depth: BitDepth) -> ([usize; 3], BackgroundControl) {
        let (wide, tall) = (u8::from(columns > 32), u8::from(rows > 32));
        let control = BackgroundControl::from_bits(0).with_deep(depth == BitDepth::Bpp8);
        ([32 << wide, 32 << tall, 32], control.with_size(tall << 1 | wide))
    }

    /// Redraws tiles from `first` on, in a map that has its own colours. Any past its last are ignored.
    pub(super) fn redraw(&mut self, first: usize, tiles: &[TilePixels]) {
        let Cells { background, colors, tile_count, .. } = &self.0;
        let bytes = colors.depth.tile_bytes();
        let memory = background.tiles(tile_count * bytes).skip(first.min(*tile_count) * bytes / 2);
        colors.write_tiles(tiles, memory);
    }

    /// Puts this pixel of the map at the screen's top left.
    pub fn set_scroll(&mut self, place: impl Into<Vec2<i32>>) {
        let Vec2 { x, y } = place.into();
        self.scroll_to(x, y);
    }

    /// As [`set_scroll`](Self::set_scroll).
    #[doc(alias = "bgSetScroll")]
    pub fn scroll_to(&mut self, x: i32, y: i32) {
        self.engine.set_offset(self.layer, x, y);
    }
}

/// A square grid of tiles that turns and scales, on layer 2 or 3. A side is 16, 32, 64 or 128 cells:
/// the least that holds the picture.
///
/// Its tiles take 64 bytes each, however few colours they have.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut ds: Ds, track: TileData) -> Result<(), VideoError> {
/// ds.main.backgrounds.add_bank(ds.vram.a);
/// let mut floor = AffineMap::new(&mut ds.main.backgrounds, Layer::L3, &track)?;
/// floor.set_repeat(true);
/// floor.set_transform(&Transform { angle: deg!(30), ..Transform::IDENTITY });
/// # Ok(())
/// # }
/// ```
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
        let (background, shape, control) = Self::claim(backgrounds, layer, data)?;
        Cells::show(background, data, BitDepth::Bpp8, shape, control).map(Self)
    }

    /// As [`new`](Self::new), but in the colours of `palette`, which stand for the picture's own.
    /// Panics if the picture has more colours than that, or the palette is for 16-colour tiles.
    #[track_caller]
    pub fn with_palette<E: Engine2d>(
        backgrounds: &mut Backgrounds<E>,
        layer: Layer,
        data: &TileData<'_>,
        palette: &SharedPalette<Backgrounds<E>>,
    ) -> Result<Self, VideoError> {
        assert!(palette.colors.depth == BitDepth::Bpp8, "an affine map cannot use a Bpp4 palette");
        let (background, shape, control) = Self::claim(backgrounds, layer, data)?;
        Cells::show_in(background, data, palette.colors, shape, control).map(Self)
    }

    fn claim(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
        data: &TileData<'_>,
    ) -> Result<(Background, [usize; 3], BackgroundControl), VideoError> {
        let side = data.columns().max(data.rows()).clamp(16, 128).next_power_of_two();
        let control = BackgroundControl::from_bits(0).with_size(side.ilog2() as u8 - 4);
        let background = backgrounds.claim(layer, Kind::Extended, "affine map (AffineMap)")?;
        background.transform(&Transform::IDENTITY);
        Ok((background, [side; 3], control))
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

            /// As [`set`](Self::set), in another of the palettes of the map's [`SharedPalette`].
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
                self.0.set_tile(tile, &from.tiles[source.index()], mirror_mask(source));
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
