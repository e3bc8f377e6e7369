//! A console without a window: a libretro core, driven frame by frame.

pub mod cores;
pub mod desktop;
mod frontend;
mod guard;
mod libretro;
mod link;
mod script;
pub mod sd;
mod silence;
pub mod sockets;
#[cfg(target_os = "linux")]
mod statics;

use std::path::Path;
use std::time::Duration;

use anyhow::{Result, ensure};
use frontend::frontend;
use image::RgbImage;
pub use libretro::Core;
use link::Link;
pub use link::{Crash, End};
pub use script::{Controls, Script, parse_frames};

/// The address of main RAM.
pub const MAIN_RAM: usize = 0x0200_0000;

/// 263 lines of 355 dots, each 6 cycles of 33,513,982 Hz.
pub const FRAME_TIME: Duration = Duration::from_nanos(263 * 355 * 6 * 1_000_000_000 / 33_513_982);

/// Which emulator to use, and for how long.
#[derive(clap::Args)]
pub struct Settings {
    /// The emulator: melonds, desmume, or the path of another libretro core
    #[arg(long, default_value = cores::MELONDS)]
    pub core: String,
    /// Stop after this many frames, of which there are 60 a second
    #[arg(long, value_name = "N", default_value_t = 600, value_parser = clap::value_parser!(u32).range(1..))]
    pub frames: u32,
}

/// What a screenshot or a recording shows.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Screens {
    Both,
    Top,
    Bottom,
}

pub struct Emulator {
    core: Core,
    link: Option<Link>,
    card: Option<sd::Driver>,
}

impl Emulator {
    /// Switches on. A test ROM lists its tests if `test` is 0, and otherwise runs that one.
    pub fn start(core: &Path, mut rom: Vec<u8>, test: u32, slot: Option<sd::Slot>) -> Result<Self> {
        let from_card = slot.as_ref().is_some_and(|slot| slot.argument.is_some());
        let unpatched = if slot.is_some() { rom.clone() } else { Vec::new() };
        let card = slot.map(|slot| sd::Driver::patch(&mut rom, slot)).transpose()?;
        let path = core;
        let mut link = Link::attach(&mut rom, test)?;
        let mut core = Core::start(core, rom)?;
        if let Some(link) = &mut link {
            link.prepare(&mut core)?;
        }
        match (&card, core.main_ram()?) {
            (Some(card), Some(ram)) => card.pass_argument(ram)?,
            (Some(_), None) => {
                let reason =
                    format!("{} hides its memory, so it can have no SD card", path.display());
                ensure!(!from_card, reason);
                eprintln!("warning: {reason}");
                drop(core);
                return Self::start(path, unpatched, test, None);
            }
            (None, _) => {}
        }
        Ok(Self { core, link, card })
    }

    /// Whether the game seems to be in the middle of a change to its card.
    pub fn is_writing(&self) -> bool {
        self.card.as_ref().is_some_and(sd::Driver::is_writing)
    }

    /// Runs a frame, appends what the ROM logged, and says if it has stopped.
    pub fn step(&mut self, controls: Controls, log: &mut Vec<u8>) -> Result<Option<End>> {
        frontend().controls = controls;
        self.core.run_frame()?;
        if let Some(card) = &mut self.card {
            card.serve(self.core.main_ram()?.unwrap_or_default())?;
        }
        self.link.as_mut().map_or(Ok(None), |link| link.poll(&mut self.core, log))
    }

    /// The last frame.
    pub fn picture(&self, screens: Screens) -> RgbImage {
        frontend().picture(screens)
    }

    /// The sound since the last call, left and right in turn.
    pub fn take_sound(&mut self) -> Vec<i16> {
        std::mem::take(&mut frontend().audio)
    }

    pub fn sample_rate(&self) -> Result<u32> {
        Ok(match self.core.sample_rate()?.round() as u32 {
            // melonDS gives the console's own samples, one in 1,024 ticks, but rounds their rate up.
            32_768 => ferrids::system::TICKS_PER_SECOND / 1024,
            rate => rate,
        })
    }
}
