//! All that is translucent: shadows, bridges of light, flames and sparks.

use ferrids::assets::TextureRegion;
use ferrids::billboard::{Billboard, Facing};
use ferrids::camera::Camera;
use ferrids::particles::{Emitter, Particles};
use ferrids::prelude::*;

use super::is_seen;
use super::lighting::{CRYSTALS, FLAME, flicker};
use super::mood::Mood;
use crate::place::Place;
use crate::rules::Adventure;
use crate::rules::cue::Cue;
use crate::rules::foe::Kind;
use crate::rules::hero::Action;
use crate::rules::snuffer::Move;

const fn cell(column: u32, row: u32) -> TextureRegion {
    TextureRegion::new(32 * column, 32 * row, 32, 32)
}
pub const GLOW: TextureRegion = cell(0, 0);
pub const SPARKLE: TextureRegion = cell(1, 0);
pub const PUFF: TextureRegion = cell(2, 0);
pub const DISC: TextureRegion = cell(3, 0);
const RING: TextureRegion = cell(3, 1);
const GOLD: Rgb15 = rgb!(31, 28, 12);

const BURST: Emitter = Emitter::new(SPARKLE)
    .with_life(18, 40)
    .with_spread(fx!(0.09))
    .with_drag(fx!(0.06))
    .with_size(fx!(0.6), fx!(0.1))
    .with_color(rgb!(31, 30, 20), FLAME);
const EMBER: Emitter = BURST
    .with_velocity(vec3!(0, 0.03, 0))
    .with_spread(fx!(0.012))
    .with_drag(F32::ZERO)
    .with_radius(fx!(0.2))
    .with_size(fx!(0.3), fx!(0.1));
const TRAIL: Emitter = Emitter::new(GLOW)
    .with_life(10, 16)
    .with_spread(fx!(0.015))
    .with_size(fx!(1.1), fx!(0.3))
    .with_color(rgb!(31, 29, 14), rgb!(31, 10, 2))
    .with_alpha(28, 4);
const DUST: Emitter = Emitter::new(PUFF)
    .with_life(14, 22)
    .with_velocity(vec3!(0, 0.01, 0))
    .with_spread(fx!(0.015))
    .with_size(fx!(0.25), fx!(0.55))
    .with_color(rgb!(22, 20, 18), rgb!(16, 15, 16))
    .with_alpha(14, 1);
const SMOKE: Emitter = DUST
    .with_life(20, 36)
    .with_spread(fx!(0.05))
    .with_size(fx!(0.6), fx!(1.2))
    .with_color(rgb!(12, 5, 18), rgb!(3, 2, 7))
    .with_alpha(26, 2);
const SPRAY: Emitter = TRAIL
    .with_life(22, 34)
    .with_velocity(vec3!(0, 0.11, 0))
    .with_spread(fx!(0.05))
    .with_gravity(vec3!(0, -0.007, 0))
    .with_size(fx!(0.5), fx!(0.25))
    .with_color(Rgb15::WHITE, rgb!(14, 22, 31));
const FIREFLY: Emitter = Emitter::new(GLOW)
    .with_life(90, 160)
    .with_spread(fx!(0.01))
    .with_size(fx!(0.32), fx!(0.08))
    .with_color(rgb!(27, 31, 14), rgb!(12, 31, 18));

pub type Sparks = Particles<'static, 96>;

/// Starts this frame's particles, and moves them all.
pub fn update(sparks: &mut Sparks, adventure: &Adventure, lantern: Vec3) {
    sparks.tick();
    for (cue, at) in adventure.cues.iter() {
        match cue {
            Cue::Step => sparks.emit(&DUST, at + vec3!(0, 0.15, 0), 1),
            Cue::Land => sparks.emit(&DUST, at + vec3!(0, 0.15, 0), 4),
            Cue::Splash => sparks.emit(&SPRAY, at, 16),
            Cue::Sputter => sparks.emit(&SMOKE, lantern, 2),
            Cue::Snuff => sparks.emit(&SMOKE, at, 6),
            Cue::Ignite | Cue::Chime | Cue::Spark | Cue::Heart => sparks.emit(&BURST, at, 16),
            Cue::Burn => {
                sparks.emit(&SMOKE, at, 4);
                sparks.emit(&BURST, at, 8);
            }
            _ => {}
        }
    }
    let (frame, hero) = (adventure.frame, &adventure.hero);
    if hero.action == Action::Swing && hero.age < 18 {
        // A ring of fire runs round him, as far out as the swing burns.
        let turn = hero.heading + deg!(21) * (hero.age as i32 - 4);
        sparks.emit(
            &TRAIL,
            hero.body.center() + Vec3::new(turn.sin(), F32::ZERO, turn.cos()) * fx!(1.3),
            1,
        );
    }
    if let Some(brazier) =
        adventure.braziers.get(frame as usize % 12).filter(|brazier| brazier.is_lit)
    {
        sparks.emit(&EMBER, brazier.position + vec3!(0, 1.6, 0), 1);
    }
    if adventure.place != Place::Lighthouse && adventure.foes_are_out() && frame.is_multiple_of(9) {
        // The golden angle spreads them evenly.
        let turn = deg!(137.5) * (frame / 9 % 360) as i32;
        let away =
            Vec3::new(turn.sin(), fx!(0.25), turn.cos() - fx!(0.4)) * (2 + (frame % 5) as i32);
        sparks.emit(&FIREFLY, hero.position() + away, 1);
    }
}

