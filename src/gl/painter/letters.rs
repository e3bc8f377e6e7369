//! Text on the screen.

use super::sprites::{corners, unscaled};
use super::{Painter, shows};
use crate::assets::Flip;
use crate::gl::Sink;
use crate::gl::order::{depth, recorded};
use crate::gx::Primitive;
use crate::math::Rgb15;

/// A letter's picture in the bound texture, and where it goes.
pub(crate) struct Stamp {
    pub texel: (i32, i32),
    pub size: (i32, i32),
    pub at: (i32, i32),
    pub color: Rgb15,
}

impl<S: Sink> Painter<'_, S> {
    /// Letters that run from left to right are one thing, with one depth and one ID.
    #[inline]
    pub(crate) fn letters(&mut self, letters: impl Iterator<Item = Stamp>) {
        let (mut last_x, is_soft) = (None, self.has_soft_texture());
        self.marks |= recorded::LETTER;
        for Stamp { texel, size, at, color } in letters {
            let end = (at.0 + size.0, at.1 + size.1);
            if !shows(at, end) {
                continue;
            }
            let follows = last_x.is_some_and(|x| x < at.0);
            match last_x.replace(at.0) {
                Some(_) if !follows => self.step_forward(),
                None if self.back.is_none() => self.order = self.order.max(depth::TEXT),
                _ => {}
            }
            if is_soft || !follows {
                self.prepare_part(Primitive::Quads, true, &corners(at, end), Some(follows));
            }
            self.gl.color(color);
            self.send_quad(corners(at, end), unscaled(texel, size, Flip::None));
        }
        if last_x.is_some() {
            self.step_forward();
        }
    }
}
