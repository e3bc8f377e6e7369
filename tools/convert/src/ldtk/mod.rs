//! Levels from the LDtk editor, put as Tiled would have them, so that one reader serves both.

mod cells;
mod fields;
mod project;
mod schema;
mod shapes;

use std::fmt::Write;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use cells::{Cells, Painter, Pictures, Source};
use fields::Fields;
use project::Entry;
use schema::{Definitions, Layer, Level};
use serde_json::{Value, json};

use crate::Sources;
use crate::sort;
use crate::tiled::document::Element;

/// The most tiles in all of a level's layers.
const MOST_TILES: u64 = 1 << 24;

/// The arguments that only LDtk's files take.
#[derive(Default)]
pub struct Options {
    /// It may be left out if there is only one.
    pub level: Option<String>,
    /// The IntGrid values, groups and tags that are solid.
    pub solid: Option<Vec<String>>,
}

/// A level as one of Tiled's maps.
pub(crate) struct Translation {
    pub map: Value,
    /// For each of the map's tilesets, the pictures that it names, which are in no file.
    pub pictures: Vec<Pictures>,
}

/// Any file but LDtk's is left as it is.
pub(crate) fn translate(
    root: Value,
    path: &Path,
    options: &Options,
    sources: &mut Sources,
) -> Result<Translation> {
    if root["jsonVersion"].is_null() {
        ensure!(
            root["layerInstances"].is_null(),
            "it is one level of an LDtk project; name the project's .ldtk file, with `level = \"{}\"`",
            root.text("identifier")
        );
        ensure!(
            options.level.is_none() && options.solid.is_none(),
            "`level` and `solid` are for LDtk's projects, and it is not one"
        );
        return Ok(Translation { map: root, pictures: Vec::new() });
    }
    let version = root.text("jsonVersion");
    let numbers: Vec<u32> = version.split('.').map_while(|it| it.parse().ok()).collect();
    ensure!(
        numbers[..] >= [0, 8][..],
        "it is from LDtk {version}; open it in 0.8 or later, and save it again"
    );
    if numbers[..] >= [1, 6][..] {
        sources.warn(
            path,
            format!("it is from LDtk {version}, and what is new since 1.5 is left out"),
        );
    }
    let definitions = schema::parse::<Definitions>(&root["defs"])
        .context("its `defs` are not as LDtk saves them")?;
    let levels = project::entries(&root);
    let entry = project::choose(&levels, options.level.as_deref())?;
    let solid = options.solid.as_deref();
    check_names(solid.unwrap_or_default(), &definitions)?;
    let project = Project { path, root: &root, definitions, levels, solid };
    project.level(entry, sources).with_context(|| format!("the level `{}`", entry.full_name()))
}

fn check_names(names: &[String], definitions: &Definitions) -> Result<()> {
    let mut known = Vec::new();
    for layer in &definitions.layers {
        known.extend(layer.int_grid_values.iter().flat_map(|it| it.identifier.clone()));
        known.extend(layer.int_grid_values_groups.iter().flat_map(|it| it.identifier.clone()));
        known.extend(layer.int_grid_values.iter().map(|it| it.value.to_string()));
    }
    let tags = definitions.tilesets.iter().flat_map(|it| &it.enum_tags);
    known.extend(tags.map(|it| it.enum_value_id.clone()));
    let known = sort::distinct(known);
    if let Some(name) = names.iter().find(|name| !known.contains(name)) {
        bail!("`solid` names `{name}`, but its values, groups and tags are: {}", known.join(", "));
    }
    Ok(())
}

struct Project<'a> {
    path: &'a Path,
    root: &'a Value,
    definitions: Definitions,
    levels: Vec<Entry<'a>>,
    solid: Option<&'a [String]>,
}

