//! A map of any size, shown through a background that holds only the part on screen.

use core::ops::{Deref, Range};

use super::kept_layer::KeptLayer;
use super::{Background, Backgrounds, Engine2d, Layer, TileMap};
use crate::assets::animation::SCREEN_FRAME;
#[cfg(heap)]
use crate::assets::{MapChanges, MapData, MapTile};
use crate::assets::{MapLayer, Tile, TileData, TileGrid, TileShape};
use crate::math::{F32, Rgb15, Vec2};
#[cfg(heap)]
use crate::storage::Loaded;
use crate::system::dma;
use crate::video::{HEIGHT, VideoError, WIDTH};

/// The cells that a screen can touch, across and down.
const VIEW: (i32, i32) = (WIDTH as i32 / 8 + 1, HEIGHT as i32 / 8 + 1);
/// The hardware's map, which wraps around. It is two blocks of 32x32, side by side.
const RING: (usize, usize) = (64, 32);
/// The columns that are kept on each side of the view, for a [`Scanlines`](super::Scanlines) to bring in.
/// While any such effect runs, they are as many as the ring has.
const MARGINS: [i32; 2] = [4, (RING.0 as i32 - VIEW.0) / 2];
/// The ring's other rows are always kept, and this many of them are above the view.
const ROWS_ABOVE: i32 = (RING.1 as i32 - VIEW.1) / 2;

/// A layer of a [`MapData`](crate::assets::MapData), of any size, on any of an engine's layers.
///
/// The hardware's maps are small, so this writes cells as they come into view. Scroll in the
/// vertical blank, or the picture tears. It takes 4 KiB of video memory, and the layer's tiles.
///
/// [`Scanlines::scroll`](super::Scanlines::scroll) may shift each line by up to 32 pixels left or right
/// of where the map is scrolled to, and 24 up or down. After a [`set_scroll`](Self::set_scroll) made while
/// the effect exists, that is 120 left or right.
///
/// With the `alloc` feature a game can change its tiles. It is a [`TileGrid`], changes and all.
///
/// ```no_run
/// # use ferrids::{assets::MapData, math::Rect, prelude::*, video::{ScrollingMap, VideoError}};
/// # fn show(mut ds: Ds, level: &MapData, hero: Rect) -> Result<(), VideoError> {
/// ds.main.backgrounds.add_bank(ds.vram.a);
/// let layer = level.layer_named("Ground");
/// let mut ground = ScrollingMap::new(&mut ds.main.backgrounds, Layer::L1, layer)?;
/// for x in 0..4000 {
///     wait_for_vblank();
///     ground.set_scroll((x, 0));
///     ground.tick();
///     while let Some(coin) = ground.tiles().find_in(hero, "coin") {
///         ground.remove_tile(coin);
///     }
/// }
/// # Ok(())
/// # }
/// ```
#[must_use = "dropping it hides it"]
pub struct ScrollingMap<'a> {
    map: TileMap,
    source: KeptLayer<'a>,
    /// The cells that have been written.
    columns: Range<i32>,
    rows: Range<i32>,
    /// How long its animations have played: milliseconds, and the microseconds left over.
    time: (u32, u32),
}

impl<'a> ScrollingMap<'a> {
    /// Shows the layer, scrolled to (0, 0).
    pub fn new(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
        source: MapLayer<'a>,
    ) -> Result<Self, VideoError> {
        Self::show(backgrounds, layer, KeptLayer::new(source))
    }

    fn show(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
        source: KeptLayer<'a>,
    ) -> Result<Self, VideoError> {
        let tiles = source.get();
        let data = TileData::new(tiles.pixels(), tiles.palette(), RING.0, &[]);
        let map = TileMap::new(backgrounds, layer, &data)?;
        let mut scrolling = Self { map, source, columns: 0..0, rows: 0..0, time: (0, 0) };
        scrolling.scroll_to(0, 0);
        Ok(scrolling)
    }

