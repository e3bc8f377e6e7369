//! A sphere or a capsule that moves through a world.

use super::planes::{Capsule, Footing, Plane, Planes, Room, TOUCH};
use super::slide::{GRAZE, Until};
use super::sweep::LONGEST;
use super::vector::{EXTRA, UNIT, Vector, coarse, fine, fraction};
use super::world::{LARGEST, checked_radius};
use super::{Hit, World};
use crate::math::{Angle, F32, Ray, Vec3};

/// The room that every move has to spare, for getting out of a slight overlap.
const MARGIN: i32 = 1 << 9;
const MOST_STRIDES: u32 = 32;

/// A sphere or an upright capsule that cannot pass through a [`World`], at any speed.
///
/// It has no velocity and no gravity of its own: the game gives it each frame's motion, and learns
/// what it touched. Bodies do not block one another.
///
/// A move is made in strides of half the radius, and each costs about the same, so keep a walking
/// pace below that. Open space is crossed at once. After 32 strides, the rest of a move is dropped.
///
/// ```
/// use ferrids::collision::{Body, Collider, World};
/// use ferrids::prelude::*;
///
/// let colliders = [
///     Collider::cuboid(vec3!(-9, -1, -9), vec3!(9, 0, 9)),
///     Collider::cuboid(vec3!(2, 0, -9), vec3!(3, 3, 9)),
/// ];
/// let mut hero = Body::capsule(fx!(0.25), fx!(1.4));
/// let contacts = hero.walk(&World::new(&colliders), vec3!(100, 0, 0));
/// assert_eq!(hero.position, vec3!(1.75, 0, 0));
/// assert_eq!(contacts.wall.unwrap().collider, 1);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias("CharacterController", "capsule"))]
pub struct Body {
    /// Its lowest point: a character's feet. On a slope, that is a little above the ground.
    pub position: Vec3,
    radius: F32,
    height: F32,
    step_height: F32,
    min_up: i32,
    is_grounded: bool,
}

