//! Bitmap layers of every size and depth.

use core::marker::PhantomData;
use core::ops::{Deref, Range};

use super::layout::Block;
use super::palette::{BitDepth, EXTENDED};
use super::pixels::{draw_image, draw_target, spans};
use super::tile_map::pixel_at;
use super::{Background, Backgrounds, Engine2d, EngineId, Kind, Layer, SharedPalette, Transform};
use crate::assets::{ImageData, TileData};
use crate::math::{Rect, Rgb15, Vec2};
use crate::regs::BackgroundControl;
use crate::text::{Letter, TextColors};
use crate::video::vram::VideoMemory;
use crate::video::{OPAQUE, VideoError};

/// The width and height of a [`Canvas`].
///
/// The hardware has no others. It takes the memory for all of its pixels, seen or not.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut ds: Ds) -> Result<(), VideoError> {
/// let (size, pages) = (CanvasSize::S512x256, Buffering::Single);
/// let wide = Canvas::new(&mut ds.main.backgrounds, Layer::L3, size, pages)?;
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CanvasSize {
    /// 128 by 128.
    S128x128,
    /// The screen's size. It saves memory, but cannot move, turn or repeat.
    S256x192,
    /// 256 by 256.
    S256x256,
    /// 512 by 256.
    S512x256,
    /// 512 by 512.
    S512x512,
    /// A large bitmap: of 8 bits, on layer 2 of the main engine, in all of banks A to D. The only other
    /// layer that shows with it is the 3D picture.
    #[doc(alias("BgSize_B8_512x1024", "MODE_6_2D"))]
    S512x1024,
    /// The other large bitmap.
    #[doc(alias = "BgSize_B8_1024x512")]
    S1024x512,
}

impl CanvasSize {
    /// The width, the height, and the hardware's number for them.
    const fn shape(self) -> (usize, usize, u8) {
        match self {
            Self::S128x128 => (128, 128, 0),
            Self::S256x192 => (256, 192, 1),
            Self::S256x256 => (256, 256, 1),
            Self::S512x256 => (512, 256, 2),
            Self::S512x512 => (512, 512, 3),
            Self::S512x1024 => (512, 1024, 0),
            Self::S1024x512 => (1024, 512, 1),
        }
    }
}

