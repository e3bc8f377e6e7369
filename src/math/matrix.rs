//! Matrices in the three shapes that the geometry engine loads.

use core::array::from_fn;
use core::fmt;
use core::ops::Mul;

use super::vector::{dot, write_tuple};
use super::{Angle, F32, Vec3, Vec4};

macro_rules! matrix {
    ($(#[$meta:meta])* $name:ident, $rows:literal x $columns:literal) => {
        $(#[$meta])*
        ///
        /// As on the hardware, vectors are rows: `point * a * b` applies `a` first. Each element of
        /// a product is summed at full width, rounded down once, and wraps on overflow.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[repr(transparent)]
        pub struct $name {
            /// The elements, in the order that the hardware takes them.
            pub rows: [[F32; $columns]; $rows],
        }

        impl $name {
            /// The matrix that changes nothing.
            pub const IDENTITY: Self = {
                let mut rows = [[F32::ZERO; $columns]; $rows];
                let mut i = 0;
                while i < $columns {
                    rows[i][i] = F32::ONE;
                    i += 1;
                }
                Self { rows }
            };

            /// The parameters of a load or multiply command.
            #[inline(always)]
            pub(crate) fn to_words(self) -> [u32; $rows * $columns] {
                from_fn(|i| self.rows[i / $columns][i % $columns].to_bits() as u32)
            }

            #[inline]
            pub(crate) fn from_words(word: impl Fn(usize) -> u32) -> Self {
                let element = |i: usize| F32::from_bits(word(i) as i32);
                Self { rows: from_fn(|row| from_fn(|column| element(row * $columns + column))) }
            }

            /// A row vector times the matrix.
            #[inline]
            fn apply(&self, vector: [F32; $rows]) -> [F32; $columns] {
                from_fn(|column| dot(vector, from_fn(|row| self.rows[row][column])))
            }
        }

        impl Default for $name {
            fn default() -> Self {
                Self::IDENTITY
            }
        }

        impl Mul for $name {
            type Output = Self;
            fn mul(self, other: Self) -> Self {
                Self { rows: from_fn(|row| other.apply(from_fn(|i| element(&self.rows, row, i)))) }
            }
        }

        /// One row after another.
        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                for (index, row) in self.rows.iter().enumerate() {
                    f.write_str(if index == 0 { "[" } else { " " })?;
                    write_tuple(f, row)?;
                }
                f.write_str("]")
            }
        }
    };
}

matrix! {
    /// A rotation, scale or shear: a transform that leaves the origin where it is.
    ///
    /// Every product is rounded, so a matrix that is turned a little in each frame drifts out of
    /// shape. Keep the [`Angle`], and make the matrix afresh.
    ///
    /// ```
    /// use ferrids::prelude::*;
    ///
    /// let turn = Mat3::rotation_z(deg!(90));
    /// assert_eq!(Vec3::X * turn, Vec3::Y);
    /// assert_eq!(Vec3::Y * turn.transpose(), Vec3::X);
    /// ```
    #[doc(alias = "m3x3")]
    Mat3, 3 x 3
}

matrix! {
    /// A [`Mat3`] and, in the last row, a translation: where an object or a camera is, and which
    /// way it faces.
    ///
    /// A [`Vec3`] that is multiplied by it is taken for a point, and so is moved too. Turn a
    /// direction with a [`Mat3`].
    ///
    /// ```
    /// use ferrids::prelude::*;
    ///
    /// let turn = Mat4x3::from(Mat3::rotation_z(deg!(90)));
    /// let step = Mat4x3::translation(vec3!(10, 0, 0));
    /// assert_eq!(Vec3::X * (turn * step), vec3!(10, 1, 0));
    /// assert_eq!(Vec3::X * (step * turn), vec3!(0, 11, 0));
    /// ```
    #[doc(alias = "m4x3")]
    Mat4x3, 4 x 3
}

matrix! {
    /// Any transform. A game needs one for its *projection*, which is the camera's lens: it takes
    /// points as the camera sees them to the clip coordinates of a [`Vec4`].
    ///
    /// The camera looks along -z, but the near and far limits are given as positive distances.
    /// Nothing outside them is drawn.
    ///
    /// ```
    /// use ferrids::prelude::*;
    ///
    /// let lens = Mat4::perspective(deg!(60), fx!(4.0 / 3.0), fx!(1)..fx!(100));
    /// let ahead = vec3!(0, 0, -5).extend(F32::ONE) * lens;
    /// assert_eq!(ahead.w, fx!(5));
    /// assert_eq!(Viewport::FULL.project(ahead), Some((128, 96)));
    /// ```
    #[doc(alias = "m4x4")]
    Mat4, 4 x 4
}

/// An element of a matrix that is padded out with the identity.
#[inline]
fn element<const R: usize, const C: usize>(rows: &[[F32; C]; R], row: usize, column: usize) -> F32 {
    if row < R && column < C { rows[row][column] } else { Mat4::IDENTITY.rows[row][column] }
}

