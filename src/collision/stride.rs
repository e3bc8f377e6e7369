//! One move of a body, a stride at a time.

use super::contacts::{Contacts, Kind};
use super::planes::{Capsule, Footing, Plane, Planes, Room};
use super::slide::{GRAZE, Until};
use super::sweep::LONGEST;
use super::triangle::TOUCH;
use super::vector::{EXTRA, Vector, coarse, fine, fraction};
use super::{Hit, World};
use crate::math::{F32, Ray, Vec3};

/// The room that every move has to spare, for getting out of a slight overlap.
const MARGIN: i32 = 1 << 9;
/// An overlap this deep, with no way out of it, is a crush.
const CRUSH: i32 = 1 << 9;
/// How much thinner a body is in a straight line, to pass what it touches.
const THINNER: i32 = 4 * TOUCH;
const MOST_STRIDES: u32 = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gait {
    Walk,
    Slide,
}

/// As much of a body as a stride needs. It is copied to try a way that may come to nothing.
#[derive(Clone, Copy)]
pub(super) struct Strider {
    pub position: Vec3,
    pub radius: F32,
    pub height: F32,
    pub step_height: F32,
    pub min_up: i32,
    pub is_grounded: bool,
    /// Whether some stride could not get clear of what it overlapped.
    pub is_squeezed: bool,
}

impl Strider {
    pub fn travel(&mut self, world: &World<'_>, motion: Vec3, gait: Gait) -> Contacts {
        let mut rest = Vector::bits(motion).shortened(24).map(|axis| axis << EXTRA);
        let (stride, mut contacts) = (fine(self.radius) / 2, Contacts::default());
        // Whole steps of a position, so that in open space the parts add up exactly.
        let part = |rest: Vector, part: i32, length: i32| {
            rest.times(fraction(part.into(), length.into())).map(|axis| fine(coarse(axis)))
        };
        for _ in 0..MOST_STRIDES {
            let (mut next, mut is_long) = (rest, false);
            if rest.wide_dot(rest) > i64::from(stride).pow(2) {
                let mut length = rest.split().1;
                is_long = length > 8 * stride;
                if is_long {
                    let open = self.open_distance(world, rest, length - stride);
                    let leap = part(rest, open, length);
                    self.position += leap.to_point();
                    (rest, length) = (rest - leap, length - open);
                }
                next = part(rest, stride, length);
            }
            let before = self.position;
            match gait {
                Gait::Walk => self.walk_stride(world, next, &mut contacts),
                Gait::Slide => self.slide_stride(world, next, &mut contacts),
            }
            self.is_grounded = contacts.ground.is_some();
            rest = rest - next;
            if gait == Gait::Walk && self.is_grounded {
                rest.y = 0;
            } else if self.position == before && !is_long {
                break;
            }
            if is_long {
                rest = deflected(rest, &contacts, gait);
            }
            if rest == Vector::ZERO {
                break;
            }
        }
        contacts
    }

    /// Goes straight for as much of `way` as is open, and gives how far that was.
    #[inline(never)]
    pub fn shove(&mut self, world: &World<'_>, way: Vector) -> Vector {
        if way == Vector::ZERO {
            return way;
        }
        let length = way.split().1;
        let open = self.open_distance(world, way, length + THINNER) - THINNER;
        let is_open = open > length - TOUCH;
        let gone = if is_open { way } else { way.times(fraction(open.into(), length.into())) };
        self.position += gone.to_point();
        gone.map(|axis| fine(coarse(axis)))
    }

    /// The planes that it touches or overlaps, where it is.
    #[inline(never)]
    pub fn touched(&self, world: &World<'_>) -> Planes {
        let mut planes = Planes::new(self.shape(self.position.y));
        planes.find(world, Room::around(MARGIN));
        planes
    }

    /// If it is caught between things, puts them in `contacts`, and gives the two that most oppose.
    #[cold]
    pub fn find_crush(&self, world: &World<'_>, contacts: &mut Contacts) -> Option<[Hit; 2]> {
        let planes = self.touched(world);
        let deepest = planes.list.iter().min_by_key(|it| it.gap).filter(|it| it.gap < -CRUSH)?;
        let facing = |plane: &&Plane| plane.normal.dot(deepest.normal);
        let opposite = planes.list.iter().min_by_key(facing).filter(|it| facing(it) < 0)?;
        let jaws = [deepest, opposite].map(|plane| contacts.note(&planes, plane));
        contacts.crush = Some(jaws[0]);
        Some(jaws)
    }

