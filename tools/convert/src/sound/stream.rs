//! WAV files as sectors that each play alone, to stream from the ROM.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use ferrids::__private::file::{Header, MAGIC, STREAM_WORDS, checksum};
use ferrids::assets::SoundFormat;

use super::{Channel, MIXER_RATE, Options, encode, wav};
use crate::Sources;
use crate::files::MIB;

const MAX_BYTES: usize = 32 << 20;

/// The whole file, with one or two of the WAV file's channels.
pub fn convert(
    path: &Path,
    options: &Options,
    sides: &[Channel],
    sources: &mut Sources,
) -> Result<Vec<u32>> {
    let bytes = sources.read(path, 128 * MIB)?;
    from_wav(&bytes, options, sides).with_context(|| path.display().to_string())
}

fn from_wav(bytes: &[u8], options: &Options, sides: &[Channel]) -> Result<Vec<u32>> {
    let mut sides = sides.iter().map(|&side| wav::read(bytes, side)).collect::<Result<Vec<_>>>()?;
    // A mono file gives the same samples for either side.
    sides.dedup();
    let (file_length, file_rate) = (sides[0].0.len(), sides[0].1);
    let format = options.format.map_or(SoundFormat::Adpcm, |format| format.0);
    let rate = options.rate.unwrap_or(file_rate.min(MIXER_RATE));
    ensure!((512..=48_000).contains(&rate), "a stream's rate of {rate} is not from 512 to 48,000");
    let scaled = |count: usize| (count as f64 * f64::from(rate) / f64::from(file_rate)).round();
    let length = (scaled(file_length) as usize).max(1);
    let side_words = STREAM_WORDS / sides.len();
    let each = (side_words - usize::from(format == SoundFormat::Adpcm)) * format.samples_per_word();
    ensure!(
        length / each * 512 <= MAX_BYTES,
        "it would take over 32 MiB; use `format = \"adpcm\"` or a lower `rate`"
    );
    let loop_start = options.loop_start.map(|start| scaled(start) as usize);
    ensure!(loop_start.is_none_or(|start| start < length), "`loop_start` is past its end");
    let sides: Vec<_> = sides.iter().map(|(side, _)| wav::resample(side, length)).collect();

    // The loop starts a sector.
    let split = loop_start.unwrap_or(0);
    let mut sectors = Vec::new();
    for part in [0..split, split..length] {
        for start in part.clone().step_by(each) {
            let run = start..part.end.min(start + each);
            let mut sector = vec![run.len() as u32];
            for side in &sides {
                let mut samples = side[run.clone()].to_vec();
                samples.resize(each, 0);
                sector.extend(encode(&samples, format));
            }
            sectors.push(checksum(MAGIC, &sector));
            sectors.extend(sector);
        }
    }
    let loop_sector = loop_start.map_or(u32::MAX, |start| start.div_ceil(each) as u32);
    let count = (sectors.len() / 128) as u32;
    let body = [format as u32, rate, sides.len() as u32, count, loop_sector];
    let header =
        Header { kind: *b"STRM", compressed: false, bytes: 20, checksum: checksum(MAGIC, &body) };
    let mut file = [&header.to_words()[..], &body].concat();
    file.resize(128, 0);
    Ok([file, sectors].concat())
}
