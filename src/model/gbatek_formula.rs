//! Lighting as GBATEK describes it, for comparison.

use super::Lighting;
use super::lighting::turn;
use crate::gx::Normal;
use crate::math::Rgb15;

impl Lighting<'_> {
    /// The colour by GBATEK's documented formula, in floating point. **The hardware does not compute
    /// this**; [`color`](Self::color) is what it does.
    ///
    /// The two agree to a step without specular light. The formula's highlight is dimmer at its
    /// centre and spreads farther, since it never normalises the half vector.
    pub fn gbatek_formula_color(&self, normal: Normal) -> Rgb15 {
        let real = |vector: [i32; 3]| vector.map(|axis| f64::from(axis) / 512.0);
        let normal = real(turn(normal, &self.matrix));
        let cosine =
            |to: [f64; 3]| (0..3).map(|axis| to[axis] * normal[axis]).sum::<f64>().max(0.0);

        let material = &self.material;
        let mut sum = material.emission.channels().map(f64::from);
        for light in self.lights {
            let [x, y, z] = real(light.toward);
            let half = cosine([x / 2.0, y / 2.0, (z + 1.0) / 2.0]);
            let mut shine = half * half;
            if material.shininess_table {
                shine =
                    f64::from(self.table.entries()[((shine * 128.0) as usize).min(127)]) / 256.0;
            }
            let terms = [
                (material.diffuse, cosine([x, y, z])),
                (material.specular, shine),
                (material.ambient, 1.0),
            ];
            for (surface, level) in terms {
                for (channel, sum) in sum.iter_mut().enumerate() {
                    let (surface, light) =
                        (surface.channels()[channel], light.color.channels()[channel]);
                    *sum += f64::from(surface) * f64::from(light) * level / 32.0;
                }
            }
        }
        let [red, green, blue] = sum.map(|level| level.min(31.0) as u8);
        Rgb15::new(red, green, blue)
    }
}
