//! Adding up the groups of baked light.

use super::units::{Marks, Sample};
use crate::assets::SceneryData;
use crate::math::Rgb15;

/// The level of a group that is as it was baked. Stored light has 256 as full, so the top of a
/// product of the two is a channel of a colour.
pub(super) const FULL: i16 = 31 * 8;
/// The bits of such a product that are below a colour's.
const FRACTION: u32 = 11;
/// What a sum starts from, so that it is rounded.
pub(super) const DARK: [i32; 3] = [1 << (FRACTION - 1); 3];

/// What each group's red, green and blue are multiplied by.
pub(super) type Levels = [[i16; 3]; SceneryData::MAX_GROUPS];

/// Red, green and blue, from ten bits each.
#[inline(always)]
pub(super) fn channels(light: u32) -> [i32; 3] {
    [0, 10, 20].map(|shift| (light >> shift & 0x3FF) as i32)
}

#[inline(always)]
pub(super) fn color([red, green, blue]: [i32; 3]) -> Rgb15 {
    let level = |sum: i32| (sum as u32 >> FRACTION).min(31);
    Rgb15::from_bits((level(red) | level(green) << 5 | level(blue) << 10) as u16)
}

/// Follows a change in one group's levels, and marks the samples that it reaches. The sums are exact,
/// so no error builds up.
#[ferrids_macros::section(".itcm.scenery_baked")]
#[inline(never)]
pub(super) fn add(samples: &mut [Sample], light: &[u32], change: [i32; 3], marks: &mut Marks) {
    for ((samples, light), marks) in samples.chunks_mut(32).zip(light.chunks(32)).zip(marks) {
        let (mut reached, mut bit) = (0, 1u32);
        for (Sample { sums, .. }, &light) in samples.iter_mut().zip(light) {
            if light != 0 {
                let [red, green, blue] = channels(light);
                sums[0] += red * change[0];
                sums[1] += green * change[1];
                sums[2] += blue * change[2];
                reached |= bit;
            }
            bit <<= 1;
        }
        *marks |= reached;
    }
}
