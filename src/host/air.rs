//! Several consoles, whose radios hear each other.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;
use core::ops::{Index, IndexMut};

use ferrids_arm7::stand_in::Transmission;

use super::{Crash, Machine};
use crate::math::Random;

const FRAME_MICROSECONDS: u64 = 16_715;
/// A frame that would wait longer than this for its turn is lost.
const LONGEST_WAIT: u64 = 4 * FRAME_MICROSECONDS;

/// The air between several [`Machine`]s, which runs them together, and carries what their radios send.
///
/// Each has the real driver, over a stand-in radio. No socket is opened, and the same seed gives the same
/// run. The first console has the test's SD card, and each of the others a blank one of its own.
///
/// Index it to read a console's log, [hold](Machine::hold) its keys or [restart](Machine::restart) it.
/// A console's own `run` and `press` leave the others standing still.
///
/// ```no_run
/// use ferrids::host::{Air, Machine};
/// # use ferrids::prelude::*;
/// # fn game(_: Ds) -> ! { loop { wait_for_vblank() } }
///
/// let mut air = Air::new(1);
/// let [host, guest] = [(); 2].map(|()| air.add(Machine::start(game)));
/// air.set_loss(20).run(120);
/// air[guest].hold(Keys::LID);
/// air.run(300);
/// assert!(air[host].log().contains("Player 2 has left"));
/// ```
#[derive(Debug)]
pub struct Air {
    /// None for one that was removed.
    consoles: Vec<Option<Console>>,
    random: Random,
    loss: u32,
    delay: u32,
    frame: u64,
    /// Microseconds of sending that the air has yet to carry.
    backlog: u64,
    last_sent: Vec<Vec<u8>>,
    log: String,
    /// The console that wrote the end of the log.
    writer: usize,
}

#[derive(Debug)]
struct Console {
    machine: Machine,
    is_in_range: bool,
    /// What it is to hear, and before which frame.
    coming: Vec<(u64, Transmission)>,
}

impl Air {
    /// With no consoles, no loss and no delay. The seed picks what is lost or late.
    pub fn new(seed: u64) -> Self {
        Self {
            consoles: Vec::new(),
            random: Random::new(seed),
            loss: 0,
            delay: 0,
            frame: 0,
            backlog: 0,
            last_sent: Vec::new(),
            log: String::new(),
            writer: 0,
        }
    }

    /// Adds a console, which is switched on at the next frame, and gives its index, from 0.
    ///
    /// The first one's user is called Player 1, and its address is `02:00:00:00:00:01`. Panics at the 256th.
    #[track_caller]
    pub fn add(&mut self, mut machine: Machine) -> usize {
        machine.set_number(u8::try_from(self.consoles.len() + 1).expect("255 consoles at most"));
        self.consoles.push(Some(Console { machine, is_in_range: true, coming: Vec::new() }));
        self.consoles.len() - 1
    }

    /// Cuts a console's power for good. The others keep their indices.
    #[track_caller]
    pub fn remove(&mut self, index: usize) -> &mut Self {
        self.console(index);
        self.consoles[index] = None;
        self
    }

    /// Takes a console to where it hears nobody and nobody hears it, or brings it back.
    #[track_caller]
    pub fn set_in_range(&mut self, index: usize, is_in_range: bool) -> &mut Self {
        self.console(index).is_in_range = is_in_range;
        self
    }

    /// Has each listener miss so many in a hundred of the radios' frames. Panics over 100.
    #[track_caller]
    pub fn set_loss(&mut self, percent: u32) -> &mut Self {
        assert!(percent <= 100, "a loss of {percent}% is more than all");
        self.loss = percent;
        self
    }

    /// Holds each of the radios' frames back from each listener for a random time, of up to so many of the
    /// screens' frames. So they arrive out of order. With none, what one frame sends, the next receives.
    pub fn set_delay(&mut self, frames: u16) -> &mut Self {
        self.delay = frames.into();
        self
    }

    /// Has every radio in range hear these bytes as an 802.11 frame, without its checksum, before the next
    /// frame. They are never lost, and are on every channel.
    pub fn inject(&mut self, frame: &[u8]) -> &mut Self {
        for console in self.consoles.iter_mut().flatten() {
            console.coming.push((self.frame, Transmission { channel: 0, bytes: frame.into() }));
        }
        self
    }

