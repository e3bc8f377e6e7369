//! The registers, by address.

use super::WIDTH;
use super::capture::CONTROL_BITS;
use super::unit::{MAIN, SUB, Video, VideoFault};
use crate::register_value::display::{CaptureControl, VramControl};
use crate::register_value::system::PowerControl;

// Offsets from 0x4000000.
const DISP3DCNT: usize = 0x060;
const DISPCAPCNT: usize = 0x064;
const DISPCAPCNT_HIGH: usize = 0x066;
const DISP_MMEM_FIFO: usize = 0x068;
const DISP_MMEM_FIFO_HIGH: usize = 0x06A;
const VRAMCNT_A: usize = 0x240;
const WRAMCNT: usize = 0x247;
const VRAMCNT_I: usize = 0x249;
const POWCNT1: usize = 0x304;
const RDLINES_COUNT: usize = 0x320;
const EDGE_COLOR: usize = 0x330;
const RENDERING_END: usize = 0x3C0;

/// In `DISP3DCNT`.
const RAM_OVERFLOW: u16 = 1 << 13;

impl Video {
    /// Whether this byte of the bus is the video hardware's.
    pub(crate) fn has_register(address: u32) -> bool {
        match address.wrapping_sub(0x0400_0000) as usize {
            WRAMCNT => false,
            0..4 | 8..0x70 | 0x1000..0x1070 => true,
            VRAMCNT_A..=VRAMCNT_I | POWCNT1..0x308 | RDLINES_COUNT..RENDERING_END => true,
            _ => false,
        }
    }

    /// Reads 1, 2 or 4 aligned bytes. What is write-only reads as zero.
    pub(crate) fn read_register(&mut self, address: u32, bytes: usize) -> u32 {
        let at = address as usize & 0xFFFF;
        let low = u32::from(self.read_halfword(at & !1));
        match bytes {
            1 => low >> (at % 2 * 8) & 0xFF,
            2 => low,
            _ => low | u32::from(self.read_halfword(at + 2)) << 16,
        }
    }

    /// Writes 1, 2 or 4 aligned bytes. It fails if that starts a capture into a bank that is not
    /// plain memory.
    pub(crate) fn write_register(
        &mut self,
        address: u32,
        bytes: usize,
        value: u32,
    ) -> Result<(), VideoFault> {
        let at = address as usize & 0xFFFF;
        match bytes {
            1 => self.write_halfword(at & !1, value as u8 as u16 * 0x101, 0xFF << (at % 2 * 8)),
            2 => self.write_halfword(at, value as u16, !0),
            _ => {
                self.write_halfword(at, value as u16, !0);
                self.write_halfword(at + 2, (value >> 16) as u16, !0);
            }
        }
        let starts_capture = at + bytes == DISPCAPCNT + 4 && self.capture.busy();
        match starts_capture && !self.banks.is_plain(self.capture.bank()) {
            true => Err(VideoFault::Unmapped),
            false => Ok(()),
        }
    }

    fn read_halfword(&self, at: usize) -> u16 {
        match at {
            DISP3DCNT if self.has_ram_overflowed => self.layer_3d.settings.control | RAM_OVERFLOW,
            DISP3DCNT => self.layer_3d.settings.control,
            DISPCAPCNT => self.capture.to_bits() as u16,
            DISPCAPCNT_HIGH => (self.capture.to_bits() >> 16) as u16,
            POWCNT1 => self.power.to_bits(),
            // Rendering takes no time, so its buffer is always full.
            RDLINES_COUNT => 46,
            0..0x70 | 0x1000..0x1070 => self.engines[at >> 12].read(at & 0xFF),
            _ => 0,
        }
    }

    /// Writes the bits that are in `mask`.
    fn write_halfword(&mut self, at: usize, value: u16, mask: u16) {
        let merged = |old: u16| old & !mask | value & mask;
        match at {
            DISP3DCNT => {
                self.has_ram_overflowed &= value & mask & RAM_OVERFLOW == 0;
                let control = merged(self.layer_3d.settings.control) & 0x4FFF;
                if control != self.layer_3d.settings.control {
                    self.before_change(MAIN);
                    self.layer_3d.settings.control = control;
                }
            }
            DISPCAPCNT | DISPCAPCNT_HIGH => {
                let (shift, new) = (at % 4 * 8, u32::from(merged(self.read_halfword(at))));
                let bits = self.capture.to_bits() & !(0xFFFF << shift) | new << shift;
                self.capture = CaptureControl::from_bits(bits & CONTROL_BITS);
            }
            DISP_MMEM_FIFO | DISP_MMEM_FIFO_HIGH if self.fifo_pixels < WIDTH => {
                self.fifo[self.fifo_pixels] = value;
                self.fifo_pixels += 1;
            }
            VRAMCNT_A..=VRAMCNT_I => {
                for (byte, value) in value.to_le_bytes().into_iter().enumerate() {
                    if mask >> (8 * byte) & 1 != 0 && at + byte != WRAMCNT {
                        self.map(at + byte - VRAMCNT_A - usize::from(at > WRAMCNT), value);
                    }
                }
            }
            POWCNT1 => self.power = PowerControl::from_bits(merged(self.power.to_bits()) & 0x820F),
            EDGE_COLOR..RENDERING_END if self.power.rendering() => {
                let index = (at - EDGE_COLOR) / 2;
                let old = u16::from_le_bytes(self.layer_3d.settings.block.as_chunks().0[index]);
                if merged(old) != old {
                    self.before_change(MAIN);
                    self.layer_3d.settings.block.as_chunks_mut().0[index] =
                        merged(old).to_le_bytes();
                }
            }
            0x08..0x60 | 0x1008..0x1060 if !self.is_powered(at >> 12) => {}
            0..0x70 | 0x1000..0x1070 => self.engines[at >> 12].write(at & 0xFF, value, mask),
            _ => {}
        }
    }

    fn map(&mut self, bank: usize, control: u8) {
        let control = VramControl::from_bits(control);
        if control != self.banks.control(bank) {
            self.before_change(MAIN);
            self.before_change(SUB);
            self.banks.set_control(bank, control);
        }
    }
}
