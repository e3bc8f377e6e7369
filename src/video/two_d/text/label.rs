//! Text at a place, which replaces what was last written from there.

use core::fmt::{self, Write};

use super::layer::{Labels, TextLayer};
use crate::math::{Rect, Vec2};
use crate::system::Global;
use crate::text::{Align, FontData, Ink, Text};
use crate::video::Layer;
use crate::video::two_d::{EngineId, front};

const MOST_LABELS: usize = 64;
const MOST_BYTES: usize = 1024;

/// A place on a [`TextLayer`] to `write!` to, from [`TextLayer::at`].
///
/// Each `write!` replaces what was last written from the same point, and draws nothing if that is the
/// same. So write a score in every frame, without a thought for whether it changed.
///
/// The layers remember the last 64 points between them. A label is cut after 1,024 bytes. To move one,
/// write an empty one at its old point.
///
/// ```no_run
/// # use ferrids::{prelude::*, text::{Align, Ink}};
/// # fn show(hud: &mut TextLayer, score: u32, lives: u32) {
/// write!(hud.at((8, 8)), "Score {score}");
/// write!(hud.at((248, 8)).with_align(Align::Right).with_ink(Ink::I1), "Lives {lives}");
/// # }
/// ```
#[must_use = "give it to `write!`"]
pub struct TextLabel<'a> {
    layer: &'a mut TextLayer,
    place: Vec2<i32>,
    font: &'a FontData<'a>,
    width: Option<i32>,
    align: Align,
    ink: Ink,
    background: Option<Ink>,
}

/// A label that has been drawn.
struct Written {
    owner: (EngineId, Layer),
    place: Vec2<i32>,
    area: Rect<i32>,
    fingerprint: u32,
    /// False once something may have been drawn over it.
    is_whole: bool,
}

/// The latest is last. They are not in each layer, since that would lie on the stack.
static WRITTEN: Global<heapless::Vec<Written, MOST_LABELS>> = Global::new(heapless::Vec::new());

impl TextLayer {
    /// A [label](TextLabel) to `write!` to, whose top left corner is here. It is in the layer's
    /// [font](Self::set_font) and [ink](Self::set_ink).
    pub fn at(&mut self, place: impl Into<Vec2<i32>>) -> TextLabel<'_> {
        let (place, font, ink) = (place.into(), self.font(), self.ink);
        TextLabel {
            layer: self,
            place,
            font,
            width: None,
            align: Align::Left,
            ink,
            background: None,
        }
    }
}

impl<'a> TextLabel<'a> {
    /// In this font.
    pub fn with_font(self, font: &'a FontData<'a>) -> Self {
        Self { font, ..self }
    }

    /// In this ink.
    pub fn with_ink(self, ink: Ink) -> Self {
        Self { ink, ..self }
    }

    /// Wrapped, as by [`Text::with_width`].
    pub fn with_width(self, pixels: i32) -> Self {
        Self { width: Some(pixels), ..self }
    }

    /// Aligned within its width, or with none, about its point.
    pub fn with_align(self, align: Align) -> Self {
        Self { align, ..self }
    }

    /// For a label on a [filled](TextLayer::fill_rect) panel: old text is erased to this ink, and does
    /// not leave a hole.
    pub fn with_background(self, ink: Ink) -> Self {
        Self { background: Some(ink), ..self }
    }

    /// What `write!` calls. There is no result to handle.
    pub fn write_fmt(&mut self, text: fmt::Arguments<'_>) {
        let mut line = Line(heapless::String::new());
        // What fits is kept.
        let _ = fmt::write(&mut line, text);
        self.replace(&line.0);
    }

    /// FNV-1a, of all that decides the pixels.
    fn fingerprint(&self, string: &str) -> u32 {
        let style = [self.align as u8, self.ink as u8, self.width.is_some().into(), 0];
        let words =
            [self.font.identity(), self.width.unwrap_or(0) as u32, u32::from_le_bytes(style)];
        let mix = |sum: u32, next: u32| (sum ^ next).wrapping_mul(0x0100_0193);
        string.bytes().map(u32::from).fold(words.into_iter().fold(0x811C_9DC5, mix), mix)
    }

    fn replace(&mut self, string: &str) {
        let (owner, place) = ((self.layer.engine, self.layer.layer), self.place);
        let (fingerprint, labels) = (self.fingerprint(string), self.layer.labels);
        let old = WRITTEN.with(|all| {
            match labels {
                Labels::Erased => all.retain(|it| it.owner != owner),
                Labels::Covered => all.iter_mut().for_each(|it| it.is_whole &= it.owner != owner),
                Labels::Whole => {}
            }
            let index = all.iter().position(|it| it.place == place && it.owner == owner)?;
            Some(all.remove(index))
        });
        front::join(owner.0, owner.1);
        let tiles = self.layer.tiles();
        self.layer.labels = Labels::Whole;

        let mut erased = Rect::default();
        let area = match old {
            Some(old) if old.fingerprint == fingerprint && old.is_whole => old.area,
            _ => {
                if let Some(old) = old.filter(|old| old.fingerprint != fingerprint) {
                    let (x, y) = old.area.spans();
                    tiles.fill(x, y, self.background);
                    erased = old.area;
                }
                let text = Text::new(self.font, string).with_align(self.align).with_ink(self.ink);
                let letters = self.width.map_or(text, |width| text.with_width(width)).letters();
                letters.map(|it| it.moved(place.x, place.y)).fold(
                    Rect::default(),
                    |area, letter| {
                        tiles.draw(&letter);
                        let (x, y) = tiles.area_of(&letter);
                        if x.is_empty() || y.is_empty() { area } else { area.union((x, y)) }
                    },
                )
            }
        };
        WRITTEN.with(|all| {
            if !erased.is_empty() {
                let is_cut = |it: &&mut Written| it.owner == owner && it.area.overlaps(erased);
                all.iter_mut().filter(is_cut).for_each(|it| it.is_whole = false);
            }
            if !area.is_empty() {
                if all.is_full() {
                    all.remove(0);
                }
                let _ = all.push(Written { owner, place, area, fingerprint, is_whole: true });
            }
        });
    }
}

/// Takes as many whole characters as fit.
struct Line(heapless::String<MOST_BYTES>);

impl Write for Line {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let fits = &text[..text.floor_char_boundary(MOST_BYTES - self.0.len())];
        let _ = self.0.push_str(fits);
        if fits.len() == text.len() { Ok(()) } else { Err(fmt::Error) }
    }
}
