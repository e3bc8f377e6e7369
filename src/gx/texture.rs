//! Texture coordinates and parameters.

use core::fmt;

use crate::math::T16;
use crate::register_value::{field_enum, register_value};

register_value! {
    /// The place in a texture that a vertex shows. Write a constant with
    /// [`tex_coord!`](crate::tex_coord).
    ///
    /// It counts texels, which are the texture's pixels, from the top left corner: not from 0 to 1,
    /// as in OpenGL. Send it before its vertex.
    ///
    /// ```
    /// use ferrids::{model::EngineModel, prelude::*};
    ///
    /// let mut gl = Gl::new(EngineModel::new());
    /// gl.begin(Primitive::Triangles, |p| {
    ///     // The top middle and the bottom corners of a texture of 64x64.
    ///     p.tex_coord(tex_coord!(32, 0));
    ///     p.vertex(vertex!(0, 1, 0));
    ///     p.tex_coord(tex_coord!(0, 64));
    ///     p.vertex(vertex!(-1, -1, 0));
    ///     p.tex_coord(tex_coord!(64, 64));
    ///     p.vertex(vertex!(1, -1, 0));
    /// });
    /// assert_eq!(gl.model().vertices()[1].tex_coord.t(), t16!(64));
    /// ```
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
    /// How a texture's pixels, its *texels*, are stored. There is 512 KiB at most for all of them,
    /// so use the smallest format that looks right. `include_texture!` picks one unless you do.
    ///
    /// All but [`Direct`](Self::Direct) index a palette, which needs [a bank of its
    /// own](crate::video::TextureMemory::add_palette_bank). Only [`A3I5`](Self::A3I5) and
    /// [`A5I3`](Self::A5I3) have levels of alpha, and they make a polygon count as translucent. In
    /// the others a texel is solid or absent.
    ///
    /// ```
    /// use ferrids::prelude::*;
    ///
    /// let kib = |format| TextureData::blank(format, 256, 256).param().texel_bytes() / 1024;
    /// assert_eq!(kib(TextureFormat::Direct), 128); // A whole bank.
    /// assert_eq!(kib(TextureFormat::Palette16), 32);
    /// ```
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
    /// Where a vertex's texture coordinates come from. With the texture matrix, this scrolls water,
    /// or makes metal reflect, without changing the mesh.
    ///
    /// The hardware works them out when it gets the command that each variant is named after, so
    /// bind the texture and set the matrix before that.
    ///
    /// ```
    /// use ferrids::{model::EngineModel, prelude::*};
    ///
    /// let mut gl = Gl::new(EngineModel::new());
    /// let water = TextureData::blank(TextureFormat::Direct, 8, 8);
    /// let water = TextureMemory::simulated().load(&water.with_source(TexCoordSource::TexCoord))?;
    /// gl.bind_texture(&water);
    /// gl.in_mode(MatrixMode::Texture, |gl| gl.translate(vec3!(3 * 16, 0, 0)));
    /// gl.tex_coord(tex_coord!(1, 0));
    /// gl.dot(Vertex::ORIGIN);
    /// assert_eq!(gl.model().vertices()[0].tex_coord, tex_coord!(4, 0));
    /// # Ok::<(), ferrids::video::VideoError>(())
    /// ```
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

/// What a polygon shows where its texture coordinates go past the texture's edge. It is set apart
/// for across and for down.
///
/// A [`TextureData`](crate::assets::TextureData) starts as [`Clamp`](Self::Clamp), so a floor that
/// should be tiled shows streaks until you change that. Only a whole texture repeats, and never a
/// part of one.
///
/// ```
/// use ferrids::prelude::*;
///
/// const FENCE: TextureData =
///     TextureData::blank(TextureFormat::Direct, 32, 32).with_wrap(Wrap::Repeat, Wrap::Clamp);
/// assert!(FENCE.param().repeat_s() && !FENCE.param().repeat_t());
/// ```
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
    /// Where a texture is in video memory, and how to read it: the register that
    /// [`Gl::bind_texture`](crate::gl::Gl::bind_texture) sets.
    ///
    /// It is only an address, and keeps nothing alive. Hold a [`Texture`](crate::video::Texture)
    /// unless you lay the memory out yourself.
    ///
    /// ```
    /// use ferrids::{gx::TexImageParam, prelude::*};
    ///
    /// let param = TexImageParam::NONE.with_format(TextureFormat::Palette16).with_size(64, 32);
    /// assert_eq!((param.width(), param.texel_bytes()), (64, 1024));
    /// ```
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
    /// Where a texture's palette is in video memory: the other register that
    /// [`Gl::bind_texture`](crate::gl::Gl::bind_texture) sets.
    ///
    /// What it counts in depends on the texture's format, so one value is not right for every
    /// texture.
    ///
    /// ```
    /// use ferrids::gx::PaletteBase;
    ///
    /// // Byte 64, or for a texture of four colours, byte 32.
    /// let base = PaletteBase::from_bits(0).with_offset(4);
    /// assert_eq!(base.to_bits(), 4);
    /// ```
    #[doc(alias("PLTT_BASE", "GFX_PAL_FORMAT"))]
    pub struct PaletteBase(u32) {
        /// The place in palette memory, in units of 16 bytes, or of 8 for the 4-colour format.
        offset, with_offset: u16 = 0..=12;
    }
}
