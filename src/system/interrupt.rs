//! Waiting for the next frame, and running code when the hardware interrupts.
//!
//! A handler runs on the game's stack with other interrupts masked, so keep it short. It may divide
//! and take square roots. It shares data with the game through a [`critical_section::Mutex`]:
//!
//! ```no_run
//! use core::cell::Cell;
//! use ferrids::critical_section::Mutex;
//! use ferrids::system::interrupt::{self, Source};
//!
//! static LINES: Mutex<Cell<u32>> = Mutex::new(Cell::new(0));
//! interrupt::set_handler(Source::HBlank, |cs| LINES.borrow(cs).update(|lines| lines + 1));
//! ```

use core::sync::atomic::{AtomicU32, Ordering};

use critical_section::CriticalSection;

use super::threads::{SCHEDULER, Wait};
use super::{Global, Hook, cpu};
use crate::regs::{self, DisplayStatus};
use crate::seam::Local;

/// Something on screen that can interrupt. A [`Timer`](super::Timer) takes its own handler.
///
/// `HBlank` comes over 15,000 times a second. To change a register on every line,
/// [`Scanlines`](crate::video::Scanlines) costs the processor nothing.
///
/// ```no_run
/// use ferrids::system::interrupt::{self, Source};
/// interrupt::set_handler(Source::Line(96), |_| { /* Half of the screen has been drawn. */ });
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// The end of a frame, at line 192.
    #[doc(alias = "IRQ_VBLANK")]
    VBlank,
    /// The end of each line, the 71 unseen ones included.
    #[doc(alias = "IRQ_HBLANK")]
    HBlank,
    /// The start of one line, from 0 to 262. There is one handler for whichever line was set last.
    #[doc(alias = "IRQ_VCOUNT")]
    Line(u16),
}

