//! Light. The scenery's is baked, in groups that follow the hour and the braziers. Whatever moves
//! is lit by the hardware's four lights, which are set to match wherever it stands.

use ferrids::assets::LevelData;
use ferrids::camera::Camera;
use ferrids::gl::PointLight;
use ferrids::heapless::Vec;
use ferrids::prelude::*;
use ferrids::video::{LightGroup, Scenery};

use super::mood::Mood;
use crate::rules::Adventure;
use crate::rules::fixtures::Brazier;

pub const FLAME: Rgb15 = rgb!(31, 18, 8);
pub const CRYSTALS: [Rgb15; 3] = [rgb!(6, 24, 31), rgb!(28, 10, 31), rgb!(10, 31, 16)];

/// A place's scenery, and its groups of light. Not every place has them all.
pub struct Stage {
    pub scenery: Scenery,
    sky: Option<LightGroup>,
    /// With the way that each shines.
    sun: Option<(LightGroup, Normal)>,
    moon: Option<(LightGroup, Normal)>,
    lamps: Option<LightGroup>,
    braziers: [Option<LightGroup>; 3],
    crystals: [Option<LightGroup>; 3],
}

/// A flame's strength, a little under one. It holds for a few frames, as each change relights the scenery.
pub fn flicker(frame: u32, flame: usize) -> F32 {
    const STRENGTHS: [F32; 7] =
        [fx!(1), fx!(0.95), fx!(0.98), fx!(0.92), fx!(0.97), fx!(1), fx!(0.94)];
    STRENGTHS[((frame as usize + 2 * flame) / 6 + 3 * flame) % STRENGTHS.len()]
}

impl Stage {
    pub fn new(scenery: Scenery, level: &LevelData<'_>) -> Self {
        let group = |name: &str| scenery.light_group(name);
        let sun = |name| Some((group(name)?, Normal::toward(level.thing(name)?.forward())));
        Self {
            sky: group("sky"),
            sun: sun("sun"),
            moon: sun("moon"),
            lamps: group("lamps"),
            braziers: ["brazier0", "brazier1", "brazier2"].map(group),
            crystals: ["crystal0", "crystal1", "crystal2"].map(group),
            scenery,
        }
    }

    /// Sets each group as the hour and the flames now have it.
    pub fn set_lights(&mut self, adventure: &Adventure) {
        let mood = Mood::at(adventure.place, adventure.hour);
        let sky = [
            (self.sky, mood.sky),
            (self.sun.map(|(group, _)| group), mood.sun),
            (self.moon.map(|(group, _)| group), mood.moon),
            (self.lamps, mood.lamps),
        ];
        // All that a brazier reaches is lit again at once as it catches, so the hour waits for it.
        let is_catching = |brazier: &Brazier| brazier.is_lit && brazier.blaze < F32::ONE;
        let sky = sky.into_iter().filter(|_| !adventure.braziers.iter().any(is_catching));
        let strength = fx!(0.3).lerp(F32::ONE, mood.night);
        let braziers = adventure.braziers.iter().enumerate().map(|(index, brazier)| {
            (
                self.braziers[index],
                FLAME * (brazier.blaze * strength * flicker(adventure.frame, index)),
            )
        });
        let crystals = adventure.crystals.iter().enumerate().map(|(index, crystal)| {
            (self.crystals[index], CRYSTALS[index] * fx!(0.1).lerp(F32::ONE, crystal.glow()))
        });
        for (group, color) in sky.chain(braziers).chain(crystals) {
            if let Some(group) = group {
                self.scenery.set_light(group, color);
            }
        }
    }
}

/// The lantern's light, which moves over the scenery.
pub fn lantern(adventure: &Adventure, mood: &Mood) -> PointLight {
    let hero = &adventure.hero;
    let ahead = Vec3::new(hero.heading.sin(), fx!(2.6), hero.heading.cos()) / 2;
    PointLight::new(hero.position() + ahead, hero.reach(), rgb!(30, 19, 6) * mood.night)
}

/// This frame's lights, for characters and props.
pub struct Lighting<'a> {
    stage: &'a Stage,
    fill: Rgb15,
    line_of_sight: Normal,
    is_day: bool,
    flames: Vec<PointLight, 8>,
}

impl<'a> Lighting<'a> {
    pub fn new(stage: &'a Stage, adventure: &Adventure, camera: &Camera, mood: &Mood) -> Self {
        let braziers = adventure.braziers.iter().filter(|brazier| brazier.blaze > F32::ZERO);
        let braziers = braziers.map(|brazier| {
            PointLight::new(brazier.position + vec3!(0, 1.8, 0.3), fx!(8), FLAME * brazier.blaze)
        });
        let crystals = adventure.crystals.iter().zip(CRYSTALS).map(|(crystal, color)| {
            PointLight::new(
                crystal.position + vec3!(0, 1.4, 1),
                fx!(7),
                color * fx!(0.3).lerp(F32::ONE, crystal.glow()),
            )
        });
        Self {
            stage,
            // Night is a little lighter on the characters, so that they can be made out.
            fill: mood.sky + rgb!(6, 5, 3) * mood.night,
            line_of_sight: Normal::toward(camera.forward()),
            is_day: mood.sun.red() > mood.moon.blue(),
            flames: braziers.chain(crystals).chain([lantern(adventure, mood)]).collect(),
        }
    }

    /// Light 0 is the sun or the moon, less the baked shadow here. Light 1 is the sky, from the camera.
    /// Lights 2 and 3 are the strongest flames.
    pub fn apply(&self, gl: &mut Gl<impl Sink>, at: Vec3, id: u8) {
        let Stage { scenery, sun, moon, .. } = self.stage;
        let (key, direction) = match if self.is_day { *sun } else { *moon } {
            Some((group, direction)) => (scenery.group_light_at(group, at), direction),
            None => (Rgb15::BLACK, self.line_of_sight),
        };
        gl.light(LightId::L0, key, direction);
        gl.light(LightId::L1, self.fill, self.line_of_sight);
        let flames =
            gl.point_lights(&[LightId::L2, LightId::L3], &self.flames, at + vec3!(0, 0.7, 0));
        gl.poly_fmt(PolygonAttr::new().with_lights(0b11 | flames).with_fog(true).with_id(id));
    }
}
