//! Looking a map's names up in a constant, so that the build checks them.

use super::records::{Tables, extra, layer, object, run, tile};
use super::{MapData, MapLayer, MapObject, MapTile, ObjectLayer};
use crate::assets::named::{Known, find, has_name, require};

impl MapData<'_> {
    /// The first layer of tiles with this name. If there is none it panics, and lists those that
    /// there are. In a constant, that fails the build.
    ///
    /// ```compile_fail,E0080
    /// # use ferrids::assets::{MapData, MapLayer};
    /// # static WORLD: MapData = ferrids_assets::include_map!("examples/tiled_map/assets/world.tmx");
    /// const GROUND: MapLayer = WORLD.layer_named("Gruond");
    /// ```
    #[track_caller]
    pub const fn layer_named(&self, name: &str) -> MapLayer<'_> {
        let index = require("layer of tiles", name, "", self.0.text, self.0.layers, layer::NAME);
        MapLayer::new(&self.0, index)
    }

    /// As [`layer_named`](Self::layer_named), for a layer of objects.
    #[track_caller]
    pub const fn object_layer_named(&self, name: &str) -> ObjectLayer<'_> {
        let layers = self.0.object_layers;
        let index = require("layer of objects", name, "", self.0.text, layers, layer::NAME);
        ObjectLayer { tables: &self.0, index }
    }

    /// As [`layer_named`](Self::layer_named), for an object.
    #[track_caller]
    pub const fn object_named(&self, name: &str) -> MapObject<'_> {
        let (mut rest, mut known) = (self.0.object_layers, Known::NONE);
        while let [group, later @ ..] = rest {
            let objects = run(self.0.objects, group, layer::OBJECTS);
            if let Some(index) = find(name, self.0.text, objects, object::NAME) {
                return MapObject { tables: &self.0, record: &objects[index] };
            }
            rest = later;
        }
        rest = self.0.object_layers;
        while let [group, later @ ..] = rest {
            let objects = run(self.0.objects, group, layer::OBJECTS);
            known.add(self.0.text, objects, object::NAME);
            rest = later;
        }
        known.refuse("object", name, "")
    }

    /// Gives `name` back, if it is the class of a tile, an object or a layer here, and otherwise panics as
    /// [`layer_named`](Self::layer_named) does. The constant serves for the game's other maps too.
    #[track_caller]
    pub const fn class_named<'n>(&self, name: &'n str) -> &'n str {
        let Tables { tiles, objects, extras, text, .. } = self.0;
        if find(name, text, tiles, tile::CLASS).is_some()
            || find(name, text, objects, object::CLASS).is_some()
            || find(name, text, extras, extra::CLASS).is_some()
        {
            return name;
        }
        let mut known = Known::NONE;
        known.add(text, tiles, tile::CLASS);
        known.add(text, objects, object::CLASS);
        known.add(text, extras, extra::CLASS);
        known.refuse("class", name, "")
    }
}

impl<'a> MapLayer<'a> {
    /// A tile of this class, to put somewhere: an unflipped one, if the layer has any. It panics as
    /// [`MapData::layer_named`] does.
    ///
    /// A layer has the tiles that are placed on it. For others, give it a property `spare_tiles`
    /// with their classes, and commas between them.
    #[track_caller]
    pub const fn tile_of_class(&self, class: &str) -> MapTile<'a> {
        let (tables, tiles) = (self.tables, self.tile_records());
        let first = require(
            "class of tile",
            class,
            "the layer's `spare_tiles`",
            tables.text,
            tiles,
            tile::CLASS,
        );
        let mut rest = tiles.split_at(first).1;
        while let [record, later @ ..] = rest {
            if record[tile::FLIPS] == 0 && has_name(class, tables.text, record, tile::CLASS) {
                return MapTile { tables, record };
            }
            rest = later;
        }
        MapTile { tables, record: &tiles[first] }
    }
}
