//! Which buttons to hold in each frame, and when to look. The host and an emulator play the same.

#![allow(dead_code, reason = "each test and benchmark uses a part")]

use std::{fmt, fs};

use ferrids::host::{Heap, Machine};
use ferrids::prelude::*;
use game::place::Place;

#[global_allocator]
static HEAP: Heap = Heap;

/// Frames that are enough for a title or a chapter's page to load.
const LOADING: usize = 200;
/// Frames from the press that turns a page to the first of play: a fade, and the map's painting.
const LEAD: usize = 30;
/// A press is read a frame later, and its picture shows in the frame after that.
const LAG: usize = 2;

/// The game on the host, before its first frame.
pub fn switch_on() -> Machine {
    Machine::start(game::main)
}

/// Where the bot's way through a place is stored.
pub fn path(place: Place) -> String {
    format!("tests/scripts/{place:?}.txt").to_lowercase()
}

#[derive(Default)]
pub struct Script {
    pub keys: Vec<Keys>,
    /// Each picture's name, in order, and how many frames come before it.
    pub looks: Vec<(usize, String)>,
}

impl Script {
    pub fn wait(&mut self, frames: usize) -> &mut Self {
        self.keys.resize(self.keys.len() + frames, Keys::empty());
        self
    }

    pub fn load(&mut self) -> &mut Self {
        self.wait(LOADING)
    }

    pub fn press(&mut self, keys: Keys) -> &mut Self {
        self.keys.extend([keys; 4]);
        self.wait(LEAD - 4)
    }

    pub fn look(&mut self, name: &str) -> &mut Self {
        self.looks.push((self.keys.len(), name.into()));
        self
    }

    /// In place of the other looks, from this frame on.
    pub fn look_every(&mut self, frames: usize, first: usize) -> &mut Self {
        let all = (first..=self.keys.len()).step_by(frames);
        self.looks = all.map(|frame| (frame, frame.to_string())).collect();
        self
    }

    /// Waits for a chapter's page, and turns it. The next frame is the first of play.
    pub fn turn_page(&mut self) -> &mut Self {
        self.load().press(Keys::A)
    }

    /// Plays a place to its end, as the bot did.
    pub fn play(&mut self, place: Place) -> &mut Self {
        let start = self.keys.len();
        let later = |frame: &str| start + frame.parse::<usize>().unwrap();
        let text = fs::read_to_string(path(place)).unwrap();
        for (frames, what) in text.lines().map(|line| line.split_once(": ").unwrap()) {
            match frames.split_once('-') {
                Some((first, last)) => {
                    let keys = what.split('+').map(|name| Keys::from_name(name).unwrap());
                    self.keys.resize(later(first) - 1, Keys::empty());
                    self.keys.resize(later(last), keys.collect());
                }
                None if what == "end" => self.keys.resize(later(&frames[2..]) + LAG, Keys::empty()),
                None => self.looks.push((later(&frames[2..]) + LAG, what.into())),
            }
        }
        self
    }

    /// Plays only the first frames of a place, with no looks.
    pub fn play_for(&mut self, place: Place, frames: usize) -> &mut Self {
        self.keys.extend(&Self::default().play(place).keys[..frames]);
        self
    }

    /// Plays it from wherever the game has got to, and stops at each look.
    pub fn on_host(&self, ds: &mut Machine, mut look: impl FnMut(&mut Machine, &str)) {
        let mut done = 0;
        let looks = self.looks.iter().map(|(frame, name)| (*frame, Some(name)));
        for (frame, name) in looks.chain([(self.keys.len(), None)]) {
            for run in self.keys[done..frame].chunk_by(Keys::eq) {
                ds.hold(run[0]).try_run(run.len() as u32).unwrap();
                ds.release(run[0]);
            }
            name.inspect(|name| look(ds, name));
            done = frame;
        }
    }
}

/// As an input script of `cargo ferrids run`. Comments give the frames of its pictures and its end.
impl fmt::Display for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.looks.iter().try_for_each(|(frame, name)| writeln!(f, "# {frame}: {name}"))?;
        let mut done = 0;
        for run in self.keys.chunk_by(Keys::eq) {
            let names: Vec<_> = run[0].iter_names().map(|(name, _)| name).collect();
            if !names.is_empty() {
                writeln!(f, "{}-{}: {}", done + 1, done + run.len(), names.join("+"))?;
            }
            done += run.len();
        }
        writeln!(f, "# {done}: end")
    }
}
