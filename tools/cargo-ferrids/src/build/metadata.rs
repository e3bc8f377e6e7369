//! `[package.metadata.ferrids]`: what a menu shows for the game, and its folder of files.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use cargo_metadata::Package;
use ferrids_convert::{Sources, picture};
use serde::Deserialize;

use crate::rom::{Banner, Tree};

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Table {
    title: Option<String>,
    subtitle: Option<String>,
    author: Option<String>,
    icon: Option<String>,
    files: Option<String>,
    /// The same keys again, for one program or example by name.
    #[serde(default)]
    program: BTreeMap<String, Table>,
}

pub struct Metadata<'a> {
    package: &'a Package,
    table: Table,
    /// The folders that have been walked, since programs may share one.
    trees: BTreeMap<PathBuf, Tree>,
}

impl<'a> Metadata<'a> {
    pub fn read(package: &'a Package) -> Result<Self> {
        let read = || -> Result<Table> {
            let table = package.metadata.get("ferrids").map(Table::deserialize).transpose()?;
            let table = table.unwrap_or_default();
            for name in table.program.keys() {
                ensure!(
                    package.targets.iter().any(|target| target.name == *name),
                    "there is no program or example `{name}`"
                );
            }
            Ok(table)
        };
        let table = read().with_context(|| table_of(package))?;
        Ok(Self { package, table, trees: BTreeMap::new() })
    }

    /// Finds the mistakes that need not wait for a build. The folder of files is walked only after
    /// it, since a build script may fill that.
    pub fn check(&self, program: &str) -> Result<()> {
        let mut sources = Sources::default();
        self.read_banner(program, &mut sources)?;
        sources.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
        if let Some(folder) = self.folder_of_files(program) {
            fs::read_dir(&folder)
                .with_context(|| format!("cannot read {}", folder.display()))
                .with_context(|| files_of(self.package))?;
        }
        Ok(())
    }

    pub fn banner(&self, program: &str) -> Result<Banner> {
        self.read_banner(program, &mut Sources::default())
    }

    fn read_banner(&self, program: &str, sources: &mut Sources) -> Result<Banner> {
        let mut read = || -> Result<Banner> {
            let mut banner = Banner::named(program);
            let name: String = program.chars().take(63).collect();
            let lines = [
                self.value(program, |table| &table.title).or(Some(&name)),
                self.value(program, |table| &table.subtitle),
                self.value(program, |table| &table.author),
            ];
            banner.set_lines(&Vec::from_iter(lines.into_iter().flatten()))?;
            if let Some(icon) = self.path(program, |table| &table.icon) {
                banner.set_icon(&picture::read(&icon, sources)?)?;
            }
            Ok(banner)
        };
        read().with_context(|| table_of(self.package))
    }

    /// The folder that `files` names.
    pub fn folder_of_files(&self, program: &str) -> Option<PathBuf> {
        self.path(program, |table| &table.files)
    }

    /// What is in that folder.
    pub fn files(&mut self, program: &str) -> Result<Option<&Tree>> {
        let Some(folder) = self.folder_of_files(program) else { return Ok(None) };
        Ok(Some(match self.trees.entry(folder) {
            Entry::Occupied(walked) => walked.into_mut(),
            Entry::Vacant(entry) => {
                let tree = Tree::read(entry.key()).with_context(|| files_of(self.package))?;
                entry.insert(tree)
            }
        }))
    }

    /// The program's own, or else the package's.
    fn value(&self, program: &str, key: fn(&Table) -> &Option<String>) -> Option<&str> {
        let mut tables = self.table.program.get(program).into_iter().chain([&self.table]);
        tables.find_map(|table| key(table).as_deref())
    }

    fn path(&self, program: &str, key: fn(&Table) -> &Option<String>) -> Option<PathBuf> {
        let path = self.value(program, key)?.replace('\\', "/");
        Some(self.package.manifest_path.with_file_name(path).into())
    }
}

fn table_of(package: &Package) -> String {
    format!("{}: [package.metadata.ferrids]", package.manifest_path)
}

fn files_of(package: &Package) -> String {
    format!("{}: `files` in [package.metadata.ferrids]", package.manifest_path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_folder_is_found_before_a_build_and_its_files_after() {
        let folder = tempfile::tempdir().unwrap();
        let (manifest, data) = (folder.path().join("Cargo.toml"), folder.path().join("data"));
        let text = "[package]\nname = 'game'\n[lib]\npath = 'lib.rs'\n[workspace]\n\
                    [package.metadata.ferrids]\nfiles = 'gone'\nprogram.game.files = 'data'\n";
        fs::write(&manifest, text).unwrap();
        let mut cargo = cargo_metadata::MetadataCommand::new();
        let packages = cargo.manifest_path(manifest).no_deps().exec().unwrap().packages;
        let mut metadata = Metadata::read(&packages[0]).unwrap();
        fs::create_dir(&data).unwrap();

        let error = format!("{:#}", metadata.check("other").unwrap_err());
        assert!(error.contains("`files` in") && error.contains("gone"), "{error}");
        metadata.check("game").unwrap();
        fs::write(data.join("generated"), "").unwrap();
        assert_eq!(metadata.files("game").unwrap().unwrap().files().count(), 1);
    }

    #[test]
    fn an_icon_may_be_an_aseprite_file_whose_other_frames_are_a_warning() {
        let folder = tempfile::tempdir().unwrap();
        let manifest = folder.path().join("Cargo.toml");
        let text = "[package]\nname = 'game'\n[lib]\npath = 'lib.rs'\n[workspace]\n\
                    [package.metadata.ferrids]\nicon = 'a.ase'\n";
        fs::write(&manifest, text).unwrap();
        let robot = include_bytes!("../../../../examples/tiled_map/assets/robot.aseprite");
        fs::write(folder.path().join("a.ase"), robot).unwrap();
        let mut cargo = cargo_metadata::MetadataCommand::new();
        let packages = cargo.manifest_path(manifest).no_deps().exec().unwrap().packages;

        let (metadata, mut sources) = (Metadata::read(&packages[0]).unwrap(), Sources::default());
        let banner = metadata.read_banner("game", &mut sources).unwrap();
        assert_ne!(banner.png().unwrap(), Banner::named("game").png().unwrap());
        assert!(sources.warnings[0].contains("a.ase: it has 5 frames"));
    }
}
