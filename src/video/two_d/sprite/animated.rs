//! Sprites of any size, drawn as several of the hardware's.

use core::cell::RefCell;

use super::{Sprite, SpriteSheet, Sprites};
use crate::assets::animated_sprite::HardwareSpriteRecord;
use crate::assets::records::run;
use crate::assets::{AnimatedSpriteData, Flip, SpriteData};
use crate::math::Rgb15;
use crate::video::VideoError;
use crate::video::two_d::{Engine2d, SharedPalette};

impl<E: Engine2d> Sprites<E> {
    /// Copies every frame to video memory, as [`load`](Self::load) does. It counts as one sheet.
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

/// The frames of a sprite of any size, ready to draw on one engine, from [`Sprites::load_animated`].
///
/// Draw it as many times as you like, each with a [`SpritePlayback`](crate::assets::SpritePlayback)
/// to pick the frame. A frame is several of the hardware's sprites, so it cannot be turned or
/// scaled as a whole; a [`Painter`](crate::gl::Painter) can do that.
///
/// ```no_run
/// # use ferrids::{assets::*, prelude::*, video::VideoError};
/// # fn show(mut ds: Ds, data: AnimatedSpriteData) -> Result<(), VideoError> {
/// ds.main.sprites.add_bank(ds.vram.e);
/// let hero = ds.main.sprites.load_animated(&data)?;
/// let mut walk = SpritePlayback::new(data.animation("walk").unwrap());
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
    size: (i32, i32),
    frames: &'a [[i32; 2]],
    sprites: &'a [HardwareSpriteRecord],
}

impl<'a, E: Engine2d> AnimatedSprite<'a, E> {
    fn new(sheet: SpriteSheet<E>, data: &AnimatedSpriteData<'a>) -> Self {
        let AnimatedSpriteData { size, frames, sprites, .. } = *data;
        Self { sheet: RefCell::new(sheet), size, frames, sprites }
    }

    /// A frame's width and height.
    pub fn size(&self) -> (i32, i32) {
        self.size
    }

    /// How many frames there are.
    pub fn frames(&self) -> usize {
        self.frames.len()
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
        assert!(frame < self.frames(), "frame {frame} of a sprite that has {}", self.frames());
        let ([start, count], (across, down)) = (self.frames[frame], flip.axes());
        let mut sheet = self.sheet.borrow_mut();
        for &[x, y, shape, art] in run(self.sprites, start, count) {
            let (width, height) = SpriteData::SIZES[shape as usize];
            let x = if across { self.size.0 - x - width as i32 } else { x };
            let y = if down { self.size.1 - y - height as i32 } else { y };
            sheet.shape_and_size = shape as u8;
            let (x, y) = (position.0.saturating_add(x), position.1.saturating_add(y));
            sprites.draw(style(sheet.sprite(art as usize, x, y).with_flip(flip)))?;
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
