//! The real-time clock.

use core::fmt;

use super::arm7;

/// A local date and time. The console knows nothing of time zones.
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
