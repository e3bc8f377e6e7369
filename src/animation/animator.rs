//! Time in clips, and fades between them.

use super::Clip;
use crate::math::F32;

/// Times have this many more bits than 20.12, so that frames add up to true seconds.
const FINE_BITS: u32 = 6;
/// The console shows 59.8261 frames a second.
const FRAME: i32 = 4382;
/// The clip that is playing, and two that may still be fading out.
pub(super) const LAYERS: usize = 3;

/// Which clip a character is playing, and how far it has got. It takes under 80 bytes, and borrows nothing.
///
/// A fade can start during another. If a third starts before the first ends, the oldest clip is cut.
///
/// ```
/// use ferrids::{animation::Animator, prelude::*};
/// # const WIZARD: RigData = ferrids_assets::include_rig!("examples/assets/wizard.glb");
///
/// let [idle, walk] = ["Idle", "Walk"].map(|name| WIZARD.clip(name));
/// let mut animator = Animator::playing(idle);
/// for _frame in 0..30 {
///     animator.cross_fade(walk, fx!(0.2)); // Only the first call starts a fade.
///     animator.tick();
/// }
/// assert_eq!((animator.clip(), animator.is_fading()), (Some(walk), false));
/// ```
#[derive(Clone, Debug)]
pub struct Animator {
    /// The oldest first. Each covers those before it as its fade goes on, and the first is whole.
    layers: heapless::Vec<Layer, LAYERS>,
    speed: F32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Layer {
    /// `None` is the rest pose.
    pub clip: Option<Clip>,
    time: i32,
    fade_left: i32,
    fade: i32,
}

impl Layer {
    const fn new(clip: Option<Clip>, fade: i32) -> Self {
        Self { clip, time: 0, fade_left: fade, fade }
    }

    pub(super) fn time(&self) -> F32 {
        F32::from_bits(self.time >> FINE_BITS)
    }

    /// How much it covers the layers before it, from 0 to 1.
    pub(super) fn weight(&self) -> F32 {
        match self.fade_left {
            0 => F32::ONE,
            left => F32::ONE - F32::from_bits(left) / F32::from_bits(self.fade),
        }
    }

    fn end(&self) -> i32 {
        self.clip.map_or(0, |clip| clip.duration().to_bits() << FINE_BITS)
    }

    fn go_to(&mut self, time: i32) {
        let end = self.end();
        self.time = match self.clip {
            _ if (0..end).contains(&time) => time,
            Some(clip) if clip.loops && end > 0 => time.rem_euclid(end),
            _ => time.clamp(0, end),
        };
    }
}

fn fine(seconds: F32) -> i32 {
    seconds.to_bits().saturating_mul(1 << FINE_BITS)
}

impl Animator {
    /// One that plays nothing, and so gives the rest pose.
    pub const fn new() -> Self {
        Self { layers: heapless::Vec::new(), speed: F32::ONE }
    }

    /// One at the start of a clip.
    pub fn playing(clip: Clip) -> Self {
        let mut animator = Self::new();
        animator.play(clip);
        animator
    }

    /// Cuts to the start of a clip, even if it is playing already.
    pub fn play(&mut self, clip: Clip) {
        self.layers.clear();
        self.add(Layer::new(Some(clip), 0));
    }

    /// Starts a clip, and blends into it over so many seconds, which the speed does not change.
    /// If that clip is playing already, this does nothing, so it can be called in every frame.
    pub fn cross_fade(&mut self, clip: Clip, seconds: F32) {
        if self.clip() == Some(clip) {
            return;
        }
        if seconds <= F32::ZERO {
            return self.play(clip);
        }
        if self.layers.is_empty() {
            self.add(Layer::new(None, 0));
        }
        self.add(Layer::new(Some(clip), fine(seconds)));
    }

    /// As [`cross_fade`](Self::cross_fade), but starts the clip as far through as the present one
    /// is. From a walk to a run, that keeps the same foot forward.
    pub fn cross_fade_in_step(&mut self, clip: Clip, seconds: F32) {
        let (before, progress) = (self.clip(), self.progress());
        if before != Some(clip) {
            self.cross_fade(clip, seconds);
            self.seek(clip.duration() * progress);
        }
    }

    fn add(&mut self, layer: Layer) {
        if self.layers.is_full() {
            self.layers.remove(0);
        }
        _ = self.layers.push(layer);
    }

    /// Moves on by one of the console's frames.
    pub fn tick(&mut self) {
        self.step(FRAME);
    }

    /// Moves on by so many seconds.
    pub fn advance(&mut self, seconds: F32) {
        self.step(fine(seconds));
    }

    fn step(&mut self, time: i32) {
        let played = F32::from_bits(time).saturating_mul(self.speed).to_bits();
        for layer in &mut self.layers {
            layer.go_to(layer.time.saturating_add(played));
            layer.fade_left = (layer.fade_left - time.saturating_abs()).max(0);
        }
        for _ in 0..self.layers.iter().rposition(|layer| layer.fade_left == 0).unwrap_or(0) {
            self.layers.remove(0);
        }
    }

    /// Goes to a time in the present clip, in seconds.
    pub fn seek(&mut self, time: F32) {
        if let Some(layer) = self.layers.last_mut() {
            layer.go_to(fine(time));
        }
    }

    /// Sets how fast clips play: 1 is as they were made, 0 pauses, and less plays backwards.
    pub fn set_speed(&mut self, speed: F32) {
        self.speed = speed;
    }

    /// How fast clips play.
    pub fn speed(&self) -> F32 {
        self.speed
    }

    /// The clip that was started last.
    pub fn clip(&self) -> Option<Clip> {
        self.layers.last()?.clip
    }

    /// The time in that clip, in seconds.
    pub fn time(&self) -> F32 {
        self.layers.last().map_or(F32::ZERO, Layer::time)
    }

    /// How far through that clip it is, from 0 to 1.
    pub fn progress(&self) -> F32 {
        let duration = self.clip().map_or(F32::ZERO, Clip::duration);
        self.time().checked_div(duration).unwrap_or(F32::ZERO)
    }

    /// Whether a clip that plays [`once`](Clip::once) has reached its end, or going backwards, its start.
    pub fn is_finished(&self) -> bool {
        self.layers.last().is_some_and(|layer| {
            let last = if self.speed < F32::ZERO { 0 } else { layer.end() };
            layer.clip.is_some_and(|clip| !clip.loops) && layer.time == last
        })
    }

    /// Whether an earlier clip still shows.
    pub fn is_fading(&self) -> bool {
        self.layers.len() > 1
    }

    pub(super) fn layers(&self) -> &[Layer] {
        &self.layers
    }
}

impl Default for Animator {
    fn default() -> Self {
        Self::new()
    }
}
