//! The ARM9's part in sleep: the screens, and a card's unfinished work.

use ferrids_arm7::SleepStage;

use super::interrupt::scanline;
use super::{Global, arm7, cpu};
use crate::regs;
use crate::seam::bus;

/// Does what the ARM7's stage asks for. Interrupts must be masked.
#[inline(always)]
pub(crate) fn attend() {
    let link = &arm7::page().sleep;
    if link.stage.get() == SleepStage::Drowsy || link.screens_off.get() {
        follow();
    }
}

#[cold]
#[inline(never)]
fn follow() {
    let link = &arm7::page().sleep;
    let switch_screens = |on: bool| {
        // SAFETY: the engines keep their power, and the ARM7 keeps the screens off for long enough.
        unsafe { regs::POWCNT1.modify(|power| power.with_screens(on)) };
        link.screens_off.set(!on);
    };
    if link.stage.get() == SleepStage::Drowsy && !link.card_busy.get() {
        switch_screens(false);
        arm7::wake();
        while link.stage.get() == SleepStage::Drowsy {
            cpu::poll();
        }
        // A later frame switches them on. GBATEK does not promise frames without screens, so this
        // leaves only once a line has passed.
        let line = scanline();
        while link.stage.get() == SleepStage::Waking && scanline() == line {}
    }
    if link.stage.get() == SleepStage::Awake {
        switch_screens(true);
    }
}

/// Keeps the console from sleeping until it is dropped.
pub(crate) struct Deferral(());

static DEFERRALS: Global<i32> = Global::new(0);

#[inline(never)]
fn count_deferrals(change: i32) {
    if bus::has_console() {
        DEFERRALS.with(|count| {
            *count += change;
            arm7::page().sleep.card_busy.set(*count > 0);
        });
        // In a long run of commands, no frame may ever end between two of them.
        cpu::masked(attend);
    }
}

pub(crate) fn defer() -> Deferral {
    count_deferrals(1);
    Deferral(())
}

impl Drop for Deferral {
    fn drop(&mut self) {
        count_deferrals(-1);
    }
}
