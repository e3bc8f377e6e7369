//! Samples as a channel can play them: in whole words, with forward loops, at a rate that suits it.

use ferrids_arm7::music::format::{LOOPED, PCM16};
use rustc_hash::FxHashMap;

use super::module::{Loop, Module};
use super::play::Take;
use crate::sort;
use crate::sound::lanczos;

/// A channel does not interpolate, so a sample that plays slower than this is stretched, if the
/// result has no more than so many frames.
const SMOOTH_RATE: f32 = 24_000.0;
const MOST_STRETCHED: usize = 8192;
/// One that plays faster is thinned, since the mixer would skip most of it.
const FASTEST_RATE: f32 = 100_000.0;
/// A loop this long is brought to whole words by repeating single frames, which is under a cent.
const LONG_LOOP: usize = 8192;
/// On each side, in the filter that resamples.
const TAPS: usize = 4;

/// One form of a sample, which many notes may share.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Form {
    sample: usize,
    sustained: bool,
    /// It has 2 to the power of this many frames for each of the sample's.
    pub octaves: i32,
}

impl Form {
    pub fn of(module: &Module, take: &Take) -> Self {
        let mut form = Self { sample: take.sample, sustained: take.sustained, octaves: 0 };
        let rates = take.moments.iter().map(|moment| moment.rate);
        let (first, fastest) = (take.moments[0].rate, rates.fold(0.0, f32::max));
        let (repeat, frames) = (form.repeat(module), module.samples[take.sample].frames.len());
        let length = repeat.map_or(frames, |repeat| repeat.start + repeat.period());
        let scale = |octaves: i32| (octaves as f32).exp2();
        while first * scale(form.octaves) < SMOOTH_RATE
            && fastest * scale(form.octaves + 1) < FASTEST_RATE
            && length << (form.octaves + 1) <= MOST_STRETCHED
        {
            form.octaves += 1;
        }
        // A loop must start within 65,536 words, which the shift and the padding must leave room in.
        let start = repeat.map_or(0, |repeat| repeat.start.max(form.start_of(module, take)));
        let latest = 65_000 * 4 / width(&module.samples[take.sample].frames);
        while form.octaves > -8
            && (first.max(fastest / 2.5) * scale(form.octaves) > FASTEST_RATE
                || start as f32 * scale(form.octaves) > latest as f32)
        {
            form.octaves -= 1;
        }
        form
    }

    fn repeat(self, module: &Module) -> Option<Loop> {
        let sample = &module.samples[self.sample];
        if self.sustained { sample.sustain } else { sample.repeat }
    }

    /// The frame that a take starts from, within the loop's first turn.
    fn start_of(self, module: &Module, take: &Take) -> usize {
        match self.repeat(module).filter(|repeat| take.from > repeat.start) {
            Some(repeat) => repeat.start + (take.from - repeat.start) % repeat.period(),
            None => take.from,
        }
    }

    fn scaled(self, frames: usize) -> usize {
        if self.octaves < 0 { frames >> -self.octaves } else { frames << self.octaves }
    }
}

/// Bytes a frame.
fn width(frames: &[i16]) -> usize {
    1 + usize::from(frames.iter().any(|frame| frame & 0xFF != 0))
}

/// The samples' bytes, and where each form is in them.
pub struct Clips {
    pub bytes: Vec<u8>,
    placed: FxHashMap<Form, Placed>,
}

struct Placed {
    offset: usize,
    width: usize,
    /// In words.
    length: usize,
    loop_start: Option<usize>,
}

impl Clips {
    pub fn new<'a>(module: &Module, takes: impl Iterator<Item = (&'a Take, Form)>) -> Self {
        let mut latest_starts = FxHashMap::default();
        for (take, form) in takes {
            let latest = latest_starts.entry(form).or_insert(0);
            *latest = form.start_of(module, take).max(*latest);
        }
        let mut clips = Self { bytes: Vec::new(), placed: FxHashMap::default() };
        for (form, latest) in sort::entries(latest_starts) {
            clips.add(module, form, latest);
        }
        clips
    }

    /// A channel can only start before its loop, so the loop is moved on to `latest_start`.
    fn add(&mut self, module: &Module, form: Form, latest_start: usize) {
        let (frames, repeat) = (&module.samples[form.sample].frames, form.repeat(module));
        let width = width(frames);
        let per_word = 4 / width;
        let source = |at: isize| {
            let at = usize::try_from(at).ok()?;
            frames.get(repeat.map_or(at, |repeat| repeat.frame(at))).copied()
        };
        let resampled = |at: usize| resample(source, at, form.octaves);
        let (start, out) = if let Some(repeat) = repeat {
            let settled =
                repeat.start + if form.octaves == 0 { 0 } else { TAPS << 0.max(-form.octaves) };
            let start = form.scaled(settled.max(latest_start)).next_multiple_of(per_word);
            let mut span = repeat.period();
            while form.scaled(span) < LONG_LOOP
                && (form.scaled(span) < 4 * per_word
                    || !span.is_multiple_of(1 << 0.max(-form.octaves))
                    || !form.scaled(span).is_multiple_of(per_word))
            {
                span *= 2;
            }
            let span = form.scaled(span);
            let padded = span.next_multiple_of(per_word);
            let places = (0..start).chain((0..padded).map(|at| start + at * span / padded));
            (Some(start / per_word), Vec::from_iter(places.map(resampled)))
        } else {
            // Even the latest start leaves the four words that a channel needs.
            let length = form.scaled(frames.len()).max(form.scaled(latest_start) + 4 * per_word);
            (None, (0..length.next_multiple_of(per_word)).map(resampled).collect())
        };
        let placed = Placed {
            offset: self.bytes.len(),
            width,
            length: out.len() / per_word,
            loop_start: start,
        };
        self.placed.insert(form, placed);
        for frame in out {
            match width {
                1 => self.bytes.push((frame.saturating_add(128) >> 8) as u8),
                _ => self.bytes.extend(frame.to_le_bytes()),
            }
        }
    }

    /// A take's clip, with its offset counted from the first of the samples.
    pub fn clip(&self, module: &Module, take: &Take, form: Form) -> [u32; 3] {
        let Placed { offset, width, length, loop_start } = self.placed[&form];
        let skipped = form.scaled(form.start_of(module, take)) * width / 4;
        let flags = if width == 2 { PCM16 } else { 0 } | loop_start.map_or(0, |_| LOOPED);
        let start = loop_start.unwrap_or(skipped);
        [(offset + 4 * skipped) as u32, (length - start) as u32 | flags, (start - skipped) as u32]
    }
}

/// One frame of a sample that has been stretched by so many octaves, through a Lanczos filter.
fn resample(source: impl Fn(isize) -> Option<i16>, at: usize, octaves: i32) -> i16 {
    let centre = at as f64 * f64::from(-octaves).exp2();
    if octaves >= 0 && centre.fract() == 0.0 {
        return source(centre as isize).unwrap_or(0);
    }
    let (spread, taps) = (f64::from(0.max(-octaves)).exp2(), TAPS as f64);

    let (mut sum, mut weights) = (0.0, 0.0);
    for near in (centre - taps * spread).ceil() as isize..=(centre + taps * spread) as isize {
        let distance = (near as f64 - centre) / spread;
        let weight = lanczos(distance, taps);
        sum += weight * f64::from(source(near).unwrap_or(0));
        weights += weight;
    }
    (sum / weights).round() as i16
}