/// A square that lies flat, and reaches `radius` each way.
fn decal(
    gl: &mut Gl<impl Sink>,
    at: Vec3,
    radius: F32,
    region: TextureRegion,
    color: Rgb15,
    attributes: PolygonAttr,
) {
    let ((left, top), (width, height)) = (region.position(), region.size());
    gl.poly_fmt(attributes);
    gl.color(color);
    gl.with_matrix(|gl| {
        gl.translate(at + vec3!(0, 0.06, 0));
        gl.scale(Vec3::splat(radius));
        gl.begin(Primitive::Quads, |p| {
            for (x, z) in [(0, 1), (1, 1), (1, 0), (0, 0)] {
                p.tex_coord(TexCoord::new(
                    T16::from_int(left + x * width),
                    T16::from_int(top + z * height),
                ));
                p.vertex(Vertex::new(
                    V16::from_int(2 * x - 1),
                    V16::ZERO,
                    V16::from_int(2 * z - 1),
                ));
            }
        });
    });
}

/// Translucent polygons with one ID do not blend with each other, so each kind has its own.
const fn veil(id: u8, alpha: u8) -> PolygonAttr {
    PolygonAttr::new().with_fog(true).with_id(id).with_alpha(alpha)
}

/// The bridges that only the lantern shows. Each piece is four squares, which rise as they appear.
pub fn bridges(gl: &mut Gl<impl Sink>, adventure: &Adventure) {
    let (hero, reach) = (adventure.hero.position(), adventure.hero.reach());
    for &plank in
        adventure.planks.iter().filter(|&&plank| (plank - hero).length() < reach + F32::ONE)
    {
        for (x, z) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
            let at = plank
                + Vec3::new(F32::from_int(x) - fx!(0.5), fx!(-0.1), F32::from_int(z) - fx!(0.5));
            let shown = ((reach - (at - hero).length()) / 2).min(F32::ONE);
            if let alpha @ 1.. = (shown * 27).floor() {
                let (at, color) = (
                    at - Vec3::Y * (F32::ONE - shown) / 4,
                    rgb!(12, 22, 31).lerp(rgb!(31, 28, 16), shown),
                );
                decal(gl, at, fx!(0.46), cell(x as u32, z as u32), color, veil(16, alpha as u8));
            }
        }
    }
}

/// Shadows, and marks on the floor.
pub fn decals(gl: &mut Gl<impl Sink>, adventure: &Adventure, mood: &Mood) {
    let hero = &adventure.hero;
    if let alpha @ 1.. = (mood.night * 12).floor() {
        decal(
            gl,
            Vec3 { y: F32::ZERO, ..hero.position() },
            hero.reach(),
            GLOW,
            FLAME,
            veil(17, alpha as u8),
        );
    }
    let glooms =
        adventure.foes.iter().filter(|foe| foe.kind == Kind::Gloom && adventure.foes_are_out());
    let feet = glooms.map(|gloom| gloom.position).chain(adventure.keeper);
    for at in feet.chain(hero.floor.map(|y| Vec3 { y, ..hero.position() })) {
        decal(gl, at, fx!(0.5), DISC, Rgb15::BLACK, veil(18, 13));
    }
    if let Some(snuffer) = &adventure.snuffer {
        decal(
            gl,
            Vec3 { y: snuffer.mark.y, ..snuffer.position },
            fx!(1.5),
            DISC,
            Rgb15::BLACK,
            veil(18, 13),
        );
        if matches!(snuffer.doing, Move::Aim | Move::Dive) {
            decal(
                gl,
                snuffer.mark,
                fx!(1.9),
                RING,
                rgb!(31, 8, 20),
                veil(19, 30 - snuffer.age as u8 % 10),
            );
        }
    }
    if let Some(pin) = adventure.pin {
        decal(
            gl,
            pin,
            fx!(0.4) + fx!(0.02) * (adventure.frame % 40) as i32,
            RING,
            rgb!(31, 12, 10),
            veil(19, 24),
        );
    }
}

