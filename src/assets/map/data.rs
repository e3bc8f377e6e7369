//! A whole map.

use core::ops::Range;

use super::records::{Tables, extra, holder};
use super::{MapLayer, MapObject, MapProperties, ObjectLayer};
use crate::math::{Rect, Rgb15};

/// A level from the Tiled editor, by `include_map!`: layers of tiles, layers of objects, and their
/// properties. A [`ScrollingMap`](crate::video::ScrollingMap) shows a layer of tiles.
///
/// Places are in pixels, as Tiled shows them, so those of an infinite map may be negative. What
/// you get from a map borrows it, so make it a `static` or keep it in a variable. Look names up in
/// constants, and a misspelt one fails the build.
///
/// ```
/// use ferrids::assets::{MapData, MapLayer};
/// use ferrids::math::Vec2;
///
/// static WORLD: MapData = ferrids_assets::include_map!("examples/tiled_map/assets/world.tmx");
/// const GROUND: MapLayer = WORLD.layer_named("Ground");
/// const START: Vec2<i32> = WORLD.object_named("start").place().floor();
///
/// assert!(WORLD.area().contains(START) && GROUND.tile_at(START.x, START.y).is_some());
/// ```
#[derive(Clone, Copy, Debug)]
pub struct MapData<'a>(pub(crate) Tables<'a>);

impl<'a> MapData<'a> {
    #[doc(hidden)]
    pub const fn from_tables(tables: Tables<'a>) -> Self {
        Self(tables)
    }

    /// A tile's width and height in pixels.
    pub const fn tile_size(&self) -> (i32, i32) {
        (self.0.header[0], self.0.header[1])
    }

    /// The pixels that it covers.
    pub const fn area(&self) -> Rect<i32> {
        let (across, down) = self.bounds();
        Rect::new(across.start, down.start, across.end - across.start, down.end - down.start)
    }

    /// Its [`area`](Self::area), across and down.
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

    /// The map's own class, which may be empty.
    pub fn class(&self) -> &'a str {
        self.0.name(self.0.extra(0), extra::CLASS)
    }

    /// The properties of the tileset with this name, if it has any.
    pub fn tileset_properties(&self, name: &str) -> Option<MapProperties<'_>> {
        self.held_by(name, 0)
    }

    /// The properties of the group of layers with this name, if it has any.
    pub fn group_properties(&self, name: &str) -> Option<MapProperties<'_>> {
        self.held_by(name, 1)
    }

    fn held_by(&self, name: &str, is_group: i32) -> Option<MapProperties<'_>> {
        let mut holders = self.0.holders.iter().filter(|it| it[holder::IS_GROUP] == is_group);
        let found = holders.find(|record| self.0.name(*record, holder::NAME) == name)?;
        Some(MapProperties::of(&self.0, found, holder::PROPERTIES))
    }

    /// The layers of tiles from back to front, with those in groups and those that are hidden.
    pub fn layers(&self) -> impl DoubleEndedIterator<Item = MapLayer<'_>> + ExactSizeIterator {
        (0..self.0.layers.len()).map(|index| MapLayer::new(&self.0, index))
    }

    /// As [`layer_named`](Self::layer_named), for a name that may be missing.
    pub fn layer(&self, name: &str) -> Option<MapLayer<'_>> {
        self.layers().find(|layer| layer.name() == name)
    }

    /// The layers of objects, from back to front.
    pub fn object_layers(&self) -> impl Iterator<Item = ObjectLayer<'_>> {
        (0..self.0.object_layers.len()).map(|index| ObjectLayer { tables: &self.0, index })
    }

    /// As [`object_layer_named`](Self::object_layer_named), for a name that may be missing.
    pub fn object_layer(&self, name: &str) -> Option<ObjectLayer<'_>> {
        self.object_layers().find(|layer| layer.name() == name)
    }

    /// The objects of every layer.
    pub fn objects(&self) -> impl Iterator<Item = MapObject<'_>> {
        self.object_layers().flat_map(|layer| layer.objects())
    }

    /// The objects of this class, on every layer.
    pub fn objects_of_class(&self, class: &str) -> impl Iterator<Item = MapObject<'_>> {
        self.objects().filter(move |object| object.class() == class)
    }

    /// As [`object_named`](Self::object_named), for a name that may be missing.
    pub fn object(&self, name: &str) -> Option<MapObject<'_>> {
        self.objects().find(|object| object.name() == name)
    }
}
