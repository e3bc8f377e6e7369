//! A background of free pixels.

use core::convert::Infallible;
use core::ops::Deref;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::pixelcolor::{Bgr555, IntoStorage};
use embedded_graphics_core::prelude::{DrawTarget, OriginDimensions, Size};
use embedded_graphics_core::primitives::Rectangle;

use super::layout::Block;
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
    fn memory(&self) -> VideoMemory {
        self.background.cells(WIDTH * HEIGHT)
    }

    /// Sets a pixel, to a colour or to `None` for transparent.
    #[inline]
    pub fn set_pixel(&mut self, x: i32, y: i32, color: impl Into<Option<Rgb15>>) {
        if let Some(index) = index(x, y) {
            self.memory().write(index, direct_pixel(color.into()));
        }
    }

    /// A pixel, or `None` where it is transparent or off the edge.
    pub fn pixel(&self, x: i32, y: i32) -> Option<Rgb15> {
        Some(self.memory().read(index(x, y)?))
            .filter(|bits| bits & OPAQUE != 0)
            .map(Rgb15::from_bits)
    }

    /// Draws a picture with its top left corner here. Its transparent pixels change nothing.
    pub fn draw_image(&mut self, image: &ImageData<'_>, x: i32, y: i32) {
        let memory = self.memory();
        for (down, row) in (0..).zip(image.pixels.chunks(image.width())) {
            for (across, &bytes) in (0..).zip(row) {
                let bits = u16::from_le_bytes(bytes);
                if let Some(index) = index(x.saturating_add(across), y.saturating_add(down))
                    .filter(|_| bits & OPAQUE != 0)
                {
                    memory.write(index, bits);
                }
            }
        }
    }

    /// Sets every pixel.
    pub fn fill(&mut self, color: impl Into<Option<Rgb15>>) {
        self.memory().fill(direct_pixel(color.into()));
    }
}

/// Direct colour, 256 pixels wide.
pub(crate) const DIRECT_256: BackgroundControl =
    BackgroundControl::from_bits(0).with_deep(true).with_tile_base(1).with_size(1);

#[inline]
fn index(x: i32, y: i32) -> Option<usize> {
    ((x as usize) < WIDTH && (y as usize) < HEIGHT).then(|| y as usize * WIDTH + x as usize)
}

impl Deref for Bitmap {
    type Target = Background;
    fn deref(&self) -> &Background {
        &self.background
    }
}

impl OriginDimensions for Bitmap {
    fn size(&self) -> Size {
        Size::new(WIDTH as u32, HEIGHT as u32)
    }
}

impl DrawTarget for Bitmap {
    type Color = Bgr555;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Bgr555>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        for Pixel(point, color) in pixels {
            self.set_pixel(point.x, point.y, Rgb15::from_bits(color.into_storage()));
        }
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, color: Bgr555) -> Result<(), Infallible> {
        let area = area.intersection(&Rectangle::new(Default::default(), self.size()));
        for start in area.rows().filter_map(|y| index(area.top_left.x, y)) {
            self.memory()
                .skip(start)
                .take(area.size.width as usize)
                .fill(color.into_storage() | OPAQUE);
        }
        Ok(())
    }
}
