//! A glTF level to scenery, collision and things. docs/levels.md says what is read.

mod extras;
mod faces;
mod lamps;
mod marks;
mod motions;
mod options;
mod paths;
mod tables;
mod things;

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use extras::Extras;
use faces::Drawn;
use ferrids::__private::level as records;
use ferrids::assets::{LevelData, SceneryData};
use ferrids_light::ROOM;
use glam::DVec3;
use lamps::{DEFAULT_GROUP, Lamp};
use marks::Marks;
pub use options::{Color, LampUnits, Options};
use tables::Tables;
use things::Things;

use crate::Sources;
use crate::bake::Progress;
use crate::collision::Collision;
use crate::mesh::layout::Layout;
use crate::mesh::{BoundMesh, Mesh};
use crate::model::Swatches;

use crate::scenery::{self, Lighting, Scenery};
use crate::texture::Texture;

const BOUNCES: u32 = 4;
const TICK_LAMPS: &str = "in Blender's glTF exporter, tick Include > Data > Punctual Lights. \
                          It never writes area lamps or the world's colour";

/// A converted level.
pub struct Level {
    pub(crate) scenery: Scenery,
    /// The scenery's.
    pub(crate) motions: Vec<[i32; 8]>,
    pub(crate) collision: Collision,
    tables: Tables,
}

impl Level {
    /// Reads a level, and bakes its light.
    pub fn read(
        path: &Path,
        options: Options,
        sources: &mut Sources,
        progress: Progress<'_>,
    ) -> Result<Self> {
        let (bound, layout) = sources.with_texture_limit(|sources| Layout::read(path, sources))?;
        let mut warnings = Vec::new();
        let level = Self::build(bound, &layout, options, &mut warnings, progress);
        warnings.into_iter().for_each(|warning| sources.warn(path, warning));
        level.with_context(|| path.display().to_string())
    }

    /// Whatever can be refused is, before the bake.
    fn build(
        bound: BoundMesh,
        layout: &Layout,
        mut options: Options,
        warnings: &mut Vec<String>,
        progress: Progress<'_>,
    ) -> Result<Self> {
        options.complete(&Extras { owner: "the scene".into(), items: vec![layout.scene()] })?;
        let (scale, gain) = (options.scenery.size, options.exposure.unwrap_or(0.0).exp2());
        let lamps = lamps::read(layout, options.lamp_units, gain)?;
        let marks = Marks::of_nodes(layout)?;
        let tables =
            Things { layout, marks: &marks, lamps: &lamps, scale }.write(&bound, warnings)?;
        let (mut drawn, collision) = faces::sort(bound, layout, &marks, &options.scenery)?;
        let lighting = lighting(&lamps, &drawn, &options, gain, warnings)?;
        if let Some(wanted) = &options.camera {
            check_camera(&tables, wanted)?;
        }

        let moving = motions::apply(&mut drawn.bound.mesh, &drawn.materials, warnings)?;
        if !moving.is_empty() {
            // A frame may be one flat colour, and must stay a texture all the same.
            options.scenery.fit.swatches = Swatches::Texture;
        }
        let usual = || chunk_size(&drawn.bound.mesh, options.polygons);
        options.scenery.chunk_size = options.scenery.chunk_size.or_else(usual);
        let scenery = scenery::light(drawn.bound, &lighting, &options.scenery, warnings, progress)?;
        let motion = |&(picture, [a, b, c, d, e, f, g]): &motions::Motion| {
            let texture = scenery.pictures.iter().position(|&known| known == picture)?;
            Some([texture as i32, a, b, c, d, e, f, g])
        };
        Ok(Self { motions: moving.iter().filter_map(motion).collect(), scenery, collision, tables })
    }

