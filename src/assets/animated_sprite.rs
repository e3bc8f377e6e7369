//! A sprite of any size, as pieces of the hardware's sizes.

use super::animation::{TagRecord, Timeline};
use super::records::run;
use super::{SpriteAnimation, SpriteData};

/// A piece of a frame: its x and y, its index in [`SpriteData::SIZES`], and the frame of the
/// [`SpriteData`] at which its tiles start.
pub type HardwareSpriteRecord = [i32; 4];

/// The frames and animations of a sprite of any size, from `include_animated_sprite!`, for
/// [`Sprites::load_animated`](crate::video::Sprites::load_animated).
///
/// The hardware has twelve sizes of sprite, so each frame is cut into pieces of those. Each piece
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
    /// A piece may take several of its frames, which then lie end to end in video memory.
    pub(crate) art: SpriteData<'a>,
    pub(crate) size: (i32, i32),
    /// Each frame's first piece, and its count of them.
    pub(crate) frames: &'a [[i32; 2]],
    pub(crate) pieces: &'a [HardwareSpriteRecord],
    pub(crate) timeline: Timeline<'a>,
}

impl<'a> AnimatedSpriteData<'a> {
    #[doc(hidden)]
    pub const fn from_records(
        art: SpriteData<'a>,
        size: (i32, i32),
        frames: &'a [[i32; 2]],
        pieces: &'a [HardwareSpriteRecord],
        durations: &'a [i32],
        tags: &'a [TagRecord],
        text: &'a str,
    ) -> Self {
        Self { art, size, frames, pieces, timeline: Timeline { durations, tags, text } }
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
    pub fn pieces(&self, frame: usize) -> usize {
        let [start, count] = self.frames[frame];
        run(self.pieces, start, count).len()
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
