//! A hamlet with two frames' worth of polygons, drawn in chunks. Its baked sun, moon and fires
//! change through the day, as a lantern goes round.
//!
//! - Hold A: put the lantern out
//! - Hold B: stop at the next hour
//! - Hold Y: lift the fog

#![no_std]
#![no_main]

#[path = "../common/mod.rs"]
mod common;
mod stage;

use ferrids::gx::{Depth, Fog};
use ferrids::prelude::*;
use ferrids::println;
use ferrids::storage::Budget;
use ferrids::system::frame_count;
use ferrids::video::ScenerySetup;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let mut console = common::caption!(ds);
    let mut gl = Gl::new(ds.gpu);
    ds.textures.add_bank(ds.vram.a);
    ds.textures.add_palette_bank(ds.vram.f);
    ds.renderer.set_clear_color(stage::sky_color(stage::darkness(0)));

    // A game would draw its frames in these loops.
    let mut loading = ds.files.start_loading(stage::HAMLET).unwrap();
    while !loading.advance(&mut Budget::percent_of_frame(75)).unwrap() {
        wait_for_vblank();
    }
    let mut setup = ScenerySetup::new(loading.finish().unwrap());
    while !setup.advance(&mut ds.textures, &mut Budget::percent_of_frame(75)).unwrap() {
        wait_for_vblank();
    }
    let mut hamlet = setup.finish(&mut ds.textures).unwrap();
    stage::set_daylight(&mut hamlet, stage::darkness(0));
    while !hamlet.relight(&mut Budget::percent_of_frame(75)) {
        wait_for_vblank();
    }

    let mut time = 0;
    loop {
        gl.flush_with(SwapBuffers::new().with_w_buffering(true));
        wait_for_vblank();
        let (frame, darkness) = (frame_count(), stage::darkness(time));
        ds.input.update();
        let (sky, depth) = (stage::sky_color(darkness), fx!(14)..fx!(28));
        let fog = Fog::linear(Some(sky), Depth::from_w(depth.start)..Depth::from_w(depth.end));
        ds.renderer.set_clear_color(sky);
        ds.renderer.set_fog(Some(&fog).filter(|_| !ds.input.held(Keys::Y)));

        stage::set_daylight(&mut hamlet, darkness);
        stage::flicker(&mut hamlet, time);
        let lantern = (!ds.input.held(Keys::A)).then(|| stage::lantern(time));
        let sent = stage::draw(&mut gl, &mut hamlet, stage::view(time), lantern.as_slice());
        // With the lantern out, its globe shows the baked light where it is.
        let color = lantern.map_or(hamlet.light_at(stage::walker(time)), |light| light.color);
        stage::draw_globe(&mut gl, time, color);

        console.move_to(0, 0);
        write!(console, "{:4} polygons in {:2} chunks", sent.polygons, sent.chunks);
        if !ds.input.held(Keys::B) || (time + 1) % stage::HOUR != 0 {
            time += 1;
        }
        if frame_count() != frame {
            println!("a frame was dropped");
        }
    }
}
