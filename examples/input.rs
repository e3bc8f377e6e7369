//! Lists each key as it goes down, repeats and comes up. Closing the lid puts the console to sleep.
//!
//! - Touch: draw
//! - Select: stay awake when the lid is closed

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;
use ferrids::system::{frame_count, set_sleep_on_lid};
use ferrids::video::{Canvas, Side};

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let mut console = common::caption!(ds);
    ds.main.move_to(Side::Bottom);
    ds.main.backgrounds.add_bank(ds.vram.a);
    let mut canvas = Canvas::screen(&mut ds.main.backgrounds, Layer::L3).unwrap();
    loop {
        wait_for_vblank();
        ds.input.update();
        let input = &ds.input;
        for (name, key) in Keys::all().iter_names() {
            let event = match (input.pressed(key), input.repeated(key), input.released(key)) {
                (true, ..) => "pressed",
                (_, true, _) => "repeated",
                (.., true) => "released",
                _ => continue,
            };
            writeln!(console, "{name} {event}");
            ferrids::println!("{} {name} {event}", frame_count());
        }
        if let Some((x, y)) = input.touch() {
            canvas.set_pixel(x, y, Rgb15::YELLOW);
        }
        if input.pressed(Keys::SELECT) {
            set_sleep_on_lid(false);
        }
    }
}
