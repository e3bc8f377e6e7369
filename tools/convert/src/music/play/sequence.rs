//! The order in which rows play, and how long each takes.

use std::collections::HashMap;

use anyhow::{Result, ensure};

use super::channel::Channel;
use super::{Performance, Stage, Tick};
use crate::music::module::{Cell, Effect, Format, Module, Order, TempoMode};

/// Over an hour at the usual tempo.
const MOST_TICKS: usize = 200_000;
/// Of all notes together.
const MOST_MOMENTS: usize = 4_000_000;
/// What a step of the score can hold, in 48,000ths of a second.
const LONGEST_TICK: f64 = 4095.0;

/// What a row's effects say about time.
#[derive(Default)]
struct Flow {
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

/// The first tick of each order and row, with each count of turns that the pattern loops have left.
pub type Visited = HashMap<(usize, usize), HashMap<Vec<u8>, usize>>;

pub struct Sequencer<'a> {
    stage: Stage<'a>,
    channels: Vec<Channel>,
    /// One for each channel, though S3M has only the first.
    loops: Vec<PatternLoop>,
    /// FastTracker starts the next pattern where this one's loop started.
    next_start: usize,
    first_order: usize,
    order: usize,
    row: usize,
}

impl<'a> Sequencer<'a> {
    pub fn new(module: &'a Module, performance: &'a mut Performance, order: usize) -> Self {
        let stage = Stage {
            module,
            performance,
            recording: true,
            speed: if module.speed == 0 { 6 } else { module.speed },
            tempo: if module.tempo == 0.0 { 125.0 } else { module.tempo.clamp(31.0, 1000.0) },
            global_volume: module.global_volume.into(),
        };
        let channels = Vec::from_iter(module.channels.iter().copied().map(Channel::new));
        let loops = vec![PatternLoop::default(); channels.len()];
        Self { stage, channels, loops, next_start: 0, first_order: order, order, row: 0 }
    }

