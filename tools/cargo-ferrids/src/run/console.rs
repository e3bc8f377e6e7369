//! What a run without a window needs of a console, and an emulator as one.

use std::io::Cursor;

use anyhow::Result;
use image::RgbImage;

use crate::backtrace;
use crate::build::Rom;
use crate::emulator::{Controls, Crash, Emulator, End, Screens};

pub trait Console {
    type Crash;

    /// What messages call the game.
    fn name(&self) -> String;
    /// Runs a frame, appends what the game logged, and says if it has stopped.
    fn step(&mut self, controls: Controls, log: &mut Vec<u8>) -> Result<Option<End<Self::Crash>>>;
    /// The last frame.
    fn picture(&mut self, screens: Screens) -> RgbImage;
    /// The sound since the last call, left and right in turn.
    fn take_sound(&mut self) -> Vec<i16>;
    fn sample_rate(&self) -> Result<u32>;
    /// Whether the game seems to be in the middle of a change to its card.
    fn is_writing(&self) -> bool;
    /// A crash's cause, and the calls that led to it.
    fn report(&self, crash: &Self::Crash) -> String;

    /// Runs on, for ten seconds at most, so as not to cut the power while the game writes to its card.
    fn finish_writing(&mut self) -> Result<()> {
        for _ in 0..600 {
            if !self.is_writing() || self.step(Controls::default(), &mut Vec::new())?.is_some() {
                break;
            }
        }
        Ok(())
    }

    /// The last frame as a PNG.
    fn screenshot(&mut self, screens: Screens) -> Result<Vec<u8>> {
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

    /// The sound that has not been taken, as a stereo WAV file.
    fn recording(&mut self) -> Result<Vec<u8>> {
        let (sample_rate, sample_format) = (self.sample_rate()?, hound::SampleFormat::Int);
        let spec = hound::WavSpec { channels: 2, sample_rate, bits_per_sample: 16, sample_format };
        let mut wav = Cursor::new(Vec::new());
        let mut writer = hound::WavWriter::new(&mut wav, spec)?;
        self.take_sound().into_iter().try_for_each(|sample| writer.write_sample(sample))?;
        writer.finalize()?;
        Ok(wav.into_inner())
    }
}

/// A ROM on a core.
pub struct Emulated<'a> {
    pub emulator: Emulator,
    pub rom: &'a Rom,
}

impl Console for Emulated<'_> {
    type Crash = Crash;

    fn name(&self) -> String {
        self.rom.path.display().to_string()
    }

    fn step(&mut self, controls: Controls, log: &mut Vec<u8>) -> Result<Option<End>> {
        self.emulator.step(controls, log)
    }

    fn picture(&mut self, screens: Screens) -> RgbImage {
        self.emulator.picture(screens)
    }

    fn take_sound(&mut self) -> Vec<i16> {
        self.emulator.take_sound()
    }

    fn sample_rate(&self) -> Result<u32> {
        self.emulator.sample_rate()
    }

    fn is_writing(&self) -> bool {
        self.emulator.is_writing()
    }

    fn report(&self, crash: &Crash) -> String {
        backtrace::report(crash, self.rom)
    }
}
