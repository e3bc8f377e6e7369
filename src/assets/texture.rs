//! A texture that is not in video memory yet.

use crate::gx::{TexCoordSource, TexImageParam, TextureFormat, Wrap};
use crate::math::Rgb15;

/// A palette, in either form that a game has one.
#[derive(Clone, Copy, Debug)]
pub(crate) enum PaletteSource<'a> {
    Typed(&'a [Rgb15]),
    Bytes(&'a [u8]),
}

impl PaletteSource<'_> {
    pub(crate) const fn len(self) -> usize {
        match self {
            Self::Typed(colors) => colors.len(),
            Self::Bytes(bytes) => bytes.len() / 2,
        }
    }

    pub(crate) fn get(self, index: usize) -> Rgb15 {
        match self {
            Self::Typed(colors) => colors[index],
            Self::Bytes(bytes) => Rgb15::from_bits(u16::from_le_bytes(bytes.as_chunks().0[index])),
        }
    }
}

/// A picture for polygons, for [`TextureMemory::load`](crate::video::TextureMemory::load): its
/// pixels, which are called *texels*, its palette, and how to read them. `include_texture!` makes
/// one from a file.
///
/// Each side is a power of two from 8 to 1024. It starts clamped at its edges, with coordinates
/// that go through the texture matrix. Every builder panics on data of the wrong size, which in a
/// constant fails the build.
///
/// ```
/// use ferrids::prelude::*;
/// const STRIPES: TextureData = TextureData::new(TextureFormat::Palette4, 8, 8, &[0b0101_0000; 16])
///     .with_palette(&[Rgb15::RED, Rgb15::WHITE])
///     .with_wrap(Wrap::Repeat, Wrap::Repeat);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct TextureData<'a> {
    pub(crate) param: TexImageParam,
    pub(crate) texels: &'a [u8],
    pub(crate) blocks: &'a [u8],
    pub(crate) colors: PaletteSource<'a>,
}

impl<'a> TextureData<'a> {
    /// From texels in rows, top first. Each side is a power of two from 8 to 1024.
    #[track_caller]
    pub const fn new(format: TextureFormat, width: u32, height: u32, texels: &'a [u8]) -> Self {
        let blank = Self::blank(format, width, height);
        let bytes = (width * height) as usize * format.texel_bits() / 8;
        assert!(texels.len() == bytes, "the texels are the wrong length for this size and format");
        Self { texels, ..blank }
    }

    /// With every texel zero, to fill in by [`edit`](crate::video::TextureMemory::edit).
    #[track_caller]
    pub const fn blank(format: TextureFormat, width: u32, height: u32) -> Self {
        assert!(!matches!(format, TextureFormat::None), "a texture needs a format");
        let param = TexImageParam::NONE.with_format(format).with_size(width, height);
        let param = param.with_source(TexCoordSource::TexCoord);
        Self { param, texels: &[], blocks: &[], colors: PaletteSource::Typed(&[]) }
    }

    /// Adds the palette. Leave it out to share another texture's.
    #[must_use]
    pub const fn with_palette(self, colors: &'a [Rgb15]) -> Self {
        Self { colors: PaletteSource::Typed(colors), ..self }
    }

    /// Adds the palette from a file, such as `PREFIX_pal.bin`: two bytes a colour.
    #[must_use]
    #[track_caller]
    pub const fn with_palette_bytes(self, bytes: &'a [u8]) -> Self {
        assert!(bytes.len().is_multiple_of(2), "a palette has two bytes a colour");
        Self { colors: PaletteSource::Bytes(bytes), ..self }
    }

    /// Adds what the 4x4 format needs besides, as in `PREFIX_idx.bin`: for each block, a halfword
    /// with its place in the palette and its mode.
    #[must_use]
    #[track_caller]
    pub const fn with_blocks(self, blocks: &'a [u8]) -> Self {
        assert!(2 * blocks.len() == self.texels.len(), "a 4x4 texture has two bytes a block");
        Self { blocks, ..self }
    }

    /// Sets what lies beyond the edges, across and down.
    #[must_use]
    pub const fn with_wrap(self, s: Wrap, t: Wrap) -> Self {
        Self { param: self.param.with_wrap(s, t), ..self }
    }

    /// Sets where texture coordinates come from.
    #[must_use]
    pub const fn with_source(self, source: TexCoordSource) -> Self {
        Self { param: self.param.with_source(source), ..self }
    }

    /// Makes index 0 transparent, in the formats of 4, 16 and 256 colours.
    #[must_use]
    pub const fn with_color0_transparent(self, transparent: bool) -> Self {
        Self { param: self.param.with_color0_transparent(transparent), ..self }
    }

    /// The size, format and settings.
    pub const fn param(&self) -> TexImageParam {
        self.param
    }
}
