//! `cargo ferrids texture`

use std::path::PathBuf;

use anyhow::Result;
use ferrids_convert::Sources;
use ferrids_convert::picture::HexColor;
use ferrids_convert::texture::{self, Format, Options, PaletteOrder, Resize};

use super::Outputs;

#[derive(clap::Args)]
pub struct Arguments {
    /// A PNG, JPEG, BMP, TGA, GIF, WebP or Aseprite file
    #[arg(value_name = "IN")]
    pub input: PathBuf,
    /// direct, pal4, pal16, pal256, a3i5, a5i3, 4x4, or auto
    #[arg(long, default_value = "auto")]
    format: Format,
    /// Writes PREFIX_tex.bin, PREFIX_pal.bin and, for 4x4, PREFIX_idx.bin
    #[arg(long, value_name = "PREFIX")]
    out: PathBuf,
    /// The most that the palette may take
    #[arg(long, value_name = "N")]
    palette_bytes: Option<usize>,
    /// file keeps an indexed file's order, sorted does not, and auto does where that costs nothing
    #[arg(long, value_name = "ORDER", default_value = "auto")]
    palette_order: PaletteOrder,
    /// Spread rounding errors over neighbouring texels
    #[arg(long)]
    dither: bool,
    /// A colour that stands for transparent
    #[arg(long, value_name = "RRGGBB")]
    color_key: Option<HexColor>,
    /// For a side that is not a power of two: pad or scale
    #[arg(long, value_name = "HOW")]
    resize: Option<Resize>,
}

pub fn command(arguments: &Arguments) -> Result<()> {
    let Arguments { format, palette_bytes, dither, color_key, resize, .. } = *arguments;
    let (mut sources, mut outputs) = (Sources::default(), Outputs::default());
    let texture = texture::convert_in_order(
        &arguments.input,
        &Options { format, dither, color_key, resize, palette_bytes },
        arguments.palette_order,
        &mut sources,
    )?;
    texture.files().for_each(|(ending, bytes)| outputs.add(&arguments.out, ending, bytes));
    outputs.finish(&sources, &format!("{texture}\n"))
}
