//! `cargo ferrids music`

use std::io::Cursor;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use ferrids_convert::Sources;
use ferrids_convert::music::{self, Options, PREVIEW_RATE};
use hound::{SampleFormat, WavSpec, WavWriter};

use super::Outputs;

const MOST_SECONDS: f64 = 1800.0;

#[derive(clap::Args)]
pub struct Arguments {
    /// A MOD, XM, S3M or IT file
    pub song: PathBuf,
    /// Record the console's own player, on a model of its sound channels
    #[arg(long, value_name = "OUT.wav")]
    preview: Option<PathBuf>,
    /// The preview's length, with the song repeating [default: once through]
    #[arg(long, value_name = "N", requires = "preview")]
    seconds: Option<f64>,
    /// Write the converted song, for `SongData::new`
    #[arg(long, value_name = "SONG.bin")]
    out: Option<PathBuf>,
    /// Store 16-bit samples in 8 bits
    #[arg(long)]
    pcm8: bool,
}

pub fn command(arguments: &Arguments) -> Result<()> {
    ensure!(
        arguments.seconds.is_none_or(|seconds| seconds > 0.0 && seconds <= MOST_SECONDS),
        "--seconds must be over 0, and at most {MOST_SECONDS}"
    );
    let (mut sources, mut outputs) = (Sources::default(), Outputs::default());
    let mut options = Options::default();
    options.pcm8 = arguments.pcm8;
    let song = music::convert(&arguments.song, &options, &mut sources)?;
    let seconds = arguments.seconds.unwrap_or(song.seconds.min(MOST_SECONDS));
    let samples = music::preview(&song.bytes, (seconds * f64::from(PREVIEW_RATE)).round() as usize);
    if let Some(path) = &arguments.preview {
        outputs.add(path, "", to_wav(&samples)?);
    }
    if let Some(path) = &arguments.out {
        outputs.add(path, "", song.bytes.as_slice());
    }
    outputs.finish(&sources, &format!("{song}\n{}\n", peak(samples.as_flattened())))
}

/// The loudest sample against the most that the speakers take.
fn peak(samples: &[i16]) -> String {
    // The top of ten bits.
    const HIGHEST: i16 = 0x7FC0;
    let (mut low, mut high) = (0, 0);
    for &sample in samples {
        (low, high) = (sample.min(low), sample.max(high));
    }
    match (low, high) {
        (0, 0) => "it is silent".into(),
        (i16::MIN, _) | (_, HIGHEST..) => "it peaks at 0 dB, so it clips; lower its volume".into(),
        _ => format!("it peaks at {:.1} dB", 20.0 * (f64::from(high.max(-low)) / 32768.0).log10()),
    }
}

fn to_wav(samples: &[[i16; 2]]) -> Result<Vec<u8>> {
    let spec = WavSpec {
        channels: 2,
        sample_rate: PREVIEW_RATE,
        bits_per_sample: 16,
        sample_format: SampleFormat::Int,
    };
    let mut file = Cursor::new(Vec::new());
    let mut writer = WavWriter::new(&mut file, spec)?;
    samples.as_flattened().iter().try_for_each(|&sample| writer.write_sample(sample))?;
    writer.finalize()?;
    Ok(file.into_inner())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_peak_is_in_decibels_below_clipping() {
        assert_eq!(peak(&[64, -16384, 8192]), "it peaks at -6.0 dB");
        assert_eq!(peak(&[3277, -64]), "it peaks at -20.0 dB");
        assert_eq!([peak(&[]), peak(&[0, 0])], ["it is silent"; 2]);
        assert!([-32768, 32704].iter().all(|&limit| peak(&[0, limit]).contains("clips")));
    }
}
