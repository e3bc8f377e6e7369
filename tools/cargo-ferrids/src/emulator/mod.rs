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

use std::io::Cursor;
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

    /// Runs on, for ten seconds at most, so as not to cut the power while the game writes to its card.
    pub fn finish_writing(&mut self) -> Result<()> {
        for _ in 0..600 {
            let writing = self.card.as_ref().is_some_and(sd::Driver::is_writing);
            if !writing || self.step(Controls::default(), &mut Vec::new())?.is_some() {
                break;
            }
        }
        Ok(())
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

    /// The last frame as a PNG.
    pub fn screenshot(&self, screens: Screens) -> Result<Vec<u8>> {
        let (picture, mut bytes) = (self.picture(screens), Vec::new());
        let mut encoder = png::Encoder::new(&mut bytes, picture.width(), picture.height());
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_compression(png::Compression::Fast);
        // Trying every filter on every row takes longer than ten frames do.
        encoder.set_filter(png::Filter::Paeth);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&picture)?;
        writer.finish()?;
        Ok(bytes)
    }

    /// Forgets the sound so far.
    pub fn discard_sound(&mut self) {
        frontend().audio.clear();
    }

    /// The sound so far, as a stereo WAV file.
    pub fn recording(&self) -> Result<Vec<u8>> {
        let sample_rate = match self.core.sample_rate()?.round() as u32 {
            // melonDS gives the console's own samples, one in 1,024 ticks, but rounds their rate up.
            32_768 => ferrids::system::TICKS_PER_SECOND / 1024,
            rate => rate,
        };
        let sample_format = hound::SampleFormat::Int;
        let spec = hound::WavSpec { channels: 2, sample_rate, bits_per_sample: 16, sample_format };
        let mut wav = Cursor::new(Vec::new());
        let mut writer = hound::WavWriter::new(&mut wav, spec)?;
        frontend().audio.iter().try_for_each(|&sample| writer.write_sample(sample))?;
        writer.finalize()?;
        Ok(wav.into_inner())
    }
}
