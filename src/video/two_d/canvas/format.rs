//! The sizes, pages and pixels that a canvas can have.

use core::ops::Range;

use crate::math::Rgb15;
use crate::video::OPAQUE;

/// The width and height of a [`Canvas`](super::Canvas).
///
/// The hardware has no others. It takes the memory for all of its pixels, seen or not.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut ds: Ds) -> Result<(), VideoError> {
/// let (size, pages) = (CanvasSize::S512x256, Buffering::Single);
/// let wide = Canvas::new(&mut ds.main.backgrounds, Layer::L3, size, pages)?;
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CanvasSize {
    /// 128 by 128.
    S128x128,
    /// The screen's size. It saves memory, but cannot move, turn or repeat.
    S256x192,
    /// 256 by 256.
    S256x256,
    /// 512 by 256.
    S512x256,
    /// 512 by 512.
    S512x512,
    /// A large bitmap: of 8 bits, on layer 2 of the main engine, in all of banks A to D. The only other
    /// layer that shows with it is the 3D picture.
    #[doc(alias("BgSize_B8_512x1024", "MODE_6_2D"))]
    S512x1024,
    /// The other large bitmap.
    #[doc(alias = "BgSize_B8_1024x512")]
    S1024x512,
}

impl CanvasSize {
    /// The width, the height, and the hardware's number for them.
    pub(super) const fn shape(self) -> (usize, usize, u8) {
        match self {
            Self::S128x128 => (128, 128, 0),
            Self::S256x192 => (256, 192, 1),
            Self::S256x256 => (256, 256, 1),
            Self::S512x256 => (512, 256, 2),
            Self::S512x512 => (512, 512, 3),
            Self::S512x1024 => (512, 1024, 0),
            Self::S1024x512 => (1024, 512, 1),
        }
    }
}

/// How many pages a [`Canvas`](super::Canvas) has. With one, the screen can show a picture that is half drawn.
/// With two, nothing that you draw shows until [`Canvas::flip`](super::Canvas::flip).
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut ds: Ds) -> Result<(), VideoError> {
/// let (size, pages) = (CanvasSize::S128x128, Buffering::Double);
/// let mut canvas = Canvas::new(&mut ds.main.backgrounds, Layer::L3, size, pages)?;
/// canvas.fill(Rgb15::RED);
/// wait_for_vblank();
/// canvas.flip();
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Buffering {
    /// One: drawing shows at once.
    Single,
    /// Two, in twice the memory: drawing goes to the one that is hidden.
    Double,
}

/// What a [`Canvas`](super::Canvas) holds: [`Rgb15`], or a `u8` that is the index of a colour in its palette.
///
/// Name it to write code for either. It is sealed, since the hardware has no other kind of bitmap.
///
/// ```no_run
/// use ferrids::video::{Canvas, CanvasPixel};
///
/// fn draw_gauge<P: CanvasPixel>(canvas: &mut Canvas<P>, length: i32, color: P) {
///     canvas.fill_rectangle(0..length, 0..8, color);
/// }
/// ```
pub trait CanvasPixel: sealed::Pixel {}

impl CanvasPixel for Rgb15 {}
impl CanvasPixel for u8 {}

mod sealed {
    use super::{OPAQUE, Range, Rgb15};

    /// `entries` is the canvas's part of the palette. Zero is transparent, in either depth.
    pub trait Pixel: Copy {
        #[track_caller]
        fn encode(self, entries: &Range<u16>) -> u16;
        fn decode(bits: u16, entries: &Range<u16>) -> Self;
    }

    impl Pixel for Rgb15 {
        #[inline]
        fn encode(self, _: &Range<u16>) -> u16 {
            self.to_bits() | OPAQUE
        }

        fn decode(bits: u16, _: &Range<u16>) -> Self {
            Self::from_bits(bits)
        }
    }

    impl Pixel for u8 {
        #[inline]
        fn encode(self, entries: &Range<u16>) -> u16 {
            let entry = entries.start + u16::from(self);
            assert!(entry < entries.end, "the palette has no such colour");
            entry
        }

        fn decode(bits: u16, entries: &Range<u16>) -> Self {
            (bits - entries.start) as Self
        }
    }
}
