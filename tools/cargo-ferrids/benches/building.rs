//! Times a new user's install and builds, from an empty cache, as multiples of building `core` and `alloc` alone.

use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use ferrids_host::{Cache, cache_folder};
use tempfile::TempDir;

/// The seconds that a command takes, and what it prints.
fn time(command: &mut Command) -> (f64, String) {
    let start = Instant::now();
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}\n{}", String::from_utf8_lossy(&output.stderr));
    (start.elapsed().as_secs_f64(), String::from_utf8_lossy(&output.stdout).into())
}

/// The seconds that `cargo install` takes, into `root`.
fn install(root: &Path) -> f64 {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["install", "--locked", "--path", env!("CARGO_MANIFEST_DIR"), "--root"]).arg(root);
    time(cargo.arg("--target-dir").arg(root.join("target"))).0
}

/// With the compiler that the tool uses, as `doctor` names it.
fn core_alone(tool: &str, folder: &Path) -> f64 {
    let report = time(Command::new(tool).arg("doctor")).1;
    let rustc = Path::new(report.lines().nth(1).unwrap().trim().rsplit_once(" (").unwrap().0);
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(folder.join("src/lib.rs"), "#![no_std]").unwrap();
    fs::write(folder.join("Cargo.toml"), "[package]\nname = 'a'\nedition = '2024'").unwrap();
    let mut cargo = Command::new(rustc.with_file_name("cargo"));
    cargo.current_dir(folder).env("RUSTC", rustc).env("RUSTC_BOOTSTRAP", "1");
    cargo.env_remove("CARGO_TARGET_DIR");
    cargo.args(["build", "--release", "-Zbuild-std=core,alloc", "-Zjson-target-spec", "--target"]);
    time(cargo.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/../../armv5te-none-eabi.json"))).0
}

fn main() {
    let scratch = TempDir::new().unwrap();
    let cores = env::var_os("FERRIDS_CORES").map_or(cache_folder().join("cores"), Into::into);
    let run = |program: &str, folder: &str, arguments: &[&str]| {
        let mut command = Command::new(program);
        command.current_dir(scratch.path().join(folder)).args(arguments);
        command.env("XDG_CACHE_HOME", scratch.path().join("cache")).env("FERRIDS_CORES", &cores);
        time(command.env_remove("CARGO_TARGET_DIR").env_remove("FERRIDS_TOOL")).0
    };
    let installing = install(&scratch.path().join("tool"));
    let tool = &scratch.path().join("tool/bin/cargo-ferrids").display().to_string();
    let core = core_alone(tool, &scratch.path().join("core"));
    let report =
        |name: &str, seconds: f64| println!("{name:28}{seconds:6.1} s {:5.2}", seconds / core);
    report("core and alloc alone", core);
    report("cargo install", installing);

    ["first", "second"].into_iter().for_each(|game| _ = run(tool, "", &["new", game]));
    report("first game's build", run(tool, "first", &["build"]));
    report("second game's build", run(tool, "second", &["build"]));
    report("first cargo test", run(env!("CARGO"), "first", &["test"]));
    report("first cargo ferrids test", run(tool, "first", &["test"]));
    let files = Cache::files(&scratch.path().join("first/target")).unwrap();

    run(tool, "first", &["build"]);
    for (name, file, from, to) in [
        ("rebuild after editing code", "src/lib.rs", "deg!(45)", "deg!(50)"),
        ("rebuild after an asset", "assets/crate.obj", "\nv ", "\nv 0 0 0\nv "),
    ] {
        let file = scratch.path().join("first").join(file);
        fs::write(&file, fs::read_to_string(&file).unwrap().replacen(from, to, 1)).unwrap();
        report(name, run(tool, "first", &["build"]));
    }
    println!("target: {} MB", files.iter().map(|file| file.1).sum::<u64>() / 1_000_000);
}
