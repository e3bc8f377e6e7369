//! The flash chip that holds the user's settings, and the radio's calibration.

use super::spi::{self, Chip};
use crate::{Bus, Settings};

/// Where most loaders leave a copy of the settings.
const COPY_IN_RAM: u32 = 0x02FF_FC80;

pub fn read<const N: usize>(bus: &mut impl Bus, address: u32) -> [u8; N] {
    const READ: u32 = 3 << 24;
    spi::ask(bus, Chip::Firmware, &(READ | address).to_be_bytes())
}

/// From the chip, since not every loader copies them to RAM; from that copy if it has none.
pub fn settings(bus: &mut impl Bus) -> Settings {
    let address = 8 * u32::from(u16::from_le_bytes(read(bus, 0x20)));
    Settings::newest(&[read(bus, address), read(bus, address + 256)]).unwrap_or_else(|| {
        Settings(core::array::from_fn(|index| bus.read(COPY_IN_RAM + index as u32, 1) as u8))
    })
}
