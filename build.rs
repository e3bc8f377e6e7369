//! Sets `cfg(ds)` when the target is the console, and shows the linker its script.

use std::{env, path::Path};

fn main() {
    println!("cargo::rustc-check-cfg=cfg(ds)");
    println!("cargo::rerun-if-changed=linker/arm9.ld");
    if env::var("TARGET").is_ok_and(|target| target == "armv5te-none-eabi") {
        let package = env::var("CARGO_MANIFEST_DIR").expect("cargo sets CARGO_MANIFEST_DIR");
        println!("cargo::rustc-cfg=ds");
        println!("cargo::rustc-link-search={}", Path::new(&package).join("linker").display());
    }
}
