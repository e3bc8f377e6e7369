//! The real-time clock, whose serial bus is driven a bit at a time.

use crate::{bios, regs};

const DATA: u8 = 1 << 0;
const CLOCK: u8 = 1 << 1;
const SELECT: u8 = 1 << 2;
const DRIVE_DATA: u8 = 1 << 4;
const DRIVE_CLOCK_AND_SELECT: u8 = 3 << 5;

fn drive(lines: u8) {
    regs::RTC.set(DRIVE_CLOCK_AND_SELECT | lines);
    bios::delay(5);
}

/// Clocks one bit out or in.
fn pulse(lines: u8) -> u8 {
    drive(SELECT | lines);
    drive(SELECT | CLOCK | lines);
    regs::RTC.get() & DATA
}

/// The seven bytes of the date and time. It takes about a millisecond.
pub fn read() -> [u8; 7] {
    const READ_DATE_AND_TIME: u8 = 0xA6;
    drive(CLOCK | DRIVE_DATA | DATA);
    drive(SELECT | CLOCK | DRIVE_DATA | DATA);
    for bit in 0..8 {
        pulse(DRIVE_DATA | READ_DATE_AND_TIME >> bit & DATA);
    }
    let bytes = [0; 7].map(|_| (0..8).map(|bit| pulse(0) << bit).sum());
    drive(CLOCK);
    bytes
}
