//! Maps from the Tiled editor.

mod layer;
mod object;
mod properties;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod records;
mod shape;

use core::ops::Range;

pub use layer::{MapLayer, MapTile};
pub use object::{MapObject, ObjectLayer, ObjectShape};
pub use properties::{MapProperties, PropertyValue};
use records::Tables;
pub use shape::{TileGrid, TileShape};

use crate::math::Rgb15;

/// A level from the Tiled editor, by `include_map!`: layers of tiles, layers of objects, and their
/// properties. A [`ScrollingMap`](crate::video::ScrollingMap) shows a layer of tiles.
///
/// Places are in pixels, as Tiled shows them, so those of an infinite map may be negative. What
/// you get from a map borrows it, so make it a `static` or keep it in a variable. Finding a name
/// is a search: do it when the level starts.
///
/// ```
/// use ferrids::assets::MapData;
///
/// static WORLD: MapData = ferrids_assets::include_map!("examples/tiled_map/assets/world.tmx");
///
/// let ground = WORLD.layer("Ground").unwrap();
/// let (x, y) = WORLD.object("start").unwrap().position();
/// assert!(ground.tile_at(x.floor(), y.floor()).is_some());
/// assert_eq!(WORLD.bounds(), (0..4096, 0..4096));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct MapData<'a>(Tables<'a>);

impl<'a> MapData<'a> {
    #[doc(hidden)]
    pub const fn from_tables(tables: Tables<'a>) -> Self {
        Self(tables)
    }

    /// A tile's width and height in pixels.
    pub const fn tile_size(&self) -> (i32, i32) {
        (self.0.header[0], self.0.header[1])
    }

    /// The pixels that it covers, across and down.
    pub const fn bounds(&self) -> (Range<i32>, Range<i32>) {
        let [width, height, left, top, columns, rows, ..] = *self.0.header;
        (left * width..(left + columns) * width, top * height..(top + rows) * height)
    }

    /// The colour behind the layers, if the map sets one.
    pub fn background_color(&self) -> Option<Rgb15> {
        u16::try_from(self.0.header[8]).ok().map(Rgb15::from_bits)
    }

    /// The map's own properties.
    pub fn properties(&self) -> MapProperties<'_> {
        MapProperties::of(&self.0, self.0.header, 6)
    }

    /// The layers of tiles from back to front, with those in groups and those that are hidden.
    pub fn layers(&self) -> impl DoubleEndedIterator<Item = MapLayer<'_>> + ExactSizeIterator {
        self.0.layers.iter().map(|record| MapLayer { tables: &self.0, record })
    }

    /// The first layer of tiles with this name.
    pub fn layer(&self, name: &str) -> Option<MapLayer<'_>> {
        self.layers().find(|layer| layer.name() == name)
    }

    /// The layers of objects, from back to front.
    pub fn object_layers(&self) -> impl Iterator<Item = ObjectLayer<'_>> {
        self.0.object_layers.iter().map(|record| ObjectLayer { tables: &self.0, record })
    }

    /// The first layer of objects with this name.
    pub fn object_layer(&self, name: &str) -> Option<ObjectLayer<'_>> {
        self.object_layers().find(|layer| layer.name() == name)
    }

    /// The objects of every layer.
    pub fn objects(&self) -> impl Iterator<Item = MapObject<'_>> {
        self.object_layers().flat_map(|layer| layer.objects())
    }

    /// The first object with this name.
    pub fn object(&self, name: &str) -> Option<MapObject<'_>> {
        self.objects().find(|object| object.name() == name)
    }
}
