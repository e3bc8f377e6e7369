//! The DSi's power controller, GBATEK's BPTWL, on the I2C bus. A 3DS imitates it.

use crate::{Bus, regs};

/// Reads all ones on a 3DS, like every register that it does not imitate.
pub const IDENTITY: u8 = 0x02;
pub const EVENTS: u8 = 0x10;
/// The power button went down, was held, or came up.
pub const BUTTON_EVENTS: u8 = 0b1011;
pub const RESET: u8 = 0x11;
/// 0 resets the console on a tap of the power button, and 1 reports it in [`EVENTS`].
pub const BUTTON_MODE: u8 = 0x12;
pub const BATTERY: u8 = 0x20;
pub const BRIGHTNESS: u8 = 0x41;
/// 1 skips the health warning after a reset.
pub const WARM_BOOT: u8 = 0x70;

const ADDRESS: u8 = 0x4A;
/// As many as Nintendo's firmware makes.
const TRIES: usize = 8;

/// The bits of `I2C_CNT`.
const STOP: u8 = 1 << 0;
const START: u8 = 1 << 1;
const NO_BYTE: u8 = 1 << 2;
const ACKNOWLEDGED: u8 = 1 << 4;
const RECEIVE: u8 = 1 << 5;
const BUSY: u8 = 1 << 7;

/// A register's value, unless the chip does not answer.
pub fn read(bus: &mut impl Bus, register: u8) -> Option<u8> {
    transaction(bus, |bus| {
        send(bus, START, ADDRESS)?;
        send(bus, 0, register)?;
        // With no stop between, on which melonDS forgets the register, and then crashes.
        send(bus, START, ADDRESS | 1)?;
        step(bus, RECEIVE);
        Some(regs::I2C_DATA.get(bus))
    })
}

pub fn write(bus: &mut impl Bus, register: u8, value: u8) {
    transaction(bus, |bus| {
        send(bus, START, ADDRESS)?;
        send(bus, 0, register)?;
        send(bus, 0, value)
    });
}

/// This chip misses a byte that carries the stop with it, so the stop is a step of its own.
fn transaction<B: Bus, T>(bus: &mut B, steps: impl Fn(&mut B) -> Option<T>) -> Option<T> {
    // It also needs a pause after the other power chip has been written to.
    pause(bus);
    (0..TRIES).find_map(|_| {
        let result = steps(bus);
        step(bus, STOP | NO_BYTE);
        result
    })
}

fn send(bus: &mut impl Bus, how: u8, byte: u8) -> Option<()> {
    regs::I2C_DATA.set(bus, byte);
    (step(bus, how) & ACKNOWLEDGED != 0).then_some(())
}

/// Gives `I2C_CNT` as it is afterwards.
fn step(bus: &mut impl Bus, how: u8) -> u8 {
    regs::I2C_CNT.set(bus, BUSY | how);
    // A bus that stays busy for thousands of reads is broken, and must not take the game with it.
    let done = (0..4096).map(|_| regs::I2C_CNT.get(bus)).find(|control| control & BUSY == 0);
    pause(bus);
    done.unwrap_or(0)
}

/// The chip cannot hold the bus while it works, and takes 1,536 ticks.
fn pause(bus: &mut impl Bus) {
    bus.delay(46);
}
