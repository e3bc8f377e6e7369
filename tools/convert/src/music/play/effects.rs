//! What each effect does, at the start of a row and in each of its ticks.

use super::channel::Channel;
use super::voice::Controls;
use super::{Stage, special};
use crate::music::module::Effect::{self, *};
use crate::music::module::{Action, Cell, Format, Module, Note, Wave};

/// A vibrato, a tremolo or a panbrello.
#[derive(Default)]
pub struct Oscillator {
    wave: Wave,
    keeps_phase: bool,
    /// 256 to a cycle.
    phase: u32,
    speed: u8,
    depth: u8,
}

impl Oscillator {
    pub fn restart(&mut self) {
        if !self.keeps_phase {
            self.phase = 0;
        }
    }

    fn set_wave(&mut self, number: u8) {
        (self.wave, self.keeps_phase) = (Wave::numbered(number), number & 4 != 0);
    }

    /// A half that is zero stays as it was.
    fn set(&mut self, parameter: u8) {
        self.speed = if parameter >> 4 == 0 { self.speed } else { parameter >> 4 };
        self.depth = if parameter & 15 == 0 { self.depth } else { parameter & 15 };
    }

    fn value(&self) -> f64 {
        self.wave.at(self.phase) * f64::from(self.depth)
    }

    fn advance(&mut self, steps: u32) {
        self.phase += steps * u32::from(self.speed);
    }
}

impl Module {
    fn is_s3m_or_it(&self) -> bool {
        matches!(self.format, Format::S3m | Format::It)
    }

    /// The effect whose last parameter stands in for a zero in this one.
    fn memory_of(&self, effect: Effect) -> Option<Effect> {
        Some(match (self.format, effect) {
            (Format::It, Portamento) if !self.rules.compatible_gxx => PitchUp,
            (_, Portamento | Offset) => effect,
            (Format::Mod, _) => return None,
            (_, VolumeSlide | VibratoAndSlide | PortamentoAndSlide) => VolumeSlide,
            (
                Format::S3m,
                PitchUp | PitchDown | Tremor | Arpeggio | RetriggerAndSlide | Tremolo | Special,
            ) => VolumeSlide,
            (Format::It, PitchDown) => PitchUp,
            (Format::It, ColumnUp | ColumnDown | ColumnFineUp | ColumnFineDown) => ColumnUp,
            (Format::It, Arpeggio | Special | Tempo) => effect,
            (_, PitchUp | PitchDown | FinePitchUp | FinePitchDown) => effect,
            (_, ExtraFinePitchUp | ExtraFinePitchDown | FineVolumeUp | FineVolumeDown) => effect,
            (_, ChannelVolumeSlide | GlobalVolumeSlide | PanSlide) => effect,
            (_, RetriggerAndSlide | Tremor) => effect,
            _ => return None,
        })
    }

    /// This tick's step of a slide up by the high half, or down by the low.
    fn slide(&self, parameter: u8, is_first: bool) -> i32 {
        let (x, y) = (i32::from(parameter >> 4), i32::from(parameter & 15));
        let when = |due: bool, step: i32| if due { step } else { 0 };
        match (x, y) {
            _ if !self.is_s3m_or_it() => when(!is_first, if x > 0 { x } else { -y }),
            (1.., 15) => when(is_first, x),
            (15, 1..) => when(is_first, -y),
            (15, 0) | (0, 15) => x - y,
            (1.., 1..) => when(!is_first && self.format == Format::S3m, -y),
            _ => when(!is_first || self.rules.fast_slides, x - y),
        }
    }

    /// This tick's step of a pitch slide, in periods.
    fn bend(&self, parameter: u8, is_first: bool) -> f64 {
        f64::from(match (parameter, is_first) {
            (0xF0.., true) if self.is_s3m_or_it() => 4 * u16::from(parameter & 15),
            (0xE0.., true) if self.is_s3m_or_it() => u16::from(parameter & 15),
            (0xE0.., false) if self.is_s3m_or_it() => 0,
            (_, true) => 0,
            (_, false) => 4 * u16::from(parameter),
        })
    }
}

impl Channel {
    /// Takes a cell, and acts on those of its effects that say how the song goes on.
    pub fn start_row(&mut self, stage: &mut Stage<'_>, cell: Cell) {
        let module = stage.module;
        let effects = cell.effects.map(|effect| {
            let (effect, mut parameter) = effect?;
            if let Some(slot) = module.memory_of(effect) {
                let last = self.memory.entry(slot).or_default();
                parameter = if parameter == 0 { *last } else { parameter };
                *last = parameter;
            }
            if effect == Special { special(parameter) } else { Some((effect, parameter)) }
        });
        self.cell = Cell { effects, ..cell };
        for (effect, x) in effects.into_iter().flatten() {
            let flow = &mut stage.flow;
            match effect {
                Speed if x > 0 => stage.speed = x,
                Tempo if x >= 32 => stage.tempo = x.into(),
                Jump => {
                    flow.jump = Some(x.into());
                    flow.break_to.take_if(|_| !module.is_s3m_or_it());
                }
                Break => flow.break_to = Some(x.into()),
                RepeatRow if module.is_s3m_or_it() => flow.repeats = flow.repeats.or(Some(x)),
                RepeatRow => flow.repeats = Some(x),
                ExtraTicks => flow.extra_ticks += usize::from(x),
                Marker => flow.markers.push(x),
                Loop => self.pattern_loop(stage, x),
                Filter => stage.lose("filter effects are left out"),
                Reverse => stage.lose("samples that are reversed by an effect play forwards"),
                _ => {}
            }
        }
    }

