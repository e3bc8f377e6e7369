//! The characters and props, under the hardware's four lights.

use alloc::boxed::Box;

use ferrids::animation::{Animator, Clip, Node, Pose};
use ferrids::camera::Camera;
use ferrids::math::Easing;
use ferrids::prelude::*;
use ferrids::video::VideoError;
use ferrids_assets::{include_model, include_rig};

use super::is_seen;
use super::lighting::Lighting;
use crate::rules::fixtures::Gate;
use crate::rules::foe::{Foe, Kind, WAKING};
use crate::rules::hero::{Action, Hero};
use crate::rules::snuffer::Move;
use crate::rules::speech::Speaker;
use crate::rules::{Adventure, facing, flat};

const WICK: RigData = include_rig!("assets/cast/wick.glb", nodes = "Lantern");
const KEEPER: RigData = include_rig!("assets/cast/keeper.glb", nodes = "");
const GLOOM: RigData = include_rig!("assets/cast/gloom.glb", nodes = "");
const MOTH: RigData = include_rig!("assets/cast/moth.glb", nodes = "");
const SNUFFER: RigData = include_rig!("assets/cast/snuffer.glb", nodes = "");
const LANTERN: Node = WICK.node("Lantern");
/// One pose is shared by all, so it has room for the largest.
const NODES: usize = 20;
/// Polygon IDs. Edge marking outlines a character where it stands before another ID.
const HERO: u8 = 8;
const OTHERS: u8 = 9;
const PROPS: u8 = 0;

pub struct Cast {
    wick: Box<Rig<'static>>,
    keeper: Box<Rig<'static>>,
    gloom: Box<Rig<'static>>,
    moth: Box<Rig<'static>>,
    snuffer: Box<Rig<'static>>,
    brazier: Box<Model<'static>>,
    crystal: Box<Model<'static>>,
    gate: Box<Model<'static>>,
    lens: Box<Model<'static>>,
    pose: Box<Pose<NODES>>,
    hero_animator: Animator,
    /// The Keeper and the Snuffer are never in one place.
    other_animator: Animator,
    /// Where the flame was when Wick was last drawn.
    pub lantern: Vec3,
}

fn hero_clip(hero: &Hero) -> Clip {
    match hero.action {
        Action::Swing => const { WICK.clip("Swing").once() },
        Action::Raise => const { WICK.clip("Raise").once() },
        Action::Hurt => const { WICK.clip("Hurt").once() },
        Action::Cheer => const { WICK.clip("Cheer") },
        Action::Free if hero.is_airborne() => const { WICK.clip("Jump").once() },
        Action::Free if flat(hero.velocity).length() > fx!(0.02) => const { WICK.clip("Run") },
        Action::Free => const { WICK.clip("Idle") },
    }
}

fn other_clip(adventure: &Adventure) -> Clip {
    let speaker = adventure.speech.as_ref().map(|speech| speech.speaker);
    match adventure.snuffer.as_ref().map(|snuffer| snuffer.doing) {
        Some(Move::Circle | Move::Aim) => const { SNUFFER.clip("Fly") },
        Some(Move::Dive) => const { SNUFFER.clip("Dive").once() },
        Some(Move::Stunned | Move::Beaten) => const { SNUFFER.clip("Stunned") },
        Some(Move::Reel) => const { SNUFFER.clip("Hurt").once() },
        None if speaker == Some(Speaker::Keeper) => const { KEEPER.clip("Talk") },
        None if adventure.lit() == adventure.braziers.len() => const { KEEPER.clip("Cheer") },
        None => const { KEEPER.clip("Idle") },
    }
}

/// A foe's moment follows from its age, so it keeps no animator.
fn foe_animator(foe: &Foe) -> Animator {
    let (clip, frames) = match (foe.kind, foe.burnt) {
        (Kind::Moth, _) => (const { MOTH.clip("Fly") }, foe.age),
        (Kind::Gloom, Some(frames)) => (const { GLOOM.clip("Burn").once() }, frames),
        (Kind::Gloom, None) if foe.is_chasing => (const { GLOOM.clip("Hop") }, foe.age),
        (Kind::Gloom, None) => (const { GLOOM.clip("Idle") }, foe.age),
    };
    let mut animator = Animator::playing(clip);
    animator.advance(F32::from_int((frames % 3600) as i32) / 60);
    animator
}

fn stand<S: Sink>(gl: &mut Gl<S>, at: Vec3, heading: Angle, draw: impl FnOnce(&mut Gl<S>)) {
    gl.with_matrix(|gl| {
        gl.translate(at);
        gl.rotate_y(heading);
        draw(gl);
    });
}

// Each has room for sixteen textures. Nine of them at once, with their copies, would fill the stack.
#[inline(never)]
fn rig(
    textures: &mut TextureMemory,
    data: &RigData<'static>,
) -> Result<Box<Rig<'static>>, VideoError> {
    textures.load_rig(data).map(Box::new)
}

#[inline(never)]
fn model(
    textures: &mut TextureMemory,
    data: &ModelData<'static>,
) -> Result<Box<Model<'static>>, VideoError> {
    textures.load_model(data).map(Box::new)
}