impl Project<'_> {
    fn level(&self, entry: Entry<'_>, sources: &mut Sources) -> Result<Translation> {
        let level = entry.read(self.path, sources)?;
        if let Some(picture) = &level.bg_rel_path {
            let warning =
                format!("the background {picture} is left out; use `include_tiles!` for it");
            sources.warn(self.path, warning);
        }
        let cell = cell_size(&level)?;
        let size = [level.px_wid, level.px_hei].map(|side| side.div_ceil(cell));
        let area = u64::from(size[0].max(1)) * u64::from(size[1].max(1));
        ensure!(
            area.saturating_mul(level.layer_instances.len().max(1) as u64) <= MOST_TILES,
            "its layers of {}x{} have more tiles than one of 4096x4096, the limit",
            size[0],
            size[1]
        );
        let mut painter =
            Painter::new(self.path, cell as i32, size.map(|it| it as i32), self.solid);
        let mut fields = Fields::new(&self.definitions, &self.levels, &level);
        let mut layers = Vec::new();
        for layer in level.layer_instances.iter().rev() {
            let mut read = || {
                let source = self.source(layer)?;
                let mut ours = self.placement(source, &level, sources);
                let cells = match &*layer.kind {
                    "Entities" => {
                        ours["type"] = "objectgroup".into();
                        ours["objects"] = fields.objects(layer)?.into();
                        None
                    }
                    "IntGrid" | "Tiles" | "AutoLayer" => Some(painter.layer(source, sources)?),
                    kind => bail!("it is of the type `{kind}`, which is not read"),
                };
                Ok((ours, cells))
            };
            layers.push(read().with_context(|| format!("the layer `{}`", layer.identifier))?);
        }
        let has_values = |it: &Layer| it.int_grid_csv.iter().any(|&value| value != 0);
        if !painter.has_shapes
            && self.solid.is_none()
            && level.layer_instances.iter().any(has_values)
        {
            let warning = "none of its IntGrid values is solid; list them with `solid = \"...\"`";
            sources.warn(self.path, warning);
        }

        let (tilesets, globals) = painter.finish()?;
        let (tilesets, pictures): (Vec<_>, _) = tilesets.into_iter().unzip();
        let layers = layers.into_iter().map(|(mut layer, cells)| {
            if let Some(cells) = cells {
                (layer["type"], layer["encoding"]) = ("tilelayer".into(), "csv".into());
                (layer["width"], layer["height"]) = (size[0].into(), size[1].into());
                layer["data"] = csv(&cells, (size[0] * size[1]) as usize, &globals).into();
            }
            layer
        });
        let grid = self.root.number_or("defaultGridSize", 16.0)?;
        let map = json!({
            "orientation": "orthogonal",
            "tilewidth": cell,
            "tileheight": cell,
            "width": size[0],
            "height": size[1],
            "backgroundcolor": level.color,
            "properties": fields.of_level(entry, &level, grid)?,
            "tilesets": tilesets,
            "layers": Vec::from_iter(layers),
        });
        Ok(Translation { map, pictures })
    }

    fn source<'a>(&'a self, layer: &'a Layer) -> Result<Source<'a>> {
        let Definitions { layers, tilesets, .. } = &self.definitions;
        let definition = layers.iter().find(|it| it.uid == layer.layer_def_uid);
        let tileset = tilesets.iter().find(|it| Some(it.uid) == layer.tileset);
        Ok(Source {
            layer,
            definition: definition.context("the project does not define it")?,
            tileset,
        })
    }

    /// What every kind of layer has.
    fn placement(
        &self,
        Source { layer, definition, .. }: Source<'_>,
        level: &Level,
        sources: &mut Sources,
    ) -> Value {
        let (name, lag) =
            (&layer.identifier, [definition.parallax_factor_x, definition.parallax_factor_y]);
        if definition.parallax_scaling && lag != [0.0; 2] {
            let warning =
                format!("the layer `{name}` is not scaled by its parallax; turn that off in LDtk");
            sources.warn(self.path, warning);
        }
        // Layers line up when the screen is on the middle of the level.
        let middle = [level.px_wid, level.px_hei].map(|side| f64::from(side) / 2.0);
        let lag = if layer.kind == "Entities" { [0.0; 2] } else { lag };
        json!({
            "name": name,
            "visible": layer.visible.unwrap_or(true),
            "opacity": layer.opacity,
            "offsetx": f64::from(layer.x) - middle[0] * lag[0],
            "offsety": f64::from(layer.y) - middle[1] * lag[1],
            "parallaxx": 1.0 - lag[0],
            "parallaxy": 1.0 - lag[1],
        })
    }
}

/// A map has one grid: the coarsest that every layer's lies on.
fn cell_size(level: &Level) -> Result<u32> {
    let grids = || level.layer_instances.iter().filter(|it| it.kind != "Entities");
    if let Some(layer) = grids().find(|it| it.has_cells() && (it.grid == 0 || it.grid % 8 != 0)) {
        bail!(
            "the layer `{}` has a grid of {}, which must be a multiple of 8",
            layer.identifier,
            layer.grid
        );
    }
    let sides: Vec<u32> = grids().map(|it| it.grid.into()).filter(|side| side % 8 == 0).collect();
    let largest = if sides.is_empty() { 2 } else { 8 };
    let mut cells = (1..=largest).rev().map(|it| it * 8);
    Ok(cells.find(|cell| sides.iter().all(|side| side % cell == 0)).unwrap_or(8))
}

fn csv(cells: &Cells, count: usize, globals: &[u32]) -> String {
    let (mut text, mut next) = (String::new(), 0);
    for &(index, number, flips) in cells {
        let global = globals[number] | u32::from(flips).reverse_bits();
        write!(text, "{}{global},", "0,".repeat(index - next)).expect("a string takes anything");
        next = index + 1;
    }
    text + &"0,".repeat(count - next)
}
