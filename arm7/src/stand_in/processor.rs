//! The ARM7's program, as `program/main.rs` wires it up, turned inside out: it is called for each
//! interrupt, where that halts.

use alloc::vec::Vec;
use core::mem::{replace, take};

use super::Transmission;
use super::hardware::{Hardware, Wiring};
use super::surroundings::{Controls, Surroundings};
use crate::chips::microphone::IRQ_TIMER;
use crate::music::Reports;
use crate::{
    ClockLink, Microphone, MicrophoneLink, Mode, Page, RadioLink, Service, SleepStage, handshake,
    regs,
};

/// The ARM7 of a DS Lite, with every part of its program that one can use.
///
/// Unless it is given a time, the clock starts at noon on 1 January 2026.
/// The user is called Player, and reads English.
pub struct Arm7 {
    hardware: Hardware,
    service: Service,
    microphone: Microphone,
    page: &'static Page,
    link: &'static MicrophoneLink,
    /// The drivers' one long wait follows sleep, and the game runs during it. It has ended at once, so its
    /// stage and its work are kept up here until this tick.
    settled_at: Option<u64>,
}

/// Puts a value where the console has it.
///
/// # Safety
/// `shared` is as for [`Arm7::start`], and nothing else is put in the same place.
unsafe fn place<T>(shared: *mut u8, address: usize, value: T) -> &'static T {
    // SAFETY: each address is aligned for its type, and the value ends within the 64 KiB.
    unsafe {
        let place = shared.add(address - Page::ADDRESS).cast::<T>();
        place.write(value);
        &*place
    }
}

impl Arm7 {
    /// Starts the drivers at tick 0, and fills the memory that the processors share.
    ///
    /// # Safety
    /// `shared` stands for the 64 KiB at [`Page::ADDRESS`]. It is aligned to 32, zeroed and never freed.
    /// Its first [`Page::ROOM`] bytes are only used as the types that are put there, and by one thread at a
    /// time.
    pub unsafe fn start(shared: *mut u8, around: &mut dyn Surroundings) -> Self {
        let mut hardware = Hardware::new(around.number());
        around.time().into_iter().for_each(|time| hardware.chips.clock.set(time));
        let bus = &mut Wiring { hardware: &mut hardware, around };
        let mut service = Service::start(bus, Mode::Ds);
        let microphone = Microphone::new(bus, &service, Mode::Ds);
        // SAFETY: the caller vouches for the memory, in which the five do not overlap. Zeros are a
        // value of the radio's.
        let (page, link) = unsafe {
            service.start_player(place(shared, Reports::ADDRESS, Reports::default()));
            service.start_timekeeper(place(shared, ClockLink::ADDRESS, ClockLink::default()));
            let radio = shared.add(RadioLink::ADDRESS - Page::ADDRESS).cast();
            service.start_radio(bus, &*radio, Mode::Ds);
            let link = place(shared, MicrophoneLink::ADDRESS, microphone.link());
            (place(shared, Page::ADDRESS, service.page()), link)
        };
        Self { hardware, service, microphone, page, link, settled_at: None }
    }

    /// Serves every interrupt up to and at a tick, and makes the sound until then. The drivers take no time.
    pub fn run_until(&mut self, tick: u64, around: &mut dyn Surroundings) {
        while self.hardware.now < tick {
            self.hardware.pass_until(self.next_event().min(tick));
            self.wake(around);
        }
        self.hardware.mix(around);
    }

    /// The tick at which it next wakes by itself, or `u64::MAX` once it is off.
    pub fn next_event(&self) -> u64 {
        let next = self.hardware.next_interrupt().min(self.settled_at.unwrap_or(u64::MAX));
        if self.is_off() { u64::MAX } else { next }
    }

    fn wake(&mut self, around: &mut dyn Surroundings) {
        let mut has_settled = self.settled_at.take_if(|at| *at <= self.hardware.now).is_some();
        while (take(&mut has_settled) || self.hardware.pending() != 0) && !self.is_off() {
            let is_for_service = self.hardware.pending() != IRQ_TIMER;
            if is_for_service {
                self.hardware.mix(around);
            }
            let wiring = &mut Wiring { hardware: &mut self.hardware, around };
            if self.settled_at.is_some() {
                self.service.attend(wiring, self.page);
                continue;
            }
            self.microphone.listen(wiring, self.link).obey(self.page);
            if is_for_service {
                self.service.serve(&mut self.microphone.listen(wiring, self.link), self.page);
                if let Some(ticks) = wiring.hardware.take_wait_after_sleep() {
                    self.settled_at = Some(wiring.hardware.now + ticks);
                    self.page.sleep.stage.set(SleepStage::Waking);
                } else {
                    self.microphone.listen(wiring, self.link).obey(self.page);
                }
            }
        }
    }

    /// Takes what the ARM9 writes to its `IPCSYNC`, at the tick that was last run until. It echoes the
    /// greeting, and after that serves an interrupt at once.
    pub fn write_sync(&mut self, value: u16, around: &mut dyn Surroundings) {
        let hardware = &mut self.hardware;
        let heard = [replace(&mut hardware.their_sync, value), value].map(|v| v >> 8 & 15);
        if hardware.our_sync & regs::SYNC_INTERRUPT != 0 {
            hardware.raise(if value & regs::SYNC_SEND == 0 { 0 } else { regs::IRQ_SYNC });
            self.wake(around);
        } else if heard == handshake::greeting(Mode::Ds)[1..] {
            handshake::answer_greeting(&mut Wiring { hardware, around }, Mode::Ds);
        } else {
            hardware.our_sync = heard[1] << 8;
        }
    }

    /// The low four bits of the ARM9's `IPCSYNC`.
    pub fn sync(&self) -> u16 {
        self.hardware.our_sync >> 8 & 15
    }

    /// Whether it has interrupted the ARM9 since the last call. It can while bit 14 of the ARM9's `IPCSYNC`
    /// is set.
    pub fn take_interrupt(&mut self) -> bool {
        take(&mut self.hardware.has_interrupted)
    }

    /// Sets the controls, which the drivers read at line 160.
    pub fn set_controls(&mut self, controls: Controls) {
        self.hardware.set_controls(controls);
    }

    /// Sets what the microphone hears from now on, at `rate` samples a second. Silence follows.
    pub fn set_microphone(&mut self, samples: Vec<i16>, rate: u32) {
        self.hardware.set_microphone(samples, rate);
    }

    /// Appends what the speakers have played since the last call: left and right, once in 1,024 ticks.
    pub fn take_sound(&mut self, into: &mut Vec<[i16; 2]>) {
        into.append(&mut self.hardware.sound);
    }

    /// Has the radio hear a frame that ends at the tick that was last run until.
    pub fn hear(&mut self, frame: &Transmission, around: &mut dyn Surroundings) {
        self.hardware.chips.with_radio(|radio| radio.hear(frame));
        self.wake(around);
    }

    /// The frames that the radio has sent since the last call.
    pub fn take_sent(&mut self) -> Vec<Transmission> {
        take(&mut self.hardware.chips.radio.sent)
    }

    /// Whether it has switched the console off.
    pub fn is_off(&self) -> bool {
        self.hardware.chips.power.is_off()
    }

    /// Whether the top and the bottom screen are lit.
    pub fn backlights(&self) -> [bool; 2] {
        self.hardware.chips.power.backlights()
    }
}
