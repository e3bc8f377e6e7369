//! The part of the header that lets a DSi or a 3DS start the ROM in DSi mode.
//!
//! Homebrew loaders check no hash or signature, and only Nintendo has the keys, so those stay zero.

use ferrids::__private::DEVICE_LIST;

use super::{GAME_CODE, SECTOR};

/// Appends the DSi's two programs, and fills in its fields of the header.
///
/// The same code runs in both modes, so each program is a blank sector. They are there because no
/// common tool writes a ROM without them, and loaders may not expect one.
pub(super) fn extend(rom: &mut Vec<u8>, arm9_length: usize, banner_length: usize) {
    // A DS repeats its 4 MiB under both of GBATEK's areas for these programs, and Pico Loader puts the
    // ROM's path after the first on any console. So both go where a DS has nothing of the ARM9's.
    let free = arm9_length.next_multiple_of(SECTOR) as u32;
    let addresses = [0x0240_0000 + free, (0x02C0_2000 + free).max(0x02E8_0000)];
    let arm9i = rom.len().next_multiple_of(2 * SECTOR);
    rom.resize(arm9i, 0xFF);
    rom.resize(arm9i + 2 * SECTOR, 0);
    let [arm9i, sector, length] = [arm9i, SECTOR, rom.len()].map(|number| number as u32);

    // For the DS and the DSi, with a part for the DSi alone that is not encrypted.
    (rom[0x012], rom[0x01C]) = (2, 1);
    let fields: [(usize, &[u32]); 10] = [
        // The new work RAM, which goes unused, as homebrew lays it out: block A for the ARM7, and B
        // and C for the ARM9; each processor's windows; and the old shared RAM for the ARM7.
        (0x180, &[0x8D89_8581, 0x8C88_8480, 0x9C98_9490, 0x8C88_8480, 0x9C98_9490]),
        (0x194, &[0, 0x07C0_3740, 0x0740_3700, 0x0040_3000, 0x07C0_3740, 0x0740_3700, 0x0300_000F]),
        // Every region, and homebrew's usual rights, of which the SD slot matters.
        (0x1B0, &[u32::MAX, 0x138, 0x8004_0407]),
        // The touch chip in its own mode, in which it measures pressure.
        (0x1BC, &[1 << 24]),
        (0x1C0, &[arm9i, 0, addresses[0], sector]),
        (0x1D0, &[arm9i + sector, DEVICE_LIST as u32, addresses[1], sector]),
        (0x208, &[banner_length as u32, 0x1_0000, length]),
        // The title: the game's code backward, and the kind that runs from a file.
        (0x230, &[u32::from_be_bytes(GAME_CODE)]),
        (0x234, &[0x3_0004]),
        // For any age.
        (0x2F0, &[0x8080_8080; 4]),
    ];
    for (at, words) in fields {
        for (place, word) in rom[at..].as_chunks_mut().0.iter_mut().zip(words) {
            *place = word.to_le_bytes();
        }
    }
}
