//! Terminals with ANSI escape codes, in any font. Below, a keyboard in its own art.
//!
//! - Touch: type on the keys
//! - Hold B: keep the title still

#![no_std]
#![no_main]

#[path = "../common/mod.rs"]
mod common;

use ferrids::prelude::*;
use ferrids::text::{FontData, Key, KeyArea, KeyboardLayout};
use ferrids::video::{PictureKeyboard, Terminal, TerminalFont, Transform};
use ferrids_assets::{include_font, include_tiles};

const BODY: FontData = include_font!("../text/harbour.bdf", ranges = "ascii", chars = "é海");
const SUNSET: TileData = include_tiles!("sunset.png");
const KEYS: TileData = include_tiles!("keys.png");
const NEXT_INK: Key = Key::Custom(0);

/// Three rows of ten characters, over five other keys.
fn areas(characters: &[u8; 30]) -> [KeyArea; 35] {
    let others = [
        (Key::Shift, 8..56),
        (Key::Character(' '), 56..128),
        (NEXT_INK, 128..160),
        (Key::Backspace, 160..200),
        (Key::Enter, 200..248),
    ];
    core::array::from_fn(|index| {
        let (x, y) = (8 + index as i32 % 10 * 24, index as i32 / 10 * 16);
        let (key, x) = match characters.get(index) {
            Some(&character) => (Key::Character(character.into()), x..x + 24),
            None => others[index - 30].clone(),
        };
        KeyArea::new(key, x, y..y + 16)
    })
}

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    ds.sub.backgrounds.add_bank(ds.vram.c);
    let _caption = common::caption!().show(&mut ds.sub.backgrounds);
    let plain = areas(b"abcdefghijklmnopqrstuvwxyz,':/");
    let shifted = areas(b"ABCDEFGHIJKLMNOPQRSTUVWXYZ.!?-");
    let layout = KeyboardLayout::from_areas(&plain, &shifted);
    let mut keyboard =
        PictureKeyboard::new(&mut ds.sub.backgrounds, Layer::L0, &KEYS, &layout).unwrap();

    let layers = &mut ds.main.backgrounds;
    layers.add_bank(ds.vram.a);
    layers.set_backdrop(Rgb15::new(3, 2, 7));
    let sunset = TerminalFont::from_picture(&SUNSET, 8, 8);
    let mut title = Terminal::affine(layers, Layer::L3, sunset, (9, 1)).unwrap();
    write!(title, "Terminal!");
    let body = TerminalFont::new(&BODY).with_cell_width(9);
    let mut log = Terminal::with_size(layers, Layer::L1, body, (24, 7)).unwrap();
    log.scroll_to(-20, -72);
    writeln!(log, "\x1B[30;102m OK \x1B[0m cafe\u{301} by the \x1B[96m海\x1B[0m");
    writeln!(log, "\x1B[97;41m NO \x1B[0m \x1B[4mboats\x1B[24m today");
    (0..8).for_each(|color| write!(log, "\x1B[{}m   ", 100 + color));
    write!(log, "\x1B[0;1m\n> ");

    let (mut time, mut ink) = (0, 7);
    loop {
        wait_for_vblank();
        ds.input.update();
        time = if ds.input.held(Keys::B) { 0 } else { (time + 1) % 180 };
        let angle = Angle::from_bits((deg!(2) * time).sin().to_bits() / 4);
        let (scale, pivot) = ((fx!(2), fx!(2)), (fx!(36), fx!(4)));
        title.set_transform(&Transform { angle, scale, pivot, position: (128, 36) });
        match keyboard.update(&ds.input) {
            Some(Key::Character(character)) => write!(log, "{character}"),
            Some(Key::Backspace) if log.cursor().0 > 2 => write!(log, "\x08\x1B[K"),
            Some(Key::Enter) => write!(log, "\n> "),
            Some(NEXT_INK) => {
                ink = ink % 7 + 1;
                write!(log, "\x1B[3{ink}m");
            }
            _ => {}
        }
    }
}
