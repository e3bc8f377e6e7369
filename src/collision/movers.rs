//! Colliders that move: the one that carries a body, and those that crush it.
//!
//! A world knows only where its colliders are now, so the body remembers where these were.

use core::slice;

use heapless::Vec;

use super::collider::{Collider, Shape};
use super::stride::{Gait, Strider};
use super::sweep::{turn_by, turned};
use super::triangle::TOUCH;
use super::vector::{EXTRA, Vector, coarse, fine};
use super::world::Swap;
use super::{Contacts, Hit, World};
use crate::math::{Angle, F32, Ray, Vec3};

/// What a body knows from its last move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Movers {
    /// Where that ended. If the game has put the body elsewhere since, the rest is void.
    end: Vec3,
    ground: Option<Pose>,
    /// Its `motion.y`, if that was enough to keep up with ground that moved.
    fall: Option<i32>,
    jaws: [Option<Jaw>; 2],
    is_crushed: bool,
}

/// Where a collider was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Pose {
    collider: usize,
    anchor: Vec3,
    yaw: Angle,
}

/// One side of a crush. Triangles have no inside, so one that passed the body's middle would throw it
/// out behind. To the body, the collider therefore comes no further than where the crush began.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Jaw {
    pose: Pose,
    normal: Vec3,
    /// How much further it has been let come, in frames when the body had room.
    allowed: i32,
}

/// A point that goes with the side of a collider that faces this way. A game may move a cuboid by
/// giving it other corners.
#[inline]
fn anchor(collider: &Collider<'_>, normal: Vec3) -> Vec3 {
    let Shape::Cuboid(low, high) = collider.shape else { return collider.position };
    let axis = |origin: F32, low: F32, high: F32, normal: F32| {
        origin.saturating_add(match normal.to_bits() {
            2048.. => high,
            ..-2048 => low,
            _ => F32::from_bits((low + high).to_bits() >> 1),
        })
    };
    let origin = collider.position;
    Vec3::new(
        axis(origin.x, low.x, high.x, normal.x),
        axis(origin.y, low.y, high.y, normal.y),
        axis(origin.z, low.z, high.z, normal.z),
    )
}

impl Pose {
    #[inline]
    fn of(world: &World<'_>, collider: usize, normal: Vec3) -> Option<Self> {
        let it = world.get(collider).filter(|it| !matches!(it.shape, Shape::None))?;
        Some(Self { collider, anchor: anchor(it, normal), yaw: it.yaw })
    }

    /// How far a point has gone with the collider since: by its moving, and by its turning.
    fn travel(&self, world: &World<'_>, normal: Vec3, point: Vec3) -> Option<[Vector; 2]> {
        let between = |from: Vec3, to: Vec3| {
            let way = Vector::bits(to).zip(Vector::bits(from), i32::saturating_sub);
            (way.magnitudes() < 1 << 24).then(|| way.map(|axis| axis << EXTRA))
        };
        let now = Self::of(world, self.collider, normal)?;
        let moved = between(self.anchor, now.anchor)?;
        if now.yaw == self.yaw {
            return Some([moved, Vector::ZERO]);
        }
        let arm = between(world.get(self.collider)?.position, point)? + moved;
        let (cos, sin) = turn_by(self.yaw);
        let swung = turned(turned(arm, (cos, -sin)), turn_by(now.yaw)) - arm;
        Some([moved, swung.map(|axis| fine(coarse(axis)))])
    }
}

impl Jaw {
    /// The collider as the body is to meet it, or `None` once it has drawn back or gone by.
    fn held<'a>(&self, world: &World<'a>, body: &Strider) -> Option<Collider<'a>> {
        let centre = Vec3 { y: body.position.y + body.height / 2, ..body.position };
        let normal = Vector::bits(self.normal).split().0;
        let [moved, swung] = self.pose.travel(world, self.normal, centre)?;
        let ahead = moved.dot(normal) - self.allowed;
        if ahead + swung.dot(normal) <= 0 {
            return None;
        }
        let collider = world.get(self.pose.collider)?;
        let alone = World::new(slice::from_ref(collider));
        let lies = |way: Vec3| alone.ray_cast(Ray::new(centre, way), F32::MAX).is_some();
        let is_here = body.touched(&alone).list.iter().any(|plane| plane.gap <= TOUCH)
            || lies(self.normal) && lies(-self.normal);
        let place = collider.position - normal.times(ahead).to_point();
        is_here.then(|| collider.at(place).turned(self.pose.yaw))
    }
}

