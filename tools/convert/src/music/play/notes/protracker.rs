//! A MOD's notes.

use super::Channel;
use crate::music::module::{Effect, MIDDLE, Module, Note};

impl Channel {
    /// The volume changes at once, and the sample at the end of the one that plays.
    pub(super) fn choose_sample(&mut self, module: &Module) {
        (self.instrument, self.kept_offset) = (self.cell.instrument, 0);
        let Some(mapped) = self.look_up(module, MIDDLE) else { return };
        let sample = &module.samples[mapped.sample];
        (self.volume, self.finetune) = (sample.volume.into(), sample.finetune);
        if let Some(voice) = &mut self.voice {
            voice.next_sample = Some(mapped.sample).filter(|&next| next != voice.sample);
        }
    }

    pub(super) fn strike_mod(&mut self, module: &Module) {
        if let Some(x) = self.parameter(Effect::Finetune) {
            self.finetune = f64::from((x << 4) as i8) / 128.0;
        }
        // ProTracker moves the sample's start on, both before a note and after it.
        let given = self.offset().unwrap_or(0);
        let step = if module.rules.amiga_limits { given } else { 0 };
        self.kept_offset += step;
        let Some(Note::On(key)) = self.cell.note else { return };
        match self.look_up(module, key) {
            Some(mapped) if self.has_portamento() && self.voice.is_some() => {
                self.aim(module, key, mapped.sample);
            }
            Some(mapped) => {
                self.start(module, key, mapped, self.kept_offset.max(given));
                self.kept_offset += step;
                self.restart_waves();
            }
            None => self.voice = None,
        }
    }

    /// A note whose delay outlasts its row only changes the pitch, and only in the next.
    pub fn catch_up(&mut self, module: &Module, key: u8) {
        if let Some(mapped) = self.look_up(module, key) {
            self.period = module.period(key, &module.samples[mapped.sample], self.finetune);
        }
    }
}
