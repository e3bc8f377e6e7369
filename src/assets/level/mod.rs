//! Levels from a 3D editor: scenery, collision and things, from one file.

mod data;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod records;
mod thing;

pub use data::LevelData;
pub use thing::Thing;
