//! The ARM7's drivers, and what it and the ARM9 say to each other. Its program is this package's
//! binary.
//!
//! `cargo ferrids` builds the version that a game's own `ferrids` depends on, so the two processors
//! always agree, and this interface may change in any release.

#![no_std]
#![deny(missing_docs)]

#[cfg(not(target_os = "none"))]
extern crate alloc;

mod bus;
mod chips;
mod exchange;
pub mod handshake;
mod messages;
pub mod music;
mod radio;
mod regs;
mod service;
mod settings;
mod sleep;
#[cfg(not(target_os = "none"))]
pub mod stand_in;
mod timekeeper;

pub use bus::Bus;
pub use chips::clock::days;
pub use chips::microphone::{Listening, Microphone, MicrophoneLink, MicrophoneRequest};
pub use chips::mixer::CAPTURE_CHANNELS;
pub use chips::sd::SdSlot;
pub use exchange::{Latest, Queue, QueueFull};
pub use messages::{
    Battery, Command, Device, Ending, Mode, Requests, SdError, SdRequest, SdTransfer, Status, Touch,
};
pub use radio::{Datagrams, RadioLink, RadioRequest, RadioState};
pub use service::Service;
pub use settings::Settings;
pub use sleep::{SleepLink, SleepStage};
pub use timekeeper::{ClockLink, ClockRequest};
use vcell::VolatileCell;

/// Ticks in a second, of the bus and of the timers.
pub const CLOCK: u32 = 33_513_982;

/// The memory that the processors share. Each field has one writer.
#[repr(C)]
pub struct Page {
    /// From the ARM9, which then interrupts the ARM7 through `IPCSYNC`.
    pub commands: Queue<Command, 64>,
    /// From the ARM9.
    pub requests: Latest<Requests>,
    /// From the ARM7, once a frame and after each run of commands.
    pub status: Latest<Status>,
    /// From the ARM7, once.
    pub settings: VolatileCell<Settings>,
    /// From the ARM7, once.
    pub device: VolatileCell<Device>,
    /// From the ARM9, which then interrupts the ARM7 and waits for the reply.
    pub sd_requests: Queue<SdRequest, 1>,
    /// From the ARM7, one for each request.
    pub sd_replies: Queue<Result<(), SdError>, 1>,
    /// From both.
    pub sleep: SleepLink,
}

impl Page {
    /// 64 KiB from the end of main RAM, however long that is, since a DS repeats its 4 MiB up to
    /// here. The ARM9 does not cache it.
    pub const ADDRESS: usize = 0x02FF_0000;
    /// The most that it may take. The ARM9 keeps the loader's arguments after that.
    pub const ROOM: usize = 0x3000;

    /// With no commands or requests.
    pub fn new(device: Device, settings: Settings, status: Status) -> Self {
        const { assert!(size_of::<Self>() <= Self::ROOM) };
        Self {
            commands: Queue::new(),
            requests: Latest::new(Requests::default()),
            status: Latest::new(status),
            settings: VolatileCell::new(settings),
            device: VolatileCell::new(device),
            sd_requests: Queue::new(),
            sd_replies: Queue::new(),
            sleep: SleepLink::new(),
        }
    }
}
