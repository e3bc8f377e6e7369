//! Sprites of any size, drawn as several of the hardware's.

use core::cell::RefCell;

use super::{Sprite, SpriteSheet, Sprites};
use crate::assets::{AnimatedSpriteData, Flip};
use crate::math::Rgb15;
use crate::video::VideoError;
use crate::video::two_d::{Engine2d, SharedPalette};

impl<E: Engine2d> Sprites<E> {
    /// Copies every frame to video memory, as [`load`](Self::load) does. It counts as one sheet.
    /// [`show`](Self::show) needs no such step, and only the memory for what is on screen.
    pub fn load_animated<'a>(
        &mut self,
        data: &AnimatedSpriteData<'a>,
    ) -> Result<AnimatedSprite<'a, E>, VideoError> {
        Ok(AnimatedSprite::new(self.load(&data.art)?, data))
    }

    /// As [`load_animated`](Self::load_animated), but in the colours of `palette`, as with
    /// [`load_with_palette`](Self::load_with_palette).
    #[track_caller]
    pub fn load_animated_with_palette<'a>(
        &mut self,
        data: &AnimatedSpriteData<'a>,
        palette: &SharedPalette<Self>,
    ) -> Result<AnimatedSprite<'a, E>, VideoError> {
        Ok(AnimatedSprite::new(self.load_with_palette(&data.art, palette)?, data))
    }
}

/// A sprite of any size as one sheet, from [`Sprites::load_animated`]. Most games need only [`Sprites::show`].
///
/// Every frame stays in video memory, and it goes behind the sprites drawn before it.
///
/// ```no_run
/// # use ferrids::{assets::*, prelude::*, video::VideoError};
/// # fn show(mut ds: Ds, data: AnimatedSpriteData) -> Result<(), VideoError> {
/// ds.main.sprites.add_bank(ds.vram.e);
/// let hero = ds.main.sprites.load_animated(&data)?;
/// let mut walk = SpritePlayback::new(data.animation_named("walk"));
/// loop {
///     walk.tick();
///     hero.draw(&mut ds.main.sprites, walk.frame(), (100, 80), Flip::Horizontal)?;
///     wait_for_vblank();
///     ds.main.sprites.commit();
/// }
/// # }
/// ```
pub struct AnimatedSprite<'a, E: Engine2d> {
    /// It is given each hardware sprite's shape in turn.
    sheet: RefCell<SpriteSheet<E>>,
    data: AnimatedSpriteData<'a>,
}

impl<'a, E: Engine2d> AnimatedSprite<'a, E> {
    fn new(sheet: SpriteSheet<E>, data: &AnimatedSpriteData<'a>) -> Self {
        Self { sheet: RefCell::new(sheet), data: *data }
    }

    /// A frame's width and height.
    pub fn size(&self) -> (i32, i32) {
        self.data.size()
    }

    /// How many frames there are.
    pub fn frames(&self) -> usize {
        self.data.frames()
    }

    /// Adds a frame to the next commit, with its top left corner at `position`. If the screen's
    /// 128 sprites run out, those that fitted stay. Panics if there is no such frame.
    #[track_caller]
    pub fn draw(
        &self,
        sprites: &mut Sprites<E>,
        frame: usize,
        position: (i32, i32),
        flip: Flip,
    ) -> Result<(), VideoError> {
        self.draw_with(sprites, frame, position, flip, |sprite| sprite)
    }

    /// As [`draw`](Self::draw), and passes each hardware sprite through `style`, as in
    /// `|sprite| sprite.with_draw_priority(DrawPriority::P1).translucent()`.
    #[track_caller]
    pub fn draw_with(
        &self,
        sprites: &mut Sprites<E>,
        frame: usize,
        position: (i32, i32),
        flip: Flip,
        style: impl Fn(Sprite<'_, E>) -> Sprite<'_, E>,
    ) -> Result<(), VideoError> {
        let mut sheet = self.sheet.borrow_mut();
        for part in self.data.parts(frame, position.into(), flip) {
            sheet.shape_and_size = part.shape;
            sprites.draw(style(sheet.sprite_at(part.art, part.position).with_flip(flip)))?;
        }
        Ok(())
    }

    /// Changes a colour of [`AnimatedSpriteData::palette`], in every frame, as
    /// [`SpriteSheet::set_color`] does.
    #[track_caller]
    pub fn set_color(&mut self, index: usize, color: Rgb15) {
        self.sheet.get_mut().set_color(index, color);
    }
}
