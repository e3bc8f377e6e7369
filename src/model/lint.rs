//! Watches lighting commands for mistakes. It reads the interpreter's state and never changes it.

use super::matrices::Matrices;
use super::{Diagnostic, Mistake};
use crate::gx::{
    Command, DifAmb, MatrixMode, Normal, PolygonAttr, SpeEmi, TexCoordSource, TexImageParam,
};
use crate::math::{F32, Mat4, Rgb15, Vec3};

/// The part of that state which it reads.
pub(super) struct Watched<'a> {
    pub index: usize,
    pub matrices: &'a Matrices,
    pub attributes: PolygonAttr,
    pub next_attributes: PolygonAttr,
    pub texture: TexImageParam,
    pub dif_amb: DifAmb,
    pub spe_emi: SpeEmi,
}

/// A mistake that many commands in a row would repeat is reported once.
#[derive(Clone, Copy)]
pub(super) struct Lint {
    /// The normal that gave the current colour, and the lights that it had.
    lit_by: Option<(usize, u8)>,
    /// A change of material that no normal has applied yet.
    new_material: Option<usize>,
    /// A `POLYGON_ATTR` that no `BEGIN_VTXS` has taken up yet.
    new_attributes: Option<usize>,
    /// Whether the matrices have been reported since they last changed.
    saw_scale: bool,
    saw_rotation: bool,
}

impl Lint {
    pub(super) const fn new() -> Self {
        Self {
            lit_by: None,
            new_material: None,
            new_attributes: None,
            saw_scale: false,
            saw_rotation: false,
        }
    }

    /// Looks at a command just before it runs.
    pub(super) fn check(
        &mut self,
        engine: &Watched<'_>,
        command: &Command,
        report: &mut impl FnMut(Diagnostic),
    ) {
        let now = engine.index;
        let mut flag = |command: usize, mistake: Mistake| report(Diagnostic { command, mistake });
        match *command {
            Command::Normal(normal) => {
                let lights = engine.attributes.lights();
                (self.lit_by, self.new_material) = (Some((now, lights)), None);
                // An unlit normal that only makes texture coordinates may be anything.
                if lights == 0 && engine.texture.source() == TexCoordSource::Normal {
                    return;
                }
                self.check_direction(engine, normal, Mistake::NormalNotUnit, |mistake| {
                    flag(now, mistake)
                });
                let shiny = lights != 0 && engine.spe_emi.specular() != Rgb15::BLACK;
                if shiny && !self.saw_rotation && is_rotated(engine.matrices.projection()) {
                    self.saw_rotation = true;
                    flag(now, Mistake::SpecularWithRotatedProjection);
                }
            }
            Command::LightVector(light) => {
                self.check_direction(engine, light.direction(), Mistake::LightNotUnit, |mistake| {
                    flag(now, mistake)
                });
            }
            Command::Color(_) => (self.lit_by, self.new_material) = (None, None),
            Command::DifAmb(new) if new.sets_vertex_color() => {
                (self.lit_by, self.new_material) = (None, None)
            }
            Command::DifAmb(new) if new != engine.dif_amb.with_sets_vertex_color(false) => {
                self.new_material = Some(now);
            }
            Command::SpeEmi(new) if new != engine.spe_emi => self.new_material = Some(now),
            Command::PolygonAttr(_) => self.new_attributes = Some(now),
            Command::Begin(_) => self.new_attributes = None,
            _ if command.opcode().is_vertex() => self.check_vertex(engine, flag),
            _ if command.opcode().is_matrix() => {
                self.saw_scale = false;
                self.saw_rotation &= engine.matrices.mode != MatrixMode::Projection;
            }
            _ => {}
        }
    }

    fn check_direction(
        &mut self,
        engine: &Watched<'_>,
        direction: Normal,
        if_not_unit: Mistake,
        mut flag: impl FnMut(Mistake),
    ) {
        if !is_unit(direction.to_vec3()) {
            flag(if_not_unit);
        }
        if !core::mem::replace(&mut self.saw_scale, true)
            && !engine.matrices.directional().rows.into_iter().all(|row| is_unit(row.into()))
        {
            flag(Mistake::ScaledDirectionalMatrix);
        }
    }

    fn check_vertex(&mut self, engine: &Watched<'_>, mut flag: impl FnMut(usize, Mistake)) {
        let lights = engine.attributes.lights();
        if let Some(command) = self.new_attributes.take()
            && engine.next_attributes.lights() != lights
        {
            flag(command, Mistake::LightsChangedAfterBegin);
        }
        if let Some(command) = self.new_material.take()
            && (self.lit_by.is_some() || lights != 0)
        {
            flag(command, Mistake::MaterialWithoutNormal);
        }
        if let Some((command, lit_with)) = &mut self.lit_by
            && core::mem::replace(lit_with, lights) != lights
        {
            flag(*command, Mistake::NormalBeforeBegin);
        }
    }
}

fn is_unit(vector: Vec3) -> bool {
    (crate::fx!(0.96)..=crate::fx!(1.04)).contains(&vector.length())
}

/// Whether depth or w depends on x or y, or the view is turned right round.
fn is_rotated(projection: &Mat4) -> bool {
    let [x, y, z, _] = projection.rows;
    [x[2], x[3], y[2], y[3]] != [F32::ZERO; 4] || z[3] > F32::ZERO
}
