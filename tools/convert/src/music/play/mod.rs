//! Plays a song as its tracker would, and writes down what each note does in each tick.

mod channel;
mod effects;
mod memory;
mod notes;
mod oscillator;
mod pitch;
mod sequence;
mod voice;

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use sequence::{Sequencer, Visited};

use super::module::{Module, Order};

/// A song, with nothing left to work out.
#[derive(Default)]
pub struct Performance {
    pub ticks: Vec<Tick>,
    /// In the order that they start.
    pub takes: Vec<Take>,
    /// How many of the ticks are the song from its start. The rest are only reached by a jump.
    pub main_ticks: usize,
    pub losses: BTreeSet<String>,
    moments: usize,
}

#[derive(Default)]
pub struct Tick {
    /// In 48,000ths of a second.
    pub length: u16,
    /// The order and the row that start here.
    pub row: Option<(usize, usize)>,
    pub markers: Vec<u8>,
    /// If the song ends here, the tick that it goes back to.
    pub back_to: Option<usize>,
}

/// One playing of a sample.
#[derive(Clone)]
pub struct Take {
    pub tick: usize,
    pub sample: usize,
    /// Whether it keeps to the sample's sustain loop.
    pub sustained: bool,
    /// The frame that it starts from.
    pub from: usize,
    /// One for each tick in which it sounds.
    pub moments: Vec<Moment>,
    /// Ticks for which it kept its channel once its sample had ended.
    pub spare: usize,
    pub endless: bool,
}

#[derive(Clone, Copy)]
pub struct Moment {
    /// Frames a second.
    pub rate: f32,
    /// Of the left speaker and the right together.
    pub gain: f32,
    /// The right speaker's share.
    pub pan: f32,
    /// Whether the right speaker should have it upside down.
    pub surround: bool,
}

/// What the channels share.
struct Stage<'a> {
    module: &'a Module,
    performance: &'a mut Performance,
    /// False past the song's end, where it only plays on to see what becomes of the last notes.
    recording: bool,
    speed: u8,
    tempo: f64,
    global_volume: i32,
}

impl Stage<'_> {
    fn lose(&mut self, what: &str) {
        if !self.performance.losses.contains(what) {
            self.performance.losses.insert(what.into());
        }
    }
}

/// Plays from the start, and then from each order that has not been reached.
pub fn perform(module: &Module) -> Result<Performance> {
    let (mut performance, mut visited) = (Performance::default(), Visited::new());
    for (order, _) in module.orders.iter().enumerate().filter(|o| matches!(o.1, Order::Pattern(_)))
    {
        if !visited.keys().any(|&(seen, _)| seen == order) {
            Sequencer::new(module, &mut performance, order).run(&mut visited)?;
            if performance.main_ticks == 0 {
                performance.main_ticks = performance.ticks.len();
            }
        }
    }
    ensure!(!performance.ticks.is_empty(), "its order list has no patterns");
    Ok(performance)
}
