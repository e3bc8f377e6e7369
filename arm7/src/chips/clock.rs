//! The real-time clock, whose serial bus is driven a bit at a time.

use crate::{Bus, regs};

const DATA: u8 = 1 << 0;
const CLOCK: u8 = 1 << 1;
const SELECT: u8 = 1 << 2;
const DRIVE_DATA: u8 = 1 << 4;
const DRIVE_CLOCK_AND_SELECT: u8 = 3 << 5;

fn drive(bus: &mut impl Bus, lines: u8) {
    regs::RTC.set(bus, DRIVE_CLOCK_AND_SELECT | lines);
    bus.delay(5);
}

/// Clocks one bit out or in.
fn pulse(bus: &mut impl Bus, lines: u8) -> u8 {
    drive(bus, SELECT | lines);
    drive(bus, SELECT | CLOCK | lines);
    regs::RTC.get(bus) & DATA
}

/// The year from 2000, month, day, hour of 24, minute and second. It takes about a millisecond.
pub fn read(bus: &mut impl Bus) -> [u8; 6] {
    const READ_DATE_AND_TIME: u8 = 0xA6;
    const AFTERNOON: u8 = 1 << 6;
    drive(bus, CLOCK | DRIVE_DATA | DATA);
    drive(bus, SELECT | CLOCK | DRIVE_DATA | DATA);
    for bit in 0..8 {
        pulse(bus, DRIVE_DATA | READ_DATE_AND_TIME >> bit & DATA);
    }
    let [year, month, day, _weekday, hour, minute, second]: [u8; 7] =
        [0; 7].map(|_| (0..8).map(|bit| pulse(bus, 0) << bit).sum());
    drive(bus, CLOCK);

    let mut time = [year, month, day, hour & 0x3F, minute, second].map(|bcd| bcd - 6 * (bcd >> 4));
    // The chip may count 12 hours or 24.
    if hour & AFTERNOON != 0 && time[3] < 12 {
        time[3] += 12;
    }
    time
}
