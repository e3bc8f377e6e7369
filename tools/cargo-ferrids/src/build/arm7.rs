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
    digest: String,
}

impl<'a> Arm7<'a> {
    pub fn new(compiler: &'a Compiler<'a>) -> Result<Self> {
        Ok(Self { compiler, digest: compiler.arm7_digest()? })
    }

    /// The program that serves the ARM9's program in this ELF.
    pub fn serving(&self, arm9: &[u8]) -> Result<Program> {
        self.with(&parts(arm9)?, || progress::step("the ARM7's program".into()))
    }

    /// Does `work`, and meanwhile puts the program with no optional part in the cache, since a new game
    /// needs that next. Most of ferrids compiles on one thread, so a core is free for it.
    pub fn prepare_during<T>(&self, work: impl FnOnce() -> T) -> T {
        thread::scope(|scope| {
            // If it fails, `serving` tries again and says why.
            scope.spawn(|| _ = self.with(&[], || ()));
            work()
        })
    }

    /// If it must be built, what `announce` gives is kept for as long as that takes.
    fn with<T>(&self, parts: &[&str], announce: impl Fn() -> T) -> Result<Program> {
        let compiler = self.compiler;
        let key = digest(&[format!("{} {parts:?}", self.digest).into_bytes()]);
        let entry = compiler.cache.entry(&format!("arm7-{key}"), |folder| -> Result<()> {
            let _step = announce();
            let scratch = folder.join("target");
            let mut built = cargo::run_quietly(compiler.arm7_with("build", &scratch, parts))?;
            let elf = built.programs.pop().context("cargo linked nothing")?;
            fs::copy(elf.path, folder.join("arm7.elf"))?;
            Ok(fs::remove_dir_all(scratch)?)
        });
        let path = entry.context("cannot build the ARM7's program")?.join("arm7.elf");
        Program::parse(&files::read(&path, 512 * MIB)?).with_context(|| path.display().to_string())
    }
}

impl Compiler<'_> {
    /// The hash of the compiler, the settings and all of the source.
    fn arm7_digest(&self) -> Result<String> {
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
        self.arm7_with(subcommand, folder, &ALL_PARTS)
    }

    fn arm7_with(&self, subcommand: &str, folder: &Path, parts: &[&str]) -> Command {
        let mut cargo = self.cargo(subcommand, folder);
        cargo.args(["--package", PACKAGE, "--bin", PACKAGE, "--profile=ferrids-arm7"]);
        cargo.args(PROFILE.map(|setting| format!("--config=profile.ferrids-arm7.{setting}")));
        let script = self.project.sdk.join("linker").join("arm7.ld");
        let script = format!("-Clink-arg=-T{}", script.display());
        let parts = Vec::from_iter(parts.iter().map(|part| format!("--cfg=part=\"{part}\"")));
        let mut flags = vec!["-Clink-arg=--nmagic", &script];
        flags.extend(parts.iter().map(String::as_str));
        self.arm7.configure(&mut cargo, &flags);
        cargo
    }
}
