//! Compiling a game for this computer, where `ferrids::host::Machine` runs it.
//!
//! It is a build like any other of the user's: their cargo, their `target` and their `dev` profile. So the
//! macros and what they depend on are shared with `cargo test`, and only the game's own crates differ.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use cargo_metadata::Package;
use ferrids_host::TOOL_VARIABLE;

use super::metadata::Metadata;
use super::{Project, Selection, cargo};
use crate::rom::Tree;

/// A game that is built for the host.
pub struct HostProgram {
    pub name: String,
    pub executable: PathBuf,
    /// The folder that `files` names.
    pub files: Option<PathBuf>,
    /// Where its ROM belongs, built or not.
    pub rom: PathBuf,
    /// The manifest, and every source file and asset.
    pub inputs: Vec<PathBuf>,
}

/// With `checks`, it is built as `cargo test` would build it.
pub(super) fn build(
    project: &Project,
    selection: &Selection<'_>,
    checks: bool,
) -> Result<HostProgram> {
    let manifest = &project.package.manifest_path;
    ensure!(
        project.sdk.join("src/host").is_dir(),
        "{manifest} depends on a ferrids that is too old for --host, in {}. Update it, or use --headless",
        project.sdk.display()
    );
    let mut metadata = Metadata::read(&project.package)?;
    selection.names().iter().try_for_each(|name| metadata.check(name))?;

    let mut build = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    build.args(["build", "--message-format=json-render-diagnostics"]);
    build.args(["--manifest-path", manifest.as_str(), "--package", &project.package.id.repr]);
    build.args(selection.cargo_arguments());
    build.args(project.features.iter().flat_map(|list| ["--features", list]));
    for package in project.linked() {
        let key = format!("--config=profile.dev.package.{}", package.name);
        build.args(settings(project, package, checks).iter().map(|it| format!("{key}.{it}")));
    }
    build.envs(env::current_exe().map(|tool| (TOOL_VARIABLE, tool)));
    let mut built = cargo::run(build).context("cannot build the game for the host")?;
    let program = built.programs.pop().context("cargo linked nothing")?;

    let mut inputs = program.inputs();
    inputs.push(manifest.into());
    // Walking the folder refuses whatever a ROM could not hold.
    inputs.extend(metadata.files(&program.name)?.into_iter().flat_map(Tree::inputs));
    fs::create_dir_all(&project.output)
        .with_context(|| format!("cannot write to {}", project.output.display()))?;
    Ok(HostProgram {
        files: metadata.folder_of_files(&program.name),
        rom: project.output.join(format!("{}.nds", program.name)),
        name: program.name,
        executable: program.path,
        inputs,
    })
}

/// Arithmetic wraps where a ROM's does, and the game's own crates have lines for a backtrace.
fn settings(project: &Project, package: &Package, checks: bool) -> Vec<&'static str> {
    let is_root = package.id == project.package.id;
    if checks {
        let is_checked = is_root || package.name == "ferrids";
        return ["debug-assertions=true", "overflow-checks=true"].repeat(is_checked.into());
    }
    let is_sdk = ["ferrids", "ferrids-arm7"].contains(&package.name.as_str());
    let is_own = is_root || package.source.is_none() && !is_sdk;
    let rest: &[&str] = match is_own {
        true => &["debug='line-tables-only'", "strip=false"],
        false => &["debug=false", "incremental=false"],
    };
    [&["opt-level=3", "debug-assertions=false", "overflow-checks=false"], rest].concat()
}
