//! A tracker song, played by the ARM7. Each channel has a bar, and the song's own markers light the
//! lamp.
//!
//! - A: pause
//! - Left, Right: skip a part
//! - Up, Down: volume
//! - L, R: tempo
//! - B: ring a bell
//! - Hold Y: stall the game, but not the music

#![no_std]
#![no_main]

mod common;

use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_10X20};
use embedded_graphics::pixelcolor::Bgr555;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use embedded_graphics::text::Text;
use ferrids::prelude::*;
use ferrids::sound::{Playback, Priority, SongEvent};
use ferrids::video::Canvas;
use ferrids_assets::{include_music, include_sound};

const SONG: SongData = include_music!("assets/harbour.xm");
const BELL: SoundData = include_sound!("assets/tone.wav", format = "adpcm");

const NIGHT: Bgr555 = Bgr555::new(2, 3, 8);
const CELLS: u8 = 16;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let mut console = common::caption!(ds);
    ds.sound.play_music(&SONG, Playback::Repeat).unwrap();
    ds.main.backgrounds.add_bank(ds.vram.a);
    let mut canvas = Canvas::screen(&mut ds.main.backgrounds, Layer::L3).unwrap();
    let Ok(()) = canvas.clear(NIGHT);
    let style = MonoTextStyle::new(&FONT_10X20, Bgr555::WHITE);
    let Ok(_) = Text::new("Harbour", Point::new(16, 30), style).draw(&mut canvas);
    (0..16).for_each(|bar| (0..CELLS).for_each(|cell| draw_cell(&mut canvas, bar, cell, 0)));

    let (mut volume, mut tempo, mut paused) = (127u8, 100u16, false);
    let (mut heights, mut lamp, mut shown) = ([0u8; 16], 0u8, None);
    loop {
        wait_for_vblank();
        ds.input.update();
        let (sound, pressed) = (&mut ds.sound, |key| ds.input.pressed(key));
        let order = sound.music_position().map_or(0, |position| position.order);
        let result = match () {
            () if pressed(Keys::A) => {
                paused = !paused;
                if paused { sound.pause_music() } else { sound.resume_music() }
            }
            () if pressed(Keys::RIGHT) => sound.jump_music((order + 1) % SONG.orders()),
            () if pressed(Keys::LEFT) => sound.jump_music(order.saturating_sub(1)),
            () if pressed(Keys::UP) || pressed(Keys::DOWN) => {
                volume = if pressed(Keys::UP) {
                    (volume + 16).min(127)
                } else {
                    volume.saturating_sub(16)
                };
                sound.set_music_volume(volume)
            }
            () if pressed(Keys::L) || pressed(Keys::R) => {
                tempo = if pressed(Keys::R) { tempo + 25 } else { tempo - 25 }.clamp(25, 400);
                sound.set_music_tempo(tempo)
            }
            () => Ok(()),
        };
        result.unwrap();
        if pressed(Keys::B) {
            // It is refused only if sixteen bells are ringing already.
            sound.with_priority(Priority::High, |sound| sound.play(&BELL, Mix::FULL)).ok();
        }

        lamp = lamp.saturating_sub(1);
        while let Some(event) = sound.next_music_event() {
            if let SongEvent::Marker(beat) = event {
                lamp = if beat == 1 { 28 } else { 14 };
            }
        }
        let glow = Bgr555::new(3 + lamp, 4 + lamp * 3 / 4, 9);
        let Ok(()) =
            canvas.fill_solid(&Rectangle::new(Point::new(214, 16), Size::new(24, 16)), glow);
        for ((bar, height), level) in (0..).zip(&mut heights).zip(sound.music_levels()) {
            let now = (u16::from(level) * 5).isqrt().min(CELLS.into()) as u8;
            (now.min(*height)..now.max(*height))
                .for_each(|cell| draw_cell(&mut canvas, bar, cell, now));
            *height = now;
        }

        if shown.replace((order, volume, tempo)) != Some((order, volume, tempo)) {
            console.clear();
            writeln!(console, "Part {} of {}", order + 1, SONG.orders());
            write!(console, "Volume {volume}, tempo {tempo}%");
        }
        if ds.input.held(Keys::Y) {
            (0..30).for_each(|_| wait_for_vblank());
        }
    }
}

fn draw_cell(canvas: &mut Canvas<Rgb15>, bar: u8, cell: u8, height: u8) {
    let corner = Point::new(16 + 14 * i32::from(bar), 170 - 8 * i32::from(cell));
    let lit = Bgr555::new(2 * cell, 28 - cell / 2, 26 - cell);
    let color = if cell < height { lit } else { Bgr555::new(4, 6, 12) };
    let Ok(()) = canvas.fill_solid(&Rectangle::new(corner, Size::new(12, 6)), color);
}
