//! Owners of texture and palette memory.

use core::cell::{Cell, RefCell};
use core::fmt;
use core::ops::Range;

use super::allocator::{Space, TextureAllocator, blocks_of};
use super::retired::Exposure;
use crate::gl::{Gl, Sink};
use crate::gx::{PaletteBase, TexCoordSource, TexImageParam, TextureFormat, Wrap};
use crate::video::VideoError;
use crate::video::vram::VideoMemory;

/// An allocation of texel memory, freed when it is dropped.
pub(crate) struct Allocation {
    allocator: &'static RefCell<TextureAllocator>,
    start: usize,
    bytes: usize,
    exposure: Cell<Exposure>,
}

impl Allocation {
    pub(super) fn new(
        allocator: &'static RefCell<TextureAllocator>,
        start: usize,
        bytes: usize,
    ) -> Self {
        Self { allocator, start, bytes, exposure: Cell::new(Exposure::Unused) }
    }

    #[inline]
    pub(super) fn expose(&self, exposure: Exposure) {
        self.exposure.set(self.exposure.get().max(exposure));
    }

    /// Changes what the host keeps, if it keeps anything.
    #[cfg(not(ds))]
    pub(crate) fn with_contents(&self, change: impl FnOnce(&mut super::TextureContents)) {
        if let Some(contents) = self.allocator.borrow().contents.upgrade() {
            change(&mut contents.borrow_mut());
        }
    }

    /// As `TextureAllocator::with_access`, for the first `bytes` of the allocation.
    pub(crate) fn with_access(&self, bytes: usize, access: impl FnMut(VideoMemory, usize)) {
        self.allocator.borrow_mut().with_access(
            Space::Texels,
            self.start..self.start + bytes,
            access,
        );
    }
}

impl Drop for Allocation {
    fn drop(&mut self) {
        let range = self.start..self.start + self.bytes;
        self.allocator.borrow_mut().free(Space::Texels, range, self.exposure.get());
    }
}

/// A picture in video memory that polygons can show, from
/// [`TextureMemory::load`](super::TextureMemory::load). [`Gl::bind_texture`] picks it for the
/// polygons that follow. Dropping it frees its memory.
///
/// The hardware has no filtering and no mipmaps: each pixel shows one texel, times the vertex
/// colour.
///
/// The screen shows a frame while the next is being sent, so a dropped texture or palette may still
/// be in use. Loads keep clear of it while it is bound or on screen, and for good if it was bound
/// in a [recording](crate::list::DisplayList::record).
///
/// The catch is a load that fits nowhere else, which takes that memory rather than fail. The
/// dropped texture is then unbound, but polygons already sent and lists that bind it show the new
/// texels. So keep a texture for as long as you call such a list.
///
/// ```
/// use ferrids::{prelude::*, render::Simulator};
///
/// // The left half of each row is colour 0, and the right half colour 1.
/// const FLAG: TextureData =
///     TextureData::new(TextureFormat::Palette4, 8, 8, [[0, 0b0101_0101]; 8].as_flattened())
///         .with_palette(&[Rgb15::RED, Rgb15::BLUE]);
///
/// let mut ds = Simulator::new();
/// let flag = ds.textures.load(&FLAG).unwrap();
/// ds.gl.bind_texture(&flag);
/// ds.gl.begin(Primitive::Quads, |p| {
///     p.tex_coord(tex_coord!(0, 0));
///     p.vertices([vertex!(-1, 1, 0), vertex!(-1, -1, 0)]);
///     p.tex_coord(tex_coord!(8, 0));
///     p.vertices([vertex!(1, -1, 0), vertex!(1, 1, 0)]);
/// });
/// assert_eq!(ds.picture().pixel(200, 96).to_rgb8(), [0, 0, 255]);
/// ```
#[doc(alias("glDeleteTextures", "glResetTextures"))]
pub struct Texture {
    // It is small, since a model holds sixteen, and games keep models on the stack.
    param: TexImageParam,
    allocator: &'static RefCell<TextureAllocator>,
    exposure: Cell<Exposure>,
    palette: Option<Palette>,
}

impl Texture {
    pub(super) fn allocate(
        allocator: &'static RefCell<TextureAllocator>,
        param: TexImageParam,
    ) -> Result<Self, VideoError> {
        let start = allocator.borrow_mut().allocate_texture(param)?;
        Ok(Self::at(allocator, param, start))
    }

    pub(super) fn at(
        allocator: &'static RefCell<TextureAllocator>,
        param: TexImageParam,
        start: usize,
    ) -> Self {
        let param = param.with_offset((start / 8) as u16);
        Self { param, allocator, exposure: Cell::new(Exposure::Unused), palette: None }
    }

    pub(super) fn texel_range(&self) -> Range<usize> {
        let start = 8 * usize::from(self.param.offset());
        start..start + self.param.texel_bytes()
    }

    /// Empty, but for the 4x4 format.
    pub(super) fn block_range(&self) -> Range<usize> {
        if self.param.format() != TextureFormat::Compressed4x4 {
            return 0..0;
        }
        let start = blocks_of(self.texel_range().start);
        start..start + self.param.texel_bytes() / 2
    }

    /// The width in texels.
    #[doc(alias = "GL_GET_TEXTURE_WIDTH")]
    pub fn width(&self) -> u32 {
        self.param.width()
    }

    /// The height in texels.
    #[doc(alias = "GL_GET_TEXTURE_HEIGHT")]
    pub fn height(&self) -> u32 {
        self.param.height()
    }

