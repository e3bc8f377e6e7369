//! A map's layers of tiles.

use core::fmt;
use core::ops::Range;

use super::records::{CHUNK, Tables, extra, layer, run};
use super::{MapProperties, MapTile, TileGrid, TileShape};
use crate::assets::{Tile, TilePixels};
use crate::math::{F32, Rect, Rgb15, Vec2};

/// A layer of tiles in a [`MapData`](super::MapData), to show or to ask about.
///
/// It is only a view, and can be copied. To change tiles, see
/// [`ScrollingMap::put_tile`](crate::video::ScrollingMap::put_tile).
///
/// ```
/// # use ferrids::assets::{MapData, MapLayer};
/// # static WORLD: MapData = ferrids_assets::include_map!("examples/tiled_map/assets/world.tmx");
/// const PLANTS: MapLayer = WORLD.layer_named("Plants");
/// let at = PLANTS.grid_place(WORLD.object_named("start").place());
/// assert!(PLANTS.shape(at.x, at.y).is_none());
/// ```
#[derive(Clone, Copy)]
pub struct MapLayer<'a> {
    pub(super) tables: &'a Tables<'a>,
    pub(super) record: &'a [i32; 17],
    pub(super) index: usize,
    // The rest is here so that a moving box's lookups follow no pointer to find it.
    /// The first column and row, and the counts of them.
    pub(super) extent: [i32; 4],
    /// The chunks in a row.
    pub(super) across: usize,
    pub(super) chunks: &'a [u16],
    pub(super) shapes: &'a [[u8; 8]],
    /// The number of each chunk, in reading order.
    pub(super) directory: &'a [u16],
    /// Chunks that the game has changed, numbered on from the map's.
    pub(super) own_chunks: &'a [u16],
}

impl<'a> MapLayer<'a> {
    pub(crate) const fn new(tables: &'a Tables<'a>, index: usize) -> Self {
        let (record, [_, _, left, top, columns, rows, ..]) =
            (&tables.layers[index], *tables.header);
        let (extent, across) = ([left, top, columns, rows], (columns as usize).div_ceil(CHUNK));
        let chunks = across * (rows as usize).div_ceil(CHUNK);
        let directory = run(tables.cells, &[record[layer::DIRECTORY], chunks as i32], 0);
        let shapes = run(tables.shapes, record, layer::TILES);
        let chunks = tables.chunks;
        Self { tables, record, index, extent, across, chunks, shapes, directory, own_chunks: &[] }
    }

    /// The layer as its file has it, without a game's changes.
    #[inline]
    pub const fn original(&self) -> Self {
        if self.own_chunks.is_empty() { *self } else { Self::new(self.tables, self.index) }
    }

