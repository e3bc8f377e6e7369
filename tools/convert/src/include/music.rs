//! `include_music!`

use anyhow::Result;
use quote::quote;

use super::{Arguments, Converted, Fields, aligned};
use crate::music::{self, Options};

pub fn include(arguments: &mut Arguments<'_>) -> Result<Converted> {
    let options = Options { pcm8: arguments.option("pcm8")?.unwrap_or(false) };
    let song = music::convert(&arguments.path()?, &options, &mut arguments.sources)?;
    let (fields, bytes) = (Fields::default().bytes(&song.bytes), aligned(&song.bytes));
    let code = quote!(::ferrids::assets::SongData::new(#bytes.words()).unwrap());
    Ok(Converted { kind: ("SongData", b"SONG"), code, fields })
}
