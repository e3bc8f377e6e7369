//! The light that reaches points of a surface.

use std::sync::atomic::{AtomicU64, Ordering};

use glam::{DVec2, DVec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Progress;
use super::occluders::Occluders;
use super::scene::{AmbientMode, Blend, Scene};
use crate::mesh::key;

const SOFT_SHADOW_RAYS: usize = 12;
const OCCLUSION_RAYS: usize = 32;

/// A place, and the way that its surface faces. Without one, it faces every light.
type Sample = (DVec3, Option<DVec3>);

/// One light as a point sees it, before shadows and the way that the surface faces.
struct Ray<'a> {
    toward: DVec3,
    length: f64,
    color: DVec3,
    /// The light's radius, over its distance.
    width: f64,
    group: &'a str,
}

/// A scene's lights, and what stands in their way.
pub(crate) struct Baker<'a> {
    scene: &'a Scene,
    occluders: Occluders,
}

/// The light at each place and normal.
pub(super) fn shine(
    scene: &Scene,
    solids: Vec<[DVec3; 3]>,
    samples: &[(DVec3, DVec3)],
    progress: Progress<'_>,
) -> Vec<DVec3> {
    let samples: Vec<_> = samples.iter().map(|&(place, normal)| (place, Some(normal))).collect();
    Baker::new(scene, solids)
        .shine(&samples, progress, |rays, ambient, normal| add_up(scene, rays, ambient, normal))
}

impl<'a> Baker<'a> {
    pub(crate) fn new(scene: &'a Scene, solids: Vec<[DVec3; 3]>) -> Self {
        let walls = scene.walls.iter().flat_map(|wall| wall.triangles());
        let is_needed = scene.shadows || scene.occlusion.is_some();
        let solids = if is_needed { solids.into_iter().chain(walls).collect() } else { Vec::new() };
        Self { scene, occluders: Occluders::new(solids) }
    }

    /// For each sample, the light of each of the scene's groups.
    pub(crate) fn groups(&self, samples: &[Sample]) -> Vec<Vec<DVec3>> {
        let (scene, groups) = (self.scene, self.scene.groups());
        self.shine(samples, &|_, _| (), |rays, ambient, normal| {
            let light = |&group: &&str| {
                let ambient = if group == scene.ambient_group.0 { ambient } else { DVec3::ZERO };
                add_up(scene, rays.iter().filter(|ray| ray.group == group), ambient, normal)
            };
            groups.iter().map(light).collect()
        })
    }

    /// Whether a point is inside something.
    pub(crate) fn is_buried(&self, point: DVec3) -> bool {
        self.occluders.bury(point)
    }

    /// What `total` makes of the rays, the ambient light and the normal of each sample, on every
    /// core. Samples at one place share their shadow rays.
    fn shine<T: Clone + Default + Send>(
        &self,
        samples: &[Sample],
        progress: Progress<'_>,
        total: impl Fn(&[Ray<'a>], DVec3, Option<DVec3>) -> T + Sync,
    ) -> Vec<T> {
        const BATCH: usize = 512;
        let mut numbers = FxHashMap::<[u64; 3], usize>::default();
        let mut order: Vec<(usize, usize)> = Vec::with_capacity(samples.len());
        for (index, sample) in samples.iter().enumerate() {
            let next = numbers.len();
            order.push((*numbers.entry(key(sample.0)).or_insert(next), index));
        }
        order.sort_unstable();
        let places: Vec<&[(usize, usize)]> = order.chunk_by(|a, b| a.0 == b.0).collect();

        let (scene, done) = (self.scene, AtomicU64::new(0));
        let batch = |batch: &[&[(usize, usize)]]| {
            let mut lit = Vec::new();
            for place in batch {
                let position = samples[place[0].1].0;
                let faces = |ray: &Ray<'_>| {
                    place.iter().any(|&(_, index)| strength(scene, ray, samples[index].1) > 0.0)
                };
                let arriving = |ray: Ray<'a>| {
                    let share = self.visibility(position, &ray);
                    (share > 0.0).then_some(Ray { color: ray.color * share, ..ray })
                };
                let rays: Vec<_> =
                    rays(scene, position).filter(faces).filter_map(arriving).collect();
                lit.extend(place.iter().map(|&(_, index)| {
                    let normal = samples[index].1;
                    let openness = self.openness(position, normal.unwrap_or(DVec3::Y));
                    (index, total(&rays, scene.ambient.0 * openness, normal))
                }));
            }
            progress(
                done.fetch_add(batch.len() as u64, Ordering::Relaxed) + batch.len() as u64,
                places.len() as u64,
            );
            lit
        };
        let mut colors = vec![T::default(); samples.len()];
        let batches: Vec<_> = places.par_chunks(BATCH).map(batch).collect();
        batches.into_iter().flatten().for_each(|(index, color)| colors[index] = color);
        colors
    }

