//! The banks that hold extended palettes.
//!
//! With such a bank, the hardware takes the colours of every 8bpp tile from it. So its palette 0 is
//! kept as a copy of the standard palette, and pictures that were loaded there show as before. The
//! layers all use slots 2 and 3, which hold the same colours, so any layer can show any palette.

use core::ops::Range;

use super::palette::{EXTENDED_ACCESS, ExtendedAccess};
use super::{Backgrounds, Engine2d, EngineId, Sprites, claims, sprite};
use crate::math::Rgb15;
use crate::system::Global;
use crate::video::vram::{Bank, Mapping, Serves, VideoMemory};

const SLOT: usize = 8 * 1024;

/// For each of the four standard palettes, in the order of their addresses.
static BANKS: Global<[Option<Mapping>; 4]> = Global::new([None; 4]);

fn number(standard: VideoMemory) -> usize {
    standard.address() / 0x200 % 4
}

pub(super) fn is_for_sprites(standard: VideoMemory) -> bool {
    number(standard) % 2 == 1
}

pub(super) fn has_bank(standard: VideoMemory) -> bool {
    BANKS.with(|banks| banks[number(standard)].is_some())
}

/// Takes the bank from the engine for as long as `access` needs, and gives it each slot in use.
fn with_slots(standard: VideoMemory, access: impl Fn(VideoMemory)) {
    BANKS.with(|banks| {
        let Some(Mapping { bank, role, places }) = banks[number(standard)] else { return };
        // A small bank's last place is slots 2 and 3.
        let offset = places.len() - 1;
        let slots = if is_for_sprites(standard) { 0..1 } else { 2 - 2 * offset..4 - 2 * offset };
        bank.map_plain();
        slots.for_each(|slot| access(VideoMemory::new(bank.plain_address() + slot * SLOT, SLOT)));
        bank.map(role, offset as u8);
    });
}

fn write(standard: VideoMemory, entry: usize, colors: &[Rgb15]) {
    with_slots(standard, |slot| slot.skip(entry).write_all(colors.iter().map(|it| it.to_bits())));
}

fn copy_down(standard: VideoMemory, from: Range<usize>, to: usize) {
    with_slots(standard, |slot| slot.skip(to).write_all(from.clone().map(|at| slot.read(at))));
}

fn switch(engine: EngineId, standard: VideoMemory) {
    let on = has_bank(standard);
    engine.modify_control(|control| match is_for_sprites(standard) {
        true => control.with_extended_sprite_palettes(on),
        false => control.with_extended_palettes(on),
    });
}

#[track_caller]
fn add(engine: EngineId, standard: VideoMemory, mapping: Mapping) {
    assert!(!has_bank(standard), "there is a bank for these extended palettes already");
    BANKS.with(|banks| banks[number(standard)] = Some(mapping));
    EXTENDED_ACCESS.with(|hook| *hook = Some(ExtendedAccess { write, copy_down }));
    with_slots(standard, |slot| slot.write_all((0..standard.len()).map(|at| standard.read(at))));
    switch(engine, standard);
}

fn remove<const LETTER: char>(engine: EngineId, standard: VideoMemory) -> Option<Bank<LETTER>> {
    let is_it = |mapping: &mut Mapping| mapping.bank.letter() == LETTER;
    let mapping = BANKS.with(|banks| banks[number(standard)].take_if(is_it))?;
    switch(engine, standard);
    mapping.bank.give_back()
}

impl<E: Engine2d> Backgrounds<E> {
    /// Gives the layers 15 [extended palettes](super::PaletteKind::Extended), before or after they are
    /// made: bank E, F or G on the main engine, and H on the sub. Panics if they have such a bank.
    #[doc(alias("bgExtPaletteEnable", "bgExtPaletteEnableSub", "VRAM_E_BG_EXT_PALETTE"))]
    #[track_caller]
    pub fn add_palette_bank(&mut self, bank: impl Serves<E::BackgroundPaletteRole>) {
        add(E::ID, E::ID.background_palette(), Mapping::of(bank));
    }

    /// Takes that bank back, unless an extended palette is in use.
    #[doc(alias("bgExtPaletteDisable", "bgExtPaletteDisableSub"))]
    pub fn remove_palette_bank<const LETTER: char>(&mut self) -> Option<Bank<LETTER>> {
        let in_use = claims::with_colors(E::ID, |colors| colors.has_extended());
        if in_use { None } else { remove(E::ID, E::ID.background_palette()) }
    }
}

impl<E: Engine2d> Sprites<E> {
    /// Gives the sprites 15 [extended palettes](super::PaletteKind::Extended), before or after sheets
    /// are loaded: bank F or G on the main engine, and I on the sub. Panics if they have such a bank.
    #[doc(alias("VRAM_F_SPRITE_EXT_PALETTE", "VRAM_I_SUB_SPRITE_EXT_PALETTE"))]
    #[track_caller]
    pub fn add_palette_bank(&mut self, bank: impl Serves<E::SpritePaletteRole>) {
        add(E::ID, E::ID.sprite_palette(), Mapping::of(bank));
    }

    /// Takes that bank back, unless an extended palette is in use. That of a dropped sheet is, for as
    /// long as it has a sprite drawn or on screen.
    pub fn remove_palette_bank<const LETTER: char>(&mut self) -> Option<Bank<LETTER>> {
        let in_use = sprite::with_colors(E::ID, |colors| colors.entries.has_extended());
        if in_use { None } else { remove(E::ID, E::ID.sprite_palette()) }
    }
}
