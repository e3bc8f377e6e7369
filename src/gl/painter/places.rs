//! The painter's calls for a [`Vec2`] or a [`Rect`].

use super::Painter;
use crate::assets::{Flip, TextureRegion};
use crate::gl::Sink;
use crate::math::{Rect, Rgb15, Vec2};

impl<S: Sink> Painter<'_, S> {
    /// As [`sprite_flipped`](Self::sprite_flipped), with its top left corner at a [`Vec2`].
    #[inline]
    pub fn sprite_at(&mut self, region: TextureRegion, place: impl Into<Vec2<i32>>, flip: Flip) {
        let Vec2 { x, y } = place.into();
        self.sprite_flipped(region, x, y, flip);
    }

    /// As [`sprite_stretched`](Self::sprite_stretched), over a [`Rect`].
    pub fn sprite_rect(&mut self, region: TextureRegion, area: impl Into<Rect<i32>>, flip: Flip) {
        let (x, y) = area.into().spans();
        self.sprite_stretched(region, x, y, flip);
    }

    /// As [`pixel`](Self::pixel), at a [`Vec2`].
    pub fn pixel_at(&mut self, place: impl Into<Vec2<i32>>, color: Rgb15) {
        let Vec2 { x, y } = place.into();
        self.pixel(x, y, color);
    }

    /// Fills a [`Rect`].
    pub fn fill_rect(&mut self, area: impl Into<Rect<i32>>, color: Rgb15) {
        let (x, y) = area.into().spans();
        self.fill_rectangle(x, y, color);
    }

    /// Draws the outermost pixels of a [`Rect`].
    pub fn rect(&mut self, area: impl Into<Rect<i32>>, color: Rgb15) {
        let (x, y) = area.into().spans();
        self.rectangle(x, y, color);
    }

    /// As [`gradient_rectangle`](Self::gradient_rectangle), over a [`Rect`].
    pub fn gradient_rect(&mut self, area: impl Into<Rect<i32>>, colors: [Rgb15; 4]) {
        let (x, y) = area.into().spans();
        self.gradient_rectangle(x, y, colors);
    }
}
