//! Characters that move, and scenes of named parts. All of it runs on the host too.
//!
//! | Type | Is | How many |
//! | --- | --- | --- |
//! | [`RigData`] | Meshes on a tree of nodes, and clips that move those | One for each file |
//! | [`Rig`](crate::video::Rig) | That, with its textures loaded | One for each file |
//! | [`Animator`] | Which clip is playing, and how far it has got | One for each character |
//! | [`Pose`] | Every node's matrix at one moment | One, which characters take turns with |
//!
//! ```
//! use ferrids::animation::{Animator, Pose};
//! use ferrids::{model::EngineModel, prelude::*};
//!
//! const WIZARD: RigData = ferrids_assets::include_rig!("examples/assets/wizard.glb");
//!
//! let (mut gl, wizard) = (Gl::new(EngineModel::new()), Rig::untextured(&WIZARD));
//! let mut animator = Animator::playing(const { WIZARD.clip("Walk") });
//! let mut pose = Pose::<{ WIZARD.node_count() }>::new();
//!
//! // Each frame:
//! animator.tick();
//! pose.animate(&WIZARD, &animator);
//! gl.draw_rig(&wizard, &pose);
//! # assert!(gl.model().vertices().len() > 500);
//! ```

mod animator;
mod keys;
pub(crate) mod node_matrix;
mod pose;

pub use animator::Animator;
pub use pose::{Placement, Pose};

pub use crate::assets::rig::{Clip, Node, RigData};
