//! What the surfaces of 16-bit pixels share.

use core::ops::Range;

use super::blit;
use crate::assets::ImageData;
use crate::video::vram::VideoMemory;
use crate::video::{HEIGHT, WIDTH};

/// The place of a pixel in a screenful of them, if it is on the screen.
#[inline]
pub(crate) fn screen_index(x: i32, y: i32) -> Option<usize> {
    ((x as usize) < WIDTH && (y as usize) < HEIGHT).then(|| y as usize * WIDTH + x as usize)
}

/// The places of each row of a rectangle, cut to a surface of this size. None is empty.
#[inline]
pub(crate) fn spans(
    (width, height): (usize, usize),
    x: Range<i32>,
    y: Range<i32>,
) -> impl Iterator<Item = Range<usize>> {
    let [left, right] = [x.start, x.end].map(|x| x.clamp(0, width as i32) as usize);
    let bottom = if left < right { y.end.min(height as i32) } else { 0 };
    (y.start.max(0)..bottom).map(move |y| y as usize * width + left..y as usize * width + right)
}

/// Fills a rectangle in a screenful of pixels.
pub(crate) fn fill_screen_area(screen: VideoMemory, x: Range<i32>, y: Range<i32>, bits: u16) {
    spans((WIDTH, HEIGHT), x, y).for_each(|span| screen.take(span.end).skip(span.start).fill(bits));
}

/// Each row of a picture at `(x, y)`, cut to a surface of this size, with the place of its first pixel.
#[inline]
pub(crate) fn image_rows<'a>(
    size: (usize, usize),
    image: &ImageData<'a>,
    (x, y): (i32, i32),
) -> impl Iterator<Item = (usize, &'a [[u8; 2]])> {
    let (width, height) = (image.width(), image.height());
    let [left, top] = [x, y].map(|start| start.min(0).unsigned_abs() as usize);
    let (x, y) = (x..x.saturating_add(width as i32), y..y.saturating_add(height as i32));
    let rows = image.pixels.chunks(width).skip(top);
    spans(size, x, y).zip(rows).map(move |(span, row)| (span.start, &row[left..][..span.len()]))
}

/// Draws a picture's opaque pixels on a surface of this size.
pub(crate) fn draw_image(
    surface: VideoMemory,
    size: (usize, usize),
    image: &ImageData<'_>,
    (x, y): (i32, i32),
) {
    let by_dma =
        image.is_opaque && image.width() >= blit::LEAST_BY_DMA && blit::lend_to_dma(image.pixels);
    // Rows as wide as the surface lie end to end on it, and are drawn as one.
    let rows = image_rows(size, image, (x, y));
    let whole = (x == 0 && image.width() == size.0).then(|| {
        let above = (y.min(0).unsigned_abs() as usize).min(image.height());
        let top = (y.max(0) as usize).min(size.1);
        let count = (image.height() - above).min(size.1 - top);
        (top * size.0, &image.pixels[above * size.0..][..count * size.0])
    });
    for (start, pixels) in whole.into_iter().chain(rows.take_while(|_| whole.is_none())) {
        if by_dma {
            // SAFETY: the pixels are among those that were accepted.
            unsafe { blit::copy_by_dma(surface.skip(start), pixels) };
        } else {
            blit::copy_opaque(surface.skip(start), pixels);
        }
    }
}

/// Makes an `embedded-graphics` draw target of a type that has `set_pixel` and `fill_rectangle`.
macro_rules! draw_target {
    ($surface:ty, $size:expr) => {
        const _: () = {
            use core::convert::Infallible;

            use embedded_graphics_core::Pixel;
            use embedded_graphics_core::pixelcolor::{Bgr555, IntoStorage};
            use embedded_graphics_core::prelude::{DrawTarget, OriginDimensions, Size};
            use embedded_graphics_core::primitives::Rectangle;
            use $crate::math::Rgb15;

            impl OriginDimensions for $surface {
                fn size(&self) -> Size {
                    let size: fn(&Self) -> (usize, usize) = $size;
                    let (width, height) = size(self);
                    Size::new(width as u32, height as u32)
                }
            }

            impl DrawTarget for $surface {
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

                fn fill_solid(
                    &mut self,
                    area: &Rectangle,
                    color: Bgr555,
                ) -> Result<(), Infallible> {
                    let color = Rgb15::from_bits(color.into_storage());
                    self.fill_rectangle(area.columns(), area.rows(), color);
                    Ok(())
                }
            }
        };
    };
}

/// Gives a frame buffer the methods that take a `Vec2` or a `Rect`.
macro_rules! placed_drawing {
    () => {
        /// As [`set_pixel`](Self::set_pixel).
        #[inline]
        pub fn set_pixel_at(&mut self, place: impl Into<$crate::math::Vec2<i32>>, color: Rgb15) {
            let place = place.into();
            self.set_pixel(place.x, place.y, color);
        }

        /// Sets every pixel in a rectangle.
        pub fn fill_rect(&mut self, area: impl Into<$crate::math::Rect<i32>>, color: Rgb15) {
            let (x, y) = $crate::math::Rect::spans(area.into());
            self.fill_rectangle(x, y, color);
        }

        /// As [`draw_image`](Self::draw_image).
        pub fn draw_image_at(
            &mut self,
            image: &ImageData<'_>,
            place: impl Into<$crate::math::Vec2<i32>>,
        ) {
            let place = place.into();
            self.draw_image(image, place.x, place.y);
        }
    };
}

pub(crate) use {draw_target, placed_drawing};

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;
    use crate::math::Random;
    use crate::seam::Socket;
    use crate::video::vram::BankId;

    #[test]
    fn a_picture_lands_pixel_for_pixel_at_any_place_and_alignment() {
        let mut random = Random::new(1);
        for round in 0..3000 {
            let (width, height) = (random.int(1..14), random.int(1..6));
            let skew = random.int(0..4) as usize;
            let bytes: Vec<u8> = (0..skew as i32 + 2 * width * height)
                .map(|_| random.int(0..256) as u8 | if random.int(0..2) == 0 { 0x80 } else { 0 })
                .collect();
            let image = ImageData::new(width as usize, &bytes[skew..]);
            let far = [i32::MIN, i32::MAX, 0];
            let (x, y) = match round {
                ..9 => (far[round % 3], far[round / 3]),
                _ => (random.int(-15..18), random.int(-7..10)),
            };
            let surface = VideoMemory::new(BankId::of('A').plain_address(), 2 * 16 * 8);
            let surface: [u16; 16 * 8] = Socket::EMPTY.with(|| {
                BankId::of('A').map_plain();
                surface.fill(7);
                draw_image(surface, (16, 8), &image, (x, y));
                core::array::from_fn(|index| surface.read(index))
            });
            for (place, found) in (0i32..).zip(surface) {
                let pixel =
                    image.pixel((place % 16).saturating_sub(x), (place / 16).saturating_sub(y));
                assert_eq!(
                    found,
                    pixel.map_or(7, |color| color.to_bits() | 0x8000),
                    "round {round}"
                );
            }
        }
    }
}
