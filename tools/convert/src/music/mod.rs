//! Tracker music. A song is played through here, effects and all, and what its notes do is stored
//! for the ARM7, which then has little to work out.

mod clips;
mod curves;
mod module;
mod play;
mod preview;
mod read;
mod score;
mod surround;

use std::fmt;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use module::Module;
use play::{Moment, Performance, Take, Tick};
pub use preview::{PREVIEW_RATE, preview};

use crate::Sources;
use crate::files::MIB;

/// Of a song's file, and of what it becomes.
const LARGEST_FILE: u64 = 64 * MIB;
const LARGEST_SONG: usize = 15 << 20;
/// Past this, a song leaves a DS no room for a game.
const LARGE_SONG: usize = 3 << 20;
const CHANNELS: usize = 16;
/// Below this gain, a note is not missed.
const FAINT: f32 = 1.0 / 256.0;

/// How to convert a song.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Stores 16-bit samples in 8 bits.
    pub pcm8: bool,
}

/// A converted song. It displays as a report.
#[derive(Debug)]
#[non_exhaustive]
pub struct Song {
    /// What the player reads: whole words.
    pub bytes: Vec<u8>,
    /// How many of those are samples.
    pub sample_bytes: usize,
    /// From its start to where it repeats.
    pub seconds: f64,
    /// The length of its order list.
    pub orders: usize,
    /// The most notes that sound at once, which may be more than there are channels.
    pub most_notes: usize,
}

/// Converts a MOD, XM, S3M or IT file. Whatever it loses is a warning.
pub fn convert(path: &Path, options: &Options, sources: &mut Sources) -> Result<Song> {
    let file = sources.read(path, LARGEST_FILE)?;
    let (song, losses) =
        convert_bytes(&file, options).with_context(|| path.display().to_string())?;
    losses.iter().for_each(|loss| sources.warn(path, loss));
    Ok(song)
}

fn convert_bytes(file: &[u8], options: &Options) -> Result<(Song, Vec<String>)> {
    let mut module = read::read(file)?;
    if options.pcm8 {
        let frames = module.samples.iter_mut().flat_map(|sample| &mut sample.frames);
        frames.for_each(|frame| *frame = frame.saturating_add(128) & !0xFF);
    }
    let mut performance = play::perform(&module)?;
    trim(&mut performance);
    merge(&mut performance);
    surround::split(&mut module, &mut performance);
    trim(&mut performance);
    let loads = loads(&module, &performance);
    let (bytes, sample_bytes) =
        score::write(&module, &performance, gain(&module, &performance, &loads))?;
    ensure!(bytes.len() <= LARGEST_SONG, "it is over 15 MiB once converted, the limit");

    let seconds = |ticks: &mut dyn Iterator<Item = usize>| {
        ticks.map(|tick| f64::from(performance.ticks[tick].length) / 48_000.0).sum::<f64>()
    };
    let most_notes = loads.iter().map(|load| load.notes).max().unwrap_or(0);
    let mut losses = Vec::from_iter(module.losses.union(&performance.losses).cloned());
    if let Some(first) = loads.iter().position(|load| load.notes > CHANNELS) {
        let (order, row) =
            performance.ticks[..=first].iter().rev().find_map(|t| t.row).unwrap_or_default();
        losses.push(format!(
            "it has up to {most_notes} notes at once and the DS has 16 channels, so the quietest are \
             cut during {:.1} seconds, first at order {order}, row {row}",
            seconds(&mut (0..loads.len()).filter(|&tick| loads[tick].notes > CHANNELS)),
        ));
    }
    if bytes.len() > LARGE_SONG {
        losses.push(format!("it takes {} KiB, and a DS has 4,096 in all", bytes.len() / 1024));
    }
    let (seconds, orders) = (seconds(&mut (0..performance.main_ticks)), module.orders.len());
    Ok((Song { bytes, sample_bytes, seconds, orders, most_notes }, losses))
}

