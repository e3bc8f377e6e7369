//! Owners of texture and palette memory.

use core::fmt;
use core::ops::Range;

use super::place::{Exposure, Kind, Place, Shape, Space};
use super::store::Store;
use crate::gl::{Gl, Sink};
use crate::gx::{PaletteBase, TexCoordSource, TexImageParam, TextureFormat, Wrap};
use crate::seam::Socket;
use crate::video::VideoError;
use crate::video::vram::VideoMemory;

/// An allocation of texel or palette memory, freed when it and its clones are dropped.
pub(crate) struct Allocation {
    store: &'static Store,
    pub(super) place: &'static Place,
}

impl Allocation {
    fn new(store: &'static Store, kind: Kind, bytes: usize) -> Result<Self, VideoError> {
        Ok(Self { store, place: store.allocate(Shape { kind, bytes })? })
    }

    /// For whole banks that have been taken.
    pub(super) fn of_banks(store: &'static Store, start: usize, bytes: usize) -> Self {
        Self { store, place: store.adopt(Shape { kind: Kind::Banks, bytes }, start) }
    }

    /// Its start, for commands that go to `S`.
    #[inline(always)]
    fn start_for<S: Sink>(&self) -> usize {
        if S::RECORDS {
            self.store.fix(self.place);
        } else {
            self.place.expose(Exposure::Drawn);
        }
        self.place.start.get()
    }

    pub(crate) fn socket(&self) -> Socket {
        self.store.socket
    }

    /// As `Banks::with_access`, for the first `bytes` of an allocation of texels.
    pub(crate) fn with_access(&self, bytes: usize, access: impl FnMut(VideoMemory, usize)) {
        let (start, banks) = (self.place.start.get(), &mut self.store.allocator.borrow_mut().banks);
        banks.with_access(Space::Texels, start..start + bytes, access);
    }
}

impl Clone for Allocation {
    fn clone(&self) -> Self {
        self.place.users.update(|users| users + 1);
        Self { ..*self }
    }
}

impl Drop for Allocation {
    fn drop(&mut self) {
        self.store.release(self.place);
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
/// be in use. While there is room, loads keep clear of it if it is bound or on screen, or was ever
/// bound in a [recording](crate::list::DisplayList::record).
///
/// That never costs a load its room. One that fits nowhere else takes that memory, and moves other
/// textures if it must. A recorded texture cannot move, so it takes that memory as it is recorded, if
/// that is where it belongs. The dropped texture is then unbound, but polygons already sent and lists
/// that bind it show the new texels. So keep a texture for as long as you call such a list.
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
    /// With no offset.
    param: TexImageParam,
    texels: Allocation,
    palette: Option<Palette>,
}

impl Texture {
    pub(super) fn allocate(
        store: &'static Store,
        param: TexImageParam,
    ) -> Result<Self, VideoError> {
        let compressed = param.format() == TextureFormat::Compressed4x4;
        let kind = if compressed { Kind::Compressed } else { Kind::Texels };
        Ok(Self::over(Allocation::new(store, kind, param.texel_bytes())?, param))
    }

    pub(super) fn over(texels: Allocation, param: TexImageParam) -> Self {
        Self { param: param.with_offset(0), texels, palette: None }
    }

    pub(super) fn texel_range(&self) -> Range<usize> {
        self.texels.place.range()
    }

    /// Empty, but for the 4x4 format.
    pub(super) fn block_range(&self) -> Range<usize> {
        let Place { shape, start, .. } = self.texels.place;
        shape.get().ranges(start.get()).nth(1).unwrap_or(0..0)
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
    ///
    /// A texture stays where this says, with one exception. If it was loaded around dropped ones, a
    /// later load that fits in no other way may move it. So ask once a level's loads are done.
    #[doc(alias = "glGetTexParameter")]
    pub fn param(&self) -> TexImageParam {
        self.tell();
        self.param_at(self.texels.place.start.get())
    }

    /// As [`param`](Self::param), for commands that go to `S` at once.
    #[inline(always)]
    pub(crate) fn param_for<S: Sink>(&self) -> TexImageParam {
        self.param_at(self.texels.start_for::<S>())
    }

    #[inline(always)]
    fn param_at(&self, start: usize) -> TexImageParam {
        TexImageParam::from_bits(self.param.to_bits() | (start / 8) as u32)
    }

    /// Notes that the game has its addresses.
    fn tell(&self) {
        self.texels.place.expose(Exposure::Told);
        self.palette.iter().for_each(|palette| palette.0.place.expose(Exposure::Told));
    }

    /// The palette's place, as the register takes it. It lasts as that of [`param`](Self::param) does.
    pub fn palette_base(&self) -> PaletteBase {
        self.tell();
        self.palette_base_at(self.palette.as_ref().map_or(0, |palette| palette.range().start))
    }

    #[inline(always)]
    fn palette_base_at(&self, start: usize) -> PaletteBase {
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
        let (step, start) = (self.palette_step(), palette.range().start);
        assert!(
            start.is_multiple_of(step) && start / step < 0x2000,
            "a texture of this format cannot address that palette"
        );
        // It must stay so if it moves.
        palette.0.place.shape.update(|shape| match shape.kind {
            Kind::Colors { packed, near } => {
                let kind = Kind::Colors { packed: packed && step == 8, near: near || step == 8 };
                Shape { kind, ..shape }
            }
            _ => shape,
        });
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

impl fmt::Debug for Texture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let param = self.param_at(self.texel_range().start);
        f.debug_tuple("Texture").field(&param).field(&self.palette).finish()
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
#[derive(Clone)]
pub struct Palette(Allocation);

impl Palette {
    /// `packed` is for the 4-colour format alone.
    pub(super) fn allocate(
        store: &'static Store,
        colors: usize,
        packed: bool,
    ) -> Result<Self, VideoError> {
        // Any palette that a 4-colour texture might use is within its reach.
        Allocation::new(store, Kind::Colors { packed, near: colors <= 4 }, 2 * colors).map(Self)
    }

    pub(super) fn range(&self) -> Range<usize> {
        self.0.place.range()
    }

    /// How many colours it has.
    #[doc(alias = "glGetColorTableParameterEXT")]
    pub fn colors(&self) -> usize {
        self.range().len() / 2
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
        self.tex_image_param(texture.param_for::<S>());
        if let Some(palette) = &texture.palette {
            self.palette_base(texture.palette_base_at(palette.0.start_for::<S>()));
        }
    }

    /// Leaves the polygons that follow untextured.
    #[inline]
    pub fn unbind_texture(&mut self) {
        self.tex_image_param(TexImageParam::NONE);
    }
}
