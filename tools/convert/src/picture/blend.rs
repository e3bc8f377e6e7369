//! Laying one pixel over another.
//!
//! The modes are those of the W3C's Compositing and Blending, and three more. Two places follow
//! the pictures that Aseprite exports instead, and say so.

use std::array::from_fn;

type Color = [f32; 3];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Normal,
    Multiply,
    Screen,
    Overlay,
    Darken,
    Lighten,
    ColorDodge,
    ColorBurn,
    HardLight,
    SoftLight,
    Difference,
    Exclusion,
    Hue,
    Saturation,
    Color,
    Luminosity,
    Addition,
    Subtract,
    Divide,
}

impl Mode {
    /// By its number in an Aseprite file.
    pub(super) fn numbered(number: usize) -> Option<Self> {
        use Mode::*;
        let all = [
            Normal, Multiply, Screen, Overlay, Darken, Lighten, ColorDodge, ColorBurn, HardLight,
            SoftLight, Difference, Exclusion, Hue, Saturation, Color, Luminosity, Addition,
            Subtract, Divide,
        ];
        all.get(number).copied()
    }

    /// What two opaque colours make.
    fn mix(self, below: Color, above: Color) -> Color {
        let each = |mix: fn(f32, f32) -> f32| from_fn(|index| mix(below[index], above[index]));
        match self {
            Self::Normal => above,
            Self::Multiply => each(|below, above| below * above),
            Self::Screen => each(screen),
            Self::Overlay => each(|below, above| hard_light(above, below)),
            Self::Darken => each(f32::min),
            Self::Lighten => each(f32::max),
            Self::ColorDodge => each(|below, above| divide(below, 1.0 - above)),
            Self::ColorBurn => each(|below, above| 1.0 - divide(1.0 - below, above)),
            Self::HardLight => each(hard_light),
            Self::SoftLight => each(soft_light),
            Self::Difference => each(|below, above| (below - above).abs()),
            Self::Exclusion => each(|below, above| below + above - 2.0 * below * above),
            Self::Hue => as_light_as(as_vivid_as(above, below), below),
            Self::Saturation => as_light_as(as_vivid_as(below, above), below),
            Self::Color => as_light_as(above, below),
            Self::Luminosity => as_light_as(below, above),
            Self::Addition => each(|below, above| (below + above).min(1.0)),
            Self::Subtract => each(|below, above| (below - above).max(0.0)),
            Self::Divide => each(divide),
        }
    }
}

/// Neither pixel is premultiplied. `opacity` is from 0 to 1.
pub(super) fn blend(below: &mut [u8; 4], above: [u8; 4], mode: Mode, opacity: f32) {
    if above[3] == 0 || opacity == 0.0 {
        return;
    } else if above[3] == 255 && opacity == 1.0 && mode == Mode::Normal {
        *below = above;
        return;
    }
    let split = |pixel: [u8; 4]| {
        let [red, green, blue, alpha] = pixel.map(|level| f32::from(level) / 255.0);
        ([red, green, blue], alpha)
    };
    let ((back, back_alpha), (front, alpha)) = (split(*below), split(above));
    let (alpha, mixed) = (alpha * opacity, mode.mix(back, front));
    let whole = alpha + back_alpha * (1.0 - alpha);
    // The W3C has `back_alpha` alone, which is the same where that is 0 or 1.
    let share = back_alpha + (1.0 - back_alpha) * back_alpha * alpha;
    let [red, green, blue] = from_fn(|index| {
        let front = front[index] + (mixed[index] - front[index]) * share;
        back[index] + (front - back[index]) * alpha / whole
    });
    *below = [red, green, blue, whole].map(|level| (level * 255.0 + 0.5) as u8);
}

fn screen(below: f32, above: f32) -> f32 {
    below + above - below * above
}

fn divide(below: f32, above: f32) -> f32 {
    if below == 0.0 { 0.0 } else { (below / above).min(1.0) }
}

fn hard_light(below: f32, above: f32) -> f32 {
    if above <= 0.5 { 2.0 * below * above } else { screen(below, 2.0 * above - 1.0) }
}

fn soft_light(below: f32, above: f32) -> f32 {
    let goal = match (above <= 0.5, below <= 0.25) {
        (true, _) => below * below,
        (false, true) => ((16.0 * below - 12.0) * below + 4.0) * below,
        (false, false) => below.sqrt(),
    };
    below + (2.0 * above - 1.0).abs() * (goal - below)
}

fn range([red, green, blue]: Color) -> (f32, f32) {
    (red.min(green).min(blue), red.max(green).max(blue))
}

fn as_vivid_as(color: Color, other: Color) -> Color {
    let ((least, most), (other_least, other_most)) = (range(color), range(other));
    if least == most {
        return [0.0; 3];
    }
    let mut vivid =
        color.map(|level| (level - least) * (other_most - other_least) / (most - least));
    // In Aseprite, if two neighbouring channels are both the lowest, the first stays as it was.
    if let Some(index) = (0..2).find(|&index| color[index..index + 2] == [least; 2]) {
        vivid[index] = least;
    }
    vivid
}

fn as_light_as(color: Color, other: Color) -> Color {
    let lightness = |[red, green, blue]: Color| 0.3 * red + 0.59 * green + 0.11 * blue;
    let (goal, own) = (lightness(other), lightness(color));
    let (least, most) = range(color);
    // Towards grey, until every channel fits.
    let scale = 1f32.min(goal / (own - least).max(1e-6)).min((1.0 - goal) / (most - own).max(1e-6));
    color.map(|level| goal + (level - own) * scale)
}
