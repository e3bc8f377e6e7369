//! A sprite of any size, made of several of the hardware's.

use super::animation::{TagRecord, Timeline};
use super::records::run;
use super::{SpriteAnimation, SpriteData};

/// One of the hardware's sprites in a frame: its x and y, its index in [`SpriteData::SIZES`], and the frame of the
/// [`SpriteData`] at which its tiles start.
pub type HardwareSpriteRecord = [i32; 4];

/// The frames and animations of a sprite of any size, from `include_animated_sprite!`, for
/// [`Sprites::load_animated`](crate::video::Sprites::load_animated).
///
/// The hardware has twelve sizes of sprite, so each frame is made of several of those. Each
/// counts towards the 128 sprites of a screen.
///
/// ```
/// use ferrids::assets::AnimatedSpriteData;
///
/// const ROBOT: AnimatedSpriteData =
///     ferrids_assets::include_animated_sprite!("examples/tiled_map/assets/robot.aseprite");
///
/// let walk = ROBOT.animation("walk").unwrap();
/// assert!(walk.frames().end <= ROBOT.frames());
/// assert!(ROBOT.animation("fly").is_none());
/// ```
#[derive(Clone, Copy, Debug)]
pub struct AnimatedSpriteData<'a> {
    /// A hardware sprite may take several of its frames, which then lie end to end in video memory.
    pub(crate) art: SpriteData<'a>,
    pub(crate) size: (i32, i32),
    /// Each frame's first hardware sprite, and its count of them.
    pub(crate) frames: &'a [[i32; 2]],
    pub(crate) sprites: &'a [HardwareSpriteRecord],
    pub(crate) timeline: Timeline<'a>,
}

impl<'a> AnimatedSpriteData<'a> {
    #[doc(hidden)]
    pub const fn from_records(
        art: SpriteData<'a>,
        size: (i32, i32),
        frames: &'a [[i32; 2]],
        sprites: &'a [HardwareSpriteRecord],
        durations: &'a [i32],
        tags: &'a [TagRecord],
        text: &'a str,
    ) -> Self {
        Self { art, size, frames, sprites, timeline: Timeline { durations, tags, text } }
    }

    /// A frame's width and height.
    pub const fn size(&self) -> (i32, i32) {
        self.size
    }

    /// How many frames there are.
    pub const fn frames(&self) -> usize {
        self.frames.len()
    }

    /// How many of a screen's 128 sprites a frame takes. Panics if there is no such frame.
    #[track_caller]
    pub fn sprite_count(&self, frame: usize) -> usize {
        let [start, count] = self.frames[frame];
        run(self.sprites, start, count).len()
    }

    /// The colours, in the order that `set_color` numbers them.
    pub const fn palette(&self) -> &'a [crate::math::Rgb15] {
        self.art.palette()
    }

    /// The first animation with this tag.
    pub fn animation(&self, tag: &str) -> Option<SpriteAnimation<'a>> {
        self.animations().find(|animation| animation.name() == tag)
    }

    /// Each tag's animation.
    pub fn animations(&self) -> impl Iterator<Item = SpriteAnimation<'a>> + use<'a> {
        self.timeline.tagged()
    }

    /// Every frame in order, without end.
    pub fn whole_animation(&self) -> SpriteAnimation<'a> {
        self.timeline.whole()
    }
}
