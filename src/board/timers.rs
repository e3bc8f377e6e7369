//! The ARM9's four timers.

use crate::register_value::system::TimerControl;

#[derive(Clone, Copy, Default)]
struct Timer {
    reload: u16,
    control: u16,
    /// The count at the tick `since`.
    count: u16,
    since: u64,
}

impl Timer {
    fn control(&self) -> TimerControl {
        TimerControl::from_bits(self.control)
    }

    /// A count takes 2 to this power of ticks, if it goes by the clock.
    fn shift(&self) -> Option<u32> {
        let control = self.control();
        (control.running() && !control.cascade())
            .then(|| [0, 6, 8, 10][usize::from(control.prescaler())])
    }

    fn count_at(&self, now: u64) -> u16 {
        self.count + self.shift().map_or(0, |shift| (now - self.since) >> shift) as u16
    }

    fn overflow(&self) -> u64 {
        let counts = 0x1_0000 - u64::from(self.count);
        self.shift().map_or(u64::MAX, |shift| self.since + (counts << shift))
    }
}

#[derive(Default)]
pub(super) struct Timers([Timer; 4]);

impl Timers {
    pub(super) fn next_overflow(&self) -> u64 {
        self.0.iter().map(Timer::overflow).min().unwrap_or(u64::MAX)
    }

    /// `now` is no later than the next overflow. Gives the bits of `IF` that are raised.
    pub(super) fn run_until(&mut self, now: u64) -> u32 {
        let (mut interrupts, mut carry) = (0, false);
        for (index, timer) in self.0.iter_mut().enumerate() {
            let control = timer.control();
            carry = if carry && control.running() && control.cascade() {
                timer.count = timer.count.wrapping_add(1);
                timer.count == 0
            } else {
                timer.overflow() <= now
            };
            if carry {
                (timer.count, timer.since) = (timer.reload, now);
                interrupts |= u32::from(control.interrupt()) << (3 + index);
            }
        }
        interrupts
    }

    /// The count, with the control above it.
    pub(super) fn read(&self, index: usize, now: u64) -> u32 {
        u32::from(self.0[index].control) << 16 | u32::from(self.0[index].count_at(now))
    }

    /// `change` is given the reload value, with the control above it.
    pub(super) fn write(&mut self, index: usize, now: u64, change: impl FnOnce(u32) -> u32) {
        let before = self.0[index];
        let word = change(u32::from(before.control) << 16 | u32::from(before.reload));
        // The first timer has none before it to count.
        let control = (word >> 16) as u16 & if index == 0 { 0xC3 } else { 0xC7 };
        let timer = &mut self.0[index];
        (timer.reload, timer.control) = (word as u16, control);
        if timer.control().running() && !before.control().running() {
            (timer.count, timer.since) = (timer.reload, now);
        } else if timer.shift() != before.shift() {
            (timer.count, timer.since) = (before.count_at(now), now);
        }
    }
}
