//! Sparks, smoke and dust: many small billboards that move by themselves and fade.

use crate::assets::TextureRegion;
use crate::billboard::{Billboard, Billboards};
use crate::fx;
use crate::gl::Sink;
use crate::math::{Easing, F32, Random, Rgb15, Vec3, unit};

/// One kind of particle: how it starts, moves and changes. Times are in frames.
///
/// Each particle refers to its emitter, so keep that in a `const` or a `static`.
///
/// ```
/// use ferrids::{assets::TextureRegion, particles::Emitter, prelude::*};
///
/// const SPARKS: Emitter = Emitter::new(TextureRegion::new(0, 0, 16, 16))
///     .with_life(20, 40)
///     .with_velocity(vec3!(0, 0.08, 0))
///     .with_spread(fx!(0.05))
///     .with_gravity(vec3!(0, -0.004, 0))
///     .with_color(Rgb15::YELLOW, Rgb15::RED);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Emitter {
    region: TextureRegion,
    life: (u16, u16),
    velocity: Vec3,
    spread: F32,
    radius: F32,
    gravity: Vec3,
    /// The share of its velocity that a particle keeps each frame.
    kept: F32,
    size: (F32, F32),
    color: (Rgb15, Rgb15),
    alpha: (u8, u8),
    easing: Easing,
}

impl Emitter {
    /// Of white particles, a quarter of a unit wide, that stay still and fade out in 30 frames.
    pub const fn new(region: TextureRegion) -> Self {
        Self {
            region,
            life: (30, 30),
            velocity: Vec3::ZERO,
            spread: F32::ZERO,
            radius: F32::ZERO,
            gravity: Vec3::ZERO,
            kept: F32::ONE,
            size: (fx!(0.25), fx!(0.25)),
            color: (Rgb15::WHITE, Rgb15::WHITE),
            alpha: (31, 0),
            easing: Easing::Linear,
        }
    }

    /// Each lasts for a random time between these. Panics unless `0 < shortest <= longest`.
    #[must_use]
    #[track_caller]
    pub const fn with_life(self, shortest: u16, longest: u16) -> Self {
        assert!(0 < shortest && shortest <= longest, "a life needs 0 < shortest <= longest");
        Self { life: (shortest, longest), ..self }
    }

    /// Each starts with this velocity.
    #[must_use]
    pub const fn with_velocity(self, velocity: Vec3) -> Self {
        Self { velocity, ..self }
    }

    /// Each gets a random velocity besides, in any direction, of up to this speed.
    #[must_use]
    pub const fn with_spread(self, spread: F32) -> Self {
        Self { spread, ..self }
    }

    /// Each starts at a random place within this distance.
    #[must_use]
    pub const fn with_radius(self, radius: F32) -> Self {
        Self { radius, ..self }
    }

    /// This is added to each one's velocity every frame.
    #[must_use]
    pub const fn with_gravity(self, gravity: Vec3) -> Self {
        Self { gravity, ..self }
    }

    /// Each loses this share of its velocity every frame. Panics unless it is from 0 to 1.
    #[must_use]
    #[track_caller]
    pub const fn with_drag(self, drag: F32) -> Self {
        assert!(matches!(drag.to_bits(), 0..=4096), "a drag is 0 to 1");
        Self { kept: F32::ONE.wrapping_sub(drag), ..self }
    }

    /// Each one's width at its start, and at its end.
    #[must_use]
    pub const fn with_size(self, from: F32, to: F32) -> Self {
        Self { size: (from, to), ..self }
    }

    /// Each one's colour at its start, and at its end.
    #[must_use]
    pub const fn with_color(self, from: Rgb15, to: Rgb15) -> Self {
        Self { color: (from, to), ..self }
    }

    /// Each one's alpha at its start, and at its end. Panics above 31.
    #[must_use]
    #[track_caller]
    pub const fn with_alpha(self, from: u8, to: u8) -> Self {
        assert!(from <= 31 && to <= 31, "an alpha is 0 to 31");
        Self { alpha: (from, to), ..self }
    }

    /// The curve along which the size, the colour and the alpha change.
    #[must_use]
    pub const fn with_easing(self, easing: Easing) -> Self {
        Self { easing, ..self }
    }
}

#[derive(Clone, Copy, Debug)]
struct Particle<'a> {
    position: Vec3,
    velocity: Vec3,
    /// How much of its life has gone, out of `LIFE`.
    age: u32,
    ageing: u32,
    emitter: &'a Emitter,
}