    /// How much of a light's disc a point sees, from 0 to 1.
    fn visibility(&self, position: DVec3, ray: &Ray<'_>) -> f64 {
        if !self.scene.shadows {
            return 1.0;
        }
        if ray.width == 0.0 || ray.length == 0.0 {
            return f64::from(!self.occluders.block(position, ray.toward, ray.length));
        }
        let (across, up) = ray.toward.any_orthonormal_pair();
        let is_seen = |spot: &DVec2| {
            let offset = (across * spot.x + up * spot.y) * ray.width;
            let (toward, stretch) = (ray.toward + offset).normalize_and_length();
            !self.occluders.block(position, toward, ray.length * stretch)
        };
        disc(SOFT_SHADOW_RAYS).filter(is_seen).count() as f64 / SOFT_SHADOW_RAYS as f64
    }

    /// How much of the ambient light a surface gets, from 0 to 1. What is nearer hides more.
    fn openness(&self, position: DVec3, normal: DVec3) -> f64 {
        let Some(reach) = self.scene.occlusion else { return 1.0 };
        let ((across, up), nudge) = (normal.any_orthonormal_pair(), reach / 200.0);
        let open = |spot: DVec2| {
            let sideways = across * spot.x + up * spot.y;
            let direction = sideways + normal * (1.0 - spot.length_squared()).sqrt();
            // A vertex often lies in a wall's plane. From a little way back, a ray into the wall
            // meets its front, and a ray out of it meets only its back, which does not count.
            let from = position + (normal - sideways.normalize_or_zero()) * nudge;
            let mut nearest = reach;
            self.occluders.each_hit(from, direction, reach, |distance, is_front| {
                if is_front || distance > 10.0 * nudge {
                    nearest = nearest.min(distance);
                }
            });
            nearest / reach
        };
        disc(OCCLUSION_RAYS).map(open).sum::<f64>() / OCCLUSION_RAYS as f64
    }
}

/// Points spread evenly over a disc of radius one, in a sunflower's spiral. It takes only arithmetic
/// that every machine rounds alike.
fn disc(count: usize) -> impl Iterator<Item = DVec2> {
    const GOLDEN_ANGLE: DVec2 = DVec2::new(-0.737_368_878_078_319_7, 0.675_490_294_261_523_8);
    (0..count).scan(DVec2::X, move |way, index| {
        *way = way.rotate(GOLDEN_ANGLE);
        Some(*way * ((index as f64 + 0.5) / count as f64).sqrt())
    })
}

fn rays(scene: &Scene, position: DVec3) -> impl Iterator<Item = Ray<'_>> {
    let points = scene.points.iter().filter_map(move |light| {
        let (toward, length) = (light.position.0 - position).normalize_and_length();
        let color = light.color.0.lerp(light.end_color.0, length / light.range);
        let (width, group) = (light.radius / length, &*light.group.0);
        (length <= light.range).then_some(Ray { toward, length, color, width, group })
    });
    let suns = scene.suns.iter().map(|light| Ray {
        toward: -light.direction.0.normalize(),
        length: f64::INFINITY,
        color: light.color.0,
        width: light.spread.to_radians(),
        group: &light.group.0,
    });
    points.chain(suns)
}

/// Lambert's law. A light that lies on the surface shines on it in full.
fn strength(scene: &Scene, ray: &Ray<'_>, normal: Option<DVec3>) -> f64 {
    let normal = normal.filter(|_| scene.orientation && ray.length > 0.0);
    normal.map_or(1.0, |normal| normal.dot(ray.toward).max(0.0))
}

fn add_up<'a>(
    scene: &Scene,
    rays: impl IntoIterator<Item = &'a Ray<'a>>,
    ambient: DVec3,
    normal: Option<DVec3>,
) -> DVec3 {
    let each = rays.into_iter().map(|ray| ray.color * strength(scene, ray, normal));
    let direct = match scene.blend {
        Blend::Sum => each.sum(),
        Blend::Max => each.fold(DVec3::ZERO, DVec3::max),
    };
    match scene.ambient_mode {
        AmbientMode::Sum => direct + ambient,
        AmbientMode::Floor => direct.max(ambient),
    }
}