impl Movers {
    pub const NONE: Self =
        Self { end: Vec3::ZERO, ground: None, fall: None, jaws: [None; 2], is_crushed: false };

    /// Starts a move. Gives `held` the colliders that have come on since they crushed the body.
    #[inline]
    pub fn hold_back<'a>(
        &mut self,
        world: &World<'a>,
        body: &Strider,
        held: &mut Vec<Swap<'a>, 2>,
    ) {
        if body.position != self.end {
            *self = Self::NONE;
        } else if self.jaws.iter().any(Option::is_some) {
            self.hold_jaws(world, body, held);
        }
    }

    #[cold]
    fn hold_jaws<'a>(&mut self, world: &World<'a>, body: &Strider, held: &mut Vec<Swap<'a>, 2>) {
        for slot in &mut self.jaws {
            let Some(jaw) = slot else { continue };
            if !self.is_crushed {
                jaw.allowed += fine(body.radius) / 2;
            }
            match jaw.held(world, body) {
                Some(collider) => _ = held.push((jaw.pose.collider, collider)),
                None => *slot = None,
            }
        }
    }

    /// Takes the body along with its ground, and leaves in `motion` what it has still to go.
    #[inline]
    pub fn carry(
        &mut self,
        world: &World<'_>,
        body: &mut Strider,
        motion: &mut Vec3,
        gait: Gait,
        is_riding: bool,
    ) {
        let fall = self.fall.take();
        if let Some(pose) = &self.ground
            && Pose::of(world, pose.collider, Vec3::Y).is_some_and(|now| now != *pose)
        {
            self.fall = ride(pose, fall, world, body, motion, gait, is_riding);
        }
    }

    /// Ends a move.
    #[inline]
    pub fn remember(
        &mut self,
        world: &World<'_>,
        end: Vec3,
        contacts: &Contacts,
        jaws: Option<&[Hit; 2]>,
    ) {
        (self.end, self.is_crushed) = (end, jaws.is_some());
        self.ground =
            contacts.ground.as_ref().and_then(|hit| Pose::of(world, hit.collider, Vec3::Y));
        if let Some(jaws) = jaws {
            self.add_jaws(world, jaws);
        }
    }

    #[cold]
    fn add_jaws(&mut self, world: &World<'_>, jaws: &[Hit; 2]) {
        for &Hit { collider, normal, .. } in jaws {
            if self.jaws.iter().flatten().all(|jaw| jaw.pose.collider != collider)
                && let Some(slot) = self.jaws.iter_mut().find(|slot| slot.is_none())
            {
                *slot =
                    Pose::of(world, collider, normal).map(|pose| Jaw { pose, normal, allowed: 0 });
            }
        }
    }
}

/// Puts the body back on its spot of the ground, as far as other things allow, and takes that from
/// `motion`. So a body goes as far as the game asks, but meets its platform as if that stood still.
/// Takes and gives [`Movers::fall`].
#[inline(never)]
fn ride(
    pose: &Pose,
    fall: Option<i32>,
    world: &World<'_>,
    body: &mut Strider,
    motion: &mut Vec3,
    gait: Gait,
    is_riding: bool,
) -> Option<i32> {
    let [moved, swung] = pose.travel(world, Vec3::Y, body.position)?;
    let (shift, mut wish) =
        (moved + swung, Vector::bits(*motion).shortened(24).map(|axis| axis << EXTRA));
    // Any further, and it has been put somewhere else, or another collider has its place in the list.
    let longest = |way: Vector| way.x.abs().max(way.y.abs()).max(way.z.abs());
    let limit = fine(body.radius) + if is_riding { 3 * fine(body.radius) } else { longest(wish) };
    if longest(shift) > limit {
        return None;
    }
    let jumps = match fall {
        _ if is_riding => wish.y > 0,
        _ if shift.y > 0 => wish.y > shift.y + TOUCH,
        // The game adds the platform's fall, which may be faster than the jump.
        Some(fall) => wish.y > (fall.max(shift.y) + TOUCH).min(0),
        None => wish.y > 0,
    };
    if is_riding {
        wish = wish + shift;
    }
    let mut swaps = Vec::<Swap<'_>, 3>::new();
    swaps.extend([(pose.collider, Collider::NONE)].iter().chain(world.swaps).copied());
    let others = world.with(&swaps);
    let mut rest = wish;
    for way in [Vector::vertical(shift.y), shift.level()] {
        rest = rest - body.shove(&others, way);
    }
    if gait == Gait::Walk && !jumps {
        rest.y = rest.y.min(0);
    }
    *motion = rest.to_point();
    (wish.y <= shift.y).then_some(wish.y)
}
