//! The .nds file: GBATEK's cartridge header, the two programs, the banner and the files.

mod banner;
mod dsi;
mod folder;
mod logo;
mod nitrofs;
mod program;

use std::ops::Range;

use anyhow::{Result, ensure};
pub use banner::Banner;
pub use folder::Tree;
pub use logo::Logo;
pub use program::Program;

const CRC: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_MODBUS);

/// Past the secure area, which a loader would try to decrypt.
const ARM9_OFFSET: usize = 0x8000;
/// The most that the firmware loads.
const ARM9_LIMIT: usize = 0x3B_FE00;
/// Cartridges and loaders read whole sectors.
const SECTOR: usize = 0x200;
/// Menus read a banner as if it were the longest kind, the DSi's.
const LONGEST_BANNER: usize = 0x23C0;
/// ndstool's code for homebrew, by which emulators and menus know that nothing is encrypted.
const GAME_CODE: [u8; 4] = *b"####";
const HEADER_CRC: usize = 0x15E;

pub fn pack(
    arm9: &Program,
    arm7: &Program,
    banner: &Banner,
    logo: &Logo,
    files: Option<&Tree>,
) -> Result<Vec<u8>> {
    let size = arm9.bytes.len();
    ensure!(
        size <= ARM9_LIMIT,
        "the program is too big: its code and data are {size} bytes, and a loader takes {ARM9_LIMIT}"
    );
    let mut rom = vec![0; ARM9_OFFSET];
    let mut append = |part: &[u8]| {
        let offset = rom.len();
        rom.extend(part);
        rom.resize(rom.len().next_multiple_of(SECTOR), 0xFF);
        offset
    };
    let offsets = [append(&arm9.bytes), append(&arm7.bytes), append(&banner.to_bytes())];
    rom.resize((offsets[2] + LONGEST_BANNER).next_multiple_of(SECTOR), 0xFF);
    if files.is_some() || arm9.layout.is_some() {
        nitrofs::append(&mut rom, files.unwrap_or(&Tree::empty()), arm9, offsets[0])?;
    }
    let ds_length = rom.len();
    dsi::extend(&mut rom, banner.to_bytes().len());
    let length = rom.len();

    let mut put = |at: usize, bytes: &[u8]| rom[at..at + bytes.len()].copy_from_slice(bytes);
    put(0x000, banner.short_title().as_bytes());
    put(0x00C, &GAME_CODE);
    put(0x010, b"00");
    put(0x014, &[length.div_ceil(128 * 1024).next_power_of_two().ilog2() as u8]);
    for (at, offset, program) in [(0x020, offsets[0], arm9), (0x030, offsets[1], arm7)] {
        let fields = [offset as u32, program.entry, program.address, program.bytes.len() as u32];
        put(at, fields.map(u32::to_le_bytes).as_flattened());
    }
    // The cartridge bus's usual timings, then the banner.
    put(0x060, [0x0058_6000, 0x0018_08F8, offsets[2] as u32].map(u32::to_le_bytes).as_flattened());
    put(0x06C, [CRC.checksum(&[]), 0x051E].map(u16::to_le_bytes).as_flattened());
    put(0x080, [ds_length as u32, 0x4000].map(u32::to_le_bytes).as_flattened());
    put(Logo::PLACE.start, &logo.0);
    put(Logo::PLACE.end, &CRC.checksum(&logo.0).to_le_bytes());
    let crc = CRC.checksum(&rom[..HEADER_CRC]);
    rom[HEADER_CRC..HEADER_CRC + 2].copy_from_slice(&crc.to_le_bytes());
    Ok(rom)
}

/// Where the ARM9's program is in any ROM, and the address that it is loaded at.
///
/// This is the check on a file before an emulator gets it, since they crash on a bad one.
pub fn arm9_of(rom: &[u8]) -> Result<(Range<usize>, usize)> {
    ensure!(rom.len() >= SECTOR, "it is too short to be a DS ROM");
    let stated = u16::from_le_bytes([rom[HEADER_CRC], rom[HEADER_CRC + 1]]);
    ensure!(
        stated == CRC.checksum(&rom[..HEADER_CRC]),
        "it is not a DS ROM: the header's CRC is wrong"
    );
    let word = |at: usize| u32::from_le_bytes(rom.as_chunks().0[at / 4]) as usize;
    let part = |at: usize| word(at)..word(at).saturating_add(word(at + 12));
    let end = part(0x20).end.max(part(0x30).end);
    ensure!(
        end <= rom.len(),
        "it is truncated: it has {} bytes, and its programs end at {end}",
        rom.len()
    );
    Ok((part(0x20), word(0x28)))
}
