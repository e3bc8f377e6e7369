//! Parts of a texture, put on screen.

use core::ops::Range;

use super::{HEIGHT, Painter, WIDTH, is_drawn, pack, shows};
use crate::assets::{Flip, TextureRegion};
use crate::gl::Sink;
use crate::gx::{Opcode, Primitive};
use crate::math::{Angle, F32};

/// The texture coordinate at each end of a side, in 16ths of a texel.
type Ends = [i32; 2];

/// The ends that sample `texels` from `first` at the centre of each of `pixels`. The engine samples
/// at a pixel's corner, so both are moved on by half a pixel.
#[inline(always)]
fn ends(first: i32, texels: i32, pixels: i32, reversed: bool) -> Ends {
    let half = if texels == pixels { 8 } else { ((8 * texels + pixels / 2) / pixels).max(1) };
    let (start, end) = (16 * first, 16 * (first + texels));
    // Past 1,023 texels a half is more than a coordinate can hold.
    let half = half.min(8 * 1023);
    if reversed { [end - half, start - half] } else { [start + half, end + half] }
}

/// The texture coordinates of the corners, in the order that they are sent.
#[inline(always)]
fn upright([left, right]: Ends, [top, bottom]: Ends) -> [u32; 4] {
    [pack(left, top), pack(left, bottom), pack(right, bottom), pack(right, top)]
}

/// The texture coordinates of a sprite that is texel for pixel.
#[inline(always)]
pub(super) fn unscaled((s, t): (i32, i32), (width, height): (i32, i32), flip: Flip) -> [u32; 4] {
    let (across, down) = flip.axes();
    upright(ends(s, width, width, across), ends(t, height, height, down))
}

/// Anticlockwise from the top left.
#[inline(always)]
pub(super) fn corners((left, top): (i32, i32), (right, bottom): (i32, i32)) -> [(i32, i32); 4] {
    [(left, top), (left, bottom), (right, bottom), (right, top)]
}

