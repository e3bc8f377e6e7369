//! The real-time clock, whose serial bus is driven a bit at a time.

use crate::{Bus, regs};

const DATA: u8 = 1 << 0;
const CLOCK: u8 = 1 << 1;
const SELECT: u8 = 1 << 2;
const DRIVE_DATA: u8 = 1 << 4;
const DRIVE_CLOCK_AND_SELECT: u8 = 3 << 5;

/// The commands that write each register.
const STATUS_1: u8 = 0x06;
const STATUS_2: u8 = 0x46;
const DATE_AND_TIME: u8 = 0x26;
const FREQUENCY: u8 = 0x16;
const READ: u8 = 0x80;

const AFTERNOON: u8 = 1 << 6;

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

#[inline(always)]
fn send(bus: &mut impl Bus, byte: u8) {
    for bit in 0..8 {
        pulse(bus, DRIVE_DATA | byte >> bit & DATA);
    }
}

#[inline(always)]
fn begin(bus: &mut impl Bus, command: u8) {
    drive(bus, CLOCK | DRIVE_DATA | DATA);
    drive(bus, SELECT | CLOCK | DRIVE_DATA | DATA);
    send(bus, command);
}

#[inline(always)]
fn get<const N: usize>(bus: &mut impl Bus, register: u8) -> [u8; N] {
    begin(bus, register | READ);
    let bytes = [0; N].map(|_| (0..8).map(|bit| pulse(bus, 0) << bit).sum());
    drive(bus, CLOCK);
    bytes
}

fn set(bus: &mut impl Bus, register: u8, bytes: &[u8]) {
    begin(bus, register);
    bytes.iter().for_each(|&byte| send(bus, byte));
    drive(bus, CLOCK);
}

#[inline(always)]
fn decode([year, month, day, _weekday, hour, minute, second]: [u8; 7]) -> [u8; 6] {
    let mut time = [year, month, day, hour & 0x3F, minute, second].map(|bcd| bcd - 6 * (bcd >> 4));
    // The chip may count 12 hours or 24.
    if hour & AFTERNOON != 0 && time[3] < 12 {
        time[3] += 12;
    }
    time
}

/// The year from 2000, month, day, hour of 24, minute and second. It takes about a millisecond.
pub fn read(bus: &mut impl Bus) -> [u8; 6] {
    decode(get(bus, DATE_AND_TIME))
}

/// The days from 1 January 2000 to a time as [`Status`](crate::Status) has it.
pub fn days([year, month, day, ..]: [u8; 6]) -> u32 {
    // Counted from March 1996, so that a leap day ends its year.
    let months = 12 * u32::from(year) + u32::from(month) + 45;
    let (year, month) = (months / 12, months % 12);
    (365 * year + year / 4 + (153 * month + 2) / 5 + u32::from(day)).saturating_sub(1402)
}

/// Sets a time that exists, in whichever of its two modes the chip counts hours.
pub fn write(bus: &mut impl Bus, mut time: [u8; 6]) {
    const HOURS_24: u8 = 1 << 1;
    let ([status], before) = (get(bus, STATUS_1), get(bus, DATE_AND_TIME));
    // The chip only counts to seven. Which day is 0 is the menu's choice, and is kept.
    let weekday = (u32::from(before[3] & 7) + days(time) + 7 - days(decode(before)) % 7) % 7;
    let afternoon = if time[3] < 12 { 0 } else { AFTERNOON };
    if status & HOURS_24 == 0 {
        time[3] %= 12;
    }
    let [year, month, day, hour, minute, second] = time.map(|value| value + 6 * (value / 10));
    set(bus, DATE_AND_TIME, &[year, month, day, weekday as u8, hour | afternoon, minute, second]);
}

/// What ticking overwrites, and [`stop_ticking`] puts back.
#[derive(Clone, Copy)]
pub struct Alarms {
    status: u8,
    /// The minute of alarm 1, which shares its register with the frequency.
    minute: u8,
}

/// Has the chip interrupt once a second.
pub fn start_ticking(bus: &mut impl Bus) -> Alarms {
    const GENERAL_PURPOSE_BITS: u8 = 0x30;
    const STEADY_FREQUENCY: u8 = 1;
    const ONE_HERTZ: u8 = 1;
    let [status] = get(bus, STATUS_2);
    // The mode comes first, since it says how long the other register is. Alarm 2 goes off, since it
    // would hold the same line low.
    set(bus, STATUS_2, &[status & GENERAL_PURPOSE_BITS | STEADY_FREQUENCY]);
    let [minute] = get(bus, FREQUENCY);
    set(bus, FREQUENCY, &[ONE_HERTZ]);
    regs::RCNT.set(bus, regs::GENERAL_PURPOSE | regs::CLOCK_INTERRUPT);
    Alarms { status, minute }
}

/// The chip has its own power, and would otherwise go on after the game.
pub fn stop_ticking(bus: &mut impl Bus, before: Alarms) {
    const TEST_MODE: u8 = 1 << 7;
    regs::RCNT.set(bus, regs::GENERAL_PURPOSE);
    set(bus, FREQUENCY, &[before.minute]);
    set(bus, STATUS_2, &[before.status & !TEST_MODE]);
}
