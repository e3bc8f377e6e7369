//! The ARM7's registers, in address order.

use core::marker::PhantomData;

use ferrids_arm7::Status;

pub struct Register<T>(usize, PhantomData<T>);

impl<T> Register<T> {
    const fn at(address: usize) -> Self {
        Self(0x0400_0000 + address, PhantomData)
    }

    pub fn get(&self) -> T {
        // SAFETY: every `Register` is made in this file, at the address of one.
        unsafe { (self.0 as *const T).read_volatile() }
    }

    pub fn set(&self, value: T) {
        // SAFETY: as above. None of them makes the hardware write to memory.
        unsafe { (self.0 as *mut T).write_volatile(value) }
    }
}

pub const DISPSTAT: Register<u16> = Register::at(0x004);
pub const LINE_INTERRUPT: u16 = 1 << 5;

/// `TMxCNT`: the count in the low half, and the control in the high.
pub const fn timer(index: usize) -> Register<u32> {
    Register::at(0x100 + 4 * (index & 3))
}
pub const TIMER_CASCADE: u32 = 1 << 18;
pub const TIMER_RUNNING: u32 = 1 << 23;

pub const RCNT: Register<u16> = Register::at(0x134);
/// GBATEK asks for this mode before `EXTKEYIN` or the clock is read.
pub const GENERAL_PURPOSE: u16 = 0x8000;

const EXTKEYIN: Register<u16> = Register::at(0x136);

/// `EXTKEYIN` as [`Status::keys`]. The buttons and the pen are low when down; the hinge is high.
pub fn keys() -> u16 {
    let down = EXTKEYIN.get() ^ 0x7F;
    (down << 10) & (Status::X | Status::Y) | (down << 6) & (Status::TOUCH | Status::LID)
}

pub const RTC: Register<u8> = Register::at(0x138);

pub const IPCSYNC: Register<u16> = Register::at(0x180);
pub const SYNC_INTERRUPT: u16 = 1 << 14;

pub const SPICNT: Register<u16> = Register::at(0x1C0);
pub const SPIDATA: Register<u16> = Register::at(0x1C2);

pub const IME: Register<u32> = Register::at(0x208);
pub const IE: Register<u32> = Register::at(0x210);
pub const IF: Register<u32> = Register::at(0x214);
pub const IRQ_LINE: u32 = 1 << 2;
pub const IRQ_SYNC: u32 = 1 << 16;
pub const IRQ_LID: u32 = 1 << 22;

pub const POWCNT2: Register<u16> = Register::at(0x304);

/// `SOUNDxCNT` to `SOUNDxLEN`.
pub struct Channel {
    pub control: Register<u32>,
    /// Two bytes of `control`, which can change without restarting the sound.
    pub volume: Register<u8>,
    pub pan: Register<u8>,
    pub source: Register<u32>,
    pub timer: Register<u16>,
    pub loop_start: Register<u16>,
    pub length: Register<u32>,
}

pub const fn channel(index: u8) -> Channel {
    let base = 0x400 + 16 * (index as usize & 15);
    Channel {
        control: Register::at(base),
        volume: Register::at(base),
        pan: Register::at(base + 2),
        source: Register::at(base + 4),
        timer: Register::at(base + 8),
        loop_start: Register::at(base + 10),
        length: Register::at(base + 12),
    }
}
pub const CHANNEL_BUSY: u32 = 1 << 31;

pub const SOUNDCNT: Register<u16> = Register::at(0x500);
pub const SOUND_ENABLED: u16 = 1 << 15;
pub const SOUNDBIAS: Register<u16> = Register::at(0x504);
/// Both capture units. They are only ever switched off.
pub const SNDCAPCNT: Register<u16> = Register::at(0x508);
