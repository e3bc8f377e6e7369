//! The ARM7's side of meeting the ARM9 at start-up, and of meeting a loader's stub at the end.

use crate::{Bus, Mode, regs};

/// What the ARM9 puts in `IPCSYNC` at start-up, each once the ARM7 has echoed the one before. The
/// first two get past whatever a loader left there. The last gives the mode, which only the ARM9 can
/// always tell, and the ARM7 fills the page before echoing it.
pub const fn greeting(mode: Mode) -> [u16; 3] {
    [0x3, 0x5, mode as u16]
}

fn heard(bus: &mut impl Bus) -> u16 {
    regs::IPCSYNC.get(bus) & 15
}

/// Echoes the [`greeting`] up to its last value.
pub fn hear_greeting(bus: &mut impl Bus) -> Mode {
    let mut before = 0;
    loop {
        let now = heard(bus);
        let mode = [Mode::Ds, Mode::Dsi].into_iter().find(|&mode| greeting(mode)[2] == now);
        match mode {
            Some(mode) if before == greeting(mode)[1] => return mode,
            // An echo of a stale last value would say that the page is ready.
            Some(_) => regs::IPCSYNC.set(bus, 0),
            None => regs::IPCSYNC.set(bus, now << 8),
        }
        before = now;
    }
}

/// Tells the ARM9 that the page is ready, and lets it interrupt.
pub fn answer_greeting(bus: &mut impl Bus, mode: Mode) {
    regs::IPCSYNC.set(bus, greeting(mode)[2] << 8 | regs::SYNC_INTERRUPT);
}

/// Plays the ARM7's part for the stub that homebrew menus leave, and gives the address to jump to.
///
/// A zero in `IPCSYNC` lets the ARM9 enter the stub. The stub sends a word when its loader is in
/// place, and then copies a 1 and a 0 from the ARM7.
pub fn meet_loader(bus: &mut impl Bus) -> u32 {
    const LOADER_READY: u32 = 0x0C04_000C;
    const ENTRY: u32 = 0x02FF_FE34;
    regs::IME.set(bus, 0);
    regs::IE.set(bus, 0);
    regs::IPCFIFOCNT.set(bus, regs::FIFO_ENABLED | regs::FIFO_CLEAR);
    regs::IPCSYNC.set(bus, 0);
    while regs::IPCFIFOCNT.get(bus) & regs::FIFO_NOTHING_RECEIVED != 0
        || regs::IPCFIFORECV.get(bus) != LOADER_READY
    {}
    regs::IPCSYNC.set(bus, 1 << 8);
    while heard(bus) != 1 {}
    regs::IPCSYNC.set(bus, 0);
    bus.read(ENTRY, 4)
}
