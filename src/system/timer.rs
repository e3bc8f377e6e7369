//! The four timers.

use core::time::Duration;

use super::interrupt::{self, Handler};
use crate::model::Usage;
use crate::regs::{self, TimerControl, TimerRegisters};

/// The timers' rate. The ARM9 runs two cycles in a tick, or four at a DSi's faster speed.
#[doc(alias = "BUS_CLOCK")]
pub const TICKS_PER_SECOND: u32 = ferrids_arm7::CLOCK;

/// 263 lines of 2,130 ticks.
pub const TICKS_PER_FRAME: u32 = Usage::FRAME_CYCLES;

const STOPPED: TimerControl = TimerControl::from_bits(0);

/// Every timer, each stopped.
///
/// Move out those that you need. A [`Stopwatch`] takes two neighbours, so use lone ones from the other end.
///
/// ```no_run
/// # fn run(ds: ferrids::Ds) {
/// let watch = ferrids::system::Stopwatch::new(ds.timers.t0, ds.timers.t1);
/// let spare = ds.timers.t3;
/// # }
/// ```
#[derive(Debug)]
#[allow(missing_docs, reason = "each is named by its number")]
pub struct Timers {
    pub t0: Timer<0>,
    pub t1: Timer<1>,
    pub t2: Timer<2>,
    pub t3: Timer<3>,
}

impl Timers {
    pub(crate) fn new() -> Self {
        regs::TIMERS.iter().for_each(|timer| restart(timer, 0, STOPPED));
        Self { t0: Timer(()), t1: Timer(()), t2: Timer(()), t3: Timer(()) }
    }
}

fn restart(timer: &TimerRegisters, count: u16, control: TimerControl) {
    // SAFETY: a timer can only interrupt, which `dispatch` copes with.
    unsafe {
        timer.control.write(STOPPED);
        timer.count.write(count);
        timer.control.write(control);
    }
}

/// One timer, which calls a handler at a steady rate. It runs until it is stopped, even if dropped.
///
/// It stands still while the console sleeps, and so tells the time played, not the time of day.
///
/// ```no_run
/// use core::cell::Cell;
/// use ferrids::critical_section::Mutex;
///
/// static TENTHS: Mutex<Cell<u32>> = Mutex::new(Cell::new(0));
/// # fn run(mut ds: ferrids::Ds) {
/// ds.timers.t3.start(10, |cs| TENTHS.borrow(cs).update(|tenths| tenths + 1));
/// # }
/// ```
#[derive(Debug)]
pub struct Timer<const N: usize>(());

impl<const N: usize> Timer<N> {
    /// Calls `handler` so many times a second, to within 0.2%. Panics unless that is 1 to 100,000.
    /// The [`interrupt`] module says what a handler may do.
    #[doc(alias("timerStart", "TIMER_FREQ"))]
    #[track_caller]
    pub fn start(&mut self, hertz: u32, handler: Handler) {
        assert!((1..=100_000).contains(&hertz), "a timer runs at 1 to 100,000 Hz");
        let ticks = (TICKS_PER_SECOND + hertz / 2) / hertz;
        let (prescaler, shift) = match ticks {
            ..0x1_0000 => (0, 0),
            0x1_0000..0x40_0000 => (1, 6),
            0x40_0000..0x100_0000 => (2, 8),
            _ => (3, 10),
        };
        let period = (ticks + (1 << shift >> 1)) >> shift;
        self.stop();
        interrupt::set_timer_handler(N, Some(handler));
        let control = STOPPED.with_prescaler(prescaler).with_interrupt(true).with_running(true);
        restart(&regs::TIMERS[N], period.wrapping_neg() as u16, control);
    }

    /// Stops the timer, and forgets its handler.
    #[doc(alias = "timerStop")]
    pub fn stop(&mut self) {
        restart(&regs::TIMERS[N], 0, STOPPED);
        interrupt::set_timer_handler(N, None);
    }
}

/// Two timers in a row, which count every tick. The count wraps after 128 seconds.
///
/// ```no_run
/// # fn time(ds: ferrids::Ds) {
/// let watch = ferrids::system::Stopwatch::new(ds.timers.t0, ds.timers.t1);
/// ferrids::println!("{:?}", watch.elapsed());
/// # }
/// ```
#[doc(alias("cpuStartTiming", "cpuEndTiming"))]
#[derive(Debug)]
pub struct Stopwatch {
    low: usize,
}

impl Stopwatch {
    /// Starts from zero. It does not compile unless `high` is the timer after `low`.
    pub fn new<const LOW: usize, const HIGH: usize>(
        mut low: Timer<LOW>,
        mut high: Timer<HIGH>,
    ) -> Self {
        const { assert!(HIGH == LOW + 1, "a stopwatch needs a timer and the one after it") };
        low.stop();
        high.stop();
        let mut watch = Self { low: LOW };
        watch.restart();
        watch
    }

    #[inline(always)]
    fn timers(&self) -> [&'static TimerRegisters; 2] {
        [0, 1].map(|offset| &regs::TIMERS.get()[(self.low + offset) % 4])
    }

    /// Starts again from zero.
    pub fn restart(&mut self) {
        let [low, high] = self.timers();
        restart(low, 0, STOPPED);
        restart(high, 0, STOPPED.with_cascade(true).with_running(true));
        restart(low, 0, STOPPED.with_running(true));
    }

    /// Calls `handler` every 65,536 ticks, until the next restart.
    pub(crate) fn on_carry(&mut self, handler: Handler) {
        interrupt::set_timer_handler(self.low, Some(handler));
        // SAFETY: a timer can only interrupt, which `dispatch` copes with.
        unsafe { self.timers()[0].control.modify(|control| control.with_interrupt(true)) };
    }

    /// Ticks since the start, at [`TICKS_PER_SECOND`].
    #[inline]
    pub fn ticks(&self) -> u32 {
        let [low, high] = self.timers();
        loop {
            let (upper, lower) = (high.count.read(), low.count.read());
            if high.count.read() == upper {
                return u32::from(upper) << 16 | u32::from(lower);
            }
        }
    }

    /// The time since the start.
    pub fn elapsed(&self) -> Duration {
        Duration::from_nanos(u64::from(self.ticks()) * 1_000_000_000 / u64::from(TICKS_PER_SECOND))
    }
}
