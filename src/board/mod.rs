//! The console's hardware in plain Rust, written from GBATEK. On the host it is what lies behind the
//! seam.
//!
//! No processor is emulated, so a game's code takes no time. The clock moves when the game halts, and
//! by a few ticks at each access, so that a loop which polls comes to an end.

mod arm7;
mod beam;
mod dma;
mod fault;
mod geometry;
mod interrupts;
mod io;
mod outside;
mod ram;
mod timers;
mod transfer;
pub(crate) mod video;

use alloc::boxed::Box;

use arm7::{Arm7Side, Around};
use beam::{Beam, Moment};
use dma::{Channels, Trigger};
pub(crate) use fault::Fault;
use ferrids_arm7::stand_in::{Arm7, Surroundings};
use geometry::Geometry;
use interrupts::{IRQ_SYNC, Interrupts};
pub(crate) use outside::{Controls, Ending, Next, Outside, Screens, Shown};
use ram::Ram;
use timers::Timers;
use video::Video;

/// The least that a console takes to read a register.
const READ_TICKS: u64 = 8;
/// The least that it takes for any other access.
const ACCESS_TICKS: u64 = 1;

/// Everything on the ARM9's bus.
pub(crate) struct Board {
    now: u64,
    /// Nothing happens by itself before this tick.
    quiet_until: u64,
    beam: Beam,
    interrupts: Interrupts,
    timers: Timers,
    dma: Channels,
    geometry: Geometry,
    video: Video,
    pub(crate) ram: Ram,
    arm7: Arm7Side,
    outside: Box<dyn Outside>,
    /// What the outside asked for at the end of the last frame.
    next: Next,
    controls: Controls,
}

impl Board {
    /// Switches on, at the start of the first line.
    pub(crate) fn new(mut outside: Box<dyn Outside>, next: Next) -> Self {
        let mut ram = Ram::new();
        let arm7 = Arm7Side::start(&mut ram, &mut *outside);
        Self {
            now: 0,
            quiet_until: 0,
            beam: Beam::new(),
            interrupts: Interrupts::default(),
            timers: Timers::default(),
            dma: Channels::default(),
            geometry: Geometry::new(),
            video: Video::new(),
            ram,
            arm7,
            outside,
            next,
            controls: Controls::default(),
        }
    }

    /// The processor reads 1, 2 or 4 bytes.
    #[inline]
    pub(crate) fn read(&mut self, address: u32, bytes: usize) -> Result<u32, Fault> {
        self.spend(if address >> 24 == 0x04 { READ_TICKS } else { ACCESS_TICKS })?;
        self.load(address, bytes)
    }

    /// The processor writes 1, 2 or 4 bytes. It waits while the geometry engine's queue is full.
    #[inline]
    pub(crate) fn write(&mut self, address: u32, bytes: usize, value: u32) -> Result<(), Fault> {
        self.spend(ACCESS_TICKS)?;
        self.store(address, bytes, value)?;
        self.wait_for_queue()
    }

    /// The processor writes a few words to `GXFIFO`.
    #[inline]
    pub(crate) fn write_geometry(&mut self, words: &[u32]) -> Result<(), Fault> {
        self.spend(ACCESS_TICKS * words.len() as u64)?;
        self.geometry.write_packed(words, &mut self.video)?;
        self.wait_for_queue()
    }

    #[inline]
    fn wait_for_queue(&mut self) -> Result<(), Fault> {
        while self.geometry.is_full() {
            self.skip()?;
        }
        Ok(())
    }

    /// Lets so many ticks pass.
    #[inline]
    pub(crate) fn spend(&mut self, ticks: u64) -> Result<(), Fault> {
        let end = self.now + ticks;
        while self.quiet_until <= end {
            self.skip()?;
        }
        self.now = end;
        Ok(())
    }

    /// Lets time pass until an interrupt is due, or for so many ticks. Gives the ticks left.
    pub(crate) fn idle(&mut self, ticks: u64) -> Result<u64, Fault> {
        let end = self.now.saturating_add(ticks);
        while !self.is_interrupting() {
            if self.quiet_until > end {
                self.now = end;
                break;
            }
            self.skip()?;
        }
        Ok(end - self.now)
    }

    /// Ticks since it was switched on.
    pub(crate) fn now(&self) -> u64 {
        self.now
    }

    /// Whether an interrupt is due, if the processor has not masked them.
    #[inline]
    pub(crate) fn is_interrupting(&self) -> bool {
        self.interrupts.is_due()
    }

