//! The last parameters of a channel's effects, which stand in for zeros.

use super::channel::Channel;
use crate::music::module::Effect::{self, *};
use crate::music::module::{Cell, Format, Module, Note};

impl Module {
    /// The effect whose last parameter stands in for a zero in this one.
    pub(super) fn memory_of(&self, effect: Effect) -> Option<Effect> {
        Some(match (self.format, effect) {
            (Format::It, Portamento) if !self.rules.compatible_gxx => PitchUp,
            (_, Portamento | Offset) => effect,
            (Format::Mod, _) => return None,
            (_, VolumeSlide | VibratoAndSlide | PortamentoAndSlide) => VolumeSlide,
            (
                _,
                PitchUp | PitchDown | Tremor | Arpeggio | RetriggerAndSlide | Tremolo | Special,
            ) if self.rules.scream_tracker => VolumeSlide,
            (Format::S3m | Format::It, PitchDown) => PitchUp,
            (Format::It, ColumnUp | ColumnDown | ColumnFineUp | ColumnFineDown) => ColumnUp,
            (Format::S3m | Format::It, Arpeggio | Special | Tempo) => effect,
            (_, PitchUp | PitchDown | FinePitchUp | FinePitchDown) => effect,
            (_, ExtraFinePitchUp | ExtraFinePitchDown | FineVolumeUp | FineVolumeDown) => effect,
            (_, ChannelVolumeSlide | GlobalVolumeSlide | PanSlide) => effect,
            (_, RetriggerAndSlide | Tremor) => effect,
            _ => return None,
        })
    }
}

impl Channel {
    /// The cell as it plays.
    pub fn recall(&mut self, module: &Module, mut cell: Cell) -> Cell {
        if module.format == Format::Xm {
            let has_note = matches!(cell.note, Some(Note::On(_)));
            match &mut cell.effects {
                // The volume column's speed serves for both, but is not taken beside a delay.
                [Some((Portamento, _)), Some((Portamento, x))]
                | [Some((Portamento, x)), Some((Delay, 1..))] => *x = 0,
                [Some((Portamento, _)), offset @ Some((Offset, _))] => *offset = None,
                [_, offset @ Some((Offset, _))] if !has_note => *offset = None,
                _ => {}
            }
        }
        // IT takes a portamento in the effect column before the volume column.
        let is_early =
            module.format == Format::It && matches!(cell.effects[1], Some((Portamento, _)));
        for column in if is_early { [1, 0] } else { [0, 1] } {
            let Some((effect, x)) = &mut cell.effects[column] else { continue };
            if module.rules.scream_tracker && column == 1 && *x != 0 {
                self.memory.insert(VolumeSlide, *x);
            }
            let Some(slot) = module.memory_of(*effect) else { continue };
            let last = self.memory.entry(slot).or_default();
            let parts: &[u8] = match (module.format, *effect) {
                (Format::Xm, RetriggerAndSlide) => &[0xF0, 0x0F],
                _ => &[0xFF],
            };
            *x = parts.iter().map(|part| part & if *x & part == 0 { *last } else { *x }).sum();
            *last = *x;
        }
        if let [Some((PitchUp | PitchDown, x)), Some((PitchUp | PitchDown, last))] =
            &mut cell.effects
        {
            *x = *last;
        }
        if let Some((Special, x)) = cell.effects[1] {
            cell.effects[1] = special(x);
        }
        cell
    }
}

/// The effect that an `S` stands for.
fn special(parameter: u8) -> Option<(Effect, u8)> {
    let x = parameter & 15;
    let effect = match parameter >> 4 {
        1 => Glissando,
        2 => Finetune,
        3 => VibratoWave,
        4 => TremoloWave,
        5 => PanbrelloWave,
        6 => ExtraTicks,
        7 => NoteControl,
        8 => return Some((Pan, 17 * x)),
        9 if x < 2 => Surround,
        9 if x == 15 => Reverse,
        9 if x != 14 => Extension,
        10 => HighOffset,
        11 => Loop,
        12 => Cut,
        13 => Delay,
        14 => RepeatRow,
        15 => Marker,
        _ => return None,
    };
    Some((effect, x))
}
