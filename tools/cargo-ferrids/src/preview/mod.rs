//! `cargo ferrids preview`: a model or a level, converted and drawn as a console would draw it.

mod level;
mod studio;

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::PathBuf;
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use ferrids::animation::{Animator, Pose, RigData};
use ferrids::assets::ModelPart;
use ferrids::prelude::*;
use ferrids::render::{Picture, Simulator};
use ferrids_convert::cost::Cost;
use ferrids_convert::guarded;
use ferrids_convert::mesh::Contents;
use ferrids_convert::model::rig::{self, Moment};
use ferrids_convert::model::{self, Part};
use ferrids_convert::picture::to_png;
use ferrids_convert::texture::Texture;
use ferrids_convert::{Sources, files};
use image::RgbImage;
use studio::{Studio, Subject};

use crate::animation::{Animation, Format};
use crate::assets::model::Conversion;

const FRAMES_A_SECOND: f64 = 20.0;
const TURN_FRAMES: usize = 48;
const LONGEST_CLIP_SECONDS: f64 = 60.0;

#[derive(clap::Args)]
pub struct Arguments {
    /// An OBJ, glTF, GLB, .blend or FBX file
    #[arg(value_name = "MODEL")]
    pub input: PathBuf,
    /// A .png, or a .gif, which shows a turn unless there is a --clip
    #[arg(long, value_name = "OUT.png")]
    out: PathBuf,
    /// Animate a whole turn
    #[arg(long)]
    turn: bool,
    /// Animate one of the file's clips
    #[arg(long, value_name = "NAME", conflicts_with = "pose")]
    clip: Option<String>,
    /// Show this moment of a clip
    #[arg(long, value_name = "CLIP@SECONDS")]
    pose: Option<Moment>,
    /// Leave out the meshes of these nodes, and of their descendants
    #[arg(long, value_name = "NAME,NAME", value_delimiter = ',')]
    without: Vec<String>,
    /// How far skinned vertices may stray on average, in percent of the model's diagonal [default: 0.3]
    #[arg(long, value_name = "PERCENT")]
    skin_error: Option<f64>,
    /// Turn the model by this from facing the camera
    #[arg(long, value_name = "DEGREES", default_value_t = 30, allow_negative_numbers = true)]
    angle: i16,
    /// Look down on the model by this: 0 is level, 90 is from above, and -90 from below
    #[arg(long, value_name = "DEGREES", default_value_t = 18, allow_negative_numbers = true, value_parser = clap::value_parser!(i16).range(-90..=90))]
    pitch: i16,
    /// Make each of the console's pixels this many wide
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=8))]
    zoom: u32,
    #[command(flatten)]
    conversion: Conversion,
    /// Light vertex colours, as diffuse colours, and do not show them as they are
    #[arg(long)]
    light_colors: bool,
    #[command(flatten)]
    level: level::Arguments,
}

/// One picture's worth of the subject: its time in its clip, and its turn in degrees.
#[derive(Clone, Copy)]
struct Shot {
    seconds: f64,
    degrees: f64,
}

pub fn command(arguments: &Arguments) -> Result<()> {
    if arguments.level.is_wanted {
        return level::command(arguments);
    }
    let (report, contents) = thread::scope(|scope| {
        let contents =
            scope.spawn(|| guarded(&arguments.input, || Contents::read(&arguments.input)));
        (show(arguments), contents.join().expect("reading does not panic"))
    });
    let (report, contents) = (report?, contents?);
    Ok(writeln!(io::stdout(), "{contents}{report}wrote {}", arguments.out.display())?)
}

/// Writes the picture, and gives the model's cost.
fn show(arguments: &Arguments) -> Result<String> {
    let Arguments { input, conversion, .. } = arguments;
    arguments.format()?;
    let (mut sources, mut ds) = (Sources::default(), Simulator::new());
    let too_much = || format!("{}: its textures do not fit; try --texture-memory", input.display());

    let clip = arguments.clip.as_ref().or(arguments.pose.as_ref().map(|pose| &pose.clip));
    let report = if clip.is_some() || !arguments.without.is_empty() {
        let mut how = conversion.rig(arguments.light_colors, clip);
        how.without = arguments.without.iter().map(|name| name.trim().into()).collect();
        how.skin_error = arguments.skin_error.unwrap_or(how.skin_error);
        let rig = rig::convert(input, &how, &mut sources)?;
        rig.with_data(|data| {
            let rig = ds.textures.load_rig(data).with_context(too_much)?;
            let clip = data.clips().next().map(|(_, clip)| clip.once());
            let times = arguments.times(clip.map_or(0.0, |clip| clip.duration().to_f64()))?;
            arguments.film(&mut ds, &Actor { rig, clip }, &times, &mut sources)
        })??;
        report(rig.cost()?, &rig.parts, &rig.textures)
    } else {
        let (options, fit) = (conversion.options(arguments.light_colors), conversion.fit());
        let model = model::convert_to_fit(input, &options, &fit, &mut sources)?;
        let parts = model.parts.iter().map(model_part).collect::<Result<Vec<_>>>()?;
        let textures: Vec<_> = model.textures.iter().map(Texture::data).collect();
        let data = ModelData::new(&parts, &textures, F32::ONE, None);
        let loaded = ds.textures.load_model(&data).with_context(too_much)?;
        arguments.film(&mut ds, &loaded, &[0.0], &mut sources)?;
        report(model.cost, &model.parts, &model.textures)
    };
    sources.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    Ok(report)
}

