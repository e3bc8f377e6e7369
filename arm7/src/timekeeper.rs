//! Setting the clock, and telling the ARM9 of each second. Only a game that does either has this.

use vcell::VolatileCell;

use crate::chips::clock;
use crate::{Bus, Latest, MicrophoneLink, Requests, regs};

/// What the game wants of the clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct ClockRequest {
    /// How many times it has asked to set it.
    pub settings: u32,
    /// The last of those times, as [`Status`](crate::Status) has it.
    pub time: [u8; 6],
    /// To be interrupted through `IPCSYNC` whenever the time in the status changes.
    pub ticking: bool,
}

/// What the processors share of the clock, beside the time in the status.
#[repr(C)]
pub struct ClockLink {
    /// From the ARM9, which then interrupts the ARM7.
    pub request: Latest<ClockRequest>,
    /// From the ARM7: how many settings it has made, and read back into the status.
    pub settings_done: VolatileCell<u32>,
}

impl ClockLink {
    /// In the page's room. It is no field of the page, so that other games never fill it.
    pub const ADDRESS: usize = MicrophoneLink::ADDRESS + 0x100;
}

impl Default for ClockLink {
    fn default() -> Self {
        const { assert!(MicrophoneLink::ADDRESS + size_of::<MicrophoneLink>() <= Self::ADDRESS) };
        Self { request: Latest::new(ClockRequest::default()), settings_done: VolatileCell::new(0) }
    }
}

pub struct Timekeeper {
    link: &'static ClockLink,
    settings: u32,
    /// While the chip ticks, its alarms from before.
    before: Option<clock::Alarms>,
    reported: [u8; 6],
}

impl Timekeeper {
    pub fn new(link: &'static ClockLink, time: [u8; 6]) -> Self {
        Self { link, settings: 0, before: None, reported: time }
    }

    /// Does what the game has asked, and reads the time if it may have changed.
    pub fn serve(&mut self, bus: &mut impl Bus, pending: u32, game: Requests, time: &mut [u8; 6]) {
        let request = self.link.request.get();
        let ticking = request.ticking && game.ending.is_none();
        if ticking && self.before.is_none() {
            self.before = Some(clock::start_ticking(bus));
        } else if let Some(before) = self.before.take_if(|_| !ticking) {
            clock::stop_ticking(bus, before);
        }
        let is_new = core::mem::replace(&mut self.settings, request.settings) != request.settings;
        if is_new {
            clock::write(bus, request.time);
        }
        if is_new || pending & regs::IRQ_CLOCK != 0 {
            *time = clock::read(bus);
        }
    }

    /// Call it once the page's status has this time. Any reading counts, so that seconds still pass on
    /// an emulator whose clock has no interrupt.
    pub fn report(&mut self, bus: &mut impl Bus, time: [u8; 6]) {
        if core::mem::replace(&mut self.reported, time) != time && self.before.is_some() {
            let sync = regs::IPCSYNC.get(bus);
            regs::IPCSYNC.set(bus, sync | regs::SYNC_SEND);
        }
        self.link.settings_done.set(self.settings);
    }
}
