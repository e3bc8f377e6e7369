//! Sets `cfg(present)` if other people's files are beside the repository.

use std::path::Path;

fn main() {
    let folder = "../../../shared/models";
    println!("cargo::rustc-check-cfg=cfg(present)");
    if Path::new(folder).is_dir() {
        println!("cargo::rustc-cfg=present");
        println!("cargo::rerun-if-changed={folder}");
    } else {
        // To watch a path that is absent would rebuild the tests every time. `./dev` sets this.
        println!("cargo::rerun-if-env-changed=FERRIDS_SHARED");
    }
}
