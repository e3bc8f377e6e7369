//! What the parts of scenery's lighting share.

use crate::assets::SceneryData;
use crate::math::F32;

/// A bit for each sample.
pub(super) type Marks = [u32; SceneryData::MAX_SAMPLES / 32];

/// What the moving lights add to each sample.
pub(super) type Glows = [u32; SceneryData::MAX_SAMPLES];

/// How far a texture's coordinates are moved, in sixteenths of a texel.
pub(super) type Shift = [i16; 2];

#[derive(Clone, Copy)]
pub(super) struct Sample {
    /// Of the baked groups, each times its level.
    pub sums: [i32; 3],
    /// The words that hold its colour, which may be the same one.
    pub slots: [u16; 2],
}

/// A length of the level's, in steps of a vertex's coordinate. Far outside the level it is cut short.
pub(super) fn to_steps(length: F32, scale: F32) -> i32 {
    const FAR: i32 = 1 << 22;
    length.checked_div(scale).unwrap_or(length).to_bits().clamp(-FAR, FAR)
}

/// The numbers of the bits that are set, from the lowest.
#[inline(always)]
pub(super) fn bits(mut mask: u32) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let lowest = mask & mask.wrapping_neg();
        mask ^= lowest;
        lowest.checked_ilog2().map(|bit| bit as usize)
    })
}
