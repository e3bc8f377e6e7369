//! Colours, lights and materials.

use super::Normal;
use crate::math::{Rgb15, V10};
use crate::register_value::{field_enum, register_value};

field_enum! {
    /// One of the hardware's four lights. Each has a colour and a direction but no position, like
    /// the sun. For a lamp, see [`PointLight`](crate::gl::PointLight).
    ///
    /// A light shows only if it is set with [`Gl::light`](crate::gl::Gl::light), the
    /// [`PolygonAttr`](super::PolygonAttr) turns it on, and the vertices have a [`Normal`]. It can
    /// be set again between objects, so the limit is four for each vertex.
    ///
    /// ```
    /// use ferrids::{model::EngineModel, prelude::*};
    ///
    /// let mut gl = Gl::new(EngineModel::new());
    /// gl.light(LightId::L0, Rgb15::RED, normal!(0, 0, -1));
    /// gl.light(LightId::L1, Rgb15::BLUE, normal!(0, 0, -1));
    /// gl.poly_fmt(PolygonAttr::new().with_light(LightId::L1));
    /// gl.begin(Primitive::Triangles, |p| {
    ///     p.normal(normal!(0, 0, 1));
    ///     p.vertices([vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)]);
    /// });
    /// assert_eq!(gl.model().vertices()[0].color, rgb!(0, 0, 29));
    /// ```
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
    /// A colour as the [`COLOR`](crate::regs::COLOR) register takes it: a whole word, since a
    /// command's port takes nothing narrower. [`Gl::color`](crate::gl::Gl::color) makes one for
    /// you.
    ///
    /// ```
    /// use ferrids::{gx::VertexColor, prelude::*};
    ///
    /// assert_eq!(VertexColor::new(Rgb15::BLUE).to_bits(), 0x7C00);
    /// ```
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
    /// A light's number and the way that it shines, as
    /// [`Gl::light_direction`](crate::gl::Gl::light_direction) sends them.
    ///
    /// The direction is from the light, not toward it. The directional matrix turns it once, as it
    /// is sent, so send it again when the camera has turned.
    ///
    /// ```
    /// use ferrids::{gx::LightVector, prelude::*};
    ///
    /// let noon = LightVector::new(LightId::L2, normal!(0, -1, 0));
    /// assert_eq!((noon.light(), noon.y()), (LightId::L2, v10!(-1)));
    /// ```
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
    /// A light's number and its colour, as [`Gl::light_color`](crate::gl::Gl::light_color) sends
    /// them.
    ///
    /// The one colour tints that light's diffuse, specular and ambient parts alike.
    ///
    /// ```
    /// use ferrids::{gx::LightColor, prelude::*};
    ///
    /// assert_eq!(LightColor::new(LightId::L1, Rgb15::RED).to_bits(), 0x4000_001F);
    /// ```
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
    /// A [`Material`]'s diffuse and ambient colours, as one register, for
    /// [`Gl::dif_amb`](crate::gl::Gl::dif_amb).
    ///
    /// It sets both. To change one, use [`Gl::diffuse`](crate::gl::Gl::diffuse) or
    /// [`Gl::ambient`](crate::gl::Gl::ambient), which remember the other.
    ///
    /// ```
    /// use ferrids::prelude::*;
    ///
    /// let (dif_amb, _) = Material::matte(Rgb15::RED).to_registers();
    /// assert_eq!(dif_amb.with_ambient(Rgb15::BLUE).to_bits(), 0x7C00_001F);
    /// ```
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
    /// A [`Material`]'s specular and emission colours, as one register, for
    /// [`Gl::spe_emi`](crate::gl::Gl::spe_emi).
    ///
    /// It sets both. To change one, use [`Gl::specular`](crate::gl::Gl::specular) or
    /// [`Gl::emission`](crate::gl::Gl::emission), which remember the other.
    ///
    /// ```
    /// use ferrids::prelude::*;
    ///
    /// let (_, spe_emi) = Material { emission: Rgb15::RED, ..Material::BLACK }.to_registers();
    /// assert_eq!(spe_emi.to_bits(), 0x001F_0000);
    /// ```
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

/// How a surface answers light, for [`Gl::material`](crate::gl::Gl::material).
///
/// The hardware lights vertices, not pixels. When it gets a [`Normal`], it adds the emission to
/// each enabled light's diffuse, specular and ambient parts, and the sum is the colour of the
/// vertices that follow. So a change shows from the next normal on, and a highlight that falls
/// between vertices is lost. There is no ambient light apart from the four: with none on, only the
/// emission shows.
///
/// ```
/// use ferrids::{model::EngineModel, prelude::*};
///
/// const EMBER: Material = Material { emission: rgb!(12, 2, 0), ..Material::matte(Rgb15::RED) };
///
/// let mut gl = Gl::new(EngineModel::new());
/// gl.material(&EMBER);
/// gl.begin(Primitive::Triangles, |p| {
///     p.normal(normal!(0, 0, 1));
///     p.vertices([vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)]);
/// });
/// assert_eq!(gl.model().vertices()[0].color, rgb!(12, 2, 0)); // No light is on.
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
