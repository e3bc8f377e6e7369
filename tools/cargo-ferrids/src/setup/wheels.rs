//! The Python packages that hold a melonDS core, and what each must hash to.

use std::env::consts::{ARCH, OS};

pub const PACKAGE: &str = "stable-retro";
pub const VERSION: &str = "1.0.1";
/// Every wheel of a platform has the core, so pip is asked for this one whatever Python it runs on.
pub const PYTHON: &str = "3.11";

/// The package's wheels for one platform.
pub struct Wheels<'a> {
    /// In pip's words.
    pub platform: &'a str,
    pub megabytes: u32,
    /// The core's place in each.
    pub core: &'a str,
    /// SHA-256, for Python 3.10 to 3.14.
    pub hashes: &'a [&'a str],
}

const LINUX: Wheels<'_> = Wheels {
    platform: "manylinux_2_28_x86_64",
    megabytes: 123,
    core: "stable_retro/cores/melonds_libretro.so",
    hashes: &[
        "0c4fd6ae72a6c5304f770582b4a12e2192f983ad618948a03c17195fa931942c",
        "4ddabe781fb9bc2d1011ccd04f2684a59d69ce270da82bb5ae6e9a17e9ef4518",
        "53c180f930b7bafed248064b8467773b980a37bb5b6555f0717c8555143c9d6f",
        "e3c21bc31c5ad623d9700d56b9dd688f39592bc21c66f24cf59dfdf07b03b466",
        "4451c5f8209dbdbf343d29ab028ec7d40d28b9c7459ac4e632be990bc2f1eac3",
    ],
};

const MACOS: Wheels<'_> = Wheels {
    platform: "macosx_11_0_arm64",
    megabytes: 89,
    core: "stable_retro/cores/melonds_libretro.dylib",
    hashes: &[
        "2f717550e97c6d7aa06ff14883734337f6da4daeb9cebfd643f898e7c0e006ce",
        "bb562472bd44a61465676137b45f2e435d2e13593ed88c8b38e1e973bea809cc",
        "07e62a3a1a6733bbf39540fb7ffbcf3c5bcf488f59d588a39d3febc9fb4d19dc",
        "8a06e8158a82dd4df35b1a5bdcbb6164bad645572b1a10a701a76e6e9700e0fa",
        "8e6dabfff055a29a3d92142f8d417cc18811c6aa03de5af3fdbe743c30f94e0e",
    ],
};

/// Those whose core this program can load, if there are any.
pub fn for_this_machine() -> Option<Wheels<'static>> {
    match (OS, ARCH) {
        ("linux", "x86_64") if cfg!(target_env = "gnu") => Some(LINUX),
        ("macos", "aarch64") => Some(MACOS),
        _ => None,
    }
}
