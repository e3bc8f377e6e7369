//! The ROM on melonDS. It needs `cargo ferrids` installed, or named by `FERRIDS_TOOL`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

use crate::script::Script;

fn tool() -> Command {
    Command::new(env::var_os("FERRIDS_TOOL").unwrap_or("cargo-ferrids".into()))
}

fn succeed(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let [log, errors] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(output.status.success(), "{log}{errors}");
    log
}

pub static ROM: LazyLock<PathBuf> = LazyLock::new(|| {
    let rom = Path::new(env!("CARGO_TARGET_TMPDIR")).join("lantern.nds");
    succeed(tool().args(["build", "--out"]).arg(&rom));
    rom
});

/// A console of its own.
pub struct Emulator {
    /// It has the ROM, its SD card, and a screenshot of each look.
    pub folder: PathBuf,
}

impl Emulator {
    /// With a blank SD card.
    pub fn new(name: &str) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("lantern").join(name);
        fs::remove_dir_all(&folder).ok();
        fs::create_dir_all(&folder).unwrap();
        fs::copy(&*ROM, folder.join("lantern.nds")).unwrap();
        Self { folder }
    }

    /// Switches on, plays a script, and gives the log.
    pub fn run(&self, script: &Script, arguments: &[&str]) -> String {
        fs::write(self.folder.join("input.txt"), script.to_string()).unwrap();
        let mut run = tool();
        run.current_dir(&self.folder).args(["run", "lantern.nds", "--headless"]).args(arguments);
        run.args(["--input-file", "input.txt", "--frames", &script.keys.len().to_string()]);
        for (frame, name) in &script.looks {
            run.args(["--screenshot-at", &format!("{frame}={name}.png")]);
        }
        succeed(&mut run)
    }
}
