//! Drawing a font's outlines at one size.

use ab_glyph_rasterizer::{Point, Rasterizer, point};
use anyhow::{Result, ensure};
use ttf_parser::{GlyphId, OutlineBuilder};

use crate::font::{Glyph, MAX_SIDE, Options, thirds};

/// Takes an outline in the font's units to a picture.
struct Pen {
    picture: Rasterizer,
    scale: (f32, f32),
    origin: Point,
    start: Point,
    at: Point,
}

impl Pen {
    fn place(&self, x: f32, y: f32) -> Point {
        let (width, height) = self.picture.dimensions();
        let (x, y) = (self.origin.x + x * self.scale.0, self.origin.y - y * self.scale.1);
        point(x.clamp(0.0, width as f32 - 1.0), y.clamp(0.0, height as f32 - 1.0))
    }

    /// Moves on, and gives where it was.
    fn step(&mut self, x: f32, y: f32) -> Point {
        let to = self.place(x, y);
        std::mem::replace(&mut self.at, to)
    }
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.close();
        self.step(x, y);
        self.start = self.at;
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let from = self.step(x, y);
        self.picture.draw_line(from, self.at);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let (from, control) = (self.step(x, y), self.place(x1, y1));
        self.picture.draw_quad(from, control, self.at);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let (from, first, second) = (self.step(x, y), self.place(x1, y1), self.place(x2, y2));
        self.picture.draw_cubic(from, first, second, self.at);
    }

    fn close(&mut self) {
        self.picture.draw_line(self.at, self.start);
        self.at = self.start;
    }
}

/// Whether a pixel has the larger part of a stroke that covers no pixel by half.
fn holds_thin_stroke(coverage: &[f32], index: usize, width: usize) -> bool {
    let (here, at) = (coverage[index], |index: usize| coverage.get(index).copied().unwrap_or(0.0));
    [1, width].into_iter().any(|step| {
        let (before, after) = (at(index.wrapping_sub(step)), at(index + step));
        here > before && here >= after && here >= 0.25 && here + before.max(after) >= 0.45
    })
}

fn draw(
    font: &ttf_parser::Face<'_>,
    id: GlyphId,
    scale: (f32, f32),
    options: &Options,
) -> Result<Glyph> {
    let advance = (f32::from(font.glyph_hor_advance(id).unwrap_or(0)) * scale.0).round() as i32;
    let Some(bounds) = font.glyph_bounding_box(id) else {
        return Ok(Glyph { advance, ..Glyph::default() });
    };
    let pixels = |units: i16, scale: f32| (f32::from(units) * scale).floor() as i32;
    let (left, top) = (pixels(bounds.x_min, scale.0) - 2, pixels(bounds.y_max, -scale.1) - 1);
    let width = (pixels(bounds.x_max, scale.0) + 4 - left) as usize;
    let height = (pixels(bounds.y_min, -scale.1) + 3 - top) as usize;
    ensure!(width.max(height) <= MAX_SIDE + 6, "it is over {MAX_SIDE} pixels a side");
    let render = |shift: f32| {
        let (origin, at) = (point(shift - left as f32, -top as f32), point(0.0, 0.0));
        let mut pen = Pen { picture: Rasterizer::new(width, height), scale, origin, start: at, at };
        font.outline_glyph(id, &mut pen);
        pen.close();
        let mut coverage = vec![0.0; width * height];
        pen.picture.for_each_pixel(|index, covered| coverage[index] = covered.min(1.0));
        coverage
    };
    // In place of hinting, the glyph moves by the part of a pixel that leaves its stems sharpest.
    let sharpness = |coverage: &[f32]| coverage.iter().map(|it| it * it).sum::<f32>();
    let coverage = [-0.125, 0.125, -0.25, 0.25, -0.375, 0.375].into_iter().map(render).fold(
        render(0.0),
        |best, next| {
            if sharpness(&next) > 1.001 * sharpness(&best) { next } else { best }
        },
    );
    let pixel = |index: usize| match options.crisp && holds_thin_stroke(&coverage, index, width) {
        true => 3,
        false => thirds(coverage[index], options),
    };
    Ok(Glyph { advance, left, top, width, thirds: (0..coverage.len()).map(pixel).collect() })
}

pub struct Scaled<'a> {
    font: &'a ttf_parser::Face<'a>,
    /// From the font's units to pixels, across and down.
    scale: (f32, f32),
}

impl<'a> Scaled<'a> {
    pub fn new(font: &'a ttf_parser::Face<'a>, size: f32, x: Option<GlyphId>) -> Self {
        let across = size / f32::from(font.units_per_em());
        // Small letters are stretched to end on a whole pixel, or their tops would all be blurred.
        let x_height = x.and_then(|id| font.glyph_bounding_box(id));
        let x_height = x_height.map(|it| f32::from(it.y_max) * across).filter(|&it| it >= 4.0);
        Self { font, scale: (across, across * x_height.map_or(1.0, |it| it.round() / it)) }
    }

    /// The ascent, and the line's height.
    pub fn line(&self) -> (i32, i32) {
        let (font, bounds) = (self.font, self.font.global_bounding_box());
        let units = match font.ascender() {
            1.. => [font.ascender(), font.descender(), font.line_gap()],
            _ => [bounds.y_max, bounds.y_min.min(0), 0],
        };
        let [ascent, descent, gap] = units.map(|it| (f32::from(it) * self.scale.1).round() as i32);
        (ascent, ascent + descent.abs() + gap)
    }

    pub fn draw(&self, id: GlyphId, options: &Options) -> Result<Glyph> {
        draw(self.font, id, self.scale, options)
    }
}
