//! The frame profiler, on the bottom screen and in the log. Hold A for more work than a frame holds.

#![no_std]
#![no_main]

mod common;

use ferrids::debug::Profiler;
use ferrids::prelude::*;
use ferrids::system::Stopwatch;
use ferrids::system::interrupt::scanline;
use ferrids_assets::include_model;

/// Stands in for a game's own work.
fn spend(lines: u32) {
    for _ in 0..lines {
        let line = scanline();
        while scanline() == line {}
    }
}

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let mut gl = common::sunlit(ds.gpu);
    ds.sub.backgrounds.add_bank(ds.vram.h);
    let mut console = Console::new(&mut ds.sub.backgrounds, Layer::L0).unwrap();
    let urchin = ds.textures.load_model(&include_model!("crab_court/assets/urchin.obj")).unwrap();
    let profiler = Profiler::new(Stopwatch::new(ds.timers.t0, ds.timers.t1));
    loop {
        ds.input.update();
        profiler.frame(&mut gl, |gl| {
            profiler.scope("update", || {
                spend(if ds.input.held(Keys::A) { 300 } else { 26 });
                profiler.scope("physics", || spend(53));
            });
            for index in 0..48 {
                let at = vec3!(-2.1, -1.5, 0)
                    + vec3!(0.6, 0, 0) * (index % 8)
                    + vec3!(0, 0.6, 0) * (index / 8);
                profiler
                    .scope("draw", || common::place(gl, at, fx!(0.4), |gl| gl.draw_model(&urchin)));
            }
        });
        gl.flush();
        wait_for_vblank();
        if let Some(profile) = profiler.take_profile() {
            console.clear();
            write!(console, "{profile}");
            ferrids::println!("{profile}");
        }
    }
}
