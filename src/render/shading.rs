//! A pixel's own colour, from its polygon's colour, its texel and the toon table.

use super::color::OPAQUE;
use super::geometry::Polygon;
use super::interpolation::SpanInterpolator;
use super::texture::Texture;
use super::{Frame, Pixel};
use crate::gx::PolygonMode;
use crate::math::Rgb15;

#[derive(Clone, Copy)]
enum Mode {
    /// The colour times the texel.
    Modulate,
    /// The texel laid over the colour, by the texel's alpha. Shadows have this too.
    Decal,
    /// Red picks an entry of the toon table, which takes the colour's place.
    Toon,
    /// Red makes a grey, and its entry of the toon table is added.
    Highlight,
}

pub(super) struct Shader<'a> {
    mode: Mode,
    /// Zero is a wireframe, which is solid whatever its texture says.
    alpha: u8,
    texture: Option<Texture<'a>>,
    toon_table: &'a [Rgb15; 32],
}

impl<'a> Shader<'a> {
    pub(super) fn new(frame: &'a Frame, polygon: &Polygon) -> Self {
        Self {
            mode: match polygon.attributes.mode() {
                PolygonMode::Modulation => Mode::Modulate,
                PolygonMode::Decal | PolygonMode::Shadow => Mode::Decal,
                PolygonMode::Toon if frame.registers.control.highlight() => Mode::Highlight,
                PolygonMode::Toon => Mode::Toon,
            },
            alpha: polygon.attributes.alpha(),
            texture: Texture::new(frame, polygon.texture, polygon.palette),
            toon_table: &frame.registers.toon_table,
        }
    }

    #[inline(always)]
    pub(super) fn is_usual(&self) -> bool {
        matches!(self.mode, Mode::Modulate) && self.alpha == OPAQUE
    }

    /// The colour in column `x` of a span.
    #[inline(always)]
    pub(super) fn color(&self, across: &SpanInterpolator, x: i32) -> Pixel {
        let fraction = across.fraction(x);
        let [red, green, blue] = fraction.color(&across.from, &across.to);
        let (red, green, blue) = ((red >> 3) as u8, (green >> 3) as u8, (blue >> 3) as u8);
        let toon = || Pixel::widened(self.toon_table[red as usize / 2], self.alpha);

        let mut color = match self.mode {
            Mode::Modulate | Mode::Decal => Pixel { red, green, blue, alpha: self.alpha },
            Mode::Toon => toon(),
            Mode::Highlight => Pixel { red, green: red, blue: red, alpha: self.alpha },
        };
        if let Some(texture) = &self.texture {
            let texel = texture.sample(fraction.tex_coord(&across.from, &across.to));
            color = match self.mode {
                Mode::Decal => decal(color, texel),
                _ => modulate(color, texel),
            };
        }
        if let Mode::Highlight = self.mode {
            color = color.combine(toon(), |own, added| (own + added).min(63));
        }
        if self.alpha == 0 { color.with_alpha(OPAQUE) } else { color }
    }
}

#[inline]
fn modulate(color: Pixel, texel: Pixel) -> Pixel {
    let product = |a: u32, b: u32| (a + 1) * (b + 1) - 1;
    let alpha = product(color.alpha as u32, texel.alpha as u32) / 32;
    color.combine(texel, |own, texel| product(own, texel) / 64).with_alpha(alpha as u8)
}

#[inline]
fn decal(color: Pixel, texel: Pixel) -> Pixel {
    match texel.alpha as u32 {
        0 => color,
        31 => texel.with_alpha(color.alpha),
        // The weights do sum to 31, not 32.
        alpha => color.combine(texel, |own, texel| (texel * alpha + own * (31 - alpha)) / 32),
    }
}
