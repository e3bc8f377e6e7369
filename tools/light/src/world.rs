//! Rays through a scene's materials, and the light that comes straight from its lamps.

use std::f64::consts::FRAC_1_PI;

use glam::{DVec2, DVec3, Vec3A};

use crate::color::{Tint, texel};
use crate::scene::{Corner, Lamp, LampKind, Scene, Surface};
use crate::tree::{Hit, Tree, bounds};

/// Light that would not show even on black.
const FAINT: f32 = 1e-4;
const SOFT_SHADOW_RAYS: u32 = 6;

pub(crate) struct World<'a> {
    pub scene: &'a Scene<'a>,
    pub tree: Tree,
    /// One for each picture.
    pub tints: Vec<Tint>,
    /// How much of a ray each triangle stops, or `None` if its picture has a say.
    stops: Vec<Option<f32>>,
    /// How far from a face a ray starts.
    pub lift: f64,
    lamps: Vec<Cone>,
}

/// A lamp, with the cosines that its light fades between.
struct Cone {
    lamp: Lamp,
    axis: DVec3,
    outer: f64,
    slope: f64,
}

/// A place that light falls on.
#[derive(Clone, Copy, Default)]
pub(crate) struct Spot {
    pub position: DVec3,
    /// Zero faces every lamp.
    pub normal: DVec3,
    /// The way that its face does.
    pub flat: DVec3,
    /// From it to the curved surface that its face stands for.
    pub bulge: DVec3,
    /// Whether it takes the light of its brighter side.
    pub is_thin: bool,
}

impl Spot {
    /// Where a ray this way starts from.
    pub(crate) fn start(&self, way: DVec3, lift: f64) -> DVec3 {
        self.position
            + self.flat * if self.is_thin && way.dot(self.flat) < 0.0 { -lift } else { lift }
    }

    /// Whether it is on a pane or a leaf. A card whose normal lies along it, like grass, is not.
    pub(crate) fn sees_both_sides(&self) -> bool {
        self.is_thin && self.normal.dot(self.flat).abs() > 0.5
    }

    /// How much it takes of soft light from this way.
    pub(crate) fn cosine(&self, way: DVec3) -> f64 {
        let cosine = self.normal.dot(way);
        if self.sees_both_sides() { cosine.abs() / 2.0 } else { cosine.max(0.0) }
    }
}

/// A number's own random bits.
pub(crate) fn scramble(number: u32) -> u32 {
    let mixed = (u64::from(number) + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 32) as u32
}

/// From 0 up to 1.
pub(crate) fn chance(seed: u32) -> f64 {
    f64::from(scramble(seed)) / 4_294_967_296.0
}

/// Points spread evenly over a disc of radius one, in a sunflower's spiral that the seed turns. It
/// takes only arithmetic that every machine rounds alike.
pub(crate) fn disc(count: u32, seed: u32) -> impl Iterator<Item = DVec2> {
    const GOLDEN_ANGLE: DVec2 = DVec2::new(-0.737_368_878_078_319_7, 0.675_490_294_261_523_8);
    let seed = scramble(seed);
    let start = (DVec2::new(chance(seed), chance(seed ^ 1)) - 0.5).normalize_or(DVec2::X);
    let shift = chance(seed ^ 2);
    (0..count).scan(start, move |way, index| {
        *way = way.rotate(GOLDEN_ANGLE);
        Some(*way * ((f64::from(index) + shift) / f64::from(count)).sqrt())
    })
}

impl<'a> World<'a> {
    pub(crate) fn new(scene: &'a Scene<'a>) -> Self {
        let triangles: Vec<_> = scene.triangles.iter().map(|it| it.positions()).collect();
        let [low, high] = bounds(triangles.as_flattened());
        let tints: Vec<Tint> = scene.pictures.iter().map(Tint::of).collect();
        let stop = |surface: &Surface| match surface.picture {
            _ if !surface.casts_shadow => Some(0.0),
            Some(picture) if tints[picture].has_holes => None,
            _ => Some(surface.opacity as f32),
        };
        let cone = |&lamp: &Lamp| match lamp.kind {
            LampKind::Sun { direction } => {
                Cone { lamp, axis: direction.normalize_or_zero(), outer: -2.0, slope: 1.0 }
            }
            LampKind::Point { .. } => Cone { lamp, axis: DVec3::ZERO, outer: -2.0, slope: 1.0 },
            LampKind::Spot { direction, inner, outer, .. } => {
                // Blender writes its blend as a share of the angle, and Cycles takes it as one of
                // the cosine. That is rounded, since its last bit is up to each machine's library.
                let (blend, outer) = (1.0 - inner / outer, f64::from(outer.cos() as f32));
                let slope = 1.0 / (blend * (1.0 - outer)).max(1e-6);
                Cone { lamp, axis: direction.normalize_or_zero(), outer, slope }
            }
        };
        Self {
            scene,
            stops: scene.triangles.iter().map(|it| stop(&scene.surfaces[it.surface])).collect(),
            // Files hold single precision, so faces that should be level are this far apart.
            lift: low.abs().max(high.abs()).max_element() * 2e-6,
            tree: Tree::new(triangles),
            tints,
            lamps: scene.lamps.iter().map(cone).collect(),
        }
    }

