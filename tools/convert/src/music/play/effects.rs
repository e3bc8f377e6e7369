//! What each effect does, at the start of a row and in each of its ticks.

use super::Stage;
use super::channel::Channel;
use crate::music::module::Effect::{self, *};
use crate::music::module::{Action, Format, Module, Note, Wave};

impl Module {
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
    /// Acts when the cell's note does.
    pub fn once(&mut self, stage: &mut Stage<'_>, (effect, x): (Effect, u8)) {
        let format = stage.module.format;
        match effect {
            Filter => stage.lose("filter effects are left out"),
            Reverse => stage.lose("samples that are reversed by an effect play forwards"),
            Extension => stage.lose("effects that only OpenMPT has are left out"),
            Volume => self.volume = x.min(64).into(),
            ChannelVolume if x <= 64 => self.channel_volume = x.into(),
            Pan => {
                (self.pan, self.note_pan) = (i32::from(x) + i32::from(x == 255), None);
                (self.surround, self.note_surround) = (false, false);
                self.held_pan = 0.0;
            }
            Surround if x == 0 => (self.surround, self.note_surround) = (false, false),
            Surround => {
                (self.pan, self.note_pan) = (128, None);
                (self.surround, self.note_surround) = (true, true);
            }
            Vibrato | FineVibrato => {
                self.vibrato.set(x);
                // In IT, the volume column has the last word.
                if let (Format::It, Some((Vibrato, depth))) = (format, self.cell.effects[0]) {
                    self.vibrato.set(depth);
                }
            }
            VibratoSpeed => self.vibrato.set(x << 4),
            Tremolo => self.tremolo.set(x),
            Panbrello => self.panbrello.set(x),
            VibratoWave => self.vibrato.set_wave(format, x),
            TremoloWave => self.tremolo.set_wave(format, x),
            PanbrelloWave => {
                self.panbrello.set_wave(format, x);
                self.panbrello.restart();
            }
            Glissando => self.glissando = x != 0,
            HighOffset => self.high_offset = usize::from(x) << 16,
            NoteControl if x < 3 => {
                self.background.iter_mut().for_each(|v| v.act(stage.module, Action::past_note(x)));
            }
            _ => {}
        }
        let Some(voice) = &mut self.voice else { return };
        match (effect, x) {
            (EnvelopePosition, _) => {
                // FastTracker asks the wrong envelope whether to move the pan's.
                let moves_pan = !stage.module.rules.fasttracker
                    || voice.envelope(stage.module, 0).is_some_and(|e| e.sustain.is_some());
                voice.shape.ticks[..1 + usize::from(moves_pan)].fill(x.into());
            }
            (NoteControl, 3..7) => voice.action = Action::new_note(x - 3),
            (NoteControl, 7..13) => voice.shape.enabled[usize::from(x - 7) / 2] = x % 2 == 0,
            _ => {}
        }
    }

