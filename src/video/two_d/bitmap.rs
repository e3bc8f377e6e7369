//! A background of free pixels.

use core::ops::{Deref, Range};

use super::layout::Block;
use super::pixels::{draw_image, draw_target, fill_screen_area, screen_index};
use super::{Background, Backgrounds, Engine2d, Kind, Layer, Transform};
use crate::assets::ImageData;
use crate::math::Rgb15;
use crate::regs::BackgroundControl;
use crate::video::vram::VideoMemory;
use crate::video::{HEIGHT, OPAQUE, VideoError, WIDTH, direct_pixel};

/// A screenful of pixels, each a colour or transparent, on layer 2 or 3. It takes 96 KiB, so it needs
/// one of banks A to D.
///
/// It is an `embedded-graphics` draw target, whose `Bgr555` has the layout of [`Rgb15`]. Drawing off
/// the edge is ignored. [`Canvas`](super::Canvas) has the other sizes, 8-bit pixels and a second page.
///
/// It has one page, so drawing shows at once, half done or not.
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
#[doc(alias = "BgType_Bmp16")]
#[must_use = "dropping it hides it"]
pub struct Bitmap {
    background: Background,
}

impl Bitmap {
    /// Shows a bitmap that is all transparent.
    pub fn new(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
    ) -> Result<Self, VideoError> {
        let mut background = backgrounds.claim(layer, Kind::Extended, "bitmap (Bitmap)")?;
        background.allocate(DIRECT_256, &[Block::bitmap(2 * WIDTH * HEIGHT)])?;
        let mut bitmap = Self { background };
        bitmap.fill(None);
        bitmap.transform(&Transform::IDENTITY);
        bitmap.show();
        Ok(bitmap)
    }

    #[inline]
    pub(super) fn memory(&self) -> VideoMemory {
        self.background.cells(WIDTH * HEIGHT)
    }

    /// Sets a pixel, to a colour or to `None` for transparent.
    #[inline]
    pub fn set_pixel(&mut self, x: i32, y: i32, color: impl Into<Option<Rgb15>>) {
        if let Some(index) = screen_index(x, y) {
            self.memory().write(index, direct_pixel(color.into()));
        }
    }

    /// A pixel, or `None` where it is transparent or off the edge.
    pub fn pixel(&self, x: i32, y: i32) -> Option<Rgb15> {
        Some(self.memory().read(screen_index(x, y)?))
            .filter(|bits| bits & OPAQUE != 0)
            .map(Rgb15::from_bits)
    }

    /// Draws a picture with its top left corner here. Its transparent pixels change nothing.
    pub fn draw_image(&mut self, image: &ImageData<'_>, x: i32, y: i32) {
        draw_image(self.memory(), (WIDTH, HEIGHT), image, (x, y));
    }

    /// Sets every pixel.
    pub fn fill(&mut self, color: impl Into<Option<Rgb15>>) {
        self.memory().fill(direct_pixel(color.into()));
    }

    /// Sets every pixel in these columns and rows.
    pub fn fill_rectangle(
        &mut self,
        x: Range<i32>,
        y: Range<i32>,
        color: impl Into<Option<Rgb15>>,
    ) {
        fill_screen_area(self.memory(), x, y, direct_pixel(color.into()));
    }
}

/// Direct colour, 256 pixels wide.
pub(crate) const DIRECT_256: BackgroundControl =
    BackgroundControl::from_bits(0).with_deep(true).with_tile_base(1).with_size(1);

impl Deref for Bitmap {
    type Target = Background;
    fn deref(&self) -> &Background {
        &self.background
    }
}

draw_target!(Bitmap, |_| (WIDTH, HEIGHT));
