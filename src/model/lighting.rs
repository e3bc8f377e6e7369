//! The colour that a normal gets, with the hardware's own rounding and overflows.

use super::wrap;
use crate::gx::{Material, Normal, ShininessTable};
use crate::math::{Mat3, Rgb15};

/// Directions and levels are in 512ths.
const ONE: i32 = 512;
/// The width of a turned direction's component, with its sign.
const DIRECTION_BITS: u32 = 11;

/// One light of a [`Lighting`], as the engine holds it.
///
/// Its direction is as the camera sees it. For one that is fixed in the world, give the camera's
/// matrix to [`turned`](Self::turned).
///
/// ```
/// use ferrids::model::{Light, Lighting};
/// use ferrids::prelude::*;
///
/// let sun = [Light::new(Rgb15::WHITE, normal!(0, -1, 0))];
/// let lighting = Lighting::new(&sun, Material::default());
/// assert_eq!(lighting.color(normal!(0, 1, 0)), Rgb15::gray(29));
/// assert_eq!(lighting.color(normal!(0, -1, 0)), Rgb15::BLACK);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Light {
    /// Its colour.
    pub color: Rgb15,
    /// The way to the light, in 512ths.
    pub(super) toward: [i32; 3],
    /// What the engine has in place of normalising the half vector.
    reciprocal: i32,
}

impl Light {
    /// A light that has never been set.
    pub(super) const OFF: Self = Self { color: Rgb15::BLACK, toward: [0; 3], reciprocal: 0 };

    /// A light that shines along `direction`, as seen from the camera.
    pub fn new(color: Rgb15, direction: Normal) -> Self {
        Self::turned(color, direction, &Mat3::IDENTITY)
    }

    /// A light that was set while the directional matrix was `matrix`.
    pub fn turned(color: Rgb15, direction: Normal, matrix: &Mat3) -> Self {
        let along = turn(direction, matrix);
        let reciprocal = (1_i32 << 18).checked_div(ONE - along[2]).unwrap_or(0);
        Self { color, toward: along.map(|axis| wrap(-axis, DIRECTION_BITS)), reciprocal }
    }

    /// The dot product with a turned normal, if the light falls on its front.
    #[inline]
    fn incidence(&self, normal: [i32; 3]) -> Option<i32> {
        let along = |axis: usize| (self.toward[axis] * normal[axis]).div_euclid(ONE);
        Some(along(0) + along(1) + along(2)).filter(|&sum| sum > 0)
    }

    /// The cosine of twice the angle from a normal to the half vector, from 0 to 511.
    #[inline]
    fn highlight(&self, incidence: i32, normal_z: i32) -> i32 {
        // The half vector is the way to the light plus (0, 0, 1), so this is the dot product with it.
        let dot = wrap(incidence + normal_z, DIRECTION_BITS);
        let square = dot.pow(2).cast_unsigned() / 1024 % 1024;
        let cosine = (square.cast_signed() * self.reciprocal).div_euclid(256) - ONE;
        wrap(cosine.max(0), 14).clamp(0, ONE - 1)
    }

    /// What a surface's colour gives back of this light, at a level in 512ths.
    #[inline]
    fn reflected(&self, surface: Rgb15, level: i32) -> [u32; 3] {
        let (surface, light) = (surface.channels(), self.color.channels());
        core::array::from_fn(|channel| {
            let product = i32::from(surface[channel]) * i32::from(light[channel]) * level;
            product.cast_unsigned() % (1 << 20)
        })
    }
}

/// A direction times the directional matrix, in 512ths.
#[inline]
pub(super) fn turn(direction: Normal, matrix: &Mat3) -> [i32; 3] {
    // Only bits 12 to 22 of each sum are kept, so 32 are enough.
    let mut sums = [0_i32; 3];
    for (factor, row) in direction.to_vec3().to_array().into_iter().zip(&matrix.rows) {
        for (sum, entry) in sums.iter_mut().zip(row) {
            *sum = sum.wrapping_add(entry.to_bits().wrapping_mul(factor.to_bits() >> 3));
        }
    }
    sums.map(|sum| wrap(sum >> 12, DIRECTION_BITS))
}