    fn pattern_loop(&mut self, stage: &mut Stage<'_>, count: u8) {
        let is_shared = stage.module.format == Format::S3m;
        let state = if is_shared { &mut stage.shared_loop } else { &mut self.pattern_loop };
        if count == 0 {
            state.start = stage.flow.row;
            return;
        }
        state.left = if state.left == 0 { count } else { state.left - 1 };
        if state.left > 0 {
            stage.flow.loop_to = Some(state.start);
        } else if stage.module.is_s3m_or_it() {
            state.start = stage.flow.row + 1;
        }
    }

    /// A row that is repeated has several turns of `turn` ticks.
    pub fn tick(&mut self, stage: &mut Stage<'_>, tick: usize, turn: usize) {
        let module = stage.module;
        let least = u8::from(module.format == Format::It);
        let delay = self.parameter(Delay).map_or(0, |ticks| usize::from(ticks.max(least)));
        self.passing = Controls::default();
        if tick < delay || delay >= turn {
            return;
        }
        if tick == delay {
            if module.format == Format::Xm && delay > 0 {
                self.cell.note = self.cell.note.or(self.key.map(Note::On));
            }
            self.strike(stage);
            self.cell.effects.into_iter().flatten().for_each(|effect| self.once(stage, effect));
        }
        for effect in self.cell.effects.into_iter().flatten() {
            self.each_tick(stage, effect, tick % turn, tick % turn == delay);
        }
    }

    fn once(&mut self, stage: &mut Stage<'_>, (effect, x): (Effect, u8)) {
        match effect {
            Volume => self.volume = x.min(64).into(),
            ChannelVolume if x <= 64 => self.channel_volume = x.into(),
            GlobalVolume if x <= 128 => stage.global_volume = x.into(),
            Pan => {
                (self.pan, self.note_pan) = (i32::from(x) + i32::from(x == 255), None);
                (self.surround, self.note_surround) = (false, false);
            }
            Surround if x == 0 => (self.surround, self.note_surround) = (false, false),
            Surround => {
                (self.pan, self.note_pan) = (128, None);
                (self.surround, self.note_surround) = (true, true);
            }
            Vibrato | FineVibrato => self.vibrato.set(x),
            VibratoSpeed => self.vibrato.set(x << 4),
            Tremolo => self.tremolo.set(x),
            Panbrello => self.panbrello.set(x),
            VibratoWave => self.vibrato.set_wave(x),
            TremoloWave => self.tremolo.set_wave(x),
            PanbrelloWave => self.panbrello.set_wave(x),
            Glissando => self.glissando = x != 0,
            HighOffset => self.high_offset = usize::from(x) << 16,
            NoteControl if x < 3 => {
                self.background.iter_mut().for_each(|v| v.act(stage.module, Action::past_note(x)));
            }
            _ => {}
        }
        let Some(voice) = &mut self.voice else { return };
        match (effect, x) {
            (EnvelopePosition, _) => voice.shape.ticks = [x.into(); 3],
            (NoteControl, 3..7) => voice.action = Action::new_note(x - 3),
            (NoteControl, 7..13) => voice.shape.enabled[usize::from(x - 7) / 2] = x % 2 == 0,
            _ => {}
        }
    }

