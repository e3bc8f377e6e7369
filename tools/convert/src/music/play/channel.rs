//! One column of a pattern: its notes and instruments, and the voices that they start.

use std::collections::BTreeMap;

use super::effects::Oscillator;
use super::voice::{Controls, Shape, Voice};
use super::{PatternLoop, Stage};
use crate::music::module::{
    Action, Cell, ChannelSettings, Duplicate, Effect, Format, MIDDLE, Module, Note,
};

/// The most notes that go on behind one channel's own.
const MOST_BEHIND: usize = 16;

#[derive(Default)]
pub struct Channel {
    /// This row's, with the effects' memories applied.
    pub cell: Cell,
    pub memory: BTreeMap<Effect, u8>,
    pub voice: Option<Voice>,
    pub background: Vec<Voice>,
    pub instrument: u8,
    pub key: Option<u8>,
    pub period: f64,
    pub target: Option<f64>,
    pub glissando: bool,
    /// Each from 0 to 64.
    pub volume: i32,
    pub channel_volume: i32,
    /// Each from 0 to 256. In IT, a note's own pan lasts only as long as it does.
    pub pan: i32,
    pub note_pan: Option<i32>,
    /// Whether the channel is in surround, and whether its note is.
    pub surround: bool,
    pub note_surround: bool,
    pub muted: bool,
    pub high_offset: usize,
    /// Where a note with no instrument starts, in a MOD or an S3M.
    pub kept_offset: usize,
    pub vibrato: Oscillator,
    pub tremolo: Oscillator,
    pub panbrello: Oscillator,
    pub tremor_ticks: u8,
    pub retrigger_ticks: u8,
    pub pattern_loop: PatternLoop,
    /// What effects add for this tick alone. The gain is in 64ths.
    pub passing: Controls,
}

impl Channel {
    pub fn new(ChannelSettings { pan, volume, muted, surround }: ChannelSettings) -> Self {
        Self { pan: pan.into(), channel_volume: volume.into(), muted, surround, ..Self::default() }
    }

    /// Those that are still being written down.
    pub fn takes(&self) -> impl Iterator<Item = usize> {
        self.voice.iter().chain(&self.background).filter_map(|voice| voice.take)
    }

    pub fn parameter(&self, wanted: Effect) -> Option<u8> {
        self.cell.effects.iter().flatten().find(|effect| effect.0 == wanted).map(|effect| effect.1)
    }

    /// The instrument, and the note and the sample that it has for this key.
    fn look_up(&self, module: &Module, key: u8) -> Option<(usize, u8, usize)> {
        let instrument = usize::from(self.instrument).checked_sub(1)?;
        let (note, sample) = (*module.instruments.get(instrument)?.keys.get(usize::from(key))?)?;
        (sample < module.samples.len()).then_some((instrument, note, sample))
    }

    /// Acts on the cell's note and instrument.
    pub fn strike(&mut self, stage: &mut Stage<'_>) {
        let (module, Cell { mut note, instrument, .. }) = (stage.module, self.cell);
        let is_sounding = self.voice.as_ref().is_some_and(|voice| !voice.ended);
        if instrument != 0 {
            if module.format == Format::It && (instrument != self.instrument || !is_sounding) {
                note = note.or(self.key.map(Note::On));
            }
            (self.instrument, self.kept_offset) = (instrument, 0);
        }
        let slides = self
            .parameter(Effect::Portamento)
            .or(self.parameter(Effect::PortamentoAndSlide))
            .is_some();
        let slides = slides
            && match module.format {
                Format::Xm => true,
                Format::Mod => self.voice.is_some(),
                Format::S3m | Format::It => is_sounding,
            };
        if let Some(Note::On(key)) = note {
            let is_ignored = module.format == Format::It && !module.rules.samples_only;
            if is_ignored && self.look_up(module, key).is_none() {
                return;
            }
            self.key = Some(key);
            if slides { self.aim(module, key) } else { self.start(stage, key) }
        }
        if instrument != 0 {
            self.take_defaults(module, note);
        }
        match note {
            Some(Note::Off) => self.key_off(module),
            Some(Note::Cut) => {
                self.key = None;
                self.act(module, Action::Cut);
            }
            Some(Note::Fade) => self.act(module, Action::Fade),
            _ => {}
        }
    }

    pub fn act(&mut self, module: &Module, action: Action) {
        self.voice.iter_mut().for_each(|voice| voice.act(module, action));
    }

    pub fn key_off(&mut self, module: &Module) {
        let is_shaped =
            self.voice.as_ref().is_some_and(|voice| voice.envelope(module, 0).is_some());
        if module.format == Format::Xm && !is_shaped {
            self.volume = 0;
        }
        self.act(module, Action::Off);
    }

    /// Makes a note the target of a portamento.
    fn aim(&mut self, module: &Module, key: u8) {
        let found = self.look_up(module, key);
        let Some(voice) = &mut self.voice else { return };
        if let Some((instrument, _, sample)) = found.filter(|_| module.format == Format::It) {
            if self.cell.instrument != 0
                && (module.rules.compatible_gxx || instrument != voice.instrument)
            {
                (voice.instrument, voice.shape) =
                    (instrument, Shape::new(&module.instruments[instrument]));
            }
            if sample != voice.sample && !module.rules.compatible_gxx {
                voice.restart(module, sample, 0);
            }
        }
        let tuned = found.filter(|_| module.format == Format::Mod).map_or(voice.sample, |f| f.2);
        let sample = &module.samples[tuned];
        self.target = Some(module.period(found.map_or(key, |f| f.1), sample, sample.finetune));
    }

