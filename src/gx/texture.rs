//! Texture coordinates and parameters.

use core::fmt;

use crate::math::T16;
use crate::register_value::{field_enum, register_value};

register_value! {
    /// A place in a texture, in texels from its top left corner.
    #[doc(alias("TEXCOORD", "TEXTURE_PACK"))]
    pub struct TexCoord(u32) {
        /// Across.
        s, with_s: T16 = 0..=15;
        /// Down.
        t, with_t: T16 = 16..=31;
    }
}

impl TexCoord {
    /// From coordinates. For constants there is [`tex_coord!`](crate::tex_coord).
    #[inline]
    pub const fn new(s: T16, t: T16) -> Self {
        Self(0).with_s(s).with_t(t)
    }
}

impl fmt::Display for TexCoord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.s(), self.t())
    }
}

/// A [`TexCoord`] constant, in texels. A coordinate out of range fails the build.
#[macro_export]
macro_rules! tex_coord {
    ($s:expr, $t:expr $(,)?) => {
        $crate::gx::TexCoord::new($crate::t16!($s), $crate::t16!($t))
    };
}

field_enum! {
    /// How texels are stored.
    #[doc(alias = "GL_TEXTURE_TYPE_ENUM")]
    pub enum TextureFormat {
        /// No texture: polygons show their vertex colours.
        None = 0,
        /// A byte: 3 bits of alpha over an index into 32 colours.
        #[doc(alias = "GL_RGB32_A3")]
        A3I5 = 1,
        /// A 2-bit index into 4 colours.
        #[doc(alias = "GL_RGB4")]
        Palette4 = 2,
        /// A 4-bit index into 16 colours.
        #[doc(alias = "GL_RGB16")]
        Palette16 = 3,
        /// An 8-bit index into 256 colours.
        #[doc(alias = "GL_RGB256")]
        Palette256 = 4,
        /// Blocks of 4x4 texels with up to four colours each: 3 bits a texel, and a large palette.
        #[doc(alias = "GL_COMPRESSED")]
        Compressed4x4 = 5,
        /// A byte: 5 bits of alpha over an index into 8 colours.
        #[doc(alias = "GL_RGB8_A5")]
        A5I3 = 6,
        /// A halfword: the colour, with bit 15 set where it is opaque.
        #[doc(alias = "GL_RGBA")]
        Direct = 7,
    }
}

impl TextureFormat {
    /// Bits a texel, not counting the halfword that each 4x4 block has besides.
    pub const fn texel_bits(self) -> usize {
        match self {
            Self::None => 0,
            Self::Palette4 | Self::Compressed4x4 => 2,
            Self::Palette16 => 4,
            Self::A3I5 | Self::A5I3 | Self::Palette256 => 8,
            Self::Direct => 16,
        }
    }

    /// The most colours that texels can reach in a palette.
    pub const fn max_colors(self) -> usize {
        match self {
            Self::None | Self::Direct => 0,
            Self::Palette4 => 4,
            Self::A5I3 => 8,
            Self::Palette16 => 16,
            Self::A3I5 => 32,
            Self::Palette256 => 256,
            Self::Compressed4x4 => 32768,
        }
    }
}

field_enum! {
    /// Where a vertex's texture coordinates come from.
    pub enum TexCoordSource {
        /// The last texture coordinates, as they are.
        #[doc(alias = "TEXGEN_OFF")]
        Raw = 0,
        /// The last texture coordinates times the texture matrix, whose translation counts in
        /// 16ths of a texel.
        #[doc(alias = "TEXGEN_TEXCOORD")]
        TexCoord = 1,
        /// The last texture coordinates plus the normal times the texture matrix, for reflections.
        /// The product counts in 16ths of a texel.
        #[doc(alias = "TEXGEN_NORMAL")]
        Normal = 2,
        /// The last texture coordinates plus the vertex times the texture matrix, for projection.
        /// The product counts in 16ths of a texel.
        #[doc(alias = "TEXGEN_POSITION")]
        Vertex = 3,
    }
}

