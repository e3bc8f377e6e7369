//! MOD, and the effects that XM shares with it.

use anyhow::{Result, ensure};

use super::{Bytes, Layout, soundtracker};
use crate::music::module::{
    Cell, ChannelSettings, Effect, Format, Instrument, Loop, MIDDLE, Module, Note, Order, Sample,
};

pub fn read(bytes: Bytes<'_>, layout: Layout<'_>) -> Result<Module> {
    let Layout { tag, channels, samples, .. } = layout;
    let ((list, played), count) = (layout.orders(), layout.patterns());
    let (played, paired) = (&list[..played], layout.is_paired());
    let (words, end) = (|at| layout.words(at), |count| layout.pattern(count));
    ensure!(end(count) <= bytes.0.len(), "it is cut short in its patterns");

    let mut is_amiga = channels == 4 && matches!(tag, b"M.K." | b"M!K!" | b"PATT" | b"");
    // NoiseTracker has no tempo.
    let counts_frames = matches!(tag, b"N.T." | b"M&K!" | b"FEST");
    let mut cell = |pattern: usize, row: usize, channel: usize| {
        let index = if paired {
            channel / 4 * 256 + row * 4 + channel % 4
        } else {
            row * channels + channel
        };
        let [a, b, c, parameter] = [0, 1, 2, 3].map(|at| bytes.u8(end(pattern) + 4 * index + at));
        let period = u16::from_be_bytes([a & 15, b]);
        is_amiga &= period == 0 || (113..=856).contains(&period);
        let note = f64::from(MIDDLE) + 12.0 * (428.0 / f64::from(period)).log2();
        Cell {
            note: (period != 0 && period != 0xFFF).then(|| Note::On((note.round() as u8).min(119))),
            instrument: a & 0x10 | c >> 4,
            effects: [
                None,
                match effect(c & 15, parameter) {
                    Some((Effect::Tempo, speed)) if counts_frames => Some((Effect::Speed, speed)),
                    effect => effect,
                },
            ],
        }
    };
    let mut patterns = vec![vec![Vec::new(); 64]; count];
    for (number, pattern) in patterns.iter_mut().enumerate() {
        for (row, cells) in pattern.iter_mut().enumerate() {
            cells.extend((0..channels).map(|channel| cell(number, row, channel)));
        }
    }
    let restart = usize::from(bytes.u8(layout.song() + 1));
    let mut module = Module {
        format: Format::Mod,
        channels: (0..channels)
            .map(|n| ChannelSettings::panned([64, 192, 192, 64][n % 4]))
            .collect(),
        orders: played.iter().copied().map(Order::Pattern).collect(),
        restart: if restart < played.len().min(0x78) && samples == 31 { restart } else { 0 },
        patterns,
        instruments: (0..samples).map(Instrument::of_sample).collect(),
        speed: 6,
        tempo: 125.0,
        global_volume: 128,
        mix_volume: (256 / channels).clamp(32, 128) as u8,
        ..Module::default()
    };
    module.rules.amiga_limits = is_amiga;
    widen_pans(&mut module);

    let mut data = bytes.from(end(count));
    for header in layout.headers() {
        let (mut frames, stored) = if data.slice(0, 5) == b"ADPCM" {
            data = data.from(5);
            data.adpcm(words(header))
        } else {
            (data.pcm(words(header), 1), words(header))
        };
        if stored > data.0.len() + 4 {
            module.losses.insert("the file is cut short in its samples".into());
        }
        data = data.from(stored);
        let (mut start, length) = (words(header + 4), words(header + 6));
        if samples == 15 || start + length > frames.len() && start / 2 + length <= frames.len() {
            start /= 2;
        }
        if samples == 15 && length > 2 {
            // Only the loop plays.
            frames.drain(..std::mem::take(&mut start).min(frames.len()));
        } else if is_amiga && start == 0 && (3..frames.len()).contains(&length) {
            // Such a sample plays whole before it loops.
            start = frames.len();
            frames.extend_from_within(..length);
        }
        let finetune = f64::from((bytes.u8(header + 2) << 4) as i8) / 128.0;
        module.samples.push(Sample {
            repeat: Loop::within(start, start + length, false, frames.len()).filter(|_| length > 2),
            frames,
            rate: 3_546_895.0 / 428.0 * (finetune / 12.0).exp2(),
            finetune,
            volume: bytes.u8(header + 3).min(64),
            gain: 1.0,
            ..Sample::default()
        });
    }
    if samples == 15 {
        soundtracker::correct(&mut module, bytes);
    }
    if let spare @ 1.. = data.0.len()
        && spare.is_multiple_of(256 * channels)
    {
        module.losses.insert(format!(
            "it has {spare} bytes more than {count} patterns of {channels} channels and its samples \
             take, so it may be misread; save it again from a tracker"
        ));
    }
    Ok(module)
}

/// Some trackers pan from 0 to 128, and on an Amiga small values are only signals to a demo.
fn widen_pans(module: &mut Module) {
    let cells = module.patterns.iter_mut().flatten().flatten();
    let pans = cells.map(|cell| &mut cell.effects[1]);
    let pans = Vec::from_iter(pans.filter(|effect| matches!(effect, Some((Effect::Pan, _)))));
    let widest = pans.iter().filter_map(|pan| Some(pan.as_ref()?.1)).filter(|&to| to != 0xA4).max();
    for pan in pans {
        *pan = match (widest, *pan) {
            (Some(..0x30), _) if module.rules.amiga_limits => None,
            (Some(..=0x80), Some((_, 0xA4))) => Some((Effect::Surround, 1)),
            (Some(..=0x80), Some((_, to))) => Some((Effect::Pan, to.saturating_mul(2))),
            (_, pan) => pan,
        };
    }
}

pub fn effect(command: u8, parameter: u8) -> Option<(Effect, u8)> {
    let (x, y) = (parameter >> 4, parameter & 15);
    let effect = match command {
        0 | 15 if parameter == 0 => return None,
        0 => Effect::Arpeggio,
        1 => Effect::PitchUp,
        2 => Effect::PitchDown,
        3 => Effect::Portamento,
        4 => Effect::Vibrato,
        5 => Effect::PortamentoAndSlide,
        6 => Effect::VibratoAndSlide,
        7 => Effect::Tremolo,
        8 => Effect::Pan,
        9 => Effect::Offset,
        10 => Effect::VolumeSlide,
        11 => Effect::Jump,
        12 => Effect::Volume,
        13 => return Some((Effect::Break, 10 * x + y)),
        14 => return extended(x, y),
        _ if parameter < 32 => Effect::Speed,
        _ => Effect::Tempo,
    };
    Some((effect, parameter))
}

fn extended(command: u8, parameter: u8) -> Option<(Effect, u8)> {
    let effect = match command {
        // The Amiga's filter is on at 0.
        0 if parameter & 1 != 0 => return None,
        0 => Effect::Filter,
        1 => Effect::FinePitchUp,
        2 => Effect::FinePitchDown,
        3 => Effect::Glissando,
        4 => Effect::VibratoWave,
        5 => Effect::Finetune,
        6 => Effect::Loop,
        7 => Effect::TremoloWave,
        8 => return Some((Effect::Pan, parameter * 17)),
        9 => Effect::Retrigger,
        10 => Effect::FineVolumeUp,
        11 => Effect::FineVolumeDown,
        12 => Effect::Cut,
        13 => Effect::Delay,
        14 => Effect::RepeatRow,
        _ => Effect::Marker,
    };
    Some((effect, parameter))
}