/// How many pages a [`Canvas`] has. With one, the screen can show a picture that is half drawn.
/// With two, nothing that you draw shows until [`Canvas::flip`].
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut ds: Ds) -> Result<(), VideoError> {
/// let (size, pages) = (CanvasSize::S128x128, Buffering::Double);
/// let mut canvas = Canvas::new(&mut ds.main.backgrounds, Layer::L3, size, pages)?;
/// canvas.fill(Rgb15::RED);
/// wait_for_vblank();
/// canvas.flip();
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Buffering {
    /// One: drawing shows at once.
    Single,
    /// Two, in twice the memory: drawing goes to the one that is hidden.
    Double,
}

/// What a [`Canvas`] holds: [`Rgb15`], or a `u8` that is the index of a colour in its palette.
///
/// Name it to write code for either. It is sealed, since the hardware has no other kind of bitmap.
///
/// ```no_run
/// use ferrids::video::{Canvas, CanvasPixel};
///
/// fn draw_gauge<P: CanvasPixel>(canvas: &mut Canvas<P>, length: i32, color: P) {
///     canvas.fill_rectangle(0..length, 0..8, color);
/// }
/// ```
pub trait CanvasPixel: sealed::Pixel {}

impl CanvasPixel for Rgb15 {}
impl CanvasPixel for u8 {}

mod sealed {
    use super::{OPAQUE, Range, Rgb15};

    /// `entries` is the canvas's part of the palette. Zero is transparent, in either depth.
    pub trait Pixel: Copy {
        #[track_caller]
        fn encode(self, entries: &Range<u16>) -> u16;
        fn decode(bits: u16, entries: &Range<u16>) -> Self;
    }

    impl Pixel for Rgb15 {
        #[inline]
        fn encode(self, _: &Range<u16>) -> u16 {
            self.to_bits() | OPAQUE
        }

        fn decode(bits: u16, _: &Range<u16>) -> Self {
            Self::from_bits(bits)
        }
    }

    impl Pixel for u8 {
        #[inline]
        fn encode(self, entries: &Range<u16>) -> u16 {
            let entry = entries.start + u16::from(self);
            assert!(entry < entries.end, "the palette has no such colour");
            entry
        }

        fn decode(bits: u16, entries: &Range<u16>) -> Self {
            (bits - entries.start) as Self
        }
    }
}

/// Free pixels on layer 2 or 3, in any of the hardware's sizes, which can turn and scale.
///
/// A `Canvas<Rgb15>` takes two bytes a pixel, and is an `embedded-graphics` draw target. A `Canvas<u8>`
/// takes one, and a palette. The main engine has room for 512 KiB, and the sub engine for 128. Drawing
/// off the edge is ignored, and an index past the palette's end panics.
///
/// With two pages, drawing is unseen until [`flip`](Self::flip). The page that you then draw on holds
/// the picture before last.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut ds: Ds) -> Result<(), VideoError> {
/// let layers = &mut ds.sub.backgrounds;
/// layers.add_bank(ds.vram.c);
/// let palette = layers.load_palette(&[Rgb15::BLUE, Rgb15::WHITE], PaletteKind::Bpp8)?;
/// let (size, pages) = (CanvasSize::S256x192, Buffering::Double);
/// let mut canvas = Canvas::indexed(layers, Layer::L3, size, pages, &palette)?;
/// for x in 0..256 {
///     canvas.fill(0);
///     canvas.fill_rectangle(x..x + 8, 92..100, 1);
///     wait_for_vblank();
///     canvas.flip();
/// }
/// # Ok(())
/// # }
/// ```
#[doc(alias("BgType_Bmp8", "BgType_Bmp16"))]
#[must_use = "dropping it hides it"]
pub struct Canvas<P> {
    background: Background,
    width: usize,
    height: usize,
    /// Where the page that is drawn on and the page that is shown start, in bytes.
    drawn: usize,
    shown: usize,
    entries: Range<u16>,
    pixel: PhantomData<P>,
}

impl Canvas<Rgb15> {
    /// Shows a canvas of 16-bit pixels, all transparent.
    pub fn new(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
        size: CanvasSize,
        buffering: Buffering,
    ) -> Result<Self, VideoError> {
        Self::show(Self::claim(backgrounds, layer, size)?, size, buffering, 0..0)
    }

    /// Shows one page of the screen's size, all transparent. It takes 96 KiB, so it needs one of banks
    /// A to D.
    pub fn screen(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
    ) -> Result<Self, VideoError> {
        Self::new(backgrounds, layer, CanvasSize::S256x192, Buffering::Single)
    }

    /// Draws a picture with its top left corner here. Its transparent pixels change nothing.
    pub fn draw_image_at(&mut self, image: &ImageData<'_>, place: impl Into<Vec2<i32>>) {
        let Vec2 { x, y } = place.into();
        self.draw_image(image, x, y);
    }

    /// As [`draw_image_at`](Self::draw_image_at).
    pub fn draw_image(&mut self, image: &ImageData<'_>, x: i32, y: i32) {
        draw_image(self.page(), (self.width, self.height), image, (x, y));
    }

    /// Draws a [`Text`](crate::text::Text), or some of its letters, from this point. Soft edges are
    /// mixed with the pixels that are there, or with the paper where those are transparent.
    pub fn draw_text_at<'a>(
        &mut self,
        letters: impl IntoIterator<Item = Letter<'a>>,
        place: impl Into<Vec2<i32>>,
        colors: &TextColors,
    ) {
        let (page, place) = (self.page(), place.into());
        for letter in letters {
            let solid = colors.ink(letter.ink);
            letter.moved(place.x, place.y).for_each_pixel(|x, y, thirds| {
                let Some(index) = self.index(x, y) else { return };
                let color = if thirds == 3 {
                    solid
                } else {
                    let colors = self.pixel(x, y).map_or(*colors, |below| colors.with_paper(below));
                    colors.shade(letter.ink, thirds)
                };
                page.write(index, color.to_bits() | OPAQUE);
            });
        }
    }
}

impl Canvas<u8> {
    /// Shows a canvas of 8-bit pixels, all transparent. Panics unless the palette is
    /// [`Bpp8`](super::PaletteKind::Bpp8), the only kind that the hardware has for bitmaps.
    #[track_caller]
    pub fn indexed<E: Engine2d>(
        backgrounds: &mut Backgrounds<E>,
        layer: Layer,
        size: CanvasSize,
        buffering: Buffering,
        palette: &SharedPalette<Backgrounds<E>>,
    ) -> Result<Self, VideoError> {
        let colors = &palette.colors;
        let is_bpp8 = colors.depth == BitDepth::Bpp8 && colors.start < EXTENDED.start;
        assert!(is_bpp8, "an 8-bit canvas needs a Bpp8 palette");
        let mut background = Self::claim(backgrounds, layer, size)?;
        background.share_colors(colors)?;
        let first = colors.start as u16;
        Self::show(background, size, buffering, first..first + colors.count)
    }

