//! The colour that a normal gets, with the hardware's own rounding and overflows.

use super::wrap;
use crate::gx::{Material, Normal, ShininessTable};
use crate::math::{Mat3, Rgb15};

/// A light as the engine holds it, once the directional matrix has turned it.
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
        let reciprocal = (1i32 << 18).checked_div(512 - along[2]).unwrap_or(0);
        Self { color, toward: along.map(|axis| wrap(-axis, 11)), reciprocal }
    }
}

/// A direction times the directional matrix, in 512ths, wrapped to 11 bits.
#[inline]
pub(super) fn turn(direction: Normal, matrix: &Mat3) -> [i32; 3] {
    let [x, y, z] = [direction.x(), direction.y(), direction.z()].map(|v| i32::from(v.to_bits()));
    // Only the low 23 bits of the sum survive, so it may wrap on the way.
    let term = |axis: i32, row: usize, column: usize| {
        axis.wrapping_mul(matrix.rows[row][column].to_bits())
    };
    [0, 1, 2].map(|j| {
        wrap(term(x, 0, j).wrapping_add(term(y, 1, j)).wrapping_add(term(z, 2, j)) >> 12, 11)
    })
}

/// What one light adds to red, green and blue. [`Share::STEP`] is one step of a channel.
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
        let mut sum = self.material.emission.channels().map(|level| u32::from(level) * Share::STEP);
        for Share { diffuse, specular, ambient } in self.shares(normal) {
            for channel in 0..3 {
                let share = diffuse[channel] + specular[channel] + ambient[channel];
                sum[channel] = sum[channel].saturating_add(share);
            }
        }
        let [red, green, blue] = sum.map(|level| (level / Share::STEP).min(31) as u8);
        Rgb15::new(red, green, blue)
    }

    /// Each light's part of [`color`](Self::color), which is their sum plus the emission.
    #[inline]
    pub fn shares(&self, normal: Normal) -> impl Iterator<Item = Share> {
        let normal = turn(normal, &self.matrix);
        self.lights.iter().map(move |light| self.share(light, normal))
    }

    #[inline]
    fn share(&self, light: &Light, normal: [i32; 3]) -> Share {
        // Each product is rounded down on its own.
        let facing: i32 = (0..3).map(|axis| (light.toward[axis] * normal[axis]) >> 9).sum();
        let (diffuse, mut shine) = if facing > 0 {
            // Twice the squared cosine to the half vector, less one: the cosine of twice the angle.
            let square = (wrap(facing + normal[2], 11).pow(2) >> 10) & 0x3FF;
            let shine = ((square * light.reciprocal) >> 8) - 512;
            (wrap(facing, 11), if shine < 0 { 0 } else { wrap(shine, 14).clamp(0, 511) })
        } else {
            (0, 0)
        };
        if self.material.shininess_table {
            shine = 2 * i32::from(self.table.entries()[shine as usize / 4]);
        }
        let reflect = |surface: Rgb15, level: i32| {
            let (surface, light) = (surface.channels(), light.color.channels());
            [0, 1, 2]
                .map(|i| (i32::from(surface[i]) * i32::from(light[i]) * level) as u32 & 0xF_FFFF)
        };
        Share {
            diffuse: reflect(self.material.diffuse, diffuse),
            specular: reflect(self.material.specular, shine),
            ambient: reflect(self.material.ambient, 512),
        }
    }
}
