//! What the surfaces of 16-bit pixels share.

use core::ops::Range;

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

pub(crate) use draw_target;
