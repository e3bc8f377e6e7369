//! A background of tiles that scrolls.

use core::ops::Deref;
use core::sync::atomic::Ordering::Relaxed;

use super::cells::{Cells, editing, tile_palettes};
use super::layout::Block;
use super::palette::BitDepth;
use super::{Background, Backgrounds, Engine2d, Kind, Layer, SharedPalette};
use crate::assets::{Tile, TileData, TilePixels};
use crate::math::{Rgb15, Vec2};
use crate::regs::BackgroundControl;
use crate::video::VideoError;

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

    editing!();
}

impl Deref for TileMap {
    type Target = Background;
    fn deref(&self) -> &Background {
        &self.0.background
    }
}
