//! Music streams from the ROM while the next level loads in the background, so the picture
//! never stops.
//!
//! - A: load the other level
//! - Hold B: wait for it, which stutters

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;
use ferrids::println;
use ferrids::storage::{AssetFile, StreamFile};
use ferrids::system::{frame_count, heap};
use ferrids::task::Job;
use ferrids_assets::{model_file, stream_file};

const MUSIC: StreamFile = stream_file!("assets/duet.wav", loop_start = 0);
const LEVELS: [AssetFile<ModelData>; 2] = [
    model_file!("assets/lighthouse.obj", scale = 0.125, compress = true),
    model_file!(
        "assets/room.obj",
        scale = 0.5,
        bake = "assets/room.toml",
        lightmap = "256x256",
        texture_format = "direct",
        compress = true
    ),
];

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let mut console = common::caption!(ds);
    let mut gl = common::sunlit(ds.gpu);
    ds.renderer.set_clear_color(rgb!(12, 20, 30));
    ds.textures.add_bank(ds.vram.a);
    ds.textures.add_bank(ds.vram.b);
    ds.textures.add_palette_bank(ds.vram.f);

    let mut level = ds.textures.keep_model(ds.files.load(LEVELS[0]).unwrap()).unwrap();
    let music = ds.files.stream(MUSIC).unwrap();
    ds.sound.play_stream(music.rate(), music).unwrap();
    let (mut number, mut next, mut began) = (0, None, 0);
    loop {
        wait_for_vblank();
        let frame = frame_count();
        ds.input.update();
        if next.is_none() && ds.input.pressed(Keys::A) {
            (number, began) = (1 - number, frame);
            next = Some(Job::start(move || ds.files.load(LEVELS[number])));
            writeln!(console, "Loading level {number}");
        }
        if let Some(job) = next.take_if(|job| job.is_done() || ds.input.held(Keys::B)) {
            level = ds.textures.keep_model(job.wait().unwrap()).unwrap();
            let (frames, bytes) = (frame_count() - began, heap::used_bytes());
            println!("level {number}: {frames} frames, {bytes} bytes of heap");
        }

        common::place(&mut gl, vec3!(0, -1.2, 0), F32::ONE, |gl| {
            gl.rotate_x(deg!(15));
            gl.rotate_y(deg!(-0.25) * (frame % 1440) as i32);
            gl.draw_model(&level);
        });
        gl.flush();
        if frame_count() != frame {
            println!("a frame was dropped");
        }
    }
}