    /// Its name, without that of any group.
    pub fn name(&self) -> &'a str {
        self.tables.name(self.record, layer::NAME)
    }

    /// Its class, which may be empty.
    pub fn class(&self) -> &'a str {
        self.tables.name(self.tables.extra(1 + self.index), extra::CLASS)
    }

    /// Its properties.
    pub fn properties(&self) -> MapProperties<'a> {
        MapProperties::of(self.tables, self.record, layer::PROPERTIES)
    }

    /// Whether Tiled shows it. A hidden layer can be shown and asked about all the same.
    pub fn is_visible(&self) -> bool {
        self.record[layer::VISIBLE] != 0
    }

    /// How far it is moved right and down, in pixels.
    pub fn offset(&self) -> (i32, i32) {
        (self.record[layer::OFFSET], self.record[layer::OFFSET + 1])
    }

    /// How fast it scrolls, across and down. At 1 it keeps up with the camera.
    pub fn parallax(&self) -> (F32, F32) {
        let factor = |axis: usize| F32::from_bits(self.record[layer::PARALLAX + axis]);
        (factor(0), factor(1))
    }

    /// The colours, in the order that `set_color` numbers them.
    pub fn palette(&self) -> &'a [Rgb15] {
        run(self.tables.colors, self.record, layer::COLORS)
    }

    /// The tile in a column and a row of the map's grid. Outside the map there is none.
    pub fn tile(&self, column: i32, row: i32) -> Option<MapTile<'a>> {
        let record = self.tile_records().get(self.number(column, row).wrapping_sub(1))?;
        Some(MapTile { tables: self.tables, record })
    }

    /// The tile at a pixel of the map. It allows for the layer's offset, but not for parallax.
    pub fn tile_at(&self, x: i32, y: i32) -> Option<MapTile<'a>> {
        let at = self.grid_place((x, y));
        self.tile(at.x, at.y)
    }

    /// What is solid in a column and a row, flipped and turned as the tile is. It is looked up in a
    /// table, which the converter makes from the first of these that a tile has:
    ///
    /// 1. The property `solid`, unticked: nothing.
    /// 2. Shapes from Tiled's collision editor: the nearest [`TileShape`] to them.
    /// 3. The property `solid` or `one_way`, ticked: the whole tile.
    /// 4. Either property on its layer: likewise.
    /// 5. None of those: the whole tile, unless the layer's tilesets mark their solid tiles by 2 or `solid`.
    #[inline]
    pub fn shape(&self, column: i32, row: i32) -> Option<TileShape> {
        let (chunks, index) = self.place(column, row)?;
        let number = usize::from(*chunks.get(index)?);
        match *self.shapes.get(number.wrapping_sub(1))? {
            [_, 0, ..] => None,
            [left, right, a, b, c, d, one_way, _] => Some(TileShape {
                left,
                right,
                top: [a, b],
                bottom: [c, d],
                is_one_way: one_way != 0,
            }),
        }
    }

    /// The column and the row that a pixel of the map is in.
    pub fn grid_place(&self, pixel: impl Into<Vec2<i32>>) -> Vec2<i32> {
        let (pixel, size, origin) = (pixel.into(), self.tile_size(), self.origin());
        let along = |at: i32, origin: i32, size: i32| divide(at.saturating_sub(origin), size).0;
        Vec2::new(along(pixel.x, origin.x, size.x), along(pixel.y, origin.y, size.y))
    }

    /// The pixels that a column and a row cover.
    pub fn tile_area(&self, at: impl Into<Vec2<i32>>) -> Rect<i32> {
        let (at, size) = (at.into(), self.tile_size());
        Rect::at(self.origin() + Vec2::new(at.x * size.x, at.y * size.y), size)
    }

    /// Each tile that an area of pixels overlaps, with its column and row, in reading order.
    pub fn tiles_in<A: Into<Rect<i32>>>(
        &self,
        area: A,
    ) -> impl Iterator<Item = (Vec2<i32>, MapTile<'a>)> + use<'a, A> {
        let (layer, Rect { position, size }) = (*self, area.into());
        let [left, top, columns, rows] = self.extent;
        let last = |start: i32, size: i32| start.saturating_add(size).saturating_sub(1);
        let first = self.grid_place(position).max(Vec2::new(left, top));
        let end = self.grid_place((last(position.x, size.x), last(position.y, size.y)));
        let end = (end + Vec2::splat(1)).min(Vec2::new(left + columns, top + rows));
        let rows = if size.x > 0 && size.y > 0 { first.y..end.y } else { 0..0 };
        rows.flat_map(move |y| (first.x..end.x).map(move |x| Vec2::new(x, y)))
            .filter_map(move |at| Some((at, layer.tile(at.x, at.y)?)))
    }

    /// The column and row of the first tile of this class that an area of pixels overlaps.
    pub fn find_in(&self, area: impl Into<Rect<i32>>, class: &str) -> Option<Vec2<i32>> {
        self.tiles_in(area.into()).find_map(|(at, tile)| (tile.class() == class).then_some(at))
    }

    pub(super) const fn tile_records(&self) -> &'a [[i32; 10]] {
        run(self.tables.tiles, self.record, layer::TILES)
    }

    /// The colour at a pixel of the map, unless it is transparent. An animated tile is on its
    /// first frame.
    pub fn color_at(&self, x: i32, y: i32) -> Option<Rgb15> {
        let (x, y) = (x.checked_sub(self.offset().0)?, y.checked_sub(self.offset().1)?);
        let mut cell = Tile::BLANK;
        self.for_each_cell(x >> 3..(x >> 3) + 1, y >> 3..(y >> 3) + 1, |_, _, found| cell = found);
        let within = (8 * (y & 7) + (x & 7)) as usize ^ cell.mirror_mask();
        let pixel = self.pixels().get(cell.index())?[within];
        self.palette().get(usize::from(pixel).checked_sub(1)?).copied()
    }

    pub(crate) fn pixels(&self) -> &'a [TilePixels] {
        run(self.tables.pixels, self.record, layer::PIXELS)
    }

    /// The place in the directory of the chunk that has a column and a row, and their place in that.
    #[inline]
    pub(super) fn locate(&self, column: i32, row: i32) -> Option<(usize, usize)> {
        let [left, top, columns, rows] = self.extent;
        let (x, y) = (column.wrapping_sub(left) as usize, row.wrapping_sub(top) as usize);
        if x >= columns as usize || y >= rows as usize {
            return None;
        }
        Some((y / CHUNK * self.across + x / CHUNK, y % CHUNK * CHUNK + x % CHUNK))
    }

    /// The table of chunks that has a column and a row, and their index in it.
    #[inline(always)]
    fn place(&self, column: i32, row: i32) -> Option<(&'a [u16], usize)> {
        let (square, within) = self.locate(column, row)?;
        let index = usize::from(*self.directory.get(square)?) * CHUNK * CHUNK + within;
        if index < self.chunks.len() {
            return Some((self.chunks, index));
        }
        Some((self.own_chunks, index - self.chunks.len()))
    }

    /// The layer's own number for a tile, or 0 for none.
    #[inline(always)]
    pub(super) fn number(&self, column: i32, row: i32) -> usize {
        self.place(column, row).map_or(0, |(chunks, index)| halfword(chunks, index).into())
    }

    /// The numbers of the tiles from this one to its chunk's edge. There is always at least one.
    #[inline]
    fn numbers(&self, column: i32, row: i32) -> &'a [u16] {
        let line =
            |(chunks, index): (&'a [u16], usize)| chunks.get(index..(index | (CHUNK - 1)) + 1);
        self.place(column, row).and_then(line).unwrap_or(&[0])
    }

    /// Visits the hardware's cells, of 8x8 pixels, in an area of the layer. It looks each chunk up
    /// once for a row, and divides only at the start.
    #[inline]
    pub(crate) fn for_each_cell(
        &self,
        columns: Range<i32>,
        rows: Range<i32>,
        mut visit: impl FnMut(i32, i32, Tile),
    ) {
        let (across, down) = (self.tables.header[0] / 8, self.tables.header[1] / 8);
        let (start, (mut tile_y, mut part_y)) =
            (divide(columns.start, across), divide(rows.start, down));
        let stamps =
            self.tables.cells.get(self.record[layer::STAMPS] as usize..).unwrap_or_default();
        for row in rows {
            let ((mut tile_x, mut part_x), mut column) = (start, columns.start);
            while column < columns.end {
                let numbers = self.numbers(tile_x, tile_y);
                tile_x += numbers.len() as i32;
                // The smallest tiles need the most looking up, so they have a loop of their own.
                if (across, down) == (1, 1) {
                    let count = numbers.len().min((columns.end - column) as usize);
                    for &number in &numbers[..count] {
                        visit(column, row, Tile(halfword(stamps, number.into())));
                        column += 1;
                    }
                    continue;
                }
                for &number in numbers {
                    let line = (i32::from(number) * down + part_y) * across;
                    for part in part_x..across.min(part_x + columns.end - column) {
                        visit(column, row, Tile(halfword(stamps, (line + part) as usize)));
                        column += 1;
                    }
                    part_x = 0;
                    if column == columns.end {
                        break;
                    }
                }
            }
            part_y += 1;
            if part_y == down {
                (tile_y, part_y) = (tile_y + 1, 0);
            }
        }
    }
}

#[inline]
fn halfword(table: &[u16], index: usize) -> u16 {
    table.get(index).copied().unwrap_or(0)
}

/// The quotient, rounded down, and the remainder. The processor has no instruction to divide.
fn divide(value: i32, by: i32) -> (i32, i32) {
    let quotient =
        if by & (by - 1) == 0 { value >> by.trailing_zeros() } else { value.div_euclid(by) };
    (quotient, value.wrapping_sub(quotient.wrapping_mul(by)))
}

impl TileGrid for MapLayer<'_> {
    #[inline]
    fn tile_size(&self) -> Vec2<i32> {
        Vec2::new(self.tables.header[0], self.tables.header[1])
    }

    #[inline]
    fn origin(&self) -> Vec2<i32> {
        Vec2::new(self.record[layer::OFFSET], self.record[layer::OFFSET + 1])
    }

    #[inline]
    fn shape(&self, column: i32, row: i32) -> Option<TileShape> {
        MapLayer::shape(self, column, row)
    }
}

impl fmt::Debug for MapLayer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("MapLayer").field(&self.name()).finish()
    }
}
