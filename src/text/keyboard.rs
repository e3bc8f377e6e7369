//! An on-screen keyboard's keys, and what touching them types.

use core::ops::Range;

use crate::input::{Input, Keys};
use crate::math::Rect;

/// The keyboard's top edge on the touch screen, and the height of each of its five rows.
pub(crate) const TOP: i32 = 112;
const ROW_HEIGHT: i32 = 16;
const WIDTH: i32 = 256;
const LABELS: [&str; 3] = ["Shift", "Delete", "Enter"];

/// What the player typed. More kinds may come, so a `match` needs a last arm for the rest.
///
/// ```
/// use ferrids::text::Key;
///
/// fn edit(name: &mut ferrids::heapless::String<8>, key: Key) {
///     match key {
///         Key::Character(character) => _ = name.push(character),
///         Key::Backspace => _ = name.pop(),
///         _ => {}
///     }
/// }
/// ```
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
    /// The keyboard has locked Shift, or ended that.
    CapsLock,
    /// A key whose meaning the game chooses, such as an arrow.
    Custom(u8),
}

/// A key, and the pixels that type it, counted from the keyboard's top left. Where two overlap, the
/// first in the layout counts.
///
/// ```
/// use ferrids::{math::Rect, text::{Key, KeyArea, KeyboardLayout}};
///
/// const LEFT: KeyArea = KeyArea::from_rect(Key::Custom(0), Rect::new(0, 0, 128, 48));
/// assert_eq!(LEFT, KeyArea::new(Key::Custom(0), 0..128, 0..48));
///
/// const ARROWS: &[KeyArea] = &[LEFT, KeyArea::new(Key::Custom(1), 128..256, 0..48)];
/// const LAYOUT: KeyboardLayout = KeyboardLayout::from_areas(ARROWS, ARROWS);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KeyArea {
    pub(crate) key: Key,
    pub(crate) x: Range<i32>,
    pub(crate) y: Range<i32>,
}

impl KeyArea {
    /// A key over these columns and lines.
    pub const fn new(key: Key, x: Range<i32>, y: Range<i32>) -> Self {
        Self { key, x, y }
    }

    /// A key over this rectangle.
    pub const fn from_rect(key: Key, Rect { position, size }: Rect<i32>) -> Self {
        let (right, bottom) =
            (position.x.saturating_add(size.x), position.y.saturating_add(size.y));
        Self::new(key, position.x..right, position.y..bottom)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Page<'a> {
    Rows([&'a str; 4]),
    Areas(&'a [KeyArea]),
}

/// The characters on a keyboard's four rows, without Shift and with it. Below them lie Shift, the
/// space bar, Backspace and Enter. The keyboard's font needs all of them, and the labels.
/// [`from_areas`](Self::from_areas) puts any keys anywhere.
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
    pages: [Page<'a>; 2],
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
        Self { pages: [Page::Rows(plain), Page::Rows(shifted)], labels: LABELS }
    }

    /// From each key's place, without Shift and with it. A [`Keyboard`](crate::video::Keyboard) draws
    /// those within its 80 lines, and a [`PictureKeyboard`](crate::video::PictureKeyboard) has your art.
    pub const fn from_areas(plain: &'a [KeyArea], shifted: &'a [KeyArea]) -> Self {
        Self { pages: [Page::Areas(plain), Page::Areas(shifted)], labels: LABELS }
    }

    /// Names the three keys that are not characters.
    #[must_use]
    pub const fn with_labels(self, shift: &'a str, backspace: &'a str, enter: &'a str) -> Self {
        Self { labels: [shift, backspace, enter], ..self }
    }
}

/// The keys of four rows of characters, and those below them.
fn lay_out(rows: [&str; 4]) -> impl Iterator<Item = KeyArea> {
    let lines = |row: i32| row * ROW_HEIGHT..(row + 1) * ROW_HEIGHT;
    let counts = rows.map(|row| row.chars().count() as i32);
    let width = (WIDTH / counts.into_iter().fold(1, i32::max)).min(48);
    let characters = (0..4).flat_map(move |row| {
        let left = (WIDTH - width * counts[row as usize]) / 2;
        rows[row as usize].chars().zip(0..).map(move |(character, index)| {
            let x = left + index * width;
            KeyArea::new(Key::Character(character), x..x + width, lines(row))
        })
    });
    let others = [
        (Key::Shift, 2..44),
        (Key::Character(' '), 44..170),
        (Key::Backspace, 170..212),
        (Key::Enter, 212..254),
    ];
    characters.chain(others.map(|(key, x)| KeyArea::new(key, x, lines(4))))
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
    pub(crate) held: Option<KeyArea>,
    top: i32,
}

impl<'a> KeyboardState<'a> {
    /// With Shift off, and no key held.
    pub const fn new(layout: &'a KeyboardLayout<'a>) -> Self {
        Self { layout, shift: Shift::Off, held: None, top: TOP }
    }

    /// Puts the keyboard's top edge on this line of the touch screen. It starts at 112.
    pub fn set_top(&mut self, y: i32) {
        self.top = y;
    }

    pub(crate) fn areas(&self) -> impl Iterator<Item = KeyArea> + use<'a> {
        let (rows, areas) = match self.layout.pages[usize::from(self.shift != Shift::Off)] {
            Page::Rows(rows) => (Some(rows), &[][..]),
            Page::Areas(areas) => (None, areas),
        };
        rows.into_iter().flat_map(lay_out).chain(areas.iter().cloned())
    }

    /// Call it once a frame. A key types as the pen lands on it, and repeats while the pen stays there.
    /// Shift lasts for one character; touched twice, it locks.
    pub fn update(&mut self, input: &Input) -> Option<Key> {
        let touch = input.touch().map(|(x, y)| (x, y.saturating_sub(self.top)));
        let is_under =
            |area: &KeyArea| touch.is_some_and(|(x, y)| area.x.contains(&x) && area.y.contains(&y));
        if input.pressed(Keys::TOUCH) {
            self.held = self.areas().find(is_under);
            let key = self.held.as_ref()?.key;
            self.shift = match (key, self.shift) {
                (Key::Shift, Shift::Off) => Shift::Once,
                (Key::Shift | Key::CapsLock, Shift::Locked) => Shift::Off,
                (Key::Shift | Key::CapsLock, _) => Shift::Locked,
                (_, shift) => shift,
            };
            return Some(key);
        }
        let left = self.held.take_if(|area| !is_under(area));
        if matches!((left, self.shift), (Some(KeyArea { key: Key::Character(_), .. }), Shift::Once))
        {
            self.shift = Shift::Off;
        }
        let key = self.held.as_ref()?.key;
        (input.repeated(Keys::TOUCH) && !matches!(key, Key::Shift | Key::CapsLock | Key::Enter))
            .then_some(key)
    }
}
