//! What comes of a frame.

use alloc::vec::Vec;
use core::fmt;
use std::sync::OnceLock;

use super::{DrawnPolygon, HEIGHT, WIDTH, provenance};
use crate::list::Stream;
use crate::model::{Diagnostic, Usage};

/// A pixel of a [`Picture`]. The rendering engine works in six bits a channel, one more than an
/// [`Rgb15`](crate::math::Rgb15) has: a level of n, other than 0, becomes 2n + 1.
///
/// ```
/// use ferrids::{prelude::*, render::Simulator};
///
/// let mut ds = Simulator::new();
/// ds.renderer.set_clear_color(rgb!(31, 10, 0));
/// let pixel = ds.picture().pixel(0, 0);
/// assert_eq!((pixel.red, pixel.green, pixel.blue), (63, 21, 0));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pixel {
    /// From 0 to 63.
    pub red: u8,
    /// From 0 to 63.
    pub green: u8,
    /// From 0 to 63.
    pub blue: u8,
    /// From 0, where the 2D layers behind show, to 31.
    pub alpha: u8,
}

impl Pixel {
    /// What the screen shows over a black backdrop, in eight bits a channel. Unless the 2D engine
    /// is told to blend, any alpha but 0 shows the colour in full.
    pub fn to_rgb8(self) -> [u8; 3] {
        match self.alpha {
            0 => [0; 3],
            _ => [self.red, self.green, self.blue].map(|channel| channel << 2 | channel >> 4),
        }
    }
}

/// An estimate of the work in one row of the screen. `docs/renderer.md` says how far to trust it.
///
/// The hardware draws each row just before it is shown, so a frame that is within the limit of
/// polygons can still have too many on one row. Hidden ones cost as much as those that show.
///
/// ```
/// use ferrids::{prelude::*, render::Simulator};
/// # fn triangle(gl: &mut Gl<impl Sink>) {
/// #     let corners = [vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)];
/// #     gl.begin(Primitive::Triangles, |p| p.vertices(corners));
/// # }
///
/// let mut ds = Simulator::new();
/// (0..3).for_each(|_| triangle(&mut ds.gl));
/// let picture = ds.picture();
/// assert_eq!(picture.scanlines()[96].polygons, 3);
/// assert!(picture.scanlines().iter().all(|row| row.slack >= 0));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scanline {
    /// The polygons that cross it, hidden or not.
    pub polygons: u32,
    /// The time that they take, in cycles of 33.51 MHz.
    pub cycles: u32,
    /// The cycles between its being finished and being needed. Below zero, it is late.
    pub slack: i32,
}

impl Scanline {
    /// What every row can take, on average, without falling behind. Rows are drawn two at a time,
    /// so it is twice a line of the display.
    pub const SUSTAINED_CYCLES: u32 = 2 * 2130;
}

/// The 3D layer of one frame, and what made each pixel. Coordinates are from the top left.
///
/// A row that a console would not finish in time is drawn whole, and reported in
/// [`diagnostics`](Self::diagnostics).
///
/// ```
/// let picture = ferrids::render::Frame::new().render();
/// assert_eq!(picture.pixel(128, 96).to_rgb8(), [0, 0, 0]);
/// assert_eq!(picture.polygon_at(128, 96), None);
/// assert_eq!(picture.diagnostics(), []);
/// ```
#[derive(Clone)]
pub struct Picture {
    pub(super) pixels: Vec<Pixel>,
    /// For each pixel, an index into `polygons`, or one past them all for the rear plane.
    pub(super) owners: Vec<u16>,
    pub(super) scanlines: Vec<Scanline>,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) usage: Usage,
    /// The frame's commands and the index of each polygon's last, from which `polygons` is filled.
    pub(super) list: Vec<u32>,
    pub(super) completed_at: Vec<usize>,
    pub(super) polygons: OnceLock<Vec<DrawnPolygon>>,
}

impl Picture {
    /// In pixels.
    pub const WIDTH: usize = WIDTH;
    /// In pixels.
    pub const HEIGHT: usize = HEIGHT;

    /// Every pixel, row by row.
    pub fn pixels(&self) -> &[Pixel] {
        &self.pixels
    }

    pub(crate) fn into_pixels(self) -> Vec<Pixel> {
        self.pixels
    }

    /// One pixel. Panics off the screen.
    #[track_caller]
    pub fn pixel(&self, x: usize, y: usize) -> Pixel {
        self.pixels[index(x, y)]
    }

    /// [`Pixel::to_rgb8`] of every pixel, row by row: a PNG's data.
    pub fn to_rgb8(&self) -> Vec<u8> {
        self.pixels.iter().flat_map(|pixel| pixel.to_rgb8()).collect()
    }

    /// The polygon on top at a pixel, translucent or not, or `None` for the rear plane. Panics off
    /// the screen.
    #[track_caller]
    pub fn polygon_at(&self, x: usize, y: usize) -> Option<&DrawnPolygon> {
        self.polygons().get(usize::from(self.owners[index(x, y)]))
    }

    /// Every polygon that was stored, hidden or not, in the order sent.
    pub fn polygons(&self) -> &[DrawnPolygon] {
        self.polygons.get_or_init(|| {
            let commands = Stream::new(&self.list).expect("they are a frame's");
            provenance::trace(commands, &self.completed_at)
        })
    }

    /// The load of each row, from the top.
    pub fn scanlines(&self) -> &[Scanline] {
        &self.scanlines
    }

    /// The commands' mistakes, and a row that a console would probably not draw in time. Correct
    /// code has none.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// What the frame asked of the geometry engine.
    pub fn usage(&self) -> Usage {
        self.usage
    }
}

#[track_caller]
fn index(x: usize, y: usize) -> usize {
    assert!(x < WIDTH && y < HEIGHT, "({x}, {y}) is off the screen, which is 256 by 192");
    y * WIDTH + x
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Picture")
            .field("usage", &self.usage)
            .field("diagnostics", &self.diagnostics)
            .finish_non_exhaustive()
    }
}
