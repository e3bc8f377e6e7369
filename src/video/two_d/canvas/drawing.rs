//! Drawing on a canvas.

use core::ops::Range;

use super::{Canvas, CanvasPixel};
use crate::assets::{ImageData, TileData};
use crate::math::{Rect, Rgb15, Vec2};
use crate::text::{Letter, TextColors};
use crate::video::OPAQUE;
use crate::video::two_d::pixels::{draw_image, draw_target, spans};
use crate::video::vram::VideoMemory;

impl Canvas<Rgb15> {
    /// Draws a picture with its top left corner here. Its transparent pixels change nothing.
    pub fn draw_image_at(&mut self, image: &ImageData<'_>, place: impl Into<Vec2<i32>>) {
        let Vec2 { x, y } = place.into();
        self.draw_image(image, x, y);
    }

    /// As [`draw_image_at`](Self::draw_image_at).
    pub fn draw_image(&mut self, image: &ImageData<'_>, x: i32, y: i32) {
        draw_image(self.page(), (self.width, self.height), image, (x, y));
    }

    /// Draws a [`Text`](crate::text::Text), or some of its letters, from this point. Soft edges are
    /// mixed with the pixels that are there, or with the paper where those are transparent.
    pub fn draw_text_at<'a>(
        &mut self,
        letters: impl IntoIterator<Item = Letter<'a>>,
        place: impl Into<Vec2<i32>>,
        colors: &TextColors,
    ) {
        let (page, place) = (self.page(), place.into());
        for letter in letters {
            let solid = colors.ink(letter.ink);
            letter.moved(place.x, place.y).for_each_pixel(|x, y, thirds| {
                let Some(index) = self.index(x, y) else { return };
                let color = if thirds == 3 {
                    solid
                } else {
                    let colors = self.pixel(x, y).map_or(*colors, |below| colors.with_paper(below));
                    colors.shade(letter.ink, thirds)
                };
                page.write(index, color.to_bits() | OPAQUE);
            });
        }
    }
}

impl Canvas<u8> {
    /// Draws a picture with its top left corner here, in the canvas's colours. Its transparent pixels
    /// change nothing.
    #[track_caller]
    pub fn draw_tiles_at(&mut self, data: &TileData<'_>, place: impl Into<Vec2<i32>>) {
        let Vec2 { x, y } = place.into();
        self.draw_tiles(data, x, y);
    }

    /// As [`draw_tiles_at`](Self::draw_tiles_at).
    #[track_caller]
    pub fn draw_tiles(&mut self, data: &TileData<'_>, x: i32, y: i32) {
        for down in 0..8 * data.rows() {
            for across in 0..8 * data.columns() {
                if let Some(index) = data.pixel(across, down).checked_sub(1) {
                    self.set_pixel(
                        x.saturating_add(across as i32),
                        y.saturating_add(down as i32),
                        index,
                    );
                }
            }
        }
    }
}

impl<P: CanvasPixel> Canvas<P> {
    #[inline]
    fn page(&self) -> VideoMemory {
        let end = self.drawn + self.width * self.height * size_of::<P>();
        self.background.cells(end / 2).skip(self.drawn / 2)
    }

    #[inline]
    fn index(&self, x: i32, y: i32) -> Option<usize> {
        let (x, y) = (x as usize, y as usize);
        (x < self.width && y < self.height).then(|| y * self.width + x)
    }

    #[inline]
    #[track_caller]
    fn encode(&self, pixel: Option<P>) -> u16 {
        let Some(pixel) = pixel else { return 0 };
        pixel.encode(&self.entries)
    }

    #[inline]
    fn write(&self, index: usize, bits: u16) {
        let page = self.page();
        if Self::DIRECT {
            page.write(index, bits);
        } else {
            // Video memory ignores a write of one byte.
            let shift = index % 2 * 8;
            page.write(index / 2, page.read(index / 2) & !(0xFF << shift) | bits << shift);
        }
    }

    /// Sets a pixel, to a value or to `None` for transparent.
    #[inline]
    #[track_caller]
    pub fn set_pixel_at(&mut self, place: impl Into<Vec2<i32>>, pixel: impl Into<Option<P>>) {
        let Vec2 { x, y } = place.into();
        self.set_pixel(x, y, pixel);
    }

    /// As [`set_pixel_at`](Self::set_pixel_at).
    #[inline]
    #[track_caller]
    pub fn set_pixel(&mut self, x: i32, y: i32, pixel: impl Into<Option<P>>) {
        let bits = self.encode(pixel.into());
        if let Some(index) = self.index(x, y) {
            self.write(index, bits);
        }
    }

    /// A pixel of the page that is drawn on, or `None` where it is transparent or off the edge.
    pub fn pixel_at(&self, place: impl Into<Vec2<i32>>) -> Option<P> {
        let Vec2 { x, y } = place.into();
        self.pixel(x, y)
    }

    /// As [`pixel_at`](Self::pixel_at).
    pub fn pixel(&self, x: i32, y: i32) -> Option<P> {
        let (index, page) = (self.index(x, y)?, self.page());
        let bits = match Self::DIRECT {
            true => page.read(index),
            false => page.read(index / 2) >> (index % 2 * 8) & 0xFF,
        };
        (bits != 0).then(|| P::decode(bits, &self.entries))
    }

    /// Sets pixels from this one to the right.
    #[track_caller]
    pub fn set_row_at(&mut self, place: impl Into<Vec2<i32>>, pixels: &[P]) {
        let Vec2 { x, y } = place.into();
        self.set_row(x, y, pixels);
    }

    /// As [`set_row_at`](Self::set_row_at).
    #[track_caller]
    pub fn set_row(&mut self, x: i32, y: i32, pixels: &[P]) {
        for (across, &pixel) in (0..).zip(pixels) {
            self.set_pixel(x.saturating_add(across), y, pixel);
        }
    }

    /// Sets every pixel.
    #[track_caller]
    pub fn fill(&mut self, pixel: impl Into<Option<P>>) {
        let bits = self.encode(pixel.into());
        self.page().fill(if Self::DIRECT { bits } else { bits * 0x101 });
    }

    /// Sets every pixel in a rectangle.
    #[track_caller]
    pub fn fill_rect(&mut self, area: impl Into<Rect<i32>>, pixel: impl Into<Option<P>>) {
        let (x, y) = area.into().spans();
        self.fill_rectangle(x, y, pixel);
    }

    /// As [`fill_rect`](Self::fill_rect), by its columns and rows.
    #[track_caller]
    pub fn fill_rectangle(&mut self, x: Range<i32>, y: Range<i32>, pixel: impl Into<Option<P>>) {
        let bits = self.encode(pixel.into());
        for Range { start, end } in spans((self.width, self.height), x, y) {
            if Self::DIRECT {
                self.page().take(end).skip(start).fill(bits);
            } else {
                // The pixel at either end may be half of a pair.
                self.write(start, bits);
                self.write(end - 1, bits);
                self.page().take(end / 2).skip(start.div_ceil(2)).fill(bits * 0x101);
            }
        }
    }
}

draw_target!(Canvas<Rgb15>, |canvas| (canvas.width, canvas.height));
