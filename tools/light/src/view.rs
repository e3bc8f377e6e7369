//! What a place on a face sees.

use glam::Vec3A;

use crate::glow::Glow;
use crate::sheet::Sheet;
use crate::world::{Spot, World, disc};

/// No one stands in a space that is shorter than this every way, in metres.
const CRAMPED: f64 = 2.5;

/// What a spot's rays met.
#[derive(Default)]
pub(crate) struct View {
    rays: u32,
    pub cells: Vec<u32>,
    /// The share that met nothing.
    pub sky: f32,
    /// By group.
    pub glow: Vec<Vec3A>,
    /// Whether it seems to be inside something.
    pub is_enclosed: bool,
    /// Whether it is in too small a space for anyone to stand in.
    pub is_cramped: bool,
}

impl View {
    pub(crate) fn new(
        sheet: &Sheet<'_>,
        world: &World<'_>,
        glow: &Glow,
        spot: &Spot,
        rays: u32,
        seed: u32,
    ) -> Self {
        let mut view =
            Self { rays, glow: vec![Vec3A::ZERO; world.scene.groups], ..Self::default() };
        let (aim, (across, up)) = (glow.aim(world, spot, rays), spot.normal.any_orthonormal_pair());
        aim.send(seed, &mut view.glow);
        let (mut backs, mut twins, mut farthest, mut total) = (0, 0, 0.0_f64, 0.0);
        for (at, ray) in disc(rays, seed).zip(0..) {
            let mut way =
                across * at.x + up * at.y + spot.normal * (1.0 - at.length_squared()).sqrt();
            if spot.sees_both_sides() && ray % 2 == 1 {
                way = -way;
            } else if !spot.is_thin && way.dot(spot.flat) < 0.0 {
                way = way.reflect(spot.flat);
            }
            let from = spot.start(way, world.lift);
            let Some(hit) = world.first(from, way, seed.wrapping_mul(1021).wrapping_add(ray))
            else {
                view.sky += 1.0 / rays as f32;
                continue;
            };
            aim.add(&hit, way, None, &mut view.glow);
            (farthest, total) = (farthest.max(hit.distance), total + hit.distance);
            let Some(side) = sheet.sides.met(&hit) else {
                backs += 1;
                continue;
            };
            twins += u32::from(!hit.is_front && sheet.sides.list[side as usize].has_twin);
            // A seam may be a little way from the wall that it is for.
            view.cells.push(sheet.locate(side, from + way * (hit.distance - 2.0 * sheet.step)));
        }
        let is_inside = view.sky == 0.0 && (backs + twins) * 3 >= rays;
        view.is_enclosed = backs * 10 >= rays * 9 || is_inside && farthest < CRAMPED;
        view.is_cramped = view.is_enclosed || is_inside && total < CRAMPED / 2.0 * f64::from(rays);
        view
    }

    /// The sky's light and the cells', by group.
    pub(crate) fn gather(&self, world: &World<'_>, leaving: &[Vec3A]) -> Vec<Vec3A> {
        let mut sums = vec![Vec3A::ZERO; world.scene.groups];
        if !leaving.is_empty() {
            for &cell in &self.cells {
                let light = &leaving[cell as usize * sums.len()..];
                sums.iter_mut().zip(light).for_each(|(sum, light)| *sum += *light);
            }
        }
        sums.iter_mut().for_each(|sum| *sum /= self.rays as f32);
        sums[world.scene.sky_group] += world.scene.sky.as_vec3a() * self.sky;
        sums
    }
}
