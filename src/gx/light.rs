//! Colours, lights and materials.

use super::Normal;
use crate::math::{Rgb15, V10};
use crate::register_value::{field_enum, register_value};

field_enum! {
    /// One of the four directional lights.
    pub enum LightId {
        /// Light 0.
        L0 = 0,
        /// Light 1.
        L1 = 1,
        /// Light 2.
        L2 = 2,
        /// Light 3.
        L3 = 3,
    }
}

impl LightId {
    /// All four, in order.
    pub const ALL: [Self; 4] = [Self::L0, Self::L1, Self::L2, Self::L3];
}

register_value! {
    /// A vertex colour as a whole word, which is all that a command port takes.
    #[doc(alias("COLOR", "GFX_COLOR"))]
    pub struct VertexColor(u32) {
        /// The colour.
        color, with_color: Rgb15 = 0..=14;
    }
}

impl VertexColor {
    /// From a colour.
    #[inline]
    pub const fn new(color: Rgb15) -> Self {
        Self(0).with_color(color)
    }
}

register_value! {
    /// The way that a light shines. The directional matrix turns it once, as it is sent.
    #[doc(alias("LIGHT_VECTOR", "GFX_LIGHT_VECTOR"))]
    pub struct LightVector(u32) {
        /// To the right.
        x, with_x: V10 = 0..=9;
        /// Up.
        y, with_y: V10 = 10..=19;
        /// Toward the viewer.
        z, with_z: V10 = 20..=29;
        /// The light to point.
        light, with_light: LightId = 30..=31;
    }
}

impl LightVector {
    /// Points `light` along `direction`.
    #[inline]
    pub const fn new(light: LightId, direction: Normal) -> Self {
        Self(direction.to_bits()).with_light(light)
    }

    /// x, y and z together.
    #[inline]
    pub const fn direction(self) -> Normal {
        Normal::from_bits(self.with_light(LightId::L0).0)
    }
}

register_value! {
    /// A light's colour.
    #[doc(alias("LIGHT_COLOR", "GFX_LIGHT_COLOR"))]
    pub struct LightColor(u32) {
        /// The colour.
        color, with_color: Rgb15 = 0..=14;
        /// The light to colour.
        light, with_light: LightId = 30..=31;
    }
}

impl LightColor {
    /// Gives `light` this colour.
    #[inline]
    pub const fn new(light: LightId, color: Rgb15) -> Self {
        Self(0).with_color(color).with_light(light)
    }
}

register_value! {
    /// The first half of a [`Material`].
    #[doc(alias("DIF_AMB", "GFX_DIFFUSE_AMBIENT"))]
    pub struct DifAmb(u32) {
        /// See [`Material::diffuse`].
        diffuse, with_diffuse: Rgb15 = 0..=14;
        /// Whether the write also makes the diffuse colour the vertex colour.
        sets_vertex_color, with_sets_vertex_color: bool = 15..=15;
        /// See [`Material::ambient`].
        ambient, with_ambient: Rgb15 = 16..=30;
    }
}

register_value! {
    /// The second half of a [`Material`].
    #[doc(alias("SPE_EMI", "GFX_SPECULAR_EMISSION"))]
    pub struct SpeEmi(u32) {
        /// See [`Material::specular`].
        specular, with_specular: Rgb15 = 0..=14;
        /// See [`Material::shininess_table`].
        shininess_table, with_shininess_table: bool = 15..=15;
        /// See [`Material::emission`].
        emission, with_emission: Rgb15 = 16..=30;
    }
}

/// How a surface answers light. A normal turns it into a vertex colour, so a change shows from the
/// next normal on.
///
/// ```
/// use ferrids::prelude::*;
/// const BRASS: Material = Material { specular: rgb!(28, 26, 16), ..Material::matte(rgb!(24, 18, 4)) };
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Material {
    /// The colour where a light falls square on the surface.
    pub diffuse: Rgb15,
    /// The colour that each enabled light adds, whichever way the surface faces.
    pub ambient: Rgb15,
    /// The colour of the highlight. It is right only for a camera that looks along -z, so turn
    /// the world in the model-view matrix, and never the projection.
    pub specular: Rgb15,
    /// The colour with no light at all.
    pub emission: Rgb15,
    /// Whether the highlight is shaped by the [`ShininessTable`](super::ShininessTable).
    #[doc(alias = "GL_SPECULAR_USE_TABLE")]
    pub shininess_table: bool,
}

impl Material {
    /// Black in every way.
    pub const BLACK: Self = Self::matte(Rgb15::BLACK);

    /// A diffuse colour and nothing else.
    pub const fn matte(diffuse: Rgb15) -> Self {
        let none = Rgb15::BLACK;
        Self { diffuse, ambient: none, specular: none, emission: none, shininess_table: false }
    }

    /// The two register values.
    #[inline]
    pub const fn to_registers(&self) -> (DifAmb, SpeEmi) {
        let second = SpeEmi(0).with_specular(self.specular).with_emission(self.emission);
        (
            DifAmb(0).with_diffuse(self.diffuse).with_ambient(self.ambient),
            second.with_shininess_table(self.shininess_table),
        )
    }

    /// From the two register values.
    #[inline]
    pub fn from_registers(first: DifAmb, second: SpeEmi) -> Self {
        Self {
            diffuse: first.diffuse(),
            ambient: first.ambient(),
            specular: second.specular(),
            emission: second.emission(),
            shininess_table: second.shininess_table(),
        }
    }
}

/// Matte white.
impl Default for Material {
    fn default() -> Self {
        Self::matte(Rgb15::WHITE)
    }
}
