//! Lockstep. Each console sends the host an input in every frame. Once the host has one from each
//! player, it logs them as a step, so steps have their place among the room's other events.

use super::checksum::mix;
use super::datagram::Reader;
use super::event::{Event, MAX_PLAYERS};
use super::stream::{HEAD, Log, Queue, RECORD, Stream, Tag};

/// The most bytes in an input.
pub(super) const INPUT: usize = 16;
pub(super) const DELAYS: core::ops::RangeInclusive<u8> = 2..=15;
/// The inputs that a console gives beyond its delay while it waits for a step, to make up the time later.
const SLACK: u8 = 8;
/// The steps between checksums. It is over the most inputs that a console can be ahead by, so all of
/// one step's checksums are logged before the next are due.
const CHECK_EVERY: u32 = 32;

/// The host's part: making steps.
pub(super) struct Collector {
    /// Counts the starts, so that an input from before the last is known.
    round: u16,
    /// A bit for each player.
    playing: u16,
    /// The next step's.
    pub(super) number: u32,
    inputs: [Stream<512>; MAX_PLAYERS],
}

impl Collector {
    pub(super) const fn new() -> Self {
        Self { round: 0, playing: 0, number: 0, inputs: [const { Stream::new() }; MAX_PLAYERS] }
    }

    pub(super) fn reset(&mut self, round: u16) {
        (self.round, self.playing, self.number) = (round, 0, 0);
    }

    pub(super) fn start(&mut self, players: u16, delay: u8, seed: u32, log: &mut Log) {
        (self.round, self.playing) = (self.round.wrapping_add(1), players);
        self.inputs.iter_mut().for_each(|inputs| inputs.restart(self.round));
        let (round, number) = (self.round.to_le_bytes(), self.number.to_le_bytes());
        let seed = mix(seed, self.round.into()).to_le_bytes();
        log.push(Tag::Start, 0, &[&round, &number, &seed, &[delay]], 0);
    }

    pub(super) fn remove(&mut self, player: usize) {
        self.playing &= !(1 << player);
    }

    /// `None` if no console that keeps the rules would have sent it.
    pub(super) fn add(&mut self, player: usize, mut body: Reader<'_>) -> Option<()> {
        let is_stale = body.u16()? != self.round || self.playing & 1 << player == 0;
        let inputs = &mut self.inputs[player];
        (is_stale || body.0.len() <= INPUT && inputs.push(Tag::Step, 0, &[body.0], 0)).then_some(())
    }

    /// Logs each step that has all its inputs.
    pub(super) fn make_steps(&mut self, log: &mut Log, buffer: &mut [u8; RECORD]) {
        const LARGEST: usize = MAX_PLAYERS * (1 + INPUT);
        let is_playing = |player: usize| self.playing & 1 << player != 0;
        while self.playing != 0
            && log.free() >= HEAD + LARGEST
            && (0..MAX_PLAYERS).all(|player| !is_playing(player) || self.inputs[player].len() > 0)
        {
            let (mut step, mut length) = ([0; LARGEST], 0);
            for (player, inputs) in
                self.inputs[..=self.playing.ilog2() as usize].iter_mut().enumerate()
            {
                length += 1;
                if is_playing(player)
                    && let Some(record) = inputs.record(inputs.start)
                {
                    step[length - 1] = 1 + record.length as u8;
                    step[length..][..record.length].copy_from_slice(inputs.body(record, buffer));
                    (inputs.start, length) = (record.end, length + record.length);
                }
            }
            log.push(Tag::Step, 0, &[&step[..length]], 0);
            self.number = self.number.wrapping_add(1);
        }
    }
}

/// Every console's part: giving inputs, and taking steps at an even pace.
pub(super) struct Pacer {
    pub(super) is_running: bool,
    round: u16,
    /// The next step's.
    number: u32,
    delay: u8,
    /// The inputs given whose steps are yet to be taken.
    ahead: u8,
    /// The steps that this frame may still take.
    allowance: u8,
    /// Rises with each frame whose step was late, and falls slowly otherwise.
    lateness: u8,
    /// The queue had no room for this frame's input.
    is_blocked: bool,
    /// Of every checksum since the start.
    sum: u32,
    /// The last step at which `sum` was sent, and what it was.
    checked: (u32, u32),
    /// A bit for each player who has been reported.
    drifted: u16,
}

impl Pacer {
    pub(super) const STOPPED: Self = Self {
        is_running: false,
        round: 0,
        number: 0,
        delay: 0,
        ahead: 0,
        allowance: 0,
        lateness: 0,
        is_blocked: false,
        sum: 0,
        checked: (0, 0),
        drifted: 0,
    };

    pub(super) fn start<M, I>(&mut self, mut body: Reader<'_>) -> Option<Event<M, I>> {
        let (round, number, seed) = (body.u16()?, body.u32()?, body.u32()?);
        let delay = body.u8().filter(|delay| DELAYS.contains(delay))?;
        *self = Self { is_running: true, round, number, delay, ..Self::STOPPED };
        Some(Event::Started { seed })
    }

    /// Once in each frame.
    pub(super) fn give(&mut self, input: &[u8], queue: &mut Queue) {
        let is_late = self.ahead > self.delay;
        self.lateness = if is_late { self.lateness + 4 } else { self.lateness.saturating_sub(1) };
        (self.allowance, self.is_blocked) = (2, false);
        if self.lateness >= 48 {
            // A console whose steps keep coming late is ahead of the others, so it lets a frame go by.
            self.lateness = 24;
        } else if self.ahead < self.delay + SLACK {
            self.is_blocked = !queue.push(Tag::Step, 0, &[&self.round.to_le_bytes(), input], 0);
            self.ahead += u8::from(!self.is_blocked);
        }
    }

    /// Whether to take a step that has arrived. A full queue may be waiting for the log to be read.
    pub(super) fn is_due(&self) -> bool {
        self.allowance > 0 && (self.ahead > self.delay || self.is_blocked)
    }

    pub(super) fn step<'a, M>(
        &mut self,
        mut body: Reader<'a>,
        queue: &mut Queue,
    ) -> Event<M, &'a [u8]> {
        let number = self.number;
        self.number = number.wrapping_add(1);
        self.ahead = self.ahead.saturating_sub(1);
        self.allowance = self.allowance.saturating_sub(1);
        if number.is_multiple_of(CHECK_EVERY) {
            self.checked = (number, self.sum);
            // If there is no room, the next one covers these steps too.
            let (round, sum) = (self.round.to_le_bytes(), self.sum.to_le_bytes());
            queue.push(Tag::Checksum, 0, &[&round, &number.to_le_bytes(), &sum], 0);
        }
        Event::Step { number, inputs: core::array::from_fn(|_| body.optional().flatten()) }
    }

    pub(super) fn check(&mut self, checksum: u32) {
        self.sum = mix(self.sum, checksum);
    }

    pub(super) fn compare<M, I>(
        &mut self,
        player: usize,
        mut body: Reader<'_>,
    ) -> Option<Event<M, I>> {
        let (round, step, sum) = (body.u16()?, body.u32()?, body.u32()?);
        let differs = round == self.round && step == self.checked.0 && sum != self.checked.1;
        (self.is_running && differs && self.drifted & 1 << player == 0).then(|| {
            self.drifted |= 1 << player;
            Event::Drifted { player, step }
        })
    }
}

#[cfg(test)]
mod tests;
