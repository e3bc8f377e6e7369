//! Fixed-point numbers, angles, colours, vectors and matrices; easing and random numbers.
//!
//! The ARM9, the processor that runs a game, has no floating-point unit, so an `f32` is slow. A
//! *fixed-point* number is an integer with an implied binary point: "20.12" has 20 bits before the
//! point and 12 after, and so counts in 4,096ths. That is [`F32`], the one to calculate with. The
//! narrower [`V16`], [`T16`] and [`V10`] are what the 3D engine takes for vertices, texture
//! coordinates and normals.
//!
//! Write constants with [`fx!`](crate::fx), [`vec3!`](crate::vec3), [`deg!`](crate::deg) and their
//! kin: they convert at compile time, and one that is out of range fails the build.
//!
//! Every operation gives the same bits on the console and on the host.

mod angle;
mod approach;
mod color;
mod easing;
mod fixed;
mod literals;
mod matrix;
mod projection;
mod random;
mod ray;
mod reciprocal;
mod rect;
#[cfg(feature = "serde")]
mod saving;
pub(crate) mod unit;
mod vec2;
mod vector;

pub use angle::Angle;
pub use color::Rgb15;
pub use easing::Easing;
pub use fixed::{F32, OutOfRange, T16, V10, V16};
pub use matrix::{Mat3, Mat4, Mat4x3};
pub use random::Random;
pub use ray::Ray;
pub use rect::Rect;
pub use vec2::Vec2;
pub use vector::{Vec3, Vec4};
