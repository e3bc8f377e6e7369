//! The geometry engine in plain Rust, bit for bit, so that drawing code can run under `cargo test`.
//! It is a model of the hardware: for a 3D model to draw, see
//! [`video::Model`](crate::video::Model).
//!
//! - [`Lighting`] gives the colour of one normal.
//! - `EngineModel` is a sink for [`Gl`](crate::gl::Gl) that records every vertex, polygon and
//!   [`Diagnostic`]. It needs a heap, so on the console it takes the `alloc` feature.
//! - [`Interpreter`] is its core, which stores nothing and runs anywhere.
//!
//! The model stops where the hardware's geometry engine does. On the host, `render` draws the
//! pixels.

mod assembly;
pub(crate) mod clip;
mod diagnostic;
#[cfg(heap)]
mod engine_model;
mod gbatek_formula;
mod interpreter;
mod lighting;
mod lint;
mod matrices;
mod output;
pub(crate) mod screen;

pub use diagnostic::{Diagnostic, Mistake};
#[cfg(heap)]
pub use engine_model::EngineModel;
pub use interpreter::Interpreter;
pub use lighting::{Light, Lighting, Share};
pub use output::{Event, Fate, Polygon, ShadedVertex, Usage};

/// The low `bits` bits, read as signed.
#[inline]
const fn wrap(value: i32, bits: u32) -> i32 {
    value << (32 - bits) >> (32 - bits)
}
