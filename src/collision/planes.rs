//! The planes that hem a body in.
//!
//! Each nearby triangle gives the plane through its nearest point. The triangle is wholly behind it,
//! so a body that stays in front of every plane cannot touch any triangle, whichever way it goes.

use heapless::Vec;

use super::sweep::Sweep;
use super::triangle::{Edges, FLUSH, Nearest, TOUCH, Triangle};
use super::vector::{UNIT, Vector};
use super::{Hit, World};
use crate::assets::Surface;
use crate::math::Vec3;

const MOST_PLANES: usize = 16;

/// A body, as the planes need it.
#[derive(Clone, Copy)]
pub(super) struct Capsule {
    /// The lower end of its core.
    pub origin: Vec3,
    pub radius: i32,
    pub span: i32,
    /// The least y of a normal that it can stand on.
    pub min_up: i32,
    /// The highest that a step can be, from `origin`.
    pub step_top: i32,
}

/// How far the body may go from where the planes were found.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub side: i32,
    pub up: i32,
    pub down: i32,
}

impl Room {
    pub fn around(reach: i32) -> Self {
        Self { side: reach, up: reach, down: reach }
    }

    pub fn map(self, change: impl Fn(i32) -> i32) -> Self {
        Self { side: change(self.side), up: change(self.up), down: change(self.down) }
    }

