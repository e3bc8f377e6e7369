//! Moving a body among its planes, without crossing one.

use heapless::Vec;

use super::planes::{Footing, Planes, Room};
use super::triangle::TOUCH;
use super::vector::{UNIT, Vector, fraction, narrow, times, wide};
use crate::math::unit;

/// A move that closes on a plane by no more than this runs along it, but for rounding.
pub(super) const GRAZE: i32 = 8;
const MOST_TURNS: usize = 8;

/// What ends a slide early.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Until {
    Stopped,
    Landed,
}

impl Planes {
    /// Goes in a straight line. If a plane is in the way, gives it and the share of the move that is left.
    #[ferrids_macros::section(".itcm.collision.advance")]
    #[inline(never)]
    fn advance(&mut self, motion: Vector) -> Option<(usize, i32)> {
        // The share that is done is `free / wanted`.
        let (mut free, mut wanted, mut blocker) = (1, 1, None);
        let mut limit = |gap: i32, closing: i32, plane: Option<usize>| {
            if closing > gap && wide(gap, wanted) < wide(free, closing) {
                (free, wanted, blocker) = (gap, closing, plane);
            }
        };
        for (index, plane) in self.list.iter().enumerate() {
            let closing = -plane.normal.dot(motion);
            if closing > GRAZE {
                limit(plane.gap.max(0), closing, Some(index));
            }
        }
        let (Room { side, up, down }, at) = (self.room, self.moved);
        for (at, by, back, ahead) in
            [(at.x, motion.x, side, side), (at.y, motion.y, down, up), (at.z, motion.z, side, side)]
        {
            limit(if by > 0 { ahead - at } else { back + at }.max(0), by.abs(), None);
        }
        let done = fraction(free.into(), wanted.into());
        if done > 0 {
            let step = motion.times(done);
            self.moved = self.moved + step;
            self.list.iter_mut().for_each(|plane| plane.gap += plane.normal.dot(step));
        }
        blocker.map(|index| (index, UNIT - done))
    }

    /// Slides along whatever is in the way. Gives what it landed on, if it was to land.
    #[inline(never)]
    pub fn slide(&mut self, mut wish: Vector, until: Until) -> Option<usize> {
        let (mut motion, mut met) = (wish, Vec::<Vector, MOST_TURNS>::new());
        while motion != Vector::ZERO && !met.is_full() {
            let (index, left) = self.advance(motion)?;
            let plane = &mut self.list[index];
            if until == Until::Landed && plane.footing >= Footing::Ledge {
                return Some(index);
            }
            plane.was_hit = true;
            let normal = plane.normal;
            wish = wish.times(left);
            let is_free = |motion: &Vector| met.iter().all(|normal| normal.dot(*motion) >= -GRAZE);
            motion = wish - normal.times(wish.dot(normal).min(0));
            let is_wedged = !is_free(&motion);
            if is_wedged {
                let creases = met.iter().map(|other| normal.cross(*other).split().0);
                let mut along = creases.map(|crease| crease.times(wish.dot(crease)));
                motion = along.find(is_free).unwrap_or_default();
            }
            // A groove between steep slopes is ground if it is not steep itself, and so is a point
            // that the body is balanced on.
            let steepness = UNIT - times(self.capsule.min_up, self.capsule.min_up);
            let is_held =
                motion == Vector::ZERO || is_wedged && motion.y >= times(wish.y, steepness);
            if until == Until::Landed && is_held && wish.y < -TOUCH {
                return Some(index);
            }
            _ = met.push(normal);
        }
        None
    }

    /// Goes level, but up any ground in the way at the same pace over the map. It follows the line
    /// where a wall meets the ground, and so climbs no wall.
    #[inline(never)]
    pub fn run(&mut self, mut wish: Vector) {
        let (mut motion, mut floor, mut wall, mut tried) = (wish, Vector::UP, None, 0u32);
        for _ in 0..MOST_TURNS {
            let Some((index, left)) = self.advance(motion).filter(|hit| tried >> hit.0 & 1 == 0)
            else {
                return;
            };
            let plane = &mut self.list[index];
            let is_floor =
                plane.footing == Footing::Ground || plane.normal.y >= self.capsule.min_up;
            if is_floor {
                (floor, tried) = (plane.normal, 0);
            } else {
                (wall, plane.was_hit) = (Some(plane.normal), true);
            }
            tried |= 1 << index;
            wish = wish.times(left);
            motion = wish;
            if let Some(wall) = wall {
                let level = |wall_axis, floor_axis| {
                    narrow(wide(wall_axis, floor.y) - wide(wall.y, floor_axis))
                };
                let away = Vector::new(level(wall.x, floor.x), 0, level(wall.z, floor.z)).split().0;
                match wish.dot(away) {
                    into @ ..0 => motion = wish - away.times(into),
                    _ if is_floor => {}
                    _ => return,
                }
            }
            motion.y = unit::divide(-motion.wide_dot(floor), floor.y) as i32;
        }
    }

    /// How far the body is into the plane that it is deepest in, and that plane's normal.
    pub fn deepest(&self) -> Option<(i32, Vector)> {
        let plane = self.list.iter().min_by_key(|plane| plane.gap)?;
        (plane.gap < -TOUCH).then_some((-plane.gap, plane.normal))
    }

    /// Moves out of what it overlaps, as far as it can without going deeper into anything else.
    pub fn push_out(&mut self) {
        for _ in 0..4 {
            let Some((depth, normal)) = self.deepest() else { break };
            self.slide(normal.times(depth), Until::Stopped);
            self.list.iter_mut().for_each(|plane| plane.was_hit = false);
        }
    }

    /// The same in a wedge, where most of each push is lost, unless its sides are within 14 degrees
    /// of facing each other.
    #[cold]
    pub fn squeeze_out(&mut self) {
        for _ in 0..4 {
            let Some((depth, normal)) = self.deepest() else { break };
            let before = self.moved;
            self.slide(normal.times(depth), Until::Stopped);
            let gain = normal.dot(self.moved - before);
            if gain > depth / 16 && gain < depth {
                let push = unit::divide(wide(depth - gain, depth), gain) as i32;
                self.slide(normal.times(push), Until::Stopped);
            }
        }
        self.list.iter_mut().for_each(|plane| plane.was_hit = false);
    }
}
