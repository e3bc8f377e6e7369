//! A whole level.

use super::Thing;
use super::records::{Tables, thing};
use crate::assets::named::require;
use crate::assets::records::run;
use crate::assets::{CollisionData, MapProperties, SceneryData};
use crate::gx::Normal;
use crate::math::{F32, Vec3};

/// A level from Blender or another 3D editor, by `include_level!`: its scenery with its light baked,
/// its collision, and its [`Thing`]s.
///
/// Things borrow it, so make it a `static` or keep it in a variable. Look names up in constants, and
/// a misspelt one fails the build.
///
/// ```no_run
/// use ferrids::assets::{LevelData, Thing};
/// use ferrids::{collision::Collider, prelude::*};
///
/// static LEVEL: LevelData = ferrids_assets::include_level!("tests/host/level/workshop.glb");
/// const VIEW: Thing = LEVEL.camera_named("view");
///
/// # fn run(mut ds: Ds, mut gl: Gl<Gpu>) {
/// let mut scenery = ds.textures.load_scenery(&LEVEL.scenery()).unwrap();
/// let colliders = [Collider::mesh(LEVEL.collision())];
/// gl.look_through(VIEW);
/// gl.draw_scenery(&mut scenery, &[]);
/// # }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct LevelData<'a> {
    scenery: SceneryData<'a>,
    collision: CollisionData<'a>,
    tables: Tables<'a>,
}

impl<'a> LevelData<'a> {
    #[doc(hidden)]
    pub const fn from_tables(
        scenery: SceneryData<'a>,
        collision: CollisionData<'a>,
        tables: Tables<'a>,
    ) -> Self {
        Self { scenery, collision, tables }
    }

    /// What is drawn.
    pub const fn scenery(&self) -> SceneryData<'a> {
        self.scenery
    }

    /// What is solid. Its surfaces are the level's materials.
    pub const fn collision(&self) -> CollisionData<'a> {
        self.collision
    }

    /// The scene's custom properties.
    pub fn properties(&self) -> MapProperties<'a> {
        let Tables { header: &[start, count], properties, text, .. } = self.tables;
        MapProperties::of_level(text, run(properties, start, count))
    }

    /// Every thing, in order of name, with numbers by their value: `bat`, `bat.001`, `bat.2`, `bat.10`.
    pub fn things(&self) -> impl ExactSizeIterator<Item = Thing<'_>> + Clone {
        Thing::all(&self.tables)
    }

    /// The things of this [class](Thing::class), in order of name.
    pub fn things_of_class(&self, class: &str) -> impl Iterator<Item = Thing<'_>> + Clone {
        self.things().filter(move |thing| thing.class() == class)
    }

    /// As [`thing_named`](Self::thing_named), for a name that may be missing.
    pub fn thing(&self, name: &str) -> Option<Thing<'_>> {
        self.things().find(|thing| thing.name() == name)
    }

    /// The first thing with this name. If there is none it panics, and lists those that there are. In
    /// a constant, that fails the build.
    #[track_caller]
    pub const fn thing_named(&self, name: &str) -> Thing<'_> {
        let Tables { text, things, .. } = self.tables;
        Thing { tables: &self.tables, index: require("thing", name, "", text, things, thing::NAME) }
    }

    /// As [`thing_named`](Self::thing_named), for a camera.
    #[track_caller]
    pub const fn camera_named(&self, name: &str) -> Thing<'_> {
        let (Tables { text, things, .. }, mut rest) = (self.tables, self.tables.things);
        while let [record, later @ ..] = rest
            && record[thing::CAMERA + 1] == 0
        {
            rest = later;
        }
        let cause =
            if rest.is_empty() { "an exporter with Include > Cameras unticked" } else { "" };
        let index = require("camera", name, cause, text, things, thing::CAMERA);
        Thing { tables: &self.tables, index }
    }

    /// Gives `name` back, if it is the class of a thing here, and otherwise panics as
    /// [`thing_named`](Self::thing_named) does. The constant serves for the game's other levels too.
    #[track_caller]
    pub const fn class_named<'n>(&self, name: &'n str) -> &'n str {
        require("class", name, "", self.tables.text, self.tables.things, thing::CLASS);
        name
    }

    /// The way that a group's light goes at a point, for [`Gl::light`](crate::gl::Gl::light). Each of
    /// its lamps counts by its strength there, as if nothing cast a shadow. With no lamp it is down.
    ///
    /// The light's colour is the group's `group_light_at` in the `Scenery`.
    pub fn light_direction(&self, group: &str, point: Vec3) -> Normal {
        let mut sum = [0i64; 3];
        for lamp in self.things().filter(|thing| thing.light_group() == Some(group)) {
            let (direction, weight) = shine(lamp, point);
            for (sum, axis) in sum.iter_mut().zip(direction.to_array()) {
                *sum = sum.saturating_add(i64::from(axis.to_bits()) * weight);
            }
        }
        let largest = sum.iter().fold(0, |all, axis| all | axis.unsigned_abs());
        let Some(bits) = largest.checked_ilog2() else { return Normal::toward(-Vec3::Y) };
        let fitted = sum.map(|axis| F32::from_bits((axis >> bits.saturating_sub(24)) as i32));
        Normal::toward(fitted.into())
    }

    #[cfg(heap)]
    pub(crate) fn is_part_consistent(&self, part: usize) -> Option<bool> {
        self.collision.is_part_consistent(part)
    }
}

/// The way that a lamp's light goes at a point, and its strength there, below 2^40.
fn shine(lamp: Thing<'_>, point: Vec3) -> (Vec3, i64) {
    let [strength, cone, range, is_sun] = lamp.detail();
    if is_sun != 0 {
        return (lamp.forward(), i64::from(strength) << 8);
    }
    let [to, from] = [point, lamp.place()].map(Vec3::to_array);
    let away = Vec3::from([0, 1, 2].map(|axis| to[axis].saturating_sub(from[axis])));
    let (direction, distance) = (away.normalize(), away.length().to_bits());
    let square = i64::from(distance >> 4).pow(2).max(1 << 16);
    let weight = (i64::from(strength) << 24) / square;
    // What reaches a point outside its beam has bounced, and still comes from its side.
    let is_lit = distance <= range && direction.dot(lamp.forward()).to_bits() >= cone;
    (direction, if is_lit { weight } else { weight >> 6 })
}
