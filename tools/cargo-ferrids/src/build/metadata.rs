//! `[package.metadata.ferrids]`: what a menu shows for the game, and its folder of files.

use anyhow::{Context, Result, ensure};
use cargo_metadata::Package;
use ferrids_convert::{Sources, picture};
use serde::Deserialize;

use crate::rom::{Banner, Tree};

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Metadata {
    title: Option<String>,
    subtitle: Option<String>,
    author: Option<String>,
    icon: Option<String>,
    files: Option<String>,
    /// The same keys again, for one program or example by name.
    #[serde(default)]
    program: std::collections::BTreeMap<String, Metadata>,
}

/// The folder that the program's `files` names, or else the package's.
pub fn files(package: &Package, program: &str) -> Result<Option<Tree>> {
    let manifest = &package.manifest_path;
    let read = || -> Result<Option<Tree>> {
        let table = package.metadata.get("ferrids").map(Metadata::deserialize).transpose()?;
        let mut shared = table.unwrap_or_default();
        let folder = shared.program.remove(program).and_then(|own| own.files).or(shared.files);
        let folder = folder.map(|folder| manifest.with_file_name(folder.replace('\\', "/")));
        folder.map(|folder| Tree::read(folder.as_std_path())).transpose()
    };
    read().with_context(|| format!("{manifest}: `files` in [package.metadata.ferrids]"))
}

pub fn banner(package: &Package, program: &str) -> Result<Banner> {
    let manifest = &package.manifest_path;
    let read = || -> Result<Banner> {
        let table = package.metadata.get("ferrids").map(Metadata::deserialize).transpose()?;
        let mut shared = table.unwrap_or_default();
        for name in shared.program.keys() {
            ensure!(
                package.targets.iter().any(|target| target.name == *name),
                "there is no program or example `{name}`"
            );
        }
        let own = shared.program.remove(program).unwrap_or_default();
        let mut banner = Banner::named(program);
        let title = own.title.or(shared.title).or_else(|| Some(program.chars().take(63).collect()));
        let lines = [title, own.subtitle.or(shared.subtitle), own.author.or(shared.author)];
        banner.set_lines(&lines.iter().flatten().map(String::as_str).collect::<Vec<_>>())?;
        if let Some(icon) = own.icon.or(shared.icon) {
            let path = manifest.with_file_name(icon.replace('\\', "/"));
            banner.set_icon(&picture::read(path.as_std_path(), &mut Sources::default())?)?;
        }
        Ok(banner)
    };
    read().with_context(|| format!("{manifest}: [package.metadata.ferrids]"))
}
