//! Telling a picture's letters from their background, and from an outline or a shadow.

use std::collections::BTreeMap;
use std::str::FromStr;

use anyhow::{Context, Error, Result};
use glam::Vec3;
use image::Rgba;

use super::Options;
use crate::picture::{HexColor, RgbaImage};

/// What to do with an outline or a shadow around a picture's letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outline {
    /// It is part of the letters.
    Keep,
    /// It is left out, if there is one.
    Drop,
    /// It has this colour, and is left out.
    Color(HexColor),
}

impl FromStr for Outline {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let color = || text.parse().ok().map(Self::Color);
        let flag = text.parse().ok().map(|keep| if keep { Self::Keep } else { Self::Drop });
        flag.or_else(color)
            .with_context(|| format!("`{text}` is not true, false or a colour like 000000"))
    }
}

pub const OUTLINE_DROPPED: &str = "its letters' outline or shadow is left out, since a font has \
    one ink; `outline = false` accepts that, and `outline = true` makes it part of the letters";

/// Colours nearer than this are shades of one ink.
const CONTRAST: f32 = 96.0;
/// How many glyphs are enough to judge a font by.
pub const SAMPLES: usize = 256;

/// How far right and down a shadow may be from its letter.
#[rustfmt::skip]
const SHADOWS: [(i32, i32); 14] = [
    (1, 0), (0, 1), (1, 1), (2, 0), (0, 2), (2, 1), (1, 2), (2, 2), (0, 3), (3, 3), (0, 4), (4, 4),
    (5, 5), (6, 6),
];

type Color = [u8; 3];

fn rgb(pixel: &Rgba<u8>) -> Color {
    [pixel[0], pixel[1], pixel[2]]
}

fn hex([red, green, blue]: Color) -> String {
    format!("{red:02X}{green:02X}{blue:02X}")
}

/// How far a colour is from every mixture of two others, in the channel where that is most.
fn distance(color: Color, ends: [Color; 2]) -> f32 {
    let [color, from, to] = [color, ends[0], ends[1]].map(|it| Vec3::from(it.map(f32::from)));
    let along = (color - from).dot(to - from) / from.distance_squared(to).max(1.0);
    (color - from.lerp(to, along.clamp(0.0, 1.0))).abs().max_element()
}

pub fn commonest(colors: impl Iterator<Item = Color>) -> Option<Color> {
    let mut counts = BTreeMap::new();
    colors.for_each(|color| *counts.entry(color).or_insert(0) += 1);
    counts.into_iter().max_by_key(|&(_, count)| count).map(|(color, _)| color)
}

/// The way from a pixel to how much of it is a letter.
pub struct Ink {
    /// What is not ink, besides transparency.
    background: Option<Color>,
    /// The most that any pixel differs from the background.
    furthest: f32,
    /// The outline's colour, and how far the letters' is from it.
    outline: Option<(Color, f32)>,
}

/// A pixel of a glyph that is not background.
struct Spot {
    color: Color,
    /// Whether the background is beside it.
    is_rim: bool,
    /// The colour at each place from which a shadow could fall on it.
    before: [Option<Color>; SHADOWS.len()],
}

impl Ink {
    /// Takes all but the background for ink. That is the key, or transparency, or `blank`, or else the
    /// commonest colour.
    pub fn new(image: &RgbaImage, key: Option<HexColor>, blank: Option<Color>) -> Self {
        let is_solid = image.pixels().all(|pixel| pixel[3] == 255);
        let guess = || blank.or_else(|| commonest(image.pixels().map(rgb)));
        let background = key.map(|key| key.0).or_else(|| is_solid.then(guess)?);
        let ink = Self { background, furthest: 1.0, outline: None };
        Self {
            furthest: image.pixels().map(|pixel| ink.coverage(pixel)).fold(1.0, f32::max),
            ..ink
        }
    }

    pub fn coverage(&self, pixel: &Rgba<u8>) -> f32 {
        let share = match (self.outline, self.background) {
            (Some((outline, full)), _) => (self.away(rgb(pixel), outline) / full).min(1.0),
            (None, Some(background)) => {
                let apart = |at: usize| f32::from(pixel[at].abs_diff(background[at]));
                (0..3).map(apart).sum::<f32>() / self.furthest
            }
            (None, None) => 1.0,
        };
        share * f32::from(pixel[3]) / 255.0
    }

    /// How far a colour is from another, and from that one's soft edges.
    fn away(&self, color: Color, other: Color) -> f32 {
        distance(color, [other, self.background.unwrap_or(other)])
    }

