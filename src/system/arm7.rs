//! The ARM9's end of the link to the ARM7.

use ferrids_arm7::{Command, Ending, Mode, Page, QueueFull, Requests, Status, handshake};

use super::cpu;
use super::threads::unbroken;
use crate::regs;
use crate::seam::bus;
pub(crate) use crate::seam::part;

/// Waits for the ARM7 to be ready. Start-up calls this, once.
pub(crate) fn connect(is_dsi_mode: bool) {
    // A second or more: a read of a register takes at least four ticks.
    const PATIENCE: u32 = 1 << 23;
    for word in handshake::greeting(if is_dsi_mode { Mode::Dsi } else { Mode::Ds }) {
        // SAFETY: only the ARM7's start-up listens to these bits.
        unsafe { regs::IPCSYNC.write(word << 8) };
        assert!(
            (0..PATIENCE).any(|_| regs::IPCSYNC.read() & 15 == word),
            "the ARM7 does not answer: pack the ROM with `cargo ferrids build`"
        );
    }
}

#[inline]
pub(crate) fn page() -> &'static Page {
    // SAFETY: the ARM7 fills this uncached memory before `main` runs, and every field is volatile.
    unsafe { bus::shared(Page::ADDRESS) }
}

#[inline]
pub(crate) fn status() -> Status {
    page().status.get()
}

/// Queues a command, and gives its number. Only the owner of `Sound` may call this.
pub(crate) fn send(command: Command) -> Result<u32, QueueFull> {
    // A stream's thread sends one too, and so may any thread that is short of memory.
    let number = unbroken(|| page().commands.send(command))?;
    wake();
    Ok(number)
}

/// Changes what the game wants. The ARM7 acts on it within a frame.
pub(crate) fn request(change: impl FnOnce(&mut Requests)) {
    cpu::masked(|| {
        let mut requests = page().requests.get();
        change(&mut requests);
        page().requests.set(requests);
    });
}

/// Tells the ARM7 that the game has stopped, unless it already knows of another ending.
pub(crate) fn silence() {
    request(|requests| _ = requests.ending.get_or_insert(Ending::Stopped));
    wake();
}

pub(crate) fn wake() {
    const INTERRUPT: u16 = 1 << 13;
    // SAFETY: the ARM7 only looks at the page.
    unbroken(|| unsafe { regs::IPCSYNC.modify(|sync| sync | INTERRUPT) });
}

/// Sets whether closing the lid puts the console to sleep, as it does at first.
///
/// Sleep starts ten frames after [`Keys::LID`](crate::input::Keys::LID) is pressed. It stops the
/// program, the timers and the sound where they are, until the lid opens.
#[doc(alias("enableSleep", "disableSleep"))]
pub fn set_sleep_on_lid(sleep: bool) {
    request(|requests| requests.stay_awake = !sleep);
}
