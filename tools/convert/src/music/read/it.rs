//! Impulse Tracker's IT.

use anyhow::{Result, ensure};

use super::{Bytes, MOST_ROWS, it_packing, openmpt, orders, s3m, signed, summed};
use crate::music::module::{
    Action, AutoVibrato, Cell, ChannelSettings, Duplicate, Effect, Envelope, Format, Instrument,
    Loop, Module, Note, Rules, Sample, Wave,
};

const SURROUND: u8 = 100;

pub fn read(bytes: Bytes<'_>) -> Result<Module> {
    let [order_count, instruments, samples, patterns, version, flags] =
        [32, 34, 36, 38, 42, 44].map(|at| bytes.u16(at));
    ensure!(
        instruments.max(samples).max(patterns) <= 256,
        "it has over 256 patterns, instruments or samples, the limit"
    );
    let offset = |index: usize| bytes.u32(192 + order_count + 4 * index);
    let part =
        |index: usize| if offset(index) == 0 { Bytes(&[]) } else { bytes.from(offset(index)) };
    let mut module = Module {
        format: Format::It,
        orders: orders(bytes.slice(192, order_count)),
        global_volume: bytes.u8(48).min(128),
        mix_volume: bytes.u8(49).min(128),
        speed: bytes.u8(50),
        tempo: bytes.u8(51).into(),
        rules: Rules {
            samples_only: flags & 4 == 0,
            linear_slides: flags & 8 != 0,
            old_effects: flags & 16 != 0,
            compatible_gxx: flags & 32 != 0,
            ..Rules::default()
        },
        ..Module::default()
    };
    let mut used = 1;
    for index in (instruments + samples..).take(patterns) {
        ensure!(offset(index) < bytes.0.len(), "it is cut short in its patterns");
        module.patterns.push(pattern(part(index), &mut used)?);
    }
    module.patterns.iter_mut().flatten().for_each(|row| row.truncate(used));
    for index in 0..used {
        let pan = bytes.u8(64 + index);
        module.channels.push(ChannelSettings {
            pan: if pan & 0x7F <= 64 { 4 * u16::from(pan & 0x7F) } else { 128 },
            volume: bytes.u8(128 + index).min(64),
            muted: pan & 0x80 != 0,
            surround: pan & 0x7F == SURROUND,
        });
    }
    module.instruments = match version {
        _ if module.rules.samples_only => (0..samples).map(Instrument::of_sample).collect(),
        ..0x200 => (0..instruments).map(part).map(old_instrument).collect(),
        _ => (0..instruments).map(part).map(instrument).collect(),
    };
    if version >= 0x200 && (0..instruments).any(|index| (1..=17).contains(&part(index).u8(60))) {
        module.losses.insert("MIDI output is left out".into());
    }
    let offsets = (0..instruments + samples + patterns).map(offset).filter(|&at| at > 0);
    let mut end = offsets.clone().max().unwrap_or(0);
    for header in (instruments..instruments + samples).map(part) {
        let mut data = bytes.from(header.u32(72));
        sample(&mut module, header, &mut data)?;
        if header.u8(18) & 1 != 0 {
            end = end.max(bytes.0.len() - data.0.len());
        }
    }
    openmpt::read(&mut module, [bytes.slice(0, offsets.min().unwrap_or(0)), bytes.from(end).0]);
    // A key whose sample is missing cuts the last note, where one that has none is passed over.
    module.samples.resize_with(256, || Sample { rate: 8363.0, ..Sample::default() });
    if (0x889..0x1000).contains(&bytes.u16(40)) {
        let loss = "it is an MPTM song, and is read as an IT, without its tunings, sequences, time \
                    signatures and external samples; save it from OpenMPT as IT";
        module.losses.insert(loss.into());
    }
    if flags & 1 == 0 || (1..128).contains(&bytes.u8(52)) {
        module
            .losses
            .insert("its stereo is at full width, whatever its header says, as in OpenMPT".into());
    }
    Ok(module)
}

