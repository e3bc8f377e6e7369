//! Moving lights, vertex by vertex, with no division or square root.

use super::units::{Glows, Marks, to_steps};
use crate::gl::PointLight;
use crate::gx::Vertex;
use crate::math::{F32, Rgb15};

/// A light's range, in the units that distances from it are measured in.
const RANGE: i32 = 1 << 12;

/// By the top byte of a squared distance: what turns the product of that offset and a normal of
/// length 127 into a cosine with 26 bits of fraction.
#[ferrids_macros::section(".dtcm.scenery")]
static INVERSE_DISTANCE: [u16; 256] = {
    let (mut table, mut index) = ([0; 256], 0);
    while index < 256 {
        let distance = ((2 * index as u64 + 1) << 31).isqrt();
        table[index] = ((1 << 34) / (127 * distance)) as u16;
        index += 1;
    }
    table
};

/// A [`PointLight`], in steps of a vertex's coordinate.
#[derive(Clone, Copy)]
pub(super) struct Lamp {
    centre: [i32; 3],
    range: i32,
    /// Turns an offset into a share of [`RANGE`], with 16 bits of fraction.
    reciprocal: i32,
    /// At the centre and at the range: red with blue in the upper half, and green.
    colors: [[u32; 2]; 2],
}

impl Lamp {
    /// `None` if it gives no light.
    pub(super) fn new(light: &PointLight, scale: F32) -> Option<Self> {
        let (range, colors) = (to_steps(light.range, scale), [light.color, light.end_color]);
        let spread = |color: Rgb15| {
            let [red, green, blue] = color.channels().map(u32::from);
            [red | blue << 16, green]
        };
        let position = [light.position.x, light.position.y, light.position.z];
        (range > 0 && colors != [Rgb15::BLACK; 2]).then(|| Self {
            centre: position.map(|axis| to_steps(axis, scale)),
            range,
            reciprocal: (RANGE << 16) / range,
            colors: colors.map(spread),
        })
    }

    pub(super) fn reaches(&self, [low, high]: &[Vertex; 2]) -> bool {
        let (low, high, mut square) = (low.to_array(), high.to_array(), 0);
        for axis in 0..3 {
            let [low, high] = [low[axis], high[axis]].map(|edge| i32::from(edge.to_bits()));
            let gap = (low - self.centre[axis]).max(self.centre[axis] - high).max(0);
            if gap >= self.range {
                return false;
            }
            square += ((gap * self.reciprocal) >> 16).pow(2);
        }
        square < RANGE * RANGE
    }

    /// Adds its light to the glows of the samples in range, and marks them.
    #[ferrids_macros::section(".itcm.scenery_moving")]
    #[inline(never)]
    pub(super) fn shine(&self, samples: &[[u32; 3]], glows: &mut Glows, marks: &mut Marks) {
        let Self { centre, range, reciprocal, .. } = *self;
        let x_of = |sample: &[u32; 3]| i32::from(sample[0] as i16) - centre[0];
        let first = samples.partition_point(|sample| x_of(sample) <= -range);
        let is_far = |offset: i32| (offset + range) as u32 >= 2 * range as u32;
        let mut index = first.wrapping_sub(1);
        for sample in &samples[first..] {
            index = index.wrapping_add(1);
            let (x, z) = (x_of(sample), i32::from(sample[1] as i16) - centre[2]);
            if is_far(x) {
                break;
            }
            let y = (sample[0] as i32 >> 16) - centre[1];
            if is_far(z) || is_far(y) {
                continue;
            }
            let offset = [x, y, z].map(|axis| (axis * reciprocal) >> 16);
            let square = offset[0].pow(2) + offset[1].pow(2) + offset[2].pow(2);
            if square < RANGE * RANGE
                && let Some(glow) = self.glow(sample, offset, square as u32)
            {
                let index = index % glows.len();
                // A channel that passes 255 stays there.
                let sum = glows[index] + glow;
                let over = sum & 0x1004_0100;
                glows[index] = (sum | (over - (over >> 8))) & 0x0FF3_FCFF;
                marks[index / 32] |= 1 << (index % 32);
            }
        }
    }

    /// In ten bits a channel, with 248 as full. `None` if the sample faces away.
    #[inline(always)]
    fn glow(&self, &[_, second, third]: &[u32; 3], offset: [i32; 3], square: u32) -> Option<u32> {
        let normal = [second >> 16, second >> 24, third].map(|axis| i32::from(axis as i8));
        let away = normal[0] * offset[0] + normal[1] * offset[1] + normal[2] * offset[2];
        let away = (away * i32::from(INVERSE_DISTANCE[(square >> 16) as u8 as usize])) >> 18;
        let is_double_sided = third & 1 == 1;
        let facing = (128 + if is_double_sided { away.abs() } else { -away }).min(256);
        if facing <= 0 {
            return None;
        }
        let nearness = ((RANGE * RANGE) as u32 - square) >> 12;
        let near = (((nearness * nearness) >> 12) * facing as u32) >> 12;
        let ([inner, outer], far) = (self.colors, facing as u32 - near);
        let (red_blue, green) =
            (inner[0] * near + outer[0] * far, inner[1] * near + outer[1] * far);
        let reflect = |light: u32, shift: u32| (light * (third >> shift & 0xFF)) >> 13;
        let (red, blue) = (reflect(red_blue & 0xFFFF, 8), reflect(red_blue >> 16, 24));
        Some(red | reflect(green, 16) << 10 | blue << 20)
    }
}
