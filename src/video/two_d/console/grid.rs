//! A cursor over a tile map, shared by the console and the crash screen.

use core::fmt;

use super::font;
use crate::math::Rgb15;
use crate::regs::BackgroundControl;
use crate::text::typewriter::Typewriter;
use crate::video::Layer;
use crate::video::two_d::EngineId;
use crate::video::vram::{Bank, BankId, Mapped, VideoMemory, role};

pub(super) const COLUMNS: usize = 32;
pub(super) const ROWS: usize = 24;
pub(super) const CELLS: usize = 32 * 32;

pub(crate) struct TextGrid {
    map: VideoMemory,
    /// The map entry of a space, the first glyph.
    pub(super) blank: u16,
    pub(super) column: usize,
    pub(super) row: usize,
}

impl TextGrid {
    /// Loads the font into `tiles`, and clears `map`.
    pub(super) fn new(map: VideoMemory, tiles: VideoMemory, blank: u16) -> Self {
        tiles.write_all(font::tiles());
        map.fill(blank);
        Self { map, blank, column: 0, row: 0 }
    }

    /// Takes the sub engine and bank H from whoever has them, without trusting any driver's state.
    pub(crate) fn seize_sub_screen() -> Self {
        let engine = EngineId::Sub;
        crate::video::power_on();
        engine.reset();
        BankId::of('C').switch_off();
        BankId::of('I').switch_off();
        <Bank<'H'> as Mapped<role::SubBackgrounds>>::MAPPING.map_first();
        engine.background_palette().write(0, Rgb15::new(14, 1, 3).to_bits());
        engine.background_palette().write(font::INK, Rgb15::WHITE.to_bits());
        engine.modify_background(Layer::L0, |_| BackgroundControl::from_bits(0).with_tile_base(1));
        engine.set_offset(Layer::L0, 0, 0);
        engine.modify_control(|control| control.with_layers(1));
        let tiles = engine.background_memory(16 * 1024, font::TILE_BYTES * font::GLYPHS);
        Self::new(engine.background_memory(0, 2 * CELLS), tiles, 0)
    }

    /// Takes note of where the map and the font are, which have kept their contents.
    pub(super) fn follow(&mut self, map: VideoMemory, first_tile: u16) {
        (self.map, self.blank) = (map, self.blank & 0xF000 | first_tile);
    }

    pub(super) fn clear(&mut self) {
        self.map.fill(self.blank);
        self.move_to(0, 0);
    }

    pub(super) fn move_to(&mut self, column: usize, row: usize) {
        (self.column, self.row) = (column, row);
    }
}

impl Typewriter for TextGrid {
    fn room(&self) -> (usize, usize) {
        (COLUMNS, ROWS)
    }

    fn carriage(&mut self) -> (&mut usize, &mut usize) {
        (&mut self.column, &mut self.row)
    }

    fn scroll_up(&mut self) {
        // The row below the screen is always blank, and moves up with the rest.
        self.map.write_all((COLUMNS..(ROWS + 1) * COLUMNS).map(|cell| self.map.read(cell)));
    }
}

impl fmt::Write for TextGrid {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            if !self.steer(character, 1) {
                let (column, row) = self.take_room(1);
                self.map.write(row * COLUMNS + column, self.blank + font::glyph(character));
            }
        }
        Ok(())
    }
}
