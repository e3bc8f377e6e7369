//! The arguments that a homebrew menu passes: the ROM's own path, and any more.

use core::ops::Range;

use ferrids_arm7::Page;

use super::is_dsi_mode;
use crate::seam::bus;

/// Where the header asks Unlaunch to put its list of drives, which ends with the ROM's path.
pub const DEVICE_LIST: usize = 0x02FF_DC00;

/// The word `_arg`, then the text's address and length.
const DESCRIPTOR: usize = 0x02FF_FE70;
const MAGIC: usize = 0x5F61_7267;
const MAIN_RAM: Range<usize> = 0x0200_0000..0x0300_0000;

/// The text, in memory that start-up does not clear.
#[repr(C)]
struct ArgumentBuffer {
    length: usize,
    text: [u8; 4092],
}

const BUFFER: usize = Page::ADDRESS + Page::ROOM;

/// The loader's arguments, from [`args`].
///
/// ```no_run
/// let rom_path = ferrids::system::args().next().unwrap_or("unknown");
/// ```
#[derive(Clone, Debug)]
pub struct Args(&'static [u8]);

/// The arguments from the menu that started the game. The first is the ROM's path, such as
/// `fat:/games/crab.nds` on a flashcart, or `sd:/crab.nds` on a DSi's own card.
///
/// Many flashcarts' own menus pass none, and nor does the host. An argument that is not UTF-8 ends
/// where it stops being so, and any past the first 4,092 bytes is left out.
#[doc(alias("argv", "__system_argv"))]
pub fn args() -> Args {
    if !bus::has_console() {
        return Args(&[]);
    }
    // SAFETY: start-up filled this, and nothing writes it again.
    let kept = unsafe { bus::shared::<ArgumentBuffer>(BUFFER) };
    Args(&kept.text[..kept.length])
}

impl Iterator for Args {
    type Item = &'static str;

    fn next(&mut self) -> Option<&'static str> {
        let argument = self.0.split_inclusive(|&byte| byte == 0).next()?;
        self.0 = &self.0[argument.len()..];
        Some(before_nul(argument).utf8_chunks().next().map_or("", |chunk| chunk.valid()))
    }
}

fn before_nul(text: &[u8]) -> &[u8] {
    text.split(|&byte| byte == 0).next().unwrap_or(text)
}

/// Copies the text from where the loader put it, which is where the game's statics will be.
pub(crate) fn rescue() {
    // SAFETY: each address is in main RAM, and nothing else runs yet. Any bytes are an `ArgumentBuffer`.
    unsafe {
        let kept = &mut *(BUFFER as *mut ArgumentBuffer);
        kept.length = 0;
        let [magic, start, length] = (DESCRIPTOR as *const [usize; 3]).read_volatile();
        if magic == MAGIC && MAIN_RAM.contains(&start) && length <= MAIN_RAM.end - start {
            kept.append(core::slice::from_raw_parts(start as *const u8, length));
        } else if is_dsi_mode() {
            kept.append_listed_path(&*(DEVICE_LIST as *const [u8; 0x400]));
        }
    }
}

impl ArgumentBuffer {
    /// As much as fits, in whole arguments.
    fn append(&mut self, text: &[u8]) {
        let mut whole = self.length;
        for &byte in text {
            let Some(place) = self.text.get_mut(self.length) else {
                self.length = whole;
                return;
            };
            (*place, self.length) = (byte, self.length + 1);
            whole = if byte == 0 { self.length } else { whole };
        }
    }

    /// The path in GBATEK's "DSi SD/MMC Device List", if its drive is the SD card. Menus differ in
    /// their name for that drive.
    fn append_listed_path(&mut self, list: &[u8; 0x400]) {
        const ENTRY: usize = 0x54;
        let (entries, path) =
            (list[..11 * ENTRY].as_chunks::<ENTRY>().0, before_nul(&list[0x3C0..]));
        let Some(colon) = path.iter().position(|&byte| byte == b':') else { return };
        let (drive, rest) = path.split_at(colon);
        let is_the_card = |entry: &[u8; ENTRY]| {
            let (letter, kind, name) = (entry[0], entry[1], before_nul(&entry[4..20]));
            letter.is_ascii_uppercase() && kind & 0x19 == 0 && name.iter().eq(drive)
        };
        if entries.iter().any(is_the_card) {
            self.append(b"sd");
            self.append(rest);
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    fn kept(fill: impl FnOnce(&mut ArgumentBuffer)) -> Vec<&'static str> {
        let mut kept = ArgumentBuffer { length: 0, text: [0xAA; 4092] };
        fill(&mut kept);
        Args(kept.text[..kept.length].to_vec().leak()).collect()
    }

    #[test]
    fn the_last_argument_needs_no_terminator_and_one_that_does_not_fit_is_left_out() {
        assert_eq!(kept(|kept| kept.append(b"")), [""; 0]);
        assert_eq!(kept(|kept| kept.append(b"a\0\0b\xFFc\0")), ["a", "", "b"]);
        assert_eq!(kept(|kept| kept.append("fat:/é.nds".as_bytes())), ["fat:/é.nds"]);
        assert_eq!(kept(|kept| kept.append(&[&b"a\0"[..], &[b'b'; 5000]].concat())), ["a"]);
    }

    #[test]
    fn the_device_list_gives_a_path_only_on_the_sd_card() {
        let listed = |path: &[u8]| {
            let mut list = [0; 0x400];
            list[..8].copy_from_slice(b"A\x81\x06\0nand");
            list[0x54..0x5C].copy_from_slice(b"I\0\x06\0sdmc");
            list[0x3C0..][..path.len()].copy_from_slice(path);
            kept(|kept| kept.append_listed_path(&list))
        };
        assert_eq!(listed(b"sdmc:/GAMES/CRAB.NDS"), ["sd:/GAMES/CRAB.NDS"]);
        for other in [&b"nand:/title/0.app"[..], b"", b":", &[0xFF; 64]] {
            assert_eq!(listed(other), [""; 0]);
        }
    }
}