/// Frees each note's channel once it is silent for good.
fn trim(performance: &mut Performance) {
    for take in &mut performance.takes {
        let heard =
            take.moments.iter().rposition(|moment| moment.gain > 0.0).map_or(0, |last| last + 1);
        if heard < take.moments.len() {
            take.moments.truncate(heard);
            (take.spare, take.endless) = (0, false);
        }
    }
    performance.takes.retain(|take| !take.moments.is_empty());
}

/// Puts notes in unison on one channel. Composers double a note to make it louder or wider.
fn merge(performance: &mut Performance) {
    let start = |take: &Take| (take.sample, take.sustained, take.from, take.endless);
    let mut kept = Vec::<Take>::new();
    for mut take in performance.takes.drain(..) {
        let mut together = kept.iter_mut().rev().take_while(|other| other.tick == take.tick);
        let Some(twin) = together.find(|other| {
            let mut pairs = other.moments.iter().zip(&take.moments);
            start(other) == start(&take)
                && pairs.all(|(a, b)| a.rate == b.rate && a.surround == b.surround)
        }) else {
            kept.push(take);
            continue;
        };
        if take.moments.len() > twin.moments.len() {
            std::mem::swap(twin, &mut take);
        }
        for (sum, more) in
            twin.moments.iter_mut().zip(take.moments).filter(|pair| pair.1.gain > 0.0)
        {
            sum.pan = (sum.pan * sum.gain + more.pan * more.gain) / (sum.gain + more.gain);
            sum.gain += more.gain;
        }
    }
    performance.takes = kept;
}

/// What sounds in one tick.
#[derive(Clone, Default)]
struct Load {
    notes: usize,
    /// For each speaker, the sums of the notes' peaks and of their squares.
    peaks: [f32; 2],
    squares: [f32; 2],
}

/// A note's ticks, up to the end of the tune that it is in.
fn ticks_of<'a>(ticks: &[Tick], take: &'a Take) -> impl Iterator<Item = (usize, &'a Moment)> {
    let mut within = ticks[take.tick..].iter().take(take.moments.len());
    let count = within.position(|tick| tick.back_to.is_some()).map_or(usize::MAX, |last| last + 1);
    (take.tick..).zip(&take.moments).take(count)
}

fn loads(module: &Module, performance: &Performance) -> Vec<Load> {
    let peak = |frames: &[i16]| frames.iter().map(|frame| frame.unsigned_abs()).max().unwrap_or(0);
    let peaks = Vec::from_iter(module.samples.iter().map(|s| f32::from(peak(&s.frames)) / 32768.0));
    let mut loads = vec![Load::default(); performance.ticks.len()];
    for take in &performance.takes {
        for (tick, moment) in ticks_of(&performance.ticks, take) {
            loads[tick].notes += usize::from(moment.gain >= FAINT);
            for (side, share) in [1.0 - moment.pan, moment.pan].into_iter().enumerate() {
                let peak = peaks[take.sample] * moment.gain * share;
                loads[tick].peaks[side] += peak;
                loads[tick].squares[side] += peak * peak;
            }
        }
    }
    loads
}

/// The song's own mixing volume, or less if a channel cannot be so loud or the sum would clip.
fn gain(module: &Module, performance: &Performance, loads: &[Load]) -> f32 {
    // Many notes seldom peak together.
    let likely =
        |load: &Load| [0, 1].map(|side| load.peaks[side].min(1.8 * load.squares[side].sqrt()));
    let notes = performance.takes.iter().flat_map(|take| &take.moments).map(|moment| moment.gain);
    let loudest = loads.iter().flat_map(likely).chain(notes).fold(0.0, f32::max);
    (f32::from(module.mix_volume.max(1)) / 96.0).min(1.0 / loudest)
}

impl fmt::Display for Song {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { bytes, sample_bytes, seconds, orders, most_notes } = self;
        writeln!(f, "{seconds:.1} seconds, {orders} orders, up to {most_notes} notes at once")?;
        write!(f, "{} bytes, of which {sample_bytes} are samples", bytes.len())
    }
}