    fn start(&mut self, stage: &mut Stage<'_>, key: u8) {
        let module = stage.module;
        let (old, found) = (self.voice.take(), self.look_up(module, key));
        let Some((number, note, index)) = found else { return };
        let (instrument, sample) = (&module.instruments[number], &module.samples[index]);
        if instrument.filtered {
            stage.lose("instruments' filters are left out");
        }
        if instrument.random {
            stage.lose("instruments' random volume and pan are left out");
        }
        let mut shape = Shape::new(instrument);
        if let Some(mut old) = old {
            if module.format == Format::Xm && self.cell.instrument == 0 {
                shape = old.shape;
            }
            for (which, envelope) in instrument.envelopes.iter().enumerate() {
                if envelope
                    .as_ref()
                    .is_some_and(|e| e.carry && old.instrument == number && !old.ended)
                {
                    shape.ticks[which] = old.shape.ticks[which];
                }
            }
            old.act(module, old.action);
            self.background.push(old);
        }
        if let Some((duplicate, action)) = instrument.duplicate {
            let is_duplicate = |voice: &&mut Voice| match duplicate {
                _ if voice.instrument != number => false,
                Duplicate::Note => voice.key == key,
                Duplicate::Sample => voice.sample == index,
                Duplicate::Instrument => true,
            };
            self.background
                .iter_mut()
                .filter(is_duplicate)
                .for_each(|voice| voice.act(module, action));
        }

        let mut voice = Voice {
            instrument: number,
            key,
            action: instrument.new_note,
            shape,
            ..Voice::default()
        };
        let offset = self.offset(module);
        let end = sample.repeat.map_or(sample.frames.len(), |repeat| repeat.end);
        let frame = match (module.format, sample.repeat) {
            _ if offset < end => Some(offset),
            (Format::It, _) if !module.rules.old_effects => Some(0),
            (Format::Mod | Format::It, Some(repeat)) => Some(repeat.start),
            (Format::S3m, Some(repeat)) => Some(repeat.frame(offset)),
            _ => None,
        };
        voice.restart(module, index, frame.unwrap_or(0));
        voice.ended |= frame.is_none();
        self.voice = Some(voice);

        let finetune = match (self.parameter(Effect::Finetune), module.format) {
            (Some(x), Format::Mod) => f64::from((x << 4) as i8) / 128.0,
            (Some(x), Format::Xm | Format::S3m) => (f64::from(x) - 8.0) / 8.0,
            _ => sample.finetune,
        };
        self.period = module.period(note, sample, finetune);
        self.vibrato.restart();
        self.note_surround = self.surround
            && (module.format != Format::It || sample.pan.or(instrument.pan).is_none());
        if module.format == Format::It {
            let (step, centre) = instrument.pitch_pan;
            let pan = sample.pan.or(instrument.pan).map_or(self.pan, i32::from);
            let spread = step * (f64::from(key) - f64::from(centre));
            (self.note_pan, self.target) = (Some((pan + spread as i32).clamp(0, 256)), None);
        } else {
            self.tremolo.restart();
        }
        if module.format == Format::S3m {
            self.target = Some(self.period);
        }
        self.retrigger_ticks = 0;
    }

    /// The frame that this cell's note starts from.
    fn offset(&mut self, module: &Module) -> usize {
        let given = self.parameter(Effect::Offset).map(|x| usize::from(x) << 8 | self.high_offset);
        match (module.format, given) {
            // ProTracker moves the sample's start on, both before the note and after it.
            (Format::Mod, Some(offset)) if module.rules.amiga_limits => {
                self.kept_offset += 2 * offset;
                return self.kept_offset - offset;
            }
            (Format::S3m, Some(offset)) => self.kept_offset = offset,
            _ => {}
        }
        given.unwrap_or(self.kept_offset)
    }

    /// What an instrument's number does, with a note or without.
    fn take_defaults(&mut self, module: &Module, note: Option<Note>) {
        if module.format == Format::Xm {
            let Some(voice) = &mut self.voice else { return };
            let sample = &module.samples[voice.sample];
            (self.volume, self.pan) =
                (sample.volume.into(), sample.pan.map_or(self.pan, i32::from));
            if note != Some(Note::Off) {
                voice.shape = Shape::new(&module.instruments[voice.instrument]);
                self.vibrato.restart();
                self.tremolo.restart();
                (self.tremor_ticks, self.retrigger_ticks) = (0, 0);
            }
        } else if let Some((_, _, sample)) = self.look_up(module, self.key.unwrap_or(MIDDLE)) {
            if module.format == Format::Mod || !module.samples[sample].frames.is_empty() {
                self.volume = module.samples[sample].volume.into();
            }
            if let Some(voice) = self.voice.as_mut().filter(|_| module.format == Format::Mod) {
                voice.next_sample = Some(sample).filter(|&sample| sample != voice.sample);
            }
        }
    }

    /// Sounds for a tick of so many 48,000ths of a second.
    pub fn sound(&mut self, stage: &mut Stage<'_>, length: u16) {
        self.background.retain(|voice| !voice.ended && voice.controls.gain > 0.0);
        if self.background.len() > MOST_BEHIND {
            self.background.remove(0);
        }
        if let Some(voice) = &mut self.voice {
            let volume = (f64::from(self.volume) + self.passing.gain).clamp(0.0, 64.0);
            let pan = f64::from(self.note_pan.unwrap_or(self.pan)) + self.passing.pan;
            voice.controls = Controls {
                period: self.period + self.passing.period,
                semitones: self.passing.semitones,
                gain: if self.muted {
                    0.0
                } else {
                    volume * f64::from(self.channel_volume) / 4096.0
                },
                pan: pan.clamp(0.0, 256.0),
                surround: self.note_surround,
            };
        }
        self.voice
            .iter_mut()
            .chain(&mut self.background)
            .for_each(|voice| voice.sound(stage, length));
    }
}
