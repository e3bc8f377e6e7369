//! What lies over the 3D picture: the logo, hearts and oil, speech, a chapter's title, and a save's sign.

use ferrids::prelude::*;
use ferrids::text::{Align, Ink, Letters, Text, TextColors};
use ferrids::video::{Main, Screen, SpriteSheet, TextLayer, VideoError};
use ferrids_assets::{include_sprite, include_tiles};

use super::{AMBER, CREAM, HEADING_FONT, STORY_FONT};
use crate::rules::hero::{Action, HEARTS, OIL};
use crate::rules::speech::Speech;
use crate::rules::{Adventure, Shot};
use crate::saver::Sign;

/// The frames of hud.png.
#[derive(Clone, Copy)]
enum Icon {
    Heart,
    NoHeart,
    Lantern,
    Button = 4,
    More,
    Drop,
    HalfDrop,
    NoDrop,
}

pub struct TopScreen {
    screen: Screen<Main>,
    logo: TileMap,
    panel: TileMap,
    text: TextLayer,
    icons: SpriteSheet<Main>,
    portraits: SpriteSheet<Main>,
    signs: SpriteSheet<Main>,
    /// The line in the box, its letters that are still to draw, and how many have been.
    typing: Option<(&'static str, Letters<'static>, usize)>,
}

fn centred(text: Text<'_>) -> Text<'_> {
    text.with_width(240).with_align(Align::Center)
}

impl TopScreen {
    pub fn new(mut screen: Screen<Main>) -> Result<Self, VideoError> {
        screen.effects.set_brightness(-16);
        let layers = &mut screen.backgrounds;
        let mut text = TextLayer::new(layers, Layer::L1)?;
        let panel = TileMap::new(layers, Layer::L2, &include_tiles!("assets/ui/panel.png"))?;
        let logo = TileMap::new(layers, Layer::L3, &include_tiles!("assets/ui/logo.png"))?;
        text.set_colors(
            &TextColors::new(CREAM)
                .with_ink(Ink::I1, AMBER)
                .with_ink(Ink::I2, rgb!(17, 17, 24))
                .with_paper(rgb!(2, 2, 5)),
        );
        panel.set_visible(false);
        logo.set_visible(false);
        let icons = screen.sprites.load(&include_sprite!("assets/ui/hud.png", size = "16x16"))?;
        let portraits =
            screen.sprites.load(&include_sprite!("assets/ui/portraits.png", size = "64x64"))?;
        let signs = screen.sprites.load(&include_sprite!("assets/ui/sign.png", size = "32x32"))?;
        Ok(Self { screen, logo, panel, text, icons, portraits, signs, typing: None })
    }

    /// In the vertical blank.
    pub fn commit(&mut self, darkness: u32) {
        self.screen.sprites.commit();
        self.screen.effects.set_brightness(-(darkness as i32));
    }

    fn draw(&mut self, icon: Icon, x: i32, y: i32) {
        self.screen
            .sprites
            .draw(self.icons.sprite(icon as usize, x, y))
            .expect("there are few sprites");
    }

    pub fn show_logo(&mut self, is_shown: bool) {
        self.logo.set_visible(is_shown);
    }

    /// The sprites of a frame of play.
    pub fn draw_status(&mut self, adventure: &Adventure) {
        let (hero, bob) = (&adventure.hero, (adventure.frame / 16 % 2) as i32);
        if let Some(speech) = &adventure.speech {
            let portrait = self.portraits.sprite(speech.speaker as usize, 8, 139);
            self.screen.sprites.draw(portrait).expect("there are few sprites");
            if speech.is_waiting() {
                self.draw(Icon::More, 231, 174 + bob);
            }
        }
        if adventure.shot() != Shot::Play {
            return;
        }
        for index in 0..HEARTS {
            self.draw(
                if index < hero.hearts { Icon::Heart } else { Icon::NoHeart },
                4 + 15 * index as i32,
                4,
            );
        }
        self.draw(Icon::Lantern, 180, 4);
        for index in 0..5 {
            let icon = match (hero.oil * 10 / OIL).saturating_sub(2 * index) {
                0 => Icon::NoDrop,
                1 => Icon::HalfDrop,
                _ => Icon::Drop,
            };
            self.draw(icon, 193 + 11 * index as i32, 4);
        }
        let prompt = adventure.deed().filter(|_| hero.action == Action::Free);
        if let Some((x, y)) =
            prompt.and_then(|(_, at)| adventure.camera().project(at + vec3!(0, 1.8, 0)))
        {
            self.draw(Icon::Button, x - 8, y - 14 + bob);
        }
    }

    /// Brings the box up to date, a few letters at a time.
    pub fn show_speech(&mut self, speech: Option<&Speech>) {
        let line = speech.map(|speech| speech.text);
        if line != self.typing.as_ref().map(|typing| typing.0) {
            self.text.fill(56..256, 136..192, None);
            self.panel.set_visible(line.is_some());
            self.typing = speech.map(|speech| (speech.text, speech.laid_out().letters(), 0));
        }
        if let (Some(speech), Some((_, letters, drawn))) = (speech, &mut self.typing) {
            let count = (speech.letters - *drawn).min(8);
            self.text.draw(letters.by_ref().take(count), 62, 144);
            *drawn += count;
        }
    }

    /// For one frame, under the oil.
    pub fn draw_sign(&mut self, sign: Sign) {
        let sprite = self.signs.sprite(sign as usize, 222, 22);
        self.screen.sprites.draw(sprite).expect("there are few sprites");
    }

    pub fn write_title(&mut self, chapter: &str, title: &str) {
        self.text.draw(centred(Text::new(&STORY_FONT, chapter).with_ink(Ink::I2)), 8, 52);
        self.text.draw(centred(Text::new(&HEADING_FONT, title).with_ink(Ink::I1)), 8, 76);
        for y in [70, 100] {
            self.text.fill(48..208, y..y + 1, Ink::I2);
            self.text.fill(126..130, y - 1..y + 2, Ink::I1);
        }
    }

    /// Under the title.
    pub fn write_notice(&mut self, notice: &str) {
        self.text.draw(centred(Text::new(&STORY_FONT, notice)), 8, 112);
    }

    pub fn draw_prompt(&mut self, frame: u32) {
        self.draw(Icon::Button, 234, 170 + (frame / 16 % 2) as i32);
    }

    pub fn erase_text(&mut self) {
        self.text.clear();
    }
}
