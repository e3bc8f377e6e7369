//! The rendering engine in plain Rust: the pixels that a console shows, on the host.
//!
//! A [`Frame`] is all that the 3D engine is given, and [`Frame::render`] makes a [`Picture`] of it.
//! The geometry is [`model`](crate::model)'s.
//!
//! The hardware was worked out by Martin Korth (GBATEK), Arisotura and the melonDS team, StrikerX3,
//! Jaklyy and Hydr8gon. `docs/renderer.md` lists the stages, and says who found what and how well
//! each rule is proven.

mod antialiasing;
mod block;
mod canvas;
mod carried;
mod color;
mod edge_marking;
mod file;
mod fog;
mod frame;
mod geometry;
mod interpolation;
mod lanes;
mod layers;
mod picture;
mod pipeline;
mod provenance;
mod raster;
mod rear_plane;
mod registers;
mod shading;
mod slope;
pub(crate) mod snapshot;
mod span;
mod stencil;
mod texture;
mod timing;

pub use canvas::Canvas;
pub use file::{FrameError, FrameErrorKind};
pub use frame::{EdgeOverlap, Frame};
pub use picture::{Picture, Pixel, Scanline};
pub use provenance::{Corner, DrawnPolygon, Lit};
pub use registers::Registers;

pub use crate::host::simulator::Simulator;

const WIDTH: usize = 256;
const HEIGHT: usize = 192;