    fn shape(&self, step_top: F32) -> Capsule {
        let origin = Vec3 { y: self.position.y + self.radius, ..self.position };
        let (radius, span) = (fine(self.radius), fine(self.height - self.radius * 2));
        Capsule {
            origin,
            radius,
            span,
            min_up: self.min_up,
            step_top: fine(step_top - origin.y) + TOUCH,
        }
    }

    /// How far it can go in a straight line.
    fn open_distance(&self, world: &World<'_>, toward: Vector, reach: i32) -> i32 {
        let Capsule { origin, radius, span, .. } = self.shape(self.position.y);
        let hit = world.capsule_cast(
            Ray::new(origin, toward.to_point()),
            radius - THINNER,
            span,
            coarse(reach),
        );
        hit.map_or(fine(coarse(reach)).min(LONGEST), |hit| fine(hit.distance))
    }

    /// Finds the planes around it, gets clear of them, runs `go`, and takes the place that it reaches.
    #[inline(always)]
    fn among<R>(
        &mut self,
        world: &World<'_>,
        step_top: F32,
        room: Room,
        go: impl FnOnce(&mut Planes) -> R,
    ) -> R {
        let mut planes = Planes::new(self.shape(step_top));
        self.is_squeezed |= !find_and_clear(&mut planes, world, room);
        let result = go(&mut planes);
        self.position += planes.moved.to_point();
        result
    }

    #[inline(never)]
    fn slide_stride(&mut self, world: &World<'_>, motion: Vector, contacts: &mut Contacts) {
        let room = Room::around(motion.level_length() + motion.y.abs());
        self.among(world, self.position.y, room, |planes| {
            planes.slide(motion, Until::Stopped);
            contacts.update(planes, Kind::Ground, true);
            contacts.note_obstacles(planes);
        });
    }

    #[inline(never)]
    fn walk_stride(&mut self, world: &World<'_>, motion: Vector, contacts: &mut Contacts) {
        if !self.is_grounded || motion.y > 0 {
            return self.fly(world, motion, contacts);
        }
        let (start, level, radius) = (*self, motion.level(), fine(self.radius));
        let (step_top, run) = (self.position.y + self.step_height, level.level_length());
        // The last stride may have ended on a plane that was a little above the edge that made it.
        let room = Room { side: run, up: 2 * run, down: 2 * run + radius / 8 };
        let (step, sunk) = self.among(world, step_top, room, |planes| {
            let (mut step, mut sunk) = (None, 0);
            for plane in planes.list.iter().filter(|plane| plane.footing != Footing::None) {
                let height = plane.point.y + radius;
                if plane.footing != Footing::Ground
                    && -plane.normal.dot(level) > plane.gap.max(GRAZE)
                {
                    step = step.max(Some(height));
                }
                if plane.footing >= Footing::Ledge && plane.gap <= radius / 8 {
                    sunk = sunk.max(height);
                }
            }
            planes.run(level);
            contacts.note_obstacles(planes);
            let level = planes.moved;
            let ground = planes.slide(Vector::vertical(-level.y - planes.room.down), Until::Landed);
            let ground =
                ground.map(|index| &planes.list[index]).filter(|it| it.footing == Footing::Ground);
            // Far along a slope's plane, the slope itself may have ended.
            let is_near = planes.moved.wide_dot(planes.moved) < i64::from(radius * 9 / 16).pow(2);
            let ground = ground.filter(|_| is_near);
            contacts.ground = ground.map(|plane| planes.hit(plane));
            if ground.is_none() {
                planes.moved = level;
            } else if planes.moved.y < level.y - MARGIN {
                contacts.forget_obstacles_left(planes);
            }
            (step, sunk)
        });
        if let Some(stepped) = step.and_then(|height| start.stepped(world, level, height, contacts))
        {
            *self = stepped;
        } else if contacts.ground.is_none() {
            // A body on an edge is partly down the step already.
            let reach =
                fine(self.step_height + self.position.y - start.position.y) - sunk + run + MARGIN;
            if !self.settle(world, step_top, reach.max(radius / 8), contacts) {
                self.fly(world, Vector::vertical(motion.y), contacts);
            }
        }
    }

    /// A stride that starts in the air, or leaves the ground.
    #[inline(never)]
    fn fly(&mut self, world: &World<'_>, motion: Vector, contacts: &mut Contacts) {
        let (run, fall) = (motion.level_length(), motion.y.abs());
        let room = Room { side: run + fall / 2, up: 2 * run + motion.y.max(0), down: run + fall };
        self.among(world, self.position.y + self.step_height, room, |planes| {
            planes.run(motion.level());
            let until = if motion.y > 0 { Until::Stopped } else { Until::Landed };
            let is_underfoot = |it: &Plane| it.footing >= Footing::Ledge && it.gap <= TOUCH;
            let ground = planes
                .slide(Vector::vertical(motion.y), until)
                .or_else(|| planes.list.iter().position(is_underfoot).filter(|_| motion.y <= 0));
            contacts.ground = ground.map(|index| planes.hit(&planes.list[index]));
            contacts.note_obstacles(planes);
        });
    }