/// What lies beyond a texture's edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wrap {
    /// The edge's texels, stretched.
    Clamp,
    /// The texture again.
    #[doc(alias = "GL_TEXTURE_WRAP_S")]
    Repeat,
    /// The texture again, with every second copy flipped.
    #[doc(alias = "GL_TEXTURE_FLIP_S")]
    Mirror,
}

register_value! {
    /// Where a texture is, and how to read it.
    #[doc(alias("TEXIMAGE_PARAM", "GFX_TEX_FORMAT"))]
    pub struct TexImageParam(u32) {
        /// The place in texture memory, in units of 8 bytes.
        offset, with_offset: u16 = 0..=15;
        /// Whether it repeats across.
        repeat_s, with_repeat_s: bool = 16..=16;
        /// Whether it repeats down.
        repeat_t, with_repeat_t: bool = 17..=17;
        /// Whether every second repeat across is flipped.
        flip_s, with_flip_s: bool = 18..=18;
        /// Whether every second repeat down is flipped.
        flip_t, with_flip_t: bool = 19..=19;
        /// The width is 8 shifted left by this, 0 to 7.
        width_shift, with_width_shift: u8 = 20..=22;
        /// The height is 8 shifted left by this, 0 to 7.
        height_shift, with_height_shift: u8 = 23..=25;
        /// How texels are stored.
        format, with_format: TextureFormat = 26..=28;
        /// Whether index 0 is transparent, in the formats of 4, 16 and 256 colours.
        #[doc(alias = "GL_TEXTURE_COLOR0_TRANSPARENT")]
        color0_transparent, with_color0_transparent: bool = 29..=29;
        /// Where texture coordinates come from.
        source, with_source: TexCoordSource = 30..=31;
    }
}

impl TexImageParam {
    /// No texture.
    pub const NONE: Self = Self(0);

    /// Whether a texture can be this wide or high: a power of two from 8 to 1024.
    pub const fn is_valid_side(texels: u32) -> bool {
        texels.is_power_of_two() && texels >= 8 && texels <= 1024
    }

    /// Sets both sides, in texels. Panics unless each is a power of two from 8 to 1024.
    #[must_use]
    #[track_caller]
    pub const fn with_size(self, width: u32, height: u32) -> Self {
        assert!(
            Self::is_valid_side(width) && Self::is_valid_side(height),
            "each side of a texture must be a power of two from 8 to 1024"
        );
        self.with_width_shift(width.ilog2() as u8 - 3).with_height_shift(height.ilog2() as u8 - 3)
    }

    /// Sets the repeat and flip bits, across and down.
    #[must_use]
    pub const fn with_wrap(self, s: Wrap, t: Wrap) -> Self {
        self.with_repeat_s(!matches!(s, Wrap::Clamp))
            .with_repeat_t(!matches!(t, Wrap::Clamp))
            .with_flip_s(matches!(s, Wrap::Mirror))
            .with_flip_t(matches!(t, Wrap::Mirror))
    }

    /// The width in texels.
    pub fn width(self) -> u32 {
        8 << self.width_shift()
    }

    /// The bytes that the texels take, not counting the blocks of a 4x4 texture.
    pub fn texel_bytes(self) -> usize {
        (self.width() * self.height()) as usize * self.format().texel_bits() / 8
    }

    /// The height in texels.
    pub fn height(self) -> u32 {
        8 << self.height_shift()
    }
}

register_value! {
    /// Where a texture's palette is.
    #[doc(alias("PLTT_BASE", "GFX_PAL_FORMAT"))]
    pub struct PaletteBase(u32) {
        /// The place in palette memory, in units of 16 bytes, or of 8 for the 4-colour format.
        offset, with_offset: u16 = 0..=12;
    }
}
