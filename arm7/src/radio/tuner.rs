//! The baseband and RF chips, which are behind two serial ports of the radio's.

use super::calibration::{Calibration, one_chip_write};
use super::regs::{self, port};
use crate::Bus;

/// A chip has stayed busy.
pub struct Stuck;

/// A transfer takes a few microseconds, and its flag does not rise at once.
fn wait(bus: &mut impl Bus, flag: u16) -> Result<(), Stuck> {
    for _ in 0..200 {
        bus.delay(5);
        if port(flag).get(bus) & 1 == 0 {
            return Ok(());
        }
    }
    Err(Stuck)
}

#[inline(never)]
fn baseband(bus: &mut impl Bus, index: u8, value: u8) -> Result<(), Stuck> {
    const WRITE: u16 = 5 << 12;
    port(regs::BB_WRITE).set(bus, value.into());
    port(regs::BB_CNT).set(bus, WRITE | u16::from(index));
    wait(bus, regs::BB_BUSY)
}

#[inline(never)]
fn rf(bus: &mut impl Bus, bits: u32) -> Result<(), Stuck> {
    port(regs::RF_DATA1).set(bus, bits as u16);
    port(regs::RF_DATA2).set(bus, (bits >> 16) as u16);
    wait(bus, regs::RF_BUSY)
}

/// Powers them, once the radio's clock is steady. They need 30 ms after this.
pub fn wake(bus: &mut impl Bus, calibration: &Calibration) -> Result<(), Stuck> {
    const RF_ENABLED: u8 = 1 << 7;
    port(regs::BB_POWER).set(bus, 0);
    port(regs::BB_MODE).set(bus, 0x100);
    if !calibration.is_one_chip() {
        // The RF9008 starts as this bit rises.
        baseband(bus, 1, calibration.baseband(1) & !RF_ENABLED)?;
        baseband(bus, 1, calibration.baseband(1))?;
    }
    Ok(())
}

/// Sets every register of both, and the channel. They need a few milliseconds after this.
pub fn tune(bus: &mut impl Bus, calibration: &Calibration, channel: u8) -> Result<(), Stuck> {
    port(regs::RF_CNT).set(bus, calibration.rf_control());
    for index in 0..calibration.rf_count() {
        rf(bus, calibration.rf(index))?;
    }
    for index in 0..0x69 {
        baseband(bus, index, calibration.baseband(index))?;
    }
    // The channel is busy only while there is a carrier, whatever the energy on it.
    baseband(bus, 0x13, 0)?;
    baseband(bus, 0x35, 0x1F)?;
    if !calibration.is_one_chip() {
        return calibration.frequency(channel).into_iter().try_for_each(|bits| rf(bus, bits));
    }
    for row in 0..calibration.baseband_rows() + calibration.rf_rows() {
        let (index, value) = calibration.row(row, channel);
        match row < calibration.baseband_rows() {
            true => baseband(bus, index, value)?,
            false => rf(bus, one_chip_write(index, value))?,
        }
    }
    Ok(())
}

/// Sets the transmitter's gain, which an RF9008's ninth register gives to one chip or the other.
pub fn set_gain(bus: &mut impl Bus, calibration: &Calibration, channel: u8) -> Result<(), Stuck> {
    const INTERNAL: u32 = 1 << 16;
    const AUTOMATIC: u32 = 1 << 15;
    if calibration.is_one_chip() {
        return Ok(());
    }
    let mut writes = (0..calibration.rf_count()).map(|index| calibration.rf(index));
    let ninth = writes.find(|bits| bits >> 18 == 9).unwrap_or(0);
    let (external, internal) = calibration.gains(channel);
    match (ninth & INTERNAL, ninth & AUTOMATIC) {
        (0, _) => baseband(bus, 0x1E, external),
        (_, 0) => rf(bus, ninth & !(0x1F << 10) | u32::from(internal) << 10),
        _ => Ok(()),
    }
}

/// Once they have been tuned, puts an RF9008 to sleep, and turns the gain right down.
pub fn rest(bus: &mut impl Bus, calibration: &Calibration) -> Result<(), Stuck> {
    if !calibration.is_one_chip() {
        rf(bus, 0xC008)?;
    }
    baseband(bus, 0x1E, calibration.baseband(0x1E) | 0x3F)
}