    /// Draws a picture with its top left corner here, in the canvas's colours. Its transparent pixels
    /// change nothing.
    #[track_caller]
    pub fn draw_tiles_at(&mut self, data: &TileData<'_>, place: impl Into<Vec2<i32>>) {
        let Vec2 { x, y } = place.into();
        self.draw_tiles(data, x, y);
    }

    /// As [`draw_tiles_at`](Self::draw_tiles_at).
    #[track_caller]
    pub fn draw_tiles(&mut self, data: &TileData<'_>, x: i32, y: i32) {
        for down in 0..8 * data.rows() {
            for across in 0..8 * data.columns() {
                if let Some(index) = pixel_at(data, across, down).checked_sub(1) {
                    self.set_pixel(
                        x.saturating_add(across as i32),
                        y.saturating_add(down as i32),
                        index,
                    );
                }
            }
        }
    }
}

impl<P: CanvasPixel> Canvas<P> {
    const DIRECT: bool = size_of::<P>() == 2;

    fn claim<E: Engine2d>(
        backgrounds: &mut Backgrounds<E>,
        layer: Layer,
        size: CanvasSize,
    ) -> Result<Background, VideoError> {
        let large = matches!(size, CanvasSize::S512x1024 | CanvasSize::S1024x512);
        if large && (Self::DIRECT || E::ID != EngineId::Main || layer != Layer::L2) {
            let reason = "has 8-bit pixels, and goes on layer 2 of the main engine";
            return Err(VideoError::Unavailable { what: "a large bitmap", reason });
        }
        let kind = if large { Kind::Large } else { Kind::Extended };
        backgrounds.claim(layer, kind, "bitmap (Canvas)")
    }

    pub(super) fn show(
        mut background: Background,
        size: CanvasSize,
        buffering: Buffering,
        entries: Range<u16>,
    ) -> Result<Self, VideoError> {
        let (width, height, size) = size.shape();
        let page = width * height * size_of::<P>();
        let drawn = if buffering == Buffering::Double { page } else { 0 };
        let format = BackgroundControl::from_bits(0).with_deep(true).with_size(size);
        let format = format.with_tile_base(Self::DIRECT.into());
        background.allocate(format, &[Block::bitmap(drawn + page)])?;
        background.cells((drawn + page) / 2).fill(0);
        background.transform(&Transform::IDENTITY);
        background.show();
        Ok(Self { background, width, height, drawn, shown: 0, entries, pixel: PhantomData })
    }

