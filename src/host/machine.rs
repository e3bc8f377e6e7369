//! The test's side of a console.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use std::io;
use std::path::{Path, PathBuf};

use ferrids_arm7::stand_in::Transmission;

use super::Screenshot;
use super::card::Lender;
use super::game::Main;
use super::launch::Game;
use super::power::Power;
use super::wire;
use crate::Ds;
use crate::board::Screens;
use crate::debug::Exit;
use crate::input::Keys;
use crate::rt::error::Outcome;

/// A console with a game in it, which stands still until a test [runs](Self::run) it.
///
/// Its SD card is the test's own, so [`storage::sd`](crate::storage::sd) and a game's `Saves` read in
/// the test what the game has written, and can prepare what it will find.
///
/// The game has a process of its own, so it shares no static with the test or with other machines.
/// Under a debugger it is a thread of the test's, where breakpoints work as usual.
///
/// ```
/// use ferrids::{host::Machine, prelude::*, println};
///
/// fn game(mut ds: Ds) -> ! {
///     loop {
///         wait_for_vblank();
///         ds.input.update();
///         if ds.input.pressed(Keys::A) {
///             println!("jump");
///         }
///     }
/// }
///
/// let mut ds = Machine::start(game);
/// ds.run(10).press(Keys::A).press(Keys::A);
/// assert_eq!(ds.log(), "jump\njump\n");
/// ```
pub struct Machine {
    game: Game,
    files: PathBuf,
    seed: u64,
    card_delay: u32,
    card: Lender,
    /// Its number in an `Air`, from 1, or else 0.
    number: u8,
    /// What the radio is to hear before the next frame, and what it has sent.
    pub(super) heard: Vec<Transmission>,
    pub(super) sent: Vec<Transmission>,
    keys: Keys,
    pen: [u32; 2],
    /// What the microphone is to hear from the next frame, with its rate.
    voice: Option<(u32, Vec<u8>)>,
    /// None until the first frame.
    power: Option<Power>,
    seen: Seen,
}

/// What has come of it since then.
#[derive(Default)]
struct Seen {
    frame: u32,
    log: String,
    /// How much of that an `Air` has taken.
    passed_on: usize,
    sound: Vec<i16>,
    screens: Option<Vec<u8>>,
    exit: Option<Exit>,
    /// Why it can run no more.
    lost: Option<Crash>,
}

/// Why a game stopped, from [`Machine::try_run`]: a panic, or a use of the hardware that would go wrong
/// on a console. It shows the cause, and the game's calls that led to it.
///
/// ```
/// let mut ds = ferrids::host::Machine::start(|_| panic!("out of luck"));
/// assert!(ds.try_run(1).unwrap_err().to_string().contains("out of luck"));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Crash(String);

impl Crash {
    pub(super) fn of_console(self, number: usize) -> Self {
        Self(format!("console {number}: {}", self.0))
    }
}

impl fmt::Display for Crash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.trim_end())
    }
}

impl fmt::Debug for Crash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for Crash {}

impl Machine {
    /// The rate of [`sound`](Self::sound), in samples a second, rounded down.
    pub const SAMPLE_RATE: u32 = crate::system::TICKS_PER_SECOND / 1024;

    /// With a game's `main`, which is in its library or in the test. It may return what an
    /// [`entry`](crate::entry) may, and an error is a [`Crash`].
    pub fn start<R: Outcome>(main: fn(Ds) -> R) -> Self {
        Self::with(Game::Function(Main::new(main)))
    }

    /// With a program that has an [`entry`](crate::entry), built for the host. In `tests/`, its path is
    /// `env!("CARGO_BIN_EXE_NAME")`. It is always another process, which a debugger must be told to follow.
    pub fn open(program: impl Into<PathBuf>) -> Self {
        Self::with(Game::Program(program.into()))
    }

    fn with(game: Game) -> Self {
        let (files, keys, seen) = (PathBuf::new(), Keys::empty(), Seen::default());
        Self {
            game,
            files,
            seed: 0,
            card_delay: 0,
            card: Lender::default(),
            number: 0,
            heard: Vec::new(),
            sent: Vec::new(),
            keys,
            pen: [0; 2],
            voice: None,
            power: None,
            seen,
        }
    }