    /// The layer that it shows, with the game's changes.
    #[inline]
    pub fn tiles(&self) -> MapLayer<'_> {
        *self.source.get()
    }

    /// Moves its animated tiles on by one frame of the screen. Call it in the vertical blank.
    ///
    /// A tile is redrawn once when its frame changes, however many places show it.
    pub fn tick(&mut self) {
        let (before, micros) = (self.time.0, self.time.1 + SCREEN_FRAME.subsec_micros());
        self.time = (before.wrapping_add(micros / 1000), micros % 1000);
        for (first, tiles) in self.source.get().redrawn([before, self.time.0]) {
            self.map.redraw(first, tiles);
        }
    }

    /// Puts this pixel of the map at the screen's top left, however far it is from the last. The
    /// layer's offset and parallax apply as they do in Tiled, so give every layer the same place.
    /// Outside the map the layer is transparent.
    pub fn set_scroll(&mut self, place: impl Into<Vec2<i32>>) {
        let Vec2 { x, y } = place.into();
        self.scroll_to(x, y);
    }

    /// As [`set_scroll`](Self::set_scroll).
    pub fn scroll_to(&mut self, x: i32, y: i32) {
        let (offset, parallax) = (self.source.get().offset(), self.source.get().parallax());
        let (x, y) =
            (place(x, WIDTH, parallax.0, offset.0), place(y, HEIGHT, parallax.1, offset.1));
        let (left, top) = (x >> 3, (y >> 3) - ROWS_ABOVE);
        let margin = MARGINS[usize::from(dma::has_scanline_effects())];
        let (columns, rows) = (left - margin..left + VIEW.0 + margin, top..top + RING.1 as i32);
        let [above, kept_rows, below] = split(&rows, &self.rows);
        let [before, _, after] = split(&columns, &self.columns);
        self.write(columns.clone(), above);
        self.write(columns.clone(), below);
        self.write(before, kept_rows.clone());
        self.write(after, kept_rows);
        (self.columns, self.rows) = (columns, rows);
        self.map.scroll_to(x, y);
    }

    /// Changes a colour of [`MapLayer::palette`], wherever it is shown. Panics past its end.
    #[track_caller]
    pub fn set_color(&mut self, index: usize, color: Rgb15) {
        self.map.set_color(index, color);
    }

    /// Shows, in these columns and rows of 8x8 cells, what the layer has from the cell `from` on. It needs no
    /// heap, as [`put_tile`](Self::put_tile) does.
    ///
    /// It lasts until the cells scroll well out of view, so call it after each [`set_scroll`](Self::set_scroll).
    /// Cells that are out of view cost almost nothing. The [`MapLayer`] answers as it did before.
    pub fn copy_cells(&mut self, columns: Range<i32>, rows: Range<i32>, from: (i32, i32)) {
        // No map reaches this far, and sums of such numbers do not overflow.
        let near = |cell: i32| cell.clamp(-1 << 28, 1 << 28);
        let (right, down) = (near(from.0) - near(columns.start), near(from.1) - near(rows.start));
        let (columns, rows) = self.written(columns, rows);
        if columns.is_empty() || rows.is_empty() {
            return;
        }
        let moved = |cells: Range<i32>, by: i32| cells.start + by..cells.end + by;
        self.source.get().for_each_cell(
            moved(columns, right),
            moved(rows, down),
            |column, row, tile| {
                self.map.set(column - right, row - down, tile);
            },
        );
    }

    /// As [`copy_cells`](Self::copy_cells), but makes them transparent.
    pub fn clear_cells(&mut self, columns: Range<i32>, rows: Range<i32>) {
        let (columns, rows) = self.written(columns, rows);
        for row in rows {
            columns.clone().for_each(|column| self.map.set(column, row, Tile::BLANK));
        }
    }

    fn written(&self, columns: Range<i32>, rows: Range<i32>) -> (Range<i32>, Range<i32>) {
        let cut = |a: Range<i32>, b: &Range<i32>| a.start.max(b.start)..a.end.min(b.end);
        (cut(columns, &self.columns), cut(rows, &self.rows))
    }

    // Apart from its caller, its loops have the registers to themselves.
    #[inline(never)]
    fn write(&mut self, columns: Range<i32>, rows: Range<i32>) {
        if columns.is_empty() || rows.is_empty() {
            return;
        }
        let index =
            |column: i32, row: i32| ((column & 32) << 5 | (row & 31) << 5 | column & 31) as usize;
        // Each cell is offset by where the tiles and colours lie, which changes when layers are
        // moved. A blank cell is that offset alone.
        self.map.set(columns.start, rows.start, Tile::BLANK);
        let cells = self.map.cells(RING.0 * RING.1);
        let offset = cells.read(index(columns.start, rows.start));
        self.source.get().for_each_cell(columns, rows, move |column, row, tile| {
            cells.write(index(column, row), tile.0.wrapping_add(offset));
        });
    }
}

