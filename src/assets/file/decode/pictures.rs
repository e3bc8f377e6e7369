//! Sprites and textures, which other kinds hold too.

use super::fields::Fields;
use crate::assets::{SpriteData, TextureData};
use crate::gx::{TexCoordSource, TexImageParam, TextureFormat};

pub(super) fn sprite(fields: &mut Fields) -> Option<SpriteData<'static>> {
    let ((tiles, palette), width, height) =
        (fields.tiles_and_palette()?, fields.size()?, fields.size()?);
    let is_valid = SpriteData::SIZES.contains(&(width, height))
        && tiles.len().is_multiple_of(width * height / 64);
    is_valid.then(|| SpriteData::new(tiles, palette, width, height))
}

pub(super) fn texture(fields: &mut Fields) -> Option<TextureData<'static>> {
    // The low half is an address in video memory.
    let param = TexImageParam::from_bits(fields.number()? & 0xFFFF_0000);
    let (texels, blocks, palette) = (fields.array()?, fields.array()?, fields.array::<u8>()?);
    let (format, width, height) = (param.format(), param.width(), param.height());
    let block_bytes = if format == TextureFormat::Compressed4x4 { texels.len() / 2 } else { 0 };
    let is_valid = format != TextureFormat::None
        && texels.len() == (width * height) as usize * format.texel_bits() / 8
        && blocks.len() == block_bytes
        && palette.len().is_multiple_of(2);
    is_valid.then(|| TextureData {
        param: param.with_source(TexCoordSource::TexCoord),
        blocks,
        ..TextureData::new(format, width, height, texels).with_palette_bytes(palette)
    })
}
