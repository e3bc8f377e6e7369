//! What the ARM9 and the ARM7 say to each other. The ARM7's program is this package's binary.
//!
//! `cargo ferrids` builds the version that a game's own `ferrids` depends on, so the two processors
//! always agree, and this interface may change in any release.

#![no_std]
#![deny(missing_docs)]

mod exchange;
mod messages;
mod settings;

pub use exchange::{Latest, Queue, QueueFull};
pub use messages::{Command, Status};
pub use settings::Settings;
use vcell::VolatileCell;

/// Ticks in a second, of the bus and of the timers.
pub const CLOCK: u32 = 33_513_982;

/// What the ARM9 puts in `IPCSYNC` at start-up, each once the ARM7 has echoed the one before. The
/// first two get past whatever a loader left there. The ARM7 fills the page before echoing the last.
pub const HANDSHAKE: [u16; 3] = [0x3, 0x5, 0xC];

/// The memory that the processors share. Each field has one writer.
#[repr(C)]
pub struct Page {
    /// From the ARM9, which then interrupts the ARM7 through `IPCSYNC`.
    pub commands: Queue<Command, 64>,
    /// From the ARM7, once a frame and after each run of commands.
    pub status: Latest<Status>,
    /// From the ARM7, once.
    pub settings: VolatileCell<Settings>,
    /// From the ARM9: non-zero to stay awake with the lid closed.
    pub stay_awake: VolatileCell<u32>,
    /// From the ARM9: non-zero once the game has stopped, to silence it.
    pub stopped: VolatileCell<u32>,
}

impl Page {
    /// In the end of main RAM, which the ARM9 does not cache.
    pub const ADDRESS: usize = 0x023F_0000;

    /// With no commands.
    pub const fn new(settings: Settings, status: Status) -> Self {
        Self {
            commands: Queue::new(),
            status: Latest::new(status),
            settings: VolatileCell::new(settings),
            stay_awake: VolatileCell::new(0),
            stopped: VolatileCell::new(0),
        }
    }
}