fn pattern(header: Bytes<'_>, used: &mut usize) -> Result<Vec<Vec<Cell>>> {
    let count = if header.u16(2) == 0 { 64 } else { header.u16(2) };
    ensure!(count <= MOST_ROWS, "a pattern has over {MOST_ROWS} rows, the limit");
    let mut data = Bytes(header.slice(8, header.u16(0)));
    let mut rows = vec![vec![Cell::default(); 64]; count];
    let mut before = [(0, Cell::default()); 64];
    for row in &mut rows {
        while let lead @ 1.. = data.take() {
            let index = usize::from(lead - 1) % 64;
            let (mask, last) = &mut before[index];
            *used = (*used).max(index + 1);
            if lead & 0x80 != 0 {
                *mask = data.take();
            }
            if *mask & 1 != 0 {
                last.note = Some(match data.take() {
                    key @ ..120 => Note::On(key),
                    255 => Note::Off,
                    254 => Note::Cut,
                    _ => Note::Fade,
                });
            }
            if *mask & 2 != 0 {
                last.instrument = data.take();
            }
            if *mask & 4 != 0 {
                last.effects[0] = column(data.take());
            }
            if *mask & 8 != 0 {
                last.effects[1] = s3m::effect(data.take(), data.take());
            }
            let has = |field: usize| *mask & 0x11 << field != 0;
            row[index] = Cell {
                note: last.note.filter(|_| has(0)),
                instrument: if has(1) { last.instrument } else { 0 },
                effects: [0, 1].map(|column| last.effects[column].filter(|_| has(2 + column))),
            };
        }
    }
    Ok(rows)
}

fn column(byte: u8) -> Option<(Effect, u8)> {
    const SPEEDS: [u8; 10] = [0, 1, 4, 8, 16, 32, 64, 96, 128, 255];
    Some(match byte {
        0..=64 => (Effect::Volume, byte),
        65..75 => (Effect::ColumnFineUp, byte - 65),
        75..85 => (Effect::ColumnFineDown, byte - 75),
        85..95 => (Effect::ColumnUp, byte - 85),
        95..105 => (Effect::ColumnDown, byte - 95),
        105..115 => (Effect::PitchDown, 4 * (byte - 105)),
        115..125 => (Effect::PitchUp, 4 * (byte - 115)),
        128..=192 => (Effect::Pan, (byte - 128).saturating_mul(4)),
        193..203 => (Effect::Portamento, SPEEDS[usize::from(byte - 193)]),
        203..213 => (Effect::Vibrato, byte - 203),
        223..233 => (Effect::Extension, 0),
        _ => return None,
    })
}

fn keys(header: Bytes<'_>) -> Vec<Option<(u8, usize)>> {
    let key = |at| Some((header.u8(at).min(119), usize::from(header.u8(at + 1)).checked_sub(1)?));
    (64..).step_by(2).take(120).map(key).collect()
}

/// `loops` has the points at which the loop and the sustain loop start and end.
fn envelope(flags: u8, loops: Bytes<'_>, points: Vec<(u32, f64)>) -> Option<Envelope> {
    let tick = |at: usize| Some(points.get(usize::from(loops.u8(at)))?.0);
    let range =
        |at: usize, bit: u8| Some(tick(at)?..tick(at + 1)? + 1).filter(|_| flags & bit != 0);
    let (repeat, sustain) = (range(0, 2), range(2, 4));
    let (enabled, carry) = (flags & 1 != 0, flags & 8 != 0);
    (!points.is_empty()).then_some(Envelope { points, enabled, repeat, sustain, carry })
}

