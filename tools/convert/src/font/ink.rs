//! Telling a picture's letters from their background, and from an outline or a shadow.

use std::str::FromStr;

use anyhow::{Context, Error, Result};
use glam::Vec3;
use image::Rgba;
use rustc_hash::FxHashMap;

use super::{MAX_SIDE, Options};
use crate::picture::{HexColor, RgbaImage};
use crate::sort::Arrange;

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

/// How far a shadow may be from its letter: to either side, and down.
const REACH: i32 = 4;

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
    let mut counts = FxHashMap::default();
    colors.for_each(|color| *counts.entry(color).or_insert(0) += 1);
    counts.into_iter().max_by_key(|&(color, count)| (count, color)).map(|(color, _)| color)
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

/// The pixels of some glyphs that are not background, by their places with the glyphs far apart. A
/// soft edge has no colour.
type Spots = FxHashMap<(i32, i32), Option<Color>>;

/// Those that have a colour.
type Spotted = FxHashMap<(i32, i32), Color>;

const SIDES: [(i32, i32); 4] = [(-1, 0), (1, 0), (0, -1), (0, 1)];

fn is_rim(spots: &Spots, (x, y): (i32, i32)) -> bool {
    SIDES.iter().any(|side| !spots.contains_key(&(x + side.0, y + side.1)))
}

fn brightness(color: Color) -> u32 {
    color.into_iter().map(u32::from).sum()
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

    fn spots(&self, glyphs: &mut dyn Iterator<Item = RgbaImage>) -> Spots {
        let mut spots = Spots::default();
        for (glyph, left) in glyphs.take(SAMPLES).zip((0..).step_by(2 * MAX_SIDE)) {
            for (x, y, pixel) in glyph.enumerate_pixels().filter(|it| it.2[3] >= 48) {
                let (color, alpha) = (rgb(pixel), pixel[3]);
                // Some tools darken an edge by its alpha, which does not make it a shadow.
                let brightest = color.into_iter().max().unwrap_or(0);
                let is_soft = alpha < 224 && (alpha / 2..alpha + 8).contains(&brightest);
                if self.background.is_none_or(|it| distance(color, [it; 2]) > 24.0) {
                    spots.insert((left + x as i32, y as i32), (!is_soft).then_some(color));
                }
            }
            if spots.len() > 1 << 15 {
                break;
            }
        }
        spots
    }

    /// Looks at some glyphs for a second ink. It is left out if it is an outline or a shadow, and
    /// either way there is a warning, unless the options say what to do.
    pub fn without_outline(
        mut self,
        glyphs: &mut dyn Iterator<Item = RgbaImage>,
        options: &Options,
        warnings: &mut Vec<String>,
    ) -> Self {
        if options.outline == Some(Outline::Keep) {
            return self;
        }
        let spots = self.spots(glyphs);
        let colors = || spots.values().flatten().copied();
        let outline = match options.outline {
            Some(Outline::Color(color)) => Some(color.0),
            _ => {
                let rim = commonest(
                    spots.iter().filter(|it| is_rim(&spots, *it.0)).filter_map(|it| *it.1),
                );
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
                    let mut both = [first, second];
                    both.arrange_by_key(|&color| brightness(color));
                    let [first, second] = both.map(hex);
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
            apart.arrange_by(f32::total_cmp);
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
    fn is_outline(&self, color: Color, spots: &Spots) -> bool {
        let colored = spots.iter().filter_map(|(&place, &color)| Some((place, color?)));
        let (letters, rest): (Spotted, Spotted) =
            colored.partition(|it| self.away(it.1, color) > CONTRAST);
        let most = |of: &Spotted, test: &dyn Fn((i32, i32), Color) -> bool| {
            let mut failures = of.iter().filter(|(place, color)| !test(**place, **color));
            !of.is_empty() && failures.nth(of.len() / 8).is_none()
        };
        // A few bright pixels within thick letters are a highlight.
        if most(&letters, &|place, _| !is_rim(spots, place)) && 8 * letters.len() > rest.len() {
            return true;
        }
        // Each letter casts a shadow there, and the colour is only there or on the way.
        let is_shadow = |(right, down): (i32, i32)| {
            let way = (right.min(0)..=right.max(0)).flat_map(|x| (0..=down).map(move |y| (x, y)));
            let is_cast = |x, y| way.clone().any(|by| letters.contains_key(&(x - by.0, y - by.1)));
            most(&letters, &|(x, y), _| spots.contains_key(&(x + right, y + down)))
                && most(&rest, &|(x, y), _| is_cast(x, y))
        };
        let mut offsets = (-REACH..=REACH).flat_map(|x| (0..=REACH).map(move |y| (x, y)));
        most(&letters, &|_, it| brightness(it) > brightness(color)) && offsets.any(is_shadow)
    }
}
