//! `cargo ferrids preview --level`: a level's own light, from one of its cameras.

use std::collections::BTreeSet;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use ferrids::assets::LevelData;
use ferrids::gx::{MAX_POLYGONS, MAX_VERTICES};
use ferrids::prelude::*;
use ferrids::render::Simulator;
use ferrids_convert::Sources;
use ferrids_convert::level::{Color, LampUnits, Level, Options};

use super::enlarged;
use crate::animation::{Animation, Format};
use crate::assets::bake::progress_bar;

/// A GIF shows two seconds of the materials that move.
const GIF_FRAMES: u32 = 40;
const TICKS_A_GIF_FRAME: u32 = 3;

#[derive(clap::Args)]
#[group(id = "level-options")]
#[command(next_help_heading = "Levels")]
pub struct Arguments {
    /// Bake the file's own lamps, and look through its camera. --polygons is then how many its faces may be cut into
    #[arg(id = "level", long, conflicts_with_all = ["turn", "clip", "pose", "skin_error", "angle", "pitch", "light_colors", "texture_size", "without"])]
    pub is_wanted: bool,
    /// The camera [default: the first]
    #[arg(long, value_name = "NAME", requires = "level")]
    camera: Option<String>,
    /// How often light bounces [default: 4]
    #[arg(long, value_name = "N", requires = "level")]
    bounces: Option<u32>,
    /// Double all of the light this many times
    #[arg(long, value_name = "STOPS", requires = "level", allow_negative_numbers = true)]
    exposure: Option<f64>,
    /// The light from all round: #405070, or linear as 0.2 or 0.1,0.2,0.4
    #[arg(long, value_name = "COLOR", requires = "level")]
    sky: Option<Color>,
    /// The exporter's Lighting Mode: standard, unitless or raw
    #[arg(long, value_name = "UNITS", requires = "level")]
    lamp_units: Option<LampUnits>,
}

pub fn command(arguments: &super::Arguments) -> Result<()> {
    let super::Arguments { input, out, conversion, level: own, .. } = arguments;
    let (mut model, mut fit) = (conversion.options(false), conversion.fit());
    let mut options = Options::default();
    (options.bounces, options.polygons) = (own.bounces, fit.polygons.take());
    (options.exposure, options.sky, options.lamp_units) = (own.exposure, own.sky, own.lamp_units);
    options.camera = Some(own.camera.clone().unwrap_or_default());
    options.set_conversion(model.scale.take().unwrap_or(1.0), model, fit);
    let format = arguments.format()?;

    let (mut sources, bar) = (Sources::default(), progress_bar()?);
    let (start, shown) = (Instant::now(), AtomicU64::new(0));
    let progress = |done: u64, total: u64| {
        bar.set_length(total);
        bar.set_position(done);
        // A log has no bar, so it gets a line now and then.
        let steps = start.elapsed().as_secs() / 2;
        let is_due = shown.fetch_max(steps, Ordering::Relaxed) < steps;
        if is_due && done < total && !io::stderr().is_terminal() {
            eprintln!("Baking {}%", 100 * done / total);
        }
    };
    let level = Level::read(input, options, &mut sources, &progress)?;
    bar.finish_and_clear();
    arguments.check_out(&sources)?;
    let report = show(arguments, format, &level.leak(), &mut sources)?;
    sources.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    Ok(writeln!(io::stdout(), "{report}wrote {}", out.display())?)
}

/// Writes the picture, and gives the level's cost.
fn show(
    arguments: &super::Arguments,
    format: Format,
    level: &LevelData<'static>,
    sources: &mut Sources,
) -> Result<String> {
    let (input, mut ds) = (arguments.input.display(), Simulator::new());
    let mut cameras = level.things().filter(|thing| thing.is_camera());
    let named = cameras.clone().find(|it| Some(it.name()) == arguments.level.camera.as_deref());
    let camera = named.or(cameras.next()).context("it has no camera")?;
    let scenery = ds.textures.load_scenery(&level.scenery());
    let mut scenery = scenery
        .with_context(|| format!("{input}: its textures do not fit; try --texture-memory"))?;
    ds.renderer.set_clear_color(Rgb15::BLACK);
    let mut take = |ticks: u32| {
        (0..ticks).for_each(|_| scenery.tick());
        ds.gl.look_through(camera);
        let sent = ds.gl.draw_scenery(&mut scenery, &[]);
        ds.gl.flush();
        (ds.picture(), sent)
    };
    let (picture, sent) = take(0);
    if matches!(format, Format::Gif) {
        let frame_time = Duration::from_secs(TICKS_A_GIF_FRAME.into()) / 60;
        let mut animation = Animation::new(&arguments.out, frame_time)?;
        animation.push(enlarged(&picture, arguments.zoom))?;
        for _ in 1..GIF_FRAMES {
            animation.push(enlarged(&take(TICKS_A_GIF_FRAME).0, arguments.zoom))?;
        }
        animation.finish()?;
    } else {
        arguments.write_still(&enlarged(&picture, arguments.zoom))?;
    }

    let mistakes = picture.diagnostics().iter().map(|found| found.mistake.to_string());
    let mistakes = BTreeSet::from_iter(mistakes);
    sources.warnings.extend(mistakes.iter().map(|what| format!("{input}: as shown, {what}")));
    let stored = picture.usage().stored;
    let mut groups = BTreeSet::from_iter(level.things().filter_map(|thing| thing.light_group()));
    let lamps = level.things().filter(|thing| thing.light_group().is_some()).count();
    groups.remove("default");
    Ok(format!(
        "camera:   {}\npolygons: {} of {MAX_POLYGONS} stored, from {} sent in {} chunks\n\
         vertices: {} of {MAX_VERTICES} stored, from {} sent\nsolid:    {} triangles\n\
         lamps:    {lamps}{}\nthings:   {}\n",
        camera.name(),
        stored.polygons(),
        sent.polygons,
        sent.chunks,
        stored.vertices(),
        sent.vertices,
        level.collision().triangle_count(),
        groups.iter().map(|group| format!(", group {group}")).collect::<String>(),
        classes(level),
    ))
}

/// Each class of thing, with its count if there are several.
fn classes(level: &LevelData<'_>) -> String {
    let classes = BTreeSet::from_iter(level.things().map(|thing| thing.class()));
    let counted = |class: &str| match level.things_of_class(class).count() {
        1 => class.into(),
        count => format!("{class} ({count})"),
    };
    Vec::from_iter(classes.into_iter().map(counted)).join(", ")
}