/// What one light adds to red, green and blue, from [`Lighting::shares`]: to learn why a vertex has
/// its colour.
///
/// The numbers are far finer than a colour's. [`Share::STEP`] is one step of a channel.
///
/// ```
/// use ferrids::model::{Light, Lighting, Share};
/// use ferrids::prelude::*;
///
/// let lights = [Light::new(Rgb15::WHITE, normal!(0, 0, -1))];
/// let lighting = Lighting::new(&lights, Material::matte(Rgb15::RED));
/// let share = lighting.shares(normal!(0, 0, 1)).next().unwrap();
/// assert_eq!(share.diffuse.map(|level| level / Share::STEP), [29, 0, 0]);
/// assert_eq!(share.specular, [0; 3]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Share {
    /// From the light falling on the surface.
    pub diffuse: [u32; 3],
    /// From the highlight.
    pub specular: [u32; 3],
    /// From the light being on at all.
    pub ambient: [u32; 3],
}

impl Share {
    /// Fractions of a step are kept until every light is added, and then dropped.
    pub const STEP: u32 = 1 << 14;
}

/// Everything that decides a normal's colour.
///
/// The arithmetic was worked out on consoles by azusa and Jaklyy, for melonDS.
///
/// ```
/// use ferrids::model::{Light, Lighting};
/// use ferrids::prelude::*;
///
/// let lights = [Light::new(Rgb15::WHITE, normal!(0, 0, -1))];
/// let lighting = Lighting::new(&lights, Material::matte(Rgb15::RED));
/// // 31 times 31, over 32: one light never quite reaches full brightness.
/// assert_eq!(lighting.color(normal!(0, 0, 1)), rgb!(29, 0, 0));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Lighting<'a> {
    /// The lights that are on. The hardware has four at most.
    pub lights: &'a [Light],
    /// The surface.
    pub material: Material,
    /// Used if the material asks for it.
    pub table: &'a ShininessTable,
    /// The directional matrix when the normal is sent.
    pub matrix: Mat3,
}

impl<'a> Lighting<'a> {
    /// With the linear table, and normals as seen from the camera.
    pub const fn new(lights: &'a [Light], material: Material) -> Self {
        Self { lights, material, table: &ShininessTable::LINEAR, matrix: Mat3::IDENTITY }
    }

    /// The vertex colour that the hardware computes.
    #[inline]
    pub fn color(&self, normal: Normal) -> Rgb15 {
        let mut total = self.material.emission.channels().map(|own| u32::from(own) * Share::STEP);
        for Share { diffuse, specular, ambient } in self.shares(normal) {
            for (channel, total) in total.iter_mut().enumerate() {
                *total =
                    total.saturating_add(diffuse[channel] + specular[channel] + ambient[channel]);
            }
        }
        let [red, green, blue] = total.map(|total| (total / Share::STEP).min(31) as u8);
        Rgb15::new(red, green, blue)
    }

    /// Each light's part of [`color`](Self::color), which is their sum plus the emission.
    #[inline]
    pub fn shares(&self, normal: Normal) -> impl Iterator<Item = Share> {
        let (normal, material) = (turn(normal, &self.matrix), self.material);
        self.lights.iter().map(move |light| {
            let (diffuse, highlight) = light.incidence(normal).map_or((0, 0), |incidence| {
                (wrap(incidence, DIRECTION_BITS), light.highlight(incidence, normal[2]))
            });
            Share {
                diffuse: light.reflected(material.diffuse, diffuse),
                specular: light.reflected(material.specular, self.shaped(highlight)),
                ambient: light.reflected(material.ambient, ONE),
            }
        })
    }

    /// A highlight's level after the shininess table, if the material asks for that.
    #[inline]
    fn shaped(&self, level: i32) -> i32 {
        match self.material.shininess_table {
            true => 2 * i32::from(self.table.entries()[level as usize / 4]),
            false => level,
        }
    }
}
