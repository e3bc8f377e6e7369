//! Finding a Rust that can compile for the console.
//!
//! The DS targets ship no standard library, so `core` is built from source.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use cargo_metadata::semver::Version;

/// The first Rust whose cargo takes `-Zjson-target-spec`.
const OLDEST: Version = Version::new(1, 95, 0);

const ADVICE: &str = "\
With rustup:  rustup update stable && rustup component add rust-src
On Debian 12: sudo apt-get install rustc-web cargo-web rust-web-src rust-web-llvm lld-22
              (`ls -l /usr/bin/rust-lld` shows which lld it wants)";

pub struct Toolchain {
    pub rustc: PathBuf,
    pub version: Version,
    /// All that sets this compiler apart from another: its commit, its LLVM and its place.
    pub identity: String,
    cargo: PathBuf,
}

impl Toolchain {
    /// The Rust in use if it will do, or else any other on `PATH`, such as the system's.
    pub fn find() -> Result<Self> {
        let chosen = env::var_os("RUSTC").and_then(|rustc| which::which(rustc).ok());
        let mut candidates: Vec<PathBuf> = chosen.into_iter().collect();
        candidates.extend(which::which_all("rustc").into_iter().flatten());
        candidates.dedup();
        let mut faults = String::new();
        for rustc in candidates {
            match Self::at(&rustc) {
                Ok(toolchain) => return Ok(toolchain),
                Err(fault) => faults += &format!("  {}: {fault:#}\n", rustc.display()),
            }
        }
        bail!("no Rust here can build for the DS\n{faults}{ADVICE}")
    }

    fn at(rustc: &Path) -> Result<Self> {
        let ask = |question: &str| -> Result<String> {
            let output = Command::new(rustc).args(question.split(' ')).output()?;
            ensure!(output.status.success(), "`rustc {question}` failed");
            Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
        };
        let banner = ask("--version --verbose")?;
        let number = banner.split([' ', '-']).nth(1).context("it gave no version")?;
        let version = Version::parse(number)?;
        ensure!(version >= OLDEST, "it is {version}, and {OLDEST} is the oldest that works");

        let libraries = PathBuf::from(ask("--print target-libdir")?);
        ensure!(
            libraries.join("../../src/rust/library/core").is_dir(),
            "it lacks the standard library's source (rust-src)"
        );
        ensure!(
            which::which_in("rust-lld", Some(libraries.join("../bin")), ".").is_ok()
                || which::which("rust-lld").is_ok(),
            "it lacks the linker (rust-lld)"
        );
        // Not rustup's stand-in, which may pick another Rust in another folder.
        let own = libraries.ancestors().nth(4).map(|sysroot| sysroot.join("bin"));
        let pair = |folder: Option<&Path>| {
            let [rustc, cargo] =
                ["rustc", "cargo"].map(|name| which::which_in(name, folder, ".").ok());
            rustc.zip(cargo)
        };
        let (rustc, cargo) =
            pair(own.as_deref()).or_else(|| pair(rustc.parent())).context("no cargo beside it")?;
        let identity = format!("{banner}\n{}", libraries.display());
        Ok(Self { rustc, version, identity, cargo })
    }

    /// This toolchain's cargo, with the unstable flags that a tier 3 target needs allowed.
    pub fn cargo(&self, subcommand: &str) -> Command {
        // Called by name, cargo would pick the first clippy on `PATH`, which may be another Rust's.
        let external = self.cargo.with_file_name(format!("cargo-{subcommand}"));
        let mut command = Command::new(which::which(external).as_ref().unwrap_or(&self.cargo));
        command.arg(subcommand);
        command.env("RUSTC", &self.rustc).env("CARGO", &self.cargo).env("RUSTC_BOOTSTRAP", "1");
        command
    }
}
