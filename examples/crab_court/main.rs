//! A small whole game: collect eight gems in 45 seconds, and keep clear of the urchins.
//!
//! - D-pad, or touch the map: walk
//! - A, or the button on the touch screen: jump

#![no_std]
#![no_main]
#![forbid(unsafe_code)]

extern crate alloc;

mod audio;
mod hud;
mod rules;
mod stage;

use audio::Audio;
use ferrids::log;
use ferrids::prelude::*;
use ferrids::system::{frame_count, heap};
use ferrids_assets::include_tiles;
use hud::Hud;
use rules::{Court, Phase};
use stage::Stage;

fn banner(phase: Phase) -> Option<TileData<'static>> {
    match phase {
        Phase::Title => Some(include_tiles!("assets/title.png")),
        Phase::Playing => None,
        Phase::Won => Some(include_tiles!("assets/won.png")),
        Phase::Lost => Some(include_tiles!("assets/lost.png")),
    }
}

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let mut gl = Gl::new(ds.gpu);
    ds.textures.add_bank(ds.vram.a);
    ds.textures.add_palette_bank(ds.vram.f);
    ds.main.backgrounds.add_bank(ds.vram.e);
    ds.sub.backgrounds.add_bank(ds.vram.c);
    ds.sub.sprites.add_bank(ds.vram.i);
    let stage = Stage::new(&mut ds.textures, &mut ds.renderer).unwrap();
    let mut hud = Hud::new(ds.sub).unwrap();
    let mut audio = Audio::new(ds.sound);

    let mut court = Court::new(Phase::Title);
    let (mut shown_phase, mut shown_banner) = (None, None);
    wait_for_vblank();
    loop {
        let frame = frame_count();
        ds.input.update();
        let event = court.update(&hud::controls(&ds.input, &court));
        stage.draw(&mut gl, &court);
        gl.flush();
        audio.update(event, &court);
        if let Some(event) = event {
            log::info!("{event:?} at frame {frame}");
        }

        gl.finish_frame();
        hud.show(&court);
        ds.main.effects.set_brightness(court.flash);
        if shown_phase.replace(court.phase) != Some(court.phase) {
            // The old banner must give its layer back first.
            drop(shown_banner.take());
            let show =
                |data: TileData| TileMap::new(&mut ds.main.backgrounds, Layer::L1, &data).unwrap();
            shown_banner = banner(court.phase).map(show);
            let free =
                ds.textures.free_bytes() + ds.main.backgrounds.free_bytes() + hud.free_bytes();
            log::info!("{:?}: heap {} used, VRAM {free} free", court.phase, heap::used_bytes());
        }
        if frame_count() != frame + 1 {
            log::warn!("dropped frame {frame}");
        }
    }
}
