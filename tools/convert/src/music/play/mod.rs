//! Plays a song as its tracker would, and writes down what each note does in each tick.

mod channel;
mod effects;
mod pitch;
mod voice;

use std::collections::{BTreeSet, HashMap};

use anyhow::{Result, ensure};
use channel::Channel;

use super::module::{Cell, Effect, Format, Module, Order};

/// Over an hour at the usual tempo.
const MOST_TICKS: usize = 200_000;
/// Of all notes together.
const MOST_MOMENTS: usize = 4_000_000;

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
    tempo: u16,
    global_volume: i32,
    flow: Flow,
    /// S3M has one pattern loop for all channels.
    shared_loop: PatternLoop,
}

/// What a row's effects say about time.
#[derive(Default)]
struct Flow {
    row: usize,
    jump: Option<usize>,
    break_to: Option<usize>,
    loop_to: Option<usize>,
    repeats: Option<u8>,
    extra_ticks: usize,
    markers: Vec<u8>,
}

#[derive(Clone, Copy, Default)]
struct PatternLoop {
    start: usize,
    left: u8,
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
    let (mut performance, mut visited) = (Performance::default(), HashMap::new());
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

struct Sequencer<'a> {
    stage: Stage<'a>,
    channels: Vec<Channel>,
    first_order: usize,
    order: usize,
    row: usize,
}

impl<'a> Sequencer<'a> {
    fn new(module: &'a Module, performance: &'a mut Performance, order: usize) -> Self {
        let stage = Stage {
            module,
            performance,
            recording: true,
            speed: if module.speed == 0 { 6 } else { module.speed },
            tempo: if module.tempo == 0 { 125 } else { module.tempo.clamp(32, 1000) },
            global_volume: module.global_volume.into(),
            flow: Flow::default(),
            shared_loop: PatternLoop::default(),
        };
        let channels = module.channels.iter().copied().map(Channel::new).collect();
        Self { stage, channels, first_order: order, order, row: 0 }
    }

    /// Plays until it comes to a row that has been played. `visited` has each row's first tick.
    fn run(mut self, visited: &mut HashMap<(usize, usize), usize>) -> Result<()> {
        let back_to = loop {
            let (place, tick) = ((self.order, self.row), self.stage.performance.ticks.len());
            let is_looping = self.stage.shared_loop.left > 0
                || self.channels.iter().any(|channel| channel.pattern_loop.left > 0);
            let first = *visited.entry(place).or_insert(tick);
            // A loop that was left half done, or that never ends, must not hide the song's end.
            if first != tick && (!is_looping || tick - first > 20_000) {
                break first;
            }
            self.play_row()?;
        };
        let ticks = &mut self.stage.performance.ticks;
        let turn = ticks.len() - back_to;
        ticks.last_mut().expect("a row has played").back_to = Some(back_to);

        self.stage.recording = false;
        let mut played = 0;
        while played < turn && self.channels.iter().flat_map(Channel::takes).next().is_some() {
            played += self.play_row()?;
        }
        for take in self.channels.iter().flat_map(Channel::takes) {
            let take = &mut self.stage.performance.takes[take];
            take.endless = take.tick < back_to;
            if !take.endless {
                // It must make way for itself.
                take.moments.truncate(turn);
            }
        }
        Ok(())
    }

    /// A pattern that the file does not have is 64 empty rows.
    fn rows(&self) -> Option<&'a [Vec<Cell>]> {
        let Order::Pattern(number) = self.stage.module.orders[self.order] else { return None };
        self.stage.module.patterns.get(number).map(Vec::as_slice)
    }

    /// Gives how many ticks it took.
    fn play_row(&mut self) -> Result<usize> {
        let (cells, stage) = (self.rows().map_or(&[][..], |rows| &rows[self.row]), &mut self.stage);
        let tempo_before = stage.tempo;
        stage.flow = Flow { row: self.row, ..Flow::default() };
        for (index, channel) in self.channels.iter_mut().enumerate() {
            channel.start_row(stage, cells.get(index).copied().unwrap_or_default());
        }
        let turn = usize::from(stage.speed) + stage.flow.extra_ticks;
        let count = turn * (1 + usize::from(stage.flow.repeats.unwrap_or(0)));
        for tick in 0..count {
            self.channels.iter_mut().for_each(|channel| channel.tick(stage, tick, turn));
            let is_late = tick == 0 && count > 1 && stage.module.format == Format::Mod;
            // Whole frames, as the trackers that songs are written in have it.
            let length =
                (120_000 / u32::from(if is_late { tempo_before } else { stage.tempo })) as u16;
            self.channels.iter_mut().for_each(|channel| channel.sound(stage, length));
            if stage.recording {
                stage.performance.ticks.push(Tick {
                    length,
                    row: (tick == 0).then_some((self.order, self.row)),
                    markers: std::mem::take(&mut stage.flow.markers),
                    back_to: None,
                });
            }
            let Performance { ticks, moments, .. } = &*stage.performance;
            ensure!(ticks.len() <= MOST_TICKS, "it lasts over 200,000 ticks, the limit");
            ensure!(
                *moments <= MOST_MOMENTS,
                "its notes last over 4,000,000 ticks in all, the limit"
            );
        }
        self.next_row();
        Ok(count)
    }

    fn next_row(&mut self) {
        let Flow { jump, break_to, loop_to, repeats, .. } = self.stage.flow;
        let length = |this: &Self| this.rows().map_or(64, <[_]>::len);
        let leaves = jump.is_some() || break_to.is_some();
        let module = self.stage.module;
        self.row = match loop_to {
            Some(row) if !leaves || module.format == Format::It && jump.is_none() => row,
            _ if leaves => usize::MAX,
            _ => self.row + 1,
        };
        if self.row < length(self) {
            return;
        }
        let playable = |from: usize| {
            let found = (from..module.orders.len()).find(|&at| module.orders[at] != Order::Skip);
            found.filter(|&at| module.orders[at] != Order::End)
        };
        let restart = playable(module.restart.max(self.first_order)).unwrap_or(self.first_order);
        self.order = playable(jump.unwrap_or(self.order + 1)).unwrap_or(restart);
        self.row = break_to.filter(|&row| row < length(self)).unwrap_or(0);
        self.stage.shared_loop = PatternLoop::default();
        // ProTracker counts the end of a repeated row as one more step.
        if module.format == Format::Mod && leaves && repeats > Some(0) {
            self.stage.flow = Flow::default();
            self.next_row();
        }
    }
}

/// The effect that an `S` stands for.
fn special(parameter: u8) -> Option<(Effect, u8)> {
    let x = parameter & 15;
    let effect = match parameter >> 4 {
        1 => Effect::Glissando,
        2 => Effect::Finetune,
        3 => Effect::VibratoWave,
        4 => Effect::TremoloWave,
        5 => Effect::PanbrelloWave,
        6 => Effect::ExtraTicks,
        7 => Effect::NoteControl,
        8 => return Some((Effect::Pan, 17 * x)),
        9 if x < 2 => Effect::Surround,
        9 if x == 15 => Effect::Reverse,
        10 => Effect::HighOffset,
        11 => Effect::Loop,
        12 => Effect::Cut,
        13 => Effect::Delay,
        14 => Effect::RepeatRow,
        15 => Effect::Marker,
        _ => return None,
    };
    Some((effect, x))
}