fn instrument(header: Bytes<'_>) -> Instrument {
    let mut envelopes = [304, 386, 468].map(|at| {
        let data = header.from(at);
        let point = |n: usize| (data.u16(7 + 3 * n) as u32, f64::from(data.u8(6 + 3 * n) as i8));
        envelope(data.u8(0), data.from(2), (0..data.u8(1).min(25).into()).map(point).collect())
    });
    let filter = envelopes[2].take_if(|_| header.u8(468) & 0x80 != 0);
    let duplicate = [Duplicate::Note, Duplicate::Sample, Duplicate::Instrument]
        .get(usize::from(header.u8(18).wrapping_sub(1)))
        .map(|&duplicate| (duplicate, Action::past_note(header.u8(19))));
    let is_filtered = filter.is_some_and(|filter| filter.enabled)
        || (0x80..0xFF).contains(&header.u8(58))
        || header.u8(59) > 0x80;
    let losses = [
        (is_filtered, "instruments' filters are left out"),
        (header.u16(26) != 0, "instruments' random volume and pan are left out"),
    ];
    Instrument {
        keys: keys(header),
        envelopes,
        fade: header.u16(20) as f64 / 1024.0,
        gain: f64::from(header.u8(24).min(128)) / 128.0,
        pan: (header.u8(25) <= 64).then(|| 4 * u16::from(header.u8(25))),
        pitch_pan: (f64::from(header.u8(22) as i8) / 2.0, header.u8(23)),
        new_note: Action::new_note(header.u8(17)),
        duplicate,
        losses: losses.into_iter().filter(|loss| loss.0).map(|loss| loss.1).collect(),
    }
}

fn old_instrument(header: Bytes<'_>) -> Instrument {
    let pairs = header.slice(504, 50).chunks_exact(2).take_while(|pair| pair[0] != 255);
    let points = pairs.map(|pair| (pair[0].into(), pair[1].into())).collect();
    Instrument {
        keys: keys(header),
        envelopes: [envelope(header.u8(17) & 7, header.from(18), points), None, None],
        fade: header.u16(24) as f64 / 512.0,
        gain: 1.0,
        new_note: Action::new_note(header.u8(26)),
        duplicate: (header.u8(27) != 0).then_some((Duplicate::Note, Action::Cut)),
        ..Instrument::default()
    }
}

fn sample(module: &mut Module, header: Bytes<'_>, data: &mut Bytes<'_>) -> Result<()> {
    let (flags, convert) = (header.u8(18), header.u8(46));
    let (count, width) =
        (if flags & 1 != 0 { header.u32(48) } else { 0 }, 1 + usize::from(flags >> 1 & 1));
    // Even a packed frame takes a bit.
    module.check_room_for(count.min(8 * data.0.len()))?;
    let mut side = || {
        if flags & 8 != 0 {
            return it_packing::unpack(data, count, width, 1 + usize::from(convert >> 2 & 1));
        } else if convert == 0xFF {
            return data.adpcm(count).0;
        }
        let mut frames = data.pcm(count, width);
        *data = data.from(count * width);
        if convert & 2 != 0 && width == 2 {
            frames.iter_mut().for_each(|frame| *frame = frame.swap_bytes());
        }
        match convert & 5 {
            0 => signed(frames),
            1 => frames,
            _ => summed(frames),
        }
    };
    let mut frames = side();
    if flags & 4 != 0 {
        module.mix_sides(&mut frames, &side());
    }
    if frames.len() < count {
        module.losses.insert("the file is cut short in its samples".into());
    }
    if flags & 1 != 0 && convert != 0xFF && convert & 0xD8 != 0 {
        module.losses.insert("a sample is of a kind that is not read; save it as plain PCM".into());
    }
    let looped = |at: usize, bit: u8| {
        Loop::within(header.u32(at), header.u32(at + 4), flags & bit << 2 != 0, frames.len())
            .filter(|_| flags & bit != 0)
            // That is heard in a short loop's pitch. An odd length takes more room.
            .map(|found| Loop {
                is_tight: found.ping_pong && found.end - found.start < 512,
                ..found
            })
    };
    module.samples.push(Sample {
        repeat: looped(52, 16),
        sustain: looped(64, 32),
        frames,
        rate: if header.u32(60) == 0 { 8363.0 } else { header.u32(60) as f64 },
        volume: header.u8(19).min(64),
        gain: f64::from(header.u8(17).min(64)) / 64.0,
        pan: header.u8(47).checked_sub(0x80).map(|pan| 4 * u16::from(pan.min(64))),
        finetune: 0.0,
        vibrato: AutoVibrato {
            wave: Wave::numbered(header.u8(79)),
            speed: header.u8(76),
            depth: header.u8(77).into(),
            growth: f64::from(header.u8(78)) / 256.0,
        },
    });
    Ok(())
}
