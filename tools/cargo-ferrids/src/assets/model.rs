//! `cargo ferrids model`

use std::fmt::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use ferrids_convert::Sources;
use ferrids_convert::model::rig::{self, Moment};
use ferrids_convert::model::{self, Bytes, Fit, Model, Options, Swatches};
use ferrids_convert::picture::Size;
use ferrids_convert::texture::Format;

use super::Outputs;

#[derive(clap::Args)]
pub struct Arguments {
    /// An OBJ, glTF, GLB, .blend or FBX file
    #[arg(value_name = "IN")]
    pub input: PathBuf,
    /// The display list. Textures go beside it, as LIST_0_tex.bin and so on
    #[arg(long, value_name = "LIST.bin")]
    out: PathBuf,
    #[command(flatten)]
    conversion: Conversion,
    /// Light vertex colours, as diffuse colours, and do not show them as they are
    #[arg(long)]
    light_colors: bool,
    /// Write what the console sends to draw this moment of a clip, with its matrices
    #[arg(long, value_name = "CLIP@SECONDS")]
    pose: Option<Moment>,
}

#[derive(clap::Args)]
pub struct Conversion {
    /// Multiply positions by this [default: a power of two that fits]
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    scale: Option<f64>,
    /// Compute texture coordinates for this size [default: each texture's own]
    #[arg(long, value_name = "WxH")]
    texture_size: Option<Size>,
    /// The textures' format, as for `texture --format`
    #[arg(long, value_name = "FORMAT", default_value = "auto")]
    texture_format: Format,
    /// Scale larger textures down to this side [default: 256]
    #[arg(long, value_name = "N")]
    max_texture_side: Option<u32>,
    /// Simplify the mesh to at most this many polygons
    #[arg(long, value_name = "N")]
    polygons: Option<usize>,
    /// Scale textures down until they and their palettes fit in this, as 65536 or 64K
    #[arg(long, value_name = "BYTES")]
    texture_memory: Option<Bytes>,
    /// What a texture of flat swatches becomes: colors, texture, or auto
    #[arg(long, value_name = "WHAT", default_value = "auto")]
    swatches: Swatches,
}

impl Conversion {
    pub fn options(&self, light_colors: bool) -> Options {
        let Self { scale, texture_size, texture_format, .. } = *self;
        let max_texture_side = self.max_texture_side.unwrap_or(Options::default().max_texture_side);
        Options { scale, texture_size, texture_format, max_texture_side, light_colors }
    }

    pub fn fit(&self) -> Fit {
        let mut fit = Fit::default();
        (fit.polygons, fit.texture_memory, fit.swatches) =
            (self.polygons, self.texture_memory, self.swatches);
        fit.is_side_chosen = self.max_texture_side.is_some();
        fit
    }

    /// For a rig with this clip, or with none.
    pub fn rig(&self, light_colors: bool, clip: Option<&String>) -> rig::Options {
        let mut options = rig::Options::default();
        (options.mesh, options.fit) = (self.options(light_colors), self.fit());
        options.clips = Some(clip.into_iter().cloned().collect());
        options
    }
}

pub fn command(arguments: &Arguments) -> Result<()> {
    let mut sources = Sources::default();
    if let Some(moment) = &arguments.pose {
        let options = arguments.conversion.rig(arguments.light_colors, Some(&moment.clip));
        let rig = rig::convert(&arguments.input, &options, &mut sources)?;
        return write(&rig.posed(moment)?, &arguments.out, &sources);
    }
    let model = model::convert_to_fit(
        &arguments.input,
        &arguments.conversion.options(arguments.light_colors),
        &arguments.conversion.fit(),
        &mut sources,
    )?;
    write(&model, &arguments.out, &sources)
}

/// A list cannot bind textures, so a model of several parts also gets a list for each.
pub(super) fn write(model: &Model, out: &Path, sources: &Sources) -> Result<()> {
    let bytes =
        |words: &[u32]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<u8>>();
    let (mut outputs, stem) = (Outputs::default(), out.with_extension(""));
    let mut report = format!("scale:    {}\n{}\n", model.scale, model.cost);
    outputs.add(out, "", bytes(&model.list));
    for (index, texture) in model.textures.iter().enumerate() {
        writeln!(report, "texture {index}: {texture}")?;
        texture
            .files()
            .for_each(|(ending, data)| outputs.add(&stem, &format!("_{index}{ending}"), data));
    }
    for (index, part) in model.parts.iter().enumerate() {
        let texture =
            part.texture.map_or("no texture".into(), |texture| format!("texture {texture}"));
        let sides = if part.double_sided { ", double-sided" } else { "" };
        writeln!(report, "part {index}: {texture}, alpha {}{sides}", part.alpha)?;
        if model.parts.len() > 1 {
            outputs.add(&stem, &format!("_part{index}.bin"), bytes(&part.list));
        }
    }
    outputs.finish(sources, &report)
}
