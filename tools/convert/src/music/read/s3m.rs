//! Scream Tracker 3's S3M, and the effects that IT shares with it.

use anyhow::{Result, ensure};

use super::{Bytes, orders, signed};
use crate::music::module::{
    Cell, ChannelSettings, Effect, Format, Instrument, Loop, Module, Note, Sample,
};

pub fn read(bytes: Bytes<'_>) -> Result<Module> {
    let [order_count, samples, patterns, flags, tracker] =
        [32, 34, 36, 38, 40].map(|at| bytes.u16(at));
    ensure!(patterns.max(samples) <= 256, "it has over 256 patterns or samples, the limit");
    let pointer = |index: usize| 16 * bytes.u16(96 + order_count + 2 * index);
    let pans = bytes.from(96 + order_count + 2 * (samples + patterns));
    let (is_stereo, master) = (bytes.u8(51) & 0x80 != 0, bytes.u8(51) & 0x7F);
    let channel = |index: usize| {
        let (setting, pan) = (bytes.u8(64 + index), pans.u8(index));
        let pan = match setting & 0x7F {
            _ if bytes.u8(53) == 252 && pan & 32 != 0 => u16::from(pan & 15) * 256 / 15,
            0..8 if is_stereo => 0x33,
            8..16 if is_stereo => 0xCC,
            _ => 128,
        };
        ChannelSettings { muted: setting & 0x80 != 0, ..ChannelSettings::panned(pan) }
    };
    let count = bytes.slice(64, 32).iter().rposition(|&setting| setting != 255).unwrap_or(0) + 1;
    let mut module = Module {
        format: Format::S3m,
        channels: (0..count).map(channel).collect(),
        orders: orders(bytes.slice(96, order_count)),
        instruments: (0..samples).map(Instrument::of_sample).collect(),
        speed: if bytes.u8(49) == 255 { 6 } else { bytes.u8(49) },
        tempo: if bytes.u8(50) < 33 { 125.0 } else { bytes.u8(50).into() },
        global_volume: if bytes.u8(48) == 0 { 128 } else { 2 * bytes.u8(48).min(64) },
        mix_volume: if master == 0 { 48 } else { master.max(16) },
        ..Module::default()
    };
    // OpenMPT, which is 5, imitates it.
    module.rules.scream_tracker = matches!(tracker >> 12, 1 | 5);
    module.rules.amiga_limits = flags & 16 != 0;
    module.rules.fast_slides = flags & 64 != 0 || tracker == 0x1300;
    for at in (samples..samples + patterns).map(pointer) {
        let data = if at == 0 { Bytes(&[]) } else { bytes.from(at + 2) };
        module.patterns.push(pattern(data, &module.channels));
    }
    for header in (0..samples).map(|index| bytes.from(pointer(index))) {
        let (kind, flags) = (header.u8(0), header.u8(31));
        if kind > 1 && header.slice(76, 4) == b"SCRI" {
            module.losses.insert("AdLib instruments are silent".into());
        }
        let data = bytes.from(16 * (usize::from(header.u8(13)) << 16 | header.u16(14)));
        let (count, width) =
            (if kind == 1 { header.u32(16) } else { 0 }, 1 + usize::from(flags >> 2 & 1));
        let side = |side: usize| {
            let frames = data.from(side * count * width).pcm(count, width);
            if bytes.u16(42) == 1 { frames } else { signed(frames) }
        };
        let mut frames = if header.u8(30) == 4 { data.adpcm(count).0 } else { side(0) };
        if flags & 2 != 0 {
            module.mix_sides(&mut frames, &side(1));
        }
        if frames.len() < count {
            module.losses.insert("the file is cut short in its samples".into());
        }
        module.check_room_for(frames.len())?;
        module.samples.push(Sample {
            repeat: Loop::within(header.u32(20), header.u32(24), false, frames.len())
                .filter(|_| flags & 1 != 0),
            frames,
            rate: if header.u32(32) == 0 { 8363.0 } else { header.u32(32) as f64 },
            volume: header.u8(28).min(64),
            gain: 1.0,
            ..Sample::default()
        });
    }
    Ok(module)
}

fn pattern(mut data: Bytes<'_>, channels: &[ChannelSettings]) -> Vec<Vec<Cell>> {
    let mut rows = vec![vec![Cell::default(); channels.len()]; 64];
    for row in &mut rows {
        while let lead @ 1.. = data.take() {
            let mut cell = Cell::default();
            if lead & 32 != 0 {
                cell.note = match data.take() {
                    255 => None,
                    254 => Some(Note::Cut),
                    note => Some(Note::On((12 * (note >> 4) + (note & 15) + 12).min(119))),
                };
                cell.instrument = data.take();
            }
            if lead & 64 != 0 {
                cell.effects[0] = match data.take() {
                    255 => None,
                    pan @ 128..=192 => Some((Effect::Pan, (pan - 128).saturating_mul(4))),
                    volume => Some((Effect::Volume, volume)),
                };
            }
            if lead & 128 != 0 {
                cell.effects[1] = match effect(data.take(), data.take()) {
                    Some((Effect::Break, row)) => {
                        Some((Effect::Break, 10 * (row >> 4) + (row & 15)))
                    }
                    Some((Effect::GlobalVolume, to)) => {
                        Some((Effect::GlobalVolume, to.saturating_mul(2)))
                    }
                    Some((Effect::Pan, 0xA4)) => Some((Effect::Surround, 1)),
                    Some((Effect::Pan, to)) => Some((Effect::Pan, to.saturating_mul(2))),
                    Some((Effect::Filter | Effect::Extension, x)) => Some((Effect::Nothing, x)),
                    effect => effect,
                };
            }
            let index = usize::from(lead & 31);
            if channels.get(index).is_some_and(|channel| !channel.muted) {
                row[index] = cell;
            }
        }
    }
    rows
}

pub fn effect(command: u8, parameter: u8) -> Option<(Effect, u8)> {
    let effect = match command.checked_add(b'A' - 1)? {
        b'A' => Effect::Speed,
        b'B' => Effect::Jump,
        b'C' => Effect::Break,
        b'D' => Effect::VolumeSlide,
        b'E' => Effect::PitchDown,
        b'F' => Effect::PitchUp,
        b'G' => Effect::Portamento,
        b'H' => Effect::Vibrato,
        b'I' => Effect::Tremor,
        b'J' => Effect::Arpeggio,
        b'K' => Effect::VibratoAndSlide,
        b'L' => Effect::PortamentoAndSlide,
        b'M' => Effect::ChannelVolume,
        b'N' => Effect::ChannelVolumeSlide,
        b'O' => Effect::Offset,
        b'P' => Effect::PanSlide,
        b'Q' => Effect::RetriggerAndSlide,
        b'R' => Effect::Tremolo,
        b'S' => Effect::Special,
        b'T' => Effect::Tempo,
        b'U' => Effect::FineVibrato,
        b'V' => Effect::GlobalVolume,
        b'W' => Effect::GlobalVolumeSlide,
        b'X' => Effect::Pan,
        b'Y' => Effect::Panbrello,
        b'Z' if !matches!(parameter, 0x7F | 0x80) => Effect::Filter,
        b'['..=b'_' => Effect::Extension,
        _ => Effect::Nothing,
    };
    Some((effect, parameter))
}
