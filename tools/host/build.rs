//! Names this version of the converters, since a version number does not change with each commit.

use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::{env, fs};

/// The parts of `ferrids` that only run in a game or stand in for the console, and so have no say in what is converted.
const DRIVERS: &[&str] = &[
    "billboard.rs",
    "board",
    "camera",
    "collision",
    "compression",
    "debug",
    "host",
    "input.rs",
    "lib.rs",
    "particles.rs",
    "regs",
    "render",
    "rt",
    "scenery",
    "seam",
    "sound",
    "storage",
    "system",
    "task",
    "text",
    "video",
    "wireless",
];

/// FNV-1a. The standard library's hash may change, and two compilers must agree on this one.
struct Hash(u128);

impl Hash {
    /// Carriage returns are left out, since git may add them.
    fn add(&mut self, bytes: &[u8]) {
        for &byte in bytes.iter().filter(|&&byte| byte != b'\r').chain(&[0]) {
            self.0 = (self.0 ^ u128::from(byte)).wrapping_mul((1 << 88) + 0x13B);
        }
    }

    fn add_tree(&mut self, path: &Path, skipped: &[&str]) {
        let Ok(entries) = fs::read_dir(path) else {
            return self.add(&fs::read(path).unwrap_or_default());
        };
        let mut names: Vec<String> =
            entries.flatten().filter_map(|entry| entry.file_name().into_string().ok()).collect();
        names.sort();
        // An editor's or a file manager's own files are no part of the source.
        names.retain(|name| !name.starts_with(['.', '#']) && !name.ends_with('~'));
        for name in names.iter().filter(|name| !skipped.contains(&name.as_str())) {
            self.add(name.as_bytes());
            self.add_tree(&path.join(name), &[]);
        }
    }
}

fn main() {
    let variable = |name: &str| env::var(name).expect("cargo sets this");
    let package = PathBuf::from(variable("CARGO_MANIFEST_DIR"));
    let mut hash = Hash(0x6C62_272E_07BB_0142_62B8_2175_6295_C58D);
    println!("cargo::rerun-if-changed=src");
    if package.join("../convert/src").is_dir() {
        // In the repository, the sources themselves.
        for (folder, skipped) in [
            ("src", &[][..]),
            ("../convert/src", &[]),
            ("../light/src", &[]),
            ("../../src", DRIVERS),
            ("../../arm7/src/music/format.rs", &[]),
        ] {
            println!("cargo::rerun-if-changed={folder}");
            hash.add_tree(&package.join(folder), skipped);
        }
    } else if let Ok(commit) = fs::read(package.join(".cargo_vcs_info.json")) {
        // In a packaged crate, the commit that it was packaged from.
        hash.add(&commit);
    } else {
        // Nothing is known, so nothing else may pass for this version.
        hash.add(&RandomState::new().hash_one(0).to_le_bytes());
    }
    let version = variable("CARGO_PKG_VERSION");
    println!("cargo::rustc-env=CONVERTERS={version}-{:016x}", (hash.0 ^ hash.0 >> 64) as u64);
    println!("cargo::rustc-env=HOST={}", variable("HOST"));
}
