//! What happens in the court. Nothing here touches the hardware.

use alloc::vec::Vec;

use ferrids::prelude::*;

pub const GEMS: usize = 8;
pub const HEARTS: usize = 3;
const FRAMES_TO_PLAY: i32 = 45 * 60;
const SPEED: F32 = fx!(0.075);
const GRAVITY: F32 = fx!(0.012);
const EDGE: F32 = fx!(6.3);
/// The pool and the pillars, each with how near the crab can come.
const OBSTACLES: [(Vec3, F32); 5] = [
    (Vec3::ZERO, fx!(1.7)),
    (vec3!(-2.6, 0, -2.6), fx!(0.9)),
    (vec3!(-2.6, 0, 2.6), fx!(0.9)),
    (vec3!(2.6, 0, -2.6), fx!(0.9)),
    (vec3!(2.6, 0, 2.6), fx!(0.9)),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Title,
    Playing,
    Won,
    Lost,
}

#[derive(Clone, Copy, Debug)]
pub enum Event {
    Jump,
    Gem,
    Hurt,
    Win,
    Lose,
}

pub struct Controls {
    /// The way to walk, at any length.
    pub walk: Vec3,
    pub jump: bool,
    pub start: bool,
}

pub struct Spark {
    pub position: Vec3,
    velocity: Vec3,
    pub color: Rgb15,
}

pub struct Court {
    pub phase: Phase,
    /// Frames since the round began.
    pub time: i32,
    pub frames_left: i32,
    pub crab: Vec3,
    pub heading: Angle,
    pub stride: Angle,
    rise: F32,
    pub hearts: usize,
    /// Frames until the crab can be hurt again.
    pub safe_for: i32,
    /// The screen's brightness.
    pub flash: i32,
    pub gems: Vec<Vec3>,
    pub sparks: Vec<Spark>,
}

pub fn around(angle: Angle, radius: F32) -> Vec3 {
    Vec3::new(angle.sin(), F32::ZERO, angle.cos()) * radius
}

impl Court {
    pub fn new(phase: Phase) -> Self {
        let gem = |index: usize| around(deg!(22.5) + deg!(45) * index as i32, fx!(5.4));
        Self {
            phase,
            time: 0,
            frames_left: FRAMES_TO_PLAY,
            crab: vec3!(0, 0, 5),
            heading: Angle::ZERO,
            stride: Angle::ZERO,
            rise: F32::ZERO,
            hearts: HEARTS,
            safe_for: 0,
            flash: -16,
            gems: (0..GEMS).map(gem).collect(),
            sparks: Vec::new(),
        }
    }

    /// Two roll around the outside, and one around the pool.
    pub fn urchins(&self) -> [Vec3; 3] {
        let turn = deg!(0.6) * self.time;
        [(deg!(140) - turn, fx!(5.3)), (deg!(260) - turn, fx!(5.3)), (turn * 2, fx!(2.1))]
            .map(|(angle, radius)| around(angle, radius) + vec3!(0, 0.5, 0))
    }

    pub fn update(&mut self, controls: &Controls) -> Option<Event> {
        self.time += 1;
        self.flash -= self.flash.signum();
        self.safe_for = (self.safe_for - 1).max(0);
        self.sparks.retain_mut(|spark| {
            spark.velocity.y -= GRAVITY;
            spark.position += spark.velocity;
            spark.position.y > F32::ZERO
        });
        match self.phase {
            Phase::Playing => {
                let jump = self.steer(controls.walk, controls.jump);
                return self.judge().or(jump);
            }
            Phase::Title if controls.start => *self = Self::new(Phase::Playing),
            _ if controls.start => *self = Self::new(Phase::Title),
            _ => {
                self.heading -= self.heading / 8;
                self.steer(Vec3::ZERO, self.phase == Phase::Won);
            }
        }
        None
    }

    fn steer(&mut self, walk: Vec3, jump: bool) -> Option<Event> {
        let mut ground = Vec3 { y: F32::ZERO, ..self.crab } + walk.normalize() * SPEED;
        if walk != Vec3::ZERO {
            self.heading += (Angle::atan2(walk.x, walk.z) - self.heading) / 4;
            self.stride += deg!(35);
        }
        for (centre, reach) in OBSTACLES {
            if (ground - centre).length() < reach {
                ground = centre + (ground - centre).normalize() * reach;
            }
        }
        let jumps = jump && self.crab.y == F32::ZERO;
        self.rise = if jumps { fx!(0.22) } else { (self.rise - GRAVITY).max(fx!(-1)) };
        let height = (self.crab.y + self.rise).max(F32::ZERO);
        self.crab = Vec3::new(ground.x.clamp(-EDGE, EDGE), height, ground.z.clamp(-EDGE, EDGE));
        jumps.then_some(Event::Jump)
    }

    fn judge(&mut self) -> Option<Event> {
        self.frames_left -= 1;
        let (crab, mut event) = (self.crab, None);
        let touches = |urchin: &Vec3| (*urchin - crab).length() < fx!(0.95);
        let reaches = |gem: &Vec3| (*gem + Vec3::Y - crab).length() < fx!(1.3);
        if let Some(index) = self.gems.iter().position(reaches) {
            self.gems.swap_remove(index);
            event = Some(self.burst(Event::Gem, rgb!(14, 31, 20)));
        }
        if self.safe_for == 0 && self.urchins().iter().any(touches) {
            (self.hearts, self.safe_for, self.flash) = (self.hearts - 1, 90, 10);
            event = Some(self.burst(Event::Hurt, rgb!(31, 10, 8)));
        }
        (self.phase, event) = match () {
            _ if self.gems.is_empty() => (Phase::Won, Some(Event::Win)),
            _ if self.hearts == 0 || self.frames_left == 0 => (Phase::Lost, Some(Event::Lose)),
            _ => (Phase::Playing, event),
        };
        event
    }

    fn burst(&mut self, event: Event, color: Rgb15) -> Event {
        self.sparks.extend((0..12).map(|index| Spark {
            position: self.crab + vec3!(0, 0.6, 0),
            velocity: around(deg!(30) * index, fx!(0.05)) + vec3!(0, 0.05, 0) * (2 + index % 3),
            color,
        }));
        event
    }
}
