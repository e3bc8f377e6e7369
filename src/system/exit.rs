//! Leaving the game.

use ferrids_arm7::Ending;

use super::link::{self, Status};
use super::{arm7, cache, cpu, dma, threads};
use crate::regs;
use crate::seam::bus;

/// What a homebrew menu leaves in RAM, to be started again by.
#[repr(C)]
struct Stub {
    magic: [u8; 8],
    arm9_entry: usize,
}

const STUB: usize = 0x02FF_4000;

/// Returns to the homebrew menu that started the game, if it left a way back, as hbmenu and
/// TWiLight Menu++ do. Otherwise a DSi or 3DS goes to its own menu, and a DS switches off.
///
/// Nothing is dropped, so save first. It waits for a save that a job has begun. A headless run ends with
/// success.
#[doc(alias("exit", "bootstub"))]
pub fn exit_to_loader() -> ! {
    threads::close_cards();
    cpu::mask_interrupts();
    // SAFETY: this is uncached main RAM that the linker keeps free, and any bytes are a `Stub`.
    let stub = unsafe { bus::shared::<Stub>(STUB) };
    if stub.magic != *b"bootstub" {
        end(Ending::Menu);
    }

    const FIFO_ON_AND_EMPTY: u16 = 0xC008;
    dma::stop_all();
    // SAFETY: the game runs no more, and the stub wants no interrupt and a working FIFO.
    unsafe {
        regs::IME.write(0);
        regs::IE.write(0);
        regs::IPCSYNC.write(0);
        regs::IPCFIFOCNT.write(FIFO_ON_AND_EMPTY);
    }
    arm7::request(|requests| requests.ending = Some(Ending::Loader));
    // The ARM7 clears its bits once it is listening for the stub.
    while regs::IPCSYNC.read() & 15 != 0 {}
    // The stub empties the cache without writing it back.
    cache::flush_all();
    // SAFETY: the loader vouches for its stub.
    unsafe { cpu::leave_for(stub.arm9_entry) }
}

/// Stops this processor, and leaves the rest to the ARM7.
pub(super) fn end(ending: Ending) -> ! {
    threads::close_cards();
    cpu::mask_interrupts();
    arm7::request(|requests| requests.ending = Some(ending));
    exit(Exit::Success)
}

/// How a run ended, for [`exit`]: a ROM that checks something tells a script the result this way.
/// It does not go back to a console's menu.
///
/// ```no_run
/// use ferrids::debug::{Exit, exit};
///
/// fn finish(failures: u32) -> ! {
///     exit(if failures == 0 { Exit::Success } else { Exit::Failure })
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// `cargo ferrids run --headless` succeeds.
    Success,
    /// `cargo ferrids run --headless` fails.
    Failure,
}

/// Ends a headless run. Anywhere else the program stops, with its last picture on screen.
pub fn exit(how: Exit) -> ! {
    threads::close_cards();
    cpu::report_exit(how == Exit::Success);
    stop(match how {
        Exit::Success => Status::Succeeded,
        Exit::Failure => Status::Failed,
    })
}

pub(crate) fn stop(status: Status) -> ! {
    // SAFETY: nothing runs after this.
    unsafe { regs::IME.write(0) };
    arm7::silence();
    link::report(status);
    loop {
        cpu::halt();
    }
}
