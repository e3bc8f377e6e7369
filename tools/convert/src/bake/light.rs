//! The light that reaches points of a surface.

use std::sync::atomic::{AtomicU64, Ordering};

use glam::DVec3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Progress;
use super::occluders::Occluders;
use super::scene::{AmbientMode, Blend, Scene};
use crate::mesh::key;

/// One light as a point sees it, before shadows and the way that the surface faces.
struct Ray {
    toward: DVec3,
    length: f64,
    color: DVec3,
}

/// The light at each place and normal, on every core. Samples at one place share their shadow rays.
pub(super) fn shine(
    scene: &Scene,
    solids: Vec<[DVec3; 3]>,
    samples: &[(DVec3, DVec3)],
    progress: Progress<'_>,
) -> Vec<DVec3> {
    const BATCH: usize = 512;
    let walls = scene.walls.iter().flat_map(|wall| wall.triangles());
    let occluders = Occluders::new(if scene.shadows {
        solids.into_iter().chain(walls).collect()
    } else {
        Vec::new()
    });

    let mut numbers = FxHashMap::<[u64; 3], usize>::default();
    let mut order: Vec<(usize, usize)> = Vec::with_capacity(samples.len());
    for (index, sample) in samples.iter().enumerate() {
        let next = numbers.len();
        order.push((*numbers.entry(key(sample.0)).or_insert(next), index));
    }
    order.sort_unstable();
    let places: Vec<&[(usize, usize)]> = order.chunk_by(|a, b| a.0 == b.0).collect();

    let done = AtomicU64::new(0);
    let batch = |batch: &[&[(usize, usize)]]| {
        let mut lit = Vec::new();
        for place in batch {
            let position = samples[place[0].1].0;
            let faces = |ray: &Ray| {
                place.iter().any(|&(_, index)| strength(scene, ray, samples[index].1) > 0.0)
            };
            let arrives =
                |ray: &Ray| faces(ray) && !occluders.block(position, ray.toward, ray.length);
            let rays: Vec<Ray> = rays(scene, position).filter(arrives).collect();
            lit.extend(
                place.iter().map(|&(_, index)| (index, add_up(scene, &rays, samples[index].1))),
            );
        }
        progress(
            done.fetch_add(batch.len() as u64, Ordering::Relaxed) + batch.len() as u64,
            places.len() as u64,
        );
        lit
    };
    let mut colors = vec![DVec3::ZERO; samples.len()];
    let batches: Vec<_> = places.par_chunks(BATCH).map(batch).collect();
    batches.into_iter().flatten().for_each(|(index, color)| colors[index] = color);
    colors
}

fn rays(scene: &Scene, position: DVec3) -> impl Iterator<Item = Ray> {
    let points = scene.points.iter().filter_map(move |light| {
        let (toward, length) = (light.position.0 - position).normalize_and_length();
        let color = light.color.0.lerp(light.end_color.0, length / light.range);
        (length <= light.range).then_some(Ray { toward, length, color })
    });
    let suns = scene.suns.iter().map(|light| Ray {
        toward: -light.direction.0.normalize(),
        length: f64::INFINITY,
        color: light.color.0,
    });
    points.chain(suns)
}

/// Lambert's law. A light that lies on the surface shines on it in full.
fn strength(scene: &Scene, ray: &Ray, normal: DVec3) -> f64 {
    if scene.orientation && ray.length > 0.0 { normal.dot(ray.toward).max(0.0) } else { 1.0 }
}

fn add_up(scene: &Scene, rays: &[Ray], normal: DVec3) -> DVec3 {
    let each = rays.iter().map(|ray| ray.color * strength(scene, ray, normal));
    let direct = match scene.blend {
        Blend::Sum => each.sum(),
        Blend::Max => each.fold(DVec3::ZERO, DVec3::max),
    };
    match scene.ambient_mode {
        AmbientMode::Sum => direct + scene.ambient.0,
        AmbientMode::Floor => direct.max(scene.ambient.0),
    }
}
