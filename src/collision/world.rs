//! Rays and spheres, cast through a list of colliders.

use core::cell::Cell;

use super::Collider;
use super::sweep::{LONGEST, Sweep};
use super::triangle::{FLUSH, Nearest, TOUCH, Triangle, edge_areas};
use super::vector::{EXTRA, Vector, coarse, fine, fraction, times, wide};
use crate::assets::Surface;
use crate::math::{F32, Ray, Vec3, unit};

/// The widest sphere, and the tallest body.
pub(super) const LARGEST: F32 = F32::from_int(64);

/// Everything that is solid in one frame.
///
/// A query tries each collider's box in turn, so a few dozen is plenty: put what never moves in one
/// mesh. No query reaches past 4,096 units.
///
/// ```
/// use ferrids::collision::{Collider, World};
/// use ferrids::{math::Ray, prelude::*};
///
/// let colliders = [Collider::cuboid(vec3!(-9, -1, -9), vec3!(9, 0, 9))];
/// let down = Ray::new(vec3!(1, 5, 2), -Vec3::Y);
/// let floor = World::new(&colliders).ray_cast(down, fx!(20)).unwrap();
/// assert_eq!((floor.distance, floor.point, floor.normal), (fx!(5), vec3!(1, 0, 2), Vec3::Y));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct World<'a> {
    colliders: &'a [Collider<'a>],
    pub(super) swaps: &'a [Swap<'a>],
}

/// A place in the list, and what one body is to meet instead of the collider there.
pub(super) type Swap<'a> = (usize, Collider<'a>);

/// Where something met a [`World`].
///
/// On an edge or a corner, a sphere's or a body's `normal` is not that of any face.
///
/// ```
/// # use ferrids::{collision::Hit, prelude::*};
/// fn bounce(velocity: Vec3, hit: Hit) -> Vec3 {
///     velocity - hit.normal * velocity.dot(hit.normal) * 2
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hit {
    /// How far the ray, or the sphere's centre, went. In a body's contacts it is zero.
    pub distance: F32,
    /// On the triangle.
    pub point: Vec3,
    /// Of length one, away from the triangle, on the side that was hit.
    pub normal: Vec3,
    /// The triangle's material.
    pub surface: Surface,
    /// The collider's place in the world's list.
    pub collider: usize,
}

impl Hit {
    pub(super) fn new(origin: Vec3, found: &Nearest, surface: Surface, collider: usize) -> Self {
        let (point, normal) = (origin + found.point.to_point(), found.normal.to_normal());
        Self { distance: coarse(found.distance), point, normal, surface, collider }
    }
}

impl<'a> World<'a> {
    /// The world that has these in it.
    pub const fn new(colliders: &'a [Collider<'a>]) -> Self {
        Self { colliders, swaps: &[] }
    }

    pub(super) fn with(self, swaps: &'a [Swap<'a>]) -> Self {
        Self { swaps, ..self }
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> Option<&'a Collider<'a>> {
        let swap = self.swaps.iter().find(|swap| swap.0 == index);
        swap.map(|swap| &swap.1).or(self.colliders.get(index))
    }

    #[inline]
    pub(super) fn iter(&self) -> impl Iterator<Item = (usize, &'a Collider<'a>)> {
        (0..self.colliders.len()).filter_map(|index| Some((index, self.get(index)?)))
    }

    /// The first triangle that a ray meets within `reach`. It cannot slip between two that share an
    /// edge. A ray with no direction meets nothing.
    #[doc(alias = "raycast")]
    pub fn ray_cast(&self, ray: Ray, reach: F32) -> Option<Hit> {
        let sweep = sweep(ray, reach)?;
        let (direction, axis) = (sweep.direction, sweep.direction.main_axis());
        // A shear that makes the ray an axis, so that each vertex is rounded just once.
        let way = direction.with_last(axis);
        let [across, up] =
            [way.x, way.y].map(|side| unit::divide(i64::from(side) << 30, way.z) as i32);
        self.first(sweep, &|triangle, reach| {
            let [first, second, third] = edge_areas(triangle.each(|corner| {
                let Vector { x, y, z } = corner.with_last(axis);
                Vector::new(x - times(z, across), y - times(z, up), 0)
            }));
            if first | second | third < 0 && -first | -second | -third < 0 {
                return None;
            }
            let whole = Some((first + second + third).abs()).filter(|&whole| whole > 0)?;
            let [a, b, c] = triangle.each(|corner| corner.dot(direction));
            let share = |area: i64| fraction(area.abs(), whole);
            let distance = a + times(b - a, share(third)) + times(c - a, share(first));
            let normal = triangle.normal;
            (0..=reach).contains(&distance).then(|| Nearest {
                point: direction.times(distance),
                normal: if normal.wide_dot(direction) > 0 { -normal } else { normal },
                distance,
            })
        })
    }

    /// The first triangle that a sphere touches as its centre goes along a ray, within `reach`.
    ///
    /// One that it overlaps at the start is hit at a distance of zero, unless the sphere is leaving
    /// it or going along it. Then the rest of that wall or floor is not hit either. Panics unless `radius` is from 1/32 to 64.
    #[track_caller]
    pub fn sphere_cast(&self, ray: Ray, radius: F32, reach: F32) -> Option<Hit> {
        self.capsule_cast(ray, fine(checked_radius(radius)), 0, reach)
    }

    /// As [`sphere_cast`](Self::sphere_cast), but what it overlaps at the start is hit, whichever way it goes.
    pub(crate) fn strict_sphere_cast(&self, ray: Ray, radius: F32, reach: F32) -> Option<Hit> {
        let radius = fine(checked_radius(radius));
        let sweep = capsule_sweep(ray, radius, 0, reach)?;
        self.first(sweep, &|triangle, reach| {
            advance(triangle, sweep.direction, reach, radius, 0, true)
        })
    }

    /// Whether nothing lies between two points. A point on a surface counts as hidden by it.
    pub fn is_clear(&self, from: Vec3, to: Vec3) -> bool {
        self.ray_cast(Ray::between(from, to), (to - from).length()).is_none()
    }

    /// The ray carries the lower end of the core.
    pub(super) fn capsule_cast(&self, ray: Ray, radius: i32, span: i32, reach: F32) -> Option<Hit> {
        let sweep = capsule_sweep(ray, radius, span, reach)?;
        let direction = sweep.direction;
        // Whether the sphere starts in the triangle's plane, and goes no deeper.
        let skims = |triangle: &Triangle| {
            let side = triangle.side(span);
            side.height <= radius + TOUCH
                && times(-side.normal.dot(direction), sweep.reach) <= FLUSH
        };
        let has_skimmed = Cell::new(false);
        let hit = self.first(sweep, &|triangle, reach| {
            has_skimmed.set(has_skimmed.get() || skims(triangle));
            advance(triangle, direction, reach, radius, span, false)
        })?;
        if !has_skimmed.get() {
            return Some(hit);
        }
        // That may be a seam, so it goes again without what lies behind the faces that it starts on.
        let mut faces = heapless::Vec::<Nearest, 4>::new();
        let is_known = |faces: &[Nearest], triangle: &Triangle| {
            faces.iter().any(|face| triangle.is_behind(face.point, face.normal, FLUSH))
        };
        for (_, collider) in self.iter() {
            Sweep { reach: 0, ..sweep }.through(collider, &mut |triangle, _| {
                if skims(triangle)
                    && !is_known(&faces, triangle)
                    && let Ok(face) = triangle.nearest_on_face(&triangle.side(span), span)
                {
                    _ = faces.push(face);
                }
                None
            });
        }
        if faces.is_empty() {
            return Some(hit);
        }
        self.first(sweep, &|triangle, reach| match is_known(&faces, triangle) {
            true => None,
            false => advance(triangle, direction, reach, radius, span, false),
        })
    }

    /// `test` gives, as its `distance`, how far the sweep goes before it meets a triangle.
    fn first(
        &self,
        mut sweep: Sweep,
        test: &dyn Fn(&Triangle, i32) -> Option<Nearest>,
    ) -> Option<Hit> {
        let mut best = None;
        for (index, collider) in self.iter() {
            sweep.through(collider, &mut |triangle, reach| {
                let found = test(triangle, reach)?;
                best = Some((found, triangle.surface, index));
                Some(found.distance)
            });
        }
        best.map(|(found, surface, index)| Hit::new(sweep.origin, &found, surface, index))
    }
}

