//! The .nds file: GBATEK's cartridge header, the two programs, the banner and the files.

mod banner;
mod dsi;
mod folder;
mod logo;
mod nitrofs;
mod passme;
mod program;

use std::ops::Range;

use anyhow::{Result, ensure};
pub use banner::Banner;
pub use folder::Tree;
pub use logo::Logo;
pub use program::Program;

const CRC: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_MODBUS);

/// The end of the secure area, which a loader would try to decrypt, and which a card does not give.
const SECURE_AREA_END: usize = 0x8000;
/// The most that the firmware loads.
const ARM9_LIMIT: usize = 0x3B_FE00;
/// The most that a DSi's own launcher loads.
const DSI_LAUNCHER_LIMIT: usize = 0x27_C000;
/// Cartridges and loaders read whole sectors.
const SECTOR: usize = 0x200;
/// Menus read a banner as if it were the longest kind, the DSi's.
const LONGEST_BANNER: usize = 0x23C0;
/// ndstool's code for homebrew, by which emulators and menus know that nothing is encrypted.
const GAME_CODE: [u8; 4] = *b"####";
const HEADER_CRC: usize = 0x15E;

/// What the user chooses of the header.
#[derive(Default)]
pub struct Header {
    pub logo: Option<Logo>,
    /// One sector with nothing for the DSi, and the ARM9's program straight after it.
    pub ds_only: bool,
}

impl Header {
    /// If some loader may refuse this program for its size.
    pub fn warning(&self, arm9: &Program) -> Option<String> {
        let size = arm9.bytes.len();
        (!self.ds_only && size > DSI_LAUNCHER_LIMIT).then(|| {
            format!(
                "code and data are {size} bytes, and a DSi's own launcher takes \
                 {DSI_LAUNCHER_LIMIT}, so Unlaunch may not start it; TWiLight Menu++ and hbmenu \
                 have no such limit. Load some assets from files to get under it"
            )
        })
    }
}

pub fn pack(
    arm9: &Program,
    arm7: &Program,
    banner: &Banner,
    header: &Header,
    files: Option<&Tree>,
) -> Result<Vec<u8>> {
    let size = arm9.bytes.len();
    ensure!(
        size <= ARM9_LIMIT,
        "the program is too big: its code and data are {size} bytes, and a loader takes {ARM9_LIMIT}"
    );
    let mut rom = vec![0; if header.ds_only { SECTOR } else { SECURE_AREA_END }];
    let mut append = |part: &[u8]| {
        let offset = rom.len();
        rom.extend(part);
        // Only the ARM9's program may lie before the secure area's end.
        rom.resize(rom.len().next_multiple_of(SECTOR).max(SECURE_AREA_END), 0xFF);
        offset
    };
    let offsets = [append(&arm9.bytes), append(&arm7.bytes), append(&banner.to_bytes())];
    rom.resize((offsets[2] + LONGEST_BANNER).next_multiple_of(SECTOR), 0xFF);
    if files.is_some() || arm9.layout.is_some() {
        nitrofs::append(&mut rom, files.unwrap_or(&Tree::empty()), arm9, offsets[0])?;
    }
    let ds_length = rom.len();
    if !header.ds_only {
        dsi::extend(&mut rom, size, banner.to_bytes().len());
    }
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
    let header_length = if header.ds_only { SECTOR as u32 } else { 0x4000 };
    put(0x080, [ds_length as u32, header_length].map(u32::to_le_bytes).as_flattened());
    let logo = match &header.logo {
        Some(logo) => logo.0,
        None if header.ds_only => Logo::blank(passme::entry_code()).0,
        None => Logo::blank([0; 4]).0,
    };
    put(Logo::PLACE.start, &logo);
    put(Logo::PLACE.end, &CRC.checksum(&logo).to_le_bytes());
    if header.ds_only {
        passme::add(&mut rom);
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    fn program(address: u32, size: usize) -> Program {
        Program { address, entry: address, bytes: vec![1; size], assets: Vec::new(), layout: None }
    }

    fn packed(size: usize, header: &Header) -> impl Fn(usize) -> usize + use<> {
        let (arm9, arm7) = (program(0x0200_0000, size), program(0x0380_0000, 4));
        let rom = pack(&arm9, &arm7, &Banner::named("game"), header, None).unwrap();
        move |at| u32::from_le_bytes(rom.as_chunks().0[at / 4]) as usize
    }

    #[test]
    fn on_a_ds_the_dsis_parts_and_a_path_after_them_miss_a_program_of_any_size() {
        for size in [4, 0x200, 0x27_C000, 0x28_0004, 0x38_8000, 0x3B_FE00] {
            let word = packed(size, &Header::default());
            for (at, area) in [(0x1C8, 0x240_0000..0x268_0000), (0x1D8, 0x2E8_0000..0x2F8_8000)] {
                let (start, end) = (word(at), word(at) + word(at + 4));
                assert!(start % (4 << 20) >= size && end % (4 << 20) + 0x1000 < 0x3F_0000);
                assert!(size > 0x27_C000 || area.contains(&start) && area.contains(&end));
            }
        }
    }

    #[test]
    fn only_a_program_that_a_dsis_launcher_refuses_is_warned_of() {
        let warning = |ds_only, size| Header { logo: None, ds_only }.warning(&program(0, size));
        assert_eq!([warning(false, 0x27_C000), warning(true, 0x27_C004)], [None, None]);
        assert!(warning(false, 0x27_C004).unwrap().contains("2605060 bytes"));
    }

    #[test]
    fn a_plain_header_keeps_a_given_logo_and_the_rest_past_the_secure_area() {
        let word = packed(4, &Header { logo: Some(Logo([7; 156])), ds_only: true });
        // The first word is `b 0x170`.
        assert_eq!([0, 0x20, 0x30, 0xC0].map(word), [0xEA00_005A, 0x200, 0x8000, 0x0707_0707]);
    }
}
