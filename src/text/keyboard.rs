//! An on-screen keyboard's keys, and what touching them types.

use core::ops::Range;

use crate::input::{Input, Keys};

/// The keyboard's top edge on the touch screen, and the height of each of its five rows.
pub(crate) const TOP: i32 = 112;
pub(crate) const ROW_HEIGHT: i32 = 16;
const WIDTH: i32 = 256;

/// What the player typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Key {
    /// A character, or a space.
    Character(char),
    /// Erase the last character.
    Backspace,
    /// Finish the line.
    Enter,
    /// The keyboard has changed its own page.
    Shift,
}

/// The characters on a keyboard's four rows, without Shift and with it. Below them lie Shift, the
/// space bar, Backspace and Enter. The keyboard's font needs all of them, and the labels.
///
/// ```
/// use ferrids::text::KeyboardLayout;
///
/// const DIGITS: [&str; 4] = ["789", "456", "123", "0"];
/// const KEYPAD: KeyboardLayout = KeyboardLayout::new(DIGITS, DIGITS).with_labels("", "<", "OK");
/// ```
#[doc(alias = "KeyMap")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyboardLayout<'a> {
    pages: [[&'a str; 4]; 2],
    pub(crate) labels: [&'a str; 3],
}

impl<'a> KeyboardLayout<'a> {
    /// All of printable ASCII.
    #[doc(alias = "keyboardGetDefault")]
    pub const QWERTY: Self = Self::new(
        ["1234567890-=", "qwertyuiop[]", "asdfghjkl;'\\", "`zxcvbnm,./"],
        ["!@#$%^&*()_+", "QWERTYUIOP{}", "ASDFGHJKL:\"|", "~ZXCVBNM<>?"],
    );

    /// From each row's characters. Rows are centred, and a page's longest sets the width of its keys.
    pub const fn new(plain: [&'a str; 4], shifted: [&'a str; 4]) -> Self {
        Self { pages: [plain, shifted], labels: ["Shift", "Delete", "Enter"] }
    }

    /// Names the three keys that are not characters.
    #[must_use]
    pub const fn with_labels(self, shift: &'a str, backspace: &'a str, enter: &'a str) -> Self {
        Self { labels: [shift, backspace, enter], ..self }
    }
}

/// A key in its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cap {
    pub key: Key,
    pub row: i32,
    pub span: Range<i32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shift {
    Off,
    Once,
    Locked,
}

/// What a [`Keyboard`](crate::video::Keyboard) does, without its picture: for a host test.
///
/// ```
/// use ferrids::{prelude::*, text::{Key, KeyboardLayout, KeyboardState}};
///
/// let (mut keyboard, mut input) = (KeyboardState::new(&KeyboardLayout::QWERTY), Input::new());
/// input.feed(Keys::empty(), Some((10, 135)));
/// assert_eq!(keyboard.update(&input), Some(Key::Character('q')));
/// ```
#[derive(Clone, Debug)]
pub struct KeyboardState<'a> {
    pub(crate) layout: &'a KeyboardLayout<'a>,
    pub(crate) shift: Shift,
    pub(crate) held: Option<Cap>,
}

impl<'a> KeyboardState<'a> {
    /// With Shift off, and no key held.
    pub const fn new(layout: &'a KeyboardLayout<'a>) -> Self {
        Self { layout, shift: Shift::Off, held: None }
    }

    pub(crate) fn caps(&self) -> impl Iterator<Item = Cap> + use<'a> {
        let page = self.layout.pages[usize::from(self.shift != Shift::Off)];
        let counts = page.map(|row| row.chars().count() as i32);
        let width = (WIDTH / counts.into_iter().fold(1, i32::max)).min(48);
        let characters = (0..4).flat_map(move |row| {
            let left = (WIDTH - width * counts[row as usize]) / 2;
            page[row as usize].chars().zip(0..).map(move |(character, index)| {
                let x = left + index * width;
                Cap { key: Key::Character(character), row, span: x..x + width }
            })
        });
        let others = [
            (Key::Shift, 2..44),
            (Key::Character(' '), 44..170),
            (Key::Backspace, 170..212),
            (Key::Enter, 212..254),
        ];
        characters.chain(others.map(|(key, span)| Cap { key, row: 4, span }))
    }

    /// Call it once a frame. A key types as the pen lands on it, and repeats while the pen stays there.
    /// Shift lasts for one character; touched twice, it locks.
    pub fn update(&mut self, input: &Input) -> Option<Key> {
        let is_under = |cap: &Cap| {
            input.touch().is_some_and(|(x, y)| {
                cap.span.contains(&x) && (y - TOP).div_euclid(ROW_HEIGHT) == cap.row
            })
        };
        if input.pressed(Keys::TOUCH) {
            self.held = self.caps().find(is_under);
            let key = self.held.as_ref()?.key;
            self.shift = match (key, self.shift) {
                (Key::Shift, Shift::Off) => Shift::Once,
                (Key::Shift, Shift::Once) => Shift::Locked,
                (Key::Shift, Shift::Locked) => Shift::Off,
                (_, shift) => shift,
            };
            return Some(key);
        }
        let left = self.held.take_if(|cap| !is_under(cap));
        if matches!((left, self.shift), (Some(Cap { key: Key::Character(_), .. }), Shift::Once)) {
            self.shift = Shift::Off;
        }
        let key = self.held.as_ref()?.key;
        (input.repeated(Keys::TOUCH) && !matches!(key, Key::Shift | Key::Enter)).then_some(key)
    }
}
