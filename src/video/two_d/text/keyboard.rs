//! An on-screen keyboard's picture.

use core::ops::Deref;

use super::TextLayer;
use crate::input::Input;
use crate::math::Rgb15;
use crate::text::keyboard::{Shift, TOP};
use crate::text::{
    Align, FontData, Ink, Key, KeyArea, KeyboardLayout, KeyboardState, Text, TextColors,
};
use crate::video::{Background, Backgrounds, Engine2d, HEIGHT, Layer, VideoError, WIDTH};

const LABEL: Ink = Ink::I0;
const CAP: Ink = Ink::I1;
const HELD: Ink = Ink::I2;
const BOARD: Ink = Ink::I3;
const OTHER_CAP: Ink = Ink::I4;

/// A keyboard over the lowest 80 pixels of the touch screen. It takes a layer, 16 colours, and just
/// over 12 KiB.
///
/// Give it the backgrounds of the engine that is on the touch screen, and a font whose lines are up to
/// 15 pixels high. It takes touches even while it is hidden, so update it only while it shows.
/// For art of your own there is [`PictureKeyboard`](super::PictureKeyboard).
///
/// ```no_run
/// # use ferrids::{prelude::*, text::{FontData, Key, KeyboardLayout}, video::Keyboard};
/// # fn ask(mut ds: Ds, font: FontData) {
/// ds.sub.backgrounds.add_bank(ds.vram.h);
/// let layout = &KeyboardLayout::QWERTY;
/// let mut keyboard = Keyboard::new(&mut ds.sub.backgrounds, Layer::L0, &font, layout).unwrap();
/// let mut name = ferrids::heapless::String::<16>::new();
/// loop {
///     wait_for_vblank();
///     ds.input.update();
///     match keyboard.update(&ds.input) {
///         Some(Key::Character(character)) => _ = name.push(character),
///         Some(Key::Backspace) => _ = name.pop(),
///         Some(Key::Enter) => break,
///         _ => {}
///     }
/// }
/// # }
/// ```
#[doc(alias("keyboardInit", "keyboardDemoInit", "keyboardShow", "keyboardHide", "keyboardExit"))]
#[must_use = "dropping it hides it"]
pub struct Keyboard<'a> {
    layer: TextLayer,
    font: &'a FontData<'a>,
    state: KeyboardState<'a>,
}

impl<'a> Keyboard<'a> {
    /// The colours that it starts with. The inks are, in order: labels, the keys of characters, a key
    /// that is down, the gaps between keys, and the other keys.
    pub const COLORS: TextColors = TextColors::new(Rgb15::WHITE)
        .with_ink(CAP, Rgb15::new(9, 10, 14))
        .with_ink(HELD, Rgb15::new(5, 15, 27))
        .with_ink(BOARD, Rgb15::new(2, 2, 4))
        .with_ink(OTHER_CAP, Rgb15::new(6, 7, 10))
        .with_paper(Rgb15::new(9, 10, 14));

    /// Shows a keyboard.
    pub fn new(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
        font: &'a FontData<'a>,
        layout: &'a KeyboardLayout<'a>,
    ) -> Result<Self, VideoError> {
        let mut layer = TextLayer::with_size(backgrounds, layer, WIDTH, HEIGHT - TOP as usize)?;
        layer.move_to(0, TOP);
        layer.set_colors(&Self::COLORS);
        let mut keyboard = Self { layer, font, state: KeyboardState::new(layout) };
        keyboard.draw_all();
        Ok(keyboard)
    }

    /// Changes the keys, as to another alphabet.
    pub fn set_layout(&mut self, layout: &'a KeyboardLayout<'a>) {
        self.state = KeyboardState::new(layout);
        self.draw_all();
    }

    /// Changes the [colours](Self::COLORS).
    pub fn set_colors(&mut self, colors: &TextColors) {
        self.layer.set_colors(colors);
    }

    /// As [`KeyboardState::update`], and draws what has changed.
    #[doc(alias("keyboardUpdate", "keyboardGetKey", "keyboardGetChar"))]
    pub fn update(&mut self, input: &Input) -> Option<Key> {
        let before = self.state.clone();
        let key = self.state.update(input);
        if before.shift != self.state.shift {
            self.draw_all();
        } else if before.held != self.state.held {
            for cap in [before.held, self.state.held.clone()].iter().flatten() {
                self.draw(cap);
            }
        }
        key
    }

    fn draw_all(&mut self) {
        self.layer.fill(0..WIDTH as i32, 0..HEIGHT as i32, BOARD);
        self.state.areas().for_each(|cap| self.draw(&cap));
    }

    fn draw(&mut self, cap: &KeyArea) {
        let ([shift, backspace, enter], mut bytes) = (self.state.layout.labels, [0; 4]);
        let (label, ink) = match cap.key {
            Key::Character(character) => (&*character.encode_utf8(&mut bytes), CAP),
            Key::Shift | Key::CapsLock if self.state.shift == Shift::Locked => (shift, HELD),
            Key::Shift | Key::CapsLock => (shift, OTHER_CAP),
            Key::Backspace => (backspace, OTHER_CAP),
            Key::Enter => (enter, OTHER_CAP),
            Key::Custom(_) => ("", OTHER_CAP),
        };
        let ink = if self.state.held.as_ref() == Some(cap) { HELD } else { ink };
        let (left, right, top) = (cap.x.start + 1, cap.x.end, cap.y.start + 1);
        self.layer.fill(left..right, top..cap.y.end, ink);
        let text = Text::new(self.font, label).with_align(Align::Center).with_ink(LABEL);
        let y = top + (cap.y.end - cap.y.start - self.font.line_height()) / 2;
        self.layer.draw(text, (left + right + 2) / 2, y);
    }
}

impl Deref for Keyboard<'_> {
    type Target = Background;
    fn deref(&self) -> &Background {
        &self.layer
    }
}