    /// The width in pixels.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> usize {
        self.height
    }

    #[inline]
    fn page(&self) -> VideoMemory {
        let end = self.drawn + self.width * self.height * size_of::<P>();
        self.background.cells(end / 2).skip(self.drawn / 2)
    }

    #[inline]
    fn index(&self, x: i32, y: i32) -> Option<usize> {
        let (x, y) = (x as usize, y as usize);
        (x < self.width && y < self.height).then(|| y * self.width + x)
    }

    #[inline]
    #[track_caller]
    fn encode(&self, pixel: Option<P>) -> u16 {
        let Some(pixel) = pixel else { return 0 };
        pixel.encode(&self.entries)
    }

    #[inline]
    fn write(&self, index: usize, bits: u16) {
        let page = self.page();
        if Self::DIRECT {
            page.write(index, bits);
        } else {
            // Video memory ignores a write of one byte.
            let shift = index % 2 * 8;
            page.write(index / 2, page.read(index / 2) & !(0xFF << shift) | bits << shift);
        }
    }

    /// Sets a pixel, to a value or to `None` for transparent.
    #[inline]
    #[track_caller]
    pub fn set_pixel_at(&mut self, place: impl Into<Vec2<i32>>, pixel: impl Into<Option<P>>) {
        let Vec2 { x, y } = place.into();
        self.set_pixel(x, y, pixel);
    }

    /// As [`set_pixel_at`](Self::set_pixel_at).
    #[inline]
    #[track_caller]
    pub fn set_pixel(&mut self, x: i32, y: i32, pixel: impl Into<Option<P>>) {
        let bits = self.encode(pixel.into());
        if let Some(index) = self.index(x, y) {
            self.write(index, bits);
        }
    }

    /// A pixel of the page that is drawn on, or `None` where it is transparent or off the edge.
    pub fn pixel_at(&self, place: impl Into<Vec2<i32>>) -> Option<P> {
        let Vec2 { x, y } = place.into();
        self.pixel(x, y)
    }

    /// As [`pixel_at`](Self::pixel_at).
    pub fn pixel(&self, x: i32, y: i32) -> Option<P> {
        let (index, page) = (self.index(x, y)?, self.page());
        let bits = match Self::DIRECT {
            true => page.read(index),
            false => page.read(index / 2) >> (index % 2 * 8) & 0xFF,
        };
        (bits != 0).then(|| P::decode(bits, &self.entries))
    }

    /// Sets pixels from this one to the right.
    #[track_caller]
    pub fn set_row_at(&mut self, place: impl Into<Vec2<i32>>, pixels: &[P]) {
        let Vec2 { x, y } = place.into();
        self.set_row(x, y, pixels);
    }

    /// As [`set_row_at`](Self::set_row_at).
    #[track_caller]
    pub fn set_row(&mut self, x: i32, y: i32, pixels: &[P]) {
        for (across, &pixel) in (0..).zip(pixels) {
            self.set_pixel(x.saturating_add(across), y, pixel);
        }
    }

    /// Sets every pixel.
    #[track_caller]
    pub fn fill(&mut self, pixel: impl Into<Option<P>>) {
        let bits = self.encode(pixel.into());
        self.page().fill(if Self::DIRECT { bits } else { bits * 0x101 });
    }

    /// Sets every pixel in a rectangle.
    #[track_caller]
    pub fn fill_rect(&mut self, area: impl Into<Rect<i32>>, pixel: impl Into<Option<P>>) {
        let (x, y) = area.into().spans();
        self.fill_rectangle(x, y, pixel);
    }

    /// As [`fill_rect`](Self::fill_rect), by its columns and rows.
    #[track_caller]
    pub fn fill_rectangle(&mut self, x: Range<i32>, y: Range<i32>, pixel: impl Into<Option<P>>) {
        let bits = self.encode(pixel.into());
        for Range { start, end } in spans((self.width, self.height), x, y) {
            if Self::DIRECT {
                self.page().take(end).skip(start).fill(bits);
            } else {
                // The pixel at either end may be half of a pair.
                self.write(start, bits);
                self.write(end - 1, bits);
                self.page().take(end / 2).skip(start.div_ceil(2)).fill(bits * 0x101);
            }
        }
    }

    /// Shows the page that has been drawn on, and draws on the other from here on. Call it in the
    /// vertical blank. With one page it does nothing.
    #[doc(alias = "bgSetMapBase")]
    pub fn flip(&mut self) {
        core::mem::swap(&mut self.drawn, &mut self.shown);
        self.background.show_page(self.shown);
    }

    /// The hardware has no bitmap of that height, and would show whatever follows it in memory.
    #[track_caller]
    fn assert_movable(&self) {
        assert!(self.height != 192, "a canvas of 256x192 cannot move; use 256x256");
    }

    /// Turns, scales and moves it. Call this in the vertical blank. Panics at 256x192.
    #[track_caller]
    pub fn set_transform(&mut self, transform: &Transform) {
        self.assert_movable();
        self.transform(transform);
    }

    /// Puts this pixel at the screen's top left, in place of any transform. Panics at 256x192.
    #[track_caller]
    pub fn set_scroll(&mut self, place: impl Into<Vec2<i32>>) {
        let Vec2 { x, y } = place.into();
        self.scroll_to(x, y);
    }

    /// As [`set_scroll`](Self::set_scroll).
    #[track_caller]
    pub fn scroll_to(&mut self, x: i32, y: i32) {
        let position = (x.wrapping_neg(), y.wrapping_neg());
        self.set_transform(&Transform { position, ..Transform::IDENTITY });
    }

    /// Sets whether it repeats past its edges. Panics at 256x192.
    #[track_caller]
    pub fn set_repeat(&mut self, repeat: bool) {
        self.assert_movable();
        self.engine.modify_background(self.layer, |control| control.with_repeat(repeat));
    }
}

impl<P> Deref for Canvas<P> {
    type Target = Background;
    fn deref(&self) -> &Background {
        &self.background
    }
}

draw_target!(Canvas<Rgb15>, |canvas| (canvas.width, canvas.height));
