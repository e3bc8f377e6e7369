//! The ways to mirror a picture.

/// How a picture is mirrored, so that one drawing can face both ways. It stays in the same
/// rectangle, so art that is off centre there seems to jump.
///
/// ```
/// use ferrids::{assets::{Flip, TextureRegion}, gl::Painter, prelude::*};
///
/// fn draw_hero(p: &mut Painter<'_, impl Sink>, hero: TextureRegion, speed: i32) {
///     let flip = if speed < 0 { Flip::Horizontal } else { Flip::None };
///     p.sprite_flipped(hero, 120, 80, flip);
/// }
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[doc(alias("GL_FLIP_MODE", "GL_FLIP_H", "GL_FLIP_V"))]
pub enum Flip {
    /// As it was drawn.
    #[default]
    None,
    /// Left to right.
    Horizontal,
    /// Top to bottom.
    Vertical,
    /// Both, which is half a turn.
    Both,
}

impl Flip {
    /// Whether it mirrors left to right, and whether top to bottom.
    #[inline]
    pub(crate) const fn axes(self) -> (bool, bool) {
        (self as u8 & 1 != 0, self as u8 & 2 != 0)
    }
}
