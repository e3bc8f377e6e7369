//! Sets `cfg(ds)` when the target is the console and `cfg(heap)` where there is one, and shows the linker
//! its script.

use std::{env, path::Path};

fn main() {
    println!("cargo::rustc-check-cfg=cfg(ds, heap)");
    println!("cargo::rerun-if-changed=linker/arm9.ld");
    let is_ds = env::var("TARGET").is_ok_and(|target| target == "armv5te-none-eabi");
    if !is_ds || env::var_os("CARGO_FEATURE_ALLOC").is_some() {
        println!("cargo::rustc-cfg=heap");
    }
    if is_ds {
        let package = env::var("CARGO_MANIFEST_DIR").expect("cargo sets CARGO_MANIFEST_DIR");
        println!("cargo::rustc-cfg=ds");
        println!("cargo::rustc-link-search={}", Path::new(&package).join("linker").display());
    }
}
