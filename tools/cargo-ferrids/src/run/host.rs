//! The console in plain Rust, for `--host`.

use std::cell::Cell;
use std::rc::Rc;

use anyhow::Result;
use ferrids::__private::card::{Medium, insert};
use ferrids::debug::Exit;
use ferrids::host::{Crash, Machine};
use ferrids::input::Keys;
use ferrids::storage::{StorageError, sd};
use ferrids::video::WIDTH;
use image::RgbImage;

use super::console::Console;
use crate::build::HostProgram;
use crate::emulator::sd::{Card, QUIET_FRAMES, frames_of};
use crate::emulator::{Controls, End, Screens};

/// Just over a frame's samples.
const BREATH: usize = 548;

/// A game on a `Machine`. Its card is this thread's.
pub struct Hosted {
    name: String,
    machine: Machine,
    card: Option<Rc<Watched>>,
    /// After so many frames with no write, a change to the card is over.
    quiet_frames: u32,
    /// How much of the machine's log has been passed on.
    logged: usize,
    sound: Vec<i16>,
    noise: u32,
}

/// A card that knows when it was last written.
struct Watched {
    card: Rc<Card>,
    frames_since_write: Cell<u32>,
}

impl Medium for Watched {
    fn read(&self, first: u32, into: &mut [u8]) -> Result<(), StorageError> {
        self.card.read(first, into)
    }

    fn write(&self, first: u32, from: &[u8]) -> Result<(), StorageError> {
        self.frames_since_write.set(0);
        self.card.write(first, from)
    }

    fn is_locked(&self) -> bool {
        self.card.is_locked()
    }
}

impl Hosted {
    pub fn start(program: &HostProgram, card: Option<Rc<Card>>, delay: u32) -> Self {
        let card = card.map(|card| Rc::new(Watched { card, frames_since_write: u32::MAX.into() }));
        insert(card.clone().map(|card| card as _));
        // As for a ROM that was given no DLDI driver.
        sd::simulate_error(card.is_none().then_some(StorageError::NoDriver));
        let files = program.files.clone().unwrap_or_default();
        let machine = Machine::open(&program.executable).with_files(files).with_sd_delay(delay);
        let (name, quiet_frames) = (program.name.clone(), QUIET_FRAMES + frames_of(delay));
        Self { name, machine, card, quiet_frames, logged: 0, sound: Vec::new(), noise: 1 }
    }

    /// White noise at half of full scale, which is the same in every run.
    fn blow(&mut self) {
        let breath: [i16; BREATH] = std::array::from_fn(|_| {
            self.noise = self.noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (self.noise >> 16) as i16 / 2
        });
        self.machine.speak(&breath, Machine::SAMPLE_RATE);
    }
}

/// Takes the card out, so that another run can have its image.
impl Drop for Hosted {
    fn drop(&mut self) {
        insert(None);
        sd::simulate_error(None);
    }
}

impl Console for Hosted {
    type Crash = Crash;

    fn name(&self) -> String {
        self.name.clone()
    }

    fn step(&mut self, controls: Controls, log: &mut Vec<u8>) -> Result<Option<End<Crash>>> {
        self.machine.release(Keys::all()).hold(controls.keys());
        if let Some((x, y)) = controls.touch {
            self.machine.touch(x.into(), y.into());
        }
        if controls.is_blowing() {
            self.blow();
        }
        let ran = self.machine.try_run(1);
        log.extend(self.machine.log()[self.logged..].bytes());
        self.logged = self.machine.log().len();
        self.sound.extend(self.machine.sound().as_flattened());
        if let Some(Watched { card, frames_since_write }) = self.card.as_deref() {
            frames_since_write.update(|frames| frames.saturating_add(1));
            card.check()?;
        }
        Ok(match (ran, self.machine.exit()) {
            (Err(crash), _) => Some(End::Crashed(crash)),
            (Ok(()), Some(Exit::Success)) => Some(End::Succeeded),
            (Ok(()), Some(Exit::Failure)) => Some(End::Failed),
            (Ok(()), None) => None,
        })
    }

    fn picture(&mut self, screens: Screens) -> RgbImage {
        let mut bytes = Vec::new();
        if !matches!(screens, Screens::Bottom) {
            bytes.extend(self.machine.top().pixels().as_flattened());
        }
        if !matches!(screens, Screens::Top) {
            bytes.extend(self.machine.bottom().pixels().as_flattened());
        }
        let height = bytes.len() / (3 * WIDTH);
        RgbImage::from_raw(WIDTH as u32, height as u32, bytes).expect("a screen has whole rows")
    }

    fn take_sound(&mut self) -> Vec<i16> {
        std::mem::take(&mut self.sound)
    }

    fn sample_rate(&self) -> Result<u32> {
        Ok(Machine::SAMPLE_RATE)
    }

    fn is_writing(&self) -> bool {
        self.card.as_ref().is_some_and(|card| card.frames_since_write.get() <= self.quiet_frames)
    }

    fn report(&self, crash: &Crash) -> String {
        crash.to_string()
    }
}
