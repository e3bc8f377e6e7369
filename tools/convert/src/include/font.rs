//! `include_font!`

use std::path::PathBuf;

use anyhow::Result;
use proc_macro2::Literal;
use quote::quote;

use super::{Arguments, Converted, Fields, aligned, stored};
use crate::font::{self, Font, Options};

/// The files of an option that may be given more than once.
fn files(arguments: &mut Arguments<'_>, name: &'static str) -> Result<Vec<PathBuf>> {
    let count = arguments.request.options.iter().filter(|option| option.0 == name).count();
    (0..count.max(1)).filter_map(|_| arguments.file_option(name).transpose()).collect()
}

pub fn include(arguments: &mut Arguments<'_>) -> Result<Converted> {
    let options = Options {
        chars: arguments.option("chars")?.unwrap_or_default(),
        ranges: arguments.option("ranges")?.unwrap_or_default(),
        texts: files(arguments, "text")?,
        missing: arguments.option("missing")?.unwrap_or_default(),
        fallbacks: files(arguments, "fallback")?,
        size: arguments.option("size")?,
        face: arguments.option("face")?,
        axes: arguments.option("axes")?.unwrap_or_default(),
        outlines_only: arguments.option("bitmaps")? == Some(false),
        crisp: arguments.option("antialias")? == Some(false),
        kerning: arguments.option("kerning")?.unwrap_or_default(),
        spacing: arguments.option("spacing")?,
        line_height: arguments.option("line_height")?,
        encoding: arguments.option("encoding")?,
        cell: arguments.option("cell")?,
        order: arguments.option("order")?,
        baseline: arguments.option("baseline")?,
        monospace: arguments.option("monospace")?.unwrap_or(false),
        color_key: arguments.option("color_key")?,
        outline: arguments.option("outline")?,
    };
    let Font { metrics, glyphs, pixels, pairs, kerning } =
        font::convert(&arguments.path()?, &options, &mut arguments.sources)?;
    let (glyphs, pairs) = (stored::to_bytes(&glyphs), stored::to_bytes(&pairs));
    let fields = Fields::default().number(metrics).bytes(&glyphs).bytes(&pixels);
    let fields = fields.bytes(&pairs).bytes(&kerning);
    let (glyphs, pairs) = (aligned(&glyphs), aligned(&pairs));
    let (pixels, kerning) = (Literal::byte_string(&pixels), Literal::byte_string(&kerning));
    let code = quote! {
        ::ferrids::assets::FontData::from_fields(#metrics, #glyphs.words(), #pixels, #pairs.words(), #kerning)
    };
    Ok(Converted { kind: ("FontData", b"FONT"), code, fields })
}
