//! The things that a map places freely: starts, doors, paths.

use core::fmt;

use super::records::{Tables, extra, layer, object, run, shape, tile};
use super::{MapProperties, MapTile};
use crate::math::{Angle, F32, Rect, Vec2};

/// A layer of objects in a [`MapData`](super::MapData). Nothing draws them: they are for the game.
///
/// ```
/// # use ferrids::assets::MapData;
/// # static WORLD: MapData = ferrids_assets::include_map!("examples/tiled_map/assets/world.tmx");
/// let places = WORLD.object_layer("Places").unwrap();
/// assert_eq!(places.objects().filter(|object| object.class() == "windmill").count(), 2);
/// ```
#[derive(Clone, Copy)]
pub struct ObjectLayer<'a> {
    pub(super) tables: &'a Tables<'a>,
    pub(super) index: usize,
}

impl<'a> ObjectLayer<'a> {
    fn record(&self) -> &'a [i32; 7] {
        &self.tables.object_layers[self.index]
    }

    fn extra(&self) -> &'a [i32; 4] {
        self.tables.extra(1 + self.tables.layers.len() + self.index)
    }

    /// Its class, which may be empty.
    pub fn class(&self) -> &'a str {
        self.tables.name(self.extra(), extra::CLASS)
    }

    /// How fast Tiled scrolls it, across and down. Its objects' places do not allow for that.
    pub fn parallax(&self) -> (F32, F32) {
        let factor = |axis: usize| F32::from_bits(self.extra()[extra::PARALLAX + axis]);
        (factor(0).wrapping_add(F32::ONE), factor(1).wrapping_add(F32::ONE))
    }

    /// Its name, without that of any group.
    pub fn name(&self) -> &'a str {
        self.tables.name(self.record(), layer::NAME)
    }

    /// Its properties.
    pub fn properties(&self) -> MapProperties<'a> {
        MapProperties::of(self.tables, self.record(), layer::PROPERTIES)
    }

    /// Whether Tiled shows it.
    pub fn is_visible(&self) -> bool {
        self.record()[layer::VISIBLE] != 0
    }

    /// Its objects, in the file's order.
    pub fn objects(&self) -> impl Iterator<Item = MapObject<'a>> + use<'a> {
        MapObject::all(self.tables, self.record(), layer::OBJECTS)
    }
}

impl fmt::Debug for ObjectLayer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ObjectLayer").field(&self.name()).finish()
    }
}

/// Which of Tiled's tools made a [`MapObject`]. It only describes the shape: testing a point
/// against it is the game's work.
///
/// ```
/// use ferrids::assets::ObjectShape;
/// # use ferrids::assets::MapData;
/// # static WORLD: MapData = ferrids_assets::include_map!("examples/tiled_map/assets/world.tmx");
///
/// assert_eq!(WORLD.object("start").unwrap().shape(), ObjectShape::Point);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ObjectShape {
    /// It fills its size.
    Rectangle,
    /// The largest that its size holds.
    Ellipse,
    /// A rectangle with round ends.
    Capsule,
    /// Its position alone.
    Point,
    /// A closed outline, through its [`points`](MapObject::points).
    Polygon,
    /// An open path, through its [`points`](MapObject::points).
    Polyline,
    /// A picture of its [`tile`](MapObject::tile).
    Tile,
    /// A box of [`text`](MapObject::text).
    Text,
}

/// An object of a map, with whatever it takes from its template and its tile.
///
/// Its position is its top left corner, even for a tile, which Tiled measures from the bottom.
///
/// ```
/// # use ferrids::assets::MapData;
/// # static WORLD: MapData = ferrids_assets::include_map!("examples/tiled_map/assets/world.tmx");
/// let windmill = WORLD.objects_of_class("windmill").next().unwrap();
/// assert_eq!(windmill.area().pixels(), (1956, 1980, 72, 88).into());
/// ```
#[derive(Clone, Copy)]
pub struct MapObject<'a> {
    pub(super) tables: &'a Tables<'a>,
    pub(super) record: &'a [i32; 16],
}

