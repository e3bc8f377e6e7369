//! An example's caption, which is laid out from its doc comment as it compiles.
//!
//! The caption is the example's name, the comment's first paragraph, and its list of keys, each on a
//! line such as `//! - Hold B: no fog`. docs/gallery.md has the same words.

use core::fmt::Write;

use ferrids::prelude::*;
use ferrids::video::{Backgrounds, Engine2d, Screen, Window};

/// `caption!(ds)` fills the sub engine's screen with the caption, in bank H. It gives a console that
/// writes beneath it, and the caption shows for as long as that is kept.
///
/// `caption!()` gives the [`Caption`], for an example that needs both screens.
macro_rules! caption {
    () => {
        const {
            let source = include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/", file!()));
            &common::Caption::new(module_path!(), source)
        }
    };
    ($ds:ident) => {{
        $ds.sub.backgrounds.add_bank($ds.vram.h);
        common::caption!().show(&mut $ds.sub.backgrounds)
    }};
}
pub(crate) use caption;

const PAPER: Rgb15 = rgb!(2, 6, 13);
/// A byte below 3 in a caption's text picks one of these.
const INKS: [Rgb15; 3] = [Rgb15::WHITE, rgb!(31, 25, 8), rgb!(14, 24, 31)];
const PLAIN: u8 = 0;
const NAME: u8 = 1;
const KEY: u8 = 2;
/// The screen's columns, less a margin each side.
const WIDTH: usize = Console::COLUMNS - 2;

/// Wrapped text, in three inks.
pub struct Caption {
    text: [u8; 768],
    length: usize,
    column: usize,
    rows: usize,
}

impl Caption {
    /// Shows it at the head of a screen. The console writes in the rows that are left.
    pub fn show(&self, layers: &mut Backgrounds<impl Engine2d>) -> Console {
        layers.set_backdrop(PAPER);
        let mut console = self.show_from_row(layers, 1);
        console.set_window(1..1 + WIDTH, self.rows + 2..Console::ROWS);
        console
    }

    /// Shows it in a band at the foot of a screen, which hides everything else there.
    pub fn show_in_band(&self, screen: &mut Screen<impl Engine2d>) -> Console {
        let row = Console::ROWS - 1 - self.rows;
        screen.backgrounds.set_backdrop(PAPER);
        screen.windows.open(Window::W0, 0..256, 8 * row as i32 - 6..192, Layer::L1);
        self.show_from_row(&mut screen.backgrounds, row)
    }

    /// Shows it on layer 1, over whatever is there.
    pub fn show_from_row(&self, layers: &mut Backgrounds<impl Engine2d>, row: usize) -> Console {
        let mut console = Console::with_colors(layers, Layer::L1, &INKS).unwrap();
        console.set_window(1..1 + WIDTH, row..Console::ROWS);
        for &byte in &self.text[..self.length] {
            match byte {
                PLAIN | NAME | KEY => console.select_color(byte.into()),
                _ => console.write_char(byte.into()).unwrap_or(()),
            }
        }
        console
    }

    /// Fails the build if the caption is not ASCII, or does not fit.
    pub const fn new(module: &str, source: &[u8]) -> Self {
        // In tests/examples, an example is a module of another crate.
        let mut name = module.as_bytes();
        while let (_, inner @ [_, ..]) = split(name, b':') {
            name = inner;
        }
        let mut caption = Self { text: [0; 768], length: 0, column: 0, rows: 1 };
        caption.put(NAME);
        caption.wrap(name, 0);
        caption.put(PLAIN);
        caption.put(b'\n');
        caption.put(b'\n');
        let mut rest = source;
        while let ([b'/', b'/', b'!', b' ', words @ ..], after) = split(rest, b'\n') {
            caption.wrap(words, 0);
            rest = after;
        }
        caption.list_keys(rest);
        assert!(caption.rows + 2 < Console::ROWS, "the caption is too long for the screen");
        caption
    }

    /// Two columns: the keys, and what each does.
    const fn list_keys(&mut self, comment: &[u8]) {
        let (mut indent, mut rest) = (0, comment);
        while let Some((key, _, after)) = next_key(rest) {
            indent = if key.len() + 2 > indent { key.len() + 2 } else { indent };
            rest = after;
        }
        if indent > 0 {
            self.put(b'\n');
        }
        rest = comment;
        while let Some((key, action, after)) = next_key(rest) {
            self.put(b'\n');
            self.put(KEY);
            self.wrap(key, 0);
            self.put(PLAIN);
            self.wrap(action, indent);
            rest = after;
        }
    }

    const fn wrap(&mut self, mut words: &[u8], indent: usize) {
        while !words.is_empty() {
            let (mut word, after) = split(words, b' ');
            words = after;
            if self.column > indent {
                self.put(if self.column + 1 + word.len() > WIDTH { b'\n' } else { b' ' });
            }
            while self.column < indent {
                self.put(b' ');
            }
            while let [letter, letters @ ..] = word {
                if *letter != b'`' {
                    self.put(*letter);
                }
                word = letters;
            }
        }
    }

    const fn put(&mut self, byte: u8) {
        assert!(byte.is_ascii(), "the console's font has only ASCII");
        match byte {
            PLAIN | NAME | KEY => {}
            b'\r' => return,
            b'\n' => (self.column, self.rows) = (0, self.rows + 1),
            _ => self.column += 1,
        }
        self.text[self.length] = byte;
        self.length += 1;
    }
}

/// The next key in a doc comment, what it does, and the text after its line.
const fn next_key(mut comment: &[u8]) -> Option<(&[u8], &[u8], &[u8])> {
    while let ([b'/', b'/', b'!', line @ ..], after) = split(comment, b'\n') {
        if let [b' ', b'-', b' ', item @ ..] = line {
            let (key, action) = split(item, b':');
            return Some((key, action.trim_ascii(), after));
        }
        comment = after;
    }
    None
}

/// What comes before the first `mark`, and what comes after.
const fn split(text: &[u8], mark: u8) -> (&[u8], &[u8]) {
    let mut at = 0;
    while at < text.len() {
        if text[at] == mark {
            return (text.split_at(at).0, text.split_at(at + 1).1);
        }
        at += 1;
    }
    (text, &[])
}
