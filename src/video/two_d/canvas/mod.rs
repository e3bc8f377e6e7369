//! Bitmap layers of every size and depth.

mod drawing;
mod format;

use core::marker::PhantomData;
use core::ops::{Deref, Range};

pub use format::{Buffering, CanvasPixel, CanvasSize};

use super::layout::Block;
use super::palette::{BitDepth, EXTENDED};
use super::{Background, Backgrounds, Engine2d, EngineId, Kind, Layer, SharedPalette, Transform};
use crate::math::{Rgb15, Vec2};
use crate::regs::BackgroundControl;
use crate::video::VideoError;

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
