//! What a body touches when a move ends.

use super::Hit;
use super::planes::{Plane, Planes};
use super::triangle::TOUCH;
use super::vector::{UNIT, Vector};
use crate::math::F32;

/// What a [`Body`](super::Body) touches at the end of a move. What it met on the way, and has left, is
/// not here.
///
/// A wall or a ceiling is here only if the body pushed against it, or is crushed against it.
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
    /// What has pressed into it, when it has no room to give way. What it is pressed against is in one
    /// of the other fields.
    #[doc(alias("squeeze", "squash"))]
    pub crush: Option<Hit>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Ground,
    Wall,
    Ceiling,
}

impl Kind {
    fn of(plane: &Plane, planes: &Planes) -> Self {
        match plane.normal.y {
            up if up >= planes.capsule.min_up => Self::Ground,
            up if up > -UNIT / 2 => Self::Wall,
            _ => Self::Ceiling,
        }
    }
}

impl Contacts {
    fn slot(&mut self, kind: Kind) -> &mut Option<Hit> {
        match kind {
            Kind::Ground => &mut self.ground,
            Kind::Wall => &mut self.wall,
            Kind::Ceiling => &mut self.ceiling,
        }
    }

    /// Puts a plane in the field that is for its slope.
    pub(super) fn note(&mut self, planes: &Planes, plane: &Plane) -> Hit {
        *self.slot(Kind::of(plane, planes)).insert(planes.hit(plane))
    }

    /// Takes the wall and the ceiling that the body is against now.
    #[inline]
    pub(super) fn note_obstacles(&mut self, planes: &Planes) {
        if planes.list.iter().any(|plane| plane.was_hit) {
            self.update(planes, Kind::Wall, true);
            self.update(planes, Kind::Ceiling, true);
        } else {
            self.forget_obstacles_left(planes);
        }
    }

    /// Drops a wall or a ceiling that the body touches no more.
    #[inline]
    pub(super) fn forget_obstacles_left(&mut self, planes: &Planes) {
        if self.wall.is_some() {
            self.update(planes, Kind::Wall, false);
        }
        if self.ceiling.is_some() {
            self.update(planes, Kind::Ceiling, false);
        }
    }

    /// Sets a field to a plane that the body touches: one that it has just hit, if `takes_new`, or else
    /// one that faces as the field's old contact did. A move that has been turned along a wall pushes
    /// against it no more.
    #[inline(never)]
    pub(super) fn update(&mut self, planes: &Planes, kind: Kind, takes_new: bool) {
        let (slot, mut found) = (self.slot(kind), None);
        let near = (planes.capsule.radius / 32).max(4 * TOUCH);
        for plane in planes.list.iter().filter(|it| it.gap <= near && Kind::of(it, planes) == kind)
        {
            let is_like =
                |old: &Hit| plane.normal.dot(Vector::bits(old.normal)) > F32::ONE.to_bits() / 2;
            if takes_new && plane.was_hit || found.is_none() && slot.as_ref().is_some_and(is_like) {
                found = Some(plane);
            }
        }
        *slot = found.map(|plane| planes.hit(plane));
    }
}
