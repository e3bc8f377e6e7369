//! FastTracker 2's XM.

use anyhow::{Result, ensure};

use super::{Bytes, MOST_ROWS, openmpt, protracker, summed};
use crate::music::module::{
    AutoVibrato, Cell, ChannelSettings, Effect, Envelope, Format, Instrument, Loop, Module, Note,
    Order, Sample, Wave,
};

pub fn read(bytes: Bytes<'_>) -> Result<Module> {
    let [version, orders, restart, channels, patterns, instruments] =
        [58, 64, 66, 68, 70, 72].map(|at| bytes.u16(at));
    ensure!((1..=128).contains(&channels), "it has {channels} channels, not from 1 to 128");
    ensure!(patterns.max(instruments) <= 256, "it has over 256 patterns or instruments, the limit");
    let mut module = Module {
        format: Format::Xm,
        channels: vec![ChannelSettings::panned(128); channels],
        orders: bytes.slice(80, orders).iter().map(|&n| Order::Pattern(n.into())).collect(),
        restart: if restart < orders { restart } else { 0 },
        speed: bytes.u16(76).min(255) as u8,
        tempo: bytes.u16(78) as f64,
        global_volume: 128,
        mix_volume: 48,
        ..Module::default()
    };
    let tracker = bytes.slice(38, 20);
    module.rules.linear_slides = bytes.u8(74) & 1 != 0;
    module.rules.fasttracker = !tracker.starts_with(b"FastTracker v 2");
    module.rules.square_root_pan = tracker.starts_with(b"FastTracker v2")
        || tracker.starts_with(b"OpenMPT")
        || tracker.starts_with(b"MilkyTracker ") && tracker.iter().any(u8::is_ascii_digit);

    let mut rest = bytes.from(60 + bytes.u32(60));
    let is_old = version < 0x104;
    let read_patterns = |module: &mut Module, rest: &mut Bytes<'_>| -> Result<()> {
        for _ in 0..patterns {
            module.patterns.push(pattern(rest, version, channels)?);
        }
        Ok(())
    };
    if !is_old {
        read_patterns(&mut module, &mut rest)?;
    }
    let mut headers = Vec::new();
    for _ in 0..instruments {
        let size = if rest.u32(0) == 0 { 263 } else { rest.u32(0) };
        let header = Bytes(rest.slice(0, size));
        let count = header.u16(27);
        if header.u8(241) == 1 {
            module.losses.insert("MIDI output is left out".into());
        }
        ensure!(count <= 32, "an instrument has over 32 samples, the limit");
        module.instruments.push(instrument(header, module.samples.len() + headers.len(), count));
        headers.extend((0..count).map(|index| (header, rest.from(size + 40 * index))));
        rest = rest.from(size + 40 * count);
        if !is_old {
            headers.drain(..).for_each(|headers| sample(&mut module, headers, &mut rest));
        }
    }
    if is_old {
        read_patterns(&mut module, &mut rest)?;
        headers.drain(..).for_each(|headers| sample(&mut module, headers, &mut rest));
    }
    // FastTracker has none of ModPlug's commands under X, and later OpenMPT need not play them.
    let is_early = [&b"OpenMPT 1.1"[..], b"OpenMPT 1.20", b"OpenMPT 1.21"]
        .iter()
        .any(|name| tracker.starts_with(name));
    let cells = module.patterns.iter_mut().flatten().flatten();
    for cell in cells.filter(|_| module.rules.fasttracker && !is_early) {
        if let Some((effect @ Effect::Special, _)) = &mut cell.effects[1] {
            *effect = Effect::Extension;
        }
    }
    openmpt::read(&mut module, [&[], rest.0]);
    Ok(module)
}

fn pattern(rest: &mut Bytes<'_>, version: usize, channels: usize) -> Result<Vec<Vec<Cell>>> {
    ensure!(!rest.0.is_empty(), "it is cut short in its patterns");
    let (rows, size) = match version {
        0x102 => (usize::from(rest.u8(5)) + 1, rest.u16(6)),
        _ => (rest.u16(5), rest.u16(7)),
    };
    ensure!(rows <= MOST_ROWS, "a pattern has over {MOST_ROWS} rows, the limit");
    let mut data = Bytes(rest.slice(rest.u32(0), size));
    *rest = rest.from(rest.u32(0) + size);
    let mut cell = || {
        let mask = if data.u8(0) & 0x80 != 0 { data.take() } else { 31 };
        let [note, instrument, volume, command, parameter] =
            [1, 2, 4, 8, 16].map(|bit| if mask & bit != 0 { data.take() } else { 0 });
        let note = match note {
            1..=96 => Some(Note::On(note + 11)),
            97 => Some(Note::Off),
            _ => None,
        };
        Cell { note, instrument, effects: [column(volume), effect(command, parameter)] }
    };
    let rows = if rows == 0 { 64 } else { rows };
    Ok((0..rows).map(|_| (0..channels).map(|_| cell()).collect()).collect())
}

