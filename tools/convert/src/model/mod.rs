//! Meshes to display lists.

mod cutouts;
mod emit;
mod faces;
mod fit;
mod points;
pub mod rig;
pub(crate) mod runs;
mod sizes;
mod strips;
mod swatches;
mod textures;

use std::path::Path;

use anyhow::{Context, Result, ensure};
use emit::{Plan, Writer};
use ferrids::__private::record_with_default_material;
use ferrids::gx::Bounds;
use ferrids::list::DisplayList;
use ferrids::math::V16;
use ferrids::model::Interpreter;
pub(crate) use fit::build_to_fit;
pub use fit::{Bytes, Fit, convert_to_fit};
use glam::DVec3;
use rustc_hash::FxHashMap;
pub use swatches::Swatches;
pub(crate) use textures::encode_textures;
use textures::{Batch, RenderState};

use crate::Sources;
use crate::cost::Cost;
use crate::mesh::Mesh;
use crate::picture::Size;
use crate::sort;
use crate::texture::{Format, Texture};

/// How to convert a mesh.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// What to multiply positions by. By default, a power of two that fits.
    pub scale: Option<f64>,
    /// The size to compute texture coordinates for. By default, that of each texture.
    pub texture_size: Option<Size>,
    /// The format of the textures.
    pub texture_format: Format,
    /// Larger textures are scaled down to this side.
    pub max_texture_side: u32,
    /// Whether vertex colours are lit, as diffuse colours. By default they are shown as they are.
    pub light_colors: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            scale: None,
            texture_size: None,
            texture_format: Format(None),
            max_texture_side: 256,
            light_colors: false,
        }
    }
}

/// A converted model.
pub struct Model {
    /// The lists to draw, the solid ones first.
    pub parts: Vec<Part>,
    /// What [`Part::texture`] indexes.
    pub textures: Vec<Texture>,
    /// What the file's positions were multiplied by.
    pub scale: f64,
    /// The box around the lists' vertices, or `None` if it is too long for the box test.
    pub bounds: Option<Bounds>,
    /// Every part in one list.
    pub list: Vec<u32>,
    /// What that list asks of a frame.
    pub cost: Cost,
}

/// The polygons that share a texture and attributes.
pub struct Part {
    /// In libnds's format.
    pub list: Vec<u32>,
    /// The texture to bind.
    pub texture: Option<usize>,
    /// From 1 to 31.
    pub alpha: u8,
    /// Whether backs are drawn.
    pub double_sided: bool,
}

/// Reads and converts a model.
pub fn convert(path: &Path, options: &Options, sources: &mut Sources) -> Result<Model> {
    convert_to_fit(path, options, &Fit::default(), sources)
}

/// Converts a mesh. `path` names it in messages.
pub fn build(mesh: &Mesh, options: &Options, path: &Path, sources: &mut Sources) -> Result<Model> {
    build_to_fit(mesh.clone(), options, &Fit::default(), path, sources)
}

fn assemble(mesh: &Mesh, options: &Options, warnings: &mut Vec<String>) -> Result<Model> {
    let scale = choose_scale(mesh.bounds(), options.scale, warnings)?;
    let (batches, textures) = textures::batches(mesh, scale, options, warnings)?;
    let mut plans = FxHashMap::<RenderState, Vec<Plan>>::default();
    for Batch { state, style, material, triangles } in batches {
        let triangles: Vec<_> = triangles.iter().map(|&index| &mesh.triangles[index]).collect();
        plans.entry(state).or_default().push(Plan::new(&triangles, &style, material)?);
    }

    let plans = sort::entries(plans);
    let list = record(plans.iter().flat_map(|plans| &plans.1))?;
    let cost = measure(&list)?;
    ensure!(cost.polygons > 0, "no face has any area at a scale of {scale}");
    let part = |(state, plans): &(RenderState, Vec<Plan>)| Ok(state.part(record(plans)?));
    let parts = plans.iter().map(part).collect::<Result<_>>()?;
    Ok(Model { parts, textures, scale, bounds: box_around(mesh.bounds(), scale), list, cost })
}

/// A power of two has an exact inverse, for the game to scale back by.
pub(crate) fn choose_scale(
    [low, high]: [DVec3; 2],
    given: Option<f64>,
    warnings: &mut Vec<String>,
) -> Result<f64> {
    let reach = low.abs().max(high.abs()).max_element();
    let scale = match given {
        Some(scale) => scale,
        None if (0.25..7.999).contains(&reach) || reach == 0.0 => 1.0,
        None => (1.0 - reach.log2().floor()).exp2(),
    };
    ensure!(scale > 0.0 && scale.is_finite(), "the scale must be above zero");
    ensure!(
        [low.min_element(), high.max_element()]
            .iter()
            .all(|edge| V16::checked_from_f64(edge * scale).is_some()),
        "at a scale of {scale} it reaches {}, and vertices hold -8 to just under 8; a scale of up to {:.6} fits",
        reach * scale,
        (7.999 / reach * 1e6).floor() / 1e6
    );
    ensure!(
        given.is_some() || (1e-5..=4096.0).contains(&scale),
        "it reaches {reach:e} from the origin, which is an absurd size; give a scale"
    );
    if (high - low).max_element() * scale < 1.0 / 16.0 {
        warnings.push("it spans under 256 steps of a vertex coordinate, so it is coarse; centre it on the origin, or raise the scale".into());
    }
    Ok(scale)
}

fn box_around([low, high]: [DVec3; 2], scale: f64) -> Option<Bounds> {
    let [low, high] = [low, high].map(|corner| (corner * scale).to_array().map(V16::from_f64));
    let size = |axis: usize| high[axis].checked_sub(low[axis]);
    Some(Bounds::new(low, [size(0)?, size(1)?, size(2)?]))
}

fn record<'a>(plans: impl IntoIterator<Item = &'a Plan>) -> Result<Vec<u32>> {
    let mut words = Vec::new();
    let list = record_with_default_material(&mut words, |gl| {
        let mut writer = Writer::default();
        plans.into_iter().for_each(|plan| writer.write(gl, plan));
    });
    list.context("it does not fit in a display list")?;
    Ok(words)
}

fn measure(words: &[u32]) -> Result<Cost> {
    let mut interpreter = Interpreter::new().with_everything_visible();
    DisplayList::new(words)?
        .stream()
        .entries()
        .for_each(|entry| interpreter.execute(&entry.command, &mut |_| ()));
    let mut cost = Cost { words: words.len() - 1, ..Cost::default() };
    cost.add(interpreter.usage());
    Ok(cost)
}
