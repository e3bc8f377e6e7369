//! `include_sound!`

use crate::sound::{self, Options, Sound};
use anyhow::Result;
use quote::{format_ident, quote};

use super::{Arguments, Converted, Fields, aligned, stored};

pub fn include(arguments: &mut Arguments<'_>) -> Result<Converted> {
    let options = Options {
        format: arguments.option("format")?,
        rate: arguments.option("rate")?,
        channel: arguments.option("channel")?.unwrap_or_default(),
        loop_start: arguments.option("loop_start")?,
    };
    let own_loop = arguments.option("loop_points")?.unwrap_or_default();
    let Sound { format, rate, words, loop_start } =
        sound::convert_with(&arguments.path()?, &options, own_loop, &mut arguments.sources)?;
    let bytes = stored::to_bytes(&words);
    let fields =
        Fields::default().number(format as u32).number(rate).optional(loop_start).bytes(&bytes);
    let format = format_ident!("{}", format!("{format:?}"));
    // One literal compiles far faster than a number for each word.
    let bytes = aligned(&bytes);
    let looping = loop_start.map(|start| quote!(.looping_from(#start)));
    let code = quote! {
        ::ferrids::assets::SoundData::new(::ferrids::assets::SoundFormat::#format, #rate, #bytes.words()) #looping
    };
    Ok(Converted { kind: ("SoundData", b"SOND"), code, fields })
}