impl Arguments {
    /// The moments of a clip to show.
    fn times(&self, duration: f64) -> Result<Vec<f64>> {
        if let Some(pose) = &self.pose {
            return Ok(vec![pose.seconds.min(duration)]);
        }
        ensure!(
            duration <= LONGEST_CLIP_SECONDS,
            "{}: the clip lasts {duration:.0} s, and the limit is {LONGEST_CLIP_SECONDS}; try --pose",
            self.input.display()
        );
        let count = (duration * FRAMES_A_SECOND).round().max(1.0) as u32;
        Ok((0..count).map(|frame| duration * f64::from(frame) / f64::from(count)).collect())
    }

    fn format(&self) -> Result<Format> {
        let format = Format::of(&self.out).ok();
        format.with_context(|| format!("{}: it must end in .png or .gif", self.out.display()))
    }

    fn check_out(&self, sources: &Sources) -> Result<()> {
        let out = self.out.canonicalize().ok();
        let is_out = |file: &PathBuf| out.is_some() && file.canonicalize().ok() == out;
        ensure!(
            !sources.files.iter().any(is_out),
            "{} is an input, and would be overwritten",
            self.out.display()
        );
        Ok(())
    }

    fn write_still(&self, picture: &RgbImage) -> Result<()> {
        files::write(&self.out, &to_png(picture)?)
    }

    /// Draws the subject at these times, and writes the file.
    fn film(
        &self,
        ds: &mut Simulator,
        subject: &impl Subject,
        times: &[f64],
        sources: &mut Sources,
    ) -> Result<()> {
        self.check_out(sources)?;
        let is_gif = matches!(Format::of(&self.out)?, Format::Gif);
        let turns = self.turn || is_gif && self.clip.is_none();
        // A clip plays a whole number of times in a turn, so that the file loops.
        let count = if turns { TURN_FRAMES.next_multiple_of(times.len()) } else { times.len() };
        let step = if turns { 360.0 / count as f64 } else { 0.0 };
        let shot = |frame: usize| Shot {
            seconds: times[frame % times.len()],
            degrees: f64::from(self.angle) + step * frame as f64,
        };
        let shots: Vec<Shot> = (0..count).map(shot).collect();

        let studio = Studio::around(subject, times, &shots, self.pitch.into());
        let mut mistakes = BTreeSet::new();
        let mut take = |shot: &Shot| {
            let picture = studio.picture(ds, subject, *shot);
            mistakes.extend(picture.diagnostics().iter().map(|found| found.mistake.to_string()));
            enlarged(&picture, self.zoom)
        };
        if is_gif || count > 1 {
            let frame_time = Duration::from_secs_f64(1.0 / FRAMES_A_SECOND);
            let mut animation = Animation::new(&self.out, frame_time)?;
            shots.iter().try_for_each(|shot| animation.push(take(shot)))?;
            animation.finish()?;
        } else {
            self.write_still(&take(&shots[0]))?;
        }
        let input = self.input.display();
        sources.warnings.extend(mistakes.iter().map(|what| format!("{input}: as shown, {what}")));
        Ok(())
    }
}

impl Subject for Model<'_> {
    fn draw(&self, gl: &mut Gl<impl Sink>, _: f64) {
        gl.draw_model(self);
    }
}

struct Actor<'a> {
    rig: ferrids::video::Rig<'a>,
    clip: Option<ferrids::animation::Clip>,
}

impl Subject for Actor<'_> {
    fn draw(&self, gl: &mut Gl<impl Sink>, seconds: f64) {
        let mut animator = self.clip.map_or_else(Animator::new, Animator::playing);
        animator.seek(F32::from_f64(seconds));
        let mut pose = Box::<Pose<{ RigData::MAX_NODES }>>::default();
        pose.animate(&self.rig, &animator);
        gl.draw_rig(&self.rig, &pose);
    }
}

fn model_part(part: &Part) -> Result<ModelPart<'_>> {
    let texture = part.texture.map(|index| index as u8);
    Ok(ModelPart::new(DisplayList::new(&part.list)?, texture, part.alpha, part.double_sided))
}

fn enlarged(picture: &Picture, zoom: u32) -> RgbImage {
    let (width, side) = (Picture::WIDTH * zoom as usize, zoom as usize);
    let mut bytes = Vec::with_capacity(3 * width * Picture::HEIGHT * side);
    for row in picture.pixels().chunks(Picture::WIDTH) {
        for pixel in row {
            let color = pixel.to_rgb8();
            for _ in 0..side {
                bytes.extend_from_slice(&color);
            }
        }
        (1..side).for_each(|_| bytes.extend_from_within(bytes.len() - 3 * width..));
    }
    RgbImage::from_raw(width as u32, Picture::HEIGHT as u32 * zoom, bytes).expect("it is full")
}

fn report(cost: Cost, parts: &[Part], textures: &[Texture]) -> String {
    let lists: usize = parts.iter().map(|part| 4 * part.list.len()).sum();
    let texels: usize = textures.iter().map(|it| it.texels.len() + it.blocks.len()).sum();
    let palettes: usize = textures.iter().map(|it| it.palette.len()).sum();
    let video = |bytes: usize, kib: usize| {
        format!("{bytes} bytes ({:.1}% of {kib} KiB)", 100.0 * bytes as f64 / (1024 * kib) as f64)
    };
    let each: String =
        textures.iter().enumerate().map(|(index, it)| format!("texture {index}: {it}\n")).collect();
    let advice = if cost.excesses().next().is_some() { "--polygons N simplifies it\n" } else { "" };
    format!(
        "{cost}\nlists:    {lists} bytes of main memory\ntexels:   {}\npalettes: {}\n{each}{advice}",
        video(texels, 512),
        video(palettes, 96)
    )
}
