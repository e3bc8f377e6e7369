//! A tile, as a map places it.

use core::fmt;

use super::MapProperties;
use super::records::{Tables, tile};
use crate::assets::Flip;

/// A tile of a tileset, as a layer or an object places it.
///
/// Its [`id`](Self::id) counts within its own tileset, so with several, a class or a property is the
/// better thing to test.
///
/// ```
/// # use ferrids::assets::MapData;
/// # static WORLD: MapData = ferrids_assets::include_map!("examples/tiled_map/assets/world.tmx");
/// let tile = WORLD.layer_named("Ground").tile(128, 129).unwrap();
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

    /// Whether they are the same tile, flipped alike, even if they are from two layers or maps.
    #[cfg(heap)]
    pub(super) fn is_like(&self, other: &MapTile<'_>) -> bool {
        self.record[tile::ID..] == other.record[tile::ID..]
            && (self.tileset(), self.class()) == (other.tileset(), other.class())
    }
}

impl fmt::Debug for MapTile<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("MapTile").field(&self.tileset()).field(&self.id()).finish()
    }
}
