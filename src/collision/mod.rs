//! Rays and moving bodies against a level's own triangles. For a 2D game, see [`TileBody`].
//!
//! `include_collision!` sorts a mesh into a tree at compile time. A [`World`] is a few
//! [`Collider`]s: that mesh, and whatever moves in it. A [`Body`] walks or slides through a world.
//! Up is +y. Nothing here needs a heap, and the host gives the same bits as the console.
//!
//! ```
//! use ferrids::assets::CollisionData;
//! use ferrids::collision::{Body, Collider, World};
//! use ferrids::prelude::*;
//!
//! const LEVEL: CollisionData = ferrids_assets::include_collision!("examples/assets/courtyard.obj");
//!
//! let mut hero = Body::capsule(fx!(0.3), fx!(1.4)).at(vec3!(0, 2, 2));
//! let mut fall = F32::ZERO;
//! for _frame in 0..60 {
//!     let colliders = [Collider::mesh(LEVEL)];
//!     fall += fx!(0.008);
//!     let contacts = hero.walk(&World::new(&colliders), Vec3::new(fx!(0.01), -fall, F32::ZERO));
//!     if contacts.ground.is_some() {
//!         fall = F32::ZERO;
//!     }
//! }
//! assert!(hero.is_grounded());
//! ```

mod body;
mod collider;
mod contacts;
mod movers;
mod planes;
mod slide;
mod stride;
mod sweep;
mod tiles;
mod triangle;
mod vector;
mod world;

pub use body::Body;
pub use collider::Collider;
pub use contacts::Contacts;
pub use tiles::TileBody;
pub use world::{Hit, World};

pub use crate::assets::Surface;
