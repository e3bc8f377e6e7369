//! An S3M's notes.

use super::Channel;
use crate::music::module::{Effect, MIDDLE, Module, Note};

impl Channel {
    pub(super) fn strike_s3m(&mut self, module: &Module) {
        if self.cell.instrument != 0 {
            (self.instrument, self.kept_offset) = (self.cell.instrument, 0);
            let sample = self.look_up(module, MIDDLE).map(|mapped| &module.samples[mapped.sample]);
            if let Some(sample) = sample.filter(|sample| !sample.frames.is_empty()) {
                self.volume = sample.volume.into();
            }
        }
        let key = match self.cell.note {
            Some(Note::On(key)) => key,
            Some(_) => return self.voice = None,
            None => return,
        };
        let sounding = self.voice.as_ref().filter(|voice| !voice.ended).map(|voice| voice.sample);
        match (sounding, self.look_up(module, key)) {
            (Some(sample), _) if self.has_portamento() => self.aim(module, key, sample),
            (_, Some(mapped)) => {
                let finetune = self.parameter(Effect::Finetune).unwrap_or(8);
                self.finetune = (f64::from(finetune) - 8.0) / 8.0;
                let kept = if module.rules.scream_tracker { self.kept_offset } else { 0 };
                self.kept_offset = self.offset().unwrap_or(kept);
                let before = self.period;
                self.start(module, key, mapped, self.kept_offset);
                self.restart_waves();
                (self.before_arpeggio, self.tremor) = (None, None);
                (self.target, self.retrigger_ticks) = (Some(self.period), 0);
                if self.has_portamento() && before > 0.0 {
                    self.period = before;
                }
            }
            (_, None) => self.voice = None,
        }
    }
}
