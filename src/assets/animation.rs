//! Which frame of a sprite to show, and for how long.

use core::time::Duration;

use super::named::require;
use super::records::{name, run};

/// A tag: its name's start and length, its first frame, its count of frames, its direction in
/// Aseprite's numbering, and how many passes it makes, or 0 for no end.
pub type TagRecord = [i32; 6];

/// How long a frame of the screen lasts.
pub(crate) const SCREEN_FRAME: Duration = Duration::from_micros(16_715);

/// The tags and durations of one sprite.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Timeline<'a> {
    /// In milliseconds.
    pub durations: &'a [i32],
    pub tags: &'a [TagRecord],
    pub text: &'a str,
}

impl<'a> Timeline<'a> {
    pub(crate) const fn whole(self) -> SpriteAnimation<'a> {
        let (durations, direction) = (self.durations, PlayDirection::Forward);
        SpriteAnimation { name: "", durations, first: 0, passes: 0, direction }
    }

    pub(crate) fn tagged(self) -> impl Iterator<Item = SpriteAnimation<'a>> {
        self.tags.iter().map(move |tag| self.animation(tag))
    }

    #[track_caller]
    pub(crate) const fn tag(self, name: &str) -> SpriteAnimation<'a> {
        self.animation(&self.tags[require("tag", name, "", self.text, self.tags, 0)])
    }

    const fn animation(self, tag: &TagRecord) -> SpriteAnimation<'a> {
        use PlayDirection::{Forward, PingPong, PingPongReverse, Reverse};
        let [start, length, first, count, direction, passes] = *tag;
        SpriteAnimation {
            name: name(self.text, start, length),
            durations: run(self.durations, first, count),
            first: first as u16,
            passes: passes as u16,
            direction: [Forward, Reverse, PingPong, PingPongReverse][direction as usize & 3],
        }
    }
}

/// The order in which a [`SpriteAnimation`] shows its frames. It comes from the tag in Aseprite,
/// unless you change it.
///
/// ```
/// use ferrids::assets::{PlayDirection, SpritePlayback};
/// # use ferrids::assets::AnimatedSpriteData;
/// # const ROBOT: AnimatedSpriteData =
/// #     ferrids_assets::include_animated_sprite!("examples/tiled_map/assets/robot.aseprite");
///
/// let backwards = ROBOT.animation_named("walk").with_direction(PlayDirection::Reverse);
/// assert_eq!(SpritePlayback::new(backwards).frame(), backwards.frames().end - 1);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PlayDirection {
    /// First to last.
    Forward,
    /// Last to first.
    Reverse,
    /// First to last and back. The frame at a turn is shown once.
    PingPong,
    /// Last to first and back.
    PingPongReverse,
}

/// A run of a sprite's frames, with their durations and their order: a tag in Aseprite.
///
/// It is only a description. A [`SpritePlayback`] keeps a place in it.
///
/// ```
/// use core::time::Duration;
/// use ferrids::assets::SpritePlayback;
/// # use ferrids::assets::AnimatedSpriteData;
/// # const ROBOT: AnimatedSpriteData =
/// #     ferrids_assets::include_animated_sprite!("examples/tiled_map/assets/robot.aseprite");
///
/// let one_stride = ROBOT.animation_named("walk").once();
/// let mut playback = SpritePlayback::new(one_stride);
/// playback.advance(Duration::from_secs(10));
/// assert!(playback.is_finished());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SpriteAnimation<'a> {
    name: &'a str,
    durations: &'a [i32],
    first: u16,
    passes: u16,
    direction: PlayDirection,
}

impl<'a> SpriteAnimation<'a> {
    /// The tag's name.
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// The sprite's frames that it shows.
    pub fn frames(&self) -> core::ops::Range<usize> {
        self.first.into()..usize::from(self.first) + self.durations.len()
    }

    /// The order of the frames.
    pub fn direction(&self) -> PlayDirection {
        self.direction
    }