/// Flames, their halos, and the particles.
pub fn glows(
    gl: &mut Gl<impl Sink>,
    adventure: &Adventure,
    camera: &Camera,
    mood: &Mood,
    sparks: &Sparks,
    lantern: Vec3,
) {
    let frame = adventure.frame;
    let haze = 6 + (mood.night * 12).floor() as u8;
    // A halo is drawn nearer than its flame, so that the thing which holds the flame does not cut it.
    let halo = |at: Vec3, size: F32, color: Rgb15| {
        Billboard::new(at + (camera.position - at).normalize() * (size / 3), size, GLOW)
            .with_color(color)
            .with_alpha(haze)
    };
    let flame = |foot: Vec3, size: F32, phase: u32, color: Rgb15| {
        Billboard::new(foot + Vec3::Y * size / 2, size, cell((frame / 5 + phase) % 3, 1))
            .with_facing(Facing::Upright)
            .with_color(color)
    };
    gl.poly_fmt(PolygonAttr::new().with_fog(true));
    gl.billboards(camera, |b| {
        // Clouds circle the lighthouse, below its gallery.
        for (index, lens) in (0..14).flat_map(|index| adventure.lens.map(|lens| (index, lens))) {
            let turn = Angle::from_bits(index * 2340 + frame as i32 * 6);
            let at = lens + Vec3::new(turn.sin(), fx!(-0.3), turn.cos()) * (12 + index * 5 % 7);
            let cloud =
                Billboard::new(at, F32::ONE, PUFF).with_size(fx!(11), fx!(4)).with_alpha(20);
            b.draw(&cloud.with_color(mood.horizon + rgb!(9, 9, 10)));
        }
        for (index, brazier) in adventure.braziers.iter().enumerate() {
            if brazier.blaze > F32::ZERO && is_seen(camera, brazier.position, fx!(3)) {
                let (bowl, size) =
                    (brazier.position + Vec3::Y, brazier.blaze * flicker(frame, index));
                b.draw(&halo(bowl + Vec3::Y / 2, size * 3, FLAME));
                b.draw(&flame(bowl, size * fx!(1.15), 0, rgb!(31, 15, 3)));
                b.draw(&flame(bowl - camera.heading() / 10, size * fx!(0.8), 1, rgb!(31, 29, 14)));
            }
        }
        for (crystal, color) in
            adventure.crystals.iter().zip(CRYSTALS).filter(|(crystal, _)| crystal.charge > 0)
        {
            b.draw(&halo(crystal.position + vec3!(0, 0.8, 0), crystal.glow() * 3, color));
        }
        if let (Some(lens), Some(age)) = (adventure.lens, adventure.sunrise) {
            let (at, size) = (lens + vec3!(0, 1.5, 0), F32::from_int(age.min(40) as i32) / 8);
            b.draw(&halo(at, size, FLAME).with_alpha(22));
            let glint = Billboard::new(halo(at, size, GOLD).position, size * fx!(0.7), SPARKLE);
            b.draw(&glint.with_alpha(20).with_roll(deg!(1) * age as i32));
        }
        for &spark in
            adventure.sparks.iter().flatten().filter(|&&spark| is_seen(camera, spark, F32::ONE))
        {
            let turn = Angle::from_bits(frame as i32 * 260);
            let at = spark + Vec3::Y * turn.sin() / 8;
            b.draw(&halo(at, fx!(1.5), FLAME).with_alpha(20));
            b.draw(&Billboard::new(at, fx!(0.8), SPARKLE).with_color(GOLD).with_roll(turn));
        }
        if let Some(pin) = adventure.pin {
            let beam =
                Billboard::new(pin + vec3!(0, 1.5, 0), F32::ONE, GLOW).with_size(fx!(0.7), fx!(6));
            b.draw(&beam.with_facing(Facing::Upright).with_color(rgb!(31, 12, 10)).with_alpha(24));
        }
        b.draw(&halo(lantern, adventure.hero.reach() * flicker(frame, 3) / 4, GOLD));
        sparks.draw(b);
    });
}
