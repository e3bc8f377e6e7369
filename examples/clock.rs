//! The console's clock, in its user's favourite colour. The digits are stored as the BIOS
//! compresses.
//!
//! - Up, Down: set the hour
//! - Left, Right: set the minute
//! - A: ring in a minute

#![no_std]
#![no_main]

mod common;

use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use ferrids::compression::{BitUnpack, decompress, decompressed_size};
use ferrids::prelude::*;
use ferrids::sound::Duty;
use ferrids::system::{self, DateTime, now, user_message, user_name, user_settings};
use ferrids::video::Canvas;

/// The digits and a colon, each 40x56, in LZ77.
const GLYPHS: &[u8] = include_bytes!("assets/digits.lz");
const SIZE: usize = decompressed_size(GLYPHS).expect("it has a header");
const NIGHT: Rgb15 = rgb!(2, 3, 8);
const UNLIT: Rgb15 = rgb!(4, 5, 11);

static STALE: AtomicBool = AtomicBool::new(true);

/// The hour and the minute, and a tick below for each second.
fn draw(canvas: &mut Canvas<Rgb15>, bits: &[u8], time: DateTime, color: Rgb15) {
    let glyphs = [time.hour / 10, time.hour % 10, 10, time.minute / 10, time.minute % 10];
    for (x, glyph) in (12..).step_by(48).zip(glyphs) {
        for (y, row) in (52..).zip(bits.chunks(5).skip(56 * usize::from(glyph)).take(56)) {
            let mut pixels = [0; 40];
            BitUnpack::new(1, 8).unpack(row, &mut pixels).unwrap();
            for (x, pixel) in (x..).zip(pixels) {
                canvas.set_pixel(x, y, (pixel != 0).then_some(color));
            }
        }
    }
    for (x, second) in (8..).step_by(4).zip(0..60) {
        let color = if second <= time.second { Rgb15::WHITE } else { UNLIT };
        canvas.fill_rectangle(x..x + 3, 128..140, color);
    }
}

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let mut console = common::caption!(ds);
    ds.main.backgrounds.add_bank(ds.vram.a);
    ds.main.backgrounds.set_backdrop(NIGHT);
    let mut canvas = Canvas::screen(&mut ds.main.backgrounds, Layer::L3).unwrap();
    let mut buffer = [0; SIZE];
    let bits = decompress(GLYPHS, &mut buffer).unwrap();

    let settings = user_settings();
    writeln!(console, "{}\n{}", user_name(), user_message());
    writeln!(console, "Colour    {:?}", settings.favorite_color);
    if let Some((month, day)) = settings.birthday {
        writeln!(console, "Birthday  day {day} of month {month}");
    }

    system::set_second_handler(|_| STALE.store(true, Relaxed));
    let (mut alarm, mut bell) = (None, None);
    loop {
        wait_for_vblank();
        ds.input.update();
        let time = now();
        let step = |up, down| i8::from(ds.input.repeated(up)) - i8::from(ds.input.repeated(down));
        let hour = (time.hour + 24).wrapping_add_signed(step(Keys::UP, Keys::DOWN)) % 24;
        let minute = (time.minute + 60).wrapping_add_signed(step(Keys::RIGHT, Keys::LEFT)) % 60;
        if (hour, minute) != (time.hour, time.minute)
            && let Err(error) = system::set_time(DateTime { hour, minute, second: 0, ..time })
        {
            writeln!(console, "{error}");
        }
        if ds.input.pressed(Keys::A) {
            alarm = Some((time.minute + 1) % 60);
            writeln!(console, "The alarm is set.");
        }

        if STALE.load(Relaxed) {
            STALE.store(false, Relaxed);
            let time = now();
            draw(&mut canvas, bits, time, settings.favorite_color.to_rgb());
            if let Some(voice) = bell.take() {
                ds.sound.stop(voice).unwrap();
            }
            if alarm.take_if(|minute| *minute == time.minute).is_some() {
                bell = ds.sound.play_square(880, Duty::Half, Mix::new(48, Mix::CENTER)).ok();
            }
        }
    }
}
