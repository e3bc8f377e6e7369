//! A sprite of any size, made of several of the hardware's.

use super::animation::{TagRecord, Timeline};
use super::records::run;
use super::{Flip, SpriteAnimation, SpriteData, TilePixels};
use crate::math::Vec2;

/// One of the hardware's sprites in a frame: its x and y, its index in [`SpriteData::SIZES`], and the frame of the
/// [`SpriteData`] at which its tiles start.
pub type HardwareSpriteRecord = [i32; 4];

/// One of the hardware's sprites in a frame, in its place.
pub(crate) struct Part {
    pub position: Vec2<i32>,
    /// An index of [`SpriteData::SIZES`].
    pub shape: u8,
    /// The frame of the [`SpriteData`] at which its tiles start.
    pub art: usize,
}

impl Part {
    #[inline]
    pub(crate) fn size(&self) -> (i32, i32) {
        let (width, height) = SpriteData::SIZES[usize::from(self.shape)];
        (width as i32, height as i32)
    }
}

/// The frames and animations of a sprite of any size, from `include_animated_sprite!`, for
/// [`Sprites::show`](crate::video::Sprites::show).
///
/// The hardware has twelve sizes of sprite, so each frame is made of several of those. Each
/// counts towards the 128 sprites of a screen.
///
/// ```
/// use ferrids::assets::{AnimatedSpriteData, SpriteAnimation};
///
/// const ROBOT: AnimatedSpriteData =
///     ferrids_assets::include_animated_sprite!("examples/tiled_map/assets/robot.aseprite");
/// const WALK: SpriteAnimation = ROBOT.animation_named("walk");
///
/// assert!(WALK.frames().end <= ROBOT.frames());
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
    /// `Sprites::show` knows tiles and colours by their address, so those that it has seen must stay as they
    /// are, unless they are a loaded file's.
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

    /// The parts of a frame whose top left corner is at `corner`. Panics if there is no such frame.
    #[inline]
    #[track_caller]
    pub(crate) fn parts(
        &self,
        frame: usize,
        corner: Vec2<i32>,
        flip: Flip,
    ) -> impl Iterator<Item = Part> {
        assert!(frame < self.frames(), "frame {frame} of a sprite that has {}", self.frames());
        let ([start, count], (across, down)) = (self.frames[frame], flip.axes());
        run(self.sprites, start, count).iter().map(move |&[x, y, shape, art]| {
            let (width, height) = SpriteData::SIZES[shape as usize];
            let x = if across { self.size.0 - x - width as i32 } else { x };
            let y = if down { self.size.1 - y - height as i32 } else { y };
            let position = Vec2::new(corner.x.saturating_add(x), corner.y.saturating_add(y));
            Part { position, shape: shape as u8, art: art as usize }
        })
    }

    #[inline]
    pub(crate) fn tiles(&self, part: &Part) -> &'a [TilePixels] {
        let count = |shape: u8| {
            let (width, height) = SpriteData::SIZES[usize::from(shape)];
            width * height / 64
        };
        &self.art.tiles[part.art * count(self.art.shape_and_size)..][..count(part.shape)]
    }

    /// The colours, in the order that another palette must have them.
    pub const fn palette(&self) -> &'a [crate::math::Rgb15] {
        self.art.palette()
    }

    /// The first animation with this tag. Panics if there is none, and lists those that there are. In a
    /// `const`, that stops the build.
    #[track_caller]
    pub const fn animation_named(&self, name: &str) -> SpriteAnimation<'a> {
        self.timeline.tag(name)
    }

    /// As [`animation_named`](Self::animation_named), for a name that may be missing.
    pub fn animation(&self, tag: &str) -> Option<SpriteAnimation<'a>> {
        self.animations().find(|animation| animation.name() == tag)
    }

    /// Each tag's animation.
    pub fn animations(&self) -> impl Iterator<Item = SpriteAnimation<'a>> + use<'a> {
        self.timeline.tagged()
    }

    /// Every frame in order, without end.
    pub const fn whole_animation(&self) -> SpriteAnimation<'a> {
        self.timeline.whole()
    }
}
