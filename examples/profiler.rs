//! Where a frame's time goes, here and in the log.
//!
//! - Hold A: too much work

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
    let mut console = common::caption!(ds);
    // The report is as wide as the screen.
    console.set_window(0..Console::COLUMNS, 9..Console::ROWS);
    let mut gl = common::sunlit(ds.gpu);
    let urchin = ds.textures.load_model(&include_model!("crab_court/assets/urchin.obj")).unwrap();
    let profiler = Profiler::new(Stopwatch::new(ds.timers.t0, ds.timers.t1));
    loop {
        ds.input.update();
        profiler.frame(&mut gl, |gl| {
            profiler.scope("update", || {
                spend(if ds.input.held(Keys::A) { 300 } else { 26 });
                profiler.scope("physics", || spend(53));
            });
            for row in 0..6 {
                // Scopes of one name add up.
                profiler.scope("draw", || {
                    for column in 0..8 {
                        let at =
                            vec3!(-2.1, -1.5, 0) + (Vec3::X * column + Vec3::Y * row) * fx!(0.6);
                        common::place(gl, at, fx!(0.4), |gl| gl.draw_model(&urchin));
                    }
                });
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