impl<S: Sink> Painter<'_, S> {
    /// Draws a region of the bound texture, texel for pixel, with its top left corner here.
    #[doc(alias = "glSprite")]
    #[inline]
    pub fn sprite(&mut self, region: TextureRegion, x: i32, y: i32) {
        self.sprite_flipped(region, x, y, Flip::None);
    }

    /// As [`sprite`](Self::sprite), mirrored.
    #[inline]
    pub fn sprite_flipped(&mut self, region: TextureRegion, x: i32, y: i32, flip: Flip) {
        let size = region.size();
        let end = (x.wrapping_add(size.0), y.wrapping_add(size.1));
        if !shows((x, y), end) {
            return;
        }
        if self.ready_for_sprite {
            self.send_quad(corners((x, y), end), unscaled(region.position(), size, flip));
            self.step_forward();
        } else {
            self.prepare_and_send_sprite(region, (x, y), flip);
        }
    }

    /// Under w-buffering the engine cuts and interpolates coarsely, so this sends only what is on
    /// screen, in strips that are narrow enough to be exact.
    #[inline(never)]
    fn prepare_and_send_sprite(&mut self, region: TextureRegion, (x, y): (i32, i32), flip: Flip) {
        let ((s, t), (width, height)) = (region.position(), region.size());
        let (right, bottom, (across, down)) = (x + width, y + height, flip.axes());
        if !self.prepare(Primitive::Quads, true, &corners((x, y), (right, bottom))) {
            return;
        }
        let (mut start, last, widest) = match self.back {
            Some(_) => ((x.max(0), y.max(0)), (right.min(WIDTH), bottom.min(HEIGHT)), 96),
            None => ((x, y), (right, bottom), width),
        };
        while start.0 < last.0 {
            let end = (last.0.min(start.0 + widest), last.1);
            let s = s + if across { right - end.0 } else { start.0 - x };
            let t = t + if down { bottom - end.1 } else { start.1 - y };
            let size = (end.0 - start.0, end.1 - start.1);
            self.send_quad(corners(start, end), unscaled((s, t), size, flip));
            start.0 = end.0;
        }
        self.step_forward();
    }

    /// Stretches a region over these columns and rows.
    #[doc(alias("glSpriteScale", "glSpriteScaleXY", "glSpriteStretchHorizontal"))]
    pub fn sprite_stretched(
        &mut self,
        region: TextureRegion,
        x: Range<i32>,
        y: Range<i32>,
        flip: Flip,
    ) {
        let ((s, t), (width, height)) = (region.position(), region.size());
        let (start, end, (across, down)) = ((x.start, y.start), (x.end, y.end), flip.axes());
        if width > 0 && height > 0 && shows(start, end) && is_drawn([start, end]) {
            let s = ends(s, width, x.end - x.start, across);
            self.textured_quad(
                corners(start, end),
                upright(s, ends(t, height, y.end - y.start, down)),
            );
        }
    }

    /// Draws a region scaled across and down, and then turned clockwise, with its centre here. A
    /// negative scale mirrors it.
    ///
    /// Quarter turns are exact. At other angles each corner goes to the nearest whole pixel, since
    /// the engine has nothing finer.
    #[doc(alias("glSpriteRotate", "glSpriteRotateScale", "glSpriteRotateScaleXY"))]
    pub fn sprite_transformed(
        &mut self,
        region: TextureRegion,
        center: (i32, i32),
        angle: Angle,
        scale: (F32, F32),
    ) {
        let ((s, t), (width, height)) = (region.position(), region.size());
        // In 4,096ths of a pixel. Past this limit it is out of a vertex's reach in any case.
        let scaled = |side: i32, by: F32| {
            (i64::from(side) * i64::from(by.to_bits())).clamp(-1 << 29, 1 << 29) as i32
        };
        let size = (scaled(width, scale.0), scaled(height, scale.1));
        let pixels = ((size.0.abs() + 2048) >> 12, (size.1.abs() + 2048) >> 12);
        if pixels.0 == 0 || pixels.1 == 0 {
            return;
        }
        let at = |x: i32, y: i32| (center.0.saturating_add(x), center.1.saturating_add(y));
        let quarter = Angle::QUARTER_TURN.to_bits();
        if angle.to_bits() % quarter == 0 {
            let turns = (angle.to_bits() / quarter) & 3;
            let s = ends(s, width, pixels.0, (size.0 < 0) != matches!(turns, 2 | 3));
            let t = ends(t, height, pixels.1, (size.1 < 0) != matches!(turns, 1 | 2));
            let ((across, down), texels) = match upright(s, t) {
                [a, b, c, d] if turns & 1 == 1 => ((pixels.1, pixels.0), [a, d, c, b]),
                texels => (pixels, texels),
            };
            let (start, end) =
                (at(-across / 2, -down / 2), at(across - across / 2, down - down / 2));
            if is_drawn([start, end]) {
                self.textured_quad(corners(start, end), texels);
            }
            return;
        }
        let (sin, cos) = (angle.sin().to_bits(), angle.cos().to_bits());
        // Half of each side, turned, in 4,096ths.
        let half = |side: i32, by: i32| ((i64::from(side) * i64::from(by)) >> 13) as i32;
        let (right, down) =
            ((half(size.0, cos), half(size.0, sin)), (half(size.1, -sin), half(size.1, cos)));
        let round = |value: i32| (value + 2048) >> 12;
        // Opposite corners are rounded as one, which keeps the shape a parallelogram.
        let falling = (round(right.0 + down.0), round(right.1 + down.1));
        let rising = (round(right.0 - down.0), round(right.1 - down.1));
        let corners = [
            at(-falling.0, -falling.1),
            at(-rising.0, -rising.1),
            at(falling.0, falling.1),
            at(rising.0, rising.1),
        ];
        self.sprite_on_quad(region, corners);
    }

    /// Stretches a region between any four points that make a convex shape: where its top left,
    /// bottom left, bottom right and top right go.
    #[doc(alias = "glSpriteOnQuad")]
    #[inline]
    pub fn sprite_on_quad(&mut self, region: TextureRegion, corners: [(i32, i32); 4]) {
        let ((s, t), (width, height)) = (region.position(), region.size());
        // A sloping side can reach its end's value, which must not be a neighbour's texel.
        let inside = |first: i32, texels: i32| [16 * first, 16 * (first + texels) - 1];
        if width > 0 && height > 0 && is_drawn(corners) {
            self.textured_quad(corners, upright(inside(s, width), inside(t, height)));
        }
    }

    #[inline(always)]
    fn textured_quad(&mut self, corners: [(i32, i32); 4], texels: [u32; 4]) {
        // The copy keeps the corners out of memory unless they are needed there.
        if self.ready_for_sprite || self.prepare(Primitive::Quads, true, &{ corners }) {
            self.send_quad(corners, texels);
            self.step_forward();
        }
    }

    #[inline(always)]
    pub(super) fn send_quad(&mut self, corners: [(i32, i32); 4], texels: [u32; 4]) {
        self.gl.put(Opcode::TexCoord, [texels[0]]);
        self.first_corner(corners[0]);
        for index in 1..4 {
            self.gl.put(Opcode::TexCoord, [texels[index]]);
            self.corner(corners[index]);
        }
    }
}