    /// The same stride by way of going up, along and down, if that ends on the ground.
    #[inline(never)]
    fn stepped(
        mut self,
        world: &World<'_>,
        level: Vector,
        height: i32,
        contacts: &mut Contacts,
    ) -> Option<Self> {
        let (start, run, mut found) = (self.position.y, level.level_length(), *contacts);
        // The step itself is in the way no more.
        found.wall = found.wall.filter(|wall| wall.point.y > start + coarse(height + MARGIN));
        let step_top = start + self.step_height;
        self.among(world, step_top, Room { side: 0, up: height, down: 0 }, |planes| {
            planes.slide(Vector::vertical(height), Until::Stopped)
        });
        self.among(world, step_top, Room { side: run, up: 2 * run, down: run }, |planes| {
            planes.run(level);
            found.note_obstacles(planes);
        });
        let reach = fine(self.position.y - start) + run + MARGIN;
        self.settle(world, step_top, reach, &mut found).then(|| {
            *contacts = found;
            self
        })
    }

    /// Drops onto the ground if it is within `reach`, and otherwise stays where it is. Says which.
    #[inline(never)]
    fn settle(
        &mut self,
        world: &World<'_>,
        step_top: F32,
        mut reach: i32,
        contacts: &mut Contacts,
    ) -> bool {
        let (mut body, mut found) = (*self, *contacts);
        // An edge's plane is above the edge, so each drop onto one only gets closer.
        for _ in 0..4 {
            let room = Room { side: fine(self.radius) / 2, up: 0, down: reach };
            let is_final = body.among(world, step_top, room, |planes| {
                let plane = planes
                    .slide(Vector::vertical(-reach), Until::Landed)
                    .map(|it| &planes.list[it]);
                found.ground = plane.map(|plane| planes.hit(plane));
                found.forget_obstacles_left(planes);
                reach += planes.moved.y;
                plane.is_some_and(|plane| plane.is_face)
                    || planes.moved.y >= -planes.capsule.radius / 16
                    || reach <= 0
            });
            if is_final {
                break;
            }
        }
        if found.ground.is_some() {
            // A wall's plane goes on below the wall.
            let is_far = self.position.y - body.position.y > self.radius / 4;
            if is_far && (found.wall.is_some() || found.ceiling.is_some()) {
                found.forget_obstacles_left(&body.touched(world));
            }
            (*self, *contacts) = (body, found);
        }
        found.ground.is_some()
    }
}

/// Says whether it got clear.
#[inline(never)]
fn find_and_clear(planes: &mut Planes, world: &World<'_>, room: Room) -> bool {
    planes.find(world, room.map(|reach| reach + MARGIN));
    let Some((depth, _)) = planes.deepest() else { return true };
    let is_within = |planes: &Planes, limit| planes.deepest().is_none_or(|left| left.0 <= limit);
    let room = room.map(|reach| reach + MARGIN + depth + depth / 2);
    if depth > MARGIN / 2 {
        planes.find(world, room);
    }
    planes.push_out();
    if !is_within(planes, CRUSH / 2) {
        // The way out of a wedge is longer than the overlap is deep.
        let further = 3 * depth.min(planes.capsule.radius);
        planes.moved = Vector::ZERO;
        planes.find(world, room.map(|reach| reach + further));
        planes.squeeze_out();
    }
    is_within(planes, CRUSH)
}

/// What is left of a long move, turned along what the body has met, so that it can leap again.
#[inline(never)]
fn deflected(mut rest: Vector, contacts: &Contacts, gait: Gait) -> Vector {
    let ground = contacts.ground.filter(|_| gait == Gait::Slide);
    for hit in [ground, contacts.wall, contacts.ceiling].iter().flatten() {
        let mut normal = Vector::bits(hit.normal);
        if gait == Gait::Walk && normal.y > 0 && rest.y >= 0 {
            // It must not be thrown up a steep slope.
            normal.y = 0;
        }
        let normal = normal.split().0;
        let along = rest - normal.times(rest.dot(normal).min(0));
        let y = if gait == Gait::Walk { along.y.min(rest.y.max(0)) } else { along.y };
        rest = Vector { y, ..along }.map(|axis| fine(coarse(axis)));
    }
    rest
}
