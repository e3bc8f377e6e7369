//! The sides of the scene's triangles that are lit, and the flat patches that they make.

use std::collections::HashMap;

use glam::{DVec2, DVec3, Vec2};

use crate::scene::{Corner, Triangle};
use crate::tree::{Hit, bounds};
use crate::world::{Spot, World};

/// A patch spans at most so many texels, as the console's coordinates have a limit.
const TEXELS: f64 = 2000.0;

/// One side of a triangle, turned so that it is the front.
pub(crate) struct Side {
    pub triangle: Triangle,
    pub source: usize,
    /// Its corners' indices in [`Sides::points`].
    pub points: [u32; 3],
    pub patch: u32,
    pub flat: DVec3,
    /// Whether both sides show this one's colours.
    pub is_thin: bool,
    /// Whether the other side is lit separately.
    pub has_twin: bool,
    /// Whether it and the next side are a quad of the scene's.
    pub starts_quad: bool,
    /// The weights of a point are its products with these.
    duals: [DVec3; 2],
    across: DVec3,
}

pub(crate) struct Sides {
    /// The fronts in order, and then the backs.
    pub list: Vec<Side>,
    /// Corners that the console would round to one place are one point.
    pub points: Vec<DVec3>,
    /// The sides of each of the scene's triangles: its back, and its front.
    pub of: Vec<[Option<u32>; 2]>,
    /// The sides that have each edge, which goes from its lower point.
    edges: HashMap<[u32; 2], Vec<u32>>,
    /// The box that holds most of the level, and its size.
    core: ([DVec3; 2], f64),
}

