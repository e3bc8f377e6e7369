//! MOD, and the effects that XM shares with it.

use anyhow::{Result, ensure};

use super::Bytes;
use crate::music::module::{
    Cell, ChannelSettings, Effect, Format, Instrument, Loop, MIDDLE, Module, Note, Order, Sample,
};

#[derive(Clone, Copy)]
pub struct Layout {
    channels: usize,
    samples: usize,
}

pub fn layout(bytes: Bytes<'_>) -> Option<Layout> {
    let digit = |byte: u8| usize::from(byte - b'0');
    let channels = match *bytes.slice(1080, 4) {
        [b'M', b'.' | b'!' | b'&', b'K', b'.' | b'!'] | [b'N', b'.', b'T', b'.'] => 4,
        [b'C', b'D', b'8', b'1'] | [b'O', b'K' | b'C', b'T', b'A'] => 8,
        [n @ b'1'..=b'9', b'C', b'H', b'N']
        | [b'T', b'D', b'Z', n @ b'1'..=b'9']
        | [b'F', b'L', b'T', n @ (b'4' | b'8')]
        | [b'F', b'A', b'0', n @ b'4'..=b'8'] => digit(n),
        [tens @ b'1'..=b'6', ones @ b'0'..=b'9', b'C', b'H' | b'N'] => {
            10 * digit(tens) + digit(ones)
        }
        _ => {
            // The oldest have no tag, so their numbers must make sense.
            let is_plausible = bytes.0.len() >= 600 + 1024
                && (0..15).all(|n| bytes.u8(44 + 30 * n) < 16 && bytes.u8(45 + 30 * n) <= 64)
                && (0..15).any(|n| bytes.u16(42 + 30 * n) != 0)
                && (1..=128).contains(&bytes.u8(470))
                && bytes.slice(472, 128).iter().all(|&order| order < 64)
                && bytes.slice(600, 1024).iter().step_by(4).all(|&byte| byte < 16);
            return is_plausible.then_some(Layout { channels: 4, samples: 15 });
        }
    };
    Some(Layout { channels, samples: 31 })
}

pub fn read(bytes: Bytes<'_>, Layout { channels, samples }: Layout) -> Result<Module> {
    let (song, tag) = (20 + 30 * samples, bytes.slice(1080, 4));
    let first_pattern = song + if samples == 31 { 134 } else { 130 };
    let paired = tag == b"FLT8";
    let list = Vec::from_iter(
        bytes.slice(song + 2, 128).iter().map(|&order| usize::from(order) >> usize::from(paired)),
    );
    let played = &list[..list.len().min(bytes.u8(song).into())];
    let words = |at: usize| 2 * usize::from(u16::from_be_bytes([bytes.u8(at), bytes.u8(at + 1)]));
    let sample_bytes: usize = (0..samples).map(|index| words(42 + 30 * index)).sum();
    let count = |list: &[usize]| list.iter().filter(|&&n| n < 128).max().map_or(0, |last| last + 1);
    let end = |count: usize| first_pattern + count * 256 * channels;
    let fits = end(count(&list)) + sample_bytes <= bytes.0.len() + 512;
    let count = count(if fits { &list } else { played });
    ensure!(end(count) <= bytes.0.len(), "it is cut short in its patterns");

    let mut is_amiga = tag == b"M.K." || tag == b"M!K!" || samples == 15;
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
            effects: [None, effect(c & 15, parameter)],
        }
    };
    let mut patterns = vec![vec![Vec::new(); 64]; count];
    for (number, pattern) in patterns.iter_mut().enumerate() {
        for (row, cells) in pattern.iter_mut().enumerate() {
            cells.extend((0..channels).map(|channel| cell(number, row, channel)));
        }
    }
    let restart = usize::from(bytes.u8(song + 1));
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
        tempo: 125,
        global_volume: 128,
        mix_volume: (256 / channels).clamp(32, 128) as u8,
        ..Module::default()
    };
    module.rules.amiga_limits = is_amiga;
    widen_pans(&mut module);

    let mut data = bytes.from(end(count));
    for header in (0..samples).map(|index| 42 + 30 * index) {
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
        if is_amiga && start == 0 && (3..frames.len()).contains(&length) {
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
