//! The part of a 2D world that the screen shows.

use core::cmp::Ordering;

use crate::fx;
use crate::math::{F32, Random, Rect, Vec2};

/// Follows a hero across a map, and keeps within it.
///
/// It does nothing to the hardware. Scroll the map to its [`position`](Self::position), and draw
/// each sprite at [`to_screen`](Self::to_screen). It steps from pixel to pixel on the same frames
/// as its target, so neither that nor the map trembles, whatever the speed.
///
/// ```
/// use ferrids::math::{Rect, Vec2};
/// use ferrids::{camera::Camera2d, vec2};
///
/// let mut camera = Camera2d::new(Rect::new(0, 0, 1024, 192));
/// let hero = Rect::at(vec2!(500.25, 150), (16, 16));
/// camera.follow(hero);
/// assert_eq!(camera.position(), Vec2::new(380, 0));
/// assert_eq!(camera.to_screen(hero.position), Vec2::new(120, 150));
/// assert_eq!(camera.to_world((10, 20)), Vec2::new(390, 20));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[doc(alias("scroll", "Camera2D"))]
pub struct Camera2d {
    /// It shows nothing outside these, except as it shakes. Smaller ones than the screen are centred.
    pub bounds: Rect<i32>,
    /// How much it shows. It starts as the screen's 256x192.
    pub size: Vec2<i32>,
    /// The size of a box in the middle, in which the target's centre moves without being followed.
    /// It starts as 32x48.
    pub dead_zone: Vec2<i32>,
    /// The share of the way that it catches up in each frame. It starts as 0.2, and at 1 it never lags.
    pub stiffness: F32,
    /// Its top left corner, once it has had a target.
    exact: Option<Vec2>,
    pixel: Vec2<i32>,
    shake: Shake,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Shake {
    reach: F32,
    fade: F32,
    offset: Vec2<i32>,
    random: Random,
}

impl Camera2d {
    /// At the top left of its bounds, which may be a map's [`area`](crate::assets::MapData::area).
    pub fn new(bounds: impl Into<Rect<i32>>) -> Self {
        let (bounds, size) = (bounds.into(), Vec2::new(256, 192));
        Self {
            bounds,
            size,
            dead_zone: Vec2::new(32, 48),
            stiffness: fx!(0.2),
            exact: None,
            pixel: Rect::at(bounds.position, size).clamp(bounds).position,
            shake: Shake {
                reach: F32::ZERO,
                fade: F32::ZERO,
                offset: Vec2::splat(0),
                random: Random::new(0),
            },
        }
    }

    /// Moves toward a target, such as a [`TileBody`](crate::collision::TileBody)'s `rect`. Call it
    /// once a frame, after the target has moved. The first time, it goes straight there.
    pub fn follow(&mut self, target: impl Into<Rect>) {
        let target = target.into();
        self.shake.tick();
        let Some(from) = self.exact else { return self.cut_to(target) };
        let (centered, slack) = (self.centered_on(target), (self.dead_zone / 2).to_fixed());
        let to =
            from.damp(self.kept_in(from.clamp(centered - slack, centered + slack)), self.stiffness);
        let to = self.kept_in(to);
        // Rounding the lag, and not the place, holds a steady target on one pixel of the screen.
        // That alone could step the map backward.
        let wanted = centered.floor() - (centered - to).floor();
        let step = |pixel: i32, wanted: i32, from: F32, to: F32| match to.cmp(&from) {
            Ordering::Less => pixel.min(wanted),
            Ordering::Equal => pixel,
            Ordering::Greater => pixel.max(wanted),
        };
        self.pixel = Vec2::new(
            step(self.pixel.x, wanted.x, from.x, to.x),
            step(self.pixel.y, wanted.y, from.y, to.y),
        );
        self.exact = Some(to);
    }

    /// Puts a target in the middle at once, as far as the bounds allow.
    pub fn cut_to(&mut self, target: impl Into<Rect>) {
        let place = self.kept_in(self.centered_on(target.into()));
        (self.exact, self.pixel) = (Some(place), place.floor());
    }

    /// Shakes by up to so many pixels each way, dying down over so many calls of
    /// [`follow`](Self::follow).
    pub fn shake(&mut self, pixels: u8, frames: u16) {
        let reach = F32::from_int(if frames == 0 { 0 } else { pixels.into() });
        let fade = reach / i32::from(frames.max(1)) + F32::EPSILON;
        (self.shake.reach, self.shake.fade) = (reach, fade);
    }

    /// The pixel of the world that is at the screen's top left.
    pub fn position(&self) -> Vec2<i32> {
        self.pixel + self.shake.offset
    }

    /// The pixels of the world that it shows.
    pub fn view(&self) -> Rect<i32> {
        Rect::at(self.position(), self.size)
    }

    /// Where to draw something that is at a place in the world.
    pub fn to_screen(&self, place: impl Into<Vec2<i32>>) -> Vec2<i32> {
        place.into() - self.position()
    }

    /// The pixel of the world that is under one of the screen, such as the stylus's.
    pub fn to_world(&self, pixel: impl Into<Vec2<i32>>) -> Vec2<i32> {
        pixel.into() + self.position()
    }

    /// It is whole pixels from the target's corner, so that the two are rounded alike.
    fn centered_on(&self, target: Rect) -> Vec2 {
        target.position + (target.size.floor() / 2 - self.size / 2).to_fixed()
    }

    fn kept_in(&self, place: Vec2) -> Vec2 {
        let furthest = |end: i32| {
            let pixel = Rect::at(Vec2::splat(end), self.size).clamp(self.bounds).position;
            pixel.map(|it| F32::clamp_wide(i64::from(it) << F32::FRACTION_BITS))
        };
        place.clamp(furthest(i32::MIN), furthest(i32::MAX))
    }
}

impl Shake {
    fn tick(&mut self) {
        let reach = self.reach.round().clamp(0, 255);
        self.offset = Vec2::splat(reach).map(|it| self.random.int(-it..=it));
        self.reach = self.reach.approach(F32::ZERO, self.fade);
    }
}
