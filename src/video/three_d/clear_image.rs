//! A picture, with depth, as the plane behind every polygon.

use super::settings::Settings;
use super::texture::Allocation;
use crate::gx::Depth;
use crate::math::Rgb15;
use crate::video::vram::{Mapping, Serves, role};
use crate::video::{TextureMemory, VideoError};

const SIDE: usize = 256;

/// One pixel of a [`ClearImage`]. It is solid or absent: there are no levels of alpha.
///
/// ```
/// use ferrids::{gx::Depth, prelude::*, video::ClearPixel};
///
/// fn sky(_x: usize, y: usize) -> ClearPixel {
///     let color = Rgb15::BLUE.lerp(Rgb15::WHITE, F32::from_int(y as i32) / 191);
///     ClearPixel { color: Some(color), depth: Depth::FARTHEST, fog: false }
/// }
/// assert_eq!(sky(0, 191).color, Some(Rgb15::WHITE));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClearPixel {
    /// `None` lets the 2D layers behind show.
    pub color: Option<Rgb15>,
    /// Polygons beyond this are hidden here.
    pub depth: Depth,
    /// Whether fog covers it.
    pub fog: bool,
}

/// A picture behind every polygon, in place of the clear colour. It is 256x256 pixels and wraps
/// around. Each pixel has a depth, so polygons can pass behind parts of it, as in a pre-rendered
/// room.
///
/// It takes two banks, as texture slots 2 and 3: half of the memory that textures could have. When
/// it is dropped, its banks stay on as texture memory.
///
/// ```
/// use ferrids::video::{ClearImage, ClearPixel};
/// use ferrids::{gx::Depth, prelude::*, render::Simulator};
/// # fn triangle(gl: &mut Gl<impl Sink>) {
/// #     let corners = [vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)];
/// #     gl.begin(Primitive::Triangles, |p| p.vertices(corners));
/// # }
///
/// let (mut ds, vram) = Simulator::without_banks();
/// let _pillar = ClearImage::new(&mut ds.textures, vram.c, vram.d, |x, _| {
///     let depth = if (120..136).contains(&x) { Depth::NEAREST } else { Depth::FARTHEST };
///     ClearPixel { color: Some(Rgb15::BLUE), depth, fog: false }
/// })?;
/// triangle(&mut ds.gl);
/// let picture = ds.picture();
/// assert!(picture.polygon_at(110, 96).is_some() && picture.polygon_at(128, 96).is_none());
/// # Ok::<(), ferrids::video::VideoError>(())
/// ```
#[doc(alias = "GL_CLEAR_BMP")]
pub struct ClearImage {
    memory: Allocation,
}

impl ClearImage {
    /// Fills the plane with `pixel` of each x and y, and shows it. `pixel` is called twice for each.
    ///
    /// The other two of banks A to D may be in `textures` already.
    #[track_caller]
    pub fn new(
        textures: &mut TextureMemory,
        color_bank: impl Serves<role::Textures>,
        depth_bank: impl Serves<role::Textures>,
        pixel: impl Fn(usize, usize) -> ClearPixel,
    ) -> Result<Self, VideoError> {
        let allocation =
            textures.take_upper_slots([Mapping::of(color_bank), Mapping::of(depth_bank)])?;
        allocation.with_access(4 * SIDE * SIDE, |memory, first| {
            memory.write_all((0..SIDE * SIDE).map(|index| {
                let ClearPixel { color, depth, fog } = pixel(index % SIDE, index / SIDE);
                match first {
                    0 => crate::video::direct_pixel(color),
                    _ => depth.to_bits() | u16::from(fog) << 15,
                }
            }));
        });
        let mut image = Self { memory: allocation };
        image.scroll(0, 0);
        image.set_visible(true);
        Ok(image)
    }

    /// Puts this pixel of the plane at the top left of the screen.
    pub fn scroll(&mut self, x: u8, y: u8) {
        Settings(self.memory.socket())
            .set(crate::regs::CLRIMAGE_OFFSET, u16::from_le_bytes([x, y]));
    }

    /// Shows the image, or else the clear colour.
    pub fn set_visible(&mut self, visible: bool) {
        Settings(self.memory.socket()).modify_control(|control| control.with_clear_image(visible));
    }
}

impl Drop for ClearImage {
    fn drop(&mut self) {
        self.set_visible(false);
    }
}
