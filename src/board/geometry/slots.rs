//! The slots of video memory that a frame's polygons are painted from.

use crate::board::Fault;
use crate::board::video::Video;
use crate::gx::{PaletteBase, TexImageParam, TextureFormat};

const TEXTURE_SLOT: usize = 0x2_0000;
const PALETTE_SLOT: usize = 0x4000;

/// A bit for each.
#[derive(Clone, Copy, Default)]
pub(super) struct Slots {
    textures: u8,
    palettes: u8,
}

impl Slots {
    pub(super) fn add(&mut self, texture: TexImageParam, palette: PaletteBase) {
        let format = texture.format();
        if format == TextureFormat::None {
            return;
        }
        self.textures |= 1 << (8 * usize::from(texture.offset()) / TEXTURE_SLOT);
        self.textures |= u8::from(format == TextureFormat::Compressed4x4) << 1;
        if format != TextureFormat::Direct {
            let step = if format == TextureFormat::Palette4 { 8 } else { 16 };
            self.palettes |= 1 << (step * usize::from(palette.offset()) / PALETTE_SLOT % 8);
        }
    }

    /// Fails unless each has a bank.
    pub(super) fn check(self, video: &Video) -> Result<(), Fault> {
        let slots = |set: u8| (0..8).filter(move |slot| set >> slot & 1 != 0);
        if let Some(slot) = slots(self.textures).find(|&slot| !video.has_texture_slot(slot)) {
            return Err(Fault::NoTextureBank((slot * TEXTURE_SLOT) as u32));
        }
        let mut offsets = slots(self.palettes).map(|slot| slot * PALETTE_SLOT);
        let missing = offsets.find(|&offset| !video.has_texture_palette(offset));
        missing.map_or(Ok(()), |offset| Err(Fault::NoPaletteBank(offset as u32)))
    }
}