    /// Gives the game the folder that `files` names in its `Cargo.toml`. The assets of the `*_file!` macros
    /// need none. Under `cargo test`, a relative path starts at the package.
    #[must_use]
    pub fn with_files(mut self, folder: impl AsRef<Path>) -> Self {
        self.files = folder.as_ref().into();
        self
    }

    /// Varies where a [job](crate::task) is when each frame ends, by having its steps take random times. The same
    /// seed gives the same run. At 0, the usual, only the cards and the hardware take time.
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Keeps the SD card busy for so many milliseconds after each write. A real one may take 250.
    #[must_use]
    pub fn with_sd_delay(mut self, milliseconds: u32) -> Self {
        self.card_delay = milliseconds;
        self
    }

    /// Runs so many frames, or fewer if the game [exits](Self::exit), and prints its log. Panics if it
    /// crashes.
    ///
    /// It stops as the screens finish the last frame, before the game's `wait_for_vblank` returns.
    #[track_caller]
    pub fn run(&mut self, frames: u32) -> &mut Self {
        let start = self.seen.log.len();
        let ran = self.try_run(frames);
        std::print!("{}", &self.seen.log[start..]);
        if let Err(crash) = ran {
            panic!("the game crashed by frame {}: {crash}", self.seen.frame);
        }
        self
    }

    /// As [`run`](Self::run), but it prints nothing, and gives a crash. Later frames show the crash screen.
    pub fn try_run(&mut self, frames: u32) -> Result<(), Crash> {
        self.seen.sound.clear();
        if frames == 0 {
            return Ok(());
        }
        self.seen.screens = None;
        self.talk(|machine, text| machine.ask_for(frames, text))?.map_or(Ok(()), Err)
    }

    /// Runs a frame at a time until the log has grown by this text. Panics after so many frames.
    #[track_caller]
    pub fn run_until_logged(&mut self, text: &str, frames: u32) -> &mut Self {
        let start = self.seen.log.len();
        let is_logged = (0..frames).any(|_| self.run(1).log()[start..].contains(text));
        assert!(is_logged, "the game did not log {text:?} within {frames} frames");
        self
    }

    /// Keeps keys down, from the next frame. [`Keys::LID`] closes the lid.
    pub fn hold(&mut self, keys: Keys) -> &mut Self {
        self.keys |= keys;
        self
    }

    /// Lets keys up. [`Keys::TOUCH`] lifts the pen.
    pub fn release(&mut self, keys: Keys) -> &mut Self {
        self.keys -= keys;
        self
    }

    /// Holds keys for a frame, and runs one more without them, in which the game acts on them.
    #[track_caller]
    pub fn press(&mut self, keys: Keys) -> &mut Self {
        self.hold(keys).run(1).release(keys).run(1)
    }

    /// Puts the pen on a pixel of the bottom screen, or moves it there. Panics off the screen.
    #[track_caller]
    pub fn touch(&mut self, x: i32, y: i32) -> &mut Self {
        assert!((0..256).contains(&x) && (0..192).contains(&y), "({x}, {y}) is off the screen");
        self.pen = [x as u32, y as u32];
        self.hold(Keys::TOUCH)
    }

    /// Has the microphone hear these samples from the next frame, and then silence.
    #[track_caller]
    pub fn speak(&mut self, samples: &[i16], rate: u32) -> &mut Self {
        assert!(rate > 0, "a rate is in samples a second");
        self.voice = Some((rate, wire::from_samples(samples).collect()));
        self
    }

    /// Cuts the power, and switches on again. Only the SD card remembers anything.
    pub fn restart(&mut self) -> &mut Self {
        (self.power, self.seen, self.keys) = (None, Seen::default(), Keys::empty());
        self
    }

    /// The top screen in the last frame. A frame that is not looked at is never drawn.
    pub fn top(&mut self) -> Screenshot {
        self.screen(0)
    }

    /// The bottom screen in the last frame.
    pub fn bottom(&mut self) -> Screenshot {
        self.screen(1)
    }