    fn each_tick(
        &mut self,
        stage: &mut Stage<'_>,
        (effect, x): (Effect, u8),
        tick: usize,
        first: bool,
    ) {
        let (module, step) = (stage.module, i32::from(x));
        let is_now = tick == usize::from(x);
        match effect {
            Arpeggio => {
                let backwards = usize::from(stage.speed).saturating_sub(tick);
                let turn = if module.format == Format::Xm && tick > 0 { backwards } else { tick };
                self.passing.semitones = [0, x >> 4, x & 15][turn % 3].into();
            }
            PitchUp => self.bend(module, -module.bend(x, first)),
            PitchDown => self.bend(module, module.bend(x, first)),
            FinePitchUp if first => self.bend(module, f64::from(-4 * step)),
            FinePitchDown if first => self.bend(module, f64::from(4 * step)),
            ExtraFinePitchUp if first => self.bend(module, f64::from(-step)),
            ExtraFinePitchDown if first => self.bend(module, f64::from(step)),
            Portamento | PortamentoAndSlide => self.portamento(module, first),
            Vibrato | VibratoAndSlide => self.vibrate(module, first, 1.0),
            FineVibrato => self.vibrate(module, first, 0.25),
            Tremolo => {
                self.passing.gain =
                    self.tremolo.value() * if module.is_s3m_or_it() { 2.0 } else { 4.0 };
                self.tremolo.advance(if first && module.format != Format::It { 0 } else { 4 });
            }
            Tremor => self.tremor(module, x, first),
            Panbrello => {
                self.passing.pan = 8.0 * self.panbrello.value();
                self.panbrello.advance(1);
            }
            ColumnUp if !first => self.volume += step,
            ColumnDown if !first => self.volume -= step,
            FineVolumeUp | ColumnFineUp if first => self.volume += step,
            FineVolumeDown | ColumnFineDown if first => self.volume -= step,
            ChannelVolumeSlide => {
                self.channel_volume = (self.channel_volume + module.slide(x, first)).clamp(0, 64);
            }
            GlobalVolumeSlide => {
                let step = module.slide(x, first) * if module.format == Format::It { 1 } else { 2 };
                stage.global_volume = (stage.global_volume + step).clamp(0, 128);
            }
            PanSlide | ColumnPanSlide => {
                let step = module.slide(x, first) * if module.is_s3m_or_it() { -4 } else { 1 };
                self.pan = (self.note_pan.take().unwrap_or(self.pan) + step).clamp(0, 256);
            }
            Tempo if x < 32 && !first => {
                let step = i16::from(x & 15) * if x < 16 { -1 } else { 1 };
                stage.tempo = stage.tempo.saturating_add_signed(step).clamp(32, 255);
            }
            Retrigger if x > 0 && tick.is_multiple_of(x.into()) => {
                let is_held_mod_note = module.format == Format::Mod && self.cell.note.is_none();
                if !first || is_held_mod_note {
                    self.retrigger(module);
                }
            }
            RetriggerAndSlide => self.retrigger_and_slide(module, x, first),
            Cut if module.format == Format::It && tick == usize::from(x.max(1)) => {
                self.act(module, Action::Cut);
            }
            Cut if is_now && (x > 0 || !module.is_s3m_or_it()) => self.volume = 0,
            KeyOff if is_now => self.key_off(module),
            _ => {}
        }
        if matches!(effect, VolumeSlide | PortamentoAndSlide | VibratoAndSlide) {
            self.volume += module.slide(x, first);
        }
        self.volume = self.volume.clamp(0, 64);
    }

    fn bend(&mut self, module: &Module, periods: f64) {
        if periods != 0.0 {
            self.period = module.limit(self.period + periods);
        }
    }

    fn portamento(&mut self, module: &Module, first: bool) {
        let Some(target) = self.target else { return };
        let speed = module.memory_of(Portamento).and_then(|slot| self.memory.get(&slot));
        let step = if first { 0.0 } else { 4.0 * f64::from(speed.copied().unwrap_or(0)) };
        self.period = target.clamp(self.period - step, self.period + step);
        if self.glissando {
            let away = 12.0 * (module.rate(self.period) / module.rate(target)).log2();
            self.passing.semitones = away.round() - away;
        }
        if self.period == target && matches!(module.format, Format::Mod | Format::It) {
            self.target = None;
        }
    }

    fn vibrate(&mut self, module: &Module, first: bool, scale: f64) {
        if module.format == Format::It && !module.rules.old_effects {
            self.vibrato.advance(4);
            self.passing.period = -4.0 * scale * self.vibrato.value();
        } else if module.format == Format::It {
            self.vibrato.advance(if first { 0 } else { 4 });
            self.passing.period = 8.0 * scale * self.vibrato.value();
        } else if !(first && module.format == Format::Mod && module.rules.amiga_limits) {
            self.passing.period = 8.0 * scale * self.vibrato.value();
            self.vibrato.advance(if first { 0 } else { 4 });
        }
    }

    fn tremor(&mut self, module: &Module, parameter: u8, first: bool) {
        let more = u8::from(module.format != Format::It || module.rules.old_effects);
        let [on, off] = [parameter >> 4, parameter & 15].map(|ticks| (ticks + more).max(1));
        // FastTracker does not count a row's first tick.
        if !first || module.format != Format::Xm {
            self.tremor_ticks = self.tremor_ticks % (on + off) + 1;
        }
        if self.tremor_ticks > on {
            self.passing.gain = -64.0;
        }
    }

    fn retrigger(&mut self, module: &Module) {
        // In IT, a note that has ended stays so.
        if let Some(voice) = self.voice.as_mut().filter(|v| !v.ended || module.format != Format::It)
        {
            voice.restart(module, voice.next_sample.unwrap_or(voice.sample), 0);
        }
    }

    fn retrigger_and_slide(&mut self, module: &Module, parameter: u8, first: bool) {
        if first && matches!(self.cell.note, Some(Note::On(_))) {
            return;
        }
        self.retrigger_ticks += 1;
        if self.retrigger_ticks >= parameter & 15 {
            self.retrigger_ticks = 0;
            self.retrigger(module);
            self.volume = match parameter >> 4 {
                change @ 1..=5 => self.volume - (1 << (change - 1)),
                6 => self.volume * 2 / 3,
                7 => self.volume / 2,
                change @ 9..=13 => self.volume + (1 << (change - 9)),
                14 => self.volume * 3 / 2,
                15 => self.volume * 2,
                _ => self.volume,
            };
        }
    }
}
