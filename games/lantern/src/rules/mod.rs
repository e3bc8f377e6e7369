//! The rules. The same input always gives the same game, on the console and on the host.

mod checkpoint;
pub mod cue;
mod direction;
mod events;
pub mod fixtures;
pub mod foe;
pub mod hero;
pub mod snuffer;
pub mod speech;
pub mod story;

use alloc::vec::Vec;

pub use checkpoint::Checkpoint;
use cue::{Cue, Cues};
pub use direction::Shot;
use ferrids::assets::{CollisionData, LevelData};
use ferrids::camera::{Camera, FollowCamera};
use ferrids::collision::{Collider, World};
use ferrids::heapless;
use ferrids::math::{Random, Ray};
use ferrids::prelude::*;
use ferrids::storage::Loaded;
use fixtures::{Brazier, Crystal, Gate, Lock, post};
use foe::{Foe, Kind};
use hero::{Action, Hero};
use snuffer::Snuffer;
use speech::Speech;

use crate::place::Place;

/// Frames in a fade, and the hardware's levels of brightness too.
pub const FADE: u32 = 16;

/// Without its height.
pub fn flat(vector: Vec3) -> Vec3 {
    Vec3 { y: F32::ZERO, ..vector }
}

/// The turn that makes a character face this way.
pub fn facing(way: Vec3) -> Angle {
    Angle::atan2(way.x, way.z)
}

/// What A would do here, other than swing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Deed {
    Talk,
    Light(usize),
    LightLens,
}

/// One visit to one place.
pub struct Adventure {
    pub place: Place,
    pub frame: u32,
    pub hero: Hero,
    pub keeper: Option<Vec3>,
    pub braziers: Vec<Brazier>,
    pub crystals: Vec<Crystal>,
    pub gates: Vec<Gate>,
    pub foes: Vec<Foe>,
    pub snuffer: Option<Snuffer>,
    pub lens: Option<Vec3>,
    /// Each is None once it has been caught.
    pub sparks: Vec<Option<Vec3>>,
    /// The middle of each piece of bridge that only the lantern shows.
    pub planks: Vec<Vec3>,
    pub pin: Option<Vec3>,
    pub speech: Option<Speech>,
    /// How far through the place's moods of light it is.
    pub hour: F32,
    /// Frames since the great lamp was lit.
    pub sunrise: Option<u32>,
    /// From 0 to `FADE`, which is black.
    pub darkness: u32,
    pub cues: Cues,
    /// What to save, in a frame in which a brazier catches.
    pub checkpoint: Option<Checkpoint>,
    /// Whether Wick has spoken to the Keeper in this frame.
    is_asking: bool,
    is_resumed: bool,
    is_title: bool,
    is_leaving: bool,
    exit: Option<Vec3>,
    /// Where Wick wakes if he loses every heart.
    refuge: Vec3,
    follower: FollowCamera,
    /// The level's own camera, for `Shot::Vista`.
    vista: Option<Camera>,
    ground: Loaded<CollisionData<'static>>,
    random: Random,
}

impl Adventure {
    pub fn new(place: Place, level: &Loaded<LevelData<'static>>) -> Self {
        let (data, mut random) = (level.get(), Random::new(place as u64));
        // They come in the order of their names, which a save relies on.
        let all = |class: &'static str| data.things_of_class(class).map(|thing| thing.place());
        let one = |name: &str| data.thing(name).map(|thing| thing.place());
        let start = one("start").expect("each place has a start");
        let gates =
            |class, lock| all(class).map(move |position| Gate { position, lock, opened: None });
        let foes = |class, kind| all(class).map(move |home| (kind, home));
        let foes = foes("gloom", Kind::Gloom).chain(foes("moth", Kind::Moth));
        let (distance, pitch) = place.framing();
        let lens = one("lens");
        let mut adventure = Self {
            place,
            frame: 0,
            hero: Hero::new(start),
            keeper: one("keeper"),
            braziers: all("brazier").map(Brazier::new).collect(),
            crystals: all("crystal").map(|position| Crystal { position, charge: 0 }).collect(),
            gates: gates("gate", Lock::Braziers).chain(gates("door", Lock::Crystals)).collect(),
            foes: foes.map(|(kind, home)| Foe::new(kind, home, &mut random)).collect(),
            snuffer: lens.map(|lens| Snuffer::new(Vec3 { y: start.y, ..lens })),
            lens,
            sparks: all("spark").map(|at| Some(at + vec3!(0, 0.8, 0))).collect(),
            planks: all("plank").collect(),
            pin: None,
            speech: None,
            hour: F32::ZERO,
            sunrise: None,
            darkness: FADE,
            cues: Cues::default(),
            checkpoint: None,
            is_asking: false,
            is_resumed: false,
            is_title: false,
            is_leaving: false,
            exit: one("exit"),
            refuge: start,
            follower: FollowCamera::new(distance, pitch),
            vista: data.thing("vista").map(Camera::from),
            ground: level.collision(),
            random,
        };
        adventure.hero.heading =
            adventure.keeper.map_or(Angle::ZERO, |keeper| facing(keeper - start) + deg!(35));
        adventure.follow();
        adventure
    }

    /// The harbour as the title shows it: Wick on the pier at dusk.
    pub fn into_title(mut self, level: &LevelData<'_>) -> Self {
        self.vista = level.thing("title").map(Camera::from);
        self.braziers[0] = Brazier { is_lit: true, blaze: F32::ONE, ..self.braziers[0] };
        self.hero = Hero::new(self.braziers[0].position + vec3!(-1.1, 0, 0.3));
        self.hero.heading = deg!(-10);
        Self { is_title: true, hour: fx!(1.6), foes: Vec::new(), sparks: Vec::new(), ..self }
    }