    /// The left and right samples of the last [`run`](Self::run).
    pub fn sound(&self) -> &[[i16; 2]] {
        self.seen.sound.as_chunks().0
    }

    /// All that the game has printed since it was switched on.
    pub fn log(&self) -> &str {
        &self.seen.log
    }

    /// The frames since it was switched on.
    pub fn frame(&self) -> u32 {
        self.seen.frame
    }

    /// How the game ended, if it has called [`debug::exit`](crate::debug::exit), left for the menu or
    /// switched off.
    pub fn exit(&self) -> Option<Exit> {
        self.seen.exit
    }

    /// The number is in its firmware, so one that is on starts again.
    pub(super) fn set_number(&mut self, number: u8) {
        if self.power.is_some() {
            self.restart();
        }
        self.number = number;
        if number > 1 {
            self.card = Lender::with_own_card();
        }
    }

    /// What the log has gained since the last call.
    pub(super) fn take_news(&mut self) -> &str {
        let Seen { log, passed_on, .. } = &mut self.seen;
        &log[core::mem::replace(passed_on, log.len())..]
    }

    /// A game that is not running shows black.
    fn screen(&mut self, index: usize) -> Screenshot {
        const BYTES: usize = size_of::<Screens>() / 2;
        if self.seen.screens.is_none() && self.power.is_some() {
            self.seen.screens = self.talk(|machine, text| machine.switch_on(text)?.look(text)).ok();
        }
        let shown = self.seen.screens.as_ref().map(|both| both[index * BYTES..][..BYTES].to_vec());
        Screenshot(shown.unwrap_or_else(|| vec![0; BYTES]))
    }

    /// Runs an exchange with the game, and keeps what it printed. If the game has gone, that says why.
    fn talk<R>(
        &mut self,
        exchange: impl FnOnce(&mut Self, &mut Vec<u8>) -> io::Result<R>,
    ) -> Result<R, Crash> {
        self.seen.lost.clone().map_or(Ok(()), Err)?;
        let mut text = Vec::new();
        let result = exchange(self, &mut text);
        let text = String::from_utf8_lossy(&text);
        let error = match result {
            Ok(answer) => {
                self.seen.log += &text;
                return Ok(answer);
            }
            Err(error) => error,
        };
        let has_ended =
            matches!(error.kind(), io::ErrorKind::UnexpectedEof | io::ErrorKind::BrokenPipe);
        let status = self.power.as_mut().filter(|_| has_ended).and_then(Power::status);
        let cause = match (status, &self.game) {
            (Some(status), _) => format!("the game's process ended with {status}"),
            (_, Game::Program(path)) => format!("{}: {error}", path.display()),
            _ => error.to_string(),
        };
        self.power = None;
        Err(self.seen.lost.insert(Crash(format!("{cause}\n{text}"))).clone())
    }

    fn switch_on(&mut self, text: &mut Vec<u8>) -> io::Result<&mut Power> {
        if let Some(ref mut power) = self.power {
            return Ok(power);
        }
        self.card.forget();
        let power = self.power.insert(Power::launch(&self.game)?);
        let (low, high) = (self.seed as u32, (self.seed >> 32) as u32);
        power.greet([low, high, self.card_delay, self.number.into()], &self.files, text)?;
        Ok(power)
    }

    fn ask_for(&mut self, frames: u32, text: &mut Vec<u8>) -> io::Result<Option<Crash>> {
        let (voice, heard) = (self.voice.take(), core::mem::take(&mut self.heard));
        self.switch_on(text)?.tell(voice, &heard)?;
        let (power, [x, y]) = (self.power.as_mut().expect("it was just switched on"), self.pen);
        let ran = power.run([frames, self.keys.bits().into(), x, y], &mut self.card, text)?;
        let seen = &mut self.seen;
        (seen.frame, seen.exit, seen.sound) =
            (seen.frame + ran.frames, seen.exit.or(ran.exit), ran.sound);
        self.sent.extend(ran.sent);
        Ok(ran.crash.map(Crash))
    }
}

impl fmt::Debug for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Machine").field("frame", &self.seen.frame).finish_non_exhaustive()
    }
}
