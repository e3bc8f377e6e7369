//! Lights and materials.

use super::{Gl, Sink};
use crate::gx::{
    DifAmb, LightColor, LightId, LightVector, Material, Normal, Opcode, ShininessTable, SpeEmi,
};
use crate::list::inherit::{DIF_AMB, FLAG, HIGH_COLOR, LOW_COLOR, SPE_EMI};
use crate::math::Rgb15;

impl<S: Sink> Gl<S> {
    /// Sets a light's colour and the way that it shines. It lights only polygons whose
    /// [`PolygonAttr`](crate::gx::PolygonAttr) turns it on.
    ///
    /// The current model-view matrix turns the direction, once. Set a light before the camera to
    /// fix it to the viewer, and after the camera to fix it in the world.
    #[doc(alias = "glLight")]
    #[inline]
    pub fn light(&mut self, light: LightId, color: Rgb15, direction: Normal) {
        self.light_direction(light, direction);
        self.light_color(light, color);
    }

    /// Changes a light's direction alone.
    #[doc(alias = "LIGHT_VECTOR")]
    #[inline]
    pub fn light_direction(&mut self, light: LightId, direction: Normal) {
        self.put(Opcode::LightVector, [LightVector::new(light, direction).to_bits()]);
    }

    /// Changes a light's colour alone.
    #[doc(alias = "LIGHT_COLOR")]
    #[inline]
    pub fn light_color(&mut self, light: LightId, color: Rgb15) {
        self.put(Opcode::LightColor, [LightColor::new(light, color).to_bits()]);
    }

    /// Sets the whole material.
    #[doc(alias("glMaterial", "glMaterialf"))]
    #[inline]
    pub fn material(&mut self, material: &Material) {
        let (dif_amb, spe_emi) = material.to_registers();
        self.dif_amb(dif_amb);
        self.spe_emi(spe_emi);
    }

    /// Changes [`Material::diffuse`] alone.
    #[doc(alias = "GL_DIFFUSE")]
    #[inline]
    pub fn diffuse(&mut self, color: Rgb15) {
        let value = DifAmb::from_bits(self.material[DIF_AMB])
            .with_diffuse(color)
            .with_sets_vertex_color(false);
        self.set_material_field(DIF_AMB, value.to_bits(), LOW_COLOR);
    }

    /// Changes [`Material::diffuse`] and, in the same command, the vertex colour.
    #[inline]
    pub fn diffuse_and_color(&mut self, color: Rgb15) {
        let value = DifAmb::from_bits(self.material[DIF_AMB])
            .with_diffuse(color)
            .with_sets_vertex_color(true);
        self.set_material_field(DIF_AMB, value.to_bits(), LOW_COLOR);
    }

    /// Changes [`Material::ambient`] alone.
    #[doc(alias = "GL_AMBIENT")]
    #[inline]
    pub fn ambient(&mut self, color: Rgb15) {
        let value = DifAmb::from_bits(self.material[DIF_AMB])
            .with_ambient(color)
            .with_sets_vertex_color(false);
        self.set_material_field(DIF_AMB, value.to_bits(), HIGH_COLOR);
    }

    /// Changes [`Material::specular`] alone.
    #[doc(alias = "GL_SPECULAR")]
    #[inline]
    pub fn specular(&mut self, color: Rgb15) {
        let value = SpeEmi::from_bits(self.material[SPE_EMI]).with_specular(color);
        self.set_material_field(SPE_EMI, value.to_bits(), LOW_COLOR);
    }

    /// Changes [`Material::emission`] alone.
    #[doc(alias = "GL_EMISSION")]
    #[inline]
    pub fn emission(&mut self, color: Rgb15) {
        let value = SpeEmi::from_bits(self.material[SPE_EMI]).with_emission(color);
        self.set_material_field(SPE_EMI, value.to_bits(), HIGH_COLOR);
    }

    /// Changes [`Material::shininess_table`] alone.
    #[inline]
    pub fn use_shininess_table(&mut self, on: bool) {
        let value = SpeEmi::from_bits(self.material[SPE_EMI]).with_shininess_table(on);
        self.set_material_field(SPE_EMI, value.to_bits(), FLAG);
    }

    /// Loads the table that shapes the highlights of the materials that ask for it.
    #[doc(alias("glMaterialShininess", "SHININESS"))]
    pub fn shininess(&mut self, table: &ShininessTable) {
        self.put(Opcode::Shininess, table.to_words());
    }

    /// Sets the first half of the material as its register takes it.
    #[doc(alias = "DIF_AMB")]
    #[inline]
    pub fn dif_amb(&mut self, value: DifAmb) {
        self.set_material(DIF_AMB, value.to_bits(), 0);
    }

    /// Sets the second half of the material as its register takes it.
    #[doc(alias = "SPE_EMI")]
    #[inline]
    pub fn spe_emi(&mut self, value: SpeEmi) {
        self.set_material(SPE_EMI, value.to_bits(), 0);
    }
}
