//! Matrices that know whether they would spoil the lighting.

use core::array::from_fn;

use crate::assets::rig::TermRecord;
use crate::math::{F32, Mat3, Mat4x3, Vec3};

/// From a node's space to the rig's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NodeMatrix {
    pub matrix: Mat4x3,
    /// Whether it may do more than turn and move.
    pub stretched: bool,
}

/// A matrix in two parts, which apply in this order.
pub(crate) struct Split {
    pub stretch: Mat3,
    /// It changes no length, so it suits normals.
    pub rigid: Mat4x3,
    pub mirrored: bool,
}

/// A word's two signed halfwords, the low one first.
#[inline(always)]
pub(crate) fn halves(word: u32) -> [i32; 2] {
    [(word as i16).into(), word as i32 >> 16]
}

impl NodeMatrix {
    pub(crate) const IDENTITY: Self = Self { matrix: Mat4x3::IDENTITY, stretched: false };

    /// From any matrix.
    pub(crate) fn new(matrix: Mat4x3) -> Self {
        let [x, y, z, _] = matrix.rows.map(Vec3::from);
        let near = |a: F32, b: F32| a.to_bits().abs_diff(b.to_bits()) < 16;
        let is_unit = |axis: Vec3| near(axis.length(), F32::ONE);
        let is_turn = [x, y, z].into_iter().all(is_unit) && near(x.cross(y).dot(z), F32::ONE);
        Self { matrix, stretched: !is_turn }
    }

    /// This and then `parent`. It rounds to the nearest, so that no bias builds up along a limb.
    #[inline(always)]
    pub(crate) fn within(&self, parent: &Self) -> Self {
        const HALF: i32 = F32::ONE.to_bits() / 2;
        let (a, b) = (&self.matrix.rows, &parent.matrix.rows);
        let stretched = self.stretched || parent.stretched;
        if stretched {
            return Self { matrix: product(&self.matrix, &parent.matrix), stretched };
        }
        // The elements of a turn fit in halfwords, which the processor multiplies in one cycle.
        let short = |element: F32| i32::from(element.to_bits() as i16);
        let turned = |row: usize, column: usize| {
            let term = |at: usize| short(a[row][at]) * short(b[at][column]);
            let sum = term(0).wrapping_add(term(1)).wrapping_add(term(2)).wrapping_add(HALF);
            F32::from_bits(sum >> F32::FRACTION_BITS)
        };
        let moved = |column: usize| {
            let term =
                |at: usize| i64::from(a[3][at].to_bits()) * i64::from(b[at][column].to_bits());
            let sum = (term(0) + term(1) + term(2) + i64::from(HALF)) >> F32::FRACTION_BITS;
            F32::from_bits(sum as i32).wrapping_add(b[3][column])
        };
        let row = |row: usize| [turned(row, 0), turned(row, 1), turned(row, 2)];
        let rows = [row(0), row(1), row(2), [moved(0), moved(1), moved(2)]];
        Self { matrix: Mat4x3 { rows }, stretched }
    }

    /// A weighted mean of nodes' matrices. The first term's own matrix is the identity.
    pub(crate) fn blend(terms: &[TermRecord], node: &dyn Fn(usize) -> Self) -> Self {
        let first = node(terms[0][0] as usize).matrix;
        let mut matrix = first;
        for term in &terms[1..] {
            let before = Mat4x3::from_words(|at| term[2 + at]);
            let other = product(&before, &node(term[0] as usize).matrix);
            let weight = F32::from_bits(term[1] as i32);
            let pairs = other.rows.as_flattened().iter().zip(first.rows.as_flattened());
            for (sum, (other, &first)) in matrix.rows.as_flattened_mut().iter_mut().zip(pairs) {
                *sum = sum.wrapping_add(other.wrapping_sub(first).wrapping_mul(weight));
            }
        }
        Self { matrix, stretched: true }
    }

    /// The y axis, which runs along a bone, keeps its direction. An axis of no length is made up
    /// from the other two.
    pub(crate) fn split(&self) -> Split {
        let rows = self.matrix.rows.map(Vec3::from);
        let [x, y, z] = from_fn(|axis| rows[axis].normalize());
        let y = if y == Vec3::ZERO { z.cross(x).normalize() } else { y };
        let ahead = if x == Vec3::ZERO { y.cross(z) } else { x }.cross(y);
        let axes = if ahead.dot(ahead) < F32::from_bits(16) {
            [Vec3::X, Vec3::Y, Vec3::Z]
        } else {
            let ahead = ahead.normalize();
            [y.cross(ahead), y, ahead]
        };
        let mirrored = axes[2].dot(z) < F32::ZERO;
        let axes = [axes[0], axes[1], if mirrored { -axes[2] } else { axes[2] }];
        Split {
            stretch: Mat3 { rows: from_fn(|row| axes.map(|axis| rows[row].dot(axis))) },
            rigid: Mat4x3 { rows: [axes[0], axes[1], axes[2], rows[3]].map(Vec3::to_array) },
            mirrored,
        }
    }
}

#[inline(never)]
fn product(first: &Mat4x3, second: &Mat4x3) -> Mat4x3 {
    *first * *second
}
