//! Pixels that go straight from a bank to the screen.

use core::ops::Range;

use super::two_d::pixels::{
    draw_image, draw_target, fill_screen_area, placed_drawing, screen_index,
};
use super::{Capture, CapturedFrame, HEIGHT, OPAQUE, WIDTH};
use crate::assets::ImageData;
use crate::math::Rgb15;

/// Shows a bank's pixels on the main engine's screen, in place of its layers and sprites. Of the
/// effects, only the brightness applies. GBATEK calls this VRAM display mode, and libnds LCDC.
///
/// Each page is a [`CapturedFrame`]. With two, drawing is unseen until [`flip`](Self::flip). It is an
/// `embedded-graphics` draw target, and drawing off the edge is ignored. Only
/// [`into_parts`](Self::into_parts) brings the layers back.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::{CapturedFrame, FrameBuffer}};
/// # fn show(ds: Ds) {
/// let (front, back) = (CapturedFrame::new(ds.vram.a), CapturedFrame::new(ds.vram.b));
/// let mut screen = FrameBuffer::new(ds.capture, front, Some(back));
/// screen.fill(Rgb15::BLUE);
/// wait_for_vblank();
/// screen.flip();
/// # }
/// ```
#[doc(alias("MODE_FB0", "MODE_FB1", "VRAM_A_LCD"))]
pub struct FrameBuffer {
    capture: Capture,
    drawn: CapturedFrame,
    /// The page on screen, if that is another.
    shown: Option<CapturedFrame>,
}

impl FrameBuffer {
    /// Shows `front`. Drawing goes to `back` if there is one.
    #[track_caller]
    pub fn new(mut capture: Capture, front: CapturedFrame, back: Option<CapturedFrame>) -> Self {
        capture.wait();
        capture.display(Some(&front));
        match back {
            Some(drawn) => Self { capture, drawn, shown: Some(front) },
            None => Self { capture, drawn: front, shown: None },
        }
    }

    /// Shows the layers again, and gives back the page that was on screen, then any other.
    pub fn into_parts(mut self) -> (Capture, CapturedFrame, Option<CapturedFrame>) {
        self.capture.display(None);
        match self.shown {
            Some(shown) => (self.capture, shown, Some(self.drawn)),
            None => (self.capture, self.drawn, None),
        }
    }

    /// Shows the page that has been drawn on, and draws on the other from here on. Call it in the
    /// vertical blank. With one page it does nothing.
    pub fn flip(&mut self) {
        if let Some(shown) = &mut self.shown {
            core::mem::swap(shown, &mut self.drawn);
            self.capture.display(Some(shown));
        }
    }

    placed_drawing!();

    /// Sets a pixel.
    #[inline]
    pub fn set_pixel(&mut self, x: i32, y: i32, color: Rgb15) {
        if let Some(index) = screen_index(x, y) {
            self.drawn.memory().write(index, color.to_bits() | OPAQUE);
        }
    }

    /// A pixel of the page that is drawn on, or `None` off the edge.
    pub fn pixel(&self, x: i32, y: i32) -> Option<Rgb15> {
        Some(Rgb15::from_bits(self.drawn.memory().read(screen_index(x, y)?)))
    }

    /// Sets every pixel.
    pub fn fill(&mut self, color: Rgb15) {
        self.drawn.memory().fill(color.to_bits() | OPAQUE);
    }

    /// Sets every pixel in these columns and rows.
    pub fn fill_rectangle(&mut self, x: Range<i32>, y: Range<i32>, color: Rgb15) {
        fill_screen_area(self.drawn.memory(), x, y, color.to_bits() | OPAQUE);
    }

    /// Draws a picture with its top left corner here. Its transparent pixels change nothing.
    pub fn draw_image(&mut self, image: &ImageData<'_>, x: i32, y: i32) {
        draw_image(self.drawn.memory(), (WIDTH, HEIGHT), image, (x, y));
    }
}

draw_target!(FrameBuffer, |_| (WIDTH, HEIGHT));
