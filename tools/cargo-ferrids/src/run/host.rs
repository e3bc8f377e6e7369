//! The console in plain Rust, for `--host`.

use std::cell::Cell;
use std::rc::Rc;

use anyhow::Result;
use ferrids::__private::card::{Medium, insert};
use ferrids::debug::Exit;
use ferrids::host::{Air, Crash, Machine, Screenshot};
use ferrids::input::Keys;
use ferrids::storage::{StorageError, sd};
use ferrids::video::{HEIGHT, WIDTH};
use image::RgbImage;

use super::console::Console;
use crate::build::HostProgram;
use crate::emulator::sd::{Card, QUIET_FRAMES, frames_of};
use crate::emulator::{Controls, End, Screens};

/// Just over a frame's samples.
const BREATH: usize = 548;

/// One console on its own, or so many that hear each other.
enum Consoles {
    Alone(Box<Machine>),
    Linked(Air, usize),
}

impl Consoles {
    fn count(&self) -> usize {
        if let Self::Linked(_, count) = self { *count } else { 1 }
    }

    fn get(&mut self, index: usize) -> &mut Machine {
        match self {
            Self::Alone(machine) => machine,
            Self::Linked(air, _) => &mut air[index],
        }
    }

    /// Runs a frame, and gives the whole log too.
    fn step(&mut self) -> (Result<(), Crash>, &str) {
        match self {
            Self::Alone(machine) => (machine.try_run(1), machine.log()),
            Self::Linked(air, _) => (air.try_run(1), air.log()),
        }
    }
}

/// A game on one `Machine` or several. The first has the controls and the speakers, and this thread's card.
pub struct Hosted {
    name: String,
    consoles: Consoles,
    card: Option<Rc<Watched>>,
    /// After so many frames with no write, a change to the card is over.
    quiet_frames: u32,
    /// How much of the log has been passed on.
    logged: usize,
    sound: Vec<i16>,
    noise: u32,
    /// The number of the linked console that has exited with a failure.
    failed: Option<usize>,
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
    /// `company` is a count of linked consoles, and their loss in percent.
    pub fn start(
        program: &HostProgram,
        card: Option<Rc<Card>>,
        delay: u32,
        company: Option<(u8, u32)>,
    ) -> Self {
        let card = card.map(|card| Rc::new(Watched { card, frames_since_write: u32::MAX.into() }));
        insert(card.clone().map(|card| card as _));
        // As for a ROM that was given no DLDI driver.
        sd::simulate_error(card.is_none().then_some(StorageError::NoDriver));
        let files = program.files.clone().unwrap_or_default();
        let machine = || Machine::open(&program.executable).with_files(&files).with_sd_delay(delay);
        let consoles = match company {
            None => Consoles::Alone(Box::new(machine())),
            Some((count, loss)) => {
                let mut air = Air::new(0);
                air.set_loss(loss);
                (0..count).for_each(|_| _ = air.add(machine()));
                Consoles::Linked(air, count.into())
            }
        };
        let (name, quiet_frames) = (program.name.clone(), QUIET_FRAMES + frames_of(delay));
        Self {
            name,
            consoles,
            card,
            quiet_frames,
            logged: 0,
            sound: Vec::new(),
            noise: 1,
            failed: None,
        }
    }

    /// White noise at half of full scale, which is the same in every run.
    fn blow(&mut self) {
        let breath: [i16; BREATH] = std::array::from_fn(|_| {
            self.noise = self.noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (self.noise >> 16) as i16 / 2
        });
        self.consoles.get(0).speak(&breath, Machine::SAMPLE_RATE);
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
        match self.failed {
            Some(number) => format!("{} on console {number}", self.name),
            None => self.name.clone(),
        }
    }

    fn step(&mut self, controls: Controls, log: &mut Vec<u8>) -> Result<Option<End<Crash>>> {
        self.consoles.get(0).release(Keys::all()).hold(controls.keys());
        if let Some((x, y)) = controls.touch {
            self.consoles.get(0).touch(x.into(), y.into());
        }
        if controls.is_blowing() {
            self.blow();
        }
        let (ran, whole_log) = self.consoles.step();
        log.extend(whole_log[self.logged..].bytes());
        self.logged = whole_log.len();
        self.sound.extend(self.consoles.get(0).sound().as_flattened());
        if let Some(Watched { card, frames_since_write }) = self.card.as_deref() {
            frames_since_write.update(|frames| frames.saturating_add(1));
            card.check()?;
        }
        let exits =
            Vec::from_iter((0..self.consoles.count()).map(|at| self.consoles.get(at).exit()));
        let failure = exits.iter().position(|&exit| exit == Some(Exit::Failure));
        if let (Some(index), Consoles::Linked(..)) = (failure, &self.consoles) {
            self.failed = Some(index + 1);
        }
        Ok(match ran {
            Err(crash) => Some(End::Crashed(crash)),
            Ok(()) if failure.is_some() => Some(End::Failed),
            Ok(()) => (!exits.contains(&None)).then_some(End::Succeeded),
        })
    }

    /// The consoles are side by side.
    fn picture(&mut self, screens: Screens) -> RgbImage {
        let shown: &[fn(&mut Machine) -> Screenshot] = match screens {
            Screens::Both => &[Machine::top, Machine::bottom],
            Screens::Top => &[Machine::top],
            Screens::Bottom => &[Machine::bottom],
        };
        let (count, mut bytes) = (self.consoles.count(), Vec::new());
        for screen in shown {
            let shots = Vec::from_iter((0..count).map(|index| screen(self.consoles.get(index))));
            for row in 0..HEIGHT {
                for shot in &shots {
                    bytes.extend(shot.pixels()[row * WIDTH..][..WIDTH].as_flattened());
                }
            }
        }
        let (width, height) = (count * WIDTH, shown.len() * HEIGHT);
        RgbImage::from_raw(width as u32, height as u32, bytes).expect("a screen has whole rows")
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
