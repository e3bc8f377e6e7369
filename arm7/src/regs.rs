//! The ARM7's registers, in address order.

use core::marker::PhantomData;

use crate::Bus;

pub struct Register<T>(u32, PhantomData<T>);

macro_rules! widths {
    ($($type:ty),*) => {$(
        impl Register<$type> {
            #[inline(always)]
            pub fn get(&self, bus: &mut impl Bus) -> $type {
                bus.read(self.0, size_of::<$type>()) as $type
            }

            #[inline(always)]
            pub fn set(&self, bus: &mut impl Bus, value: $type) {
                bus.write(self.0, size_of::<$type>(), value.into());
            }
        }
    )*};
}

widths!(u8, u16, u32);

pub const fn at<T>(offset: u32) -> Register<T> {
    Register(0x0400_0000 + offset, PhantomData)
}

pub const DISPSTAT: Register<u16> = at(0x004);
pub const LINE_INTERRUPT: u16 = 1 << 5;
pub const VCOUNT: Register<u16> = at(0x006);

/// `TMxCNT`: the count in the low half, and the control in the high.
pub const fn timer(index: u32) -> Register<u32> {
    at(0x100 + 4 * (index & 3))
}
/// The low half alone: the count that it goes back to.
pub const fn timer_reload(index: u32) -> Register<u16> {
    at(0x100 + 4 * (index & 3))
}
pub const TIMER_BY_256: u32 = 2 << 16;
pub const TIMER_CASCADE: u32 = 1 << 18;
pub const TIMER_INTERRUPT: u32 = 1 << 22;
pub const TIMER_RUNNING: u32 = 1 << 23;

pub const RCNT: Register<u16> = at(0x134);
/// GBATEK asks for this mode before `EXTKEYIN` or the clock is read.
pub const GENERAL_PURPOSE: u16 = 0x8000;
/// The serial port's SI line is the clock's, and interrupts as it falls.
pub const CLOCK_INTERRUPT: u16 = 1 << 8;

pub const EXTKEYIN: Register<u16> = at(0x136);
pub const X_AND_Y_UP: u16 = 0b11;
pub const PEN_UP: u16 = 1 << 6;
pub const LID_CLOSED: u16 = 1 << 7;

pub const RTC: Register<u8> = at(0x138);

pub const IPCSYNC: Register<u16> = at(0x180);
pub const SYNC_SEND: u16 = 1 << 13;
pub const SYNC_INTERRUPT: u16 = 1 << 14;
pub const IPCFIFOCNT: Register<u16> = at(0x184);
pub const FIFO_CLEAR: u16 = 1 << 3;
pub const FIFO_NOTHING_RECEIVED: u16 = 1 << 8;
pub const FIFO_ENABLED: u16 = 1 << 15;

pub const SPICNT: Register<u16> = at(0x1C0);
pub const SPIDATA: Register<u16> = at(0x1C2);

pub const WIFIWAITCNT: Register<u16> = at(0x206);
/// As a DS's firmware sets them. A loader may not have.
pub const RADIO_WAIT_STATES: u16 = 0x30;

pub const IME: Register<u32> = at(0x208);
pub const IE: Register<u32> = at(0x210);
pub const IF: Register<u32> = at(0x214);
pub const IRQ_LINE: u32 = 1 << 2;
pub const IRQ_TIMER_2: u32 = 1 << 5;
pub const IRQ_CLOCK: u32 = 1 << 7;
pub const IRQ_SYNC: u32 = 1 << 16;
pub const IRQ_LID: u32 = 1 << 22;
pub const IRQ_RADIO: u32 = 1 << 24;
/// The DSi's further interrupts.
pub const IE2: Register<u32> = at(0x218);

pub const POWCNT2: Register<u16> = at(0x304);
pub const RADIO_POWER: u16 = 1 << 1;

/// `SOUNDxCNT` to `SOUNDxLEN`.
pub struct Channel {
    pub control: Register<u32>,
    /// Two bytes of `control`, which can change without restarting the sound.
    pub volume: Register<u8>,
    pub pan: Register<u8>,
    /// `volume` and its divider.
    pub loudness: Register<u16>,
    pub source: Register<u32>,
    pub timer: Register<u16>,
    pub loop_start: Register<u16>,
    pub length: Register<u32>,
}

#[inline]
pub const fn channel(index: u8) -> Channel {
    let base = 0x400 + 16 * (index as u32 & 15);
    Channel {
        control: at(base),
        volume: at(base),
        pan: at(base + 2),
        loudness: at(base),
        source: at(base + 4),
        timer: at(base + 8),
        loop_start: at(base + 10),
        length: at(base + 12),
    }
}
pub const CHANNEL_BUSY: u32 = 1 << 31;

