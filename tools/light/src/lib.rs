//! Bakes light into a mesh's vertices, and cuts its faces where the light needs it.
//!
//! The same scene always gives the same result, on any number of threads. This crate serves
//! `ferrids-convert`, and its interface may change in any release.
#![allow(dead_code)]

mod color;
mod scene;
mod tree;
mod world;

use std::collections::HashMap;

pub use color::to_linear;
use color::{Tint, to_srgb};
use glam::{DVec3, Vec3A};
pub use scene::{Baked, Corner, Face, Lamp, LampKind, Picture, Scene, Surface, Triangle, Vertex};
pub use tree::{Hit, Tree};
use world::{Spot, World};

/// Called from any thread with the work done so far, and the work in all.
pub type Progress<'a> = &'a (dyn Fn(u64, u64) + Sync);

/// Lights a scene. Also gives the light in the air at each of `probes`, by group and in sRGB.
pub fn bake(
    scene: &Scene<'_>,
    probes: &[DVec3],
    progress: Progress<'_>,
) -> (Baked, Vec<Vec<DVec3>>) {
    let world = World::new(scene);
    let light = |spot: Spot, surface: &Surface, color: DVec3, most: f32| {
        let mut groups = vec![Vec3A::ZERO; scene.groups];
        if surface.unlit {
            groups[surface.group] = Vec3A::ONE;
        } else {
            world.add_lamps(&spot, 0, &mut groups);
            groups[scene.sky_group] += scene.sky.as_vec3a();
        }
        groups.iter_mut().for_each(|group| *group *= (surface.color * color).as_vec3a());
        groups[surface.group] += surface.emission.as_vec3a();
        Tint::NONE.share(scene, &mut groups, most);
        groups.iter().map(|group| group.as_dvec3()).collect()
    };
    let mut baked = Baked { gains: vec![DVec3::ONE; scene.pictures.len()], ..Baked::default() };
    let mut known = HashMap::new();
    for triangle in &scene.triangles {
        let (surface, flat) =
            (&scene.surfaces[triangle.surface], triangle.cross().normalize_or_zero());
        let vertices = triangle.corners.map(|Corner { position, normal, color, .. }| {
            let key = [position, normal, color].map(|it| it.to_array().map(f64::to_bits));
            *known.entry((key, triangle.surface)).or_insert_with(|| {
                let inside = position.lerp(triangle.positions().iter().sum::<DVec3>() / 3.0, 0.01);
                let spot = Spot { position: inside, normal, flat, is_thin: surface.double_sided };
                let diffuse = to_srgb((surface.color * color).as_vec3a()).as_dvec3();
                baked.vertices.push(Vertex {
                    position,
                    normal,
                    diffuse,
                    light: light(spot, surface, color, 1.0),
                });
                baked.vertices.len() - 1
            })
        });
        let (uvs, double_sided) = (triangle.corners.map(|corner| corner.uv), surface.double_sided);
        baked.faces.push(Face {
            vertices,
            uvs,
            surface: triangle.surface,
            double_sided,
            starts_quad: false,
        });
    }
    let probe = |&position: &DVec3| {
        let spot = Spot { position, normal: DVec3::ZERO, flat: DVec3::ZERO, is_thin: false };
        light(spot, &Surface::default(), DVec3::ONE, 4.0)
    };
    progress(1, 1);
    (baked, probes.iter().map(probe).collect())
}
