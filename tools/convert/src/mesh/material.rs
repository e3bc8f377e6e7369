//! What a triangle is made of.

use ferrids::gx::Wrap;
use glam::{DVec2, DVec3};
use image::{Rgba, RgbaImage};

pub(super) const UNMAPPED: &str =
    "its faces have no texture coordinates, so its texture is left out";

/// A material. Each channel is from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Surface {
    /// `None` leaves the choice to the game.
    pub colors: Option<Colors>,
    /// Its texture.
    pub picture: Option<usize>,
    /// 1 is solid.
    pub alpha: f64,
    /// Whether its back is drawn too.
    pub double_sided: bool,
}

/// How a surface answers light.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Colors {
    /// Where light falls square on it.
    pub diffuse: DVec3,
    /// From any light, whichever way it faces. `None` is a quarter of the diffuse colour.
    pub ambient: Option<DVec3>,
    /// Of the highlight.
    pub specular: DVec3,
    /// With no light.
    pub emission: DVec3,
}

/// A texture's picture.
#[derive(Clone)]
pub struct Picture {
    /// What to call it in a message.
    pub name: String,
    /// Its pixels.
    pub image: RgbaImage,
    /// Across and down.
    pub wrap: [Wrap; 2],
}

impl Default for Surface {
    fn default() -> Self {
        Self { colors: None, picture: None, alpha: 1.0, double_sided: false }
    }
}

/// Matte white.
impl Default for Colors {
    fn default() -> Self {
        Self { diffuse: DVec3::ONE, ambient: None, specular: DVec3::ZERO, emission: DVec3::ZERO }
    }
}

impl Colors {
    /// Whether light has no effect on it, so that its emission is its colour.
    pub(crate) fn is_unlit(&self) -> bool {
        self.diffuse + self.specular == DVec3::ZERO && self.emission != DVec3::ZERO
    }

    /// As it looks under a texture of this one colour.
    pub(crate) fn times(self, color: DVec3) -> Self {
        Self {
            diffuse: self.diffuse * color,
            ambient: self.ambient.map(|ambient| ambient * color),
            specular: self.specular * color,
            emission: self.emission * color,
        }
    }
}

impl Picture {
    /// In pixels.
    pub(crate) fn size(&self) -> DVec2 {
        DVec2::new(self.image.width().into(), self.image.height().into())
    }

    /// The pixel at these texture coordinates.
    pub(crate) fn sample(&self, uv: DVec2) -> Rgba<u8> {
        let texel = |place: f64, side: u32, wrap: Wrap| {
            let place = match wrap {
                Wrap::Clamp => place,
                Wrap::Repeat => place.rem_euclid(1.0),
                Wrap::Mirror => 1.0 - (place.rem_euclid(2.0) - 1.0).abs(),
            };
            ((place * f64::from(side)) as u32).min(side - 1)
        };
        let Self { image, wrap, .. } = self;
        image[(texel(uv.x, image.width(), wrap[0]), texel(uv.y, image.height(), wrap[1]))]
    }
}

/// A pixel's colour, with each channel from 0 to 1.
pub(crate) fn color_of(pixel: Rgba<u8>) -> DVec3 {
    DVec3::new(pixel[0].into(), pixel[1].into(), pixel[2].into()) / 255.0
}
