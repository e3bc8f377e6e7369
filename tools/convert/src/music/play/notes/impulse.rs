//! An IT's notes, which may go on behind those that follow them.

use super::{Channel, Mapped, Shape, Voice};
use crate::music::module::{Action, Duplicate, MIDDLE, Module, Note};

impl Channel {
    pub(super) fn strike_it(&mut self, module: &Module) {
        let number = self.cell.instrument;
        let is_sounding = self.voice.as_ref().is_some_and(|voice| !voice.ended);
        let mut note = self.cell.note;
        if number != 0 {
            let is_new = std::mem::replace(&mut self.instrument, number) != number;
            if !self.is_key_up && (is_new || !is_sounding || self.offset().is_some()) {
                note = note.or(self.key.map(Note::On));
            }
        }
        self.is_key_up = note.map_or(self.is_key_up, |note| !matches!(note, Note::On(_)));
        let slides = self.has_portamento() && is_sounding;
        if let Some(Note::On(key)) = note {
            self.key = Some(key);
            match self.look_up(module, key) {
                Some(mapped) if slides => self.slide_to(module, mapped),
                Some(mapped) => self.start_it(module, key, mapped),
                None if module.rules.samples_only && !slides => self.voice = None,
                None => return,
            }
        }
        let key = self.key.or(module.rules.samples_only.then_some(MIDDLE));
        let mapped = key.and_then(|key| self.look_up(module, key)).filter(|_| number != 0);
        if let Some(sample) = mapped.map(|mapped| &module.samples[mapped.sample])
            && !sample.frames.is_empty()
        {
            self.volume = sample.volume.into();
        }
        match note {
            Some(Note::Off) => self.act(module, Action::Off),
            Some(Note::Cut) => {
                self.key = None;
                self.act(module, Action::Cut);
            }
            Some(Note::Fade) => self.act(module, Action::Fade),
            _ => {}
        }
        // The song's flags say when an instrument's number starts the envelopes of a note that goes on.
        let restarts = match note {
            _ if slides => module.rules.compatible_gxx,
            None | Some(Note::Off) => module.rules.old_effects,
            _ => false,
        };
        if let (Some(voice), Some(mapped), true) = (&mut self.voice, mapped, restarts) {
            let stays_off = voice.shape.released && slides && note.is_none();
            voice.take_instrument(module, mapped.instrument);
            voice.shape.released = stays_off;
            if note == Some(Note::Off) {
                let pan =
                    module.samples[mapped.sample].pan.or(module.instruments[mapped.instrument].pan);
                self.note_pan = pan.map(i32::from).or(self.note_pan);
            }
        }
    }

    fn slide_to(&mut self, module: &Module, mapped: Mapped) {
        let (offset, has_instrument) = (self.offset(), self.cell.instrument != 0);
        let Some(voice) = &mut self.voice else { return };
        if has_instrument && mapped.instrument != voice.instrument {
            voice.take_instrument(module, mapped.instrument);
        }
        let keeps = module.rules.compatible_gxx || !has_instrument;
        let sample = if keeps { voice.sample } else { mapped.sample };
        if sample != voice.sample || offset.is_some() {
            voice.seek(module, sample, offset.unwrap_or(0));
        }
        self.aim(module, mapped.note, sample);
    }

    fn start_it(&mut self, module: &Module, key: u8, mapped: Mapped) {
        let instrument = &module.instruments[mapped.instrument];
        let old = self.voice.take();
        let voice = self.start(module, key, mapped, self.offset().unwrap_or(0));
        if let Some(mut old) = old {
            for (which, envelope) in instrument.envelopes.iter().enumerate() {
                let is_carried = envelope.as_ref().is_some_and(|envelope| envelope.carry);
                if is_carried
                    && old.instrument == mapped.instrument
                    && !old.ended
                    && !old.shape.released
                {
                    voice.shape.ticks[which] = old.shape.ticks[which];
                }
            }
            old.act(module, old.action);
            self.background.push(old);
        }
        if let Some((duplicate, action)) = instrument.duplicate {
            let is_duplicate = |voice: &&mut Voice| match duplicate {
                _ if voice.instrument != mapped.instrument => false,
                Duplicate::Note => voice.key == key,
                Duplicate::Sample => voice.sample == mapped.sample,
                Duplicate::Instrument => true,
            };
            self.background.iter_mut().filter(is_duplicate).for_each(|v| v.act(module, action));
        }

        let own_pan = module.samples[mapped.sample].pan.or(instrument.pan);
        let (step, centre) = instrument.pitch_pan;
        let spread = step * (f64::from(key) - f64::from(centre));
        self.note_pan = Some((own_pan.map_or(self.pan, i32::from) + spread as i32).clamp(0, 256));
        self.note_surround = self.surround && own_pan.is_none();
        self.vibrato.restart();
        (self.target, self.retrigger_ticks, self.held_pan) = (None, 0, 0.0);
    }
}

impl Voice {
    fn take_instrument(&mut self, module: &Module, number: usize) {
        let instrument = &module.instruments[number];
        (self.instrument, self.action) = (number, instrument.new_note);
        self.shape = Shape { age: self.shape.age, ..Shape::new(instrument) };
    }
}
