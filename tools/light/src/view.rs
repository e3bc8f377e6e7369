//! What a place on a face sees.

use glam::Vec3A;

use crate::glow::Glow;
use crate::sheet::Sheet;
use crate::world::{Spot, World, disc};

/// What a spot's rays met.
#[derive(Default)]
pub(crate) struct View {
    pub rays: u32,
    pub cells: Vec<u32>,
    /// The share that met nothing.
    pub sky: f32,
    /// By group.
    pub glow: Vec<Vec3A>,
    /// How many went up into the sky.
    pub escapes: u32,
    /// How many met the backs of single-sided faces, and of double-sided ones.
    pub backs: [u32; 2],
    /// How far those that met something went, in all.
    pub distance: f64,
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
                view.escapes += u32::from(way.y > 0.0);
                continue;
            };
            aim.add(&hit, way, None, &mut view.glow);
            view.distance += hit.distance;
            let Some(side) = sheet.sides.met(&hit) else {
                view.backs[0] += 1;
                continue;
            };
            view.backs[1] += u32::from(!hit.is_front && sheet.sides.list[side as usize].has_twin);
            // A seam may be a little way from the wall that it is for.
            view.cells.push(sheet.locate(side, from + way * (hit.distance - 2.0 * sheet.step)));
        }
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

/// Whether each cell is inside something. Dark cells that touch are judged together: they must see
/// next to nothing that is lit, and many backs. A shadow sees the light round it, and a dark room
/// sees the fronts of its walls.
pub(crate) fn find_buried(sheet: &Sheet<'_>, views: &[&View], is_dark: &[bool]) -> Vec<bool> {
    /// No one stands where rays go less far than this on average, in metres.
    const CRAMPED: f64 = 1.0;
    let mut found = vec![None; views.len()];
    for first in (0..views.len()).filter(|&at| is_dark[at]) {
        let (mut stack, mut members) = (vec![first], Vec::new());
        while let Some(at) = stack.pop() {
            if !is_dark[at] || found[at].is_some() {
                continue;
            }
            found[at] = Some(false);
            members.push(at);
            let piece = &sheet.pieces[at];
            for (&point, wedge) in piece.points.iter().zip(&piece.wedges) {
                let joined = sheet.around(point).filter(|(_, other)| other.wedges.contains(wedge));
                stack.extend(joined.map(|(other, _)| other as usize));
            }
        }
        let [mut rays, mut open, mut backs, mut twins, mut distance] = [0.0; 5];
        for &at in &members {
            let view = views[at];
            let weight = sheet.weight(&sheet.pieces[at]) / f64::from(view.rays);
            let lit = view.cells.iter().filter(|&&cell| !is_dark[cell as usize]).count() as u32;
            rays += weight * f64::from(view.rays);
            open += weight * f64::from(lit + view.escapes);
            backs += weight * f64::from(view.backs[0]);
            twins += weight * f64::from(view.backs[1]);
            distance += weight * view.distance;
        }
        // A room may be made of double-sided faces that look outwards.
        backs += if distance < CRAMPED * rays { twins } else { 0.0 };
        members.iter().for_each(|&at| found[at] = Some(open < 0.01 * rays && backs > 0.35 * rays));
    }
    found.into_iter().map(|is_buried| is_buried == Some(true)).collect()
}