    pub(crate) fn tint(&self, surface: &Surface) -> &Tint {
        surface.picture.map_or(&Tint::NONE, |picture| &self.tints[picture])
    }

    /// The colour of a surface's picture at a point, and how much of the point is there at all.
    pub(crate) fn paint(&self, surface: &Surface, corner: &Corner) -> (Vec3A, f32) {
        let pixel = surface.picture.map(|picture| (self.scene.pictures[picture].sample)(corner.uv));
        let (color, alpha) = pixel.map_or((Vec3A::ONE, 255), |pixel| (texel(pixel), pixel[3]));
        (color, surface.opacity as f32 * f32::from(alpha) / 255.0)
    }

    /// Whether a triangle's shadow has the shape of its edges.
    pub(crate) fn has_outline(&self, triangle: usize) -> bool {
        self.stops[triangle].is_some_and(|stop| stop > 0.0)
    }

    pub(crate) fn is_solid(&self, triangle: usize) -> bool {
        self.stops[triangle].is_some_and(|stop| stop >= 1.0)
    }

    fn stop(&self, hit: &Hit) -> f32 {
        self.stops[hit.triangle].unwrap_or_else(|| {
            let triangle = &self.scene.triangles[hit.triangle];
            self.paint(&self.scene.surfaces[triangle.surface], &triangle.blend(hit.weights)).1
        })
    }

    /// How much light gets along a ray, from 0 to 1.
    pub(crate) fn clearness(&self, from: DVec3, direction: DVec3, length: f64) -> f32 {
        let (mut left, mut last) = (1.0, 0.0);
        self.tree.walk(from, direction, length, &mut |hit| {
            let stop = self.stop(&hit);
            // A ray along the edge between two panes has met only one.
            if stop >= 1.0 || (hit.distance - last).abs() > self.lift {
                (left, last) = (left * (1.0 - stop), hit.distance);
            }
            if left > 0.0 { length } else { 0.0 }
        });
        left
    }

    /// The first thing that stops a ray. The seed decides for what is translucent.
    pub(crate) fn first(&self, from: DVec3, direction: DVec3, seed: u32) -> Option<Hit> {
        let (mut first, mut length) = (None::<Hit>, f64::INFINITY);
        self.tree.walk(from, direction, length, &mut |hit| {
            let stop = self.stop(&hit);
            // Of two faces that are back to back, the one that faces the ray is met.
            let rank = |hit: &Hit| hit.distance - f64::from(hit.is_front) * self.lift;
            if first.is_none_or(|first| rank(&hit) < rank(&first))
                && (stop >= 1.0 || chance(seed ^ scramble(hit.triangle as u32)) < f64::from(stop))
            {
                (first, length) = (Some(hit), hit.distance + self.lift);
            }
            length
        });
        first
    }

    /// The way to a lamp, how far it is, and what a white surface that faces it would show.
    pub(crate) fn toward(&self, lamp: usize, position: DVec3) -> (DVec3, f64, Vec3A) {
        let Cone { lamp, axis, outer, slope } = &self.lamps[lamp];
        let (way, length, strength) = match lamp.kind {
            LampKind::Sun { .. } => (-*axis, f64::INFINITY, 1.0),
            LampKind::Point { position: at, range }
            | LampKind::Spot { position: at, range, .. } => {
                let (way, length) = (at - position).normalize_and_length();
                let (cone, reach) =
                    (((-way.dot(*axis) - outer) * slope).clamp(0.0, 1.0), length / range);
                let window = (1.0 - (reach * reach) * (reach * reach)).max(0.0);
                let near = lamp.radius.max(self.scene.step);
                // Cycles fades a cone by this curve, which is brighter than glTF's square.
                let fade = cone * cone * (3.0 - 2.0 * cone);
                (way, length, fade * window / (length * length).max(near * near))
            }
        };
        (way, length, (lamp.color * (strength * FRAC_1_PI)).as_vec3a())
    }

    /// Adds the lamps' light to each group's.
    pub(crate) fn add_lamps(&self, spot: &Spot, seed: u32, groups: &mut [Vec3A]) {
        for (index, Cone { lamp, .. }) in self.lamps.iter().enumerate() {
            let (way, length, color) = self.toward(index, spot.position);
            let cosine = if spot.normal == DVec3::ZERO { 1.0 } else { spot.normal.dot(way) };
            let light = color * if spot.sees_both_sides() { cosine.abs() } else { cosine } as f32;
            if light.max_element() < FAINT {
                continue;
            }
            // At a grazing angle, a smooth shape's own facets would cast ragged shadows on it.
            let grazing = (1.5 - 4.0 * spot.flat.dot(way)).clamp(0.0, 1.0);
            let from = spot.start(way, self.lift) + spot.bulge * grazing;
            let seen = if lamp.radius > 0.0 {
                let (across, up) = way.any_orthonormal_pair();
                let width = if length.is_finite() { lamp.radius / length } else { lamp.radius };
                let ray = |at: DVec2| {
                    let way = (way + (across * at.x + up * at.y) * width).normalize();
                    self.clearness(from, way, length)
                };
                disc(SOFT_SHADOW_RAYS, seed).map(ray).sum::<f32>() / SOFT_SHADOW_RAYS as f32
            } else {
                // A lamp may be on a ceiling.
                self.clearness(from, way, length - self.scene.step)
            };
            groups[lamp.group] += light * seen;
        }
    }
}