const LIFE_BITS: u32 = 31;
const LIFE: u32 = 1 << LIFE_BITS;

/// Up to `N` particles, of any [`Emitter`]s that share a texture.
///
/// Each takes 36 bytes, and the stack has only 15 KiB. They pass through walls. It has random numbers of
/// its own, so adding an effect does not change the game's.
///
/// ```
/// # use ferrids::{assets::TextureRegion, camera::Camera, prelude::*};
/// use ferrids::particles::{Emitter, Particles};
///
/// const DUST: Emitter = Emitter::new(TextureRegion::new(0, 0, 16, 16)).with_spread(fx!(0.03));
///
/// fn frame(gl: &mut Gl<impl Sink>, camera: &Camera, particles: &mut Particles<64>, feet: Vec3) {
///     particles.emit(&DUST, feet, 2);
///     particles.tick();
///     gl.billboards(camera, |b| particles.draw(b));
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Particles<'a, const N: usize> {
    living: heapless::Vec<Particle<'a>, N>,
    random: Random,
}

impl<'a, const N: usize> Particles<'a, N> {
    /// With none yet. The same seed gives the same effects.
    pub const fn new(seed: u64) -> Self {
        Self { living: heapless::Vec::new(), random: Random::new(seed) }
    }

    /// Starts `count` particles, or as many as there is room for.
    pub fn emit(&mut self, emitter: &'a Emitter, position: Vec3, count: usize) {
        self.emit_moving(emitter, position, Vec3::ZERO, count);
    }

    /// As [`emit`](Self::emit), with a velocity added to the emitter's: that of what gives them off, or
    /// away from a wall.
    pub fn emit_moving(
        &mut self,
        emitter: &'a Emitter,
        position: Vec3,
        velocity: Vec3,
        count: usize,
    ) {
        for _ in 0..count.min(N - self.living.len()) {
            let mut within = |radius| {
                if radius == F32::ZERO { Vec3::ZERO } else { self.random.in_sphere(radius) }
            };
            let position = position + within(emitter.radius);
            let velocity = velocity + emitter.velocity + within(emitter.spread);
            let life = self.random.int(i32::from(emitter.life.0)..=emitter.life.1.into());
            let ageing = unit::divide(i64::from(LIFE) + i64::from(life) - 1, life) as u32;
            _ = self.living.push(Particle { position, velocity, age: 0, ageing, emitter });
        }
    }

    /// Moves each on by a frame, and ends those whose time is up.
    pub fn tick(&mut self) {
        self.living.retain_mut(|particle| {
            let &Emitter { gravity, kept, .. } = particle.emitter;
            particle.velocity += gravity;
            if kept != F32::ONE {
                // Toward zero, or they would all drift one way.
                let slowed =
                    |axis: F32| if axis < F32::ZERO { -(-axis * kept) } else { axis * kept };
                let Vec3 { x, y, z } = particle.velocity;
                particle.velocity = Vec3::new(slowed(x), slowed(y), slowed(z));
            }
            particle.position += particle.velocity;
            particle.age += particle.ageing;
            particle.age < LIFE
        });
    }

    /// Each as it looks now, the oldest first.
    #[inline]
    pub fn billboards(&self) -> impl Iterator<Item = Billboard> {
        self.living.iter().map(|particle| {
            let Emitter { region, size, color, alpha, easing, .. } = particle.emitter;
            let age = F32::from_bits((particle.age >> (LIFE_BITS - F32::FRACTION_BITS)) as i32);
            let t = if *easing == Easing::Linear { age } else { easing.apply(age) };
            let share = t.to_bits().clamp(0, 4096);
            let mix = |from: u8, to: u8| {
                (i32::from(from) + (((i32::from(to) - i32::from(from)) * share + 2048) >> 12)) as u8
            };
            let (from, to) = *color;
            let channel = |of: fn(Rgb15) -> u8| u16::from(mix(of(from), of(to)));
            let color =
                channel(Rgb15::red) | channel(Rgb15::green) << 5 | channel(Rgb15::blue) << 10;
            Billboard::new(particle.position, size.0.lerp(size.1, t), *region)
                .with_color(Rgb15::from_bits(color))
                .with_alpha(mix(alpha.0, alpha.1))
        })
    }

    /// Draws them all.
    pub fn draw(&self, billboards: &mut Billboards<'_, impl Sink>) {
        self.billboards().for_each(|billboard| billboards.draw(&billboard));
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.living.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.living.is_empty()
    }

    /// Ends them all.
    pub fn clear(&mut self) {
        self.living.clear();
    }
}
