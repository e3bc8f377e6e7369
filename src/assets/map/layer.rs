//! A map's layers of tiles.

use core::fmt;
use core::ops::Range;

use super::MapProperties;
use super::records::{CHUNK, Tables, layer, run, tile};
use crate::assets::{Flip, Tile, TilePixels};
use crate::math::{F32, Rgb15};

/// A layer of tiles in a [`MapData`](super::MapData), to show or to ask about. It cannot be changed.
///
/// ```
/// # use ferrids::assets::MapData;
/// # static WORLD: MapData = ferrids_assets::include_map!("examples/tiled_map/assets/world.tmx");
/// let plants = WORLD.layer("Plants").unwrap();
/// let is_solid = |x, y| {
///     plants.tile_at(x, y).is_some_and(|tile| tile.properties().bool("solid") == Some(true))
/// };
/// assert!(!is_solid(2051, 2069));
/// ```
#[derive(Clone, Copy)]
pub struct MapLayer<'a> {
    pub(super) tables: &'a Tables<'a>,
    pub(super) record: &'a [i32; 17],
}

impl<'a> MapLayer<'a> {
    /// Its name, without that of any group.
    pub fn name(&self) -> &'a str {
        self.tables.name(self.record, layer::NAME)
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
        let tiles = run(self.tables.tiles, self.record, layer::TILES);
        let record =
            tiles.get(usize::from(halfword(self.numbers(column, row), 0)).checked_sub(1)?)?;
        Some(MapTile { tables: self.tables, record })
    }

    /// The tile at a pixel of the map. It allows for the layer's offset, but not for parallax.
    pub fn tile_at(&self, x: i32, y: i32) -> Option<MapTile<'a>> {
        let ([width, height, ..], (left, top)) = (*self.tables.header, self.offset());
        self.tile(divide(x.checked_sub(left)?, width).0, divide(y.checked_sub(top)?, height).0)
    }

    /// The colour at a pixel of the map, unless it is transparent.
    pub fn color_at(&self, x: i32, y: i32) -> Option<Rgb15> {
        let (x, y) = (x.checked_sub(self.offset().0)?, y.checked_sub(self.offset().1)?);
        let mut cell = Tile::BLANK;
        self.for_each_cell(x >> 3..(x >> 3) + 1, y >> 3..(y >> 3) + 1, |_, _, found| cell = found);
        let within =
            |at: i32, flip: u16| (at as usize ^ if cell.0 & flip != 0 { 7 } else { 0 }) & 7;
        let pixel = self.pixels().get(cell.index())?[8 * within(y, 0x800) + within(x, 0x400)];
        self.palette().get(usize::from(pixel).checked_sub(1)?).copied()
    }

    pub(crate) fn pixels(&self) -> &'a [TilePixels] {
        run(self.tables.pixels, self.record, layer::PIXELS)
    }

    /// The layer's own numbers for the tiles from this one to its chunk's edge, with 0 for none.
    /// There is always at least one.
    #[inline]
    fn numbers(&self, column: i32, row: i32) -> &'a [[u8; 2]] {
        const NONE: &[[u8; 2]] = &[[0; 2]];
        let [_, _, left, top, columns, rows, ..] = *self.tables.header;
        let (x, y) = (column.wrapping_sub(left) as usize, row.wrapping_sub(top) as usize);
        if x >= columns as usize || y >= rows as usize {
            return NONE;
        }
        let place = y / CHUNK * (columns as usize).div_ceil(CHUNK) + x / CHUNK;
        let chunk = halfword(self.tables.cells, self.record[layer::DIRECTORY] as usize + place);
        let line = (usize::from(chunk) * CHUNK + y % CHUNK) * CHUNK;
        self.tables.chunks.get(line + x % CHUNK..line + CHUNK).unwrap_or(NONE)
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
                        visit(
                            column,
                            row,
                            Tile(halfword(stamps, u16::from_le_bytes(number).into())),
                        );
                        column += 1;
                    }
                    continue;
                }
                for &number in numbers {
                    let line = (i32::from(u16::from_le_bytes(number)) * down + part_y) * across;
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
fn halfword(table: &[[u8; 2]], index: usize) -> u16 {
    table.get(index).map_or(0, |&bytes| u16::from_le_bytes(bytes))
}

/// The quotient, rounded down, and the remainder. The processor has no instruction to divide.
fn divide(value: i32, by: i32) -> (i32, i32) {
    let quotient =
        if by & (by - 1) == 0 { value >> by.trailing_zeros() } else { value.div_euclid(by) };
    (quotient, value.wrapping_sub(quotient.wrapping_mul(by)))
}

impl fmt::Debug for MapLayer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("MapLayer").field(&self.name()).finish()
    }
}

/// A tile of a tileset, as a layer or an object places it.
///
/// Its [`id`](Self::id) counts within its own tileset, so with several, a class or a property is the
/// better thing to test.
///
/// ```
/// # use ferrids::assets::MapData;
/// # static WORLD: MapData = ferrids_assets::include_map!("examples/tiled_map/assets/world.tmx");
/// let tile = WORLD.layer("Ground").unwrap().tile(128, 129).unwrap();
/// assert_eq!(tile.tileset(), "Country");
/// assert_ne!(tile.class(), "water");
/// ```
#[derive(Clone, Copy)]
pub struct MapTile<'a> {
    pub(super) tables: &'a Tables<'a>,
    pub(super) record: &'a [i32; 10],
}

impl<'a> MapTile<'a> {
    /// Its number in its tileset, from 0.
    pub fn id(&self) -> u32 {
        self.record[tile::ID] as u32
    }

    /// The name of its tileset.
    pub fn tileset(&self) -> &'a str {
        self.tables.name(self.record, tile::TILESET)
    }

    /// Its class, which some versions of Tiled call its type. It may be empty.
    pub fn class(&self) -> &'a str {
        self.tables.name(self.record, tile::CLASS)
    }

    /// The properties that its tileset gives it.
    pub fn properties(&self) -> MapProperties<'a> {
        MapProperties::of(self.tables, self.record, tile::PROPERTIES)
    }

    /// How it is mirrored, after any [transposing](Self::is_transposed).
    pub fn flip(&self) -> Flip {
        let flips = self.record[tile::FLIPS] as usize;
        [Flip::None, Flip::Horizontal, Flip::Vertical, Flip::Both][flips & 3]
    }

    /// Whether its x and y are swapped. With a flip, that is how Tiled makes a quarter turn.
    pub fn is_transposed(&self) -> bool {
        self.record[tile::FLIPS] & 4 != 0
    }
}

impl fmt::Debug for MapTile<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("MapTile").field(&self.tileset()).field(&self.id()).finish()
    }
}
