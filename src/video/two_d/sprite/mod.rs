//! Sprites: their images in video memory, and each frame's list of them.

pub(super) mod animated;
mod cache;
pub(super) mod colors;
pub(super) mod layout;
mod list;
mod placed;
mod recolor;
mod reserved;
mod sheet;
mod state;
mod style;

use core::marker::PhantomData;

use colors::Colors;
pub use placed::Sprite;
pub use sheet::SpriteSheet;
use state::state;
pub use style::SpriteStyle;

use super::palette::PaletteKind;
use super::{Engine2d, EngineId};
use crate::assets::{ImageData, SpriteData};
use crate::video::VideoError;
use crate::video::vram::{Bank, Mapping, Serves};

/// An engine's sprites. Each frame, [`show`](Self::show) those that you want, wait for the vertical blank,
/// and [`commit`](Self::commit).
///
/// To turn or scale a sprite, or give it an alpha, [`load`](Self::load) a sheet, and [`draw`](Self::draw) from that.
///
/// ```no_run
/// # use ferrids::{assets::*, prelude::*};
/// # fn run(mut ds: Ds, ship: AnimatedSpriteData) -> ferrids::Result {
/// ds.sub.sprites.add_bank(ds.vram.i.take());
/// loop {
///     ds.sub.sprites.show(&ship, 0, (120, 88), Flip::Horizontal)?;
///     wait_for_vblank();
///     ds.sub.sprites.commit();
/// }
/// # }
/// ```
#[doc(alias("OamState", "oamInit"))]
pub struct Sprites<E>(pub(super) PhantomData<E>);

impl<E: Engine2d> Sprites<E> {
    /// Gives the sprites a bank, before or after loading sheets. [`vram`](crate::video::vram) shows
    /// which banks add up. A frame takes at least 128 bytes, or 256 with over 128 KiB of banks.
    #[track_caller]
    pub fn add_bank(&mut self, bank: impl Serves<E::SpriteRole>) {
        let mapping = Mapping::of(bank);
        state(E::ID).with(|state| {
            state.layout.pool.add(mapping);
            state.settle(E::ID);
        });
    }

    /// Takes a bank back, if it was added here and holds no sheet but dropped ones. Their sprites
    /// leave the screen, and so do those that [`show`](Self::show) put in it.
    pub fn remove_bank<const LETTER: char>(&mut self) -> Option<Bank<LETTER>> {
        state(E::ID).with(|state| {
            let mut banks = state.layout.pool.banks.iter();
            if let Some(placed) = banks.find(|placed| placed.bank.letter() == LETTER) {
                state.withdraw(E::ID, state.dropped_within(placed.range())?);
            }
            state.layout.pool.remove().inspect(|_| state.settle(E::ID))
        })
    }

    /// Bytes not in use. A dropped sheet is in use for as long as it has a sprite drawn or on screen, and
    /// so is each 4 KiB that [`show`](Self::show) has put a frame in.
    pub fn free_bytes(&self) -> usize {
        state(E::ID).with(|state| state.free_bytes())
    }

    pub(super) fn has_sheets(&self) -> bool {
        state(E::ID).with(|state| state.owned != 0)
    }

    /// Copies every frame to video memory. Up to 64 sheets share 255 colours; one with 15 or fewer
    /// takes a row of 16, and half the memory. Once colours run short, sheets whose palettes are equal
    /// take only one share between them.
    ///
    /// If it fits only with other sheets or colours moved, they are, and the sprites blink. If it needs
    /// the room of a dropped sheet, that sheet's sprites leave the screen first. So do those from
    /// [`show`](Self::show), until they are shown again, if it needs theirs.
    #[doc(alias = "oamAllocateGfx")]
    pub fn load(&mut self, data: &SpriteData<'_>) -> Result<SpriteSheet<E>, VideoError> {
        SpriteSheet::load(data)
    }

    /// As [`load`](Self::load), for bitmap sprites: they need no palette, take two bytes a pixel, and
    /// each has [an alpha](Sprite::with_alpha).
    ///
    /// It cuts the picture into frames of this width and height, in reading order. Panics unless that
    /// is one of [`SpriteData::SIZES`], and the frames are whole.
    #[doc(alias("SpriteColorFormat_Bmp", "SpriteMapping_Bmp_1D_128"))]
    #[track_caller]
    pub fn load_bitmap(
        &mut self,
        image: &ImageData<'_>,
        size: (usize, usize),
    ) -> Result<SpriteSheet<E>, VideoError> {
        SpriteSheet::load_bitmap(image, size)
    }

    /// Adds a sprite to the next commit, behind those drawn before it. There is room for 128 on screen,
    /// with 32 different turns and scales.
    #[doc(alias = "oamSet")]
    pub fn draw(&mut self, sprite: Sprite<'_, E>) -> Result<(), VideoError> {
        state(E::ID).with(|state| {
            let row_bits = state.run_of(sprite.slot()).map_or(0, |run| run.row_bits());
            state.list.push(&sprite, &state.layout.places, row_bits)
        })
    }

    /// Shows the sprites drawn since the last commit, and no others. Call it in the vertical blank.
    #[doc(alias = "oamUpdate")]
    pub fn commit(&mut self) {
        state(E::ID).with(|state| state.commit(E::ID));
    }
}

pub(super) fn with_colors<R>(engine: EngineId, access: impl FnOnce(&mut Colors) -> R) -> R {
    state(engine).with(|state| access(&mut state.colors))
}

/// Takes the colours for a shared palette, and gives their run's number.
pub(super) fn take_run(
    engine: EngineId,
    kind: PaletteKind,
    count: usize,
) -> Result<usize, VideoError> {
    state(engine).with(|state| {
        state.release_rows();
        state.with_room(engine, &|state| state.take_run(engine, kind, count))
    })
}
