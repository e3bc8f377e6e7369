//! Sound files as sectors that each play alone, to stream from the ROM.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use ferrids::__private::file::{Header, MAGIC, STREAM_WORDS, checksum};
use ferrids::assets::SoundFormat;

use super::{Channel, Options, OwnLoop, Plan, Source, encode, open};
use crate::Sources;
use crate::files::MIB;

const MAX_BYTES: usize = 32 << 20;

/// The whole file, with one or two of the sound's channels.
pub fn convert(
    path: &Path,
    options: &Options,
    own_loop: OwnLoop,
    sides: &[Channel],
    sources: &mut Sources,
) -> Result<Vec<u32>> {
    let bytes = sources.read(path, 128 * MIB)?;
    let warn = |warning| sources.warn(path, warning);
    let words = open(&bytes, options, own_loop)
        .and_then(|source| from_source(source, options, sides, warn));
    words.with_context(|| path.display().to_string())
}

fn from_source(
    source: Source<'_>,
    options: &Options,
    sides: &[Channel],
    warn: impl FnMut(String),
) -> Result<Vec<u32>> {
    let format = options.format.map_or(SoundFormat::Adpcm, |format| format.0);
    // With the samples in a sector.
    let plan = |header: &super::Header, sides: usize| {
        let plan = Plan::new(header, options, 512..=48_000, 1)?;
        let words = STREAM_WORDS / sides - usize::from(format == SoundFormat::Adpcm);
        let each = words * format.samples_per_word();
        ensure!(
            plan.length / each * 512 <= MAX_BYTES,
            "it would take over 32 MiB; use `format = \"adpcm\"` or a lower `rate`"
        );
        Ok((plan, each))
    };
    // Only the samples tell whether the sides differ.
    plan(&source.header, 1)?;
    let (header, mut sides) = source.decode(sides)?;
    sides.dedup();
    let (plan, each) = plan(&header, sides.len())?;
    header.warnings.into_iter().for_each(warn);
    let Plan { rate, length, loop_start, .. } = plan;
    let sides: Vec<_> = sides.iter().map(|side| plan.resample(side)).collect();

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
