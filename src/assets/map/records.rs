//! A map's tables, as the converter writes them. A *run* is two numbers: a start in another table,
//! and a count. A name is a run of `text`.

use crate::assets::TilePixels;
use crate::math::Rgb15;

/// The side of a chunk, in the map's tiles.
pub const CHUNK: usize = 16;

/// What a layer, or a layer of objects, starts with.
pub mod layer {
    pub const NAME: usize = 0;
    pub const PROPERTIES: usize = 2;
    pub const VISIBLE: usize = 4;
    /// In a layer of objects, their run.
    pub const OBJECTS: usize = 5;
    /// In a layer of tiles, x and y.
    pub const OFFSET: usize = 5;
    /// Across and down, in 4,096ths.
    pub const PARALLAX: usize = 7;
    /// A run of `pixels`.
    pub const PIXELS: usize = 9;
    pub const COLORS: usize = 11;
    /// A run of `tiles`: those that the layer uses. Its chunks number them from 1.
    pub const TILES: usize = 13;
    /// A start in `cells`: the hardware's cells for no tile, and then for each of the layer's.
    pub const STAMPS: usize = 15;
    /// A start in `cells`: the number of each chunk, in reading order.
    pub const DIRECTORY: usize = 16;
}

/// More about the map, then each layer of tiles, then each layer of objects.
pub mod extra {
    pub const CLASS: usize = 0;
    /// In a layer of tiles, a run of `animations`.
    pub const ANIMATIONS: usize = 2;
    /// In a layer of objects, across and down, in 4,096ths less one whole.
    pub const PARALLAX: usize = 2;
}

/// The hardware's tiles that a layer redraws at the same moments.
pub mod animation {
    /// A run within the layer's own `pixels`.
    pub const TILES: usize = 0;
    /// A run of `times`.
    pub const TIMES: usize = 2;
    /// A start in `pixels`: those tiles in the first frame, then in the second, and so on.
    pub const PIXELS: usize = 4;
}

/// A tileset or a group of layers, if it has properties.
pub mod holder {
    pub const NAME: usize = 0;
    pub const PROPERTIES: usize = 2;
    pub const IS_GROUP: usize = 4;
}

/// A tile of a tileset, as it is placed.
pub mod tile {
    pub const TILESET: usize = 0;
    pub const PROPERTIES: usize = 2;
    pub const CLASS: usize = 4;
    /// A run of `objects`.
    pub const SHAPES: usize = 6;
    pub const ID: usize = 8;
    /// Left to right in bit 0, top to bottom in bit 1, and the diagonal in bit 2.
    pub const FLIPS: usize = 9;
}

pub mod object {
    pub const NAME: usize = 0;
    pub const PROPERTIES: usize = 2;
    pub const CLASS: usize = 4;
    pub const ID: usize = 6;
    pub const VISIBLE: usize = 7;
    /// In 4,096ths of a pixel, as are the size and the points.
    pub const POSITION: usize = 8;
    pub const SIZE: usize = 10;
    /// In 32,768ths of a turn.
    pub const ROTATION: usize = 12;
    /// A `Shape`.
    pub const SHAPE: usize = 13;
    /// A run of `points` or of `text`, or an index in `tiles`.
    pub const DETAIL: usize = 14;
}

/// The kinds of object.
pub mod shape {
    pub const RECTANGLE: i32 = 0;
    pub const ELLIPSE: i32 = 1;
    pub const POINT: i32 = 2;
    pub const POLYGON: i32 = 3;
    pub const POLYLINE: i32 = 4;
    pub const TILE: i32 = 5;
    pub const TEXT: i32 = 6;
    pub const CAPSULE: i32 = 7;
}

/// The kinds of property.
pub mod value {
    pub const BOOL: i32 = 0;
    pub const INT: i32 = 1;
    pub const FLOAT: i32 = 2;
    pub const TEXT: i32 = 3;
    pub const COLOR: i32 = 4;
    pub const OBJECT: i32 = 5;
}

#[derive(Clone, Copy, Debug)]
pub struct Tables<'a> {
    /// A tile's width and height; the first column and row, and the counts of them; the run of the
    /// map's properties; and the background's colour, or -1.
    pub header: &'a [i32; 9],
    pub layers: &'a [[i32; 17]],
    pub object_layers: &'a [[i32; 7]],
    pub tiles: &'a [[i32; 10]],
    pub objects: &'a [[i32; 16]],
    pub points: &'a [[i32; 2]],
    /// A name, a kind of `value`, and the value: a number, or a run of `text`.
    pub properties: &'a [[i32; 5]],
    /// As `layer` describes.
    pub cells: &'a [u16],
    /// Squares of tiles in reading order. Each is stored once, however often it occurs.
    pub chunks: &'a [u16],
    pub pixels: &'a [TilePixels],
    pub colors: &'a [Rgb15],
    pub text: &'a str,
    // A file may end here, and then the rest are empty.
    /// For each of the layers' `tiles`: left, right, two tops, two bottoms, 1 if it is one-way, and a
    /// zero. Right is 0 if it is not solid.
    pub shapes: &'a [[u8; 8]],
    pub extras: &'a [[i32; 4]],
    pub animations: &'a [[i32; 5]],
    /// When each frame ends, in milliseconds. A last one of `i32::MAX` stays for good.
    pub times: &'a [i32],
    pub holders: &'a [[i32; 5]],
}

impl<'a> Tables<'a> {
    pub(super) fn name(&self, record: &[i32], field: usize) -> &'a str {
        crate::assets::records::name(self.text, record[field], record[field + 1])
    }

    pub(super) const fn extra(&self, index: usize) -> &'a [i32; 4] {
        if index < self.extras.len() { &self.extras[index] } else { &[0; 4] }
    }
}

pub(crate) const fn run<'a, T>(items: &'a [T], record: &[i32], field: usize) -> &'a [T] {
    crate::assets::records::run(items, record[field], record[field + 1])
}