/// An interrupt handler. It can capture nothing, so it shares statics, as in [the example](self).
pub type Handler = fn(CriticalSection<'_>);

const VBLANK: u32 = 1;

static HANDLERS: Global<[Option<Handler>; 7]> = Global::new([None; 7]);
/// The bits of `IE` that have a handler.
static HANDLED: Local<AtomicU32> = Local::new(AtomicU32::new(0));
/// Apart from the others, so that a game which never sets it has no trace of it.
static ARM7_HANDLER: Hook<Handler> = Hook::new();
static FRAMES: Local<AtomicU32> = Local::new(AtomicU32::new(0));

/// Calls `handler` at each interrupt from `source`, in place of any handler before.
#[doc(alias("irqSet", "irqEnable"))]
#[track_caller]
pub fn set_handler(source: Source, handler: Handler) {
    assert!(!matches!(source, Source::Line(263..)), "a frame has lines 0 to 262");
    install(source, Some(handler));
}

/// Stops handling `source`.
#[doc(alias("irqClear", "irqDisable"))]
pub fn clear_handler(source: Source) {
    install(source, None);
}

fn install(source: Source, handler: Option<Handler>) {
    cpu::masked(|| {
        let (status, on) = (regs::DISPSTAT.read(), handler.is_some());
        let (bit, status) = match source {
            Source::VBlank => (0, status),
            Source::HBlank => (1, status.with_hblank_interrupt(on)),
            Source::Line(line) => {
                let status = status.with_line_low(line as u8).with_line_high(line > 255);
                (2, status.with_line_interrupt(on))
            }
        };
        // SAFETY: `dispatch` copes with any of these interrupts.
        unsafe { regs::DISPSTAT.write(status) };
        route(bit, handler);
    });
}

pub(super) fn set_timer_handler(timer: usize, handler: Option<Handler>) {
    route(3 + timer, handler);
}

/// For the interrupt that the ARM7 sends through `IPCSYNC`.
pub(super) fn set_arm7_handler(handler: Option<Handler>) {
    const IRQ_IPC_SYNC: usize = 16;
    const LISTENING: u16 = 1 << 14;
    cpu::masked(|| {
        if let Some(handler) = handler {
            ARM7_HANDLER.set(handler);
        }
        // SAFETY: `dispatch` copes with this interrupt.
        unsafe { regs::IPCSYNC.modify(|sync| sync | LISTENING) };
        enable(IRQ_IPC_SYNC, handler);
    });
}

fn route(bit: usize, handler: Option<Handler>) {
    HANDLERS.with(|handlers| {
        handlers[bit] = handler;
        enable(bit, handler);
    });
}

/// Switches an interrupt on if it has a handler, and otherwise off. Interrupts must be masked.
#[inline(always)]
fn enable(bit: usize, handler: Option<Handler>) {
    let handled =
        HANDLED.load(Ordering::Relaxed) & !(1 << bit) | u32::from(handler.is_some()) << bit;
    HANDLED.store(handled, Ordering::Relaxed);
    // SAFETY: `dispatch` copes with any of these interrupts.
    unsafe {
        // A request from before the handler existed is not for it.
        regs::IF.write(1 << bit & !VBLANK);
        regs::IE.write(handled | VBLANK);
    }
}

/// Waits until the next frame ends, 59.8 times a second. The processor halts meanwhile, unless there is
/// [work in the background](crate::task).
///
/// Panics in an interrupt handler or a critical section, where the wait would never end.
#[doc(alias = "swiWaitForVBlank")]
#[track_caller]
pub fn wait_for_vblank() {
    wait_past(frame_count());
}

/// Halts for as long as [`frame_count`] is `start`.
#[track_caller]
pub(crate) fn wait_past(start: u32) {
    loop {
        // Masked, so that the interrupt cannot fall between the check and the halt.
        let before = cpu::mask_interrupts();
        assert!(!cpu::were_masked(before), "waited for the vertical blank with interrupts masked");
        let waiting = frame_count() == start;
        match SCHEDULER.get() {
            Some(scheduler) if waiting => (scheduler.wait)(Wait::Frame(start)),
            None if waiting => cpu::halt(),
            _ => {}
        }
        cpu::restore_interrupts(before);
        if !waiting {
            return;
        }
    }
}

/// Frames shown since start-up. If it rises by more than one in a pass of the game's loop, a frame
/// was dropped.
#[inline]
pub fn frame_count() -> u32 {
    cpu::poll();
    frames_so_far()
}

/// The same, but on the host it lets no time pass.
#[inline(always)]
pub(crate) fn frames_so_far() -> u32 {
    FRAMES.load(Ordering::Relaxed)
}

/// The line being drawn: 0 to 191 are seen, and 192 to 262 are the vertical blank.
#[doc(alias("REG_VCOUNT", "VCOUNT"))]
#[inline]
pub fn scanline() -> u16 {
    regs::VCOUNT.read() & 0x1FF
}

/// Leaves the vertical blank as the only source.
pub(crate) fn reset() {
    // SAFETY: start-up has installed the vectors that lead to `dispatch`.
    unsafe {
        regs::DISPSTAT.write(DisplayStatus::from_bits(0).with_vblank_interrupt(true));
        regs::KEYCNT.write(0);
        regs::IE.write(VBLANK);
        regs::IF.write(u32::MAX);
        regs::IME.write(1);
    }
}

/// Serves what is pending, and says whether a frame ended. Interrupts are masked throughout.
#[inline(always)]
pub(crate) fn dispatch() -> bool {
    let pending = regs::IE.read() & regs::IF.read();
    // SAFETY: these are the requests being served.
    unsafe { regs::IF.write(pending) };
    FRAMES.store(frame_count().wrapping_add(pending & VBLANK), Ordering::Relaxed);

    let mut due = pending & HANDLED.load(Ordering::Relaxed);
    if due != 0 {
        crate::math::unit::preserving(|| {
            while due != 0 {
                let bit = due.trailing_zeros() as usize;
                due &= due - 1;
                let handler = HANDLERS.with(|handlers| handlers.get(bit).copied());
                if let Some(handler) = handler.unwrap_or(ARM7_HANDLER.get()) {
                    // SAFETY: interrupts stay masked until the handler has returned.
                    handler(unsafe { CriticalSection::new() });
                }
            }
        });
    }
    pending & VBLANK != 0
}