    pub(crate) fn tables(&self) -> records::Tables<'_> {
        self.tables.borrow()
    }

    /// As a game would have it. Its memory is never freed.
    pub fn leak(self) -> LevelData<'static> {
        let level: &'static Self = Box::leak(Box::new(self));
        let Scenery { scale, textures, names, chunks, probes, .. } = &level.scenery;
        let textures = Vec::from_iter(textures.iter().map(Texture::data)).leak();
        let scenery = SceneryData::from_tables(*scale, textures, names, chunks, probes);
        let scenery = scenery.with_motions(&level.motions);
        LevelData::from_tables(scenery, level.collision.data(), level.tables())
    }
}

/// Scenery's eighth of the longest side would leave a room's chunks with a dozen polygons each.
fn chunk_size(mesh: &Mesh, budget: Option<usize>) -> Option<f64> {
    const IN_A_CELL: f64 = 100.0;
    let ([low, high], polygons) =
        (mesh.bounds(), budget.unwrap_or(ROOM).max(mesh.triangles.len() / 2));
    let cells = (polygons as f64 / IN_A_CELL).sqrt().round().clamp(2.0, 8.0);
    // A face on the far side would start a cell of its own.
    Some((high - low).max_element() * 1.001 / cells).filter(|&size| size > 0.0)
}

fn lighting(
    lamps: &[Lamp],
    drawn: &Drawn<'_>,
    options: &Options,
    gain: f64,
    warnings: &mut Vec<String>,
) -> Result<Lighting> {
    let mut groups = vec![DEFAULT_GROUP.to_owned()];
    let mut number = |name: &str| {
        groups.iter().position(|known| known == name).unwrap_or_else(|| {
            groups.push(name.into());
            groups.len() - 1
        })
    };
    let sky = options.sky.map_or(DVec3::ZERO, |sky| sky.0) * options.sky_strength.unwrap_or(1.0);
    let sky_group = number(options.sky_group.as_deref().unwrap_or(DEFAULT_GROUP));
    let mut baked = Vec::new();
    for &Lamp { color, radius, kind, ref group, .. } in lamps {
        baked.push(ferrids_light::Lamp { color, group: number(group), radius, kind });
    }
    let materials = drawn.lit_materials(gain, &mut number)?;
    let most = SceneryData::MAX_GROUPS;
    ensure!(groups.len() <= most, "it has over {most} groups of light: {}", groups.join(", "));

    let glows = materials.iter().any(|it| it.unlit || it.emission != DVec3::ZERO);
    if lamps.is_empty() && sky == DVec3::ZERO {
        ensure!(glows, "it has no lamps, no glowing material and no `sky`; {TICK_LAMPS}");
        if options.sky.is_none() {
            warnings.push(format!(
                "it has no lamps, so only its glowing materials light it; {TICK_LAMPS}. \
                 If it is meant so, set `sky` to 0"
            ));
        }
    } else if !lamps.is_empty()
        && options.lamp_units.is_none()
        && lamps.iter().all(|lamp| lamp.is_faint(&drawn.bound.mesh))
    {
        warnings.push(
            "its lamps are too faint to see. Export it with the Lighting Mode `Standard`, or set \
             lamp_units (--lamp-units) to `unitless` or `raw`, or raise exposure. If they are \
             meant so, set lamp_units to `standard`"
                .into(),
        );
    }
    Ok(Lighting {
        lamps: baked,
        sky: sky * gain,
        sky_group,
        materials,
        groups,
        separate_groups: options.separate_groups.unwrap_or(false),
        bounces: options.bounces.unwrap_or(BOUNCES),
        polygons: options.polygons,
    })
}

/// An empty name stands for any.
fn check_camera(tables: &Tables, wanted: &str) -> Result<()> {
    let records::Tables { things, text, .. } = tables.borrow();
    let runs = things.iter().map(|it| [0, 1].map(|at| it[records::thing::CAMERA + at] as usize));
    let names = runs.map(|[start, length]| &text[start..start + length]);
    match &names.filter(|name| !name.is_empty()).collect::<Vec<_>>()[..] {
        [] => bail!("it has no camera; in Blender's glTF exporter, tick Include > Data > Cameras"),
        all if wanted.is_empty() || all.contains(&wanted) => Ok(()),
        all => bail!("it has no camera named `{wanted}`; it has {}", all.join(", ")),
    }
}