pub const SOUNDCNT: Register<u16> = at(0x500);
pub const SOUND_ENABLED: u16 = 1 << 15;
pub const SOUNDBIAS: Register<u16> = at(0x504);
/// Both capture units, a byte each. With no other bit, they record the mixer in 16 bits.
pub const SNDCAPCNT: Register<u16> = at(0x508);
pub const CAPTURES_ONCE: u16 = 0x0404;
pub const CAPTURES_BUSY: u16 = 0x8080;
/// `SNDCAPxDAD`
pub const fn capture_address(index: u32) -> Register<u32> {
    at(0x510 + 8 * (index & 1))
}
/// `SNDCAPxLEN`
pub const fn capture_length(index: u32) -> Register<u16> {
    at(0x514 + 8 * (index & 1))
}

/// These two read zero once a loader has locked them.
pub const SCFG_CLK7: Register<u16> = at(0x4004);
pub const SD_CLOCK: u16 = 1 << 0;
pub const SCFG_EXT7: Register<u32> = at(0x4008);
pub const SD_ACCESS: u32 = 1 << 18;
pub const MIC_ACCESS: u32 = 1 << 20;
pub const SCFG_OPEN: u32 = 1 << 31;

/// `NDMAxCNT`, of the DSi's four further DMA channels.
pub const fn new_dma_control(index: u32) -> Register<u32> {
    at(0x411C + 0x1C * (index & 3))
}

pub const I2C_DATA: Register<u8> = at(0x4500);
pub const I2C_CNT: Register<u8> = at(0x4501);

pub const MIC_CNT: Register<u16> = at(0x4600);
pub const MIC_MONO: u16 = 2;
pub const MIC_EMPTY: u16 = 1 << 8;
pub const MIC_OVERRUN: u16 = 1 << 11;
pub const MIC_CLEAR: u16 = 1 << 12;
pub const MIC_ENABLED: u16 = 1 << 15;
/// Two samples, the earlier in the low half.
pub const MIC_DATA: Register<u32> = at(0x4604);

/// The DSi's sound output. Like `GPIO_IN`, it is there in DS mode too, and reads zero on a DS.
pub const SNDEXCNT: Register<u16> = at(0x4700);

/// The controller of the SD slot and the eMMC.
pub mod sd {
    use super::{Register, at};

    /// Never written as a word, which would change `PORT` too.
    pub const COMMAND: Register<u16> = at(0x4800);
    /// 0 is the slot.
    pub const PORT: Register<u16> = at(0x4802);
    pub const PORT_IS_SD: u16 = 1 << 9;
    pub const ARGUMENT: Register<u32> = at(0x4804);
    pub const STOP: Register<u16> = at(0x4808);
    pub const AUTO_STOP: u16 = 1 << 8;
    pub const BLOCK_COUNT: Register<u16> = at(0x480A);
    pub const RESPONSE: Register<u32> = at(0x480C);

    /// Writing 0 to a flag clears it.
    pub const STATUS: Register<u32> = at(0x481C);
    pub const RESPONDED: u32 = 1 << 0;
    pub const DATA_ENDED: u32 = 1 << 2;
    pub const PRESENT: u32 = 1 << 5;
    pub const UNLOCKED: u32 = 1 << 7;
    pub const NO_RESPONSE: u32 = 1 << 22;
    pub const BUSY: u32 = 1 << 30;
    pub const ERRORS: u32 = 0x807F_0000;
    pub const MASK: Register<u32> = at(0x4820);

    pub const CLOCK: Register<u16> = at(0x4824);
    pub const CLOCK_262_KHZ: u16 = 0x120;
    pub const CLOCK_17_MHZ: u16 = 0x100;
    pub const BLOCK_LENGTH: Register<u16> = at(0x4826);
    pub const OPTIONS: Register<u16> = at(0x4828);
    /// A second for data, and 8 ms to notice a card.
    pub const TIME_OUTS: u16 = 0x40B8;
    pub const ONE_BIT: u16 = 1 << 15;
    pub const DATA_CONTROL: Register<u16> = at(0x48D8);
    /// In `DATA_CONTROL` and `FIFO_CONTROL`: data moves 32 bits at a time.
    pub const WORDS: u16 = 1 << 1;
    pub const RESET: Register<u16> = at(0x48E0);

    pub const FIFO_CONTROL: Register<u16> = at(0x4900);
    pub const FIFO_FULL: u16 = 1 << 8;
    pub const FIFO_NOT_EMPTY: u16 = 1 << 9;
    pub const FIFO_CLEAR: u16 = 1 << 10;
    pub const FIFO_LENGTH: Register<u16> = at(0x4904);
    pub const FIFO_COUNT: Register<u16> = at(0x4908);
    pub const FIFO: Register<u32> = at(0x490C);
}

pub const GPIO_IN: Register<u8> = at(0x4C00);
pub const GPIO_WIFI: Register<u16> = at(0x4C04);
/// Gives the DSi's wireless board to the DS's radio.
pub const OLD_RADIO: u16 = 1 << 8;

pub const IPCFIFORECV: Register<u32> = at(0x10_0000);
