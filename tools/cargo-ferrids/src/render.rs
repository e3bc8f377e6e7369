//! `cargo ferrids render`

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use ferrids::render::{EdgeOverlap, Frame, Picture, Scanline};
use ferrids_convert::files::{self, MIB};
use ferrids_convert::picture::to_png;
use image::{Rgba, RgbaImage};

#[derive(clap::Args)]
pub struct Arguments {
    /// A frame that a test saved
    #[arg(value_name = "FRAME.dsframe")]
    frame: PathBuf,
    /// Where to write the picture
    #[arg(long, short, value_name = "OUT.png")]
    out: PathBuf,
    /// Under edge marking, let an unmarked edge give way to the edge behind it, as a console does
    /// and melonDS does not
    #[arg(long)]
    edges_give_way: bool,
}

pub fn command(arguments: &Arguments) -> Result<()> {
    let name = arguments.frame.display();
    let bytes = files::read(&arguments.frame, 16 * MIB)?;
    let mut frame = Frame::from_bytes(&bytes).with_context(|| name.to_string())?;
    ensure!(
        arguments.out.canonicalize().ok()
            != Some(arguments.frame.canonicalize().unwrap_or_default()),
        "{name}: the picture would replace the frame; give --out another name"
    );
    if arguments.edges_give_way {
        frame.edge_overlap = EdgeOverlap::GiveWay;
    }
    let picture = frame.render();
    let image = RgbaImage::from_fn(Picture::WIDTH as u32, Picture::HEIGHT as u32, |x, y| {
        let [red, green, blue] = picture.pixel(x as usize, y as usize).to_rgb8();
        Rgba([red, green, blue, u8::MAX])
    });
    files::write(&arguments.out, &to_png(&image)?)?;
    Ok(report(&picture, &mut io::stdout().lock())?)
}

fn report(picture: &Picture, out: &mut impl Write) -> io::Result<()> {
    let stored = picture.usage().stored;
    writeln!(out, "stored:   {} polygons and {} vertices", stored.polygons(), stored.vertices())?;
    let rows = || picture.scanlines().iter().enumerate();
    if let Some((y, row)) = rows().rev().max_by_key(|(_, row)| row.cycles) {
        let percent = 100 * row.cycles / Scanline::SUSTAINED_CYCLES;
        writeln!(out, "busiest:  row {y}, at about {percent}% of what a console can sustain")?;
    }
    if let Some((y, row)) = rows().min_by_key(|(_, row)| row.slack) {
        let verdict = if row.slack < 0 { "late" } else { "early" };
        writeln!(out, "tightest: row {y}, about {} cycles {verdict}", row.slack.abs())?;
    }
    // The first of each kind.
    let mut seen = BTreeSet::new();
    let mut firsts = picture.diagnostics().iter().filter(|each| seen.insert(each.mistake));
    firsts.try_for_each(|diagnostic| writeln!(out, "warning: {diagnostic}"))
}
