//! Running the tool as a user would.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::{LazyLock, Mutex};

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
    std::fs::create_dir(folder.path().join(".cargo")).unwrap();
    std::fs::write(folder.path().join(".cargo/config.toml"), settings).unwrap();
    folder
}

pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into()
}

/// Has a `build` command put every example in a folder.
pub fn build_examples(folder: &str, mut build: Command) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(folder);
    let _ = std::fs::remove_dir_all(&folder);
    succeed(build.args(["--examples", "--out"]).arg(&folder));
    folder
}

/// Not the SD cards that running them leaves there.
pub fn roms_in(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|end| end == "nds")).collect()
}

pub static EXAMPLES: LazyLock<PathBuf> = LazyLock::new(|| {
    let mut build = tool();
    build.arg("build");
    let folder = build_examples("examples", build);
    // The next build of the examples replaces this file.
    let elf = "ferrids/arm9/armv5te-none-eabi/ds/examples/lit_cube";
    std::fs::copy(target_folder().join(elf), folder.with_file_name("lit_cube.elf")).unwrap();
    folder
});

/// An example's ROM. When a filter picks some of the tests, only the examples that they use are built.
pub fn example(name: &str) -> Run {
    static BUILT: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    if std::env::args().skip(1).all(|word| word.starts_with('-')) {
        return Run::new(EXAMPLES.join(name).with_extension("nds"));
    }
    let rom = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name).with_extension("nds");
    let mut built = BUILT.lock().unwrap();
    if built.insert(rom.clone()) {
        succeed(tool().args(["build", "--example", name, "--out"]).arg(&rom));
    }
    Run::new(rom)
}

/// A program from tests/roms.
pub fn fixture(name: &str, features: &str) -> Run {
    let rom = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}-{}.nds", features.len()));
    succeed(
        tool().args(["build", "-p", "test-roms", "--bin", name, "-F", features, "--out"]).arg(&rom),
    );
    Run::new(rom)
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

/// Asserts on both cores that an example's picture shows its effect, and that it does not with B
/// held, which turns the effect off.
#[track_caller]
pub fn assert_effect(name: &str, shows: impl Fn(&Picture) -> bool) {
    for core in CORES {
        assert_effect_in(&example(name).on(core), |outcome| shows(&outcome.top));
    }
}

/// The same on melonDS alone, for what this DeSmuME does not emulate.
#[track_caller]
pub fn assert_effect_on_melonds(name: &str, shows: impl Fn(&Picture) -> bool) {
    assert_effect_in(&example(name), |outcome| shows(&outcome.top));
}

#[track_caller]
pub fn assert_effect_in(run: &Run, shows: impl Fn(&Outcome) -> bool) {
    assert!(shows(&run.go()), "{run:?} does not show its effect");
    assert!(!shows(&run.holding("B").go()), "{run:?} passes with its effect off");
}
