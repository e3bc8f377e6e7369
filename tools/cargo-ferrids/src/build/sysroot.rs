//! The standard library for each processor, built once for a user.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use ferrids_convert::digest;
use ferrids_convert::files::{self, MIB};
use ferrids_host::Cache;

use super::{Toolchain, cargo, progress};

/// How one processor's code is compiled.
pub struct Processor {
    pub name: &'static str,
    pub target: &'static str,
    /// Whether the target is the SDK's own file of that name, and not one built into Rust.
    custom: bool,
    crates: &'static str,
    profile: &'static str,
    flags: &'static [&'static str],
}

pub const ARM9: Processor = Processor {
    name: "ARM9",
    target: "armv5te-none-eabi",
    custom: true,
    crates: "core,alloc",
    profile: "debug = 'line-tables-only'",
    flags: &[
        // The linker drops the tables. But without them a function that never returns, as on the
        // way to every panic, does not save its return address, and a backtrace would end there.
        "-Cforce-unwind-tables=yes",
        // Each frame's size, to compare with the stack's guard.
        "-Zemit-stack-sizes",
    ],
};

pub const ARM7: Processor = Processor {
    name: "ARM7",
    target: "armv4t-none-eabi",
    custom: false,
    crates: "core",
    profile: "opt-level = 's'",
    flags: &[],
};

/// Every browser that can suspend a game has vector instructions.
pub const BROWSER: Processor = Processor {
    name: "browser",
    target: "wasm32-unknown-unknown",
    custom: false,
    crates: "std,panic_abort",
    profile: "panic = 'abort'",
    flags: &["-Ctarget-feature=+simd128"],
};

/// A folder that rustc takes as `--sysroot`.
pub struct Sysroot {
    processor: &'static Processor,
    folder: PathBuf,
    /// Differs for each build of it, since what was compiled against one may not link with another.
    pub serial: String,
}

impl Sysroot {
    pub fn get(
        processor: &'static Processor,
        toolchain: &Toolchain,
        sdk: &Path,
        cache: &Cache,
    ) -> Result<Self> {
        let Processor { name, target, custom, crates, profile, flags } = *processor;
        let spec = sdk.join(format!("{target}.json"));
        let spec = if custom { files::read_text(&spec, MIB)? } else { String::new() };
        let recipe = format!("{target} {crates} {profile} {flags:?}");
        let key = digest(&[&toolchain.identity, &spec, &recipe]);
        let entry = format!("core-{}-{key}", name.to_lowercase());
        let folder = cache.entry(&entry, |folder| -> Result<()> {
            let _step = progress::step(format!("`core` for the {name}, once for all projects"));
            let serial = folder.file_name().context("no name")?.display().to_string();
            fs::write(folder.join("serial"), &serial)?;
            fs::write(folder.join(format!("{target}.json")), spec)?;
            Self { processor, folder: folder.into(), serial }.build(toolchain)
        });
        let folder = folder.with_context(|| format!("cannot build `core` for the {name}"))?;
        Ok(Self { processor, serial: files::read_text(&folder.join("serial"), MIB)?, folder })
    }

    /// Has cargo build the library for an empty crate, and keeps only the library.
    fn build(&self, toolchain: &Toolchain) -> Result<()> {
        let Processor { target, crates, profile, flags, .. } = *self.processor;
        let project = self.folder.join("empty");
        let manifest = format!(
            "[package]\nname = 'empty'\nedition = '2024'\n[lib]\npath = 'lib.rs'\n[workspace]\n\
             [profile.sysroot]\ninherits = 'release'\ncodegen-units = 1\n{profile}"
        );
        files::write(&project.join("Cargo.toml"), manifest.as_bytes())?;
        files::write(&project.join("lib.rs"), b"#![no_std]")?;

        let mut build = toolchain.cargo("build");
        build.current_dir(&project).args(["--profile=sysroot", &format!("-Zbuild-std={crates}")]);
        self.aim(&mut build);
        // With both machine code and bitcode, it links with or without LTO.
        build.env(
            "CARGO_ENCODED_RUSTFLAGS",
            [flags, &["-Cembed-bitcode=yes"]].concat().join("\x1F"),
        );
        cargo::confine(&mut build, &project.join("target"));

        let libraries = self.folder.join("lib").join("rustlib").join(target).join("lib");
        fs::create_dir_all(&libraries)?;
        for (_, file) in cargo::run_quietly(build)?.files {
            let name = file.file_name().unwrap_or_default().display().to_string();
            if name.starts_with("lib") && !name.starts_with("libempty") {
                fs::rename(&file, libraries.join(name))?;
            }
        }
        Ok(fs::remove_dir_all(project)?)
    }

    fn aim(&self, cargo: &mut Command) {
        let target = self.processor.target;
        if self.processor.custom {
            cargo.args(["-Zjson-target-spec", "--target"]);
            cargo.arg(self.folder.join(format!("{target}.json")));
        } else {
            cargo.args(["--target", target]);
        }
    }

    /// Makes a cargo command compile for this processor, against this library, with further flags.
    pub fn configure(&self, cargo: &mut Command, flags: &[&str]) {
        self.aim(cargo);
        let sysroot = format!("--sysroot={}", self.folder.display());
        // Cargo does not watch a sysroot, but it rebuilds when the flags change.
        let serial = format!("--cfg=ferrids_sysroot=\"{}\"", self.serial);
        let all = [self.processor.flags, flags, &[&sysroot, &serial]].concat();
        cargo.env("CARGO_ENCODED_RUSTFLAGS", all.join("\x1F"));
    }
}