#[track_caller]
pub(super) const fn checked_radius(radius: F32) -> F32 {
    let bits = radius.to_bits();
    assert!(bits >= 128 && bits <= LARGEST.to_bits(), "a radius is from 1/32 to 64");
    radius
}

fn sweep(ray: Ray, reach: F32) -> Option<Sweep> {
    let (direction, length) = Vector::bits(ray.direction).shortened(30).split();
    let reach = reach.to_bits().clamp(-1, LONGEST >> EXTRA) << EXTRA;
    let (low, high) = (Vector::ZERO, Vector::ZERO);
    (length > 0 && reach >= 0).then_some(Sweep { origin: ray.origin, low, high, direction, reach })
}

fn capsule_sweep(ray: Ray, radius: i32, span: i32, reach: F32) -> Option<Sweep> {
    let corner = Vector::new(radius, radius, radius);
    Some(Sweep { low: -corner, high: corner + Vector::vertical(span), ..sweep(ray, reach)? })
}

/// Conservative advancement: goes as far as a plane that has the triangle behind it, again and again.
/// That never overshoots, and needs none of the fourth powers that a formula for an edge does.
fn advance(
    triangle: &Triangle,
    direction: Vector,
    reach: i32,
    radius: i32,
    span: i32,
    is_strict: bool,
) -> Option<Nearest> {
    const CLOSE: i32 = 4;
    const MOST_STEPS: u32 = 24;
    // How much further it may go, or `None` if it never gets behind the plane.
    let free = |normal: Vector, gap: i32, left: i32| {
        let closing = -normal.dot(direction);
        (wide(closing, left) > i64::from(gap.max(0) + CLOSE) << 30)
            .then(|| unit::divide(i64::from(gap.max(0)) << 30, closing) as i32)
    };
    let side = triangle.side(span);
    let mut gone =
        if side.height > radius { free(side.normal, side.height - radius, reach)? } else { 0 };
    for step in 0.. {
        let travel = direction.times(gone);
        let moved = Triangle { corners: triangle.each(|corner| corner - travel), ..*triangle };
        let side = moved.side(span);
        let nearest = match moved.nearest_on_face(&side, span) {
            Ok(nearest) => nearest,
            Err(edges) => {
                moved.nearest_on_edges(edges, side.normal, span, reach - gone + radius)?
            }
        };
        let gap = nearest.distance - radius;
        let further =
            if is_strict && gap <= CLOSE { 0 } else { free(nearest.normal, gap, reach - gone)? };
        if gap <= CLOSE || step == MOST_STEPS {
            return Some(Nearest { point: nearest.point + travel, distance: gone, ..nearest });
        }
        gone += further;
    }
    None
}
