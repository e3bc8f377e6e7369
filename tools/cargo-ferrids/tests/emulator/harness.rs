//! Running the tool as a user would.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::{Mutex, PoisonError};

use tempfile::TempDir;

use crate::picture::Picture;

pub const CORES: [&str; 2] = ["melonds", "desmume"];

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap().into()
}

pub fn target_folder() -> &'static Path {
    Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap()
}

pub fn tool() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cargo-ferrids"));
    command.current_dir(repository());
    command
}

#[track_caller]
pub fn succeed(command: &mut Command) -> Output {
    let output = command.output().unwrap();
    assert!(
        output.status.success(),
        "{command:?}\n{}{}",
        text(&output.stdout),
        text(&output.stderr)
    );
    output
}

/// The message of a command that must fail.
#[track_caller]
pub fn fail(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert_eq!(output.status.code(), Some(1), "{command:?}\n{}", text(&output.stderr));
    text(&output.stderr)
}

/// A folder with these settings for any cargo that runs in it.
pub fn folder_with_config(settings: &str) -> TempDir {
    let folder = tempfile::Builder::new().prefix("with spaces ").tempdir().unwrap();
    fs::create_dir(folder.path().join(".cargo")).unwrap();
    fs::write(folder.path().join(".cargo/config.toml"), settings).unwrap();
    folder
}

/// Settings under which ferrids compiles in half the time. Linking still optimises what a ROM uses.
pub const UNOPTIMISED_SDK: &str = "[profile]\nds.package.ferrids.opt-level = 0\n";

pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into()
}

/// Those of tests/roms and tests/ds, since each set is another compilation of ferrids.
pub const FEATURES: &str = "alloc,log,save,semihosting";

/// The ROM that a `build` command makes, once in a run of the tests.
fn built(file: &str, build: &mut Command) -> Run {
    static BUILT: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    let rom = Path::new(env!("CARGO_TARGET_TMPDIR")).join(file).with_extension("nds");
    let mut built = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
    if !built.contains(&rom) {
        succeed(build.arg("--out").arg(&rom));
        built.insert(rom.clone());
    }
    Run::new(rom)
}

/// An example's own ROM. Each takes seconds to link, so use [`diagnosed`] unless speed matters.
pub fn example(name: &str) -> Run {
    built(name, tool().args(["build", "--example", name, "-F", FEATURES]))
}

/// A program from tests/roms.
pub fn fixture(name: &str, features: &str) -> Run {
    let build = ["build", "-p", "test-roms", "--bin", name, "-F", features];
    built(&format!("{name}-{}", features.len()), tool().args(build))
}

/// A program from tests/roms, with diagnostics and debug assertions, and hardly optimised.
pub fn diagnosed_fixture(name: &str) -> Run {
    // By package, so that the dependencies are those of every other ROM.
    let quick = folder_with_config(
        "[profile.ds.package]
        ferrids = { opt-level = 1, debug = false }
        test-roms = { opt-level = 1, debug = false }",
    );
    let mut build = tool();
    build.current_dir(&quick).args(["build", "--debug", "-p", "test-roms", "-F", "diagnosed"]);
    build.args(["--bin", name, "--manifest-path"]).arg(repository().join("Cargo.toml"));
    built(&format!("{name}-diagnosed"), &mut build)
}

/// An example, from the one ROM that has them all.
pub fn diagnosed(name: &str) -> Run {
    choose(&diagnosed_fixture("every_example"), name)
}

/// A program from tests/roms/src/bin/misuse.
pub fn misuse(name: &str) -> Run {
    choose(&fixture("misuse", ""), name)
}

/// A copy of a ROM of many programs, with one's name written where tests/roms/src/choice.rs reads it.
fn choose(all: &Run, name: &str) -> Run {
    static WRITTEN: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    let folder = all.rom.with_extension("");
    let rom = folder.join(name).with_extension("nds");
    let mut written = WRITTEN.lock().unwrap();
    if written.insert(rom.clone()) {
        let mut bytes = fs::read(&all.rom).unwrap();
        let at = memchr::memmem::find(&bytes, b"<the name of the chosen program>").unwrap();
        bytes[at..at + 32].copy_from_slice(format!("{name:32}").as_bytes());
        fs::create_dir_all(folder).and_then(|()| fs::write(&rom, bytes)).unwrap();
    }
    Run::new(rom)
}

pub fn example_names() -> Vec<String> {
    let paths = fs::read_dir(repository().join("examples")).unwrap().map(|it| it.unwrap().path());
    let is_example = |path: &PathBuf| {
        path.extension().is_some_and(|end| end == "rs") || path.join("main.rs").exists()
    };
    paths.filter(is_example).map(|path| path.file_stem().unwrap().display().to_string()).collect()
}

impl Picture {
    pub fn both(path: &Path) -> [Self; 2] {
        let image = image::open(path).unwrap().into_rgb8();
        assert_eq!(image.dimensions(), (256, 384));
        let (top, bottom) = image.as_chunks().0.split_at(256 * 192);
        [top, bottom].map(Self::new)
    }
}

#[derive(Clone)]
pub struct Run {
    pub rom: PathBuf,
    core: &'static str,
    frames: u32,
    input: String,
}

pub struct Outcome {
    pub log: String,
    /// The tool's message, if it failed.
    pub error: Option<String>,
    pub top: Picture,
    pub bottom: Picture,
}

impl Run {
    pub fn new(rom: PathBuf) -> Self {
        Self { rom, core: CORES[0], frames: 16, input: String::new() }
    }

    pub fn on(&self, core: &'static str) -> Self {
        Self { core, ..self.clone() }
    }

    pub fn frames(&self, frames: u32) -> Self {
        Self { frames, ..self.clone() }
    }

    pub fn input(&self, script: &str) -> Self {
        Self { input: script.into(), ..self.clone() }
    }

    pub fn holding(&self, keys: &str) -> Self {
        self.input(&format!("0-: {keys}"))
    }

    pub fn command(&self) -> Command {
        let mut command = tool();
        command.arg("run").arg(&self.rom).args(["--headless", "--core", self.core]);
        command.args(["--frames", &self.frames.to_string(), "--input", &self.input]);
        command
    }

    pub fn attempt(&self) -> Outcome {
        let folder = TempDir::new().unwrap();
        let path = folder.path().join("last.png");
        let output = self.command().arg("--screenshot").arg(&path).output().unwrap();
        assert!(path.exists(), "{self:?}: {}", text(&output.stderr));
        let [top, bottom] = Picture::both(&path);
        let error = (!output.status.success()).then(|| text(&output.stderr));
        Outcome { log: text(&output.stdout), error, top, bottom }
    }

    #[track_caller]
    pub fn go(&self) -> Outcome {
        let outcome = self.attempt();
        assert_eq!(outcome.error, None, "{self:?}\n{}", outcome.log);
        outcome
    }
}

impl std::fmt::Debug for Run {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(
            f,
            "{} on {} with {:?}",
            self.rom.file_name().unwrap().display(),
            self.core,
            self.input
        )
    }
}

/// Asserts that an example's picture shows its effect, and that it does not with B held, which turns
/// the effect off.
#[track_caller]
pub fn assert_effect(name: &str, shows: impl Fn(&Picture) -> bool) {
    assert_effect_in(&diagnosed(name), |outcome| shows(&outcome.top));
}

#[track_caller]
pub fn assert_effect_in(run: &Run, shows: impl Fn(&Outcome) -> bool) {
    assert!(shows(&run.go()), "{run:?} does not show its effect");
    assert!(!shows(&run.holding("B").go()), "{run:?} passes with its effect off");
}
