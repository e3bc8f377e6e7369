//! `include_sound!`

use crate::sound::{self, Options, Sound};
use anyhow::Result;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::{Arguments, aligned};

pub fn include(arguments: &mut Arguments<'_>) -> Result<TokenStream> {
    let options = Options {
        format: arguments.option("format")?,
        rate: arguments.option("rate")?,
        channel: arguments.option("channel")?.unwrap_or_default(),
        loop_start: arguments.option("loop_start")?,
    };
    let Sound { format, rate, words, loop_start } =
        sound::convert(&arguments.path()?, &options, &mut arguments.sources)?;
    let format = format_ident!("{}", format!("{format:?}"));
    // One literal compiles far faster than a number for each word.
    let bytes = aligned(&words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>());
    let looping = loop_start.map(|start| quote!(.looping_from(#start)));
    Ok(quote! {
        ::ferrids::assets::SoundData::new(::ferrids::assets::SoundFormat::#format, #rate, #bytes.words()) #looping
    })
}
