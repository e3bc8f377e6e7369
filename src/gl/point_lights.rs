//! Lights with a place, played by the hardware's four directional ones.

use super::{Gl, Sink};
use crate::gx::{LightId, Normal};
use crate::math::{F32, Rgb15, Vec3};

/// A light with a position, such as a lamp. Its colour runs from one at its centre to another at
/// its range, as that of a baked light does.
///
/// The hardware's lights have only a direction. [`Gl::point_lights`] aims them at one object at a
/// time, so the whole object gets the same strength and direction. That suits a character, and not
/// a floor: bake the light into that.
///
/// ```
/// use ferrids::{gl::PointLight, model::EngineModel, prelude::*};
///
/// let torch = PointLight::new(vec3!(0, 2, 0), fx!(4), rgb!(30, 20, 10));
/// let hero = Vec3::ZERO;
/// assert_eq!(torch.color_at(hero), rgb!(15, 10, 5));
///
/// let mut gl = Gl::new(EngineModel::new());
/// let lights = gl.point_lights(&[LightId::L2, LightId::L3], &[torch], hero);
/// gl.poly_fmt(PolygonAttr::new().with_lights(lights));
/// assert_eq!(lights, 1 << 2);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PointLight {
    /// Its centre.
    pub position: Vec3,
    /// Beyond this distance it gives nothing.
    pub range: F32,
    /// Its colour at the centre.
    pub color: Rgb15,
    /// Its colour at the range.
    pub end_color: Rgb15,
}

impl PointLight {
    /// A light that fades to black.
    pub const fn new(position: Vec3, range: F32, color: Rgb15) -> Self {
        Self { position, range, color, end_color: Rgb15::BLACK }
    }

    /// The light that reaches a point.
    #[track_caller]
    pub fn color_at(&self, point: Vec3) -> Rgb15 {
        let distance = (point - self.position).length();
        let part = (distance <= self.range).then(|| distance.checked_div(self.range)).flatten();
        part.map_or(Rgb15::BLACK, |part| self.color.lerp(self.end_color, part))
    }
}

impl<S: Sink> Gl<S> {
    /// Loads the lights that are strongest at `object` into `slots`, strongest first, each shining
    /// toward it. Returns the slots used, for
    /// [`PolygonAttr::with_lights`](crate::gx::PolygonAttr::with_lights).
    ///
    /// Call it before the object's own transform, while the matrix is in the lights' space. A small
    /// object looks best, since each light has one direction for all of it.
    #[track_caller]
    pub fn point_lights(&mut self, slots: &[LightId], lights: &[PointLight], object: Vec3) -> u8 {
        let brightness = |color: Rgb15| color.channels().into_iter().sum::<u8>();
        let mut strongest = [(Rgb15::BLACK, Vec3::ZERO); 4];
        for light in lights {
            let color = light.color_at(object);
            if let Some(rank) =
                strongest.iter().position(|other| brightness(color) > brightness(other.0))
            {
                strongest[rank..].rotate_right(1);
                strongest[rank] = (color, object - light.position);
            }
        }
        let mut used = 0;
        for (&slot, (color, direction)) in
            slots.iter().zip(strongest).filter(|(_, light)| light.0 != Rgb15::BLACK)
        {
            // A light inside the object has no direction, so it shines down.
            self.light(
                slot,
                color,
                Normal::toward(if direction == Vec3::ZERO { -Vec3::Y } else { direction }),
            );
            used |= 1 << slot as u8;
        }
        used
    }
}