macro_rules! reshape {
    ($($from:ident => $to:ident),*) => {$(
        impl From<$from> for $to {
            #[inline]
            fn from(matrix: $from) -> Self {
                Self { rows: from_fn(|row| from_fn(|column| element(&matrix.rows, row, column))) }
            }
        }
    )*};
}

reshape!(Mat3 => Mat4x3, Mat3 => Mat4, Mat4x3 => Mat4);

const O: F32 = F32::ZERO;
const I: F32 = F32::ONE;

impl Mat3 {
    /// A rotation that turns +y toward +z.
    #[inline]
    pub const fn rotation_x(angle: Angle) -> Self {
        let (sin, cos) = (angle.sin(), angle.cos());
        Self { rows: [[I, O, O], [O, cos, sin], [O, O.wrapping_sub(sin), cos]] }
    }

    /// A rotation that turns +z toward +x.
    #[inline]
    pub const fn rotation_y(angle: Angle) -> Self {
        let (sin, cos) = (angle.sin(), angle.cos());
        Self { rows: [[cos, O, O.wrapping_sub(sin)], [O, I, O], [sin, O, cos]] }
    }

    /// A rotation that turns +x toward +y.
    #[inline]
    pub const fn rotation_z(angle: Angle) -> Self {
        let (sin, cos) = (angle.sin(), angle.cos());
        Self { rows: [[cos, sin, O], [O.wrapping_sub(sin), cos, O], [O, O, I]] }
    }

    /// A rotation around `axis`, anticlockwise as seen from its tip. The axis may have any length
    /// but zero.
    #[inline]
    pub fn rotation(angle: Angle, axis: Vec3) -> Self {
        let [x, y, z] = axis.normalize().to_array().map(F32::to_bits);
        let (sin, cos) = (angle.sin().to_bits(), angle.cos().to_bits());
        // Every factor is within 2.0, so the products fit in a word.
        let versine = |axis: i32| (axis * (I.to_bits() - cos)) >> F32::FRACTION_BITS;
        let (vx, vy, vz) = (versine(x), versine(y), versine(z));
        let (xy, xz, yz) = (vx * y, vx * z, vy * z);
        let (sx, sy, sz, c) = (sin * x, sin * y, sin * z, cos << F32::FRACTION_BITS);
        let e = |wide: i32| F32::from_bits(wide >> F32::FRACTION_BITS);
        Self {
            rows: [
                [e(vx * x + c), e(xy + sz), e(xz - sy)],
                [e(xy - sz), e(vy * y + c), e(yz + sx)],
                [e(xz + sy), e(yz - sx), e(vz * z + c)],
            ],
        }
    }

    /// A scale along each axis.
    #[inline]
    pub const fn scaling(by: Vec3) -> Self {
        Self { rows: [[by.x, O, O], [O, by.y, O], [O, O, by.z]] }
    }

    /// Rows and columns exchanged. For a rotation, this is the inverse.
    pub fn transpose(self) -> Self {
        Self { rows: from_fn(|row| from_fn(|column| self.rows[column][row])) }
    }
}

impl Mat4x3 {
    /// A move by `offset`.
    #[inline]
    pub const fn translation(offset: Vec3) -> Self {
        Self { rows: [[I, O, O], [O, I, O], [O, O, I], offset.to_array()] }
    }

    /// The view from `eye` toward `target`. `up` may have any length, and must not lie along the
    /// line of sight.
    #[inline]
    #[track_caller]
    pub fn look_at(eye: Vec3, target: Vec3, up: Vec3) -> Self {
        let back = (eye - target).normalize();
        let right = up.cross(back).normalize();
        Self::view(eye, [right, back.cross(right), back])
    }

    /// The view from `eye`, whose own x, y and z axes are these.
    #[inline]
    #[track_caller]
    pub(crate) fn view(eye: Vec3, [right, top, back]: [Vec3; 3]) -> Self {
        Self {
            rows: [
                [right.x, top.x, back.x],
                [right.y, top.y, back.y],
                [right.z, top.z, back.z],
                [-eye.dot(right), -eye.dot(top), -eye.dot(back)],
            ],
        }
    }
}

impl Mat4 {
    /// The upper-left 3x3: what the matrix does to directions.
    #[inline]
    pub fn linear_part(&self) -> Mat3 {
        Mat3 { rows: from_fn(|row| from_fn(|column| self.rows[row][column])) }
    }
}

impl Mul<Mat3> for Vec3 {
    type Output = Self;
    #[inline]
    fn mul(self, matrix: Mat3) -> Self {
        matrix.apply(self.to_array()).into()
    }
}

/// Transforms a point: the translation applies.
impl Mul<Mat4x3> for Vec3 {
    type Output = Self;
    #[inline]
    fn mul(self, matrix: Mat4x3) -> Self {
        matrix.apply(self.extend(I).to_array()).into()
    }
}

impl Mul<Mat4> for Vec4 {
    type Output = Self;
    #[inline]
    fn mul(self, matrix: Mat4) -> Self {
        matrix.apply(self.to_array()).into()
    }
}
