//! Saves again and again in the background, while the lighthouse turns and music streams from the
//! ROM. Try it with `--headless --sd-delay 250`, for a slow card.
//!
//! - Hold B: save in the game's own loop, which stops the picture

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;
use ferrids::println;
use ferrids::storage::save::Saves;
use ferrids::system::frame_count;
use ferrids::task::Job;
use ferrids_assets::{include_model, stream_file};

const LIGHTHOUSE: ModelData = include_model!("assets/lighthouse.obj", scale = 0.125);
const SAVES: Saves<u32> = Saves::new("ferrids-autosave", 1);

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let mut console = common::caption!(ds);
    let mut gl = common::sunlit(ds.gpu);
    ds.renderer.set_clear_color(rgb!(12, 20, 30));
    ds.textures.add_bank(ds.vram.a);
    ds.textures.add_palette_bank(ds.vram.f);
    let lighthouse = ds.textures.load_model(&LIGHTHOUSE).unwrap();
    let music = ds.files.stream(stream_file!("assets/duet.wav", loop_start = 0)).unwrap();
    ds.sound.play_stream(music.rate(), music).unwrap();

    let (mut count, mut saving, mut has_failed) = (0, None, false);
    wait_for_vblank();
    loop {
        let frame = frame_count();
        ds.input.update();
        if saving.is_none() && !has_failed {
            count += 1;
            saving = Some(Job::start(move || SAVES.save(0, &count)));
        }
        if let Some(job) = saving.take_if(|job| job.is_done() || ds.input.held(Keys::B)) {
            console.move_to(0, 0);
            match job.wait() {
                Ok(()) => {
                    println!("saved {count}");
                    write!(console, "Saved {count}");
                }
                Err(error) => {
                    println!("{error}");
                    write!(console, "{error}");
                    has_failed = true;
                }
            }
        }

        common::place(&mut gl, vec3!(0, -1.2, 0), F32::ONE, |gl| {
            gl.rotate_x(deg!(15));
            gl.rotate_y(deg!(1) * (frame % 360) as i32);
            gl.draw_model(&lighthouse);
        });
        gl.flush();
        wait_for_vblank();
        if frame_count() != frame + 1 {
            println!("a frame was dropped");
        }
    }
}
