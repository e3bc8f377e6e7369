//! The real-time clock.

use core::fmt;

use ferrids_arm7::{ClockLink, ClockRequest, days};

use super::interrupt::{self, Handler};
use super::{arm7, cpu};
use crate::seam::bus;

arm7::part!(fn require_driver = __ferrids_arm7_clock);

/// A local date and time, from [`now`] or for [`set_time`]. A later one compares as greater.
///
/// The console knows nothing of time zones, and its user can set any time, so it may go backwards
/// between one run and the next.
///
/// ```no_run
/// let now = ferrids::system::now();
/// let is_night = !(6..20).contains(&now.hour);
/// ferrids::println!("{now}");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DateTime {
    /// 2000 to 2099
    pub year: u16,
    /// 1 to 12
    pub month: u8,
    /// 1 to 31
    pub day: u8,
    /// 0 to 23
    pub hour: u8,
    /// 0 to 59
    pub minute: u8,
    /// 0 to 59
    pub second: u8,
}

impl DateTime {
    /// As the ARM7 has it, if the clock can show it.
    fn to_fields(self) -> Option<[u8; 6]> {
        let Self { year, month, day, hour, minute, second } = self;
        let year = year.checked_sub(2000).filter(|&year| year < 100)? as u8;
        let last_day = match month {
            1 | 3 | 5 | 7 | 8 | 10 | 12 => 31,
            4 | 6 | 9 | 11 => 30,
            2 => 28 + u8::from(year.is_multiple_of(4)),
            _ => return None,
        };
        ((1..=last_day).contains(&day) && hour < 24 && minute < 60 && second < 60)
            .then_some([year, month, day, hour, minute, second])
    }
}

/// The date and time, as the ARM7 read them within the last eight frames.
#[doc(alias("time", "rtcGetTimeAndDate"))]
pub fn now() -> DateTime {
    let [year, month, day, hour, minute, second] = arm7::status().time;
    DateTime { year: 2000 + u16::from(year), month, day, hour, minute, second }
}

/// As `2004-11-21 09:30:00`.
impl fmt::Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { year, month, day, hour, minute, second } = self;
        write!(f, "{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
    }
}

/// Why the clock was not set.
///
/// ```
/// use ferrids::system::{ClockError, DateTime, set_time};
/// let time = DateTime { year: 2025, month: 2, day: 29, hour: 0, minute: 0, second: 0 };
/// assert_eq!(set_time(time), Err(ClockError::NoSuchTime));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ClockError {
    /// There is no such day or time from 2000 to 2099.
    NoSuchTime,
    /// The clock reads back another time. Most emulators keep to the computer's.
    Ignored,
}

impl fmt::Display for ClockError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoSuchTime => "there is no such time from 2000 to 2099",
            Self::Ignored => "the clock kept its own time",
        })
    }
}

impl core::error::Error for ClockError {}

/// Sets the console's clock, and waits the few milliseconds until [`now`] shows it.
///
/// The menu and every other game then see this time, so only set it when the player asks.
///
/// ```no_run
/// use ferrids::system::{DateTime, now, set_time};
/// set_time(DateTime { hour: 9, minute: 30, second: 0, ..now() })?;
/// # Ok::<(), ferrids::system::ClockError>(())
/// ```
#[doc(alias("rtcSetTimeAndDate", "rtcTimeAndDateSet", "settimeofday"))]
pub fn set_time(time: DateTime) -> Result<(), ClockError> {
    let time = time.to_fields().ok_or(ClockError::NoSuchTime)?;
    let ClockRequest { settings, .. } = request(|request| {
        (request.settings, request.time) = (request.settings.wrapping_add(1), time);
    });
    while (link().settings_done.get().wrapping_sub(settings) as i32) < 0 {}
    // It may have moved on already.
    match seconds(arm7::status().time).wrapping_sub(seconds(time)) {
        0..=1 => Ok(()),
        _ => Err(ClockError::Ignored),
    }
}

fn seconds(time @ [.., hour, minute, second]: [u8; 6]) -> u32 {
    [(24, hour), (60, minute), (60, second)]
        .iter()
        .fold(days(time), |sum, &(base, more)| sum.wrapping_mul(base).wrapping_add(more.into()))
}

/// Calls `handler` each time that [`now`] changes, which the clock's own interrupt then keeps up to
/// date. The [`interrupt`] module says what a handler may do.
///
/// Seconds are skipped while the console sleeps, so an alarm should ask whether its time has passed.
/// On an emulator whose clock has no interrupt, the call is up to eight frames late.
///
/// ```no_run
/// use core::sync::atomic::{AtomicBool, Ordering};
/// use ferrids::system::{now, set_second_handler};
///
/// static BEDTIME: AtomicBool = AtomicBool::new(false);
/// set_second_handler(|_| BEDTIME.store(now().hour >= 21, Ordering::Relaxed));
/// ```
#[doc(alias("initClockIRQ", "IRQ_RTC", "IRQ_NETWORK"))]
pub fn set_second_handler(handler: Handler) {
    interrupt::set_arm7_handler(Some(handler));
    request(|request| request.ticking = true);
}

/// Undoes [`set_second_handler`].
pub fn clear_second_handler() {
    request(|request| request.ticking = false);
    interrupt::set_arm7_handler(None);
}

fn link() -> &'static ClockLink {
    require_driver();
    // SAFETY: in a game with the driver, the ARM7 fills this uncached memory before `main` runs, and
    // every field is volatile.
    unsafe { bus::shared(ClockLink::ADDRESS) }
}

fn request(change: impl FnOnce(&mut ClockRequest)) -> ClockRequest {
    cpu::masked(|| {
        let mut request = link().request.get();
        change(&mut request);
        link().request.set(request);
        arm7::wake();
        request
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_century_has_36525_days_which_follow_each_other() {
        let noon = |year, month, day| DateTime { year, month, day, hour: 12, minute: 0, second: 1 };
        let mut count = 0;
        for year in 1999..=2100 {
            for (month, day) in (0..14).flat_map(|month| (0..33).map(move |day| (month, day))) {
                if let Some(time) = noon(year, month, day).to_fields() {
                    assert_eq!(seconds(time), 86_400 * count + 43_201, "{time:?}");
                    count += 1;
                }
            }
        }
        assert_eq!(count, 36_525);
        let day = noon(2024, 2, 29);
        let wrong = [
            DateTime { hour: 24, ..day },
            DateTime { minute: 60, ..day },
            DateTime { second: 60, ..day },
            DateTime { year: 2025, ..day },
        ];
        assert_eq!(wrong.map(set_time), [Err(ClockError::NoSuchTime); 4]);
    }
}
