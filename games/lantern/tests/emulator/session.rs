//! One run of the ROM, from switching on, with its input put together from the bot's scripts.

#![allow(dead_code, reason = "each benchmark uses a part")]

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

/// Frames that are enough for a title or a chapter's page to load.
const LOADING: u32 = 200;
/// Frames from the press that turns a page to the first of play: a fade, the map, and the stream.
const LEAD: u32 = 30;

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

pub struct Session {
    /// It has the ROM, its SD card, and the screenshots.
    pub folder: PathBuf,
    /// The names of the screenshots that the host has a picture for.
    pub looks: Vec<String>,
    pub frame: u32,
    script: String,
    arguments: Vec<String>,
}

impl Session {
    /// With a blank SD card.
    pub fn new(name: &str) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("lantern").join(name);
        fs::remove_dir_all(&folder).ok();
        fs::create_dir_all(&folder).unwrap();
        fs::copy(&*ROM, folder.join("lantern.nds")).unwrap();
        Self { folder, looks: Vec::new(), frame: 0, script: String::new(), arguments: Vec::new() }
    }

    pub fn with(&mut self, arguments: &[&str]) -> &mut Self {
        self.arguments.extend(arguments.iter().map(|argument| argument.to_string()));
        self
    }

    pub fn wait(&mut self, frames: u32) -> &mut Self {
        self.frame += frames;
        self
    }

    pub fn load(&mut self) -> &mut Self {
        self.wait(LOADING)
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.script += &format!("{}-{}: {keys}\n", self.frame, self.frame + 3);
        self.wait(LEAD)
    }

    pub fn shoot(&mut self, name: &str) -> &mut Self {
        let shot = format!("{}={name}.png", self.frame);
        self.with(&["--screenshot-at", &shot])
    }

    /// If `play` comes next.
    pub fn first_frame_of_play(&self) -> u32 {
        self.frame + LOADING + LEAD
    }

    /// Turns the chapter's page, and plays the place to its end.
    pub fn play(&mut self, place: &str) -> &mut Self {
        let start = self.load().shoot(&format!("{place}_page")).press("A").frame - 1;
        let later = |frame: &str| start + frame.parse::<u32>().unwrap();
        for line in fs::read_to_string(format!("tests/scripts/{place}.txt")).unwrap().lines() {
            let (frames, what) = line.split_once(": ").unwrap();
            if let Some((first, last)) = frames.split_once('-') {
                self.script += &format!("{}-{}: {what}\n", later(first), later(last));
            } else {
                // A press is read a frame later, and its picture shows in the frame after that.
                self.frame = later(&frames[2..]) + 2;
                if what != "end" {
                    self.shoot(what).looks.push(what.into());
                }
            }
        }
        self
    }

    /// Switches on, and gives the log. What follows is a new run, with the same card.
    pub fn run(&mut self) -> String {
        fs::write(self.folder.join("input.txt"), std::mem::take(&mut self.script)).unwrap();
        let frames = std::mem::take(&mut self.frame).to_string();
        let run =
            ["run", "lantern.nds", "--headless", "--input-file", "input.txt", "--frames", &frames];
        succeed(tool().current_dir(&self.folder).args(run).args(self.arguments.drain(..)))
    }
}
