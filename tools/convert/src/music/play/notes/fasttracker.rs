//! An XM's notes. A note starts a sample, and only an instrument's number starts its envelopes.

use super::{Channel, Shape};
use crate::music::module::{Action, Effect, Module, Note};

impl Channel {
    pub(super) fn strike_xm(&mut self, module: &Module, is_delayed: bool) {
        let is_off = self.cell.note == Some(Note::Off) || self.parameter(Effect::KeyOff) == Some(0);
        let slides = self.has_portamento() && !is_delayed;
        let is_now = self.parameter(Effect::Retrigger) == Some(0);
        match self.cell.note {
            Some(Note::On(key)) if slides => {
                if let Some(sample) = self.voice.as_ref().map(|voice| voice.sample) {
                    self.aim(module, key, sample);
                }
            }
            None if slides => {}
            _ if is_off => self.key_off(module),
            Some(Note::On(key)) => self.trigger(module, Some(key), self.offset().unwrap_or(0)),
            _ if is_delayed || is_now => self.trigger(module, self.key, 0),
            _ => {}
        }
        if self.cell.instrument != 0 {
            self.volume = self.defaults.0;
            self.pan = self.defaults.1.unwrap_or(self.pan);
        }
        if is_delayed || self.cell.instrument != 0 && !is_off {
            self.restart_shape(module);
        }
    }

    pub fn trigger(&mut self, module: &Module, key: Option<u8>, offset: usize) {
        let Some(key) = key else { return };
        let Some(mapped) = self.look_up(module, key) else {
            return (self.key, self.voice, self.defaults) = (Some(key), None, (0, None));
        };
        let sample = &module.samples[mapped.sample];
        // A note that the sample transposes off the keyboard is passed over.
        let transposed = f64::from(key) + 12.0 * (sample.rate / 8363.0).log2() - sample.finetune;
        if !(12.0..131.0).contains(&transposed.round()) {
            return;
        }
        (self.key, self.defaults) = (Some(key), (sample.volume.into(), sample.pan.map(i32::from)));
        let given = self.parameter(Effect::Finetune).map(|x| (f64::from(x) - 8.0) / 8.0);
        self.finetune = given.unwrap_or(sample.finetune);
        let before = self.voice.as_ref().map(|voice| voice.shape);
        let voice = self.start(module, key, mapped, offset);
        voice.shape = before.map_or(voice.shape, |shape| shape.for_instrument(voice.shape));
    }

    pub fn restart_shape(&mut self, module: &Module) {
        if let Some(voice) = &mut self.voice {
            voice.shape = Shape::new(&module.instruments[voice.instrument]);
        }
        self.restart_waves();
        (self.tremor, self.retrigger_ticks) = Default::default();
    }

    pub fn key_off(&mut self, module: &Module) {
        if self.voice.as_ref().is_none_or(|voice| voice.envelope(module, 0).is_none()) {
            self.volume = 0;
        }
        self.act(module, Action::Off);
    }
}
