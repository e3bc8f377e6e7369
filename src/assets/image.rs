//! Pictures for the 2D engines.

use core::ops::Range;

use crate::math::Rgb15;

/// A picture in direct colour, for [`Canvas::draw_image_at`](crate::video::Canvas::draw_image_at).
///
/// It comes from `include_image!`, and takes two bytes a pixel, so a screenful is 96 KiB. If all of it is
/// opaque, drawing that much fits in the vertical blank. Otherwise it takes up to a frame: during play,
/// draw a few [`rows`](Self::rows) in each.
///
/// ```
/// # use ferrids::prelude::*;
/// let image = ImageData::new(1, &[0x1F, 0x80, 0, 0]); // A red pixel above a transparent one.
/// assert_eq!(image.pixel(0, 0), Some(Rgb15::RED));
/// assert_eq!(image.rows(1..2).pixel(0, 0), None);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct ImageData<'a> {
    width: usize,
    pub(crate) pixels: &'a [[u8; 2]],
    /// Whether every pixel is known to be.
    pub(crate) is_opaque: bool,
}

impl<'a> ImageData<'a> {
    /// From rows of pixels, top first. Each is two bytes: the colour, with bit 15 set where it is
    /// opaque. Panics unless there is a whole number of rows.
    #[track_caller]
    pub const fn new(width: usize, bytes: &'a [u8]) -> Self {
        assert!(width > 0 && bytes.len().is_multiple_of(2 * width), "an image needs whole rows");
        Self { width, pixels: bytes.as_chunks().0, is_opaque: false }
    }

    /// Says whether every pixel is opaque, which lets DMA draw them unseen.
    #[doc(hidden)]
    pub const fn known_opaque(self, is_opaque: bool) -> Self {
        Self { is_opaque, ..self }
    }

    /// The width in pixels.
    pub const fn width(&self) -> usize {
        self.width
    }

    /// The height in pixels.
    pub const fn height(&self) -> usize {
        self.pixels.len() / self.width
    }

    /// A pixel, or `None` where it is transparent or off the edge.
    #[inline]
    pub fn pixel(&self, x: i32, y: i32) -> Option<Rgb15> {
        let column = usize::try_from(x).ok().filter(|&column| column < self.width)?;
        let index = usize::try_from(y).ok()?.checked_mul(self.width)?.checked_add(column)?;
        let bits = u16::from_le_bytes(*self.pixels.get(index)?);
        (bits & 0x8000 != 0).then(|| Rgb15::from_bits(bits))
    }

    /// The picture that these rows make. Panics if they go past its last.
    #[track_caller]
    pub fn rows(&self, rows: Range<usize>) -> Self {
        assert!(rows.start <= rows.end && rows.end <= self.height(), "the image has no such rows");
        Self { pixels: &self.pixels[rows.start * self.width..rows.end * self.width], ..*self }
    }
}
