//! `cargo ferrids bake`

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use ferrids_convert::Sources;
use ferrids_convert::bake::{self, Scene};
use ferrids_convert::picture::{self, Size};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::Outputs;
use super::model::{self, Conversion};

#[derive(clap::Args)]
pub struct Arguments {
    /// A model, or a picture
    #[arg(value_name = "IN")]
    pub input: PathBuf,
    /// The lights
    #[arg(long, value_name = "SCENE.toml")]
    scene: PathBuf,
    /// A display list for a model, or a PNG for a picture
    #[arg(long, value_name = "OUT")]
    out: PathBuf,
    /// Bake a model into a texture of this size, and not into vertex colours
    #[arg(long, value_name = "WxH")]
    lightmap: Option<Size>,
    #[command(flatten)]
    conversion: Conversion,
}

pub fn command(arguments: &Arguments) -> Result<()> {
    let Arguments { input, out, lightmap, .. } = arguments;
    let mut sources = Sources::default();
    let scene = Scene::read(&arguments.scene, &mut sources)?;
    let bar = progress_bar()?;
    let progress = |done: u64, total: u64| {
        bar.set_length(total);
        bar.set_position(done);
    };

    if !is_picture(input) {
        let model = bake::convert_to_fit(
            input,
            &scene,
            *lightmap,
            (&arguments.conversion.options(false), &arguments.conversion.fit()),
            &mut sources,
            &progress,
        )?;
        bar.finish_and_clear();
        return model::write(&model, out, &sources);
    }
    ensure!(lightmap.is_none(), "{} is a picture, and --lightmap is for models", input.display());
    let lit = bake::picture(&picture::read(input, &mut sources)?, &scene, &progress)
        .with_context(|| input.display().to_string())?;
    bar.finish_and_clear();
    let mut outputs = Outputs::default();
    outputs.add(out, "", picture::to_png(&lit)?);
    outputs.finish(&sources, "")
}

pub fn progress_bar() -> Result<ProgressBar> {
    let style = ProgressStyle::with_template("Baking {wide_bar} {percent}% {eta}")?;
    Ok(ProgressBar::no_length().with_style(style).with_finish(ProgressFinish::AndClear))
}

fn is_picture(path: &Path) -> bool {
    let mut start = Vec::new();
    // A pipe can be read only once. Reading the whole file reports any error.
    if path.is_file() {
        _ = File::open(path).and_then(|file| file.take(1024).read_to_end(&mut start));
    }
    picture::is_picture(&start, path)
}
