//! Pixels that go straight from main RAM to the screen.

use core::ops::Range;

use super::two_d::pixels::{draw_target, image_rows, placed_drawing, screen_index, spans};
use super::two_d::scanlines::channel::Channel;
use super::{Capture, HEIGHT, OPAQUE, VideoError, WIDTH};
use crate::assets::ImageData;
use crate::math::Rgb15;
use crate::system::cache;

/// Shows a slice of pixels on the main engine's screen, in place of its layers and sprites, and takes no
/// video memory. Of the effects, only the brightness applies. GBATEK calls this main memory display.
///
/// DMA reads all 96 KiB in every frame, which slows the processor's own use of main RAM. It counts as one
/// of the two [`Scanlines`](super::Scanlines) effects, and has the same catches. It is an
/// `embedded-graphics` draw target, and drawing off the edge is ignored. Dropping it brings the layers back.
///
/// The screen cannot see the processor's cache, so call [`flip`](Self::flip) after drawing, even with one
/// page. If a long DMA copy or critical section runs on past the vertical blank, the lines that are drawn
/// meanwhile are wrong for that frame.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::{RamFrameBuffer, VideoError}};
/// # fn show(mut ds: Ds) -> Result<(), VideoError> {
/// let mut page = vec![Rgb15::BLACK; 256 * 192];
/// let mut screen = RamFrameBuffer::new(&mut ds.capture, &mut page, None)?;
/// screen.pixels_mut()[..256].fill(Rgb15::RED);
/// screen.flip();
/// # Ok(())
/// # }
/// ```
#[doc(alias("MODE_FIFO", "DISP_MMEM_FIFO", "DMA_DISP_FIFO"))]
#[must_use = "dropping it hides it"]
pub struct RamFrameBuffer<'a> {
    channel: Channel,
    capture: &'a mut Capture,
    drawn: &'a mut [Rgb15],
    /// The page on screen, if that is another.
    shown: Option<&'a mut [Rgb15]>,
}

impl<'a> RamFrameBuffer<'a> {
    /// Shows `front` from the next frame. Drawing goes to `back` if there is one. Panics unless each is
    /// 256x192 pixels, in rows from the top.
    ///
    /// It fails unless each starts at a multiple of 4 bytes in main RAM, as a `Vec`'s contents do. The
    /// stack is not main RAM.
    #[track_caller]
    pub fn new(
        capture: &'a mut Capture,
        front: &'a mut [Rgb15],
        back: Option<&'a mut [Rgb15]>,
    ) -> Result<Self, VideoError> {
        for page in [Some(&*front), back.as_deref()].into_iter().flatten() {
            assert!(page.len() == WIDTH * HEIGHT, "a page is 256x192 pixels");
            if !cache::is_in_main_ram(page) || !page.as_ptr().addr().is_multiple_of(4) {
                let reason =
                    "must start at a multiple of 4 bytes in main RAM, where DMA can read it";
                return Err(VideoError::Unavailable { what: "a page of pixels", reason });
            }
        }
        let channel = Channel::for_display()?;
        let mut screen = Self { channel, capture, drawn: front, shown: back };
        screen.flip();
        Ok(screen)
    }

    /// Shows the page that has been drawn on from the next frame, and with two, draws on the other from
    /// here on. Call it early in the vertical blank, or that other page is still on screen.
    #[track_caller]
    pub fn flip(&mut self) {
        self.channel.display(self.drawn);
        if let Some(shown) = &mut self.shown {
            core::mem::swap(shown, &mut self.drawn);
        }
    }

    /// The page that is drawn on, in rows of 256 from the top.
    pub fn pixels_mut(&mut self) -> &mut [Rgb15] {
        self.drawn
    }

    placed_drawing!();

    /// Sets a pixel.
    #[inline]
    pub fn set_pixel(&mut self, x: i32, y: i32, color: Rgb15) {
        if let Some(index) = screen_index(x, y) {
            self.drawn[index] = color;
        }
    }

    /// Sets every pixel in these columns and rows.
    pub fn fill_rectangle(&mut self, x: Range<i32>, y: Range<i32>, color: Rgb15) {
        spans((WIDTH, HEIGHT), x, y).for_each(|span| self.drawn[span].fill(color));
    }

    /// Draws a picture with its top left corner here. Its transparent pixels change nothing.
    pub fn draw_image(&mut self, image: &ImageData<'_>, x: i32, y: i32) {
        for (start, row) in image_rows((WIDTH, HEIGHT), image, (x, y)) {
            for (target, &bytes) in self.drawn[start..].iter_mut().zip(row) {
                let bits = u16::from_le_bytes(bytes);
                if bits & OPAQUE != 0 {
                    *target = Rgb15::from_bits(bits);
                }
            }
        }
    }
}

impl Drop for RamFrameBuffer<'_> {
    fn drop(&mut self) {
        // First, since the channel shows itself again at each frame.
        self.channel.stop();
        self.capture.display(None);
    }
}

draw_target!(RamFrameBuffer<'_>, |_| (WIDTH, HEIGHT));
