//! Rotation and scaling of 2D layers and sprites.

use crate::math::{Angle, F32, Vec2};

/// Turns and scales a picture around one of its points, and puts that point somewhere on screen.
///
/// The hardware keeps 8 fraction bits, and cannot shrink to under a 128th: at a smaller scale, zero
/// included, nothing is drawn.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut wheel: AffineMap) {
/// // Turn about the middle of a picture of 64x64, in the middle of the screen.
/// wheel.set_transform(&Transform { angle: deg!(45), ..Transform::placing((32, 32), (128, 96)) });
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transform {
    /// Clockwise.
    pub angle: Angle,
    /// Across and down. 2 is twice the size; a negative scale mirrors.
    pub scale: (F32, F32),
    /// The point in the picture, in pixels.
    pub pivot: (F32, F32),
    /// Where that point goes on the screen.
    pub position: (i32, i32),
}

impl Transform {
    /// The picture as it is, at the top left.
    pub const IDENTITY: Self = Self {
        angle: Angle::ZERO,
        scale: (F32::ONE, F32::ONE),
        pivot: (F32::ZERO, F32::ZERO),
        position: (0, 0),
    };

    /// Puts the picture's point `pivot` at `position` on the screen, with no turn or scale.
    pub fn placing(pivot: impl Into<Vec2>, position: impl Into<Vec2<i32>>) -> Self {
        Self { pivot: pivot.into().into(), position: position.into().into(), ..Self::IDENTITY }
    }

    /// PA to PD, which map a step on screen to a step in the picture.
    /// There are none if the picture shrinks to nothing.
    pub(crate) fn matrix(&self) -> Option<[i16; 4]> {
        let (sin, cos, (across, down)) = (self.angle.sin(), self.angle.cos(), self.scale);
        let shows = |scale: F32| scale.to_bits().unsigned_abs() >= F32::ONE.to_bits() as u32 / 128;
        (shows(across) && shows(down)).then(|| {
            [cos / across, sin / across, -sin / down, cos / down].map(|step| {
                ((step.to_bits() + 8) >> 4).clamp(i16::MIN.into(), i16::MAX.into()) as i16
            })
        })
    }

    /// The point of the picture under the screen's top left corner.
    pub(crate) fn origin(&self, [a, b, c, d]: [i16; 4]) -> [i32; 2] {
        let (x, y) = self.position;
        let along = |pivot: F32, across: i16, down: i16| {
            (pivot.to_bits() >> 4)
                .wrapping_sub(x.wrapping_mul(across.into()))
                .wrapping_sub(y.wrapping_mul(down.into()))
        };
        [along(self.pivot.0, a, b), along(self.pivot.1, c, d)]
    }
}

impl Default for Transform {
    fn default() -> Self {
        Self::IDENTITY
    }
}
