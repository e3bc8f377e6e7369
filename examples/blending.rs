//! A 2D engine can mix a layer with what lies behind it, as this red pane is mixed with the blue
//! backdrop.
//!
//! - Hold X: fade the pane to white
//! - Hold Y: darken the screen
//! - Hold B: no effect

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;
use ferrids::video::Canvas;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    ds.main.backgrounds.add_bank(ds.vram.a);
    ds.main.backgrounds.set_backdrop(Rgb15::BLUE);
    let mut pane = Canvas::screen(&mut ds.main.backgrounds, Layer::L3).unwrap();
    (0..128 * 96).for_each(|index| pane.set_pixel(64 + index % 128, 48 + index / 128, Rgb15::RED));
    let effects = &mut ds.main.effects;
    loop {
        wait_for_vblank();
        ds.input.update();
        match ds.input.keys() {
            Keys::B => effects.clear(),
            Keys::X => effects.fade(pane.layer(), 8),
            _ => effects.blend(pane.layer(), 12, 4),
        }
        effects.set_brightness(if ds.input.held(Keys::Y) { -8 } else { 0 });
    }
}
