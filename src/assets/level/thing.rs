//! What a level places for the game: starts, enemies, triggers, paths, lamps and cameras.

use core::fmt;

use super::records::{Record, Tables, thing};
use crate::assets::MapProperties;
use crate::assets::records::{name, run};
use crate::math::{Angle, F32, Mat3, Vec3};

/// An empty, a camera, a lamp, a path, or a mesh with custom properties, in a
/// [`LevelData`](super::LevelData). It is only a description: the game makes its own enemy from it.
///
/// It is in the level's space, with its parents' transforms applied. Up is +y, and Blender's +Y is -z.
///
/// ```
/// # use ferrids::{assets::LevelData, prelude::*};
/// fn next_room<'a>(level: &'a LevelData, hero: Vec3) -> Option<&'a str> {
///     let exit = level.things_of_class("exit").find(|exit| exit.contains(hero))?;
///     exit.properties().text("to")
/// }
/// ```
#[derive(Clone, Copy)]
pub struct Thing<'a> {
    pub(super) tables: &'a Tables<'a>,
    pub(super) index: usize,
}

const fn vector(x: i32, y: i32, z: i32) -> Vec3 {
    Vec3::new(F32::from_bits(x), F32::from_bits(y), F32::from_bits(z))
}

impl<'a> Thing<'a> {
    pub(super) fn all(tables: &'a Tables<'a>) -> impl ExactSizeIterator<Item = Self> + Clone {
        (0..tables.things.len()).map(move |index| Self { tables, index })
    }

    const fn record(&self) -> &'a Record {
        &self.tables.things[self.index]
    }

    const fn text(&self, field: usize) -> &'a str {
        name(self.tables.text, self.record()[field], self.record()[field + 1])
    }

    const fn vector(&self, field: usize) -> Vec3 {
        let record = self.record();
        vector(record[field], record[field + 1], record[field + 2])
    }

    pub(crate) const fn detail(&self) -> [i32; 4] {
        let [.., first, second, third, fourth] = *self.record();
        [first, second, third, fourth]
    }

    /// Its own x, y and z axes.
    pub(crate) const fn axes(&self) -> [Vec3; 3] {
        [self.vector(thing::TURN), self.vector(thing::TURN + 3), self.vector(thing::TURN + 6)]
    }

    /// Its name. The instances of a collection repeat the names that are in it.
    pub const fn name(&self) -> &'a str {
        self.text(thing::NAME)
    }

    /// Its property `class`, or else its name without Blender's number: `bat`, for `bat.001`.
    pub const fn class(&self) -> &'a str {
        self.text(thing::CLASS)
    }

    /// Its custom properties, and those of its mesh, lamp or camera.
    pub fn properties(&self) -> MapProperties<'a> {
        let [start, count] = [0, 1].map(|at| self.record()[thing::PROPERTIES + at]);
        MapProperties::of_level(self.tables.text, run(self.tables.properties, start, count))
    }

    /// Where its origin is.
    pub const fn place(&self) -> Vec3 {
        self.vector(thing::PLACE)
    }

    /// How far it is turned about y, as [`Gl::rotate_y`](crate::gl::Gl::rotate_y) would turn it.
    pub const fn yaw(&self) -> Angle {
        Angle::from_bits(self.record()[thing::YAW])
    }

    /// Its whole rotation, with no scale. A mirrored thing keeps its forward and its up.
    pub const fn turn(&self) -> Mat3 {
        let [x, y, z] = self.axes();
        Mat3 { rows: [x.to_array(), y.to_array(), z.to_array()] }
    }

    /// Its own -z: the way that a camera looks or a lamp shines, and an empty's +Y in Blender.
    pub const fn forward(&self) -> Vec3 {
        let [x, y, z] = self.axes()[2].to_array();
        vector(-x.to_bits(), -y.to_bits(), -z.to_bits())
    }

    /// Half of its box's width along each of its own axes. An empty's is its scale, so its box is the
    /// one that Blender draws for a Cube empty of size 1. A mesh's box fits the mesh.
    pub const fn size(&self) -> Vec3 {
        self.vector(thing::SIZE)
    }

    /// Whether a point is in its box, or on it.
    pub fn contains(&self, point: Vec3) -> bool {
        let [point, centre] = [point, self.vector(thing::CENTRE)].map(Vec3::to_array);
        let offset = |at: usize| i64::from(point[at].to_bits()) - i64::from(centre[at].to_bits());
        self.turn().rows.iter().zip(self.size().to_array()).all(|(axis, size)| {
            let along: i64 = (0..3).map(|at| offset(at) * i64::from(axis[at].to_bits())).sum();
            along.abs() <= i64::from(size.to_bits()) << 12
        })
    }

    /// Its path: the vertices of a mesh or a curve of loose edges, from one end to the other, or else
    /// the places of its [`children`](Self::children).
    pub fn points(
        &self,
    ) -> impl ExactSizeIterator<Item = Vec3> + DoubleEndedIterator + Clone + use<'a> {
        let [start, count] = [0, 1].map(|at| self.record()[thing::POINTS + at]);
        run(self.tables.points, start, count).iter().map(|&[x, y, z]| vector(x, y, z))
    }

    /// Whether an edge joins the last of its [`points`](Self::points) to the first.
    pub const fn is_loop(&self) -> bool {
        self.record()[thing::IS_LOOP] != 0
    }

    /// The nearest of its ancestors that is a thing.
    pub fn parent(&self) -> Option<Self> {
        let index = self.record()[thing::PARENT] as usize;
        (index < self.tables.things.len()).then_some(Self { index, ..*self })
    }

    /// The things whose [`parent`](Self::parent) it is, in order of name.
    pub fn children(&self) -> impl Iterator<Item = Self> + use<'a> {
        let index = self.index as i32;
        Self::all(self.tables).filter(move |other| other.record()[thing::PARENT] == index)
    }

    /// If it is a lamp, the name of its group of light.
    pub const fn light_group(&self) -> Option<&'a str> {
        let group = self.text(thing::GROUP);
        if group.is_empty() { None } else { Some(group) }
    }

    /// Whether it is a camera, for [`Gl::look_through`](crate::gl::Gl::look_through).
    pub const fn is_camera(&self) -> bool {
        self.record()[thing::CAMERA + 1] != 0
    }
}

impl fmt::Debug for Thing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Thing").field(&self.name()).finish()
    }
}
