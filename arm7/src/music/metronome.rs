//! Timer 2, which signals each tick of a song.

use crate::{Bus, regs};

const TIMER: regs::Register<u32> = regs::timer(2);
/// It counts once in 256 cycles.
const RUNNING: u32 = regs::TIMER_RUNNING | regs::TIMER_INTERRUPT | regs::TIMER_BY_256;

#[derive(Default)]
pub struct Metronome {
    /// A tick's length in cycles, or 0 while the timer is stopped.
    cycles: u32,
    /// The cycles that whole counts have left over.
    owed: u32,
    /// The count at which this tick began, and at which the next will.
    began: u16,
    reload: u16,
}

impl Metronome {
    pub fn stop(&mut self, bus: &mut impl Bus) {
        TIMER.set(bus, 0);
        regs::IF.set(bus, regs::IRQ_TIMER_2);
        self.cycles = 0;
    }

    /// Call it when the timer has signalled.
    pub fn begin_tick(&mut self) {
        self.began = self.reload;
    }

    /// Cycles since this tick began.
    pub fn elapsed(&self, bus: &mut impl Bus) -> u32 {
        let counts = (TIMER.get(bus) as u16).wrapping_sub(self.began);
        if self.cycles == 0 { 0 } else { u32::from(counts) << 8 }
    }

    /// Sets the length of the tick that has begun, and starts the timer if it is stopped.
    pub fn set_length(&mut self, bus: &mut impl Bus, cycles: u32) {
        if cycles != self.cycles {
            // A new reload value alone would come a tick late.
            let late = self.elapsed(bus).min(cycles / 2) >> 8;
            self.stop(bus);
            (self.cycles, self.began) = (cycles, ((cycles >> 8) as u16).wrapping_neg());
            self.owed += cycles & 0xFF;
            TIMER.set(bus, RUNNING | (u32::from(self.began) + late));
        }
        self.owed += cycles;
        self.reload = ((self.owed >> 8) as u16).wrapping_neg();
        self.owed &= 0xFF;
        // DeSmuME restarts a timer at any write to its control.
        regs::timer_reload(2).set(bus, self.reload);
    }
}
