//! The lamps of `KHR_lights_punctual`.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use anyhow::{Context, Result, bail, ensure};
use ferrids_light::LampKind;
use glam::DVec3;

use super::extras::{Extras, color_field, field};
use super::options::LampUnits;
use crate::mesh::layout::Layout;
use crate::mesh::{Mesh, bounds};

pub(super) const DEFAULT_GROUP: &str = "default";
const LUMENS_A_WATT: f64 = 683.0;
/// Linear light that shows as about 4 of 31.
const FAINT: f64 = 0.015;
const MOST_LAMPS: usize = 1024;

pub(super) struct Lamp {
    pub node: usize,
    pub group: String,
    /// A white face that it shines square on, from a distance of 1, shows this over pi.
    pub color: DVec3,
    /// A sun's is in radians.
    pub radius: f64,
    pub kind: LampKind,
}

/// `gain` multiplies every lamp.
pub(super) fn read(layout: &Layout, units: Option<LampUnits>, gain: f64) -> Result<Vec<Lamp>> {
    let (units, mut lamps) = (units.unwrap_or_else(|| usual_units(layout)), Vec::new());
    // The nearest of each node and its ancestors to name a group.
    let mut grouped = vec![0; layout.nodes.len()];
    for (node, placed) in layout.nodes.iter().enumerate().skip(1) {
        let extras = Extras { owner: String::new(), items: vec![layout.node(node)] };
        let has_group = !matches!(extras.text("group"), Ok(None));
        grouped[node] = if has_group { node } else { grouped[placed.parent] };
        if !layout.node(node)["extensions"]["KHR_lights_punctual"].is_null() {
            ensure!(lamps.len() < MOST_LAMPS, "it has over {MOST_LAMPS} lamps, the limit");
            let lamp = lamp(layout, node, grouped[node], units, gain);
            lamps.push(lamp.with_context(|| format!("the lamp `{}`", layout.name(node)))?);
        }
    }
    Ok(lamps)
}

/// Before 3.4, Blender's exporter wrote watts. Since then it does not say what it wrote, but only
/// Unitless makes each lamp's power a short decimal over 4 pi.
fn usual_units(layout: &Layout) -> LampUnits {
    let Some(version) = layout.blender_version() else { return LampUnits::Standard };
    if version[..] < [3, 4][..] {
        return LampUnits::Raw;
    }
    let is_typed = |watts: f64| {
        let digits = watts / 10f64.powf(watts.log10().floor() - 2.0);
        (digits - digits.round()).abs() < digits * 2e-7
    };
    let lights = (0..layout.nodes.len()).map(|node| layout.lamp(node));
    let placed = lights.filter(|light| light["type"] != "directional");
    let powers = placed.filter_map(|light| light["intensity"].as_f64()).filter(|&it| it > 0.0);
    let powers: Vec<f64> = powers.map(|intensity| intensity * 4.0 * PI).collect();
    let is_unitless = powers.iter().all(|&it| is_typed(it) && !is_typed(it / LUMENS_A_WATT));
    if is_unitless && !powers.is_empty() { LampUnits::Unitless } else { LampUnits::Standard }
}

fn lamp(layout: &Layout, node: usize, grouped: usize, units: LampUnits, gain: f64) -> Result<Lamp> {
    let (light, matrix) = (layout.lamp(node), layout.nodes[node].matrix);
    ensure!(light.is_object(), "its light is out of range");
    let items = vec![layout.node(layout.object(node)), light];
    let mut extras = Extras { owner: "its properties".into(), items };
    let range = Some(field(light, "range", 0.0)?);
    let range = extras.number("range", 0.0, 1e6)?.or(range).filter(|&range| range > 0.0);
    let (position, range) = (matrix.w_axis.truncate(), range.unwrap_or(f64::INFINITY));
    let direction = (-matrix.z_axis.truncate()).normalize_or(DVec3::NEG_Y);
    let kind = match light["type"].as_str().unwrap_or_default() {
        "directional" => LampKind::Sun { direction },
        "point" => LampKind::Point { position, range },
        "spot" => {
            let outer = field(&light["spot"], "outerConeAngle", FRAC_PI_4)?.clamp(0.0, FRAC_PI_2);
            let inner = field(&light["spot"], "innerConeAngle", 0.0)?.clamp(0.0, outer);
            LampKind::Spot { position, range, direction, inner, outer }
        }
        other => bail!("its type is `{other:.20}`, and not point, spot or directional"),
    };
    let unit = match (units, &kind) {
        (LampUnits::Standard, _) => 1.0 / LUMENS_A_WATT,
        (LampUnits::Unitless, _) | (LampUnits::Raw, LampKind::Sun { .. }) => 1.0,
        (LampUnits::Raw, _) => 1.0 / (4.0 * PI),
    };
    let intensity = field(light, "intensity", 1.0)?;
    ensure!(intensity >= 0.0, "its intensity is below zero, and light cannot be taken away");
    let color = color_field(light, "color")? * intensity * unit * gain;
    let radius = match kind {
        LampKind::Sun { .. } => extras.number("angle", 0.0, 180.0)?.map(|it| it.to_radians() / 2.0),
        _ => extras.number("radius", 0.0, 1e6)?,
    };
    extras.items.push(layout.node(grouped));
    let group = extras.text("group")?.unwrap_or(DEFAULT_GROUP.into());
    Ok(Lamp { node, group, color, radius: radius.unwrap_or(0.0), kind })
}

impl Lamp {
    /// Whether even a white face would be dim, at the distance of the nearest, or at 1.
    pub(super) fn is_faint(&self, mesh: &Mesh) -> bool {
        let strength = self.color.max_element() / PI / FAINT;
        let (LampKind::Point { position, .. } | LampKind::Spot { position, .. }) = self.kind else {
            return strength < 1.0;
        };
        mesh.triangles.iter().all(|triangle| {
            let [low, high] = bounds(triangle.positions());
            strength < position.clamp(low, high).distance_squared(position).max(1.0)
        })
    }

    /// Its fields in a thing's record.
    pub(super) fn detail(&self, scale: f64) -> [i32; 4] {
        let strength = self.color.max_element() / PI;
        let (strength, cone, range, is_sun) = match self.kind {
            LampKind::Sun { .. } => (strength, PI, f64::INFINITY, 1),
            LampKind::Point { range, .. } => (strength * scale * scale, PI, range, 0),
            LampKind::Spot { range, outer, .. } => (strength * scale * scale, outer, range, 0),
        };
        // Rounding can take the cosine of a point behind it past -1.
        let cone = if cone < PI { cone.cos() } else { -2.0 };
        let [strength, cone, range] =
            [strength, cone, range * scale].map(|it| (it * 4096.0).ceil() as i32);
        [strength, cone, range, is_sun]
    }
}