impl<'a> MapObject<'a> {
    pub(super) fn all(
        tables: &'a Tables<'a>,
        owner: &[i32],
        field: usize,
    ) -> impl Iterator<Item = Self> + use<'a> {
        run(tables.objects, owner, field).iter().map(move |record| Self { tables, record })
    }

    const fn pair(&self, field: usize) -> (F32, F32) {
        (F32::from_bits(self.record[field]), F32::from_bits(self.record[field + 1]))
    }

    /// The number by which a [`PropertyValue::Object`](super::PropertyValue::Object) refers to it.
    pub fn id(&self) -> u32 {
        self.record[object::ID] as u32
    }

    /// Its name, which may be empty.
    pub fn name(&self) -> &'a str {
        self.tables.name(self.record, object::NAME)
    }

    /// Its class, which some versions of Tiled call its type. It may be empty.
    pub fn class(&self) -> &'a str {
        self.tables.name(self.record, object::CLASS)
    }

    /// Its properties.
    pub fn properties(&self) -> MapProperties<'a> {
        MapProperties::of(self.tables, self.record, object::PROPERTIES)
    }

    /// Whether Tiled shows it.
    pub fn is_visible(&self) -> bool {
        self.record[object::VISIBLE] != 0
    }

    /// Where it is in the map, in pixels, with its layer's offset.
    pub const fn place(&self) -> Vec2 {
        let (x, y) = self.pair(object::POSITION);
        Vec2::new(x, y)
    }

    /// Its place and its size, before any [`rotation`](Self::rotation).
    pub const fn area(&self) -> Rect {
        let (width, height) = self.pair(object::SIZE);
        Rect { position: self.place(), size: Vec2::new(width, height) }
    }

    /// Its [`place`](Self::place), as a pair.
    pub fn position(&self) -> (F32, F32) {
        self.pair(object::POSITION)
    }

    /// Its width and height, which are zero for a point, a polygon and a polyline.
    pub fn size(&self) -> (F32, F32) {
        self.pair(object::SIZE)
    }

    /// How far it is turned clockwise, around its position.
    pub fn rotation(&self) -> Angle {
        Angle::from_bits(self.record[object::ROTATION])
    }

    /// What kind of thing it is.
    pub fn shape(&self) -> ObjectShape {
        match self.record[object::SHAPE] {
            shape::ELLIPSE => ObjectShape::Ellipse,
            shape::CAPSULE => ObjectShape::Capsule,
            shape::POINT => ObjectShape::Point,
            shape::POLYGON => ObjectShape::Polygon,
            shape::POLYLINE => ObjectShape::Polyline,
            shape::TILE => ObjectShape::Tile,
            shape::TEXT => ObjectShape::Text,
            _ => ObjectShape::Rectangle,
        }
    }

    /// The corners of a polygon or a polyline, measured from its position and not turned.
    pub fn points(&self) -> impl ExactSizeIterator<Item = (F32, F32)> + use<'a> {
        let has_points = matches!(self.shape(), ObjectShape::Polygon | ObjectShape::Polyline);
        let points = if has_points { self.tables.points } else { &[] };
        let point = |&[x, y]: &[i32; 2]| (F32::from_bits(x), F32::from_bits(y));
        run(points, self.record, object::DETAIL).iter().map(point)
    }

    /// The tile that it shows, if it is one.
    pub fn tile(&self) -> Option<MapTile<'a>> {
        let record = self.tables.tiles.get(self.record[object::DETAIL] as usize)?;
        (self.shape() == ObjectShape::Tile).then_some(MapTile { tables: self.tables, record })
    }

    /// What it says, if it is text.
    pub fn text(&self) -> Option<&'a str> {
        (self.shape() == ObjectShape::Text).then(|| self.tables.name(self.record, object::DETAIL))
    }
}

impl<'a> MapTile<'a> {
    /// The shapes from Tiled's collision editor, measured from the tile's corner and not flipped.
    pub fn shapes(&self) -> impl Iterator<Item = MapObject<'a>> + use<'a> {
        MapObject::all(self.tables, self.record, tile::SHAPES)
    }
}

impl fmt::Debug for MapObject<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("MapObject").field(&self.id()).field(&self.name()).finish()
    }
}
