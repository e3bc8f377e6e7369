//! The logo in the header. Nintendo's is not ours to ship, and homebrew loaders do not need it.

use std::ops::Range;
use std::path::Path;

use anyhow::{Result, ensure};
use ferrids_convert::files::{self, MIB};

use super::CRC;

pub struct Logo(pub(super) [u8; 156]);

impl Logo {
    pub(super) const PLACE: Range<usize> = 0xC0..0x15C;
    /// What the BIOS wants the logo's checksum to be.
    const CHECKSUM: u16 = 0xCF56;

    /// From a file of just the logo, or from a ROM's header.
    pub fn read(path: &Path) -> Result<Self> {
        let file = files::read(path, 512 * MIB)?;
        let is_rom = super::arm9_of(&file).is_ok();
        let bytes = if is_rom { &file[Self::PLACE] } else { &file };
        ensure!(
            bytes.len() == Self::PLACE.len(),
            "{}: a logo is 156 bytes or a DS ROM, and this is {} bytes of something else",
            path.display(),
            bytes.len()
        );
        Ok(Self(bytes.try_into()?))
    }

    /// `start` and zeros, but for two bytes that give the checksum which the BIOS and some loaders
    /// look for.
    pub(super) fn blank(start: [u8; 4]) -> Self {
        let (mut logo, mut body) = ([0; 156], CRC.digest());
        logo[..4].copy_from_slice(&start);
        body.update(&logo[..154]);
        let tail = (0..=u16::MAX).map(u16::to_le_bytes).find(|tail| {
            let mut digest = body.clone();
            digest.update(tail);
            digest.finalize() == Self::CHECKSUM
        });
        logo[154..].copy_from_slice(&tail.expect("two bytes can give any 16-bit CRC"));
        Self(logo)
    }
}
