//! One column of a pattern: what it remembers, and the voices that it has started.

use rustc_hash::FxHashMap;

use super::Stage;
use super::oscillator::Oscillator;
use super::voice::{Controls, Voice};
use crate::music::module::{Action, Cell, ChannelSettings, Effect, Format, Module, Note};

/// The most notes that go on behind one channel's own.
const MOST_BEHIND: usize = 16;

#[derive(Default)]
pub struct Channel {
    /// This row's, with the effects' memories applied.
    pub cell: Cell,
    pub memory: FxHashMap<Effect, u8>,
    pub voice: Option<Voice>,
    pub background: Vec<Voice>,
    pub instrument: u8,
    pub key: Option<u8>,
    /// In IT, an instrument's number does not play the key again once it has been let go.
    pub is_key_up: bool,
    /// In semitones.
    pub finetune: f64,
    pub period: f64,
    pub target: Option<f64>,
    /// FastTracker remembers which way a portamento goes.
    pub is_target_higher: bool,
    pub glissando: bool,
    /// The period that Scream Tracker's arpeggios still start from, once a slide has followed one.
    pub before_arpeggio: Option<f64>,
    /// Each from 0 to 64.
    pub volume: i32,
    pub channel_volume: i32,
    /// Each from 0 to 256. In IT, a note's own pan lasts only as long as it does.
    pub pan: i32,
    pub note_pan: Option<i32>,
    /// What a panbrello last added, which IT keeps.
    pub held_pan: f64,
    /// In an XM, the volume and the pan of the last sample that started.
    pub defaults: (i32, Option<i32>),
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
    /// Whether it sounds, and for how many more ticks.
    pub tremor: Option<(bool, u8)>,
    pub retrigger_ticks: u8,
    /// Scream Tracker only counts on from a row that had the effect too.
    pub was_retriggering: bool,
    /// Whether this row's note has had its turn.
    has_struck: bool,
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

    pub fn act(&mut self, module: &Module, action: Action) {
        self.voice.iter_mut().for_each(|voice| voice.act(module, action));
    }

    pub fn restart_waves(&mut self) {
        self.vibrato.restart();
        self.tremolo.restart();
    }

    pub fn start_row(&mut self, module: &Module, cell: Cell) {
        self.was_retriggering = self.parameter(Effect::RetriggerAndSlide).is_some();
        if module.format == Format::S3m && !self.was_retriggering {
            self.retrigger_ticks = 0;
        }
        let cell = self.recall(module, cell);
        let last = std::mem::replace(&mut self.cell, cell);
        let was_missed = !std::mem::take(&mut self.has_struck);
        match (module.format, last.note) {
            (Format::Mod, Some(Note::On(key)))
                if was_missed && cell.note.is_none() && module.rules.amiga_limits =>
            {
                self.catch_up(module, key);
            }
            (Format::It, _) if was_missed && last.instrument != 0 => {
                self.instrument = last.instrument
            }
            _ => {}
        }
        // Scream Tracker slides on from an arpeggio's last note.
        let bends = self.parameter(Effect::PitchUp).or(self.parameter(Effect::PitchDown)).is_some();
        if module.rules.scream_tracker
            && bends
            && cell.note.is_none()
            && self.passing.semitones != 0.0
        {
            let from = *self.before_arpeggio.get_or_insert(self.period);
            self.period = from / (self.passing.semitones / 12.0).exp2();
        }
        self.announce(module);
    }

    /// A row that is repeated has several turns of `turn` ticks.
    pub fn tick(&mut self, stage: &mut Stage<'_>, tick: usize, turn: usize) {
        let (module, within) = (stage.module, tick % turn);
        let least = u8::from(module.format == Format::It);
        let delay = self.parameter(Effect::Delay).map_or(0, |ticks| usize::from(ticks.max(least)));
        self.passing = Controls::default();
        // A delayed note comes again in each turn.
        let strikes = if delay == 0 { tick == 0 } else { within == delay };
        let is_xm = module.format == Format::Xm;
        if strikes {
            self.has_struck = true;
            self.strike(stage, delay > 0);
            for effect in self.cell.effects.into_iter().flatten() {
                let is_off = self.cell.note == Some(Note::Off);
                if !(is_xm && delay > 0 && is_off && effect.0 == Effect::Pan) {
                    self.once(stage, effect);
                }
            }
        }
        // FastTracker's volume column does not wait, and loses its first tick.
        let runs = match is_xm {
            true => delay == 0 || tick > 0 && !(strikes && self.cell.instrument != 0),
            false => within >= delay,
        };
        let first = if is_xm { tick == 0 } else { within == delay };
        for effect in self.cell.effects.into_iter().flatten().filter(|_| runs) {
            let is_once = matches!(effect.0, Effect::ColumnFineUp | Effect::ColumnFineDown);
            let is_replaced = is_xm && strikes && delay > 0 && effect.0 == Effect::Portamento;
            if (tick < turn || !is_once) && !is_replaced {
                self.each_tick(stage, effect, within, first);
            }
        }
    }

    /// Sounds for a tick of so many 48,000ths of a second.
    pub fn sound(&mut self, stage: &mut Stage<'_>, length: u16) {
        self.background.retain(|voice| !voice.ended && voice.controls.gain > 0.0);
        if self.background.len() > MOST_BEHIND {
            self.background.remove(0);
        }
        // In an XM, a tremor's silence outlasts it.
        let is_held = stage.module.format == Format::Xm || self.parameter(Effect::Tremor).is_some();
        let is_silent = self.muted || is_held && matches!(self.tremor, Some((false, _)));
        if let Some(voice) = &mut self.voice {
            let volume = (f64::from(self.volume) + self.passing.gain).clamp(0.0, 64.0);
            let pan =
                f64::from(self.note_pan.unwrap_or(self.pan)) + self.passing.pan + self.held_pan;
            voice.controls = Controls {
                period: self.period + self.passing.period,
                semitones: self.passing.semitones,
                gain: if is_silent {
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