    /// The 802.11 frames that the radios in range sent in the last frame, to look at, or to damage and
    /// [`inject`](Self::inject). `docs/host.md` has their layout.
    pub fn frames(&self) -> &[Vec<u8>] {
        &self.last_sent
    }

    /// All that the games have printed. Each line starts with its console, as in `console 1: `.
    pub fn log(&self) -> &str {
        &self.log
    }

    /// Runs every console for so many frames, and prints the log. Panics if one crashes.
    #[track_caller]
    pub fn run(&mut self, frames: u32) -> &mut Self {
        let start = self.log.len();
        let ran = self.try_run(frames);
        std::print!("{}", &self.log[start..]);
        if let Err(crash) = ran {
            panic!("a game crashed by frame {}: {crash}", self.frame);
        }
        self
    }

    /// As [`run`](Self::run), but it prints nothing, and stops after a frame with a crash, which it gives.
    pub fn try_run(&mut self, frames: u32) -> Result<(), Crash> {
        (0..frames).try_for_each(|_| self.step())
    }

    fn step(&mut self) -> Result<(), Crash> {
        let (mut outcome, mut sent) = (Ok(()), Vec::new());
        for index in 0..self.consoles.len() {
            let Some(Console { machine, is_in_range, coming }) = &mut self.consoles[index] else {
                continue;
            };
            let due = coming.extract_if(.., |(frame, _)| *frame <= self.frame);
            machine.heard.extend(due.map(|(_, frame)| frame).filter(|_| *is_in_range));
            let ran = machine.try_run(1);
            outcome = outcome.and(ran.map_err(|crash| crash.of_console(index + 1)));
            let own = machine.sent.drain(..).filter(|_| *is_in_range);
            sent.extend(own.enumerate().map(|(turn, frame)| (turn, index, frame)));
            let text = String::from(machine.take_news());
            self.add_to_log(index, &text);
        }
        self.frame += 1;
        // The senders take turns.
        sent.sort_by_key(|&(turn, ..)| turn);
        self.last_sent.clear();
        sent.into_iter().for_each(|(_, sender, frame)| self.carry(sender, frame));
        self.backlog = self.backlog.saturating_sub(FRAME_MICROSECONDS);
        outcome
    }

    /// Only one console sends at a time, whatever its channel.
    fn carry(&mut self, sender: usize, frame: Transmission) {
        if self.backlog < LONGEST_WAIT {
            self.backlog += frame.microseconds();
            let ends = self.frame + self.backlog / FRAME_MICROSECONDS;
            for (index, console) in self.consoles.iter_mut().enumerate() {
                let Some(console) = console.as_mut().filter(|_| index != sender) else { continue };
                if self.random.below(100) >= self.loss {
                    let late = u64::from(self.random.below(self.delay + 1));
                    console.coming.push((ends + late, frame.clone()));
                }
            }
        }
        self.last_sent.push(frame.bytes);
    }

    /// A line that another console breaks into goes on in a new one.
    fn add_to_log(&mut self, index: usize, text: &str) {
        for piece in text.split_inclusive('\n') {
            let is_open = !self.log.is_empty() && !self.log.ends_with('\n');
            if !is_open || self.writer != index {
                let _ = write!(self.log, "{}console {}: ", &"\n"[..is_open.into()], index + 1);
            }
            self.log += piece;
            self.writer = index;
        }
    }

    #[track_caller]
    fn console(&mut self, index: usize) -> &mut Console {
        self.consoles.get_mut(index).and_then(Option::as_mut).expect(ABSENT)
    }
}

const ABSENT: &str = "the air has no console with that index";

impl Index<usize> for Air {
    type Output = Machine;
    fn index(&self, index: usize) -> &Machine {
        &self.consoles.get(index).and_then(Option::as_ref).expect(ABSENT).machine
    }
}

impl IndexMut<usize> for Air {
    fn index_mut(&mut self, index: usize) -> &mut Machine {
        &mut self.console(index).machine
    }
}
