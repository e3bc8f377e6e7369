//! Pictures for the 2D engines.

use crate::math::Rgb15;

/// A picture in direct colour, for [`Bitmap::draw_image`](crate::video::Bitmap::draw_image).
#[derive(Clone, Copy, Debug)]
pub struct ImageData<'a> {
    width: usize,
    pub(crate) pixels: &'a [[u8; 2]],
}

impl<'a> ImageData<'a> {
    /// From rows of pixels, top first. Each is two bytes: the colour, with bit 15 set where it is
    /// opaque. Panics unless there is a whole number of rows.
    #[track_caller]
    pub const fn new(width: usize, bytes: &'a [u8]) -> Self {
        assert!(width > 0 && bytes.len().is_multiple_of(2 * width), "an image needs whole rows");
        Self { width, pixels: bytes.as_chunks().0 }
    }

    /// The width in pixels.
    pub const fn width(&self) -> usize {
        self.width
    }

    /// The height in pixels.
    pub const fn height(&self) -> usize {
        self.pixels.len() / self.width
    }

    /// The x, the y and the colour of each pixel that is not transparent.
    pub(crate) fn opaque_pixels(&self) -> impl Iterator<Item = (i32, i32, Rgb15)> {
        (0..).zip(self.pixels.chunks(self.width)).flat_map(|(y, row)| {
            let opaque = (0..).zip(row).filter(|(_, [_, high])| high & 0x80 != 0);
            opaque.map(move |(x, &bytes)| (x, y, Rgb15::from_bits(u16::from_le_bytes(bytes))))
        })
    }
}
