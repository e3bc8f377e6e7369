//! A line in the box, which is typed a letter in each frame.

use ferrids::text::Text;

use super::Shot;
use crate::STORY_FONT;

/// In the order of the portraits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Speaker {
    Wick,
    Keeper,
    Snuffer,
}

pub struct Speech {
    pub speaker: Speaker,
    pub shot: Shot,
    /// `{1}` is amber and `{0}` plain.
    pub text: &'static str,
    /// How many letters show.
    pub letters: usize,
    /// Whether the player has asked for what comes next.
    pub is_read: bool,
}

impl Speech {
    /// As it lies in the box, which has room for three lines.
    pub fn laid_out(&self) -> Text<'static> {
        Text::new(&STORY_FONT, self.text).with_markup().with_width(176)
    }

    pub fn is_waiting(&self) -> bool {
        self.letters >= self.text.len()
    }

    /// One frame. A press finishes the line, and another dismisses it.
    pub fn advance(&mut self, pressed: bool) {
        if self.is_waiting() {
            self.is_read = pressed;
        } else {
            self.letters = if pressed { self.text.len() } else { self.letters + 1 };
        }
    }
}
