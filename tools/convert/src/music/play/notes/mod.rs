//! What a cell's note and instrument do. No two trackers agree.

mod fasttracker;
mod impulse;
mod protracker;
mod scream;

use super::Stage;
use super::channel::Channel;
use super::voice::{Shape, Voice};
use crate::music::module::{Effect, Format, Module};

/// What an instrument has for a key.
#[derive(Clone, Copy)]
struct Mapped {
    instrument: usize,
    note: u8,
    sample: usize,
}

impl Channel {
    /// Takes the instrument's number. A delay does not hold that back.
    pub fn announce(&mut self, module: &Module) {
        match module.format {
            _ if self.cell.instrument == 0 => {}
            Format::Mod => self.choose_sample(module),
            Format::Xm => self.instrument = self.cell.instrument,
            Format::S3m | Format::It => {}
        }
    }

    pub fn strike(&mut self, stage: &mut Stage<'_>, is_delayed: bool) {
        match stage.module.format {
            Format::Mod => self.strike_mod(stage.module),
            Format::Xm => self.strike_xm(stage.module, is_delayed),
            Format::S3m => self.strike_s3m(stage.module),
            Format::It => self.strike_it(stage.module),
        }
        if let Some(voice) = self.voice.as_ref().filter(|voice| !voice.started) {
            let losses = &stage.module.instruments[voice.instrument].losses;
            losses.iter().for_each(|loss| stage.lose(loss));
        }
    }

    fn look_up(&self, module: &Module, key: u8) -> Option<Mapped> {
        let instrument = usize::from(self.instrument).checked_sub(1)?;
        let (note, sample) = (*module.instruments.get(instrument)?.keys.get(usize::from(key))?)?;
        (sample < module.samples.len()).then_some(Mapped { instrument, note, sample })
    }

    pub fn has_portamento(&self) -> bool {
        self.parameter(Effect::Portamento).or(self.parameter(Effect::PortamentoAndSlide)).is_some()
    }

    fn offset(&self) -> Option<usize> {
        self.parameter(Effect::Offset).map(|x| usize::from(x) << 8 | self.high_offset)
    }

    /// Starts a note in place of the last, at this channel's finetune.
    fn start(&mut self, module: &Module, key: u8, mapped: Mapped, offset: usize) -> &mut Voice {
        let instrument = &module.instruments[mapped.instrument];
        self.period = module.period(mapped.note, &module.samples[mapped.sample], self.finetune);
        let mut voice = Voice {
            instrument: mapped.instrument,
            key,
            action: instrument.new_note,
            shape: Shape::new(instrument),
            ..Voice::default()
        };
        voice.seek(module, mapped.sample, offset);
        self.voice.insert(voice)
    }

    /// Makes a note the target of a portamento.
    fn aim(&mut self, module: &Module, note: u8, sample: usize) {
        let target = module.period(note, &module.samples[sample], self.finetune);
        (self.target, self.is_target_higher) = (Some(target), target < self.period);
    }
}
