//! Which part answers at each of the ARM9's registers. Those that nothing answers read as zero, as a
//! DS's do where a DSi has more.

use super::geometry::GXFIFO;
use super::video::Video;
use super::{Board, Fault};

const DISPSTAT: u32 = 0x0400_0004;
const DMA: u32 = 0x0400_00B0;
const DMA_FILL: u32 = 0x0400_00E0;
const DMA_END: u32 = 0x0400_00F0;
const TIMERS: u32 = 0x0400_0100;
const TIMERS_END: u32 = 0x0400_0110;
const KEYINPUT: u32 = 0x0400_0130;
const IPCSYNC: u32 = 0x0400_0180;
const IME: u32 = 0x0400_0208;
const IE: u32 = 0x0400_0210;
const IF: u32 = 0x0400_0214;
const GX_PORTS: u32 = 0x0400_0440;
const GXSTAT: u32 = 0x0400_0600;
const DISP_1DOT_DEPTH: u32 = 0x0400_0610;
const GX_END: u32 = 0x0400_06A4;
const DEBUG_STRING_OUT: u32 = 0x04FF_FA10;

impl Board {
    pub(super) fn read_register(&mut self, address: u32, bytes: usize) -> u32 {
        if Video::has_register(address) {
            return self.video.read_register(address, bytes);
        }
        self.read_word(address & !3) >> (address % 4 * 8) & u32::MAX >> (32 - 8 * bytes)
    }

    fn read_word(&mut self, address: u32) -> u32 {
        let word = |first: u32| (address - first) as usize / 4;
        match address {
            DISPSTAT => self.beam.read(),
            DMA..DMA_FILL => self.dma.read(word(DMA)),
            DMA_FILL..DMA_END => self.dma.fill[word(DMA_FILL)],
            TIMERS..TIMERS_END => self.timers.read(word(TIMERS), self.now),
            KEYINPUT => {
                u32::from(self.interrupts.keys) << 16 | u32::from(!self.controls.keys & 0x3FF)
            }
            IPCSYNC => self.arm7.read_sync().into(),
            IME => self.interrupts.master.into(),
            IE => self.interrupts.enabled,
            IF => self.interrupts.pending,
            GXSTAT..GX_END => {
                if address == GXSTAT && self.geometry.is_busy() {
                    // It stays so until the blank. A loop that waits for that need not ask 70,000 times.
                    self.now = self.now.max(self.quiet_until - 1);
                }
                self.geometry.read((address - GXSTAT) as usize, &mut self.video)
            }
            _ => 0,
        }
    }

    #[inline]
    pub(super) fn write_register(
        &mut self,
        address: u32,
        bytes: usize,
        value: u32,
    ) -> Result<(), Fault> {
        match address {
            GXFIFO..GX_PORTS => self.geometry.write_packed(&[value], &mut self.video),
            GX_PORTS..GXSTAT => {
                self.geometry.write_port(((address - GXFIFO) / 4) as u8, value, &mut self.video)
            }
            _ if Video::has_register(address) => {
                self.video.write_register(address, bytes, value).map_err(Fault::video(address))
            }
            _ => {
                let shift = address % 4 * 8;
                self.write_word(address & !3, value << shift, u32::MAX >> (32 - 8 * bytes) << shift)
            }
        }
    }

    /// Writes the bits of `mask`.
    fn write_word(&mut self, address: u32, value: u32, mask: u32) -> Result<(), Fault> {
        let word = |first: u32| (address - first) as usize / 4;
        let over = |old: u32| old & !mask | value & mask;
        match address {
            DISPSTAT => self.beam.write_status(over(self.beam.read()) as u16),
            DMA..DMA_FILL => self.write_dma(word(DMA), over(self.dma.read(word(DMA))))?,
            DMA_FILL..DMA_END => {
                self.dma.fill[word(DMA_FILL)] = over(self.dma.fill[word(DMA_FILL)])
            }
            TIMERS..TIMERS_END => {
                self.timers.write(word(TIMERS), self.now, over);
                self.reschedule();
            }
            KEYINPUT => {
                self.interrupts.keys = (over(u32::from(self.interrupts.keys) << 16) >> 16) as u16
            }
            IPCSYNC => {
                let sync = over(self.arm7.read_sync().into()) as u16;
                self.arm7.sync = sync & 0x4F00;
                self.run_arm7(|arm7, around| arm7.write_sync(sync, around));
            }
            IME => self.interrupts.master = over(self.interrupts.master.into()) & 1 != 0,
            IE => self.interrupts.enabled = over(self.interrupts.enabled),
            IF => self.interrupts.pending &= !(value & mask),
            GXSTAT => self.geometry.write_status(value, mask, &mut self.video),
            DISP_1DOT_DEPTH => self.geometry.set_dot_cutoff(value as u16, &mut self.video),
            DEBUG_STRING_OUT => {
                let text = self.ram.bytes(value).split(|&byte| byte == 0).next();
                self.outside.log(text.unwrap_or_default());
            }
            _ => {}
        }
        Ok(())
    }
}
