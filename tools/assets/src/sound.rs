//! `include_sound!`

use anyhow::Result;
use ferrids_convert::sound::{self, Options, Sound};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::request::{Request, aligned};

pub fn include(request: &mut Request) -> Result<TokenStream> {
    let options = Options {
        format: request.option("format")?,
        rate: request.option("rate")?,
        channel: request.option("channel")?.unwrap_or_default(),
        loop_start: request.option("loop_start")?,
    };
    let Sound { format, rate, words, loop_start } =
        sound::convert(&request.path()?, &options, &mut request.sources)?;
    let format = format_ident!("{}", format!("{format:?}"));
    // One literal compiles far faster than a number for each word.
    let bytes = aligned(&words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>());
    let looping = loop_start.map(|start| quote!(.looping_from(#start)));
    Ok(quote! {
        ::ferrids::assets::SoundData::new(::ferrids::assets::SoundFormat::#format, #rate, #bytes.words()) #looping
    })
}