    /// The 64 KiB that the processors share, at the end of main RAM.
    pub(crate) fn shared_memory(&self) -> *mut u8 {
        self.arm7.shared_memory()
    }

    pub(crate) fn outside(&mut self) -> &mut dyn Outside {
        &mut *self.outside
    }

    #[inline]
    fn load(&mut self, address: u32, bytes: usize) -> Result<u32, Fault> {
        Fault::check_alignment(address, bytes)?;
        match address >> 24 {
            0x04 => Ok(self.read_register(address, bytes)),
            0x05..=0x07 => self.video.read_memory(address, bytes).map_err(Fault::video(address)),
            _ => self.ram.read(address, bytes),
        }
    }

    #[inline]
    fn store(&mut self, address: u32, bytes: usize, value: u32) -> Result<(), Fault> {
        Fault::check_alignment(address, bytes)?;
        match address >> 24 {
            0x04 => self.write_register(address, bytes, value),
            0x05..=0x07 => {
                self.video.write_memory(address, bytes, value).map_err(Fault::video(address))
            }
            _ => self.ram.write(address, bytes, value),
        }
    }

    /// Moves the clock to the next thing that happens by itself, and lets it happen.
    fn skip(&mut self) -> Result<(), Fault> {
        self.now = self.now.max(self.quiet_until);
        if self.arm7.next_event() <= self.now {
            self.run_arm7(|_, _| ());
        }
        self.interrupts.pending |= self.timers.run_until(self.now);
        let followed =
            if self.beam.next_moment() <= self.now { self.follow_beam() } else { Ok(()) };
        self.reschedule();
        followed
    }

    /// Brings the ARM7 up to the present, and then does something to it.
    fn run_arm7(&mut self, then: impl FnOnce(&mut Arm7, &mut dyn Surroundings)) {
        const LISTENING: u16 = 1 << 14;
        let Self { ram, outside, next, arm7: Arm7Side { arm7, sync, .. }, .. } = self;
        let around = &mut Around { ram, outside: &mut **outside, next };
        arm7.run_until(self.now, around);
        then(arm7, around);
        if arm7.take_interrupt() && *sync & LISTENING != 0 {
            self.interrupts.pending |= IRQ_SYNC;
        }
        self.reschedule();
    }

    fn reschedule(&mut self) {
        let soonest = self.beam.next_moment().min(self.timers.next_overflow());
        self.quiet_until = soonest.min(self.arm7.next_event());
    }

    fn follow_beam(&mut self) -> Result<(), Fault> {
        let (moment, interrupts) = self.beam.advance();
        match moment {
            Moment::Line(line @ 0..192) => {
                if line == 0 {
                    self.begin_frame();
                }
                self.trigger_dma(Trigger::LineStart)?;
                while self.video.wants_pixels() && self.trigger_dma(Trigger::DisplayFifo)? {}
            }
            Moment::HBlank(line @ 0..192) => {
                self.video.line(line.into());
                self.trigger_dma(Trigger::HBlank)?;
            }
            Moment::Line(192) => {
                self.end_frame();
                self.geometry.swap_buffers(&mut self.video);
                self.trigger_dma(Trigger::VBlank)?;
            }
            _ => {}
        }
        self.interrupts.pending |= interrupts;
        Ok(())
    }

    /// The controls change here, as on an emulator, so that the ARM7 has seen them by the frame's end.
    fn begin_frame(&mut self) {
        self.controls = self.next.controls;
        let (controls, microphone) = (self.controls.for_arm7(), self.next.microphone.take());
        self.run_arm7(|arm7, _| {
            arm7.set_controls(controls);
            microphone.into_iter().for_each(|(samples, rate)| arm7.set_microphone(samples, rate));
        });
        self.interrupts.watch_keys(self.controls.keys);
        // A frame in which the console falls asleep ends when it wakes, whenever that is.
        self.video.begin_frame(self.next.may_be_seen || controls.lid_closed);
    }

    fn end_frame(&mut self) {
        self.video.end_frame();
        self.run_arm7(|_, _| ());
        self.arm7.arm7.take_sent().into_iter().for_each(|frame| self.outside.transmit(frame));
        let (video, sound) = (Some(&mut self.video), self.arm7.take_sound());
        self.next = self.outside.end_frame(Shown { video, sound });
        // Their senders have spent the time that they take.
        for frame in core::mem::take(&mut self.next.heard) {
            self.run_arm7(|arm7, around| arm7.hear(&frame, around));
        }
    }
}
