//! A node's translation, rotation and scale, from a clip's packed keys.

use core::array::from_fn;

use super::node_matrix::{NodeMatrix, halves};
use super::{Clip, RigData};
use crate::assets::rig::NodeRecord;
use crate::math::{F32, Mat4x3};

const ONE: i32 = F32::ONE.to_bits();
/// The fraction bits of a quaternion.
const TURN_BITS: u32 = 14;

/// A node against its parent.
#[derive(Clone, Copy)]
pub(super) struct Local {
    translation: [i32; 3],
    /// A quaternion, x first, of a length from about a half to one.
    rotation: [i32; 4],
    scale: [i32; 3],
}

/// Reads one moment of a clip, a node at a time, in order.
#[derive(Clone, Copy, Default)]
pub(super) struct Reader<'a> {
    /// Each track is a head and then its keys.
    tracks: &'a [[u32; 2]],
    time: u32,
}

impl<'a> Reader<'a> {
    #[track_caller]
    pub(super) fn new(rig: &RigData<'a>, clip: Clip, time: F32) -> Self {
        let record = rig.clips.get(usize::from(clip.index));
        let record = record.filter(|record| record[0] as i32 == clip.duration().to_bits());
        let &[_, shift, first, end] = record.expect("the clip is another rig's");
        let tracks = &rig.keys[first as usize..end as usize];
        Self { tracks, time: time.to_bits() as u32 >> shift }
    }

    #[inline(always)]
    pub(super) fn read(&mut self, node: usize, record: &NodeRecord) -> Local {
        let mut local = Local::at_rest(record);
        while let [[head, count], rest @ ..] = self.tracks
            && usize::from(*head as u16) == node
            && let Some((keys @ [_, ..], later)) = rest.split_at_checked(*count as usize)
        {
            self.tracks = later;
            let [_, _, kind, shift] = head.to_le_bytes();
            let (from, to, t) = self.around(keys, kind & 4 != 0);
            if kind & 3 == 1 {
                // Twelve bits each, read as the top of a quaternion's fifteen.
                let unpack = |[low, high]: [u32; 2]| {
                    [low << 4, low >> 8 & 0xF0_0000 | high << 24, high << 12, high]
                        .map(|top| top as i32 >> 20 << 3)
                };
                local.rotation = mix(unpack(from), unpack(to), t);
            } else {
                let unpack = |[low, high]: [u32; 2]| {
                    let [y, z] = halves(high);
                    [halves(low)[1], y, z]
                };
                let steps = mix(unpack(from), unpack(to), t);
                let rest = if kind & 3 == 0 { &mut local.translation } else { &mut local.scale };
                *rest = from_fn(|axis| rest[axis].wrapping_add(steps[axis] << (shift & 15)));
            }
        }
        local
    }

    /// The keys on each side of the time, and how far it is from one to the other.
    #[inline(always)]
    fn around(&self, keys: &[[u32; 2]], steps: bool) -> ([u32; 2], [u32; 2], i32) {
        let time_of = |key: &[u32; 2]| key[0] & 0xFFFF;
        let next = keys.partition_point(|key| time_of(key) <= self.time).max(1);
        let from = keys[next - 1];
        match keys.get(next) {
            Some(&to) if !steps && (time_of(&from)..time_of(&to)).contains(&self.time) => {
                let (past, span) = (self.time - time_of(&from), time_of(&to) - time_of(&from));
                (from, to, ((past << F32::FRACTION_BITS) / span) as i32)
            }
            _ => (from, from, 0),
        }
    }
}

/// For values of up to 17 bits.
#[inline(always)]
fn mix<const N: usize>(from: [i32; N], to: [i32; N], t: i32) -> [i32; N] {
    from_fn(|at| from[at] + (((to[at] - from[at]) * t + ONE / 2) >> F32::FRACTION_BITS))
}

impl Local {
    #[inline(always)]
    pub(super) fn at_rest(record: &NodeRecord) -> Self {
        let ([x, y], [z, w]) = (halves(record[5]), halves(record[6]));
        Self {
            translation: from_fn(|axis| record[2 + axis] as i32),
            rotation: [x, y, z, w],
            scale: from_fn(|axis| record[7 + axis] as i32),
        }
    }

    /// Moves toward `other`, turning the shorter way.
    pub(super) fn blend(&mut self, other: &Self, weight: F32) {
        let lerp = |from: [i32; 3], to: [i32; 3]| {
            from_fn(|axis| {
                let step =
                    (i64::from(to[axis]) - i64::from(from[axis])) * i64::from(weight.to_bits());
                from[axis].wrapping_add((step >> F32::FRACTION_BITS) as i32)
            })
        };
        let alike: i32 = (0..4).map(|at| (self.rotation[at] * other.rotation[at]) >> 2).sum();
        let rotation = if alike < 0 { other.rotation.map(|part| -part) } else { other.rotation };
        self.rotation = mix(self.rotation, rotation, weight.to_bits());
        self.translation = lerp(self.translation, other.translation);
        self.scale = lerp(self.scale, other.scale);
    }

    #[inline(always)]
    pub(super) fn matrix(&self) -> NodeMatrix {
        let product = |a: i32, b: i32| a.wrapping_mul(b) >> TURN_BITS;
        // One over the squared length is (1 + e)(1 + e²)(1 + e⁴)..., where e is what that lacks of one.
        let squares = self.rotation.iter().fold(0i32, |sum, part| sum.wrapping_add(part * part));
        let mut lack = (1 << TURN_BITS) - (squares >> TURN_BITS);
        let mut inverse = (1 << TURN_BITS) + lack;
        for _ in 0..4 {
            lack = product(lack, lack);
            if lack == 0 {
                break;
            }
            inverse += product(inverse, lack);
        }

        let [x, y, z, w] = self.rotation;
        let [sx, sy, sz] = [x, y, z].map(|part| product(part, inverse));
        // Twice a sum of two products, as 20.12.
        let twice = |a: i32, b: i32, c: i32, d: i32| {
            a.wrapping_mul(b).wrapping_add(c.wrapping_mul(d)).wrapping_add(1 << 14) >> 15
        };
        let rows = [
            [ONE - twice(y, sy, z, sz), twice(x, sy, w, sz), twice(x, sz, -w, sy)],
            [twice(x, sy, -w, sz), ONE - twice(x, sx, z, sz), twice(y, sz, w, sx)],
            [twice(x, sz, w, sy), twice(y, sz, -w, sx), ONE - twice(x, sx, y, sy)],
            self.translation,
        ];
        let mut matrix =
            Mat4x3 { rows: from_fn(|row| from_fn(|at| F32::from_bits(rows[row][at]))) };
        let [a, b, c] = self.scale;
        let stretched = (a, b, c) != (ONE, ONE, ONE);
        if stretched {
            for (row, factor) in matrix.rows.iter_mut().zip(self.scale) {
                *row = row.map(|element| element.wrapping_mul(F32::from_bits(factor)));
            }
        }
        NodeMatrix { matrix, stretched }
    }
}
