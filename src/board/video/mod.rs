//! The video hardware: the banks, both 2D engines, the 3D layer and capture.
//!
//! It keeps no time, and is told when each line has been shown. It draws as late as it can: a line
//! only notes its registers, and is drawn once somebody looks, or when the memory that it shows is
//! about to change.

mod backgrounds;
mod banks;
mod capture;
mod color;
mod engine;
mod layer_3d;
mod layers;
mod mapping;
mod ports;
mod sprites;
#[cfg(test)]
mod tests;
mod unit;
mod windows;

pub(crate) use layer_3d::Scene;
pub(crate) use unit::{Video, VideoFault};

const WIDTH: usize = 256;
const HEIGHT: usize = 192;
