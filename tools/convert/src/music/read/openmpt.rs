//! What OpenMPT adds to an IT or an XM.

use super::Bytes;
use crate::music::module::{Format, Module, TempoMode};

/// `parts` are what comes before the song's instruments, patterns and samples, and what follows them.
pub fn read(module: &mut Module, parts: [&[u8]; 2]) {
    let is_plug_in = |head: &[u8]| {
        matches!(head, [b'F', b'X', b'0'..=b'9', b'0'..=b'9', ..])
            && matches!(&head[8..], b"PtsV" | b"OMXD" | b"TPMO")
    };
    if parts.iter().any(|part| part.windows(12).any(is_plug_in)) {
        module.losses.insert("plug-ins are left out; render them to samples in OpenMPT".into());
    }
    let after = |mark: &[u8]| {
        let start = parts[1].windows(4).position(|found| found == mark);
        Bytes(start.map_or(&[], |start| &parts[1][start + 4..]))
    };
    instruments(module, after(b"XTPM"));
    song(module, after(b"STPM"));
}

/// A field has a name, which is stored backwards, and a size. `count` values of that size follow.
fn field<'a>(rest: &mut Bytes<'a>, count: usize) -> Option<(String, usize, Bytes<'a>)> {
    let (name, size) = (rest.0.get(..4)?, rest.u16(4));
    let values = rest.0.get(6..6 + size * count)?;
    *rest = rest.from(6 + values.len());
    let is_field = name.iter().all(u8::is_ascii_graphic) && name != b"STPM";
    is_field
        .then(|| (name.iter().rev().map(|&byte| char::from(byte)).collect(), size, Bytes(values)))
}

fn instruments(module: &mut Module, mut rest: Bytes<'_>) {
    while let Some((name, size @ 1.., values)) = field(&mut rest, module.instruments.len()) {
        for (instrument, value) in module.instruments.iter_mut().zip(values.0.chunks(size)) {
            let loss = match (&*name, Bytes(value).u32(0)) {
                ("FO..", fade) => {
                    instrument.fade = fade as f64 / 32768.0;
                    continue;
                }
                ("PTTL", 1..) => "instruments' pitch and tempo locks are left out",
                ("VERN" | "AERN" | "PERN", ..255) => "envelopes' release nodes are left out",
                ("VE.." | "PE.." | "PiE.", 26..) => "envelopes' points past 25 are left out",
                ("CS.." | "RS..", 1..) => "instruments' filters are left out",
                ("VR..", 1..) => "instruments' volume ramps are left out",
                _ => continue,
            };
            instrument.losses.push(loss);
        }
    }
}

fn song(module: &mut Module, mut rest: Bytes<'_>) {
    let (mut mode, mut rows, mut fraction) = (0, 4, 0);
    while let Some((name, _, value)) = field(&mut rest, 1) {
        match (&*name, value.u32(0)) {
            ("DT..", tempo) => module.tempo = tempo as f64,
            ("RFTD", tenths_of_thousandths) => fraction = tenths_of_thousandths,
            ("TM..", number) => mode = number,
            ("RPB.", count @ 1..) => rows = count,
            ("RP..", order) if order < module.orders.len() => module.restart = order,
            ("DGV.", volume) => module.global_volume = (volume / 2).min(128) as u8,
            ("SPA.", volume) => module.mix_volume = volume.min(128) as u8,
            ("PMM.", levels) if module.format == Format::Xm => {
                module.rules.square_root_pan = levels == 5
            }
            ("GNWS", 1..) => _ = module.losses.insert("the tempo's swing is left out".into()),
            ("C...", 65..) if module.format == Format::It => {
                module.losses.insert("channels past 64 play on the first 64".into());
            }
            _ => {}
        }
    }
    module.tempo += fraction as f64 / 10_000.0;
    module.tempo_mode = match mode {
        1 => TempoMode::TicksASecond,
        2 => TempoMode::BeatsOf(rows as f64),
        _ => TempoMode::Classic,
    };
}
