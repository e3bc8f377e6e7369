//! Lines that have both of their ends, and no gaps.
//!
//! The engine draws a line between the corners of pixels, by a step with 18 bits of fraction. Its
//! rounding can drop a pixel, so this follows the same sums and adds a dot wherever it would.

use super::{HEIGHT, Painter, WIDTH};
use crate::gl::Sink;
use crate::gx::Primitive;
use crate::math::Rgb15;

type Point = (i32, i32);

const ONE: i32 = 1 << 18;

impl<S: Sink> Painter<'_, S> {
    /// Draws a line one pixel wide, with both of its ends.
    #[doc(alias = "glLine")]
    pub fn line(&mut self, from: (i32, i32), to: (i32, i32), color: Rgb15) {
        self.lines(&[from, to], color);
    }

    /// Draws the outline of a triangle through these pixels.
    #[doc(alias = "glTriangle")]
    pub fn triangle(&mut self, [a, b, c]: [(i32, i32); 3], color: Rgb15) {
        self.lines(&[a, b, c, a], color);
    }

    /// Draws a line from each point to the next.
    pub fn lines(&mut self, points: &[(i32, i32)], color: Rgb15) {
        if self.prepare(Primitive::Triangles, false, points) {
            self.gl.color(color);
            for (from, to) in points.windows(2).filter_map(|pair| clip(pair[0], pair[1])) {
                if from.1 <= to.1 { self.downward(from, to) } else { self.downward(to, from) }
            }
            self.step_forward();
        }
    }

    fn downward(&mut self, top: Point, bottom: Point) {
        let (width, height) = ((bottom.0 - top.0).abs() + 1, bottom.1 - top.1 + 1);
        let (leftward, end_y) = (bottom.0 < top.0, bottom.1 + 1);
        if width == 1 {
            return self.stroke(top, (top.0, end_y));
        }
        let (start_x, end_x) = if leftward { (top.0 + 1, bottom.0) } else { (top.0, bottom.0 + 1) };
        self.stroke((start_x, top.1), (end_x, end_y));
        let step = if width == height { ONE } else { width * (ONE / height) };
        if width <= height {
            if (height - 1) * step / ONE < width - 1 {
                self.stroke(bottom, bottom);
            }
            return;
        }
        for row in 0..height {
            // A row's run ends by a sum that has lost nine bits, and the next starts by the whole.
            let start = row * step + ONE / 2;
            let end = ((start & !0x1FF) + step) / ONE;
            if end < (start + step) / ONE {
                let gap = (if leftward { top.0 - end } else { top.0 + end }, top.1 + row);
                self.stroke(gap, gap);
            }
        }
    }

    fn stroke(&mut self, from: Point, to: Point) {
        self.first_corner(from);
        self.corner(to);
        self.corner(to);
    }
}

/// The part of a line that is on screen. The engine's own clipping would move its ends unseen.
fn clip(from: Point, to: Point) -> Option<(Point, Point)> {
    let on_screen = |(x, y): Point| (0..WIDTH).contains(&x) && (0..HEIGHT).contains(&y);
    if on_screen(from) && on_screen(to) {
        return Some((from, to));
    }
    // This limit keeps the products below within 64 bits.
    let wide = |(x, y): Point| [x, y].map(|value| i64::from(value.clamp(-1 << 29, 1 << 29)));
    let [a, b] = [wide(from), wide(to)];
    let (mut ends, last) = ([a, b], [i64::from(WIDTH) - 1, i64::from(HEIGHT) - 1]);
    for (axis, other) in [(0, 1), (1, 0)] {
        let [first, second] = ends.map(|end| end[axis]);
        if first.max(second) < 0 || first.min(second) > last[axis] {
            return None;
        }
        for end in ends.iter_mut().filter(|end| !(0..=last[axis]).contains(&end[axis])) {
            end[axis] = end[axis].clamp(0, last[axis]);
            let (rise, run) = (b[other] - a[other], b[axis] - a[axis]);
            let twice = 2 * (end[axis] - a[axis]) * rise * run.signum();
            end[other] = a[other] + (twice + run.abs()).div_euclid(2 * run.abs());
        }
    }
    let [from, to] = ends.map(|[x, y]| (x.clamp(0, last[0]) as i32, y as i32));
    Some((from, to))
}
