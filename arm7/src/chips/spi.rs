//! The serial bus to the power, firmware and touch chips.

use crate::{Bus, regs};

/// `SPICNT`'s device and speed for each.
#[derive(Clone, Copy)]
pub enum Chip {
    Power = 0x002,
    Firmware = 0x100,
    Touch = 0x201,
    /// The DSi's touch chip in its own mode, which takes a faster clock.
    Codec = 0x200,
}

/// Ends any transfer that a loader left open.
pub fn reset(bus: &mut impl Bus) {
    wait(bus);
    regs::SPICNT.set(bus, 0);
}

/// Sends `command`, and then fills `reply`.
pub fn exchange(bus: &mut impl Bus, chip: Chip, command: &[u8], reply: &mut [u8]) {
    const HOLD: u16 = 1 << 11;
    const ENABLED: u16 = 1 << 15;
    let length = command.len() + reply.len();
    for index in 0..length {
        regs::SPICNT.set(bus, ENABLED | chip as u16 | if index + 1 < length { HOLD } else { 0 });
        regs::SPIDATA.set(bus, command.get(index).map_or(0, |&byte| byte.into()));
        wait(bus);
        if let Some(byte) = reply.get_mut(index.wrapping_sub(command.len())) {
            *byte = regs::SPIDATA.get(bus) as u8;
        }
    }
    bus.delay(1);
}

/// The same, for a reply of a fixed length.
pub fn ask<const N: usize>(bus: &mut impl Bus, chip: Chip, command: &[u8]) -> [u8; N] {
    let mut reply = [0; N];
    exchange(bus, chip, command, &mut reply);
    reply
}

fn wait(bus: &mut impl Bus) {
    const BUSY: u16 = 1 << 7;
    while regs::SPICNT.get(bus) & BUSY != 0 {}
}
