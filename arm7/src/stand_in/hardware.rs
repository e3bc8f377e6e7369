//! All that is on the ARM7's bus in a DS Lite, and the time that passes for it.

use alloc::vec::Vec;

use super::chips::{Chips, Flash, LITE, Pen, Radio};
use super::mixer::Mixer;
use super::surroundings::{Controls, Surroundings};
use super::timers::Timers;
use crate::{Bus, CLOCK, regs};

const LINE: u64 = 2130;
const FRAME: u64 = 263 * LINE;
const SECOND: u64 = CLOCK as u64;
/// Rounded up, since the chips only ask that enough time has passed.
const MICROSECOND: u64 = 34;

const DISPSTAT: u32 = 0x0400_0004;
const VCOUNT: u32 = 0x0400_0006;
const RCNT: u32 = 0x0400_0134;
const IPCSYNC: u32 = 0x0400_0180;
const IPCFIFOCNT: u32 = 0x0400_0184;
const SPIDATA: u32 = 0x0400_01C2;
const IE: u32 = 0x0400_0210;
const IF: u32 = 0x0400_0214;

/// What the microphone hears.
#[derive(Default)]
struct Recording {
    samples: Vec<i16>,
    rate: u32,
    /// In the outside world's time.
    start: u64,
}

pub struct Hardware {
    pub chips: Chips,
    timers: Timers,
    mixer: Mixer,
    pub now: u64,
    /// The outside world's time is this much later, in ticks.
    slept: u64,
    /// The chips' microseconds at the end of a sleep.
    woke_at: Option<u64>,
    /// `IPCSYNC` as the ARM9 and this processor wrote it.
    pub their_sync: u16,
    pub our_sync: u16,
    pub has_interrupted: bool,
    microphone: Recording,
    pub sound: Vec<[i16; 2]>,
}

impl Hardware {
    pub fn new(number: u8) -> Self {
        let mut chips = Chips::new(LITE);
        chips.flash = Flash::of_a_player(number);
        // Noon on Thursday, 1 January 2026.
        chips.clock.time = [0x26, 0x01, 0x01, 4, 0x52, 0, 0];
        Self {
            chips,
            timers: Timers::default(),
            mixer: Mixer::default(),
            now: 0,
            slept: 0,
            woke_at: None,
            their_sync: 0,
            our_sync: 0,
            has_interrupted: false,
            microphone: Recording::default(),
            sound: Vec::new(),
        }
    }

    pub fn set_controls(&mut self, controls: Controls) {
        let held = u32::from(controls.x) | u32::from(controls.y) << 1;
        self.chips.keys = 0x3F & !held | u32::from(controls.lid_closed) << 7;
        self.chips.touch.press(controls.pen.map(|pixel| {
            let [x, y] = Flash::readings(pixel);
            Pen { x, y, z1: 800, z2: 1600 }
        }));
    }

    pub fn set_microphone(&mut self, samples: Vec<i16>, rate: u32) {
        self.microphone = Recording { samples, rate, start: self.now + self.slept };
    }

    /// The touch chip's reading of it, which is the same at every gain.
    fn microphone(&self) -> u16 {
        let Recording { samples, rate, start } = &self.microphone;
        let ticks = self.now + self.slept - start;
        let index = usize::try_from(ticks.saturating_mul((*rate).into()) / SECOND).ok();
        let is_on = self.chips.power.microphone[0] & 1 != 0;
        let sample = index.and_then(|index| samples.get(index)).filter(|_| is_on);
        (0x800 + sample.map_or(0, |sample| sample >> 4)) as u16
    }

    pub fn raise(&mut self, interrupts: u32) {
        self.chips.poke(IF, &(self.chips.peek(IF, 4) | interrupts).to_le_bytes());
    }

    /// The interrupts that end a halt.
    pub fn pending(&self) -> u32 {
        self.chips.peek(IE, 4) & self.chips.peek(IF, 4)
    }

    /// The first tick after now at which something interrupts by itself.
    pub fn next_interrupt(&self) -> u64 {
        let second = self.now + SECOND - (self.now + self.slept) % SECOND;
        let second = if self.clock_interrupts() { second } else { u64::MAX };
        let radio = self.chips.radio.next_event().map_or(u64::MAX, |due| {
            self.now + MICROSECOND * due.saturating_sub(self.chips.microseconds).max(1)
        });
        self.next_line_interrupt().min(self.timers.next_interrupt()).min(second).min(radio)
    }

