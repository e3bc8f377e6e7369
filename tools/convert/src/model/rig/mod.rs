//! Meshes, nodes and clips to a `ferrids::assets::RigData`.

mod bones;
mod keys;
mod lists;
mod sections;
mod tables;

use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Result, bail, ensure};
use bones::Skinning;
use ferrids::__private::record_with_default_material;
use ferrids::animation::{Animator, Pose};
use ferrids::assets::{ModelData, ModelPart, RigData};

use ferrids::list::DisplayList;
use ferrids::math::F32;
use tables::Tables;

use super::{Fit, Model, Part, choose_scale, measure, textures};
use crate::Sources;
use crate::cost::Cost;
use crate::mesh::skeleton::{Motion, Skeleton, find_name};
use crate::mesh::{BoundMesh, Mesh};
use crate::texture::Texture;

/// A section needs three slots for one triangle. The rig's own matrix takes one, and may be pushed.
const MOST_PUSHED: u8 = RigData::BASE_SLOT - 4;

/// How to convert a rig.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// As for a model. The rig is drawn at its file's size times the scale, which may be any.
    pub mesh: super::Options,
    /// How much of the console it may take.
    pub fit: Fit,
    /// The clips to keep. By default, all.
    pub clips: Option<Vec<String>>,
    /// The nodes to keep, besides those that move a mesh. By default, all.
    pub nodes: Option<Vec<String>>,
    /// Nodes whose meshes are left out, with their descendants'.
    pub without: Vec<String>,
    /// How far skinned vertices may stray on average, in percent of their diagonal.
    pub skin_error: f64,
    /// How many matrices the game may have pushed, with the lists still going by DMA.
    pub pushed_matrices: u8,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            mesh: super::Options::default(),
            fit: Fit::default(),
            clips: None,
            nodes: None,
            without: Vec::new(),
            skin_error: 0.3,
            pushed_matrices: 8,
        }
    }
}

/// A converted rig.
#[non_exhaustive]
pub struct Rig {
    /// Lists that are only right when the console's code draws them.
    pub parts: Vec<Part>,
    /// What [`Part::texture`] indexes.
    pub textures: Vec<Texture>,
    /// How many times its file's size it is drawn.
    pub scale: f64,
    /// What the lists are scaled by when they are drawn: a power of two.
    pub(crate) list_scale: F32,
    pub(crate) tables: Vec<u32>,
    pub(crate) names: Vec<u8>,
}

/// A time in a clip, written as `CLIP@SECONDS`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Moment {
    /// The clip's name.
    pub clip: String,
    /// After the clip's end, its last pose holds.
    pub seconds: f64,
}

impl FromStr for Moment {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.rsplit_once('@').map(|(clip, time)| (clip, time.trim().parse::<f64>())) {
            Some((clip, Ok(seconds))) if seconds >= 0.0 && seconds.is_finite() => {
                Ok(Self { clip: clip.into(), seconds })
            }
            _ => bail!("expected a clip and a time from 0 up, as in Walk@0.5"),
        }
    }
}

/// Reads and converts a rig.
pub fn convert(path: &Path, options: &Options, sources: &mut Sources) -> Result<Rig> {
    let (bound, skeleton) = sources.with_texture_limit(|sources| {
        Mesh::read_bound(path, Motion::Clips(options.clips.as_deref()), sources)
    })?;
    let mut warnings = Vec::new();
    let rig = assemble(bound, &skeleton, options, &mut warnings).and_then(|rig| {
        let cost = rig.cost()?;
        ensure!(cost.polygons > 0, "no face has any area at a scale of {}", rig.scale);
        warnings.extend(cost.excesses());
        Ok(rig)
    });
    let rig = rig.with_context(|| path.display().to_string())?;
    warnings.into_iter().for_each(|warning| sources.warn(path, warning));
    Ok(rig)
}