// Out of line, so that it is not on the stack while textures load.
#[inline(never)]
fn pose() -> Box<Pose<NODES>> {
    Box::new(Pose::new())
}

impl Cast {
    #[inline(never)]
    pub fn new(textures: &mut TextureMemory) -> Result<Box<Self>, VideoError> {
        Ok(Box::new(Self {
            wick: rig(textures, &WICK)?,
            keeper: rig(textures, &KEEPER)?,
            gloom: rig(textures, &GLOOM)?,
            moth: rig(textures, &MOTH)?,
            snuffer: rig(textures, &SNUFFER)?,
            brazier: model(textures, &include_model!("assets/cast/brazier.glb"))?,
            crystal: model(textures, &include_model!("assets/cast/crystal.glb"))?,
            gate: model(textures, &include_model!("assets/cast/gate.glb"))?,
            lens: model(textures, &include_model!("assets/cast/lens.glb"))?,
            pose: pose(),
            hero_animator: Animator::new(),
            other_animator: Animator::new(),
            lantern: Vec3::ZERO,
        }))
    }

    pub fn update(&mut self, adventure: &Adventure) {
        if adventure.frame == 1 {
            self.hero_animator.play(hero_clip(&adventure.hero));
            self.other_animator.play(other_clip(adventure));
        }
        self.hero_animator.cross_fade(hero_clip(&adventure.hero), fx!(0.08));
        self.hero_animator.tick();
        if adventure.keeper.is_some() || adventure.snuffer.is_some() {
            self.other_animator.cross_fade(other_clip(adventure), fx!(0.15));
            self.other_animator.tick();
        }
    }

    pub fn draw(
        &mut self,
        gl: &mut Gl<impl Sink>,
        adventure: &Adventure,
        camera: &Camera,
        lighting: &Lighting<'_>,
    ) {
        let hero = &adventure.hero;
        self.pose.animate(&self.wick, &self.hero_animator);
        self.lantern =
            hero.position() + self.pose.position(LANTERN) * Mat3::rotation_y(hero.heading);
        // He blinks while nothing can hurt him.
        if hero.mercy % 8 < 5 {
            lighting.apply(gl, hero.position(), HERO);
            stand(gl, hero.position(), hero.heading, |gl| gl.draw_rig(&self.wick, &self.pose));
        }
        let mut act =
            |rig: &Rig<'_>, animator: &Animator, at: Vec3, heading: Angle, radius: F32| {
                if is_seen(camera, at, radius) {
                    self.pose.animate(rig, animator);
                    lighting.apply(gl, at, OTHERS);
                    stand(gl, at, heading, |gl| gl.draw_rig(rig, &self.pose));
                }
            };
        if let Some(at) = adventure.keeper {
            let way = (hero.position() - at).normalize() + Vec3::Z;
            act(&self.keeper, &self.other_animator, at, facing(way), fx!(1.8));
        }
        if let Some(snuffer) = &adventure.snuffer {
            act(&self.snuffer, &self.other_animator, snuffer.position, snuffer.heading, fx!(4));
        }
        let is_awake = |foe: &&Foe| {
            adventure.foes_are_out() && (foe.position - hero.position()).length() < WAKING
        };
        for foe in adventure.foes.iter().filter(is_awake) {
            match (foe.kind, foe.burnt) {
                (Kind::Moth, Some(_)) => {}
                (Kind::Moth, None) => {
                    act(&self.moth, &foe_animator(foe), foe.position, foe.heading, F32::ONE)
                }
                (Kind::Gloom, _) => {
                    act(&self.gloom, &foe_animator(foe), foe.position, foe.heading, F32::ONE)
                }
            }
        }
        self.draw_props(gl, adventure, camera, lighting);
    }

    fn draw_props(
        &self,
        gl: &mut Gl<impl Sink>,
        adventure: &Adventure,
        camera: &Camera,
        lighting: &Lighting<'_>,
    ) {
        let braziers =
            adventure.braziers.iter().map(|brazier| (&self.brazier, brazier.position, Angle::ZERO));
        let crystals =
            adventure.crystals.iter().map(|crystal| (&self.crystal, crystal.position, deg!(20)));
        let gates = adventure.gates.iter().filter_map(|gate| {
            let age = Some(gate.opened.unwrap_or(0)).filter(|&age| age < Gate::SINKING)?;
            Some((
                &self.gate,
                gate.position - Vec3::Y * Easing::QuadIn.at(age, Gate::SINKING) * fx!(3.1),
                Angle::ZERO,
            ))
        });
        let lens = adventure
            .lens
            .map(|at| (&self.lens, at, deg!(1) * adventure.sunrise.unwrap_or(0) as i32));
        for (model, at, heading) in braziers.chain(crystals).chain(gates).chain(lens) {
            if is_seen(camera, at, fx!(3)) {
                lighting.apply(gl, at, PROPS);
                stand(gl, at, heading, |gl| gl.draw_model(model));
            }
        }
    }
}