/// What a [`Body`] met in one move.
///
/// A wall or a ceiling is here only if the body pushed against it.
///
/// ```
/// # use ferrids::{collision::Contacts, prelude::*};
/// fn end_jump(contacts: Contacts, velocity: &mut Vec3) {
///     if contacts.ground.is_some() || contacts.ceiling.is_some() && velocity.y > F32::ZERO {
///         velocity.y = F32::ZERO;
///     }
/// }
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Contacts {
    /// What it stands on.
    pub ground: Option<Hit>,
    /// A wall, or a slope too steep to stand on.
    pub wall: Option<Hit>,
    /// What faces down, within 60 degrees.
    pub ceiling: Option<Hit>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Gait {
    Walk,
    Slide,
}

impl Body {
    /// A capsule at the origin. `height` is the whole of it, with both round ends.
    ///
    /// Panics unless `radius` is from 1/32 to 64, and `height` from twice that to 128.
    #[track_caller]
    pub const fn capsule(radius: F32, height: F32) -> Self {
        let (least, bits) = (2 * checked_radius(radius).to_bits(), height.to_bits());
        assert!(
            least <= bits && bits <= 2 * LARGEST.to_bits(),
            "a height is from twice the radius to 128"
        );
        Self {
            position: Vec3::ZERO,
            radius,
            height,
            step_height: radius,
            min_up: 0,
            is_grounded: false,
        }
        .with_max_slope(Angle::from_degrees(45))
    }

    /// A sphere that rests on the origin. Panics unless `radius` is from 1/32 to 64.
    #[track_caller]
    pub const fn sphere(radius: F32) -> Self {
        Self::capsule(radius, radius.saturating_add(radius))
    }

    /// With its lowest point here.
    #[must_use]
    pub const fn at(self, position: Vec3) -> Self {
        Self { position, ..self }
    }

    /// With the steepest slope that it can stand on and climb, which starts as 45 degrees. Panics above 80.
    #[must_use]
    #[track_caller]
    pub const fn with_max_slope(self, slope: Angle) -> Self {
        assert!(slope.to_bits() <= Angle::from_degrees(80).to_bits(), "a slope is 0 to 80 degrees");
        // A ramp of just that angle must count, however its corners were rounded.
        Self { min_up: (slope.cos().to_bits() - 4) << 18, ..self }
    }

    /// With the highest step that it walks up, or down without falling, which starts as its radius.
    /// Panics if that is below zero, or above the height less the radius.
    #[must_use]
    #[track_caller]
    pub const fn with_step_height(self, step_height: F32) -> Self {
        let (bits, most) = (step_height.to_bits(), self.height.to_bits() - self.radius.to_bits());
        assert!(0 <= bits && bits <= most, "a step is from 0 to the height less the radius");
        Self { step_height, ..self }
    }

    /// Its radius.
    pub const fn radius(&self) -> F32 {
        self.radius
    }

    /// Its whole height.
    pub const fn height(&self) -> F32 {
        self.height
    }

    /// Its middle.
    pub fn center(&self) -> Vec3 {
        Vec3 { y: self.position.y + self.height / 2, ..self.position }
    }

    /// Whether its last move ended with [`Contacts::ground`].
    pub const fn is_grounded(&self) -> bool {
        self.is_grounded
    }

    /// Puts it somewhere else, off the ground. Its next move pushes it out of what it overlaps.
    pub fn teleport(&mut self, position: Vec3) {
        (self.position, self.is_grounded) = (position, false);
    }

    /// Moves as a character does. It goes along walls, up and down ramps and steps, and stands still
    /// on a slope unless that is too steep. Once on the ground it keeps to it, until the ground ends
    /// or `motion.y` is above zero.
    ///
    /// Call it every frame, even with no motion, so that what moves can push it.
    #[doc(alias = "move_and_slide")]
    pub fn walk(&mut self, world: &World<'_>, motion: Vec3) -> Contacts {
        self.travel(world, motion, Gait::Walk)
    }

    /// Moves as a ball or a flier does: it slides along everything, and keeps to nothing.
    pub fn slide(&mut self, world: &World<'_>, motion: Vec3) -> Contacts {
        self.travel(world, motion, Gait::Slide)
    }

    fn travel(&mut self, world: &World<'_>, motion: Vec3, gait: Gait) -> Contacts {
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

    /// How far it can go in a straight line. It is a little thinner here, to pass what it touches.
    fn open_distance(&self, world: &World<'_>, toward: Vector, reach: i32) -> i32 {
        let Capsule { origin, radius, span, .. } = self.shape(self.position.y);
        let hit = world.capsule_cast(
            Ray::new(origin, toward.to_point()),
            radius - 4 * TOUCH,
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
        find_and_clear(&mut planes, world, room);
        let result = go(&mut planes);
        self.position += planes.moved.to_point();
        result
    }

    #[inline(never)]
    fn slide_stride(&mut self, world: &World<'_>, motion: Vector, contacts: &mut Contacts) {
        let room = Room::around(motion.level_length() + motion.y.abs());
        self.among(world, self.position.y, room, |planes| {
            planes.slide(motion, Until::Stopped);
            let is_ground =
                |plane: &&Plane| plane.was_hit && plane.normal.y >= planes.capsule.min_up;
            contacts.ground =
                planes.list.iter().find(is_ground).map(|it| planes.hit(it)).or(contacts.ground);
            note_obstacles(planes, contacts);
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
            note_obstacles(planes, contacts);
            let level = planes.moved;
            let ground = planes.slide(Vector::vertical(-level.y - planes.room.down), Until::Landed);
            let ground =
                ground.map(|index| &planes.list[index]).filter(|it| it.footing == Footing::Ground);
            contacts.ground = ground.map(|plane| planes.hit(plane));
            if ground.is_none() {
                planes.moved = level;
            }
            (step, sunk)
        });
        if let Some((body, found)) = step.and_then(|height| start.stepped(world, level, height)) {
            *self = body;
            *contacts = Contacts { ground: found.ground, wall: found.wall, ..*contacts };
        } else if contacts.ground.is_none() {
            // A body on an edge is partly down the step already.
            let reach =
                fine(self.step_height + self.position.y - start.position.y) - sunk + run + MARGIN;
            contacts.ground = self.settle(world, step_top, reach.max(radius / 8));
            if contacts.ground.is_none() {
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
            note_obstacles(planes, contacts);
        });
    }

    /// The same stride by way of going up, along and down, if that ends on the ground.
    #[inline(never)]
    fn stepped(
        mut self,
        world: &World<'_>,
        level: Vector,
        height: i32,
    ) -> Option<(Self, Contacts)> {
        let (start, run, mut contacts) =
            (self.position.y, level.level_length(), Contacts::default());
        let step_top = start + self.step_height;
        self.among(world, step_top, Room { side: 0, up: height, down: 0 }, |planes| {
            planes.slide(Vector::vertical(height), Until::Stopped)
        });
        self.among(world, step_top, Room { side: run, up: 2 * run, down: run }, |planes| {
            planes.run(level);
            note_obstacles(planes, &mut contacts);
        });
        let ground = self.settle(world, step_top, fine(self.position.y - start) + run + MARGIN)?;
        Some((self, Contacts { ground: Some(ground), ..contacts }))
    }

    /// Drops onto the ground if it is within `reach`, and otherwise stays where it is.
    #[inline(never)]
    fn settle(&mut self, world: &World<'_>, step_top: F32, mut reach: i32) -> Option<Hit> {
        let (mut body, mut ground) = (*self, None);
        // An edge's plane is above the edge, so each drop onto one only gets closer.
        for _ in 0..4 {
            let room = Room { side: fine(self.radius) / 2, up: 0, down: reach };
            let is_final = body.among(world, step_top, room, |planes| {
                let plane = planes
                    .slide(Vector::vertical(-reach), Until::Landed)
                    .map(|it| &planes.list[it]);
                ground = plane.map(|plane| planes.hit(plane));
                reach += planes.moved.y;
                plane.is_some_and(|plane| plane.is_face)
                    || planes.moved.y >= -planes.capsule.radius / 16
                    || reach <= 0
            });
            if is_final {
                break;
            }
        }
        if ground.is_some() {
            *self = body;
        }
        ground
    }
}

#[inline(never)]
fn find_and_clear(planes: &mut Planes, world: &World<'_>, room: Room) {
    planes.find(world, room.map(|reach| reach + MARGIN));
    if let Some((depth, _)) = planes.deepest() {
        if depth > MARGIN / 2 {
            planes.find(world, room.map(|reach| reach + MARGIN + depth + depth / 2));
        }
        planes.push_out();
    }
}

#[inline(never)]
fn note_obstacles(planes: &Planes, contacts: &mut Contacts) {
    for plane in planes.list.iter().filter(|it| it.was_hit && it.normal.y < planes.capsule.min_up) {
        let slot =
            if plane.normal.y <= -UNIT / 2 { &mut contacts.ceiling } else { &mut contacts.wall };
        *slot = Some(planes.hit(plane));
    }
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
