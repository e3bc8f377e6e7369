//! How a sound that has a place is heard.

use core::ops::Range;

use super::{Camera, Camera2d};
use crate::math::{F32, Vec2, Vec3};
use crate::sound::Mix;

impl Camera {
    /// The mix of a sound that is at a place. It has its whole `volume` up to the start of `fade`,
    /// and none from its end. In between, that is the square of the share of the way that is left.
    ///
    /// The sound is on its side of the screen, and comes to the middle within the start of `fade`. Ask
    /// again each frame for one that lasts. To listen from the hero's place, use a copy of the camera
    /// with that position.
    ///
    /// ```no_run
    /// # use ferrids::{camera::Camera, prelude::*, sound::SoundError};
    /// # fn burn(mut ds: Ds, camera: Camera, fire: SoundData<'static>) -> Result<(), SoundError> {
    /// let voice = ds.sound.play(&fire, Mix::new(0, Mix::CENTER))?;
    /// // Each frame:
    /// ds.sound.set_mix(voice, camera.hear(vec3!(4, 0, -3), 127, fx!(2)..fx!(20)))
    /// # }
    /// ```
    pub fn hear(&self, place: Vec3, volume: u8, fade: Range<F32>) -> Mix {
        let to = Vec3::new(
            place.x.saturating_sub(self.position.x),
            place.y.saturating_sub(self.position.y),
            place.z.saturating_sub(self.position.z),
        );
        let distance = to.length();
        let side = to.normalize().dot(self.right());
        let side = if distance < fade.start { side * (distance / fade.start) } else { side };
        mix(volume, distance, side, fade)
    }
}

impl Camera2d {
    /// As [`Camera::hear`], in pixels from the middle of the view. A sound is farthest to one side
    /// from that edge of the view on.
    pub fn hear(&self, place: impl Into<Vec2<i32>>, volume: u8, fade: Range<i32>) -> Mix {
        let (view, place) = (self.view(), place.into());
        let fixed = |pixels: i64| F32::clamp_wide(pixels << 12);
        let from_middle = |at: i32, start: i32, size: i32| {
            fixed(i64::from(at) - i64::from(start) - i64::from(size / 2))
        };
        let to = Vec2::new(
            from_middle(place.x, view.position.x, view.size.x),
            from_middle(place.y, view.position.y, view.size.y),
        );
        let half = F32::from_int((view.size.x / 2).max(1));
        let fade = fixed(fade.start.into())..fixed(fade.end.into());
        mix(volume, to.length(), to.x.clamp(-half, half) / half, fade)
    }
}

/// `side` is from -1 at the left to 1 at the right.
fn mix(volume: u8, distance: F32, side: F32, fade: Range<F32>) -> Mix {
    let left = match distance {
        _ if distance >= fade.end => F32::ZERO,
        _ if distance <= fade.start => F32::ONE,
        _ => (fade.end - distance) / (fade.end - fade.start.max(F32::ZERO)),
    };
    // The far ear still hears an eighth: a sound in one headphone alone seems to be inside it.
    let side = side * 3 / 4;
    // A pan shares out amplitude, so the power would grow toward each side as the camera turns.
    let gain = left * left / (F32::ONE + side * side).sqrt();
    let volume = (gain * i32::from(volume.min(127))).round();
    Mix::new(volume as u8, (i32::from(Mix::CENTER) + (side * 64).round()) as u8)
}