    pub fn each_tick(
        &mut self,
        stage: &mut Stage<'_>,
        (effect, x): (Effect, u8),
        tick: usize,
        first: bool,
    ) {
        let (module, step) = (stage.module, i32::from(x));
        let is_now = tick == usize::from(x);
        match effect {
            // Scream Tracker's double effects have no first tick.
            PortamentoAndSlide | VibratoAndSlide if first && module.rules.scream_tracker => {
                return if effect == VibratoAndSlide {
                    self.vibrate(module, first, 1.0)
                };
            }
            GlobalVolume if first && x <= 128 => stage.global_volume = step,
            Arpeggio => self.arpeggio(stage, x, tick, first),
            PitchUp => self.bend(module, -module.bend(x, first)),
            PitchDown => self.bend(module, module.bend(x, first)),
            FinePitchUp if first => self.bend(module, f64::from(-4 * step)),
            FinePitchDown if first => self.bend(module, f64::from(4 * step)),
            ExtraFinePitchUp if first => self.bend(module, f64::from(-step)),
            ExtraFinePitchDown if first => self.bend(module, f64::from(step)),
            Portamento | PortamentoAndSlide => self.portamento(module, first),
            Vibrato | VibratoAndSlide => self.vibrate(module, first, 1.0),
            FineVibrato => self.vibrate(module, first, 0.25),
            Tremolo => self.tremble(module, first),
            Tremor => self.tremor(module, x, first),
            Panbrello => {
                let is_held = module.format == Format::It;
                *(if is_held { &mut self.held_pan } else { &mut self.passing.pan }) =
                    8.0 * self.panbrello.value(module.format);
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
            ColumnPanSlide if x == 0 && !first && module.rules.fasttracker => self.pan = 0,
            PanSlide | ColumnPanSlide => {
                let step = module.slide(x, first) * if module.is_s3m_or_it() { -4 } else { 1 };
                self.pan = (self.note_pan.take().unwrap_or(self.pan) + step).clamp(0, 256);
            }
            Tempo if x < 32 && !first => {
                let step = f64::from(x & 15) * if x < 16 { -1.0 } else { 1.0 };
                stage.tempo = (stage.tempo + step).clamp(32.0, stage.tempo.max(255.0));
            }
            Retrigger if x > 0 && tick.is_multiple_of(x.into()) => match module.format {
                Format::Xm if !first => {
                    self.retrigger(module);
                    self.restart_shape(module);
                }
                Format::Mod if !first || self.cell.note.is_none() => self.retrigger(module),
                _ => {}
            },
            RetriggerAndSlide => self.retrigger_and_slide(module, x, first),
            Cut if module.format == Format::It && tick == usize::from(x.max(1)) => {
                self.act(module, Action::Cut);
            }
            Cut if is_now && x > 0 && module.format == Format::S3m => self.voice = None,
            Cut if is_now && !module.is_s3m_or_it() => self.volume = 0,
            KeyOff if is_now && x > 0 => self.key_off(module),
            _ => {}
        }
        if matches!(effect, VolumeSlide | PortamentoAndSlide | VibratoAndSlide) {
            self.volume += module.slide(x, first);
        }
        self.volume = self.volume.clamp(0, 64);
    }

    fn arpeggio(&mut self, stage: &Stage<'_>, parameter: u8, tick: usize, first: bool) {
        let module = stage.module;
        self.passing.period = self.before_arpeggio.map_or(0.0, |period| period - self.period);
        let turn = match usize::from(stage.speed).saturating_sub(tick) {
            _ if !module.rules.fasttracker || first => tick % 3,
            // FastTracker counts down, through a table of 16.
            17.. => 2,
            16 => 0,
            left => left % 3,
        };
        let step = [0, parameter >> 4, parameter & 15][turn];
        self.passing.semitones = match turn {
            0 => 0.0,
            _ => module.arpeggio(self.period, self.finetune, step),
        };
    }

    fn bend(&mut self, module: &Module, periods: f64) {
        if periods == 0.0 {
            return;
        }
        if module.format == Format::S3m && self.period + periods <= 0.0 {
            self.act(module, Action::Cut);
        }
        self.period = module.limit(self.period + periods);
    }

    fn portamento(&mut self, module: &Module, first: bool) {
        let Some(target) = self.target else { return };
        let speed = module.memory_of(Portamento).and_then(|slot| self.memory.get(&slot));
        let step = if first { 0.0 } else { 4.0 * f64::from(speed.copied().unwrap_or(0)) };
        self.period = match (module.rules.fasttracker, self.is_target_higher) {
            _ if first => self.period,
            (true, true) => target.max(self.period - step),
            (true, false) => target.min(self.period + step),
            _ => target.clamp(self.period - step, self.period + step),
        };
        if self.glissando && module.format == Format::Mod && module.rules.amiga_limits {
            self.passing.semitones =
                if first { 0.0 } else { module.arpeggio(self.period, self.finetune, 0) };
        } else if self.glissando {
            let away = 12.0 * (module.rate(self.period) / module.rate(target)).log2();
            self.passing.semitones = away.round() - away;
        }
        if self.period == target {
            self.is_target_higher = false;
            self.target.take_if(|_| matches!(module.format, Format::Mod | Format::It));
        }
    }

    fn vibrate(&mut self, module: &Module, first: bool, scale: f64) {
        let format = module.format;
        if format == Format::It && !module.rules.old_effects {
            self.vibrato.advance(4);
            self.passing.period -= 4.0 * scale * self.vibrato.value(format);
        } else if format == Format::It {
            self.vibrato.advance(if first { 0 } else { 4 });
            self.passing.period += 8.0 * scale * self.vibrato.value(format);
        } else if !(first && format == Format::Mod && module.rules.amiga_limits) {
            self.passing.period = 8.0 * scale * self.vibrato.value(format);
            self.vibrato.advance(if first { 0 } else { 4 });
        }
    }

    fn tremble(&mut self, module: &Module, first: bool) {
        let format = module.format;
        let mut value = self.tremolo.value(format);
        // In a MOD or an XM, the ramp goes by the vibrato's half of its cycle.
        let is_crossed = self.vibrato.is_in_second_half() != self.tremolo.is_in_second_half();
        if !module.is_s3m_or_it() && matches!(self.tremolo.wave, Wave::RampDown) && is_crossed {
            value = self.tremolo.peak() - value;
        }
        if self.volume > 0 || format == Format::It {
            self.passing.gain = match format {
                Format::Mod if first && module.rules.amiga_limits => 0.0,
                Format::Mod | Format::Xm => 4.0 * value,
                Format::S3m | Format::It => 2.0 * value,
            };
        }
        self.tremolo.advance(if first && format != Format::It { 0 } else { 4 });
    }

    fn tremor(&mut self, module: &Module, parameter: u8, first: bool) {
        let more = u8::from(module.format != Format::It || module.rules.old_effects);
        let [on, off] = [parameter >> 4, parameter & 15].map(|ticks| (ticks + more).max(1) - 1);
        self.tremor = match self.tremor {
            // FastTracker does not count a row's first tick.
            same if first && module.format == Format::Xm => same,
            Some((sounds, left @ 1..)) => Some((sounds, left - 1)),
            Some((true, _)) => Some((false, off)),
            _ => Some((true, on)),
        };
    }

    fn retrigger(&mut self, module: &Module) {
        match (&mut self.voice, module.format) {
            (_, Format::Xm) => self.trigger(module, self.key, 0),
            // In IT, a note that has ended stays so.
            (Some(voice), format) if !voice.ended || format != Format::It => {
                voice.seek(module, voice.next_sample.unwrap_or(voice.sample), 0);
            }
            _ => {}
        }
    }

    fn retrigger_and_slide(&mut self, module: &Module, parameter: u8, first: bool) {
        let is_skipped = match module.format {
            Format::Xm => self.cell.effects[0].is_some_and(|column| column != (Volume, 0)),
            Format::S3m if !self.was_retriggering => true,
            _ => matches!(self.cell.note, Some(Note::On(_))),
        };
        if first && is_skipped {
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
            if let (Format::Xm, Some(volume)) = (module.format, self.parameter(Volume)) {
                self.volume = volume.into();
            }
        }
    }
}
