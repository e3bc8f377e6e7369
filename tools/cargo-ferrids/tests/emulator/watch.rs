//! `run --watch`

use std::fs;
use std::io::{self, BufRead, BufReader};
use std::process::{Child, Command};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use tempfile::TempDir;

use crate::harness::*;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(300);

pub struct Watching {
    pub tool: Child,
    lines: Receiver<String>,
}

impl Watching {
    pub fn start(mut command: Command) -> Self {
        let ((reader, writer), (sender, lines)) = (io::pipe().unwrap(), mpsc::channel());
        command.arg("--watch").stdout(writer.try_clone().unwrap()).stderr(writer);
        thread::spawn(move || {
            BufReader::new(reader).lines().try_for_each(|line| sender.send(line.unwrap()))
        });
        Self { tool: command.spawn().unwrap(), lines }
    }

    /// What it prints, up to the line that has `text`.
    #[track_caller]
    pub fn until(&self, text: &str) -> String {
        let mut seen = String::new();
        while !seen.contains(text) {
            let Ok(line) = self.lines.recv_timeout(PATIENCE) else {
                panic!("no {text:?} in {seen}")
            };
            seen += &(line + "\n");
        }
        seen
    }
}

impl Drop for Watching {
    fn drop(&mut self) {
        let _ = self.tool.kill();
        let _ = self.tool.wait();
    }
}

#[test]
fn a_failed_build_waits_for_a_change() {
    let folder = TempDir::new().unwrap();
    let manifest = folder.path().join("Cargo.toml");
    fs::write(&manifest, "[first_mistake").unwrap();
    let mut run = tool();
    run.args(["run", "--headless", "--manifest-path"]).arg(&manifest);
    let watching = Watching::start(run);
    assert!(watching.until("Waiting").contains("first_mistake"));
    fs::write(&manifest, "[second_mistake").unwrap();
    watching.until("second_mistake");
}

#[test]
fn a_change_cuts_a_headless_run_short_and_starts_another() {
    let folder = TempDir::new().unwrap();
    let rom = folder.path().join("game.nds");
    fs::copy(example("hello").rom, &rom).unwrap();
    let watching = Watching::start(Run::new(rom.clone()).frames(u32::MAX).command());
    watching.until("Running");
    fs::write(&rom, "short").unwrap();
    watching.until("too short");
    fs::copy(example("hello").rom, &rom).unwrap();
    watching.until("Running");
}

#[test]
#[cfg(unix)]
fn the_window_is_replaced_and_does_not_outlive_even_a_killed_tool() {
    let folder = TempDir::new().unwrap();
    let (rom, bytes) = (folder.path().join("game.nds"), fs::read(example("hello").rom).unwrap());
    fs::write(&rom, &bytes).unwrap();
    let mut run = tool();
    let stand_in = repository().join("tools/cargo-ferrids/tests/stand_in_melonds.sh");
    run.arg("run").arg(&rom).env("FERRIDS_MELONDS", stand_in);
    // Every process of every window holds this open, so it ends when the last of them does.
    let held = folder.path().join("held");
    succeed(Command::new("mkfifo").arg(&held));
    run.env("HELD", &held);
    let (sender, ended) = mpsc::channel();
    let both_ends = fs::File::options().read(true).write(true).open(&held).unwrap();
    let reader = fs::File::open(&held).unwrap();
    thread::spawn(move || sender.send(io::read_to_string(reader).unwrap()));
    let mut watching = Watching::start(run);
    watching.until("window ");
    fs::write(&rom, [bytes, vec![0]].concat()).unwrap();
    watching.until("window ");

    drop(both_ends);
    watching.tool.kill().unwrap();
    assert_eq!(ended.recv_timeout(PATIENCE).as_deref(), Ok("opened\nopened\n"));
    // The output closes once every process that shares it has ended.
    let end =
        std::iter::repeat_with(|| watching.lines.recv_timeout(PATIENCE)).find_map(Result::err);
    assert_eq!(end, Some(RecvTimeoutError::Disconnected));
}
