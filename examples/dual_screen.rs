//! 3D on both screens, by turns.
//!
//! - Hold B: no ball

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;
use ferrids::video::{DualScreen, Side};

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let mut gl = common::sunlit(ds.gpu);
    ds.renderer.set_clear_color(rgb!(3, 3, 8));
    ds.main.backgrounds.add_bank(ds.vram.f);
    let caption = common::caption!().show_from_row(&mut ds.main.backgrounds, 18);
    let mut screens = DualScreen::new(ds.capture, ds.sub, ds.vram.c, ds.vram.d);
    loop {
        ds.input.update();
        let side = screens.side();
        if side == Side::Top {
            common::block(&mut gl, Vec3::ZERO, F32::ONE, Rgb15::RED);
        } else if !ds.input.held(Keys::B) {
            gl.material(&common::paint(Rgb15::GREEN));
            common::sphere(&mut gl, 10);
        }
        screens.flush(&mut gl, SwapBuffers::new());
        // The frame that was just sent is the one that shows next.
        caption.set_visible(side == Side::Bottom);
    }
}