    /// The same frames in another order.
    #[must_use]
    pub const fn with_direction(self, direction: PlayDirection) -> Self {
        Self { direction, ..self }
    }

    /// Stops after one pass, whatever the file says.
    #[must_use]
    pub const fn once(self) -> Self {
        Self { passes: 1, ..self }
    }

    /// Never stops, whatever the file says.
    #[must_use]
    pub const fn looping(self) -> Self {
        Self { passes: 0, ..self }
    }
}

/// A place in a [`SpriteAnimation`]. Keep one for each thing that moves.
///
/// It follows no clock: time passes when you [`tick`](Self::tick) it. An animation with a
/// repeat count stays on its final frame, and each way of a ping-pong counts as one repeat.
///
/// ```
/// use ferrids::assets::SpritePlayback;
/// # use ferrids::assets::AnimatedSpriteData;
/// # const ROBOT: AnimatedSpriteData =
/// #     ferrids_assets::include_animated_sprite!("examples/tiled_map/assets/robot.aseprite");
/// # let moving = true;
///
/// let [idle, walk] = ["idle", "walk"].map(|tag| ROBOT.animation_named(tag));
/// let mut playback = SpritePlayback::new(idle);
/// // Each frame:
/// playback.play(if moving { walk } else { idle });
/// playback.tick();
/// assert!(walk.frames().contains(&playback.frame()));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct SpritePlayback<'a> {
    animation: SpriteAnimation<'a>,
    /// How long this frame has been shown, in microseconds.
    shown: u32,
    index: u16,
    passes: u16,
    backward: bool,
    finished: bool,
}

impl<'a> SpritePlayback<'a> {
    /// At the animation's start.
    pub const fn new(animation: SpriteAnimation<'a>) -> Self {
        let backward =
            matches!(animation.direction, PlayDirection::Reverse | PlayDirection::PingPongReverse);
        let index = if backward { animation.durations.len() as u16 - 1 } else { 0 };
        Self { animation, shown: 0, index, passes: 0, backward, finished: false }
    }

    /// Starts this animation, unless it is the one being played.
    pub fn play(&mut self, animation: SpriteAnimation<'a>) {
        if self.animation != animation {
            *self = Self::new(animation);
        }
    }

    /// The animation being played.
    pub fn animation(&self) -> SpriteAnimation<'a> {
        self.animation
    }

    /// The sprite's frame to draw.
    pub fn frame(&self) -> usize {
        usize::from(self.animation.first) + usize::from(self.index)
    }

    /// Whether the final frame has had its time.
    pub fn is_finished(&self) -> bool {
        self.finished
    }

    /// Moves on by one frame of the screen, which is 16.715 ms.
    pub fn tick(&mut self) {
        self.advance(SCREEN_FRAME);
    }

    /// Moves on by any time up to an hour, and by an hour if given more.
    pub fn advance(&mut self, time: Duration) {
        self.shown += time.min(Duration::from_secs(3600)).as_micros() as u32;
        while !self.finished {
            let lasts = 1000 * self.animation.durations[usize::from(self.index)] as u32;
            let Some(rest) = self.shown.checked_sub(lasts) else { return };
            self.shown = rest;
            self.step();
        }
        self.shown = 0;
    }

    fn step(&mut self) {
        let last = self.animation.durations.len() as u16 - 1;
        if self.index == if self.backward { 0 } else { last } {
            self.passes = self.passes.wrapping_add(1);
            self.finished = self.animation.passes != 0 && self.passes == self.animation.passes;
            if self.finished || last == 0 {
                return;
            }
            if let PlayDirection::Forward | PlayDirection::Reverse = self.animation.direction {
                self.index = last - self.index;
                return;
            }
            self.backward = !self.backward;
        }
        self.index = if self.backward { self.index - 1 } else { self.index + 1 };
    }
}
