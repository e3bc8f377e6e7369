//! ANSI escape codes (ECMA-48), read a character at a time.

const ESCAPE: char = '\x1B';
/// Any further numbers in a sequence are dropped.
const MOST_NUMBERS: usize = 16;

/// What a character completes.
pub(crate) enum Event {
    /// One to show, or a control character.
    Character(char),
    /// The escape character, and then this one.
    Escape(char),
    /// A control sequence that ends in this character, and has [`Parser::numbers`].
    Sequence(char),
}

#[derive(Clone, Copy)]
enum State {
    Text,
    Escape,
    /// In an escape of several characters, such as one that picks a character set.
    LongEscape,
    Sequence,
    /// In a sequence that has more than numbers and semicolons.
    PrivateSequence,
    /// In a window's title, or the like.
    String,
}

pub(crate) struct Parser {
    state: State,
    numbers: [u16; MOST_NUMBERS],
    index: u8,
}

impl Parser {
    pub(crate) const NEW: Self = Self { state: State::Text, numbers: [0; MOST_NUMBERS], index: 0 };

    /// Those of the last sequence. There is at least one, and one that was left out is 0.
    pub(crate) fn numbers(&self) -> &[u16] {
        &self.numbers[..MOST_NUMBERS.min(usize::from(self.index) + 1)]
    }

    pub(crate) fn feed(&mut self, character: char) -> Option<Event> {
        let (state, event) = match (self.state, character) {
            (_, ESCAPE) => (State::Escape, None),
            (_, '\x18' | '\x1A') | (State::String, '\x07') => (State::Text, None),
            (State::String, _) => (State::String, None),
            (state, '\0'..='\x1F') => (state, Some(Event::Character(character))),
            (State::Text, _) | (_, '\x7F'..) => (State::Text, Some(Event::Character(character))),
            (State::Escape, '[') => {
                *self = Self::NEW;
                (State::Sequence, None)
            }
            (State::Escape, ']' | 'P' | 'X' | '^' | '_') => (State::String, None),
            (State::Escape | State::LongEscape, ' '..='/') => (State::LongEscape, None),
            (State::Escape, _) => (State::Text, Some(Event::Escape(character))),
            (State::Sequence, '0'..='9') => {
                if let Some(number) = self.numbers.get_mut(usize::from(self.index)) {
                    *number = number.saturating_mul(10).saturating_add(character as u16 & 15);
                }
                (State::Sequence, None)
            }
            (State::Sequence, ';') => {
                self.index = self.index.saturating_add(1);
                (State::Sequence, None)
            }
            (State::Sequence, '@'..) => (State::Text, Some(Event::Sequence(character))),
            (State::LongEscape, _) | (State::PrivateSequence, '@'..) => (State::Text, None),
            (State::Sequence | State::PrivateSequence, _) => (State::PrivateSequence, None),
        };
        self.state = state;
        event
    }
}

/// Black, red, green, yellow, blue, magenta, cyan and white, and then each again, brighter.
#[rustfmt::skip]
pub(crate) const COLORS: [[u8; 3]; 16] = [
    [0, 0, 0], [24, 0, 0], [0, 24, 0], [24, 24, 0], [0, 0, 24], [24, 0, 24], [0, 24, 24], [24, 24, 24],
    [12, 12, 12], [31, 8, 8], [8, 31, 8], [31, 31, 8], [10, 12, 31], [31, 8, 31], [8, 31, 31], [31, 31, 31],
];

/// How characters are drawn. A colour is an index of [`COLORS`].
#[derive(Clone, Copy)]
pub(crate) struct Style {
    ink: u8,
    /// With none, it is transparent.
    pub paper: Option<u8>,
    bold: bool,
    reverse: bool,
    pub underline: bool,
}

impl Style {
    pub(crate) const PLAIN: Self =
        Self { ink: 7, paper: None, bold: false, reverse: false, underline: false };

    /// The ink and the paper of a character.
    pub(crate) fn colors(&self) -> (u8, Option<u8>) {
        let ink = self.ink | u8::from(self.bold) << 3;
        if self.reverse { (self.paper.unwrap_or(0), Some(ink)) } else { (ink, self.paper) }
    }

    /// Obeys the numbers of "select graphic rendition".
    pub(crate) fn select(&mut self, numbers: &[u16]) {
        let mut numbers = numbers.iter().map(|&number| number.min(255) as u8);
        while let Some(number) = numbers.next() {
            match number {
                0 => *self = Self::PLAIN,
                1 | 22 => self.bold = number == 1,
                4 | 24 => self.underline = number == 4,
                7 | 27 => self.reverse = number == 7,
                30..=37 => self.ink = number - 30,
                38 => self.ink = extended_color(&mut numbers).unwrap_or(self.ink),
                39 => self.ink = Self::PLAIN.ink,
                40..=47 => self.paper = Some(number - 40),
                48 => self.paper = extended_color(&mut numbers).or(self.paper),
                49 => self.paper = None,
                // An underline's colour, whose numbers must not be taken for styles.
                58 => _ = extended_color(&mut numbers),
                90..=97 => self.ink = number - 90 + 8,
                100..=107 => self.paper = Some(number - 100 + 8),
                _ => {}
            }
        }
    }
}

/// The nearest to one of xterm's 256 colours, or to a red, a green and a blue.
fn extended_color(numbers: &mut dyn Iterator<Item = u8>) -> Option<u8> {
    let wanted = match (numbers.next()?, numbers.next()?) {
        (2, red) => [red, numbers.next()?, numbers.next()?],
        (5, index @ ..16) => return Some(index),
        (5, grey @ 232..) => [8 + 10 * (grey - 232); 3],
        (5, cube) => {
            [36, 6, 1].map(|step| [0, 95, 135, 175, 215, 255][usize::from((cube - 16) / step % 6)])
        }
        _ => return None,
    };
    (0..16).min_by_key(|&index| {
        let pairs = COLORS[usize::from(index)].into_iter().zip(wanted);
        pairs.map(|(has, wanted)| u32::from(has.abs_diff(wanted >> 3)).pow(2)).sum::<u32>()
    })
}