#[cfg(heap)]
impl ScrollingMap<'static> {
    /// Shows the layer with this name, from a map that was loaded from its file. It shares the map's
    /// memory and borrows nothing, so one struct can hold both. Panics if there is no such layer.
    #[track_caller]
    pub fn from_loaded(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
        map: &Loaded<MapData<'static>>,
        name: &str,
    ) -> Result<Self, VideoError> {
        Self::show(backgrounds, layer, KeptLayer::loaded(map, name))
    }
}

#[cfg(heap)]
impl ScrollingMap<'_> {
    /// Puts a tile in a column and a row of the map's grid, for good: an open door, or a cracked block.
    /// It shows at once. Outside the map it does nothing.
    ///
    /// Panics unless the layer has that tile: see [`MapLayer::tile_of_class`].
    #[track_caller]
    pub fn put_tile(&mut self, at: impl Into<Vec2<i32>>, tile: MapTile<'_>) {
        let at = at.into();
        let number = self.source.get().number_of(tile);
        self.source.change(|changes, layer| changes.write(layer, at, number));
        self.write_tile(at);
    }

    /// As [`put_tile`](Self::put_tile), but leaves no tile there: for a coin that has been taken.
    pub fn remove_tile(&mut self, at: impl Into<Vec2<i32>>) {
        let at = at.into();
        self.source.change(|changes, layer| changes.remove_tile(layer, at));
        self.write_tile(at);
    }

    /// Takes these changes in place of its own, which it gives back. [`MapChanges::new`] starts the
    /// level afresh. Panics if they were made to another layer.
    #[track_caller]
    pub fn replace_changes(&mut self, changes: MapChanges) -> MapChanges {
        changes.applied_to(self.tiles());
        let old = self.source.change(|own, _| core::mem::replace(own, changes));
        self.write(self.columns.clone(), self.rows.clone());
        old
    }

    fn write_tile(&mut self, at: Vec2<i32>) {
        let size = self.tile_size() / 8;
        let cells = |at: i32, size: i32| {
            let start = at.saturating_mul(size);
            start..start.saturating_add(size)
        };
        let (columns, rows) = self.written(cells(at.x, size.x), cells(at.y, size.y));
        self.write(columns, rows);
    }
}

impl TileGrid for ScrollingMap<'_> {
    #[inline]
    fn tile_size(&self) -> Vec2<i32> {
        self.source.get().tile_size()
    }

    #[inline]
    fn origin(&self) -> Vec2<i32> {
        self.source.get().origin()
    }

    #[inline]
    fn shape(&self, column: i32, row: i32) -> Option<TileShape> {
        self.source.get().shape(column, row)
    }
}

/// The layer's pixel at the screen's edge. Tiled measures parallax from the centre of the view.
fn place(camera: i32, screen: usize, parallax: F32, offset: i32) -> i32 {
    let half = screen as i64 / 2;
    let centre = ((i64::from(camera) + half) * i64::from(parallax.to_bits())) >> 12;
    (centre - half - i64::from(offset)).clamp(i32::MIN.into(), i32::MAX.into()) as i32
}

/// Parts cells along one axis into those before the `old` ones, those among them, and those after.
fn split(new: &Range<i32>, old: &Range<i32>) -> [Range<i32>; 3] {
    let [first, end] = [old.start, old.end].map(|edge| edge.max(new.start).min(new.end));
    [new.start..first, first..end, end..new.end]
}

impl Deref for ScrollingMap<'_> {
    type Target = Background;
    fn deref(&self) -> &Background {
        &self.map
    }
}
