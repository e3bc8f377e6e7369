//! Everything that is said. `{1}` is amber and `{0}` plain; each line fits the box, as a test checks.

use ferrids::text::Text;

use super::Shot;
use crate::STORY_FONT;
use crate::place::Place;

/// In the order of the portraits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Speaker {
    Wick,
    Keeper,
    Snuffer,
}

#[derive(Debug, PartialEq)]
pub struct Line {
    pub speaker: Speaker,
    pub shot: Shot,
    pub text: &'static str,
}

impl Line {
    /// As it lies in the box, which has room for three lines.
    pub fn laid_out(&self) -> Text<'static> {
        Text::new(&STORY_FONT, self.text).with_markup().with_width(176)
    }
}

const fn wick(text: &'static str) -> Line {
    Line { speaker: Speaker::Wick, shot: Shot::Close, text }
}

const fn keeper(shot: Shot, text: &'static str) -> Line {
    Line { speaker: Speaker::Keeper, shot, text }
}

const fn snuffer(text: &'static str) -> Line {
    Line { speaker: Speaker::Snuffer, shot: Shot::Snuffer, text }
}

const HARBOUR: &[Line] = &[
    keeper(Shot::Close, "Wick! Thank the tides. Have you seen the lighthouse?"),
    keeper(
        Shot::Lighthouse,
        "The {1}Snuffer{0} has put it out. Once this sun sets, it won’t rise until that lamp burns.",
    ),
    keeper(
        Shot::Close,
        "Yours is the last lantern. Light the {1}three braziers{0}, and the north gate will open.",
    ),
    wick("Three braziers. I can do that!"),
];
pub const ADVICE: &[Line] = &[
    keeper(
        Shot::Close,
        "{1}B{0} jumps, and {1}L{0} and {1}R{0} look about. Touch your map to set a pin.",
    ),
    keeper(
        Shot::Close,
        "If glooms come, swing the lantern with {1}A{0}. That burns oil, so fill up at a lit brazier.",
    ),
];
pub const NIGHTFALL: &[Line] = &[wick(
    "It’s getting dark, and something is moving. A swing of the lantern ({1}A{0}) should shift it.",
)];
const MISTWOOD: &[Line] = &[wick(
    "The old bridges are gone… or are they? They say some things only show by {1}lantern light{0}.",
)];
const VAULT: &[Line] = &[wick(
    "These crystals drink light. If I can make {1}all three{0} shine at once, that door may open.",
)];
const LIGHTHOUSE: &[Line] = &[
    snuffer("A spark, in MY lovely dark? Come here, little wick, and be pinched out."),
    wick("It can’t bear light. {1}Three braziers{0} should bring it down, and then I’ll swing!"),
];
pub const DEFEAT: &[Line] = &[
    snuffer("Too bright… too warm… I only wanted to sleep…"),
    wick("Then sleep by day, like any other moth. Now for the {1}great lamp{0}!"),
];
pub const DAWN: &[Line] = &[
    keeper(Shot::Dawn, "Ahoy up there! Look north, Wick. That’s the {1}sun{0}!"),
    keeper(Shot::Dawn, "Come down for breakfast, {1}Keeper Wick{0}. You’ve earned the name."),
];
pub const ALL: [&[Line]; 8] =
    [HARBOUR, MISTWOOD, VAULT, LIGHTHOUSE, ADVICE, NIGHTFALL, DEFEAT, DAWN];

pub fn opening(place: Place) -> &'static [Line] {
    ALL[place as usize]
}

/// What is written under a place's picture while it loads.
pub fn caption(place: Place) -> &'static str {
    [
        "Each morning the lighthouse called the sun home. Then one evening it went dark.",
        "Past the north gate lay the marsh, where the mist had swallowed every path.",
        "Under the roots of the wood, a stair led down to the lamplighters’ old halls.",
        "The last tunnel ran beneath the sea, and three hundred steps led up from it.",
    ][place as usize]
}

/// A conversation under way.
pub struct Speech {
    lines: &'static [Line],
    /// How many letters of this line show.
    pub letters: usize,
}

impl Speech {
    pub fn new(lines: &'static [Line]) -> Self {
        Self { lines, letters: 0 }
    }

    pub fn line(&self) -> &'static Line {
        &self.lines[0]
    }

    pub fn is_waiting(&self) -> bool {
        self.letters >= self.line().text.len()
    }

    /// A press finishes the line, or goes to the next. After the last there is no speech.
    pub fn advance(self, pressed: bool) -> Option<Self> {
        match (pressed, self.is_waiting()) {
            (true, true) => (self.lines.len() > 1).then(|| Self::new(&self.lines[1..])),
            (true, false) => Some(Self { letters: self.line().text.len(), ..self }),
            (false, waiting) => {
                Some(Self { letters: self.letters + usize::from(!waiting), ..self })
            }
        }
    }
}
