//! Maps from the Tiled editor.

mod animation;
#[cfg(heap)]
mod changes;
mod data;
mod layer;
mod names;
mod object;
mod properties;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod records;
mod shape;
mod tile;

#[cfg(heap)]
pub use changes::MapChanges;
pub use data::MapData;
pub use layer::MapLayer;
pub use object::{MapObject, ObjectLayer, ObjectShape};
pub use properties::{MapProperties, PropertyValue};
pub use shape::{TileGrid, TileShape};
pub use tile::MapTile;
