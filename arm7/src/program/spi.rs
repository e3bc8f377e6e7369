//! The three chips on the serial bus: power, firmware and the touch screen.

use ferrids_arm7::{Settings, Status};

use crate::{bios, regs};

/// `SPICNT`'s device and speed for each.
#[derive(Clone, Copy)]
enum Chip {
    Power = 0x002,
    Firmware = 0x100,
    Touch = 0x201,
}

/// Sends the bytes, and replaces each with the one that came back.
fn exchange(chip: Chip, bytes: &mut [u8]) {
    const BUSY: u16 = 1 << 7;
    const HOLD: u16 = 1 << 11;
    const ENABLED: u16 = 1 << 15;
    let wait = || while regs::SPICNT.get() & BUSY != 0 {};
    let length = bytes.len();
    wait();
    for (index, byte) in bytes.iter_mut().enumerate() {
        regs::SPICNT.set(ENABLED | chip as u16 | if index + 1 < length { HOLD } else { 0 });
        regs::SPIDATA.set((*byte).into());
        wait();
        *byte = regs::SPIDATA.get() as u8;
    }
    bios::delay(1);
}

/// Switches the amplifier and both backlights on, and makes the touch chip report the pen.
pub fn reset() {
    const AMPLIFIER_AND_BACKLIGHTS: u8 = 0b1101;
    // Ends any transfer that a loader left open.
    regs::SPICNT.set(0);
    set_power(AMPLIFIER_AND_BACKLIGHTS);
    measure(Axis::Y);
}

/// The power chip's control register.
pub fn power() -> u8 {
    let mut bytes = [0x80, 0];
    exchange(Chip::Power, &mut bytes);
    bytes[1]
}

pub fn set_power(control: u8) {
    const SHUT_DOWN: u8 = 1 << 6;
    exchange(Chip::Power, &mut [0, control & !SHUT_DOWN]);
}

fn read_firmware(address: u32) -> [u8; 256] {
    const READ: u32 = 3 << 24;
    let mut bytes = [0; 4 + 256];
    bytes[..4].copy_from_slice(&(READ | address).to_be_bytes());
    exchange(Chip::Firmware, &mut bytes);
    let [_, _, _, _, data @ ..] = bytes;
    data
}

/// From the firmware, since not every loader copies them to RAM; from that copy if it has none.
pub fn settings() -> Settings {
    let header = read_firmware(0);
    let address = 8 * u32::from(u16::from_le_bytes([header[0x20], header[0x21]]));
    Settings::newest(&[read_firmware(address), read_firmware(address + 256)])
        // SAFETY: this is main RAM, and any bytes are a `Settings`.
        .unwrap_or_else(|| unsafe { (0x027F_FC80 as *const Settings).read_volatile() })
}

#[derive(Clone, Copy)]
enum Axis {
    X = 5,
    Y = 1,
}

/// The median of five readings of 12 bits, since the panel is noisy.
fn measure(axis: Axis) -> u16 {
    const START: u8 = 1 << 7;
    let mut readings = [0; 5].map(|_| {
        let mut bytes = [START | (axis as u8) << 4, 0, 0];
        exchange(Chip::Touch, &mut bytes);
        u16::from_be_bytes([bytes[1], bytes[2]]) >> 3 & 0xFFF
    });
    readings.sort_unstable();
    readings[2]
}

/// The raw position, if the pen stays down while it is measured.
pub fn touch() -> Option<[u16; 2]> {
    const RELEASED: u16 = 0xFFF;
    let down = || regs::keys() & Status::TOUCH != 0;
    let reading = down().then(|| [Axis::X, Axis::Y].map(measure))?;
    // The pen's line needs a moment to follow the panel again.
    bios::delay(20);
    (down() && reading[1] != RELEASED).then_some(reading)
}
