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
    /// The map, from the window's top left on.
    pub(super) cells: VideoMemory,
    /// The map entry of a space, the first glyph.
    pub(super) blank: u16,
    /// The tiles from there to the copy of the font that is written in.
    pub(super) copy: u16,
    pub(super) columns: usize,
    pub(super) rows: usize,
    pub(super) column: usize,
    pub(super) row: usize,
}

impl TextGrid {
    /// Loads the font into `tiles`, and clears `map`.
    pub(super) fn new(map: VideoMemory, tiles: VideoMemory, blank: u16) -> Self {
        tiles.write_all(font::tiles());
        map.fill(blank);
        Self { cells: map, blank, copy: 0, columns: COLUMNS, rows: ROWS, column: 0, row: 0 }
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

    pub(super) fn line(&self, row: usize) -> VideoMemory {
        self.cells.skip(row * COLUMNS).take(self.columns)
    }

    pub(super) fn entry(&self, character: char) -> u16 {
        self.blank + self.copy + font::glyph(character)
    }
}

impl Typewriter for TextGrid {
    fn room(&self) -> (usize, usize) {
        (self.columns, self.rows)
    }

    fn carriage(&mut self) -> (&mut usize, &mut usize) {
        (&mut self.column, &mut self.row)
    }

    fn scroll_up(&mut self) {
        let last = self.rows - 1;
        for row in 0..self.rows {
            let cell = |column| self.cells.read((row + 1) * COLUMNS + column);
            self.line(row)
                .write_all((0..).map(|at| if row < last { cell(at) } else { self.blank }));
        }
    }
}

impl fmt::Write for TextGrid {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            if !self.steer(character, 1) {
                let (column, row) = self.take_room(1);
                self.cells.write(row * COLUMNS + column, self.entry(character));
            }
        }
        Ok(())
    }
}
