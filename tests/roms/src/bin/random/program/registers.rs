//! Levels of random registers and memory, for all that the drivers do not use.
//!
//! They keep clear of what GBATEK forbids, and of where the melonDS core departs from it.

use ferrids::regs::{self, DmaControl, VramControl};
use ferrids::system::wait_for_vblank;

use super::alloc::vec::Vec;
use super::dice::Dice;

const IO: u32 = 0x0400_0000;
const PALETTES: u32 = 0x0500_0000;
const PLAIN: u32 = 0x0680_0000;
const OAM: u32 = 0x0700_0000;

// Values of `DMAxCNT`.
const COPY_WORDS: u32 = 0x8400_0000;
const EACH_LINE: u32 = 0x9260_0000;
const TO_THE_FIFO: u32 = 0xA740_0004;

/// Each bank's `VRAMCNT`. Bank A always starts the main engine's backgrounds.
const MAPPINGS: [[u8; 9]; 3] = [
    [0x81, 0x82, 0x84, 0x84, 0x84, 0x85, 0x00, 0x82, 0x83],
    [0x81, 0x89, 0x91, 0x99, 0x82, 0x84, 0x8C, 0x81, 0x82],
    [0x81, 0x8A, 0x81, 0x84, 0x82, 0x99, 0x85, 0x81, 0x81],
];

/// What DMA may change on each line: the address, and the count of halfwords.
const LINE_TARGETS: [(u32, u32); 7] = [
    (IO + 0x08, 4),
    (IO + 0x10, 8),
    (IO + 0x20, 4),
    (IO + 0x28, 1),
    (IO + 0x44, 2),
    (IO + 0x48, 2),
    (PALETTES, 8),
];

fn dma(channel: usize, source: u32, destination: u32, control: u32) {
    let registers = &regs::DMA[channel];
    // SAFETY: every destination is video memory or a video register, and no driver is in use.
    unsafe {
        registers.control.write(DmaControl::from_bits(0));
        registers.source.write(source);
        registers.destination.write(destination);
        registers.control.write(DmaControl::from_bits(control));
    }
}

fn write(address: u32, word: u32) {
    // SAFETY: as for `dma`.
    unsafe { regs::write(address as usize, word) };
}

fn map(controls: [u8; 9]) {
    for (register, bits) in regs::VRAMCNT_A_TO_G.iter().chain(&*regs::VRAMCNT_H_TO_I).zip(controls)
    {
        // SAFETY: no driver has a bank.
        unsafe { register.write(VramControl::from_bits(bits)) };
    }
}

/// An entry of an affine matrix.
fn step(dice: &mut Dice) -> u32 {
    let steps = [0, 256, dice.int(-512..512), dice.int(-200..200)];
    dice.pick(&steps) as u32 & 0xFFFF
}

/// In 16ths, and with nothing to round. A half needs even levels, as a 2D layer's are.
fn weight(dice: &mut Dice, may_halve: bool) -> u32 {
    if may_halve { dice.weight().into() } else { dice.pick(&[0, 16, 19]) }
}

fn weights(dice: &mut Dice, may_halve: bool) -> u32 {
    weight(dice, may_halve) | weight(dice, may_halve) << 8
}

/// A window's start and end, in order.
fn edges(dice: &mut Dice) -> u32 {
    let (one, other) = (dice.word() >> 24, dice.word() >> 24);
    if dice.one_in(6) { one << 8 } else { one.min(other) << 8 | one.max(other) }
}

/// Has the video hardware, behind the drivers' backs.
pub struct Raw {
    /// The source of a transfer on each line, and its entry of [`LINE_TARGETS`].
    lines: Option<(u32, (u32, u32))>,
    /// The picture that main memory gives.
    picture: Vec<u32>,
}

impl Raw {
    /// Fills every bank with noise that has holes in it.
    pub fn new() -> Self {
        const WORDS: u32 = 4096;
        let dice = &mut Dice::new(0);
        map([0x80; 9]);
        for run in 0..WORDS / 8 {
            let mask = dice.pick(&[0, 0, 0xFFFF, 0xF0FF_0F00, !0, !0, !0]);
            (0..8).for_each(|at| write(PLAIN + 32 * run + 4 * at, dice.word() & mask));
        }
        for block in 16..656 {
            let source = PLAIN + 4 * dice.below(WORDS as usize - 256) as u32;
            dma(3, source, PLAIN + 1024 * block, COPY_WORDS | 256);
        }
        Self { lines: None, picture: (0..256 * 192 / 2).map(|_| dice.word()).collect() }
    }

    /// In each vertical blank.
    pub fn restart_dma(&self) {
        match self.lines {
            Some((source, (target, count))) => {
                // Line 0 must not have what the last frame's last line left.
                dma(0, source, target, 0x8000_0000 | count);
                dma(0, source, target, EACH_LINE | count);
            }
            None => dma(0, 0, 0, 0),
        }
        dma(1, regs::flush(&self.picture), IO + 0x68, TO_THE_FIFO);
    }