impl Rig {
    /// Lends it as the console would have it, to pose and to draw.
    pub fn with_data<R>(&self, work: impl FnOnce(&RigData<'_>) -> R) -> Result<R> {
        let mut parts = Vec::new();
        for Part { list, texture, alpha, double_sided } in &self.parts {
            let texture = texture.map(|index| index as u8);
            parts.push(ModelPart::new(DisplayList::new(list)?, texture, *alpha, *double_sided));
        }
        let textures: Vec<_> = self.textures.iter().map(Texture::data).collect();
        let meshes = ModelData::new(&parts, &textures, self.list_scale, None);
        let data = RigData::from_tables(meshes, &self.tables, &self.names);
        Ok(work(&data.context("its tables are cut short")?))
    }

    /// What drawing it asks of a frame.
    pub fn cost(&self) -> Result<Cost> {
        measure(&self.record(None)?)
    }

    /// One list of all that the console sends to draw it at a moment.
    pub fn posed(&self, moment: &Moment) -> Result<Model> {
        let list = self.record(Some(moment))?;
        let (cost, textures, scale) = (measure(&list)?, self.textures.clone(), self.scale);
        Ok(Model { parts: Vec::new(), textures, scale, bounds: None, list, cost })
    }

    fn record(&self, moment: Option<&Moment>) -> Result<Vec<u32>> {
        self.with_data(|rig| {
            let mut animator = Animator::new();
            if let Some(Moment { clip, seconds }) = moment {
                let index =
                    find_name("clip", clip, rig.clips().collect::<Vec<_>>().iter().map(|it| it.0))?;
                rig.clips().nth(index).into_iter().for_each(|(_, clip)| animator.play(clip.once()));
                animator.seek(F32::from_f64(seconds.min(4000.0)));
            }
            let (mut pose, mut words) =
                (Box::<Pose<{ RigData::MAX_NODES }>>::default(), Vec::new());
            pose.animate(rig, &animator);
            let list = record_with_default_material(&mut words, |gl| {
                gl.draw_rig_data(rig, &pose, |_, _| ());
            });
            list.context("it does not fit in a display list")?;
            Ok(words)
        })?
    }
}

fn assemble(
    mut bound: BoundMesh,
    skeleton: &Skeleton,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Rig> {
    ensure!(options.pushed_matrices <= MOST_PUSHED, "pushed_matrices may be up to {MOST_PUSHED}");
    ensure!(options.skin_error >= 0.0, "skin_error may not be below zero");
    let wanted = match &options.nodes {
        Some(names) => named(skeleton, names)?,
        None => vec![true; skeleton.nodes.len()],
    };
    leave_out(&mut bound, skeleton, &options.without)?;
    // Every level of detail has the same scale.
    let [low, high] = bound.mesh.bounds();
    let scale = match options.mesh.scale {
        Some(scale) => scale,
        None => choose_scale([low, high], None, &mut Vec::new())?,
    };
    ensure!(scale > 0.0 && scale.is_finite(), "the scale must be above zero");
    options.fit.apply(&mut bound, &options.mesh, warnings)?;

    let mut sizes = vec![1.0; skeleton.nodes.len()];
    for (index, node) in skeleton.nodes.iter().enumerate() {
        sizes[index] = sizes[node.parent] * node.full_scale;
    }
    let skinning = bones::choose(&bound, skeleton, &sizes, options.skin_error / 100.0);
    if 100.0 * skinning.error > options.skin_error + 0.005 {
        let error = (1e4 * skinning.error).ceil() / 100.0;
        warnings.push(format!(
            "its vertices stray by up to {error}% on average, which is over `skin_error`; \
             `skin_error = {error}` accepts that"
        ));
    }
    let diagonal = low.distance(high);
    let list_scale = list_scale(&skinning, diagonal, scale)?;
    let inner = scale / list_scale;

    let (batches, textures) = textures::batches(&bound.mesh, inner, &options.mesh, warnings)?;
    let slots = usize::from(RigData::BASE_SLOT - 1 - options.pushed_matrices);
    let (parts, sections) = lists::build(&bound, &skinning, &batches, slots)?;
    let (bones, sizes, sections) = (&skinning.bones[..], &sizes[..], &sections[..]);
    let tables = Tables { skeleton, sizes, bones, sections, scale: inner, diagonal };
    let (tables, names) = tables.write(wanted)?;
    Ok(Rig { parts, textures, scale, list_scale: F32::from_f64(list_scale), tables, names })
}

/// Whether each node is among the names.
fn named(skeleton: &Skeleton, names: &[String]) -> Result<Vec<bool>> {
    let mut found = vec![false; skeleton.nodes.len()];
    for name in names {
        let all = skeleton.nodes.iter().map(|node| node.name.as_str());
        // Names need not be unique.
        let name = &skeleton.nodes[find_name("node", name, all.clone())?].name;
        found.iter_mut().zip(all).for_each(|(found, other)| *found |= other == name);
    }
    Ok(found)
}

fn leave_out(bound: &mut BoundMesh, skeleton: &Skeleton, names: &[String]) -> Result<()> {
    let mut gone = named(skeleton, names)?;
    for (index, node) in skeleton.nodes.iter().enumerate() {
        gone[index] |= gone[node.parent];
    }
    let all = bound.mesh.triangles.iter().zip(&bound.bindings).map(|(a, b)| (*a, *b));
    let (triangles, bindings) = all.filter(|(_, it)| !gone[it[0].node as usize]).unzip();
    (bound.mesh.triangles, bound.bindings) = (triangles, bindings);
    ensure!(!bound.bindings.is_empty(), "`without` leaves it no faces");
    Ok(())
}

/// What the console scales the lists by. Vertices are in their bones' spaces, so that is 1 unless one
/// bone reaches further than a vertex holds, or the whole is so small that it would be coarse.
fn list_scale(skinning: &Skinning, diagonal: f64, scale: f64) -> Result<f64> {
    let corners = skinning.triangles.iter().flat_map(|(triangle, _)| triangle.positions());
    let reach = corners.map(|it| it.abs().max_element()).fold(0.0, f64::max) * scale;
    let fits = (reach / 7.99).log2().ceil();
    let exponent = (diagonal * scale).log2().floor().min(0.0).max(fits);
    ensure!(
        (-12.0..=12.0).contains(&exponent),
        "at a scale of {scale} it is {:e} across, which is an absurd size",
        diagonal * scale
    );
    Ok(exponent.exp2())
}
