//! The `include_*!` macros' other half: from a file and its options to Rust code.
//!
//! The macros are in `ferrids-assets`. They run a program that has this crate in it, so that a game
//! need not compile the converters.

mod arguments;
mod cache;
mod collision;
mod font;
mod level;

mod model;
mod music;
mod picture;
mod progress;
mod rig;
mod rom_path;
mod scenery;
mod sound;
mod stored;
mod tables;
mod texture;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{self, Path};
use std::process::ExitCode;

use anyhow::{Result, bail};
use arguments::Arguments;
use ferrids_host::{Reply, Request};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use stored::Fields;

use crate::guarded;

/// An asset in both of its forms, from one reading of its options.
struct Converted {
    /// The name of its type, and its mark in a file's header.
    kind: (&'static str, &'static [u8; 4]),
    /// For `include_*!`.
    code: TokenStream,
    /// For `*_file!`.
    fields: Fields,
}

/// Answers a macro's command line, on standard output. It fails if the macro is of another version.
pub fn serve(command_line: &[OsString]) -> ExitCode {
    let reply = Request::from_arguments(command_line).map(|request| answer(&request));
    match reply.map(|reply| io::stdout().write_all(reply.encode().as_bytes())) {
        Some(Ok(())) => ExitCode::SUCCESS,
        _ => ExitCode::FAILURE,
    }
}

fn answer(request: &Request) -> Reply {
    let mut arguments = Arguments::new(request);
    // A path is not converted, and its answer depends on a whole folder.
    let slot = (request.kind != "path").then(|| cache::Slot::new(&arguments)).flatten();
    if let Some(reply) = slot.as_ref().and_then(cache::Slot::load) {
        return reply;
    }
    let code = guarded(Path::new(&request.file), || convert(&request.kind, &mut arguments));
    let files = arguments.sources.files.iter();
    let reply = Reply {
        files: files.filter_map(|file| Some(path::absolute(file).ok()?.to_str()?.into())).collect(),
        warnings: arguments.sources.warnings.clone(),
        code: code.map(|code| code.to_string()).map_err(|error| format!("{error:#}")),
    };
    if let Some(slot) = slot.filter(|_| reply.code.is_ok()) {
        slot.store(&reply, &arguments.sources);
    }
    reply
}

fn convert(kind: &str, arguments: &mut Arguments<'_>) -> Result<TokenStream> {
    match (kind, kind.strip_suffix("_file")) {
        ("path", _) => rom_path::check(arguments),
        (_, Some("stream")) => stored::stream(arguments),
        (_, Some(kind)) => stored::asset(arguments, |arguments| asset(kind, arguments)),
        (_, None) => Ok(asset(kind, arguments)?.code),
    }
}

fn asset(kind: &str, arguments: &mut Arguments<'_>) -> Result<Converted> {
    match kind {
        "animated_sprite" => tables::animated_sprite(arguments),
        "atlas" => tables::atlas(arguments),
        "collision" => collision::include(arguments),
        "font" => font::include(arguments),
        "image" => picture::image(arguments),
        "level" => level::include(arguments),
        "list" => stored::list(arguments),
        "map" => tables::map(arguments),
        "model" => model::include(arguments),
        "rig" => rig::include(arguments),
        "music" => music::include(arguments),
        "scenery" => scenery::include(arguments),
        "sound" => sound::include(arguments),
        "sprite" => picture::sprite(arguments),
        "texture" => texture::include(arguments),
        "tiles" => picture::tiles(arguments),
        _ => bail!("there is no converter for `{kind}`"),
    }
}

/// A reference to bytes that are aligned to a word, so that they can be copied by words.
fn aligned(bytes: &[u8]) -> TokenStream {
    let literal = Literal::byte_string(bytes);
    quote!((const { &::ferrids::__private::Aligned(*#literal) }))
}

/// `Some(value)` or `None`, in code.
fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(
        quote!(::core::option::Option::None),
        |value| quote!(::core::option::Option::Some(#value)),
    )
}