    pub fn scramble(&mut self, dice: &mut Dice) {
        self.lines = None;
        self.restart_dma();
        let mut banks = dice.pick(&MAPPINGS);
        if dice.one_in(3) {
            for bank in &mut banks[1..] {
                *bank = 0x80 | dice.byte(0..4) << 3 | dice.pick(&[0, 1, 1, 2, 2, 4, 5]);
            }
        }
        let (captures, has_3d) = (dice.one_in(3), dice.one_in(3));
        if captures || has_3d {
            // Banks C and D are the capture's, or else the rear plane's picture.
            [banks[2], banks[3]] = if captures { [0x80, 0x80] } else { [0x93, 0x9B] };
        }
        map(banks);
        write(IO + 0x304, 0x020F | dice.word() & 0x8000);
        write(IO + 0x60, if captures { 0 } else { 0x4000 });
        // The core rounds a translucent 3D pixel in its own way.
        write(IO + 0x350, dice.word() & 0x7FFF | dice.pick(&[0, 31, 31]) << 16);
        write(IO + 0x354, dice.word() << 16);
        write(IO + 0x540, 0);
        (0..512).for_each(|word| write(PALETTES + 4 * word, dice.word()));

        // While both engines have sprites, the core gets the main one's mosaic wrong.
        let has_mosaic = dice.one_in(3);
        let main = scramble_engine(0, dice, [has_3d, true, has_mosaic]);
        scramble_engine(1, dice, [false, !has_mosaic, true]);
        if captures {
            self.capture(main, dice);
        } else if dice.one_in(2) {
            self.lines = Some((0x0600_0000 + 2 * dice.below(999) as u32, dice.pick(&LINE_TARGETS)));
        }
    }

    /// Captures a frame in any way, and shows the bank as a bitmap or as it is.
    fn capture(&self, display: u32, dice: &mut Dice) {
        let control = dice.word() & !0x1F1F | weights(dice, false) | 0x8002_0000;
        let bank = control >> 16 & 3;
        wait_for_vblank();
        wait_for_vblank();
        self.restart_dma();
        write(IO + 0x64, control);
        while regs::DISPCAPCNT.read().busy() {
            wait_for_vblank();
        }
        if dice.one_in(3) {
            return write(IO, display & !0xF_0000 | 2 << 16 | bank << 18);
        }
        let mut banks = [0; 9];
        banks[bank as usize] = 0x81;
        map(banks);
        // All of its 256 rows, on layer 3.
        for (register, word) in [
            (0, 0x1_0805),
            (0xC, 0x4084 << 16),
            (0x30, 256),
            (0x34, 341 << 16),
            (0x38, 0),
            (0x3C, 0),
        ] {
            write(IO + register, word);
        }
    }
}

/// Gives its `DISPCNT`.
fn scramble_engine(engine: u32, dice: &mut Dice, features: [bool; 3]) -> u32 {
    let [has_3d, has_sprites, has_sprite_mosaic] = features;
    let (io, is_main) = (IO + 0x1000 * engine, engine == 0);
    let mode = dice.below(if is_main { 7 } else { 6 }) as u32;
    let source = dice.pick(&[1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 2, 3]);
    let mut display = (dice.word() | dice.word() & 0xF00) & 0xFF7C_EF70 | source << 16 | mode;
    display |= u32::from(has_sprites) << 12 | (u32::from(has_3d) * 0x108);
    display |= u32::from(dice.one_in(30)) << 7;
    if !dice.one_in(4) {
        display &= !0x3F00_0000;
    }
    if dice.one_in(2) {
        display &= !0xE000;
    }
    write(io, display);

    for pair in 0..2 {
        let near = if dice.one_in(4) { 0 } else { 0x1C60_1C60 };
        write(io + 8 + 4 * pair, dice.word() & !near);
        let (affine, is_plain) = (io + 0x20 + 16 * pair, dice.one_in(4));
        write(affine, if is_plain { 256 } else { step(dice) | step(dice) << 16 });
        write(affine + 4, if is_plain { 256 << 16 } else { step(dice) | step(dice) << 16 });
        for axis in [8, 12] {
            let points = [0, dice.int(-8000..32000) as u32, dice.int(0..999) as u32, dice.word()];
            write(affine + axis, dice.pick(&points));
        }
    }
    (0..4).for_each(|layer| write(io + 0x10 + 4 * layer, dice.word()));
    write(io + 0x40, edges(dice) | edges(dice) << 16);
    write(io + 0x44, dice.word());
    write(io + 0x48, dice.word() | dice.word());
    // The core draws sprites' blocks properly only as squares.
    write(io + 0x4C, dice.word() & 0xFF | (0x1100 * (dice.word() & 15)));
    // It blends the backdrop with the line before.
    let effect = dice.word() & 0xC0;
    let targets = (dice.word() | dice.word()) & if effect == 0x40 { 0x3F1F } else { 0x3F3F };
    write(io + 0x50, targets | effect | weights(dice, !has_3d) << 16);
    write(io + 0x54, weight(dice, effect != 0x80));
    let master = dice.word() & 0xC000;
    let amount = if master == 0x8000 { 16 } else { dice.word() };
    write(io + 0x6C, master | amount & dice.word() & 31);

    for sprite in 0..128 {
        let mut placement = dice.word();
        // Its two engines differ over an affine sprite's mosaic, and the model follows the main one.
        if !has_sprite_mosaic || (!is_main && placement & 0x100 != 0) {
            placement &= !0x1000;
        }
        // It heeds the low bit of an 8bpp tile's number, even where the tiles are in a grid.
        let is_odd_ignored = display & 0x10 == 0 && placement & 0x2000 != 0;
        let mut look = dice.word() & 0xFFFF & !u32::from(is_odd_ignored);
        if placement & 0xC00 == 0xC00 {
            look = look & 0xFFF | (weight(dice, !has_3d).clamp(1, 16) - 1) << 12;
        }
        let entry = OAM + 0x400 * engine + 8 * sprite;
        write(entry, if dice.one_in(2) { 0x200 } else { placement });
        write(entry + 4, look | step(dice) << 16);
    }
    display
}
