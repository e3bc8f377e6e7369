//! A note that sounds: its place in its sample, its envelopes and its fade.

use super::{Moment, Stage, Take};
use crate::music::module::{Action, Envelope, Format, Instrument, Loop, Module};

/// What its channel's effects make of a note. One in the background keeps the last.
#[derive(Clone, Copy, Default)]
pub struct Controls {
    pub period: f64,
    pub semitones: f64,
    /// From 0 to 1.
    pub gain: f64,
    /// From 0 to 256.
    pub pan: f64,
    pub surround: bool,
}

/// What starts afresh with an instrument.
#[derive(Clone, Copy, Default)]
pub struct Shape {
    /// For volume, pan and pitch.
    pub ticks: [u32; 3],
    pub enabled: [bool; 3],
    pub released: bool,
    pub fading: bool,
    pub faded: f64,
    /// What each tick of a fade takes.
    pub fade: f64,
    /// The envelopes' last values.
    pub values: [Option<f64>; 3],
    /// Its ticks in all, and those before key-off.
    pub age: u32,
    pub held: u32,
}

impl Shape {
    pub fn new(instrument: &Instrument) -> Self {
        let enabled =
            instrument.envelopes.each_ref().map(|e| e.as_ref().is_some_and(|e| e.enabled));
        Self { enabled, fade: instrument.fade, ..Self::default() }
    }

    /// Where it has got to, with the envelopes that another has.
    pub fn for_instrument(self, other: Self) -> Self {
        Self { enabled: other.enabled, values: other.values, ..self }
    }
}

#[derive(Clone, Default)]
pub struct Voice {
    pub instrument: usize,
    pub sample: usize,
    pub key: u8,
    pub action: Action,
    pub controls: Controls,
    pub shape: Shape,
    /// Frames played.
    pub position: f64,
    pub sustained: bool,
    /// Whether its sample has run out, or it has been cut or has faded away.
    pub ended: bool,
    /// The sample whose loop follows this one's.
    pub next_sample: Option<usize>,
    /// Where it is being written down.
    pub take: Option<usize>,
    pub started: bool,
}

impl Voice {
    fn repeat(&self, module: &Module) -> Option<Loop> {
        let sample = &module.samples[self.sample];
        if self.sustained { sample.sustain } else { sample.repeat }
    }

    /// Plays a sample from an effect's offset, which may be past its end.
    pub fn seek(&mut self, module: &Module, index: usize, offset: usize) {
        let sample = &module.samples[index];
        let end = sample.repeat.map_or(sample.frames.len(), |repeat| repeat.end);
        let frame = match (module.format, sample.repeat) {
            _ if offset < end => Some(offset),
            (Format::It, _) if !module.rules.old_effects => Some(0),
            (Format::Mod | Format::It, Some(repeat)) => Some(repeat.start),
            (Format::S3m, Some(repeat)) => Some(repeat.frame(offset)),
            _ => None,
        };
        self.restart(module, index, frame.unwrap_or(0));
        self.ended |= frame.is_none();
    }

    fn restart(&mut self, module: &Module, sample: usize, frame: usize) {
        self.sustained = module.samples[sample].sustain.is_some() && !self.shape.released;
        (self.sample, self.position, self.next_sample) = (sample, frame as f64, None);
        self.ended = self.repeat(module).is_none() && frame >= module.samples[sample].frames.len();
        (self.take, self.started) = (None, false);
    }

    pub fn act(&mut self, module: &Module, action: Action) {
        match action {
            Action::Cut => (self.ended, self.take) = (true, None),
            Action::Continue => {}
            Action::Fade => self.shape.fading = true,
            Action::Off => {
                let envelope = self.envelope(module, 0);
                self.shape.released = true;
                self.shape.fading |=
                    module.format == Format::Xm || envelope.is_none_or(|e| e.repeat.is_some());
                if let Some(held) = self.repeat(module).filter(|_| self.sustained && !self.ended) {
                    self.restart(module, self.sample, held.frame(self.position as usize));
                }
            }
        }
    }

