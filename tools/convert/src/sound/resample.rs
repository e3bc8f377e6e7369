//! From a file's rate and loop to the console's.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use anyhow::{Result, ensure};
use rayon::prelude::*;

use super::source::{Direction, Header, Loop};
use super::{LONG_LOOP, MIXER_RATE, Options};

const LOBES: f64 = 8.0;

/// The shape of the result, which is known before any sample is decoded.
pub(super) struct Plan {
    pub rate: u32,
    pub length: usize,
    pub loop_start: Option<usize>,
    /// A loop that is stretched to a whole number of samples, and filtered across its seam.
    fitted: Option<Loop>,
}

impl Plan {
    /// A long loop is made a multiple of `unit` samples.
    pub fn new(
        header: &Header,
        options: &Options,
        rates: RangeInclusive<u32>,
        unit: usize,
    ) -> Result<Self> {
        let rate = options.rate.unwrap_or(header.rate.min(MIXER_RATE));
        let (least, most) = rates.into_inner();
        ensure!(
            (least..=most).contains(&rate),
            "a rate of {rate} is not from {least} to {},{:03}",
            most / 1000,
            most % 1000
        );
        let ratio = f64::from(rate) / f64::from(header.rate);
        let scaled = |count: usize| (count as f64 * ratio).round() as usize;
        let (length, loop_start) = (scaled(header.length).max(1), options.loop_start.map(scaled));
        ensure!(loop_start.is_none_or(|start| start < length), "`loop_start` is past its end");

        let fitted = match options.loop_start {
            // A WAV file's result is stable from release to release.
            Some(_) if header.is_wav => None,
            Some(start) => Some(Loop { samples: start..usize::MAX, direction: Direction::Forward }),
            None => header.own_loop.clone(),
        };
        // Editors leave loops behind when a sound is trimmed.
        let fitted = fitted
            .map(|Loop { samples, direction }| Loop {
                samples: samples.start..samples.end.min(header.length),
                direction,
            })
            .filter(|fitted| !fitted.samples.is_empty());
        let Some(looped) = &fitted else { return Ok(Self { rate, length, loop_start, fitted }) };

        let mut period = scaled(looped.period()).max(1);
        if period > LONG_LOOP {
            period -= period % unit;
        }
        // The rate gives way, so that the loop keeps its pitch.
        let stretch = period as f64 / looped.period() as f64;
        let rate = ((f64::from(header.rate) * stretch).round() as u32).clamp(least, most);
        let start = (looped.samples.start as f64 * stretch).round() as usize;
        Ok(Self { rate, length: start + period, loop_start: Some(start), fitted })
    }

    /// One channel, in 16 bits.
    pub fn resample(&self, samples: &[f32]) -> Vec<i16> {
        let (Some(looped), Some(start)) = (&self.fitted, self.loop_start) else {
            return filter(samples, 0.0, samples.len() as f64 / self.length as f64, self.length);
        };
        let step = looped.period() as f64 / (self.length - start) as f64;
        let reach = (LOBES * step.max(1.0) + step) as usize + 1;
        let mut cycle = samples[looped.samples.clone()].to_vec();
        match looped.direction {
            Direction::Forward => {}
            Direction::Backward => cycle.reverse(),
            Direction::PingPong => {
                let back = samples[looped.samples.clone()].iter().rev().skip(1);
                cycle.extend(back.take(looped.period() - cycle.len()));
            }
        }
        let repeated = |skip, count| cycle.iter().cycle().skip(skip).take(count).copied();

        let mut intro = samples[..looped.samples.start].to_vec();
        let first = intro.len() as f64 - start as f64 * step;
        intro.extend(repeated(0, reach));
        let lead = reach.next_multiple_of(cycle.len()) - reach;
        let around = Vec::from_iter(repeated(lead, cycle.len() + 2 * reach));
        [
            filter(&intro, first, step, start),
            filter(&around, reach as f64, step, self.length - start),
        ]
        .concat()
    }
}

impl Loop {
    /// The samples before it repeats. A ping-pong plays each end once.
    fn period(&self) -> usize {
        match self.direction {
            Direction::PingPong => (2 * self.samples.len() - 2).max(1),
            _ => self.samples.len(),
        }
    }
}

/// The same sound in so many samples.
pub(super) fn stretched(samples: Vec<f32>, count: usize) -> Vec<f32> {
    if count == samples.len() {
        return samples;
    }
    let filtered = filter(&samples, 0.0, samples.len() as f64 / count as f64, count);
    filtered.into_iter().map(|sample| f32::from(sample) / 32768.0).collect()
}

/// The weight of a sample at this distance, in a filter that reaches `lobes` each way.
pub(crate) fn lanczos(distance: f64, lobes: f64) -> f64 {
    let sinc = |x: f64| if x == 0.0 { 1.0 } else { (PI * x).sin() / (PI * x) };
    sinc(distance) * sinc(distance / lobes)
}

/// `count` samples, `step` apart from `start`, through a Lanczos filter that stops aliasing.
fn filter(samples: &[f32], start: f64, step: f64, count: usize) -> Vec<i16> {
    let width = step.max(1.0);
    let filtered = |centre: f64| {
        let first = (centre - LOBES * width).ceil() as usize;
        let last = ((centre + LOBES * width) as usize).min(samples.len() - 1);
        let (sum, weights) = (first..=last).fold((0.0, 0.0), |(sum, weights), index| {
            let distance = (index as f64 - centre) / width;
            let weight = lanczos(distance, LOBES);
            (sum + weight * f64::from(samples[index]), weights + weight)
        });
        sum / weights
    };
    let sample = |index: usize| {
        let centre = start + index as f64 * step;
        let value = if step == 1.0 { samples[centre as usize].into() } else { filtered(centre) };
        (value * 32768.0).round() as i16
    };
    (0..count).into_par_iter().map(sample).collect()
}