fn column(byte: u8) -> Option<(Effect, u8)> {
    let x = byte & 15;
    Some(match byte >> 4 {
        _ if (0x10..=0x50).contains(&byte) => (Effect::Volume, byte - 0x10),
        6 => (Effect::ColumnDown, x),
        7 => (Effect::ColumnUp, x),
        8 => (Effect::ColumnFineDown, x),
        9 => (Effect::ColumnFineUp, x),
        10 => (Effect::VibratoSpeed, x),
        11 => (Effect::Vibrato, x),
        12 => (Effect::Pan, x << 4),
        13 => (Effect::ColumnPanSlide, x),
        14 if x > 0 => (Effect::ColumnPanSlide, x << 4),
        15 => (Effect::Portamento, x << 4),
        _ => return None,
    })
}

fn effect(command: u8, parameter: u8) -> Option<(Effect, u8)> {
    let Some(letter) = char::from_digit(command.into(), 36) else {
        return (command < 39).then_some((Effect::Extension, parameter));
    };
    Some(match (letter, parameter) {
        ('e', ..0x10) => return None,
        (..='f', _) => return protracker::effect(command, parameter),
        ('g', _) => (Effect::GlobalVolume, 2 * parameter.min(64)),
        ('h', _) => (Effect::GlobalVolumeSlide, parameter),
        ('k', _) => (Effect::KeyOff, parameter),
        ('l', _) => (Effect::EnvelopePosition, parameter),
        ('p', _) => (Effect::PanSlide, parameter),
        ('r', _) => (Effect::RetriggerAndSlide, parameter),
        ('t', _) => (Effect::Tremor, parameter),
        ('x', 0x10..0x20) => (Effect::ExtraFinePitchUp, parameter & 15),
        ('x', 0x20..0x30) => (Effect::ExtraFinePitchDown, parameter & 15),
        ('x', 0x50..0x70 | 0x90..0xB0) => (Effect::Special, parameter),
        ('y', _) => (Effect::Panbrello, parameter),
        ('z', ..0x7F) => (Effect::Filter, parameter),
        _ => return None,
    })
}

fn instrument(header: Bytes<'_>, first_sample: usize, samples: usize) -> Instrument {
    let key = |key: u8| {
        let sample = usize::from(header.u8(33 + usize::from(key.checked_sub(12)?)));
        (sample < samples).then_some((key, first_sample + sample))
    };
    let envelope = |which: usize, middle: f64| {
        let (flags, count) = (header.u8(233 + which), usize::from(header.u8(225 + which).min(12)));
        let point = |index: usize| {
            let at = 129 + 48 * which + 4 * index;
            (header.u16(at) as u32, header.u16(at + 2).min(64) as f64 - middle)
        };
        let points = Vec::from_iter((0..count).map(point));
        let [sustain, start, end] = [227, 228, 229]
            .map(|at| points.get(usize::from(header.u8(at + 3 * which))).map(|point| point.0));
        (flags & 1 != 0 && count > 0).then(|| Envelope {
            sustain: sustain.filter(|_| flags & 2 != 0).map(|tick| tick..tick + 1),
            repeat: start.zip(end).filter(|_| flags & 4 != 0).map(|(a, b)| a..b.max(a + 1)),
            points,
            enabled: true,
            carry: false,
        })
    };
    Instrument {
        keys: (0..108).map(key).collect(),
        envelopes: [envelope(0, 0.0), envelope(1, 32.0), None],
        fade: header.u16(239) as f64 / 32768.0,
        gain: 1.0,
        ..Instrument::default()
    }
}

fn sample(module: &mut Module, (instrument, header): (Bytes<'_>, Bytes<'_>), rest: &mut Bytes<'_>) {
    let (size, flags) = (header.u32(0), header.u8(14));
    let (width, sides) = (1 + usize::from(flags >> 4 & 1), 1 + usize::from(flags >> 5 & 1));
    let count = size / width / sides;
    let (mut frames, stored) = match header.u8(17) {
        0xAD if width * sides == 1 => rest.adpcm(count),
        _ => (summed(rest.pcm(count, width)), size),
    };
    if sides == 2 {
        module.mix_sides(&mut frames, &summed(rest.from(size / 2).pcm(count, width)));
    }
    if stored > rest.0.len() {
        module.losses.insert("the file is cut short in its samples".into());
    }
    *rest = rest.from(stored);
    let [start, length] = [4, 8].map(|at| header.u32(at) / width / sides);
    let finetune = f64::from(header.u8(13) as i8 & !7) / 128.0;
    let [wave, sweep, depth, speed] = [235, 236, 237, 238].map(|at| instrument.u8(at));
    module.samples.push(Sample {
        repeat: Loop::within(start, start + length, flags & 2 != 0, frames.len())
            .filter(|_| flags & 3 != 0),
        frames,
        rate: 8363.0 * ((f64::from(header.u8(16) as i8) + finetune) / 12.0).exp2(),
        finetune,
        volume: header.u8(12).min(64),
        gain: 1.0,
        pan: Some(header.u8(15).into()),
        sustain: None,
        vibrato: AutoVibrato {
            wave: [Wave::Sine, Wave::Square, Wave::RampDown, Wave::RampUp][usize::from(wave & 3)],
            speed,
            depth: depth.into(),
            growth: f64::from(depth) / f64::from(sweep.max(1)),
        },
    });
}