    pub fn envelope<'a>(&self, module: &'a Module, which: usize) -> Option<&'a Envelope> {
        let envelope = module.instruments[self.instrument].envelopes[which].as_ref();
        envelope.filter(|_| self.shape.enabled[which])
    }

    /// Gives an envelope's value, and moves it on.
    fn follow(&mut self, module: &Module, which: usize) -> Option<f64> {
        let Some(envelope) = self.envelope(module, which) else {
            // An effect only pauses it.
            return self.shape.values[which];
        };
        let now = self.shape.ticks[which];
        let is_released = match &envelope.sustain {
            // A pan that has come to rest stays there.
            Some(point)
                if module.rules.fasttracker && which == 1 && self.shape.held > point.start =>
            {
                false
            }
            _ => self.shape.released,
        };
        let sustain = envelope.sustain.as_ref().filter(|_| !is_released);
        let repeat = envelope.repeat.as_ref();
        let back = if module.format == Format::Xm {
            // A loop that ends on the sustain point is left at key-off.
            let is_left = |end| envelope.sustain.as_ref().is_some_and(|held| held.start == end);
            let repeat = repeat.filter(|repeat| !(self.shape.released && is_left(repeat.end)));
            sustain.into_iter().chain(repeat).find(|range| now + 1 == range.end)
        } else {
            sustain.or(repeat).filter(|range| now + 1 >= range.end)
        };
        self.shape.ticks[which] = back.map_or(now + 1, |range| range.start);
        let (value, last) = (envelope.value(now), envelope.points[envelope.points.len() - 1].0);
        if module.format == Format::It && which == 0 && back.is_none() && now >= last {
            self.shape.fading = true;
            self.shape.faded += f64::from(value <= 0.0);
        }
        Some(value)
    }

    fn moment(&mut self, stage: &Stage<'_>) -> Moment {
        let module = stage.module;
        let (instrument, sample) =
            (&module.instruments[self.instrument], &module.samples[self.sample]);
        let [volume, swing, bend] = [0, 1, 2].map(|which| self.follow(module, which));
        self.shape.values = [volume, swing, bend];
        let Controls { mut period, mut semitones, gain, pan, surround } = self.controls;
        if self.shape.fading {
            self.shape.faded += self.shape.fade;
        }
        self.shape.age += 1;
        self.shape.held += u32::from(!self.shape.released);
        let (vibrato, Shape { age, held, released, .. }) = (sample.vibrato, self.shape);
        let depth = match vibrato.growth * f64::from(held) {
            // At key-off, FastTracker loses a sweep that is under way.
            grown if module.rules.fasttracker && released && grown <= vibrato.depth => {
                vibrato.growth
            }
            _ => vibrato.depth.min(vibrato.growth * f64::from(age)),
        };
        if module.format == Format::Xm {
            period -= depth * vibrato.wave.at(age * u32::from(vibrato.speed));
        } else if vibrato.speed > 0 {
            semitones += depth * vibrato.wave.at((age - 1) * u32::from(vibrato.speed)) / 64.0;
        }
        semitones += bend.unwrap_or(0.0) / 2.0;

        let gain = gain * volume.unwrap_or(64.0).clamp(0.0, 64.0) / 64.0
            * (1.0 - self.shape.faded).max(0.0)
            * (instrument.gain * sample.gain * f64::from(stage.global_volume) / 128.0);
        let pan =
            (pan + swing.unwrap_or(0.0) / 32.0 * pan.min(256.0 - pan)).clamp(0.0, 256.0) / 256.0;
        let pan = if surround { 0.5 } else { pan };
        let [left, right] = [1.0 - pan, pan]
            .map(|side| if module.rules.square_root_pan { side.sqrt() } else { side });
        Moment {
            rate: (module.rate(period) * (semitones / 12.0).exp2()) as f32,
            gain: (gain * (left + right)) as f32,
            pan: (right / (left + right)) as f32,
            surround,
        }
    }

    /// Sounds for a tick of so many 48,000ths of a second.
    pub fn sound(&mut self, stage: &mut Stage<'_>, length: u16) {
        let module = stage.module;
        let moment = self.moment(stage);
        let frames = f64::from(moment.rate) * f64::from(length) / 48_000.0;
        self.swap_sample(module, frames);
        let performance = &mut *stage.performance;
        if !self.started && !self.ended && stage.recording {
            self.take = Some(performance.takes.len());
            performance.takes.push(Take {
                tick: performance.ticks.len(),
                sample: self.sample,
                sustained: self.sustained,
                from: self.position as usize,
                moments: Vec::new(),
                spare: 0,
                endless: false,
            });
        }
        self.started = true;
        if let Some(take) = self.take.map(|take| &mut performance.takes[take]) {
            if !self.ended {
                take.moments.push(moment);
                performance.moments += 1;
            } else if take.spare <= 3 * take.moments.len() {
                // At four times the tempo, the sample lasts four times as many ticks.
                take.spare += 1;
            } else {
                self.take = None;
            }
        }
        self.position += frames;
        self.ended |= self.repeat(module).is_none()
            && self.position >= module.samples[self.sample].frames.len() as f64;
        if module.format == Format::It && self.shape.faded >= 1.0 {
            self.act(module, Action::Cut);
        }
    }

    /// An Amiga changes sample at the end of a loop. This changes at the nearest tick.
    fn swap_sample(&mut self, module: &Module, frames: f64) {
        let Some(next) = self.next_sample else { return };
        let position = self.position as usize;
        let is_due = self.ended
            || self.repeat(module).is_some_and(|repeat| {
                (repeat.end - repeat.frame(position)) as f64 <= frames / 2.0
                    || position >= repeat.end
                        && ((repeat.frame(position) - repeat.start) as f64) < frames / 2.0
            });
        if is_due {
            let start = module.samples[next].repeat.map_or(usize::MAX, |repeat| repeat.start);
            self.restart(module, next, start);
        }
    }
}
