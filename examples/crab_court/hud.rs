//! The touch screen: a map, the score, and a button.

use ferrids::prelude::*;
use ferrids::video::{Screen, SpriteSheet, Sub, VideoError};
use ferrids_assets::{include_sprite, include_tiles};

use super::rules::{Controls, Court, GEMS, HEARTS, Phase};

const MAP_CENTRE: i32 = 96;
const PIXELS_PER_UNIT: i32 = 12;

/// The frames of markers.png.
#[derive(Clone, Copy)]
enum Marker {
    Crab,
    Gem,
    Urchin,
    Heart,
    LostHeart,
}

pub fn controls(input: &Input, court: &Court) -> Controls {
    let (right, up) = input.dpad();
    let mut walk = Vec3::X * right - Vec3::Z * up;
    let tapped = input.pressed(Keys::TOUCH);
    let mut jump = input.pressed(Keys::A | Keys::B);
    match input.touch() {
        Some((x @ ..190, y)) => {
            let place = |pixel: i32| F32::from_int(pixel - MAP_CENTRE) / PIXELS_PER_UNIT;
            let way = Vec3::new(place(x), court.crab.y, place(y)) - court.crab;
            walk = if way.length() > fx!(0.2) { way } else { Vec3::ZERO };
        }
        Some((_, 128..)) => jump |= tapped,
        _ => {}
    }
    Controls {
        walk,
        jump,
        start: input.pressed(Keys::START) || tapped && court.phase == Phase::Title,
    }
}

pub struct Hud {
    screen: Screen<Sub>,
    _panel: TileMap,
    text: Console,
    markers: SpriteSheet<Sub>,
}

impl Hud {
    pub fn new(mut screen: Screen<Sub>) -> Result<Self, VideoError> {
        let panel = include_tiles!("assets/hud.png", colors = 64);
        Ok(Self {
            _panel: TileMap::new(&mut screen.backgrounds, Layer::L1, &panel)?,
            text: Console::new(&mut screen.backgrounds, Layer::L0)?,
            markers: screen.sprites.load(&include_sprite!("assets/markers.png", size = "16x16"))?,
            screen,
        })
    }

    /// Call it in the vertical blank.
    pub fn show(&mut self, court: &Court) {
        let mut mark = |marker: Marker, (x, y): (i32, i32)| {
            self.screen.sprites.draw(self.markers.sprite(marker as usize, x - 8, y - 8)).unwrap();
        };
        let pixel = |axis: F32| MAP_CENTRE + (axis * PIXELS_PER_UNIT).round();
        let on_map = |place: &Vec3| (pixel(place.x), pixel(place.z));
        mark(Marker::Crab, on_map(&court.crab));
        court.urchins().iter().for_each(|urchin| mark(Marker::Urchin, on_map(urchin)));
        court.gems.iter().for_each(|gem| mark(Marker::Gem, on_map(gem)));
        for index in 0..HEARTS {
            let heart = if index < court.hearts { Marker::Heart } else { Marker::LostHeart };
            mark(heart, (205 + 16 * index as i32, 23));
        }
        mark(Marker::Gem, (205, 60));
        self.screen.sprites.commit();

        self.text.move_to(27, 7);
        write!(self.text, "{}/{GEMS}", GEMS - court.gems.len());
        self.text.move_to(26, 13);
        write!(self.text, "{:2}s", (court.frames_left + 59) / 60);
    }

    pub fn free_bytes(&self) -> usize {
        self.screen.backgrounds.free_bytes() + self.screen.sprites.free_bytes()
    }
}
