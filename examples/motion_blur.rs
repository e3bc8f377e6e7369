//! Display capture stores each frame, mixed with the one before. That leaves a trail behind
//! whatever moves.
//!
//! - Hold B: no mixing

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;
use ferrids::video::{CaptureSource, CapturedFrame};

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::flat(ds.gpu);
    let mut picture = CapturedFrame::new(ds.vram.a);
    ds.capture.display(Some(&picture));
    common::run(gl, ds.input, |gl, frame| {
        ds.capture.start(
            &mut picture,
            if frame.on { CaptureSource::Blend(12) } else { CaptureSource::Layers },
        );
        let angle = deg!(8) * frame.count;
        common::square(gl, Vec3::new(angle.cos(), angle.sin(), F32::ZERO) * fx!(1.8), fx!(0.7), 0);
    })
}
