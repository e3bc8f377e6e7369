//! The ARM7's program, which no project changes, and so is built once for a user, for each set
//! of optional parts.

use std::path::Path;
use std::process::Command;
use std::{fs, thread};

use anyhow::{Context, Result};
use ferrids_convert::digest;
use ferrids_convert::files::{self, MIB};
use ferrids_host::Cache;
use object::read::elf::ElfFile32;
use object::{LittleEndian, Object, ObjectSymbol};

use super::compile::Compiler;
use super::sysroot::{ARM7, Sysroot};
use super::{cargo, progress};
use crate::rom::Program;

const PACKAGE: &str = "ferrids-arm7";

/// A profile of its own, which no project's settings reach.
const PROFILE: [&str; 4] = ["inherits='release'", "opt-level='s'", "lto='fat'", "codegen-units=1"];

/// The ARM9's program has a symbol of this and a part's name for each part that it needs.
const MARKER: &str = "__ferrids_arm7_";
/// What a program gets if it has been stripped of its symbols.
const ALL_PARTS: [&str; 6] = ["capture", "clock", "microphone", "music", "radio", "sd"];

/// The optional parts that an ARM9's program needs, in order.
fn parts(elf: &[u8]) -> Result<Vec<&str>> {
    let elf = ElfFile32::<LittleEndian>::parse(elf)?;
    if elf.symbols().next().is_none() {
        return Ok(ALL_PARTS.into());
    }
    let defined = elf.symbols().filter(|symbol| !symbol.is_undefined());
    let mut parts =
        Vec::from_iter(defined.filter_map(|symbol| symbol.name().ok()?.strip_prefix(MARKER)));
    parts.sort_unstable();
    Ok(parts)
}

/// The ARM7's source, ready to be built with any set of parts.
pub struct Arm7<'a> {
    compiler: &'a Compiler<'a>,
    sysroot: Sysroot,
    digest: String,
}

impl<'a> Arm7<'a> {
    /// Builds its `core`, unless the cache has it.
    pub fn new(compiler: &'a Compiler<'a>) -> Result<Self> {
        let Compiler { toolchain, project, cache, .. } = compiler;
        let sysroot = Sysroot::get(&ARM7, toolchain, &project.sdk, cache)?;
        Ok(Self { compiler, digest: source_digest(compiler, &sysroot)?, sysroot })
    }

    /// Does `work`, and meanwhile builds `core` and the program with no optional part, since a new game
    /// needs those next. Most of ferrids compiles on one thread, so a core is free for them.
    pub fn new_during<T>(
        compiler: &'a Compiler<'a>,
        work: impl FnOnce() -> Result<T>,
    ) -> Result<(T, Self)> {
        thread::scope(|scope| {
            // If the program fails, `serving` tries again and says why.
            let arm7 =
                scope.spawn(|| Self::new(compiler).inspect(|arm7| _ = arm7.with(&[], || ())));
            Ok((work()?, arm7.join().expect("building does not panic")?))
        })
    }

    /// The program that serves the ARM9's program in this ELF.
    pub fn serving(&self, arm9: &[u8]) -> Result<Program> {
        self.with(&parts(arm9)?, || progress::step("the ARM7's program".into()))
    }

    /// With every part.
    pub fn clippy(&self) -> Command {
        self.cargo("clippy", &self.compiler.project.output.join("arm7"), &ALL_PARTS)
    }

    /// If it must be built, what `announce` gives is kept for as long as that takes.
    fn with<T>(&self, parts: &[&str], announce: impl Fn() -> T) -> Result<Program> {
        let compiler = self.compiler;
        let key = digest(&[format!("{} {parts:?}", self.digest).into_bytes()]);
        let entry = compiler.cache.entry(&format!("arm7-{key}"), |folder| -> Result<()> {
            let _step = announce();
            let scratch = folder.join("target");
            let mut built = cargo::run_quietly(self.cargo("build", &scratch, parts))?;
            let elf = built.programs.pop().context("cargo linked nothing")?;
            fs::copy(elf.path, folder.join("arm7.elf"))?;
            Ok(fs::remove_dir_all(scratch)?)
        });
        let path = entry.context("cannot build the ARM7's program")?.join("arm7.elf");
        Program::parse(&files::read(&path, 512 * MIB)?).with_context(|| path.display().to_string())
    }

    fn cargo(&self, subcommand: &str, folder: &Path, parts: &[&str]) -> Command {
        let mut cargo = self.compiler.cargo(subcommand, folder);
        cargo.args(["--package", PACKAGE, "--bin", PACKAGE, "--profile=ferrids-arm7"]);
        cargo.args(PROFILE.map(|setting| format!("--config=profile.ferrids-arm7.{setting}")));
        let script = self.compiler.project.sdk.join("linker").join("arm7.ld");
        let script = format!("-Clink-arg=-T{}", script.display());
        let parts = Vec::from_iter(parts.iter().map(|part| format!("--cfg=part=\"{part}\"")));
        let mut flags = vec!["-Clink-arg=--nmagic", &script];
        flags.extend(parts.iter().map(String::as_str));
        self.sysroot.configure(&mut cargo, &flags);
        cargo
    }
}

/// The hash of the compiler, the settings and all of the source.
fn source_digest(compiler: &Compiler<'_>, sysroot: &Sysroot) -> Result<String> {
    let mut parts = vec![
        format!("{} {} {PROFILE:?}", compiler.toolchain.identity, sysroot.serial).into_bytes(),
        files::read(&compiler.project.sdk.join("linker").join("arm7.ld"), MIB)?,
    ];
    for package in compiler.project.needed_by(&[PACKAGE]) {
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
