//! Boxes and triangles, in plain colours.

use core::ops::Range;

use super::sprites::corners;
use super::{HEIGHT, Painter, WIDTH, is_drawn, shows};
use crate::gl::Sink;
use crate::gx::Primitive;
use crate::math::Rgb15;

impl<S: Sink> Painter<'_, S> {
    /// Draws one pixel.
    #[doc(alias = "glPutPixel")]
    pub fn pixel(&mut self, x: i32, y: i32, color: Rgb15) {
        self.fill_rectangle(x..x.saturating_add(1), y..y.saturating_add(1), color);
    }

    /// Fills these columns and rows.
    #[doc(alias = "glBoxFilled")]
    pub fn fill_rectangle(&mut self, x: Range<i32>, y: Range<i32>, color: Rgb15) {
        if self.prepare_box(&x, &y) {
            self.gl.color(color);
            self.area(x, y);
            self.step_forward();
        }
    }

    /// Draws the outermost pixels of these columns and rows.
    #[doc(alias = "glBox")]
    pub fn rectangle(&mut self, x: Range<i32>, y: Range<i32>, color: Rgb15) {
        if self.prepare_box(&x, &y) {
            self.gl.color(color);
            // Translucent sides must not overlap, or the corners blend twice. Solid ones do, since
            // melonDS 0.9.3 leaves the last pixel off the top and the bottom.
            let between = y.start + 1..y.end - 1;
            let sides = if self.alpha < 31 { between.clone() } else { y.clone() };
            self.area(x.clone(), y.start..y.start + 1);
            self.area(x.clone(), between.end.max(between.start)..y.end);
            self.area(x.start..x.start + 1, sides.clone());
            self.area((x.end - 1).max(x.start + 1)..x.end, sides);
            self.step_forward();
        }
    }

    /// Fills these columns and rows with a blend of the colours at the top left, bottom left,
    /// bottom right and top right.
    #[doc(alias = "glBoxFilledGradient")]
    pub fn gradient_rectangle(&mut self, x: Range<i32>, y: Range<i32>, colors: [Rgb15; 4]) {
        if !x.is_empty() && !y.is_empty() {
            self.polygon(Primitive::Quads, corners((x.start, y.start), (x.end, y.end)), colors);
        }
    }

    /// Fills a triangle. Its corners are the top left corners of these pixels, and two triangles
    /// that share a side have no gap between them.
    #[doc(alias = "glTriangleFilled")]
    pub fn fill_triangle(&mut self, corners: [(i32, i32); 3], color: Rgb15) {
        self.gradient_triangle(corners, [color; 3]);
    }

    /// As [`fill_triangle`](Self::fill_triangle), with a colour for each corner.
    #[doc(alias = "glTriangleFilledGradient")]
    pub fn gradient_triangle(&mut self, corners: [(i32, i32); 3], colors: [Rgb15; 3]) {
        self.polygon(Primitive::Triangles, corners, colors);
    }

    fn prepare_box(&mut self, x: &Range<i32>, y: &Range<i32>) -> bool {
        let (start, end) = ((x.start, y.start), (x.end, y.end));
        shows(start, end) && self.prepare(Primitive::Quads, false, &corners(start, end))
    }

    fn polygon<const N: usize>(
        &mut self,
        primitive: Primitive,
        corners: [(i32, i32); N],
        colors: [Rgb15; N],
    ) {
        if is_drawn(corners) && self.prepare(primitive, false, &corners) {
            self.gl.color(colors[0]);
            self.first_corner(corners[0]);
            for (corner, color) in corners.into_iter().zip(colors).skip(1) {
                self.gl.color(color);
                self.corner(corner);
            }
            self.step_forward();
        }
    }

    /// Sends a quad for the part of an area that is on screen.
    fn area(&mut self, x: Range<i32>, y: Range<i32>) {
        let (start, end) =
            ((x.start.max(0), y.start.max(0)), (x.end.min(WIDTH), y.end.min(HEIGHT)));
        if shows(start, end) {
            let [first, rest @ ..] = corners(start, end);
            self.first_corner(first);
            rest.into_iter().for_each(|corner| self.corner(corner));
        }
    }
}
