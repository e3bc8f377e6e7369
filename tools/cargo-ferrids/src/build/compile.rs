//! Compiling a project for the ARM9.

use std::path::Path;
use std::process::Command;
use std::{env, thread};

use anyhow::{Context, Result};
use ferrids_host::{Cache, TOOL_VARIABLE};

use super::cargo::{self, Elf};
use super::sysroot::{ARM7, ARM9, Sysroot};
use super::{Project, Selection, Toolchain};

/// The `ds` profile inherits these, so that a project's own `[profile.ds]` wins over them.
const PROFILE: [&str; 7] = [
    "profile.ds.inherits='ds-defaults'",
    "profile.ds-defaults.inherits='release'",
    "profile.ds-defaults.lto='fat'",
    "profile.ds-defaults.codegen-units=1",
    // Enough for a backtrace, and quick to build. None of it reaches the ROM.
    "profile.ds-defaults.debug='line-tables-only'",
    "profile.ds-defaults.strip=false",
    "profile.ds-defaults.build-override.debug=false",
];

pub struct Compiler<'a> {
    pub(super) project: &'a Project,
    pub(super) toolchain: Toolchain,
    pub(super) cache: &'a Cache,
    pub(super) arm9: Sysroot,
    pub(super) arm7: Sysroot,
}

impl<'a> Compiler<'a> {
    /// Finds Rust, and builds `core` for each processor unless the cache has it.
    pub fn new(project: &'a Project, cache: &'a Cache) -> Result<Self> {
        let toolchain = Toolchain::find()?;
        let get = |processor| Sysroot::get(processor, &toolchain, &project.sdk, cache);
        // Most of `core` compiles on one thread, so do both at once.
        let (arm9, arm7) = thread::scope(|scope| {
            let arm7 = scope.spawn(|| get(&ARM7));
            (get(&ARM9), arm7.join().expect("building does not panic"))
        });
        Ok(Self { project, arm9: arm9?, arm7: arm7?, toolchain, cache })
    }

    /// Builds the programs that `selection` picks. With `checks`, the project and ferrids get debug
    /// assertions and overflow checks.
    pub fn build(&self, selection: &Selection<'_>, checks: bool) -> Result<Vec<Elf>> {
        let folder = self.project.output.join("arm9");
        let mut build = self.arm9("build");
        self.select(&mut build, "ds", selection, checks);
        // Without a seed, a build only takes longer.
        let _ = self.sow(&folder, &self.arm9);
        let built = cargo::run(build).context("cannot build the game")?;
        let _ = self.reap(&folder, &self.arm9, &built);
        Ok(built.programs.into_iter().filter(|elf| selection.wants(&elf.name)).collect())
    }

    pub fn arm9(&self, subcommand: &str) -> Command {
        let mut cargo = self.cargo(subcommand, &self.project.output.join("arm9"));
        self.choose(&mut cargo, "ds", &PROFILE);
        // cortex-m-semihosting only makes its calls under this cfg.
        self.arm9.configure(&mut cargo, &["--cfg=thumb"]);
        cargo
    }

    /// Names the package and its features, and a profile with its settings.
    pub(super) fn choose(&self, cargo: &mut Command, profile: &str, settings: &[&str]) {
        cargo.arg(format!("--profile={profile}"));
        cargo.args(settings.iter().map(|setting| format!("--config={setting}")));
        cargo.args(["--package", &self.project.package.id.repr]);
        cargo.args(self.project.features.iter().flat_map(|list| ["--features", list]));
        cargo.envs(env::current_exe().map(|tool| (TOOL_VARIABLE, tool)));
    }

    /// Names the programs, and any checks.
    pub(super) fn select(
        &self,
        build: &mut Command,
        profile: &str,
        selection: &Selection<'_>,
        checks: bool,
    ) {
        build.args(selection.cargo_arguments());
        // By package, so that the other dependencies need not be built a second time.
        for package in ["ferrids", self.project.package.name.as_str()].iter().filter(|_| checks) {
            for check in ["debug-assertions", "overflow-checks"] {
                build.arg(format!("--config=profile.{profile}.package.{package}.{check}=true"));
            }
        }
    }

    pub(super) fn cargo(&self, subcommand: &str, folder: &Path) -> Command {
        let mut cargo = self.toolchain.cargo(subcommand);
        cargo.arg("--manifest-path").arg(&self.project.package.manifest_path);
        cargo::confine(&mut cargo, folder);
        cargo
    }
}
