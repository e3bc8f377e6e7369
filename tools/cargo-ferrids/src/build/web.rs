//! Compiling a game to WebAssembly, with the host's console in it.

use anyhow::{Context, Result};
use ferrids_convert::files::{self, MIB};
use ferrids_host::Cache;

use super::compile::Compiler;
use super::sysroot::{BROWSER, Sysroot};
use super::{Selection, cargo, progress};

/// The `web` profile inherits these, so that a project's own `[profile.web]` wins over them. The console
/// is all in one crate, so LTO would gain little, and would compile it again for each change to the game.
const PROFILE: [&str; 6] = [
    "profile.web.inherits='web-defaults'",
    "profile.web-defaults.inherits='release'",
    "profile.web-defaults.lto='off'",
    "profile.web-defaults.codegen-units=1",
    "profile.web-defaults.strip=true",
    "profile.web-defaults.build-override.debug=false",
];

const LINKING: [&str; 3] = [
    // Far more than a console has, since the board is made on it, and a debug build's frames are large.
    "-Clink-arg=-zstack-size=4194304",
    // The page changes stacks for work in the background.
    "-Clink-arg=--export=__stack_pointer",
    "-Clink-arg=--export-table",
];

impl Compiler<'_> {
    /// Each program's name and module. Cargo's messages are shown only if it fails, since the ROM's build
    /// has the same ones.
    pub(super) fn build_for_web(
        &self,
        selection: &Selection<'_>,
        checks: bool,
    ) -> Result<Vec<(String, Vec<u8>)>> {
        let sysroot = Sysroot::get(&BROWSER, &self.toolchain, &self.project.sdk, self.cache)?;
        let (folder, output) = (self.project.output.join("wasm"), &self.project.output);
        let _lock = Cache::lock(&output.join(".web-lock"), "another build of this project")
            .with_context(|| format!("cannot write to {}", output.display()))?;
        let _step = progress::step("the game for the browser".into());
        let mut build = self.cargo("build", &folder);
        self.choose(&mut build, "web", &PROFILE);
        self.select(&mut build, "web", selection, checks);
        sysroot.configure(&mut build, &LINKING);
        // Without a seed, a build only takes longer.
        let _ = self.sow(&folder, &sysroot);
        let built = cargo::run_quietly(build).context("cannot build the game for the browser")?;
        let _ = self.reap(&folder, &sysroot, &built);
        let read = |module: cargo::Elf| Ok((module.name, files::read(&module.path, 512 * MIB)?));
        built.programs.into_iter().map(read).collect()
    }
}