    pub fn is_over(&self) -> bool {
        self.is_leaving && self.darkness == FADE
    }

    pub fn lit(&self) -> usize {
        self.braziers.iter().filter(|brazier| brazier.is_lit).count()
    }

    pub fn caught(&self) -> u32 {
        self.sparks.iter().filter(|spark| spark.is_none()).count() as u32
    }

    /// The harbour's glooms wait for dusk.
    pub fn foes_are_out(&self) -> bool {
        self.place != Place::Harbour || self.hour > fx!(1.5)
    }

    /// With the place to show a prompt at.
    pub fn deed(&self) -> Option<(Deed, Vec3)> {
        let unlit = self.braziers.iter().enumerate().filter(|(_, brazier)| !brazier.is_lit);
        let lens = self.lens.filter(|_| self.snuffer.is_none() && self.sunrise.is_none());
        unlit
            .map(|(index, brazier)| (Deed::Light(index), brazier.position, fx!(1.7)))
            .chain(self.keeper.map(|at| (Deed::Talk, at, fx!(1.7))))
            .chain(lens.map(|at| (Deed::LightLens, at, fx!(2.6))))
            .find(|&(_, at, reach)| (at - self.hero.position()).length() < reach)
            .map(|(deed, at, _)| (deed, at))
    }

    /// Sets the map's pin on whatever is at this x and z.
    pub fn set_pin(&mut self, x: F32, z: F32) {
        let ray = Ray::new(Vec3::new(x, fx!(20), z), -Vec3::Y);
        let hit = World::new(&[Collider::mesh(self.ground.get())]).ray_cast(ray, fx!(20));
        self.pin = Some(hit.map_or(flat(ray.origin), |hit| hit.point));
    }

    /// One frame.
    pub fn update(&mut self, input: &Input) {
        self.frame += 1;
        (self.cues, self.checkpoint, self.is_asking) = (Cues::default(), None, false);
        self.braziers.iter_mut().for_each(Brazier::update);
        let is_fading = self.is_leaving || self.hero.hearts == 0;
        self.darkness =
            if is_fading { FADE.min(self.darkness + 1) } else { self.darkness.saturating_sub(1) };
        if self.is_title {
            return;
        }
        let is_playing = self.shot() == Shot::Play && !is_fading;
        self.talk(input.pressed(Keys::A));
        self.act(if is_playing { input } else { const { &Input::new() } }, is_playing);
        self.tend_fixtures();
        self.tend_hero();
        self.pass_time();
        self.follow();
    }

    fn talk(&mut self, pressed: bool) {
        let Some(speech) = &mut self.speech else { return };
        if !speech.is_waiting() && speech.letters.is_multiple_of(4) {
            self.cues.push(Cue::Talk, self.hero.position());
        }
        speech.advance(pressed);
    }

    /// Moves whatever can move.
    fn act(&mut self, input: &Input, is_playing: bool) {
        let ground = self.ground.clone();
        let posts = self.braziers.iter().map(|brazier| brazier.position);
        let posts =
            posts.chain(self.crystals.iter().map(|crystal| crystal.position)).chain(self.keeper);
        let colliders: heapless::Vec<Collider<'_>, 10> = [Collider::mesh(ground.get())]
            .into_iter()
            .chain(self.gates.iter().map(Gate::collider))
            .chain(posts.map(post))
            .collect();
        let world = World::new(&colliders);

        self.follower.yaw +=
            deg!(2.2) * (i32::from(input.held(Keys::L)) - i32::from(input.held(Keys::R)));
        if input.pressed(Keys::A) && self.hero.action == Action::Free {
            match self.deed().filter(|_| !self.hero.is_airborne()) {
                None => self.hero.swing(&mut self.cues),
                Some((deed, at)) => {
                    self.hero.heading = facing(at - self.hero.position());
                    self.hero.velocity = Vec3::ZERO;
                    match deed {
                        Deed::Talk => self.is_asking = true,
                        Deed::Light(_) | Deed::LightLens => self.hero.begin(Action::Raise),
                    }
                }
            }
        }
        let (right, forward) = input.dpad();
        let way = self.follower.movement(F32::from_int(right), F32::from_int(forward)).normalize();
        self.hero.update(&world, way, input.pressed(Keys::B), &mut self.cues);
        if is_playing && self.foes_are_out() {
            self.fight(&world);
        }
    }

    fn fight(&mut self, world: &World<'_>) {
        for foe in &mut self.foes {
            foe.update(world, &mut self.hero, &self.braziers, &mut self.cues);
        }
        self.foes.retain(|foe| !foe.is_gone());
        let is_dazzled = self.lit() == self.braziers.len();
        let Some(snuffer) = &mut self.snuffer else { return };
        if snuffer.update(&mut self.hero, is_dazzled, &mut self.cues) {
            for brazier in &mut self.braziers {
                brazier.is_lit = false;
                self.cues.push(Cue::Snuff, brazier.position + Vec3::Y);
            }
            // The weaker it is, the more help it calls.
            let wanted = (4 - snuffer.health as usize).saturating_sub(self.foes.len());
            for brazier in self.braziers.iter().take(wanted) {
                self.foes.push(Foe::new(Kind::Gloom, brazier.position - Vec3::Z, &mut self.random));
            }
        }
    }
}