pub(crate) fn edges([a, b, c]: [u32; 3]) -> [[u32; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

/// Whether two corners in one place can have one colour.
pub(crate) fn look_alike(a: &Corner, b: &Corner) -> bool {
    a.normal.abs_diff_eq(b.normal, 0.004) && a.color.abs_diff_eq(b.color, 0.002)
}

/// Whether the console can draw these corners as one polygon: convex, and folded by little enough.
pub(crate) fn is_quad(corners: [DVec3; 4], max_bend: f64) -> bool {
    let way = |at: usize| (corners[(at + 1) % 4] - corners[at % 4]).normalize_or_zero();
    let turns = [0, 1, 2, 3].map(|at| way(at).cross(way(at + 1)));
    let least = f64::from(max_bend.max(0.1).to_radians().cos() as f32);
    let is_level = |at: usize| turns[at].normalize().dot(turns[at + 2].normalize()) >= least;
    turns.iter().all(|turn| turn.length() > 0.02 && turn.dot(turns[0]) > 0.0)
        && is_level(0)
        && is_level(1)
}

impl Side {
    /// What it has at the nearest point of its plane.
    pub(crate) fn corner(&self, position: DVec3) -> Corner {
        let offset = position - self.triangle.corners[0].position;
        self.triangle.blend(DVec2::from(self.duals.map(|dual| dual.dot(offset))))
    }

    pub(crate) fn spot(&self, corner: &Corner) -> Spot {
        let normal = corner.normal.normalize_or(self.flat);
        let Self { flat, is_thin, duals, triangle: Triangle { corners, .. }, .. } = *self;
        let [second, third] = duals.map(|dual| dual.dot(corner.position - corners[0].position));
        // Hanika's estimate: a blend of the ways up to each corner's tangent plane.
        let rise = |(own, share): (&Corner, f64)| {
            own.normal * ((own.position - corner.position).dot(own.normal).max(0.0) * share)
        };
        let is_round = !is_thin && corners.iter().all(|own| own.normal.dot(flat) > 0.7);
        let bulge = corners.iter().zip([1.0 - second - third, second, third]).map(rise).sum();
        let bulge = if is_round { bulge } else { DVec3::ZERO };
        Spot { position: corner.position, normal, flat, bulge, is_thin }
    }

    /// Where a point is in its plane.
    pub(crate) fn flatten(&self, position: DVec3) -> Vec2 {
        let offset = position - self.triangle.corners[0].position;
        DVec2::new(offset.dot(self.across), offset.dot(self.flat.cross(self.across))).as_vec2()
    }

    /// Whether another side is only more of this one.
    fn goes_on_in(&self, other: &Self, step: f64) -> bool {
        let agrees = |corner: &Corner| {
            let own = self.corner(corner.position);
            own.position.abs_diff_eq(corner.position, step / 4.0)
                && own.uv.abs_diff_eq(corner.uv, 1e-4)
                && look_alike(&own, corner)
        };
        self.triangle.surface == other.triangle.surface
            && self.flat.dot(other.flat) > 0.0
            && other.triangle.corners.iter().all(agrees)
    }
}

impl Sides {
    pub(crate) fn new(world: &World<'_>) -> Self {
        let scene = world.scene;
        let (of, core) = (vec![[None; 2]; scene.triangles.len()], core(world));
        let mut sides =
            Self { list: Vec::new(), points: Vec::new(), of, edges: HashMap::new(), core };
        let mut known = HashMap::new();
        for is_front in [true, false] {
            for (source, &(mut triangle)) in scene.triangles.iter().enumerate() {
                let surface = &scene.surfaces[triangle.surface];
                // One colour for both sides would show the sun through a wall.
                let has_twin = surface.double_sided && world.is_solid(source) && !surface.unlit;
                if !is_front {
                    triangle.corners.reverse();
                    triangle.corners.iter_mut().for_each(|corner| corner.normal *= -1.0);
                }
                let points = triangle.positions().map(|position| {
                    let key = (position / scene.step).round().to_array().map(|axis| axis as i64);
                    *known.entry(key).or_insert_with(|| {
                        sides.points.push(position);
                        sides.points.len() as u32 - 1
                    })
                });
                let ([a, b, c], cross) = (triangle.positions(), triangle.cross());
                let has_area = cross.length() > scene.step * scene.step * 1e-3
                    && edges(points).iter().all(|[a, b]| a != b);
                if !has_area || !(is_front || has_twin) {
                    continue;
                }
                let index = sides.list.len() as u32;
                sides.of[source][usize::from(is_front)] = Some(index);
                for [a, b] in edges(points) {
                    sides.edges.entry([a.min(b), a.max(b)]).or_default().push(index);
                }
                sides.list.push(Side {
                    triangle,
                    source,
                    points,
                    patch: u32::MAX,
                    flat: cross.normalize(),
                    is_thin: surface.double_sided && !has_twin,
                    has_twin,
                    starts_quad: false,
                    duals: [(c - a).cross(cross), cross.cross(b - a)]
                        .map(|dual| dual / cross.length_squared()),
                    across: (b - a).normalize(),
                });
            }
        }
        for at in 0..sides.list.len().saturating_sub(1) {
            let is_taken = at > 0 && sides.list[at - 1].starts_quad;
            sides.list[at].starts_quad = !is_taken && sides.make_a_quad(at, scene.max_bend);
        }
        sides
    }

    /// The side that a ray meets, if it is drawn.
    pub(crate) fn met(&self, hit: &Hit) -> Option<u32> {
        let sides = self.of[hit.triangle];
        sides[usize::from(hit.is_front)].or(sides[1].filter(|&it| self.list[it as usize].is_thin))
    }

    /// The sides that have an edge, whichever way it runs.
    pub(crate) fn along(&self, [a, b]: [u32; 2]) -> &[u32] {
        self.edges.get(&[a.min(b), a.max(b)]).map_or(&[], Vec::as_slice)
    }

    /// The sides that go on from one's edges.
    pub(crate) fn neighbours(&self, index: usize) -> Vec<usize> {
        let (side, mut found) = (&self.list[index], Vec::new());
        for [a, b] in edges(side.points) {
            for &other in self.along([a, b]) {
                let Side { source, points, .. } = self.list[other as usize];
                if source != side.source && edges(points).contains(&[b, a]) {
                    found.push(other as usize);
                }
            }
        }
        found
    }

    fn make_a_quad(&self, at: usize, max_bend: f64) -> bool {
        let (first, second) = (&self.list[at], &self.list[at + 1]);
        let joins = |edge: usize| {
            let [a, b] = edges(first.points)[edge];
            let other = edges(second.points).iter().position(|&it| it == [b, a])?;
            let own = [0, 1, 2].map(|at| &first.triangle.corners[(edge + at) % 3]);
            let far = [1, 0, 2].map(|at| &second.triangle.corners[(other + at) % 3]);
            let corners = [own[1], own[2], own[0], far[2]].map(|corner| corner.position);
            let is_smooth =
                (0..2).all(|at| look_alike(own[at], far[at]) && own[at].uv == far[at].uv);
            Some(is_smooth && is_quad(corners, max_bend))
        };
        first.triangle.surface == second.triangle.surface && (0..3).find_map(joins) == Some(true)
    }

    /// The scene's polygons, each counted once however many sides it has.
    pub(crate) fn polygons(&self) -> usize {
        let fronts = self.of.iter().filter_map(|[_, front]| *front);
        fronts.filter(|&front| !self.list[front as usize].starts_quad).count()
    }

    /// Joins sides into patches, in which edges can go anywhere. A patch is named for its first side.
    /// A small quad is a patch by itself, so that it is still a quad if the light does not cut it.
    pub(crate) fn make_patches(&mut self, world: &World<'_>, budget: usize) {
        let area = |side: &Side| {
            side.triangle.cross().length() * self.importance(side.triangle.corners[0].position)
        };
        let small = self.list.iter().map(area).sum::<f64>() / budget.max(1) as f64 * 4.0;
        let mut quads: Vec<Option<usize>> = vec![None; self.list.len()];
        for (at, side) in self.list.iter().enumerate() {
            if side.starts_quad && area(side) < small {
                quads[at..at + 2].fill(Some(at));
            }
        }
        for first in 0..self.list.len() {
            let picture = world.scene.surfaces[self.list[first].triangle.surface].picture;
            let size = picture.map_or(DVec2::ZERO, |picture| world.scene.pictures[picture].size);
            let (mut stack, mut span) = (vec![first], [DVec2::INFINITY, DVec2::NEG_INFINITY]);
            while let Some(at) = stack.pop() {
                let side = &self.list[at];
                let widen =
                    |[low, high]: [DVec2; 2], it: &Corner| [low.min(it.uv), high.max(it.uv)];
                let wider = side.triangle.corners.iter().fold(span, widen);
                let fits = || {
                    quads[at] == quads[first]
                        && ((wider[1] - wider[0]) * size).max_element() < TEXELS
                        && self.list[first].goes_on_in(side, world.scene.step)
                };
                if side.patch == u32::MAX && (at == first || fits()) {
                    (self.list[at].patch, span) = (first as u32, wider);
                    stack.extend(self.neighbours(at));
                }
            }
        }
    }

    /// The size of the part of the level that holds most of it.
    pub(crate) fn size(&self) -> f64 {
        self.core.1
    }

    /// How much an area here counts, up to 1. Ground that runs far out is seen from far away.
    pub(crate) fn importance(&self, position: DVec3) -> f64 {
        let ([low, high], size) = self.core;
        let far = 1.0 + 3.0 * position.distance(position.clamp(low, high)) / size;
        1.0 / (far * far * far)
    }
}

/// The box round all but the farthest triangles, and its size.
fn core(world: &World<'_>) -> ([DVec3; 2], f64) {
    let all: Vec<DVec3> = world.scene.triangles.iter().flat_map(Triangle::positions).collect();
    let [low, high] = bounds(&all);
    let ends = [0, 1, 2].map(|axis| {
        let mut places: Vec<f64> = all.iter().map(|point| point[axis]).collect();
        places.sort_unstable_by(f64::total_cmp);
        let spare = places.len() / 25;
        [spare, places.len() - 1 - spare].map(|at| places[at])
    });
    let inner = [0, 1].map(|end| DVec3::from(ends.map(|ends| ends[end])));
    // One detailed thing may have most of the corners.
    let size = inner[0].distance(inner[1]).max(low.distance(high).min(16.0));
    let (middle, half) = ((inner[0] + inner[1]) / 2.0, DVec3::splat(size / 2.0));
    ([inner[0].min(middle - half), inner[1].max(middle + half)], size)
}
