//! GBATEK's "DS Timers".

use core::ops::Range;

const CASCADE: u16 = 1 << 2;
const INTERRUPT: u16 = 1 << 6;
const RUNNING: u16 = 1 << 7;

#[derive(Clone, Copy, Default)]
struct Timer {
    count: u16,
    reload: u16,
    control: u16,
}

impl Timer {
    /// It counts once in 2 to this power of ticks.
    fn prescaler(self) -> u32 {
        [0, 6, 8, 10][usize::from(self.control & 3)]
    }

    /// Counts so many times, and gives how often it overflowed.
    fn advance(&mut self, counts: u64) -> u64 {
        let count = u64::from(self.count) + counts;
        let Some(over) = count.checked_sub(0x1_0000) else {
            self.count = count as u16;
            return 0;
        };
        let period = 0x1_0000 - u64::from(self.reload);
        self.count = self.reload + (over % period) as u16;
        1 + over / period
    }
}

/// The ARM7's four timers.
#[derive(Default)]
pub struct Timers {
    timers: [Timer; 4],
    now: u64,
}

impl Timers {
    /// Their registers.
    pub const ADDRESSES: Range<u32> = 0x0400_0100..0x0400_0110;

    /// Counts up to a tick, and gives the bits of `IF` that they raise on the way.
    pub fn run_until(&mut self, tick: u64) -> u32 {
        let (mut overflows, mut raised) = (0, 0);
        for (index, timer) in self.timers.iter_mut().enumerate() {
            overflows = timer.advance(match timer.control & (RUNNING | CASCADE) {
                RUNNING => (tick >> timer.prescaler()) - (self.now >> timer.prescaler()),
                0 | CASCADE => 0,
                _ => overflows,
            });
            raised |= u32::from(overflows > 0 && timer.control & INTERRUPT != 0) << (3 + index);
        }
        self.now = tick;
        raised
    }

    /// The tick at which one next interrupts, or `u64::MAX`.
    pub fn next_interrupt(&self) -> u64 {
        let due = |timer: &Timer| {
            let counts = 0x1_0000 - u64::from(timer.count);
            ((self.now >> timer.prescaler()) + counts) << timer.prescaler()
        };
        let interrupts = |timer: &&Timer| !timer.control & (RUNNING | INTERRUPT) == 0;
        self.timers.iter().filter(interrupts).map(due).min().unwrap_or(u64::MAX)
    }

    /// Reads a count, a control or both.
    pub fn read(&self, address: u32, bytes: usize) -> u32 {
        let timer = self.timers[(address >> 2 & 3) as usize];
        let word = u32::from(timer.count) | u32::from(timer.control) << 16;
        word >> (8 * (address & 3)) & u32::MAX >> (32 - 8 * bytes)
    }

    /// Writes a reload value, a control or both.
    pub fn write(&mut self, address: u32, bytes: usize, value: u32) {
        let index = (address >> 2 & 3) as usize;
        let timer = &mut self.timers[index];
        let (reload, control) = match (address & 3, bytes) {
            (0, 2) => (value as u16, timer.control),
            (2, 2) => (timer.reload, value as u16),
            (0, 4) => (value as u16, (value >> 16) as u16),
            _ => panic!("a write to part of a timer's register is not modelled"),
        };
        // The first has no timer to follow.
        let control = control & (3 | INTERRUPT | RUNNING | if index == 0 { 0 } else { CASCADE });
        assert_ne!(!control & (CASCADE | INTERRUPT), 0, "a cascade's interrupt is not modelled");
        let count = if control & !timer.control & RUNNING == 0 { timer.count } else { reload };
        *timer = Timer { count, reload, control };
    }
}
