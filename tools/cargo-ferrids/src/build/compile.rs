//! Running cargo for each of the console's two processors.

use std::io::BufReader;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::thread;

use anyhow::{Context, Result, ensure};
use cargo_metadata::Message;

use super::{Project, Toolchain};

/// The `ds` profile inherits these, so that a project's own `[profile.ds]` wins over them.
const PROFILE: [&str; 5] = [
    "profile.ds.inherits='ds-defaults'",
    "profile.ds-defaults.inherits='release'",
    "profile.ds-defaults.lto='fat'",
    "profile.ds-defaults.codegen-units=1",
    // The tool reads sizes from the symbols. None of them reaches the ROM.
    "profile.ds-defaults.strip=false",
];

const ARM9_FLAGS: [&str; 3] = [
    // cortex-m-semihosting only makes its calls under this cfg.
    "--cfg=thumb",
    // The linker drops the tables. But without them a function that never returns, as on the way
    // to every panic, does not save its return address, and a backtrace would end there.
    "-Cforce-unwind-tables=yes",
    // Each frame's size, to compare with the stack's guard.
    "-Zemit-stack-sizes",
];

/// A linked program.
pub struct Elf {
    pub name: String,
    pub path: PathBuf,
}

pub struct Compiler<'a> {
    pub project: &'a Project,
    pub toolchain: &'a Toolchain,
    /// Whether the project and ferrids get debug assertions and overflow checks.
    pub checks: bool,
}

impl Compiler<'_> {
    /// Builds the ARM9 programs that `selection` picks in cargo's words, and the ARM7's.
    pub fn build(&self, selection: &[&str]) -> Result<(Vec<Elf>, Elf)> {
        let (mut arm9, arm7) = (self.arm9("build"), self.arm7("build"));
        arm9.args(selection);
        // Most of a first build is `core`, on one thread, so do both at once.
        thread::scope(|scope| {
            let arm7 = scope.spawn(|| link(arm7));
            let arm9 = link(arm9).context("cannot build the game")?;
            let arm7 = arm7.join().expect("`link` does not panic");
            let arm7 = arm7.and_then(|mut built| built.pop().context("cargo linked nothing"));
            Ok((arm9, arm7.context("cannot build the ARM7's program")?))
        })
    }

    pub fn arm9(&self, subcommand: &str) -> Command {
        let mut cargo = self.cargo(subcommand, "arm9");
        cargo.args(["-Zbuild-std=core,alloc", "-Zjson-target-spec", "--target"]);
        cargo.arg(self.project.sdk.join("armv5te-none-eabi.json"));
        cargo.args(["--package", &self.project.package.id.repr]);
        cargo.args(self.project.features.iter().flat_map(|list| ["--features", list]));
        cargo.env("CARGO_ENCODED_RUSTFLAGS", ARM9_FLAGS.join("\x1F"));
        // Enough for a backtrace, and quick to build. None of it reaches the ROM.
        cargo.arg("--config=profile.ds-defaults.debug='line-tables-only'");
        // Macros are not optimised unless asked.
        cargo.args(
            self.project
                .converts
                .then_some("--config=profile.ds-defaults.package.ferrids-convert.opt-level=2"),
        );
        if self.checks {
            // By package, so that `core` need not be built a second time.
            for package in ["ferrids", self.project.package.name.as_str()] {
                for check in ["debug-assertions", "overflow-checks"] {
                    cargo.arg(format!("--config=profile.ds.package.{package}.{check}=true"));
                }
            }
        }
        cargo
    }

    pub fn arm7(&self, subcommand: &str) -> Command {
        let mut cargo = self.cargo(subcommand, "arm7");
        cargo.args(["-Zbuild-std=core", "--target=armv4t-none-eabi", "--quiet"]);
        cargo.args(["--package=ferrids-arm7", "--bin=ferrids-arm7"]);
        cargo.arg("--config=profile.ds.opt-level='s'");
        let script = self.project.sdk.join("linker").join("arm7.ld");
        let flags = format!("-Clink-arg=--nmagic\x1F-Clink-arg=-T{}", script.display());
        cargo.env("CARGO_ENCODED_RUSTFLAGS", flags);
        cargo
    }

    fn cargo(&self, subcommand: &str, folder: &str) -> Command {
        let mut cargo = self.toolchain.cargo(subcommand);
        cargo.arg("--manifest-path").arg(&self.project.package.manifest_path);
        cargo.arg("--target-dir").arg(self.project.output.join(folder));
        cargo.arg("--profile=ds").args(PROFILE.map(|setting| format!("--config={setting}")));
        cargo
    }
}

fn link(mut cargo: Command) -> Result<Vec<Elf>> {
    cargo.arg("--message-format=json-render-diagnostics").stdout(Stdio::piped());
    let mut child = cargo.spawn().context("cannot start cargo")?;
    let mut programs = Vec::new();
    for message in Message::parse_stream(BufReader::new(child.stdout.take().context("no pipe")?)) {
        if let Message::CompilerArtifact(artifact) = message?
            && let Some(path) = artifact.executable
        {
            programs.push(Elf { name: artifact.target.name, path: path.into() });
        }
    }
    ensure!(child.wait()?.success(), "cargo failed; its messages are above");
    programs.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(programs)
}
