//! Text in 3D, on a layer, and as sprites. This is a console.
//!
//! - A: tell the story again
//! - Hold B: keep still
//! - Touch: type on the keys

#![no_std]
#![no_main]

#[path = "../common/mod.rs"]
mod common;

use ferrids::math::Rect;
use ferrids::prelude::*;
use ferrids::text::{Align, FontData, Ink, Key, KeyboardLayout, Text, TextColors};
use ferrids::video::{Keyboard, TextSprite};
use ferrids_assets::include_font;

const STORY: &str = include_str!("story.txt");
const BODY: FontData =
    include_font!("harbour.bdf", ranges = "ascii", text = "story.txt", kerning = "To -2, Te -2");
const HEADLINE: FontData = include_font!("headline.png", cell = "20x24", chars = "Harbour Light");

const SEA: Rgb15 = Rgb15::new(2, 6, 13);
const PAPER: Rgb15 = Rgb15::new(30, 28, 22);
const GOLD: Rgb15 = Rgb15::new(31, 25, 8);
const SKY: Rgb15 = Rgb15::new(14, 24, 31);
const PAGE: TextColors = TextColors::new(Rgb15::new(4, 3, 3))
    .with_ink(Ink::I1, Rgb15::new(24, 3, 3))
    .with_ink(Ink::I2, Rgb15::new(2, 8, 24))
    .with_ink(Ink::I3, Rgb15::new(1, 15, 5))
    .with_ink(Ink::I4, PAPER);

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let mut console = common::caption!(ds);
    let mut gl = Gl::new(ds.gpu);
    ds.renderer.set_clear_color(SEA);
    ds.textures.add_bank(ds.vram.a);
    ds.textures.add_palette_bank(ds.vram.f);
    let headline = ds.textures.load_font(&HEADLINE).unwrap();
    let body = ds.textures.load_font(&BODY).unwrap();
    gl.perspective(deg!(45), fx!(4.0 / 3.0), fx!(1)..fx!(40));

    ds.main.backgrounds.add_bank(ds.vram.g);
    let mut page = TextLayer::with_size(&mut ds.main.backgrounds, Layer::L1, 232, 64).unwrap();
    page.set_colors(&PAGE);
    page.set_position((12, 116));
    page.fill_rect(Rect::new(0, 0, 232, 64), Ink::I4);
    let story = Text::new(&BODY, STORY).with_width(216).with_markup();
    let mut letters = story.letters();

    ds.main.sprites.add_bank(ds.vram.e);
    let mut label = TextSprite::new(&mut ds.main.sprites, 96, 26).unwrap();
    label.set_colors(&TextColors::new(Rgb15::WHITE));
    let words = Text::new(&BODY, "These words are six sprites.").with_width(96);
    label.draw_at(words.with_align(Align::Center), (0, 0));

    let layers = &mut ds.sub.backgrounds;
    let mut keyboard = Keyboard::new(layers, Layer::L0, &BODY, &KeyboardLayout::QWERTY).unwrap();
    console.set_window(3..29, 10..13);
    console.set_cursor_visible(true);

    let mut phase = Angle::from_bits(0);
    loop {
        gl.load_identity();
        gl.translate(vec3!(0, 3.35, -10));
        gl.rotate_y(Angle::from_bits(phase.sin().to_bits() / 2));
        gl.scale(Vec3::splat(fx!(0.055)));
        let title = Text::new(&HEADLINE, "Harbour Light").with_align(Align::Center);
        gl.draw_text(&headline, title, &TextColors::new(GOLD));

        let wave = Text::new(&BODY, "Each letter is a polygon.").with_align(Align::Center);
        let wave = wave.letters().map(|letter| {
            let height = (phase * 4 + deg!(3) * letter.x).sin() * phase.sin() * 4;
            letter.moved(0, height.to_bits() >> 12)
        });
        gl.draw_text_at(&body, wave, (128, 56), &TextColors::new(SKY));
        gl.flush();

        for sprite in label.sprites_at((80 + ((phase.sin() * 60).to_bits() >> 12), 80)) {
            ds.main.sprites.draw(sprite).unwrap();
        }
        wait_for_vblank();
        ds.main.sprites.commit();
        ds.input.update();
        phase = if ds.input.held(Keys::B) { Angle::from_bits(0) } else { phase + deg!(1.5) };

        if ds.input.pressed(Keys::A) {
            page.fill_rect(Rect::new(0, 0, 232, 64), Ink::I4);
            letters = story.letters();
        }
        page.draw_at(letters.by_ref().take(3), (8, 6));
        match keyboard.update(&ds.input) {
            Some(Key::Character(character)) => write!(console, "{character}"),
            Some(Key::Backspace) => console.backspace(),
            Some(Key::Enter) => writeln!(console),
            _ => {}
        }
    }
}
