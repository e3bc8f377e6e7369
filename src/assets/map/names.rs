//! Looking a map's names up in a constant, so that the build checks them.

use super::records::{Tables, extra, layer, object, run, text, tile};
use super::{MapData, MapLayer, MapObject, MapTile, ObjectLayer};
use crate::assets::missing::{Names, missing};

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
        let index = require("layer of tiles", name, "", &self.0, self.0.layers, layer::NAME);
        MapLayer::new(&self.0, index)
    }

    /// As [`layer_named`](Self::layer_named), for a layer of objects.
    #[track_caller]
    pub const fn object_layer_named(&self, name: &str) -> ObjectLayer<'_> {
        let layers = self.0.object_layers;
        let index = require("layer of objects", name, "", &self.0, layers, layer::NAME);
        ObjectLayer { tables: &self.0, index }
    }

    /// As [`layer_named`](Self::layer_named), for an object.
    #[track_caller]
    pub const fn object_named(&self, name: &str) -> MapObject<'_> {
        let (mut rest, mut known) = (self.0.object_layers, Known::NONE);
        while let [group, later @ ..] = rest {
            let objects = run(self.0.objects, group, layer::OBJECTS);
            if let Some(index) = find(name, &self.0, objects, object::NAME) {
                return MapObject { tables: &self.0, record: &objects[index] };
            }
            rest = later;
        }
        rest = self.0.object_layers;
        while let [group, later @ ..] = rest {
            let objects = run(self.0.objects, group, layer::OBJECTS);
            known.add(&self.0, objects, object::NAME);
            rest = later;
        }
        known.refuse("object", name, "")
    }

    /// Gives `name` back, if it is the class of a tile, an object or a layer here, and otherwise panics as
    /// [`layer_named`](Self::layer_named) does. The constant serves for the game's other maps too.
    #[track_caller]
    pub const fn class_named<'n>(&self, name: &'n str) -> &'n str {
        let tables @ &Tables { tiles, objects, extras, .. } = &self.0;
        if find(name, tables, tiles, tile::CLASS).is_some()
            || find(name, tables, objects, object::CLASS).is_some()
            || find(name, tables, extras, extra::CLASS).is_some()
        {
            return name;
        }
        let mut known = Known::NONE;
        known.add(tables, tiles, tile::CLASS);
        known.add(tables, objects, object::CLASS);
        known.add(tables, extras, extra::CLASS);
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
            tables,
            tiles,
            tile::CLASS,
        );
        let mut rest = tiles.split_at(first).1;
        while let [record, later @ ..] = rest {
            if record[tile::FLIPS] == 0
                && is_same(text(tables, record, tile::CLASS), class.as_bytes())
            {
                return MapTile { tables, record };
            }
            rest = later;
        }
        MapTile { tables, record: &tiles[first] }
    }
}

const fn is_same(a: &[u8], b: &[u8]) -> bool {
    if a.len() != b.len() {
        return false;
    }
    let mut at = 0;
    while at < a.len() && a[at] == b[at] {
        at += 1;
    }
    at == a.len()
}

/// The index of the first record that has this name in a field.
const fn find<const N: usize>(
    name: &str,
    tables: &Tables<'_>,
    records: &[[i32; N]],
    field: usize,
) -> Option<usize> {
    let (name, mut index) = (name.as_bytes(), 0);
    let (length, count) = (name.len() as i32, records.len());
    while index < count {
        let record = &records[index];
        if record[field + 1] == length && is_same(text(tables, record, field), name) {
            return Some(index);
        }
        index += 1;
    }
    None
}

#[track_caller]
const fn require<const N: usize>(
    kind: &str,
    name: &str,
    options: &str,
    tables: &Tables<'_>,
    records: &[[i32; N]],
    field: usize,
) -> usize {
    if let Some(index) = find(name, tables, records, field) {
        return index;
    }
    let mut known = Known::NONE;
    known.add(tables, records, field);
    known.refuse(kind, name, options)
}

/// Different names, each followed by a zero: more than a message has room for, if there are so many.
struct Known {
    bytes: [u8; 640],
    length: usize,
    /// Where each starts in the map's text, which has a name only once.
    starts: [i32; 64],
    count: usize,
}

impl Known {
    const NONE: Self = Self { bytes: [0; 640], length: 0, starts: [0; 64], count: 0 };

    #[cold]
    const fn add<const N: usize>(
        &mut self,
        tables: &Tables<'_>,
        mut rest: &[[i32; N]],
        field: usize,
    ) {
        while let [record, later @ ..] = rest {
            rest = later;
            let mut seen = 0;
            while seen < self.count && self.starts[seen] != record[field] {
                seen += 1;
            }
            if seen < self.count || record[field + 1] == 0 {
                continue;
            }
            let (name, free) =
                (text(tables, record, field), self.bytes.split_at_mut(self.length).1);
            if name.len() >= free.len() || self.count == self.starts.len() {
                return;
            }
            free.split_at_mut(name.len()).0.copy_from_slice(name);
            self.starts[self.count] = record[field];
            (self.length, self.count) = (self.length + name.len() + 1, self.count + 1);
        }
    }

    #[track_caller]
    const fn refuse(&self, kind: &str, name: &str, options: &str) -> ! {
        missing(
            kind,
            name,
            options,
            Names { bytes: &self.bytes, end: 0, first: 0, last: self.count },
        )
    }
}
