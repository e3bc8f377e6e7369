//! Sprites: their images in video memory, and each frame's list of them.

mod list;
mod sheet;

use core::marker::PhantomData;

use list::List;
pub use list::Sprite;
pub use sheet::SpriteSheet;

use super::palette::PaletteAllocator;
use super::{Engine2d, EngineId};
use crate::assets::SpriteData;
use crate::system::Global;
use crate::video::VideoError;
use crate::video::vram::{ANYWHERE, Bank, Mapping, Pool, Serves};

const MOST_SHEETS: usize = 64;

struct State {
    memory: Pool<MOST_SHEETS>,
    colors: PaletteAllocator<MOST_SHEETS>,
    list: List,
}

fn state(engine: EngineId) -> &'static Global<State> {
    static STATES: [Global<State>; 2] = [const {
        Global::new(State {
            memory: Pool::new(),
            colors: PaletteAllocator::new(),
            list: List::new(),
        })
    }; 2];
    &STATES[engine as usize]
}

/// An engine's sprites. Each frame, [`draw`](Self::draw) those to show, wait for the vertical blank,
/// and [`commit`](Self::commit).
///
/// ```no_run
/// # use ferrids::{assets::SpriteData, prelude::*, video::VideoError};
/// # fn show(mut ds: Ds, data: SpriteData) -> Result<(), VideoError> {
/// ds.sub.sprites.add_bank(ds.vram.i);
/// let ship = ds.sub.sprites.load(&data)?;
/// loop {
///     ds.sub.sprites.draw(ship.sprite(0, 120, 88).flipped(true, false))?;
///     wait_for_vblank();
///     ds.sub.sprites.commit();
/// }
/// # }
/// ```
#[doc(alias("OamState", "oamInit"))]
pub struct Sprites<E>(pub(super) PhantomData<E>);

impl<E: Engine2d> Sprites<E> {
    /// Gives the sprites a bank; they reach the first 128 KiB. Add larger banks first: it panics if
    /// the bank has no place left.
    #[track_caller]
    pub fn add_bank(&mut self, bank: impl Serves<E::SpriteRole>) {
        state(E::ID).with(|state| state.memory.add(Mapping::of(bank)));
        E::ID.modify_control(|control| {
            let control = control.with_sprite_boundary((sheet::BOUNDARY / 32).ilog2() as u8);
            control.with_sprites(true).with_linear_sprites(true)
        });
    }

    /// Takes a bank back, if it was added here and holds nothing.
    pub fn remove_bank<const LETTER: char>(&mut self) -> Option<Bank<LETTER>> {
        state(E::ID).with(|state| state.memory.remove())
    }

    /// Bytes not in use.
    pub fn free_bytes(&self) -> usize {
        state(E::ID).with(|state| state.memory.allocator.free_bytes(ANYWHERE))
    }

    /// Copies every frame to video memory. Up to 64 sheets share 255 colours; one with 15 or fewer
    /// takes a row of 16, and half the memory.
    #[doc(alias = "oamAllocateGfx")]
    pub fn load(&mut self, data: &SpriteData<'_>) -> Result<SpriteSheet<E>, VideoError> {
        SpriteSheet::load(data)
    }

    /// Adds a sprite to the next commit, behind those before it. There is room for 128 on screen,
    /// with 32 different turns and scales.
    #[doc(alias = "oamSet")]
    #[track_caller]
    pub fn draw(&mut self, sprite: Sprite<'_, E>) -> Result<(), VideoError> {
        state(E::ID).with(|state| state.list.push(&sprite))
    }

    /// Shows the sprites drawn since the last commit, and no others. Call it in the vertical blank.
    #[doc(alias = "oamUpdate")]
    pub fn commit(&mut self) {
        state(E::ID).with(|state| state.list.commit(E::ID.oam()));
    }
}
