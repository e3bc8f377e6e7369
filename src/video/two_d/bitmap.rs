//! A canvas of the screen's size, under an older name.

use core::ops::{Deref, Range};

use super::pixels::draw_target;
use super::{Background, Backgrounds, Buffering, Canvas, CanvasSize, Engine2d, Kind, Layer};
use crate::assets::ImageData;
use crate::math::Rgb15;
use crate::regs::BackgroundControl;
use crate::text::{Letter, TextColors};
use crate::video::{HEIGHT, VideoError, WIDTH};

/// What [`Canvas::screen`] makes, with a few of its methods: a screenful of pixels, each a colour or
/// transparent, on layer 2 or 3. It takes 96 KiB, so it needs one of banks A to D.
///
/// It is an `embedded-graphics` draw target, whose `Bgr555` has the layout of [`Rgb15`]. Drawing off
/// the edge is ignored. It has one page, so drawing shows at once, half done or not.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut ds: Ds) -> Result<(), VideoError> {
/// ds.sub.backgrounds.add_bank(ds.vram.c);
/// let mut chart = Bitmap::new(&mut ds.sub.backgrounds, Layer::L3)?;
/// chart.fill_rectangle(16..48, 100..192, Rgb15::GREEN);
/// chart.set_pixel(32, 96, Rgb15::WHITE);
/// # Ok(())
/// # }
/// ```
#[must_use = "dropping it hides it"]
pub struct Bitmap(Canvas<Rgb15>);

impl Bitmap {
    /// Shows a bitmap that is all transparent.
    pub fn new(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
    ) -> Result<Self, VideoError> {
        let background = backgrounds.claim(layer, Kind::Extended, "bitmap (Bitmap)")?;
        Canvas::show(background, CanvasSize::S256x192, Buffering::Single, 0..0).map(Self)
    }

    /// Sets a pixel, to a colour or to `None` for transparent.
    #[inline]
    pub fn set_pixel(&mut self, x: i32, y: i32, color: impl Into<Option<Rgb15>>) {
        self.0.set_pixel(x, y, color);
    }

    /// A pixel, or `None` where it is transparent or off the edge.
    pub fn pixel(&self, x: i32, y: i32) -> Option<Rgb15> {
        self.0.pixel(x, y)
    }

    /// As [`Canvas::draw_image`].
    pub fn draw_image(&mut self, image: &ImageData<'_>, x: i32, y: i32) {
        self.0.draw_image(image, x, y);
    }

    /// As [`Canvas::draw_text_at`].
    pub fn draw_text<'a>(
        &mut self,
        letters: impl IntoIterator<Item = Letter<'a>>,
        x: i32,
        y: i32,
        colors: &TextColors,
    ) {
        self.0.draw_text_at(letters, (x, y), colors);
    }

    /// Sets every pixel.
    pub fn fill(&mut self, color: impl Into<Option<Rgb15>>) {
        self.0.fill(color);
    }

    /// Sets every pixel in these columns and rows.
    pub fn fill_rectangle(
        &mut self,
        x: Range<i32>,
        y: Range<i32>,
        color: impl Into<Option<Rgb15>>,
    ) {
        self.0.fill_rectangle(x, y, color);
    }
}

/// Direct colour, 256 pixels wide.
pub(crate) const DIRECT_256: BackgroundControl =
    BackgroundControl::from_bits(0).with_deep(true).with_tile_base(1).with_size(1);

impl Deref for Bitmap {
    type Target = Background;
    fn deref(&self) -> &Background {
        &self.0
    }
}

draw_target!(Bitmap, |_| (WIDTH, HEIGHT));
