//! The ARM7's program, which no project changes, and so is built once for a user.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use ferrids_convert::digest;
use ferrids_convert::files::{self, MIB};
use ferrids_host::Cache;

use super::compile::Compiler;
use super::{cargo, progress};
use crate::rom::Program;

const PACKAGE: &str = "ferrids-arm7";

/// A profile of its own, which no project's settings reach.
const PROFILE: [&str; 4] = ["inherits='release'", "opt-level='s'", "lto='fat'", "codegen-units=1"];

impl Compiler<'_> {
    pub fn arm7_program(&self) -> Result<Program> {
        let entry =
            self.cache.entry(&format!("arm7-{}", self.arm7_key()?), |folder| -> Result<()> {
                let _step = progress::step("the ARM7's program".into());
                let scratch = folder.join("target");
                let mut built = cargo::run_quietly(self.arm7("build", &scratch))?;
                let elf = built.programs.pop().context("cargo linked nothing")?;
                fs::copy(elf.path, folder.join("arm7.elf"))?;
                Ok(fs::remove_dir_all(scratch)?)
            });
        Program::from_elf(&entry.context("cannot build the ARM7's program")?.join("arm7.elf"))
    }

    /// The hash of the compiler, the settings and all of the source.
    fn arm7_key(&self) -> Result<String> {
        let mut parts = vec![
            format!("{} {} {PROFILE:?}", self.toolchain.identity, self.arm7.serial).into_bytes(),
            files::read(&self.project.sdk.join("linker").join("arm7.ld"), MIB)?,
        ];
        for package in self.project.needed_by(&[PACKAGE]) {
            if package.source.is_some() {
                parts.push(format!("{} {:?}", package.id, package.source).into_bytes());
                continue;
            }
            // A folder can change under one name and version.
            let source = package.manifest_path.with_file_name("src").into_std_path_buf();
            parts.push(files::read(package.manifest_path.as_ref(), MIB)?);
            for (file, _) in Cache::files(&source)? {
                parts.push(files::read(&source.join(&file), 64 * MIB)?);
                parts.push(file.into_os_string().into_encoded_bytes());
            }
        }
        Ok(digest(&parts))
    }

    pub fn arm7(&self, subcommand: &str, folder: &Path) -> Command {
        let mut cargo = self.cargo(subcommand, folder);
        cargo.args(["--package", PACKAGE, "--bin", PACKAGE, "--profile=ferrids-arm7"]);
        cargo.args(PROFILE.map(|setting| format!("--config=profile.ferrids-arm7.{setting}")));
        let script = self.project.sdk.join("linker").join("arm7.ld");
        let script = format!("-Clink-arg=-T{}", script.display());
        self.arm7.configure(&mut cargo, &["-Clink-arg=--nmagic", &script]);
        cargo
    }
}