    /// Plays until it comes to a row that has been played, with its loops as they were then.
    pub fn run(mut self, visited: &mut Visited) -> Result<()> {
        let back_to = loop {
            let tick = self.stage.performance.ticks.len();
            let visits = visited.entry((self.order, self.row)).or_default();
            let before = *visits.entry(self.loops.iter().map(|l| l.left).collect()).or_insert(tick);
            let first = visits.values().copied().min().unwrap_or(tick);
            if before != tick {
                break before;
            }
            // Loops that are left half done, in several channels, could take very long to agree.
            if tick - first > 20_000 {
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
        let cells = self.rows().map_or(&[][..], |rows| &rows[self.row]);
        let (module, tempo_before, mut flow) =
            (self.stage.module, self.stage.tempo, Flow::default());
        for index in 0..self.channels.len() {
            self.channels[index].start_row(module, cells.get(index).copied().unwrap_or_default());
            if let Some(effect) = self.channels[index].cell.effects[1] {
                self.steer(&mut flow, index, effect);
            }
        }
        let stage = &mut self.stage;
        let turn = usize::from(stage.speed) + flow.extra_ticks;
        let count = turn * (1 + usize::from(flow.repeats.unwrap_or(0)));
        for tick in 0..count {
            self.channels.iter_mut().for_each(|channel| channel.tick(stage, tick, turn));
            let is_late = tick == 0
                && module.format == Format::Mod
                && (count > 1 || module.rules.amiga_limits);
            let length = stage.tick_length(if is_late { tempo_before } else { stage.tempo });
            self.channels.iter_mut().for_each(|channel| channel.sound(stage, length));
            if stage.recording {
                stage.performance.ticks.push(Tick {
                    length,
                    row: (tick == 0).then_some((self.order, self.row)),
                    markers: std::mem::take(&mut flow.markers),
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
        self.next_row(&flow);
        Ok(count)
    }

    /// Acts on an effect, if it says how the song goes on.
    fn steer(&mut self, flow: &mut Flow, channel: usize, (effect, x): (Effect, u8)) {
        let module = self.stage.module;
        match (effect, module.format) {
            (Effect::Speed, _) if x > 0 => self.stage.speed = x,
            (Effect::Tempo, _) if x >= 32 => self.stage.tempo = x.into(),
            (Effect::Jump, Format::S3m) => flow.jump = Some(x.into()),
            (Effect::Jump, Format::It) => (flow.jump, flow.loop_to) = (Some(x.into()), None),
            (Effect::Jump, _) => (flow.jump, flow.break_to) = (Some(x.into()), None),
            (Effect::Break, Format::S3m) if x >= 64 => {}
            (Effect::Break, _) => flow.break_to = Some(x.into()),
            (Effect::RepeatRow, Format::S3m) if x == 0 => {}
            (Effect::RepeatRow, Format::S3m | Format::It) => {
                flow.repeats = flow.repeats.or(Some(x))
            }
            (Effect::RepeatRow, _) => flow.repeats = Some(x),
            (Effect::ExtraTicks, _) => flow.extra_ticks += usize::from(x),
            (Effect::Marker, _) => flow.markers.push(x),
            (Effect::Loop, format) => {
                let state = &mut self.loops[if format == Format::S3m { 0 } else { channel }];
                if x == 0 {
                    state.start = self.row;
                    return;
                }
                state.left = if state.left == 0 { x } else { state.left - 1 };
                if state.left > 0 {
                    flow.loop_to = Some(state.start);
                    // FastTracker keeps the row of a loop and of a break in one place.
                    if module.rules.fasttracker {
                        self.next_start = state.start;
                        flow.break_to = flow.break_to.or(flow.jump).map(|_| state.start);
                    }
                } else if module.is_s3m_or_it() {
                    state.start = self.row + 1;
                }
            }
            _ => {}
        }
    }

    fn next_row(&mut self, &Flow { jump, break_to, loop_to, repeats, .. }: &Flow) {
        let length = |this: &Self| this.rows().map_or(64, <[_]>::len);
        let module = self.stage.module;
        let stays = loop_to.is_some() && module.format == Format::It;
        let leaves = (jump.is_some() || break_to.is_some()) && !stays;
        self.row = if leaves { usize::MAX } else { loop_to.unwrap_or(self.row + 1) };
        if self.row < length(self) {
            return;
        }
        let playable = |from: usize| {
            let found = (from..module.orders.len()).find(|&at| module.orders[at] != Order::Skip);
            found.filter(|&at| module.orders[at] != Order::End)
        };
        let restart = playable(module.restart.max(self.first_order)).unwrap_or(self.first_order);
        self.order = playable(jump.unwrap_or(self.order + 1)).unwrap_or(restart);
        let start = std::mem::take(&mut self.next_start);
        let row = if leaves { break_to.unwrap_or(0) } else { start };
        self.row = if row < length(self) { row } else { 0 };
        if module.format == Format::S3m {
            self.loops[0] = PatternLoop::default();
        }
        // ProTracker counts the end of a repeated row as one more step.
        if module.format == Format::Mod && leaves && repeats > Some(0) {
            self.next_row(&Flow::default());
        }
    }
}

impl Stage<'_> {
    /// In 48,000ths of a second.
    fn tick_length(&mut self, tempo: f64) -> u16 {
        let length = match self.module.tempo_mode {
            // Whole frames, as the trackers that songs are written in have it.
            TempoMode::Classic => (120_000.0 / tempo).floor(),
            TempoMode::TicksASecond => (48_000.0 / tempo).floor(),
            TempoMode::BeatsOf(rows) => {
                (2_880_000.0 / (tempo * rows * f64::from(self.speed))).round()
            }
        };
        if length > LONGEST_TICK {
            self.lose("ticks of over 85 ms play too fast; use more ticks a row");
        }
        length.clamp(48.0, LONGEST_TICK) as u16
    }
}
