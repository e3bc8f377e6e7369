//! Many pictures in one texture.

use super::animation::{TagRecord, Timeline};
use super::named::require;
use super::records::{name, run};
use super::{SpriteAnimation, TextureData};

/// One source file: a start and a count for its name, for its frames, and for its tags.
pub type EntryRecord = [i32; 6];

/// A rectangle of a texture, in texels, for a [`Painter`](crate::gl::Painter) to draw.
///
/// It does not know its texture: it shows that part of whichever is bound.
///
/// ```
/// use ferrids::assets::TextureRegion;
///
/// const GAUGE: TextureRegion = TextureRegion::new(0, 32, 64, 8);
/// let right_half = GAUGE.part(32, 0, 100, 8);
/// assert_eq!((right_half.position(), right_half.size()), ((32, 32), (32, 8)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[doc(alias = "glImage")]
pub struct TextureRegion {
    x: u16,
    y: u16,
    width: u16,
    height: u16,
}

impl TextureRegion {
    /// From its top left corner and its size. Panics if it reaches past 1,024, as no texture does.
    #[inline]
    #[track_caller]
    pub const fn new(x: u32, y: u32, width: u32, height: u32) -> Self {
        let fits = x.saturating_add(width) <= 1024 && y.saturating_add(height) <= 1024;
        assert!(fits, "a texture is at most 1,024 texels a side");
        Self { x: x as u16, y: y as u16, width: width as u16, height: height as u16 }
    }

    /// A part of it, measured from its own corner. What reaches outside it is left off.
    #[must_use]
    pub fn part(self, x: u32, y: u32, width: u32, height: u32) -> Self {
        let (x, y) = (x.min(self.width.into()) as u16, y.min(self.height.into()) as u16);
        let width = width.min((self.width - x).into()) as u16;
        let height = height.min((self.height - y).into()) as u16;
        Self { x: self.x + x, y: self.y + y, width, height }
    }

    /// Its top left corner in the texture.
    #[inline]
    pub const fn position(self) -> (i32, i32) {
        (self.x as i32, self.y as i32)
    }

    /// Its width and height.
    #[inline]
    pub const fn size(self) -> (i32, i32) {
        (self.width as i32, self.height as i32)
    }
}

/// Pictures packed into one texture by `include_atlas!`, and where each one lies.
///
/// Look names up in a `const`: the build then checks them, and the game does no search.
///
/// ```
/// use ferrids::assets::{AtlasData, TextureRegion};
/// use ferrids::prelude::*;
///
/// const ATLAS: AtlasData = ferrids_assets::include_atlas!("examples/painter/sprites");
/// const PLANET: TextureRegion = ATLAS.sprite_named("planet").frame(0);
///
/// # let mut ds = ferrids::render::Simulator::new();
/// let texture = ds.textures.load(&ATLAS.texture()).unwrap();
/// ds.gl.paint(|p| {
///     p.bind_texture(&texture);
///     p.sprite(PLANET, 40, 40);
/// });
/// assert_eq!(ds.gl.ram_count().polygons(), 1);
/// ```
#[derive(Clone, Copy, Debug)]
#[doc(alias("glLoadSpriteSet", "glLoadTileSet"))]
pub struct AtlasData<'a> {
    texture: TextureData<'a>,
    entries: &'a [EntryRecord],
    regions: &'a [[i32; 4]],
    /// Of all the entries, end to end.
    timeline: Timeline<'a>,
}

impl<'a> AtlasData<'a> {
    #[doc(hidden)]
    pub const fn from_records(
        texture: TextureData<'a>,
        entries: &'a [EntryRecord],
        regions: &'a [[i32; 4]],
        durations: &'a [i32],
        tags: &'a [TagRecord],
        text: &'a str,
    ) -> Self {
        Self { texture, entries, regions, timeline: Timeline { durations, tags, text } }
    }

    /// The texture, for [`TextureMemory::load`](crate::video::TextureMemory::load).
    pub const fn texture(&self) -> TextureData<'a> {
        self.texture
    }

    /// The frames from one file, by its name up to the first dot. Panics if there is none, and lists those
    /// that there are. In a `const`, that stops the build.
    #[track_caller]
    pub const fn sprite_named(&self, name: &str) -> AtlasSprite<'a> {
        self.entry(&self.entries[require("sprite", name, "", self.timeline.text, self.entries, 0)])
    }

    /// As [`sprite_named`](Self::sprite_named), for a name that may be missing.
    pub fn sprite(&self, name: &str) -> Option<AtlasSprite<'a>> {
        self.sprites().find(|sprite| sprite.name == name)
    }

    /// Each file's frames, in order of name.
    pub fn sprites(&self) -> impl Iterator<Item = AtlasSprite<'a>> + use<'a> {
        let atlas = *self;
        self.entries.iter().map(move |entry| atlas.entry(entry))
    }

    const fn entry(&self, entry: &EntryRecord) -> AtlasSprite<'a> {
        let [start, length, first, count, first_tag, tag_count] = *entry;
        let Timeline { durations, tags, text } = self.timeline;
        let (durations, tags) = (run(durations, first, count), run(tags, first_tag, tag_count));
        AtlasSprite {
            name: name(text, start, length),
            regions: run(self.regions, first, count),
            timeline: Timeline { durations, tags, text },
        }
    }
}

/// The frames and animations that one file gave to an [`AtlasData`]. A plain picture has one frame.
///
/// ```
/// use ferrids::assets::{AtlasData, SpritePlayback};
/// # const ATLAS: AtlasData = ferrids_assets::include_atlas!("examples/painter/sprites");
///
/// let star = ATLAS.sprite_named("star"); // From star.7x7.png.
/// let playback = SpritePlayback::new(star.whole_animation());
/// assert_eq!(star.frame(playback.frame()).size(), (7, 7));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct AtlasSprite<'a> {
    name: &'a str,
    regions: &'a [[i32; 4]],
    timeline: Timeline<'a>,
}

impl<'a> AtlasSprite<'a> {
    /// The file's name, up to the first dot.
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// How many frames there are.
    pub const fn frames(&self) -> usize {
        self.regions.len()
    }

    /// Where a frame lies in the texture. Panics if there is no such frame.
    #[inline]
    #[track_caller]
    pub const fn frame(&self, frame: usize) -> TextureRegion {
        assert!(frame < self.frames(), "the sprite has no such frame");
        let [x, y, width, height] = self.regions[frame];
        TextureRegion { x: x as u16, y: y as u16, width: width as u16, height: height as u16 }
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
