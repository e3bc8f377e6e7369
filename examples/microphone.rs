//! The lamps show how loud the microphone is. The wave is what has been recorded, up to four
//! seconds of it.
//!
//! - Hold A: record
//! - B: play it back

#![no_std]
#![no_main]

extern crate alloc;

mod common;

use alloc::vec;
use core::ops::Range;

use ferrids::prelude::*;
use ferrids::sound::Gain;
use ferrids::video::Canvas;

const RATE: u32 = 16_000;
/// The samples in each column of the picture.
const COLUMN: usize = 250;
const PAPER: Rgb15 = rgb!(2, 3, 8);
const UNLIT: Rgb15 = rgb!(6, 8, 14);
const WAVE: Rgb15 = rgb!(8, 24, 31);

fn fill(canvas: &mut Canvas<Rgb15>, columns: Range<i32>, rows: Range<i32>, color: Rgb15) {
    for y in rows {
        columns.clone().for_each(|x| canvas.set_pixel(x, y, color));
    }
}

fn draw_lamp(canvas: &mut Canvas<Rgb15>, lamp: i32, lit: i32) {
    let color = match lamp {
        _ if lamp >= lit => UNLIT,
        0..10 => rgb!(6, 28, 10),
        10..14 => rgb!(31, 26, 4),
        _ => rgb!(31, 6, 6),
    };
    fill(canvas, 16 * lamp + 2..16 * lamp + 14, 160..180, color);
}

fn draw_column(canvas: &mut Canvas<Rgb15>, x: usize, samples: &[i16]) {
    let (x, peak) = (x as i32, samples.iter().map(|sample| sample.unsigned_abs()).max());
    let height = i32::from(peak.unwrap_or(0)) / 640;
    fill(canvas, x..x + 1, 12..141, PAPER);
    fill(canvas, x..x + 1, 76 - height..77 + height, if peak.is_some() { WAVE } else { UNLIT });
}

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    ds.main.backgrounds.add_bank(ds.vram.a);
    let mut canvas = Canvas::screen(&mut ds.main.backgrounds, Layer::L3).unwrap();
    canvas.fill(PAPER);
    fill(&mut canvas, 0..256, 76..77, UNLIT);
    (0..16).for_each(|lamp| draw_lamp(&mut canvas, lamp, 0));

    ds.microphone.start(RATE, Gain::High).unwrap();
    let mut tape = vec![0; 256 * COLUMN];
    let (mut length, mut drawn, mut lit) = (0, 0, 0);
    let mut unplayed = 0..0;
    loop {
        wait_for_vblank();
        ds.input.update();

        // The lamps rise at once, and fall one a frame.
        let level = ((i32::from(ds.microphone.level()) + 1024) / 2048).max(lit - 1);
        (lit.min(level)..lit.max(level)).for_each(|lamp| draw_lamp(&mut canvas, lamp, level));
        lit = level;

        if ds.input.pressed(Keys::A) {
            // Starting again forgets what it heard before.
            ds.microphone.start(RATE, Gain::High).unwrap();
            (0..drawn).for_each(|x| draw_column(&mut canvas, x, &[]));
            (length, drawn, unplayed) = (0, 0, 0..0);
        } else if ds.input.held(Keys::A) {
            length += ds.microphone.read(&mut tape[length..]);
            for x in drawn..length / COLUMN {
                draw_column(&mut canvas, x, &tape[x * COLUMN..][..COLUMN]);
            }
            drawn = length / COLUMN;
        } else if ds.input.released(Keys::A) {
            ferrids::println!("recorded {length} samples");
        }

        let play = ds.input.pressed(Keys::B);
        if play {
            unplayed = 0..length;
        }
        let mut source = unplayed.by_ref().map(|at| [tape[at]; 2]);
        if play {
            ds.sound.start_stream(RATE, &mut source).unwrap();
        } else {
            ds.sound.feed_stream(&mut source);
        }
    }
}