    fn spots(&self, glyph: &RgbaImage, spots: &mut Vec<Spot>) {
        let at = |x: u32, y: u32| {
            let pixel = glyph.get_pixel_checked(x, y)?;
            let (color, alpha) = (rgb(pixel), pixel[3]);
            // Some tools darken a soft edge by its alpha, which does not make it a shadow.
            let brightest = color.into_iter().max().unwrap_or(0);
            if alpha < 48 || alpha < 224 && (alpha / 2..alpha + 8).contains(&brightest) {
                return None;
            }
            self.background.is_none_or(|it| distance(color, [it; 2]) > 24.0).then_some(color)
        };
        for (x, y, _) in glyph.enumerate_pixels() {
            let Some(color) = at(x, y) else { continue };
            let near =
                |across, down| at(x.wrapping_add_signed(across), y.wrapping_add_signed(down));
            let sides = [near(-1, 0), near(1, 0), near(0, -1), near(0, 1)];
            let before = SHADOWS.map(|(across, down)| near(-across, -down));
            spots.push(Spot { color, is_rim: sides.contains(&None), before });
        }
    }

    /// Looks at some glyphs for a second ink. It is left out if it is an outline or a shadow, and
    /// either way there is a warning, unless the options say what to do.
    pub fn without_outline(
        mut self,
        glyphs: impl Iterator<Item = RgbaImage>,
        options: &Options,
        warnings: &mut Vec<String>,
    ) -> Self {
        if options.outline == Some(Outline::Keep) {
            return self;
        }
        let mut spots = Vec::new();
        for glyph in glyphs.take(SAMPLES) {
            if spots.len() < 1 << 15 {
                self.spots(&glyph, &mut spots);
            }
        }
        let colors = || spots.iter().map(|spot| spot.color);
        let outline = match options.outline {
            Some(Outline::Color(color)) => Some(color.0),
            _ => {
                let rim = commonest(spots.iter().filter(|it| it.is_rim).map(|it| it.color));
                let Some(first) = rim else { return self };
                let is_other = |&color: &Color| {
                    self.away(color, first) > CONTRAST && self.away(first, color) > CONTRAST / 4.0
                };
                let second = commonest(colors().filter(is_other));
                let Some(second) =
                    second.filter(|_| 20 * colors().filter(is_other).count() > spots.len())
                else {
                    return self;
                };
                let found = [first, second].into_iter().find(|&it| self.is_outline(it, &spots));
                if found.is_none() {
                    let (first, second) = (hex(first), hex(second));
                    warnings.push(format!(
                        "its letters have several colours, such as {first} and {second}, and all \
                         become one ink; `outline = true` accepts that, and `outline = \"{first}\"` \
                         leaves one out"
                    ));
                } else if options.outline.is_none() {
                    warnings.push(OUTLINE_DROPPED.into());
                }
                found
            }
        };
        self.outline = outline.map(|outline| {
            let mut apart: Vec<f32> = colors().map(|color| self.away(color, outline)).collect();
            apart.sort_by(f32::total_cmp);
            // Letters may be shaded, and their edges are mixed with the outline.
            let most = apart.last().map_or(1.0, |most| most.max(1.0));
            let letters = &apart[apart.partition_point(|&it| it < most / 2.0)..];
            (outline, letters.get(letters.len() * 2 / 3).copied().unwrap_or(most))
        });
        self
    }

    pub fn has_outline(&self) -> bool {
        self.outline.is_some()
    }

    /// Whether a colour lies all around the others, or where they would cast a shadow.
    fn is_outline(&self, color: Color, spots: &[Spot]) -> bool {
        let is_letter = |other: Color| self.away(other, color) > CONTRAST;
        let (letters, rest): (Vec<_>, Vec<_>) = spots.iter().partition(|it| is_letter(it.color));
        let share = |spots: &[&Spot], test: &dyn Fn(&Spot) -> bool| {
            spots.iter().filter(|spot| test(spot)).count() as f32 / spots.len() as f32
        };
        // A few bright pixels within thick letters are a highlight.
        let surrounds = share(&letters, &|it| it.is_rim) < 0.1 && 8 * letters.len() > rest.len();
        // Each letter casts one there, and the colour is only there or on the way.
        let is_shadow = |(at, (right, down)): (usize, (i32, i32))| {
            let cast = spots.iter().filter(|spot| spot.before[at].is_some_and(is_letter)).count();
            let is_cast = |spot: &Spot| {
                let mut casters = SHADOWS.into_iter().zip(spot.before);
                casters.any(|((x, y), it)| x <= right && y <= down && it.is_some_and(is_letter))
            };
            cast as f32 > 0.85 * letters.len() as f32 && share(&rest, &is_cast) > 0.85
        };
        let brightness = |color: Color| color.iter().map(|&it| u32::from(it)).sum::<u32>();
        let is_darkest = share(&letters, &|it| brightness(it.color) > brightness(color)) > 0.9;
        surrounds || (is_darkest && SHADOWS.into_iter().enumerate().any(is_shadow))
    }
}