    fn next_line_interrupt(&self) -> u64 {
        let status = self.chips.peek(DISPSTAT, 2);
        let start = LINE * u64::from(status >> 8 | (status & 0x80) << 1);
        let is_on = status as u16 & regs::LINE_INTERRUPT != 0 && start < FRAME;
        if is_on { self.now + FRAME - (self.now + FRAME - start) % FRAME } else { u64::MAX }
    }

    fn clock_interrupts(&self) -> bool {
        self.chips.clock.signals_seconds() && self.chips.peek(RCNT, 2) & 0xC100 == 0x8100
    }

    /// Lets time pass for all but the mixer, which catches up when it must.
    pub fn pass_until(&mut self, tick: u64) {
        let line = if self.next_line_interrupt() <= tick { regs::IRQ_LINE } else { 0 };
        let timers = self.timers.run_until(tick);
        self.raise(line | timers);
        self.pass_outside(tick - self.now);
        self.now = tick;
    }

    /// What goes on in sleep too.
    fn pass_outside(&mut self, ticks: u64) {
        let [from, to] = [0, ticks].map(|later| self.now + self.slept + later);
        self.chips.microseconds += to / MICROSECOND - from / MICROSECOND;
        if self.chips.radio.is_powered {
            self.chips.with_radio(|_| ());
        }
        for _ in from / SECOND..to / SECOND {
            self.chips.clock.count_second();
            self.raise(if self.clock_interrupts() { regs::IRQ_CLOCK } else { 0 });
        }
    }

    /// If the console has slept since the last call, the ticks that the drivers have waited for after that.
    pub fn take_wait_after_sleep(&mut self) -> Option<u64> {
        self.woke_at.take().map(|then| (self.chips.microseconds - then) * SECOND / 1_000_000)
    }

    /// Makes the sound up to now.
    #[inline]
    pub fn mix(&mut self, around: &mut dyn Surroundings) {
        let start = self.sound.len();
        self.mixer.run_until(self.now, around, &mut self.sound);
        if !self.chips.power.is_audible() {
            self.sound[start..].fill([0; 2]);
        }
    }
}

/// The bus, while the drivers run. They take no time.
pub struct Wiring<'a> {
    pub hardware: &'a mut Hardware,
    pub around: &'a mut dyn Surroundings,
}

impl Bus for Wiring<'_> {
    fn read(&mut self, address: u32, bytes: usize) -> u32 {
        let Self { hardware, around } = self;
        match address {
            _ if Mixer::ADDRESSES.contains(&address) => hardware.mixer.read(address, bytes),
            _ if Timers::ADDRESSES.contains(&address) => hardware.timers.read(address, bytes),
            VCOUNT => (hardware.now % FRAME / LINE) as u32,
            IPCSYNC => (hardware.our_sync | hardware.their_sync >> 8 & 15).into(),
            IPCFIFOCNT => panic!("there is no loader to return to"),
            0x0400_0000..0x0400_5000 => hardware.chips.read(address, bytes),
            _ if Radio::ADDRESSES.contains(&address) => hardware.chips.read(address, bytes),
            _ => around.load(address, bytes),
        }
    }

    fn write(&mut self, address: u32, bytes: usize, value: u32) {
        let Self { hardware, around } = self;
        match address {
            _ if Mixer::ADDRESSES.contains(&address) => hardware.mixer.write(address, bytes, value),
            _ if Timers::ADDRESSES.contains(&address) => {
                hardware.timers.write(address, bytes, value);
            }
            IPCSYNC => {
                hardware.our_sync = value as u16 & (0xF00 | regs::SYNC_INTERRUPT);
                hardware.has_interrupted |= value as u16 & regs::SYNC_SEND != 0
                    && hardware.their_sync & regs::SYNC_INTERRUPT != 0;
            }
            SPIDATA => {
                hardware.chips.touch.auxiliary = hardware.microphone();
                hardware.chips.write(address, bytes, value);
            }
            0x0400_0000..0x0400_5000 => hardware.chips.write(address, bytes, value),
            _ if Radio::ADDRESSES.contains(&address) => hardware.chips.write(address, bytes, value),
            _ => around.store(address, &value.to_le_bytes()[..bytes]),
        }
    }

    fn delay(&mut self, microseconds: u32) {
        self.hardware.chips.microseconds += u64::from(microseconds);
    }

    fn sleep(&mut self) {
        let Self { hardware, around } = self;
        while hardware.pending() == 0 {
            let controls = around.sleep();
            hardware.pass_outside(FRAME);
            hardware.slept += FRAME;
            hardware.set_controls(controls);
            hardware.raise(if controls.lid_closed { 0 } else { regs::IRQ_LID });
        }
        hardware.woke_at = Some(hardware.chips.microseconds);
    }
}
