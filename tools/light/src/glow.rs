//! The light of glowing faces. Rays are sent to them, since few would find a small one by chance.

use std::f64::consts::FRAC_1_PI;

use glam::{DVec2, DVec3, Vec3A};

use crate::scene::Triangle;
use crate::tree::{Hit, bounds};
use crate::world::{Spot, World, chance};

const CLUSTERS: usize = 32;
const MOST_RAYS: f64 = 48.0;

/// Glowing triangles that are near each other.
struct Cluster {
    /// Each triangle, and the power of those up to it.
    triangles: Vec<(usize, f64)>,
    centre: DVec3,
    radius: f64,
    power: f64,
}

pub(crate) struct Glow {
    clusters: Vec<Cluster>,
    /// The cluster of each of the scene's triangles.
    owners: Vec<Option<u8>>,
}

/// How one spot shares its rays out.
pub(crate) struct Aim<'a> {
    glow: &'a Glow,
    world: &'a World<'a>,
    spot: &'a Spot,
    /// How many go to each cluster, on average.
    rays: Vec<f64>,
    /// How many go out in all directions.
    scattered: f64,
}

fn brightness(world: &World<'_>, triangle: &Triangle) -> f64 {
    let surface = &world.scene.surfaces[triangle.surface];
    let color = surface.emission * world.tint(surface).mean.as_dvec3();
    color.max_element() * surface.opacity * f64::from(surface.shines)
}

impl Cluster {
    fn new(world: &World<'_>, members: &[usize]) -> Self {
        let (mut power, mut corners, mut triangles) = (0.0, Vec::new(), Vec::new());
        for &member in members {
            let triangle = &world.scene.triangles[member];
            power += brightness(world, triangle) * triangle.cross().length() / 2.0;
            corners.extend(triangle.positions());
            triangles.push((member, power));
        }
        let [low, high] = bounds(&corners);
        Self { triangles, centre: low.midpoint(high), radius: low.distance(high) / 2.0, power }
    }

    fn halve(&self, world: &World<'_>) -> [Self; 2] {
        let centre = |at: usize| world.scene.triangles[at].positions().iter().sum::<DVec3>();
        let mut members: Vec<usize> = self.triangles.iter().map(|it| it.0).collect();
        let [low, high] = bounds(&members.iter().map(|&at| centre(at)).collect::<Vec<_>>());
        let axis = (high - low).max_position();
        members.sort_by(|&a, &b| centre(a)[axis].total_cmp(&centre(b)[axis]));
        let half = members.partition_point(|&at| centre(at)[axis] < low.midpoint(high)[axis]);
        let (first, second) = members.split_at(half.clamp(1, members.len() - 1));
        [Self::new(world, first), Self::new(world, second)]
    }
}

impl Glow {
    pub(crate) fn new(world: &World<'_>) -> Self {
        let triangles = &world.scene.triangles;
        let glows =
            |&at: &usize| brightness(world, &triangles[at]) * triangles[at].cross().length() > 0.0;
        let members: Vec<usize> = (0..triangles.len()).filter(glows).collect();
        let mut clusters =
            Vec::from_iter((!members.is_empty()).then(|| Cluster::new(world, &members)));
        while clusters.len() < CLUSTERS {
            let size = |at: &usize| clusters[*at].radius;
            let open = (0..clusters.len()).filter(|&at| clusters[at].triangles.len() > 1);
            let Some(widest) = open.max_by(|a, b| size(a).total_cmp(&size(b))) else { break };
            let halves = clusters.swap_remove(widest).halve(world);
            clusters.extend(halves);
        }
        let mut owners = vec![None; triangles.len()];
        for (cluster, index) in clusters.iter().zip(0..) {
            cluster.triangles.iter().for_each(|it| owners[it.0] = Some(index));
        }
        Self { clusters, owners }
    }

    /// About the most that each cluster could give a point.
    fn guesses(&self, position: DVec3) -> impl Iterator<Item = f64> {
        self.clusters.iter().map(move |Cluster { centre, radius, power, .. }| {
            power * FRAC_1_PI / (centre.distance_squared(position) + radius * radius / 2.0)
        })
    }

    pub(crate) fn guess(&self, position: DVec3) -> f64 {
        self.guesses(position).sum()
    }

    pub(crate) fn aim<'a>(
        &'a self,
        world: &'a World<'a>,
        spot: &'a Spot,
        scattered: u32,
    ) -> Aim<'a> {
        let mut rays: Vec<f64> = self.guesses(spot.position).collect();
        let total: f64 = rays.iter().sum();
        let count = (total.sqrt() * 250.0).ceil().min(MOST_RAYS).min(scattered.max(32).into());
        rays.iter_mut().for_each(|share| *share *= count / total);
        Aim { glow: self, world, spot, rays, scattered: scattered.into() }
    }
}

impl Aim<'_> {
    /// Sends the rays, and adds what they find to each group.
    pub(crate) fn send(&self, seed: u32, groups: &mut [Vec3A]) {
        let (mut next, mut turn) = (chance(seed), chance(!seed));
        for (cluster, &rays) in self.glow.clusters.iter().zip(&self.rays) {
            while next < rays {
                let power = next / rays * cluster.power;
                let list = &cluster.triangles;
                let at = list.partition_point(|it| it.1 < power).min(list.len() - 1);
                let before = if at == 0 { 0.0 } else { list[at - 1].1 };
                let out = ((power - before) / (list[at].1 - before).max(1e-300)).min(1.0).sqrt();
                self.try_point(list[at].0, DVec2::new(1.0 - turn, turn) * out, groups);
                (next, turn) = (next + 1.0, (turn + 0.618_033_988_749_895).fract());
            }
            next -= rays;
        }
    }

    fn try_point(&self, triangle: usize, weights: DVec2, groups: &mut [Vec3A]) {
        let Self { world, spot, .. } = self;
        let place = world.scene.triangles[triangle].blend(weights).position;
        let from = spot.start(place - spot.position, world.lift);
        let (way, distance) = (place - from).normalize_and_length();
        if spot.cosine(way) > 0.0 {
            let seen = world.clearness(from, way, distance * (1.0 - 1e-6) - world.lift);
            let hit = Hit { triangle, distance, weights, is_front: true };
            self.add(&hit, way, Some(seen), groups);
        }
    }

    /// Adds what a ray has met. One that was aimed says how much gets through. Both kinds of ray can
    /// find a face, so each counts by how likely it was to: Veach's balance heuristic.
    pub(crate) fn add(&self, hit: &Hit, way: DVec3, seen: Option<f32>, groups: &mut [Vec3A]) {
        let Some(owner) = self.glow.owners[hit.triangle].map(usize::from) else { return };
        let triangle = &self.world.scene.triangles[hit.triangle];
        let surface = &self.world.scene.surfaces[triangle.surface];
        let (color, opacity) = self.world.paint(surface, &triangle.blend(hit.weights));
        let facing = way.dot(triangle.cross().normalize()).abs();
        let spread = self.spot.cosine(way) * facing * FRAC_1_PI / (hit.distance * hit.distance);
        let aimed =
            self.rays[owner] * brightness(self.world, triangle) / self.glow.clusters[owner].power;
        let share = spread / (aimed + self.scattered * spread * f64::from(surface.casts_shadow));
        if share > 0.0 {
            let through = seen.map_or(1.0, |seen| seen * opacity);
            groups[surface.group] += (surface.emission * share).as_vec3a() * color * through;
        }
    }
}