    /// The place, size, format and settings, as the register takes them.
    #[doc(alias = "glGetTexParameter")]
    pub fn param(&self) -> TexImageParam {
        self.expose(Exposure::Drawn);
        self.param
    }

    /// Notes that its addresses have been given out.
    #[inline]
    fn expose(&self, exposure: Exposure) {
        self.exposure.set(self.exposure.get().max(exposure));
        if let Some(palette) = &self.palette {
            palette.exposure.set(palette.exposure.get().max(exposure));
        }
    }

    /// The palette's place, as the register takes it.
    pub fn palette_base(&self) -> PaletteBase {
        self.expose(Exposure::Drawn);
        let start = self.palette.as_ref().map_or(0, |palette| palette.start);
        PaletteBase::from_bits(0).with_offset((start / self.palette_step()) as u16)
    }

    fn palette_step(&self) -> usize {
        if self.param.format() == TextureFormat::Palette4 { 8 } else { 16 }
    }

    /// The palette. Clone it to share it.
    pub fn palette(&self) -> Option<&Palette> {
        self.palette.as_ref()
    }

    /// Replaces the palette, from the next bind on.
    ///
    /// Panics if this format cannot address it, which can happen only between the 4-colour format
    /// and another.
    #[doc(alias = "glAssignColorTable")]
    #[track_caller]
    pub fn set_palette(&mut self, palette: Palette) {
        let step = self.palette_step();
        assert!(
            palette.start.is_multiple_of(step) && palette.start / step < 0x2000,
            "a texture of this format cannot address that palette"
        );
        self.palette = Some(palette);
    }

    /// Sets what lies beyond the edges, from the next bind on.
    #[doc(alias = "glTexParameter")]
    pub fn set_wrap(&mut self, s: Wrap, t: Wrap) {
        self.param = self.param.with_wrap(s, t);
    }

    /// Sets where texture coordinates come from, from the next bind on.
    pub fn set_source(&mut self, source: TexCoordSource) {
        self.param = self.param.with_source(source);
    }

    /// Sets whether index 0 is transparent, from the next bind on.
    pub fn set_color0_transparent(&mut self, transparent: bool) {
        self.param = self.param.with_color0_transparent(transparent);
    }
}

impl Drop for Texture {
    fn drop(&mut self) {
        for range in [self.texel_range(), self.block_range()] {
            if !range.is_empty() {
                self.allocator.borrow_mut().free(Space::Texels, range, self.exposure.get());
            }
        }
    }
}

impl fmt::Debug for Texture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Texture").field(&self.param).field(&self.palette).finish()
    }
}

/// The colours that a [`Texture`]'s texels index, in video memory. Another palette gives the same
/// texels other colours, as for a second team's shirts.
///
/// Clones share it, so an edit shows in them all, and it is freed with the last. It is for 3D
/// alone: backgrounds and sprites have palettes of their own.
///
/// ```
/// use ferrids::{prelude::*, render::Simulator};
/// # fn triangle(gl: &mut Gl<impl Sink>) {
/// #     let corners = [vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)];
/// #     gl.begin(Primitive::Triangles, |p| p.vertices(corners));
/// # }
///
/// let mut ds = Simulator::new();
/// let data = TextureData::blank(TextureFormat::Palette16, 8, 8).with_palette(&[Rgb15::RED]);
/// let mut shirt = ds.textures.load(&data)?;
/// shirt.set_palette(ds.textures.load_palette(&[Rgb15::BLUE])?);
///
/// ds.gl.bind_texture(&shirt);
/// triangle(&mut ds.gl);
/// assert_eq!(ds.picture().pixel(128, 96).to_rgb8(), [0, 0, 255]);
/// # Ok::<(), ferrids::video::VideoError>(())
/// ```
pub struct Palette {
    allocator: &'static RefCell<TextureAllocator>,
    start: usize,
    colors: usize,
    exposure: Cell<Exposure>,
}

impl Palette {
    pub(super) fn allocate(
        allocator: &'static RefCell<TextureAllocator>,
        colors: usize,
        packed: bool,
    ) -> Result<Self, VideoError> {
        let start = allocator.borrow_mut().allocate_palette(colors, packed)?;
        Ok(Self { allocator, start, colors, exposure: Cell::new(Exposure::Unused) })
    }

    pub(super) fn range(&self) -> Range<usize> {
        self.start..self.start + 2 * self.colors
    }

    /// How many colours it has.
    #[doc(alias = "glGetColorTableParameterEXT")]
    pub fn colors(&self) -> usize {
        self.colors
    }
}

impl Clone for Palette {
    fn clone(&self) -> Self {
        self.allocator.borrow_mut().count_palette_user(self.range(), 1, self.exposure.get());
        Self { exposure: self.exposure.clone(), ..*self }
    }
}

impl Drop for Palette {
    fn drop(&mut self) {
        self.allocator.borrow_mut().count_palette_user(self.range(), -1, self.exposure.get());
    }
}

impl fmt::Debug for Palette {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Palette").field(&self.range()).finish()
    }
}

impl<S: Sink> Gl<S> {
    /// Textures the polygons that follow.
    #[doc(alias = "glBindTexture")]
    #[inline]
    pub fn bind_texture(&mut self, texture: &Texture) {
        texture.expose(if S::RECORDS { Exposure::Recorded } else { Exposure::Drawn });
        self.tex_image_param(texture.param);
        if texture.palette.is_some() {
            self.palette_base(texture.palette_base());
        }
    }

    /// Leaves the polygons that follow untextured.
    #[inline]
    pub fn unbind_texture(&mut self) {
        self.tex_image_param(TexImageParam::NONE);
    }
}
