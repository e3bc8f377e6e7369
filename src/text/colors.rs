//! The colours of text.

use crate::math::Rgb15;

/// One of the five colours of a [`TextColors`]. In [markup](super::Text::with_markup) they are `{0}`
/// to `{4}`. Five, in three shades each, are what a row of a 2D palette holds.
///
/// An ink is only a number. The same text takes other colours from another [`TextColors`].
///
/// ```
/// use ferrids::text::{FontData, Ink, Text, TextColors};
///
/// const COLORS: TextColors =
///     TextColors::new(ferrids::rgb!(31, 31, 31)).with_ink(Ink::I1, ferrids::rgb!(31, 24, 0));
///
/// fn hint<'a>(font: &'a FontData<'a>) -> Text<'a> {
///     Text::new(font, "Find the {1}gold key{0}.").with_markup()
/// }
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Ink {
    /// The one that text starts in.
    #[default]
    I0,
    /// `{1}`
    I1,
    /// `{2}`
    I2,
    /// `{3}`
    I3,
    /// `{4}`
    I4,
}

impl Ink {
    /// All five, in order.
    pub const ALL: [Self; 5] = [Self::I0, Self::I1, Self::I2, Self::I3, Self::I4];
}

/// A colour for each [`Ink`], and the colour of what the text lies on.
///
/// A pixel of a layer or a sprite is either solid or absent. So the soft edges of an antialiased font
/// are mixed there with the *paper*, which starts black, and show as a fringe on any other colour.
///
/// ```
/// use ferrids::{prelude::*, text::{Ink, TextColors}};
///
/// const PAGE: TextColors =
///     TextColors::new(Rgb15::BLACK).with_ink(Ink::I1, Rgb15::RED).with_paper(Rgb15::WHITE);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextColors {
    inks: [Rgb15; 5],
    paper: Rgb15,
}

impl TextColors {
    /// Every ink in this colour.
    pub const fn new(color: Rgb15) -> Self {
        Self { inks: [color; 5], paper: Rgb15::BLACK }
    }

    /// Changes one ink.
    #[must_use]
    pub const fn with_ink(mut self, ink: Ink, color: Rgb15) -> Self {
        self.inks[ink as usize] = color;
        self
    }

    /// Sets the colour that soft edges fade to.
    #[must_use]
    pub const fn with_paper(self, paper: Rgb15) -> Self {
        Self { paper, ..self }
    }

    /// An ink's colour.
    pub const fn ink(&self, ink: Ink) -> Rgb15 {
        self.inks[ink as usize]
    }

    /// The colour of a pixel of which the ink covers so many thirds.
    pub(crate) fn shade(&self, ink: Ink, thirds: u8) -> Rgb15 {
        let (ink, paper) = (self.ink(ink).channels(), self.paper.channels());
        let mix = |at: usize| (ink[at] * thirds + paper[at] * (3 - thirds) + 1) / 3;
        Rgb15::new(mix(0), mix(1), mix(2))
    }

    /// Each ink's three shades, faintest first.
    pub(crate) fn palette(&self) -> [Rgb15; 15] {
        core::array::from_fn(|index| self.shade(Ink::ALL[index / 3], index as u8 % 3 + 1))
    }
}

/// White on black.
impl Default for TextColors {
    fn default() -> Self {
        Self::new(Rgb15::WHITE)
    }
}
