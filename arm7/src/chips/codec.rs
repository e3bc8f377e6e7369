//! The DSi's touch chip in its own mode, where it scans the panel by itself into a buffer.

use super::spi::{self, Chip};
use super::touch::{Samples, Scan};
use crate::Bus;

const PAGE: u8 = 0;
const SCANNER_PAGE: u8 = 3;
const BUFFER_PAGE: u8 = 0xFC;

const STATUS: u8 = 0x09;
const BUFFER_MODE: u8 = 0x0E;

fn write(bus: &mut impl Bus, register: u8, value: u8) {
    spi::exchange(bus, Chip::Codec, &[register << 1, value], &mut []);
}

fn read<const N: usize>(bus: &mut impl Bus, register: u8) -> [u8; N] {
    spi::ask(bus, Chip::Codec, &[register << 1 | 1])
}

/// Whether a DSi's chip is in its own mode, and not imitating the DS's.
///
/// The imitation answers all ones for the temperature. In its own mode the chip takes that odd
/// command as a read, of registers that never hold all ones.
pub fn is_native(bus: &mut impl Bus) -> bool {
    const TEMPERATURE: u8 = 0x85;
    // To the imitation, these two bytes hold no whole command.
    spi::exchange(bus, Chip::Touch, &[PAGE << 1, SCANNER_PAGE], &mut []);
    u16::from_be_bytes(spi::ask(bus, Chip::Touch, &[TEMPERATURE])) >> 3 & 0xFFF != 0xFFF
}

/// GBATEK's set-up, but with pressure in each scan, and the longer waits that it needs.
pub fn start_scanning(bus: &mut impl Bus) {
    let steps = [
        (PAGE, SCANNER_PAGE),
        (BUFFER_MODE, 0x00), // Off while it is set up.
        (0x02, 0x18),        // Running, at the clock for 12 bits.
        (0x0F, 0xA0),        // The time between scans.
        (BUFFER_MODE, 0x28), // Five samples of each channel.
        (0x03, 0x8B),        // The pen starts a scan of X, Y, Z1 and Z2.
        (0x05, 0x04),        // The panel's time to settle.
        (0x04, 0x46),        // Its times to charge and to sense the pen.
        (0x12, 0x00),        // No delay on release.
        (BUFFER_MODE, 0xA8), // On.
    ];
    steps.into_iter().for_each(|(register, value)| write(bus, register, value));
}

/// Switches the microphone on, at a gain from 0 to 3, or off, in GBATEK's order.
pub fn switch_microphone(bus: &mut impl Bus, gain: Option<u8>) {
    // Each is a page and a register.
    const BIAS: (u8, u8) = (1, 0x2E);
    const HALF_DECIBELS: (u8, u8) = (1, 0x2F);
    const CONVERTER: (u8, u8) = (0, 0x51);
    const MUTE: (u8, u8) = (0, 0x52);
    let steps: &[_] = match gain {
        Some(gain) => &[(BIAS, 3), (CONVERTER, 0x80), (MUTE, 0), (HALF_DECIBELS, 31 + 12 * gain)],
        None => &[(MUTE, 0x80), (CONVERTER, 0), (BIAS, 0)],
    };
    for &((page, register), value) in steps {
        write(bus, PAGE, page);
        write(bus, register, value);
    }
}

pub fn scan(bus: &mut impl Bus) -> Scan {
    const IDLE: u8 = 1 << 6;
    const NOT_FILLED: u8 = 1 << 1;
    const RELEASED: u16 = 0x7000;
    const CHANGED: u16 = 0x8000;

    write(bus, PAGE, SCANNER_PAGE);
    let ([status], [buffer]) = (read(bus, STATUS), read(bus, BUFFER_MODE));
    if status & 0xC0 == IDLE || buffer & NOT_FILLED != 0 {
        return Scan::Released;
    }
    write(bus, PAGE, BUFFER_PAGE);
    let bytes: [u8; 40] = read(bus, 1);
    let [x, y, z1, z2] = [0, 10, 20, 30].map(|channel| {
        [0, 2, 4, 6, 8].map(|at| u16::from_be_bytes([bytes[channel + at], bytes[channel + at + 1]]))
    });
    match [x, y].as_flattened().iter().fold(0, |flags, sample| flags | sample) {
        flags if flags & RELEASED != 0 => Scan::Released,
        flags if flags & CHANGED != 0 => Scan::Unsettled,
        _ => Scan::Touched(Samples { x, y, z1, z2 }),
    }
}
