//! Above: two frames, a flip, translucency, a turn, many colours, and a sprite off the edge. Below:
//! all 128.

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;
use ferrids::system::frame_count;
use ferrids_assets::include_sprite;

const FISH: SpriteData = include_sprite!("assets/fish.png", size = "32x32");
const PANES: SpriteData = include_sprite!("assets/quarters.png", size = "64x64");

#[ferrids::entry]
fn main(mut ds: Ds) -> ferrids::Result {
    ds.main.backgrounds.set_backdrop(Rgb15::BLUE);
    ds.main.sprites.add_bank(ds.vram.e.take());
    ds.sub.sprites.add_bank(ds.vram.i.take());
    ds.sub.backgrounds.add_bank(ds.vram.h.take());
    let _caption = common::caption!().show_in_band(&mut ds.sub);
    let (top, bottom) = (&mut ds.main.sprites, &mut ds.sub.sprites);
    let (fish, panes) = (top.load(&FISH)?, top.load(&PANES)?);
    let shoal = bottom.load(&FISH)?;
    loop {
        let sprites = [
            fish.sprite(0, 16, 16),
            fish.sprite(1, 64, 16),
            fish.sprite(0, 112, 16).flipped(true, false),
            fish.sprite(0, 160, 16).translucent(),
            fish.sprite(0, -16, 150),
            fish.sprite(0, 48, 96).transformed(deg!(90), fx!(2), fx!(2)),
            fish.sprite(0, 130, 100).with_priority(1),
            panes.sprite(1, 144, 80),
        ];
        sprites.into_iter().try_for_each(|sprite| top.draw(sprite))?;
        for index in 0..128 {
            let frame = (frame_count() as usize / 16 + index as usize / 16 + 1) % shoal.frames();
            bottom.draw(shoal.sprite(frame, index % 16 * 15, index / 16 * 13))?;
        }
        wait_for_vblank();
        top.commit();
        bottom.commit();
    }
}
