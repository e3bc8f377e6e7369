//! A pixel's own colour, from its polygon's colour, its texel and the toon table.

use core::ops::Range;

use super::block::{BLOCK, Block, Colors, Columns, Ramp, block_at, blocks, each};
use super::color::OPAQUE;
use super::geometry::Polygon;
use super::interpolation::SpanInterpolator;
use super::texture::{Places, Texture};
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

/// What is worked out for a span, a stage at a time, before any of it is stored.
pub(super) struct Shaded {
    /// The [perspective](SpanInterpolator::perspective).
    pub parts: Columns<u16>,
    places: Places,
    pub colors: Colors,
}

impl Shaded {
    pub(super) const BLANK: Self = Self {
        parts: [0; _],
        places: [[0; _]; 2],
        colors: Colors { red_green: [0; _], blue_alpha: [0; _] },
    };
}

pub(super) struct Shader<'a> {
    mode: Mode,
    /// Zero is a wireframe, which is solid whatever its texture says.
    alpha: u8,
    texture: Option<&'a Texture<'a>>,
    toon_table: &'a [Rgb15; 32],
}

impl<'a> Shader<'a> {
    #[inline]
    pub(super) fn new(frame: &'a Frame, polygon: &Polygon, texture: Option<&'a Texture>) -> Self {
        Self {
            mode: match polygon.attributes.mode() {
                PolygonMode::Modulation => Mode::Modulate,
                PolygonMode::Decal | PolygonMode::Shadow => Mode::Decal,
                PolygonMode::Toon if frame.registers.control.highlight() => Mode::Highlight,
                PolygonMode::Toon => Mode::Toon,
            },
            alpha: polygon.attributes.alpha(),
            texture,
            toon_table: &frame.registers.toon_table,
        }
    }

    /// Finds the colours of some columns of a span, whose perspective is known.
    #[inline(always)]
    pub(super) fn shade(
        &self,
        across: &SpanInterpolator,
        columns: &Range<usize>,
        shaded: &mut Shaded,
    ) {
        if !matches!(self.mode, Mode::Modulate) || self.alpha == 0 || across.is_linear() {
            return self.shade_any(across, columns, shaded);
        }
        let Shaded { parts, places, colors } = shaded;
        if let Some(texture) = self.texture {
            let ramp =
                |lane| Ramp::new(across.from.tex_coord.get(lane), across.to.tex_coord.get(lane));
            let (s, t) = (ramp(0), ramp(1));
            for x in blocks(columns) {
                let parts = block_at(parts, x);
                texture.place(&s.at(parts), &t.at(parts), x, places);
            }
            texture.fetch(columns, places, colors);
        }

        let ramp = |lane| Ramp::new(across.from.color.get(lane), across.to.color.get(lane));
        let (ramps, alpha) = ([ramp(0), ramp(1), ramp(2)], u16::from(self.alpha));
        for x in blocks(columns) {
            let parts = *block_at(parts, x);
            let own = |lane: usize| -> Block<u16> {
                let nine_bits = ramps[lane].at(&parts);
                each(|i| nine_bits[i] >> 3)
            };
            let (red, green, blue) = (own(0), own(1), own(2));
            let (low, high) =
                (block_at(&mut colors.red_green, x), block_at(&mut colors.blue_alpha, x));
            if self.texture.is_some() {
                let both = |first, second, texel: u16, bits| {
                    product(first, texel & 0xFF, 6) | product(second, texel >> 8, bits) << 8
                };
                *low = each(|i| both(red[i], green[i], low[i], 6));
                *high = each(|i| both(blue[i], alpha, high[i], 5));
            } else {
                (*low, *high) = (each(|i| red[i] | green[i] << 8), each(|i| blue[i] | alpha << 8));
            }
        }
    }

    /// The same, a pixel at a time, and with the rarer cases too.
    #[inline(never)]
    fn shade_any(&self, across: &SpanInterpolator, columns: &Range<usize>, shaded: &mut Shaded) {
        let (Shaded { parts, places, colors }, from, to) = (shaded, across.from, across.to);
        if let Some(texture) = self.texture {
            for first in blocks(columns) {
                let (mut s, mut t) = ([0; BLOCK], [0; BLOCK]);
                for (i, x) in (0..BLOCK).zip(first..columns.end) {
                    let tex_coord = across.fraction(x, parts).lanes(from.tex_coord, to.tex_coord);
                    (s[i], t[i]) = (tex_coord.get(0) as u16, tex_coord.get(1) as u16);
                }
                texture.place(&s, &t, first, places);
            }
            texture.fetch(columns, places, colors);
        }
        for x in columns.clone() {
            let nine_bits = across.fraction(x, parts).lanes(from.color, to.color);
            let own = |lane| (nine_bits.get(lane) >> 3) as u8;
            let own = Pixel { red: own(0), green: own(1), blue: own(2), alpha: self.alpha };
            let texel = self.texture.map(|_| Pixel::from_word(colors.get(x)));
            colors.set(x, self.color(own, texel).to_word());
        }
    }

    #[inline(always)]
    fn color(&self, own: Pixel, texel: Option<Pixel>) -> Pixel {
        let toon = || Pixel::widened(self.toon_table[own.red as usize / 2], self.alpha);
        let mut color = match self.mode {
            Mode::Modulate | Mode::Decal => own,
            Mode::Toon => toon(),
            Mode::Highlight => Pixel { green: own.red, blue: own.red, ..own },
        };
        if let Some(texel) = texel {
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

/// Of two levels that have this many bits: `(a + 1) * (b + 1) - 1`, scaled back.
#[inline(always)]
fn product(a: u16, b: u16, bits: u32) -> u16 {
    a.wrapping_mul(b + 1).wrapping_add(b) >> bits
}

#[inline(always)]
fn modulate(color: Pixel, texel: Pixel) -> Pixel {
    let alpha = product(color.alpha.into(), texel.alpha.into(), 5) as u8;
    color.combine(texel, |own, texel| product(own as u16, texel as u16, 6).into()).with_alpha(alpha)
}

#[inline(always)]
fn decal(color: Pixel, texel: Pixel) -> Pixel {
    match texel.alpha as u32 {
        0 => color,
        31 => texel.with_alpha(color.alpha),
        // The weights do sum to 31, not 32.
        alpha => color.combine(texel, |own, texel| (texel * alpha + own * (31 - alpha)) / 32),
    }
}
