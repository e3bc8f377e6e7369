//! What a game has changed in a layer.

use alloc::vec::Vec;

use super::records::{CHUNK, layer};
use super::{MapLayer, MapTile};
use crate::math::Vec2;

/// The tiles that a game has put in a [`MapLayer`], or taken from it. It needs the `alloc` feature.
///
/// A [`ScrollingMap`](crate::video::ScrollingMap) has its own. Keep one yourself for a layer that is
/// not shown, or to remember a level that the player has left. It takes 512 bytes for each square of
/// 16x16 tiles that has changed, and 2 for each that the map has.
///
/// ```
/// use ferrids::assets::{MapChanges, MapLayer};
/// # use ferrids::assets::MapData;
/// # static WORLD: MapData = ferrids_assets::include_map!("examples/tiled_map/assets/world.tmx");
///
/// const PLANTS: MapLayer = WORLD.layer_named("Plants");
/// let mut changes = MapChanges::new();
/// changes.put_tile(PLANTS, (3, 4), PLANTS.tile_of_class("rock"));
/// assert!(changes.applied_to(PLANTS).shape(3, 4).is_some());
/// changes.remove_tile(PLANTS, (3, 4));
/// assert!(changes.applied_to(PLANTS).tile(3, 4).is_none());
/// ```
#[derive(Clone, Debug, Default)]
pub struct MapChanges {
    /// A copy of the layer's, from the first change on.
    directory: Vec<u16>,
    /// They are numbered on from the map's.
    chunks: Vec<u16>,
    /// Tells the layer from others, wherever its map is loaded.
    owner: [usize; 3],
}

impl MapChanges {
    /// No changes. It takes no memory.
    pub const fn new() -> Self {
        Self { directory: Vec::new(), chunks: Vec::new(), owner: [0; 3] }
    }

    /// A copy of those that a layer has had applied to it.
    #[inline]
    pub(crate) fn of(layer: MapLayer<'_>) -> Self {
        if layer.own_chunks.is_empty() {
            return Self::new();
        }
        let (directory, chunks) = (layer.directory.into(), layer.own_chunks.into());
        Self { directory, chunks, owner: identity(&layer) }
    }

    /// The layer as it now is. Panics if the changes were made to another.
    #[inline]
    #[track_caller]
    pub fn applied_to<'a>(&'a self, layer: MapLayer<'a>) -> MapLayer<'a> {
        let is_its = self.directory.is_empty() || self.owner == identity(&layer);
        assert!(is_its, "these changes were made to another layer");
        if self.directory.is_empty() {
            return layer.original();
        }
        MapLayer { directory: &self.directory, own_chunks: &self.chunks, ..layer }
    }

    /// Puts a tile in a column and a row. Outside the map it does nothing.
    ///
    /// Panics unless the layer has that tile, flipped alike, somewhere or among its `spare_tiles`.
    #[track_caller]
    pub fn put_tile(&mut self, layer: MapLayer<'_>, at: impl Into<Vec2<i32>>, tile: MapTile<'_>) {
        self.write(layer, at.into(), layer.number_of(tile));
    }

    /// Leaves no tile in a column and a row.
    #[track_caller]
    pub fn remove_tile(&mut self, layer: MapLayer<'_>, at: impl Into<Vec2<i32>>) {
        self.write(layer, at.into(), 0);
    }

    #[track_caller]
    pub(crate) fn write(&mut self, layer: MapLayer<'_>, at: Vec2<i32>, number: u16) {
        const AREA: usize = CHUNK * CHUNK;
        let is_new = self.applied_to(layer).number(at.x, at.y) != usize::from(number);
        let Some((square, within)) = layer.locate(at.x, at.y).filter(|_| is_new) else { return };
        if self.directory.is_empty() {
            self.directory = layer.original().directory.into();
            self.owner = identity(&layer);
        }
        let shared = layer.tables.chunks.as_chunks::<AREA>().0;
        let mut chunk = usize::from(self.directory[square]);
        if let Some(original) = shared.get(chunk) {
            chunk = shared.len() + self.chunks.len() / AREA;
            self.directory[square] = u16::try_from(chunk).expect("too many changes");
            self.chunks.extend_from_slice(original);
        }
        self.chunks[(chunk - shared.len()) * AREA + within] = number;
    }
}

impl<'a> MapLayer<'a> {
    /// Each column and row whose tile is not the [`original`](Self::original)'s, for a save.
    pub fn changed_places(&self) -> impl Iterator<Item = Vec2<i32>> + use<'a> {
        let (now, was) = (*self, self.original());
        let ([left, top, ..], across) = (self.extent, self.across);
        let place = move |square: usize, within: usize| {
            let x = square % across * CHUNK + within % CHUNK;
            Vec2::new(left + x as i32, top + (square / across * CHUNK + within / CHUNK) as i32)
        };
        (0..now.directory.len())
            .filter(move |&square| now.directory.get(square) != was.directory.get(square))
            .flat_map(move |square| (0..CHUNK * CHUNK).map(move |within| place(square, within)))
            .filter(move |at| now.number(at.x, at.y) != was.number(at.x, at.y))
    }

    /// Its own number for a tile, which may be from another layer.
    #[track_caller]
    pub(crate) fn number_of(&self, tile: MapTile<'_>) -> u16 {
        let is_it = |record| MapTile { tables: self.tables, record }.is_like(&tile);
        let Some(index) = self.tile_records().iter().position(is_it) else {
            panic!("{self:?} lacks {tile:?}; name its class in the layer's `spare_tiles`");
        };
        index as u16 + 1
    }
}

#[inline]
fn identity(of: &MapLayer<'_>) -> [usize; 3] {
    [of.record[layer::DIRECTORY] as usize, of.tables.cells.len(), of.tables.chunks.len()]
}
