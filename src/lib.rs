//! Write Nintendo DS games in Rust, and test their drawing code on your laptop.
//!
//! ```no_run
//! #![no_std]
//! #![no_main]
//! use ferrids::prelude::*;
//!
//! #[ferrids::entry]
//! fn main(ds: Ds) -> ! {
//!     let mut gl = Gl::new(ds.gpu);
//!     loop {
//!         gl.color(Rgb15::RED);
//!         gl.begin(Primitive::Triangles, |p| {
//!             p.vertices([vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)]);
//!         });
//!         gl.flush();
//!         wait_for_vblank();
//!     }
//! }
//! ```
//!
//! # Where to start
//!
//! | To | Read |
//! | --- | --- |
//! | Get the hardware | [`entry`], [`Ds`], [`Error`] |
//! | Calculate without floats | [`math`] |
//! | Draw in 3D | [`Gl`](gl::Gl), then [`gx`] for how the hardware works |
//! | Light a scene | [`LightId`](gx::LightId), [`Material`](gx::Material) |
//! | Show models and characters | [`Model`](video::Model), [`animation`] |
//! | Walk through a level, and follow the hero | [`collision`], [`camera`] |
//! | Show backgrounds, sprites and text | [`video`], [`text`] |
//! | Share out video memory | [`video::vram`] |
//! | Read the buttons and the touch screen | [`input`] |
//! | Play sounds and music | [`sound`] |
//! | Load files, and save | [`storage`] |
//! | Play with consoles nearby | `wireless` |
//! | Write cutscenes, and save or load as play goes on | [`task`] |
//! | Test on your own computer, the *host* | `host`, then `render` and [`model`] |
//!
//! # Layers
//!
//! A module uses only those before it in this table, which a test holds. The ones with no link are private.
//!
//! | Layer | Modules |
//! | --- | --- |
//! | Numbers and bytes | [`math`], [`compression`] |
//! | Register values, commands and data | `register_value`, [`gx`], [`list`], [`assets`], [`animation`] |
//! | Drawing | [`gl`], [`model`] |
//! | The hardware in plain Rust, on the host alone | `render`, `board` |
//! | The way to the hardware, real or not | `seam`, [`regs`] |
//! | Drivers | [`system`], [`task`], [`input`], [`storage`], [`sound`], [`text`], [`video`], [`debug`], `wireless` |
//! | A game's parts | [`collision`], [`camera`], [`billboard`], [`particles`], `scenery` |
//! | Starting a game | `rt`, `host`, [`prelude`] |
//!
//! All of it runs on the host. A few types are named in an earlier module than their own, where you would
//! look for them: [`list::Recorder`], `render::Simulator`, and `video::Scenery` with its kin.
//!
//! Search this documentation for a libnds or GBATEK name to find its counterpart.

#![no_std]
#![deny(missing_docs)]
// The host has no loader to take over from, and reads its files from a folder.
#![cfg_attr(not(ds), allow(dead_code))]

#[cfg(heap)]
extern crate alloc;
#[cfg(not(ds))]
extern crate std;

pub mod animation;
pub mod assets;
pub mod billboard;
#[cfg(not(ds))]
mod board;
pub mod camera;
pub mod collision;
pub mod compression;
pub mod debug;
pub mod gl;
pub mod gx;
#[cfg(not(ds))]
pub mod host;
pub mod input;
pub mod list;
pub mod math;
pub mod model;
pub mod particles;
pub mod prelude;
mod register_value;
pub mod regs;
#[cfg(not(ds))]
pub mod render;
mod rt;
#[cfg(heap)]
mod scenery;
mod seam;
pub mod sound;
pub mod storage;
pub mod system;
pub mod task;
pub mod text;
pub mod video;
#[cfg(feature = "wireless")]
pub mod wireless;

#[cfg(feature = "semihosting")]
pub use cortex_m_semihosting as semihosting;
pub use ferrids_macros::{dtcm, entry, itcm, test};
#[cfg(feature = "log")]
pub use log;
pub use rt::Ds;
pub use rt::error::{Error, Result};
pub use {critical_section, heapless};

/// What the macros and `cargo ferrids` need. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::assets::collision::records as collision;
    pub use crate::assets::level::records as level;
    pub use crate::assets::map::records as map;
    pub use crate::assets::{Adpcm, Aligned, file};
    pub use crate::gl::record::record_with_default_material;
    pub use crate::list::{list, list_words};
    pub use crate::rt::error::Outcome;
    pub use crate::rt::stack::*;
    pub use crate::rt::testing::{Test, run_tests};
    pub use crate::storage::asset::{Place, Stored, kinds};
    #[cfg(not(ds))]
    pub use crate::storage::rom::bundle::add as add_to_bundle;
    pub use crate::system::arguments::DEVICE_LIST;
    pub use crate::system::{link, log::print};

    #[cfg(feature = "wireless")]
    pub mod radio {
        pub use crate::wireless::link::{BUFFERS, Memory};
        pub use crate::wireless::radio::{LONGEST, Radio, Refusal, State};
    }

    #[cfg(not(ds))]
    pub mod card {
        pub use crate::storage::sd::slot::{Medium, MemoryCard, insert, volume_end};
    }
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
