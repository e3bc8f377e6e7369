//! A core gets no socket, whichever command loads it.
#![cfg(target_os = "linux")]

use std::fs;
use std::process::Command;

use tempfile::TempDir;

use crate::harness::*;
use crate::watch::Watching;

#[test]
fn a_core_is_denied_sockets_before_it_loads_and_cargo_is_not() {
    // EACCES, for a local socket, a network's, and one from another thread.
    const DENIED: &str = "13 13 13\n";
    let folder = TempDir::new().unwrap();
    let [core, notes, rom] =
        ["melonds_libretro.so", "notes", "game.nds"].map(|name| folder.path().join(name));
    let source = repository().join("tools/cargo-ferrids/tests/stand_in/core.rs");
    let mut rustc = Command::new("rustc");
    rustc.args(["--edition=2024", "--crate-type=cdylib", "--crate-name=stand_in", "-o"]);
    succeed(rustc.arg(&core).arg(source));
    fs::copy(example("hello").rom, &rom).unwrap();
    let noted = || (fs::read_to_string(&notes).unwrap(), fs::remove_file(&notes).unwrap()).0;
    let command = |words: &[&str]| {
        let mut command = tool();
        command.args(words).env("FERRIDS_CORES", folder.path()).env("NOTES", &notes);
        command
    };

    succeed(Command::new("true").env("LD_PRELOAD", &core).env("NOTES", &notes));
    assert_eq!(noted(), "0 0 0\n", "outside the tool");

    let run = ["run", "--headless", rom.to_str().unwrap()];
    for words in [&run[..], &["doctor"], &["setup"], &["test", "-p", "outcome-roms"]] {
        // It is no emulator, so some of these fail once they have loaded it.
        command(words).output().unwrap();
        assert_eq!(noted(), DENIED, "{words:?}");
    }

    let watching = Watching::start(command(&run));
    watching.until("Waiting");
    assert_eq!(noted(), DENIED);
    fs::write(&rom, [fs::read(&rom).unwrap(), vec![0]].concat()).unwrap();
    watching.until("Waiting");
    assert_eq!(noted(), DENIED);
    // The main thread starts each build.
    let limits = |process: &str| {
        let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap();
        let lines = status.lines().filter(|line| line.starts_with("Seccomp"));
        Vec::from_iter(lines.map(String::from))
    };
    assert_eq!(limits(&watching.tool.id().to_string()), limits("self"));
}
