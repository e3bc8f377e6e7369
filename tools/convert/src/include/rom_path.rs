//! `rom_path!`

use std::path::Path;
use std::{env, fs};

use anyhow::{Context, Result};
use ferrids::__private::file::index;
use proc_macro2::TokenStream;
use quote::quote;

use super::Arguments;
use crate::files::{self, MIB};
use crate::sort::Arrange;

pub fn check(arguments: &mut Arguments<'_>) -> Result<TokenStream> {
    let (request, sources) = (arguments.request, &mut arguments.sources);
    anyhow::ensure!(request.options.is_empty(), "`rom_path!` has no options");
    let package = request.folders.last().context("the package's folder is not known")?;
    let manifest = files::decode(&sources.read(&package.join("Cargo.toml"), MIB)?);
    let folder = folder(&manifest.parse()?)
        .context("Cargo.toml has no `files = \"DIR\"` in [package.metadata.ferrids]")?;
    let mut path = package.join(folder.replace('\\', "/"));
    for name in index::names(&request.file) {
        let names = names_in(&path);
        if !names.iter().any(|other| other == name) {
            let near = names.iter().take(20).cloned().collect::<Vec<_>>().join(", ");
            anyhow::bail!("there is no `{name}` in {}, which has: {near}", path.display());
        }
        path.push(name);
    }
    // So that deleting it compiles the game again.
    sources.files.extend(Some(path).filter(|path| path.is_file()));
    let text = &request.file;
    Ok(quote!(#text))
}

/// That of the program that is being compiled, or else the package's.
fn folder(manifest: &toml::Table) -> Option<String> {
    let shared = manifest.get("package")?.get("metadata")?.get("ferrids")?;
    let own = || {
        let compiling = env::var("CARGO_CRATE_NAME").ok()?;
        let mut programs = shared.get("program")?.as_table()?.iter();
        programs.find(|(name, _)| name.replace('-', "_") == compiling)?.1.get("files")
    };
    Some(own().or(shared.get("files"))?.as_str()?.into())
}

/// As they are spelt, since this computer may ignore letter case and the ROM does not.
fn names_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut names: Vec<_> = entries.filter_map(|e| e.file_name().into_string().ok()).collect();
    names.retain(|name| !name.starts_with('.'));
    names.arrange();
    names
}