    /// How far the body can get toward a plane.
    #[inline]
    fn toward(&self, normal: Vector) -> i32 {
        let vertical = if normal.y > 0 { self.down } else { self.up };
        Vector::new(self.side, vertical, self.side).dot(normal.map(i32::abs))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Footing {
    /// A wall, a ceiling or a steep slope.
    None,
    /// The edge of a floor, beside the body, and low enough to step onto.
    Step,
    /// Such an edge, far enough under the body to hold it up, but too steep to walk over.
    Ledge,
    Ground,
}

#[derive(Clone, Copy)]
pub(super) struct Plane {
    pub normal: Vector,
    pub point: Vector,
    /// From the body's surface, as it is now.
    pub gap: i32,
    pub footing: Footing,
    pub is_face: bool,
    /// Whether it has stopped or turned the body.
    pub was_hit: bool,
    surface: Surface,
    collider: usize,
}

pub(super) struct Planes {
    pub list: Vec<Plane, { MOST_PLANES + 1 }>,
    pub capsule: Capsule,
    pub room: Room,
    /// How far the body has gone.
    pub moved: Vector,
}

/// A triangle whose nearest point is on an edge. Most are hidden by a neighbour's face, so they wait.
struct Deferred {
    triangle: Triangle,
    /// Its normal on the body's side.
    normal: Vector,
    edges: Edges,
    collider: usize,
}

const QUEUED: usize = 16;
type Queue = Vec<Deferred, QUEUED>;

impl Planes {
    pub fn new(capsule: Capsule) -> Self {
        Self { list: Vec::new(), capsule, room: Room::around(0), moved: Vector::ZERO }
    }

    /// Finds the planes that matter within `room`.
    #[inline(never)]
    pub fn find(&mut self, world: &World<'_>, room: Room) {
        let Capsule { origin, radius, span, .. } = self.capsule;
        self.list.clear();
        self.room = room;
        let side = radius + room.side;
        let mut sweep = Sweep {
            origin,
            low: -Vector::new(side, radius + room.down, side),
            high: Vector::new(side, span + radius + room.up, side),
            direction: Vector::ZERO,
            reach: 0,
        };
        let mut queue = Queue::new();
        for (index, collider) in world.iter() {
            sweep.through(collider, &mut |triangle, _| {
                self.consider(triangle, index, &mut queue);
                None
            });
        }
        self.add_edges(&mut queue);
    }

    #[ferrids_macros::section(".itcm.collision.consider")]
    #[inline(never)]
    fn consider(&mut self, triangle: &Triangle, collider: usize, queue: &mut Queue) {
        let side = triangle.side(self.capsule.span);
        let (radius, reach) = (self.capsule.radius, self.room.side + self.room.side / 2);
        // Its plane rules out most of a wall's neighbours, but none of a floor's.
        if side.height - radius > self.room.toward(side.normal)
            || self.is_floor(triangle) && triangle.is_aside(radius + reach)
        {
            return;
        }
        match triangle.nearest_on_face(&side, self.capsule.span) {
            Ok(nearest) => self.add(triangle, &nearest, true, collider),
            Err(edges) => {
                if queue.is_full() {
                    self.add_edges(queue);
                }
                _ = queue.push(Deferred {
                    triangle: *triangle,
                    normal: side.normal,
                    edges,
                    collider,
                });
            }
        }
    }

    /// The nearest go first, to hide those behind them. Otherwise each seam would be a bump.
    #[ferrids_macros::section(".itcm.collision.add_edges")]
    #[inline(never)]
    fn add_edges(&mut self, queue: &mut Queue) {
        let Room { side, up, down } = self.room;
        let limit = self.capsule.radius + side + side / 2 + up.max(down);
        let mut found = Vec::<(Nearest, &Deferred), QUEUED>::new();
        for it in queue.iter().filter(|it| !self.hides(&it.triangle)) {
            if let Some(nearest) =
                it.triangle.nearest_on_edges(it.edges, it.normal, self.capsule.span, limit)
                && nearest.distance - self.capsule.radius <= self.room.toward(nearest.normal)
            {
                _ = found.push((nearest, it));
            }
        }
        let all = found.len();
        while let Some(index) = (0..found.len()).min_by_key(|&index| found[index].0.distance) {
            let (nearest, it) = &found[index];
            if found.len() == all || !self.hides(&it.triangle) {
                self.add(&it.triangle, nearest, false, it.collider);
            }
            found.swap_remove(index);
        }
        drop(found);
        queue.clear();
    }

    /// Whether some plane already keeps the body from this triangle.
    #[ferrids_macros::section(".itcm.collision.hides")]
    #[inline(never)]
    fn hides(&self, triangle: &Triangle) -> bool {
        // A step's top lies behind its front, and must still be found.
        let may_be_step = self.is_floor(triangle)
            && triangle.corners.iter().any(|corner| corner.y <= self.capsule.step_top);
        self.list.iter().any(|plane| {
            (!may_be_step || plane.footing == Footing::Ground)
                && triangle.is_behind(plane.point, plane.normal, FLUSH)
        })
    }

    #[inline]
    fn is_floor(&self, triangle: &Triangle) -> bool {
        triangle.normal.y.abs() >= self.capsule.min_up
    }

    fn footing(&self, triangle: &Triangle, nearest: &Nearest, is_face: bool) -> Footing {
        let (up, is_floor) = (nearest.normal.y, self.is_floor(triangle));
        if up >= self.capsule.min_up {
            // A ridge between steep faces holds a body up. A seam across a steep slope does not.
            let is_on_ridge = nearest.distance <= self.capsule.radius + 2 * TOUCH
                && up - triangle.normal.y.abs() > UNIT / 8;
            return if is_floor || is_on_ridge { Footing::Ground } else { Footing::None };
        }
        match up {
            _ if is_face || !is_floor || nearest.point.y > self.capsule.step_top => Footing::None,
            _ if up >= UNIT / 2 => Footing::Ground,
            _ if up >= UNIT / 16 => Footing::Ledge,
            _ if up >= -UNIT / 64 => Footing::Step,
            _ => Footing::None,
        }
    }

    #[ferrids_macros::section(".itcm.collision.add")]
    #[inline(never)]
    fn add(&mut self, triangle: &Triangle, nearest: &Nearest, is_face: bool, collider: usize) {
        let gap = nearest.distance - self.capsule.radius;
        let new = Plane {
            normal: nearest.normal,
            point: nearest.point,
            gap: if gap.abs() <= TOUCH { 0 } else { gap },
            footing: self.footing(triangle, nearest, is_face),
            is_face,
            was_hit: false,
            surface: triangle.surface,
            collider,
        };
        let is_parallel = |old: &&mut Plane| {
            old.normal.zip(new.normal, |a, b| a / 2 - b / 2).magnitudes() < 1 << 20
        };
        if let Some(old) = self.list.iter_mut().find(is_parallel) {
            let is_better = (new.footing, new.is_face) > (old.footing, old.is_face);
            let gap = new.gap.min(old.gap);
            if new.gap < old.gap - FLUSH || is_better && new.gap <= old.gap + FLUSH {
                *old = new;
            }
            old.gap = gap;
        } else {
            _ = self.list.push(new);
            if self.list.is_full() {
                self.forget_one();
            }
        }
    }

    /// Drops the farthest plane, or if all are near, the farther of the two that are most alike. The
    /// body must then not go far.
    #[cold]
    fn forget_one(&mut self) {
        let (planes, near) = (&self.list, self.capsule.radius / 4);
        let farther = |a: usize, b: usize| if planes[a].gap > planes[b].gap { a } else { b };
        let mut spare = (1..planes.len()).fold(0, farther);
        if planes[spare].gap < near {
            let pairs = (1..planes.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
            let alike = pairs.max_by_key(|&(a, b)| planes[a].normal.dot(planes[b].normal));
            spare = alike.map_or(spare, |(a, b)| farther(a, b));
        }
        let limit = self.list.swap_remove(spare).gap.max(near) / 2;
        self.room = self.room.map(|reach| reach.min(limit));
    }

    /// A plane, where the body touches it now.
    pub fn hit(&self, plane: &Plane) -> Hit {
        let along = self.moved - plane.normal.times(self.moved.dot(plane.normal));
        let point = if plane.is_face { plane.point + along } else { plane.point };
        let found = Nearest { point, normal: plane.normal, distance: 0 };
        Hit::new(self.capsule.origin, &found, plane.surface, plane.collider)
    }
}
