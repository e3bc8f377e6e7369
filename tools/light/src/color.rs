//! From linear light to what the console adds up.

use std::sync::LazyLock;

use glam::{DVec3, Vec3A};

use crate::scene::{Picture, Scene};

/// One of the console's 32 levels.
pub(crate) const LEVEL: f32 = 1.0 / 31.0;
/// The most that a group shows, as the console stores it.
const BRIGHTEST: f32 = 4.0;
const STEPS: f32 = 256.0;

/// Undoes the sRGB curve.
pub fn to_linear(color: DVec3) -> DVec3 {
    color.map(|it| if it <= 0.04045 { it / 12.92 } else { ((it + 0.055) / 1.055).powf(2.4) })
}

/// The sRGB curve, by the square root of the light, where it is nearly straight.
static CURVE: LazyLock<Vec<f32>> = LazyLock::new(|| {
    let shown =
        |it: f64| if it <= 0.003_130_8 { it * 12.92 } else { 1.055 * it.powf(1.0 / 2.4) - 0.055 };
    (0..=5 * STEPS as u32)
        .map(|step| shown((f64::from(step) / f64::from(STEPS)).powi(2)) as f32)
        .collect()
});

static BYTES: LazyLock<[f32; 256]> = LazyLock::new(|| {
    std::array::from_fn(|byte| to_linear(DVec3::splat(byte as f64 / 255.0)).x as f32)
});

/// The sRGB curve, which goes on past 1.
pub(crate) fn to_srgb(light: Vec3A) -> Vec3A {
    let curve = &**CURVE;
    light.max(Vec3A::ZERO).map(|channel| {
        let place = (channel.sqrt() * STEPS).min(5.0 * STEPS - 1.0);
        let step = place as usize;
        (curve[step] + (curve[step + 1] - curve[step]) * (place - step as f32)).min(BRIGHTEST)
    })
}

pub(crate) fn texel([red, green, blue, _]: [u8; 4]) -> Vec3A {
    [red, green, blue].map(|byte| BYTES[usize::from(byte)]).into()
}

/// What a picture does to the faces that have it.
#[derive(Clone, Copy)]
pub(crate) struct Tint {
    /// Of the pixels that show, in linear light.
    pub mean: Vec3A,
    /// How far each channel can be brightened before more than a few pixels are at full.
    pub headroom: Vec3A,
    /// How far it is brightened.
    pub gain: Vec3A,
    pub has_holes: bool,
}

impl Tint {
    pub(crate) const NONE: Self =
        Self { mean: Vec3A::ONE, headroom: Vec3A::ONE, gain: Vec3A::ONE, has_holes: false };

    pub(crate) fn of(picture: &Picture<'_>) -> Self {
        let (mut sum, mut counts, mut shown) = (DVec3::ZERO, [[0usize; 256]; 3], 0);
        for &pixel in picture.pixels.iter().filter(|pixel| pixel[3] > 0) {
            sum += texel(pixel).as_dvec3();
            (0..3).for_each(|channel| counts[channel][usize::from(pixel[channel])] += 1);
            shown += 1;
        }
        let headroom = counts.map(|counts| {
            let mut above = 0;
            let top = counts.iter().rposition(|count| {
                above += count;
                above > shown / 100
            });
            255.0 / top.unwrap_or(255).max(64) as f32
        });
        Self {
            mean: (sum / shown.max(1) as f64).as_vec3a(),
            headroom: headroom.into(),
            gain: Vec3A::ONE,
            has_holes: picture.pixels.iter().any(|pixel| pixel[3] < 255),
        }
    }

    /// The vertex colour with which the mean pixel looks as it should in this light.
    pub(crate) fn show(&self, light: Vec3A) -> Vec3A {
        if self.mean == Vec3A::ONE {
            return to_srgb(light);
        }
        let mean = self.mean.max(Vec3A::splat(0.01));
        to_srgb(light * mean) / (to_srgb(mean) * self.gain)
    }

    /// Turns each group's light into what it adds to a vertex colour of up to `most`. The first
    /// shows as it would alone, and each of the others has what it adds to the first.
    pub(crate) fn share(&self, scene: &Scene<'_>, groups: &mut [Vec3A], most: f32) {
        let show = |light: Vec3A| self.show(light).min(Vec3A::splat(most));
        let (all, base) = (groups.iter().sum::<Vec3A>(), groups[0]);
        let (first, mut added) = (show(base), Vec3A::ZERO);
        groups[0] = first;
        for group in groups[1..].iter_mut().filter(|group| **group != Vec3A::ZERO) {
            *group = (show(base + *group) - first).max(Vec3A::ZERO);
            added += *group;
        }
        if !scene.separate_groups && added != Vec3A::ZERO {
            let scale = (show(all) - first).max(Vec3A::ZERO) / added.max(Vec3A::splat(1e-9));
            groups[1..].iter_mut().for_each(|group| *group *= scale);
        }
    }
}
