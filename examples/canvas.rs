//! The bars are drawn on the hidden page of an 8-bit canvas, and then the pages flip. The fish are
//! bitmap sprites, each with its own alpha.
//!
//! - A: capture the screen, and spin the still

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;
use ferrids::video::{
    Buffering, Canvas, CanvasSize, CaptureSource, CapturedFrame, CapturedLayer, PaletteKind,
    Transform,
};
use ferrids_assets::include_image;

const FISH: ImageData = include_image!("assets/fish.png");

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let (layers, sprites) = (&mut ds.main.backgrounds, &mut ds.main.sprites);
    layers.add_bank(ds.vram.a);
    sprites.add_bank(ds.vram.e);
    let colors: [_; 32] =
        core::array::from_fn(|at| Rgb15::new(2, at as u8 / 2 + 3, at as u8 / 2 + 12));
    let palette = layers.load_palette(&colors, PaletteKind::Bpp8).unwrap();
    let (size, pages) = (CanvasSize::S256x192, Buffering::Double);
    let mut canvas = Canvas::indexed(layers, Layer::L3, size, pages, &palette).unwrap();
    canvas.set_priority(2);
    let fish = sprites.load_bitmap(&FISH, (32, 32)).unwrap();
    let (mut frame, mut time) = (CapturedFrame::new(ds.vram.d), 0);
    loop {
        time = (time + 1) % 120;
        canvas.fill(0);
        for bar in 0..16 {
            let top = 140 + (((deg!(3) * (time + 8 * bar)).sin() * 24).to_bits() >> 12);
            canvas.fill_rectangle(16 * bar + 1..16 * bar + 15, top..192, (top as u8 - 110) / 2);
        }
        for index in 0..7 {
            let sprite = fish.sprite(0, 4 + 36 * index, 30 + index % 2 * 36);
            sprites.draw(sprite.with_alpha(4 + 2 * index as u8).with_priority(1)).unwrap();
        }
        wait_for_vblank();
        canvas.flip();
        sprites.commit();

        ds.input.update();
        if ds.input.pressed(Keys::A) {
            ds.capture.start(&mut frame, CaptureSource::Layers);
            let mut still = CapturedLayer::new(layers, Layer::L2, frame).unwrap();
            for step in 0..60 {
                let scale = F32::ONE * (60 - step) / 60;
                let (angle, pivot) = (deg!(6) * step, (fx!(128), fx!(96)));
                still.set_transform(&Transform {
                    angle,
                    scale: (scale, scale),
                    pivot,
                    position: (128, 96),
                });
                wait_for_vblank();
            }
            frame = still.into_frame();
        }
    }
}
