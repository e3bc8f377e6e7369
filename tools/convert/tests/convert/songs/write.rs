//! Small songs in each format, from text.
//!
//! `/` parts patterns, `;` rows and `|` cells. A cell has any of a note such as `C5`, which plays a
//! sample at its own rate, `==` for key-off or `^^` for a cut; an instrument such as `i1`; the volume
//! column's byte, such as `v40`; and an effect such as `A0F`.
//!
//! Instrument 1 is a looped tone, 2 a tone that gets louder in four steps and ends, and 3 is looped,
//! quiet and an octave up. In an XM or an IT, 4 is the first with an envelope that holds until key-off.

#[derive(Clone, Copy, Default)]
struct Cell {
    /// A key, or as IT numbers the others.
    note: Option<u8>,
    instrument: u8,
    volume: Option<u8>,
    effect: Option<(u8, u8)>,
}

type Pattern = [[Cell; 4]; 64];

/// Ticks and volumes. It holds at the third.
const ENVELOPE: [(u8, u8); 4] = [(0, 8), (4, 64), (8, 32), (20, 16)];

fn patterns(text: &str) -> Vec<Pattern> {
    let hex = |digits: &str| u8::from_str_radix(digits, 16).unwrap();
    let pattern = |text: &str| {
        let mut rows = [[Cell::default(); 4]; 64];
        let cells = rows.iter_mut().zip(text.split(';'));
        for (cell, text) in cells.flat_map(|(row, text)| row.iter_mut().zip(text.split('|'))) {
            for word in text.split_whitespace() {
                match word.split_at(1) {
                    ("i", number) => cell.instrument = hex(number),
                    ("v", byte) => cell.volume = Some(hex(byte)),
                    ("=", _) => cell.note = Some(255),
                    ("^", _) => cell.note = Some(254),
                    (key, octave) if octave.len() == 1 => {
                        cell.note =
                            Some(12 * hex(octave) + "C D EF G A B".find(key).unwrap() as u8);
                    }
                    (_, parameter) => cell.effect = Some((word.as_bytes()[0], hex(parameter))),
                }
            }
        }
        rows
    };
    text.split('/').map(pattern).collect()
}

/// Each one's frames, its volume, and whether it loops.
fn samples() -> [(Vec<u8>, u8, bool); 3] {
    let sine = |at: u16, period: f32, size: u16| {
        (f32::from(size) * (f32::from(at) / period * std::f32::consts::TAU).sin()) as i8 as u8
    };
    [
        ((0..32).map(|at| sine(at, 16.0, 100)).collect(), 64, true),
        ((0..4096).map(|at| sine(at, 16.0, 25 + at / 1024 * 25)).collect(), 56, false),
        ((0..32).map(|at| sine(at, 8.0, 100)).collect(), 32, true),
    ]
}

/// So many zeros, with these fields among them.
fn record(size: usize, fields: &[(usize, &[u8])]) -> Vec<u8> {
    let mut record = vec![0; size];
    fields.iter().for_each(|&(at, bytes)| record[at..][..bytes.len()].copy_from_slice(bytes));
    record
}

fn long(number: usize) -> [u8; 4] {
    (number as u32).to_le_bytes()
}

fn digit(letter: u8) -> u8 {
    char::from(letter).to_digit(36).unwrap() as u8
}

/// With no tag, it has 15 samples.
pub fn protracker(tag: &str, channels: usize, text: &str) -> Vec<u8> {
    let (patterns, mut file) = (patterns(text), vec![0; 20]);
    for (frames, volume, loops) in samples() {
        let words = (frames.len() as u16 / 2).to_be_bytes();
        file.extend(record(
            30,
            &[(22, &words), (25, &[volume]), (28, if loops { &words } else { &[0, 1] })],
        ));
    }
    file.resize(if tag.is_empty() { 470 } else { 950 }, 0);
    let count = patterns.len() as u8;
    file.extend(record(130, &[(0, &[count]), (2, &Vec::from_iter(0..count))]));
    file.extend(
        tag.bytes().chain(tag.starts_with("FA").then_some([0, 64, 0, 0]).into_iter().flatten()),
    );
    for row in patterns.as_flattened() {
        for cell in row {
            let period =
                cell.note.map_or(0.0, |key| 428.0 * ((60.0 - f32::from(key)) / 12.0).exp2());
            let (letter, parameter) = cell.effect.unwrap_or((b'0', 0));
            file.extend((period.round() as u16).to_be_bytes());
            file.extend([cell.instrument << 4 | digit(letter), parameter]);
        }
        file.extend(vec![0; 4 * (channels - 4)]);
    }
    file.extend(samples().into_iter().flat_map(|sample| sample.0));
    file
}

pub fn xm(text: &str) -> Vec<u8> {
    let patterns = patterns(text);
    let count = patterns.len() as u8;
    let mut file = record(
        336,
        &[
            (0, b"Extended Module:                     "),
            (37, b"\x1AOpenMPT 1.30.00.00  \x04\x01\x14\x01"),
            (64, &[count, 0, 0, 0, 4, 0, count, 0, 4, 0, 1, 0, 6, 0, 125]),
            (80, &Vec::from_iter(0..count)),
        ],
    );
    for pattern in patterns {
        file.extend([9, 0, 0, 0, 0, 64, 0, 0, 5]);
        for cell in pattern.as_flattened() {
            let (letter, parameter) = cell.effect.unwrap_or((b'0', 0));
            let note = cell.note.map_or(0, |key| (key - 11).min(97));
            file.extend([
                note,
                cell.instrument,
                cell.volume.unwrap_or(0),
                digit(letter),
                parameter,
            ]);
        }
    }
    let points = ENVELOPE.map(|(tick, volume)| [tick, 0, volume, 0]);
    for (index, (frames, volume, loops)) in samples().into_iter().cycle().take(4).enumerate() {
        file.extend(record(
            263,
            &[
                (0, &long(263)),
                (27, &[1, 0, 40]),
                (129, points.as_flattened()),
                (225, &[4, 0, 2]),
                (233, &[if index == 3 { 3 } else { 0 }]),
                (239, &[0, 4]),
            ],
        ));
        let length = long(frames.len());
        file.extend(record(
            40,
            &[(0, &length), (8, &length), (12, &[volume, 0, loops.into(), 128])],
        ));
        file.extend(
            frames
                .iter()
                .scan(0, |last, &next| Some(next.wrapping_sub(std::mem::replace(last, next)))),
        );
    }
    file
}

pub fn s3m(text: &str) -> Vec<u8> {
    let patterns = patterns(text);
    let count = patterns.len() as u8;
    let mut file = record(
        0x100,
        &[
            (28, &[0x1A, 16, 0, 0, 16, 0, 3, 0, count, 0, 0, 0, 0x20, 0x13, 2, 0]),
            (44, b"SCRM\x40\x06\x7D\xB0\x10"),
            (64, &[255; 32]),
            (64, &[0, 8, 1, 9]),
            (96, &[255; 16]),
            (96, &Vec::from_iter(0..count)),
        ],
    );
    let mut parts = Vec::new();
    for (frames, volume, loops) in samples() {
        let (length, place) = (long(frames.len()), long(file.len() / 16 + 5));
        parts.push(file.len());
        file.extend(record(
            80,
            &[
                (0, &[1]),
                (14, &place),
                (16, &length),
                (24, &length),
                (28, &[volume, 0, 0, loops.into(), 0xAB, 0x20]),
                // Its place in a Gravis card's memory.
                (40, &place),
                (76, b"SCRS"),
            ],
        ));
        file.extend(frames.iter().map(|frame| frame ^ 0x80));
    }
    for pattern in patterns {
        parts.push(file.len());
        file.extend([0, 0]);
        for row in pattern {
            for (channel, cell) in (0xA0..).zip(row) {
                let (letter, parameter) = cell.effect.unwrap_or((b'@', 0));
                let note = cell
                    .note
                    .map_or(255, |key| if key < 120 { key / 12 * 16 + key % 12 - 16 } else { 254 });
                let lead = channel + 0x40 * u8::from(cell.volume.is_some());
                file.extend([lead, note, cell.instrument].into_iter().chain(cell.volume));
                file.extend([letter - b'@', parameter]);
            }
            file.push(0);
        }
        file.resize(file.len().next_multiple_of(16), 0);
    }
    file.splice(
        112..112 + 2 * parts.len(),
        parts.iter().flat_map(|at| (*at as u16 / 16).to_le_bytes()),
    );
    file
}

/// It has stereo, instruments and linear slides, unless `flags` turns those over.
pub fn it(flags: u8, text: &str) -> Vec<u8> {
    let patterns = patterns(text);
    let count = patterns.len() as u8;
    let mut file = record(
        0x140,
        &[
            (0, b"IMPM"),
            (
                32,
                &[
                    16,
                    0,
                    4,
                    0,
                    3,
                    0,
                    count,
                    0,
                    0x14,
                    2,
                    0x14,
                    2,
                    13 ^ flags,
                    0,
                    0,
                    0,
                    128,
                    48,
                    6,
                    125,
                    128,
                ],
            ),
            (64, &[32; 64]),
            (128, &[64; 64]),
            (192, &[255; 16]),
            (192, &Vec::from_iter(0..count)),
        ],
    );
    let mut parts = Vec::new();
    for index in 0..4 {
        parts.push(file.len());
        file.extend(record(
            554,
            &[
                (0, b"IMPI"),
                (20, &[32, 0, 0, 60, 128, 0xA0]),
                (64, &Vec::from_iter((0..120).flat_map(|key| [key, 1 + index % 3]))),
                (304, &[if index == 3 { 5 } else { 0 }, 4, 0, 0, 2, 2]),
                (310, ENVELOPE.map(|(tick, volume)| [volume, tick, 0]).as_flattened()),
            ],
        ));
    }
    for (frames, volume, loops) in samples() {
        let (length, place) = (long(frames.len()), long(file.len() + 80));
        parts.push(file.len());
        file.extend(record(
            80,
            &[
                (0, b"IMPS"),
                (17, &[64, 1 + 16 * u8::from(loops), volume]),
                (46, &[1]),
                (48, &length),
                (56, &length),
                (60, &long(8363)),
                (72, &place),
            ],
        ));
        file.extend(frames);
    }
    for pattern in patterns {
        let mut data = Vec::new();
        for row in pattern {
            for (channel, Cell { note, instrument, volume, effect }) in (0x81..).zip(row) {
                let (letter, parameter) = effect.unwrap_or((b'@', 0));
                let mask = 10 + u8::from(note.is_some()) + 4 * u8::from(volume.is_some());
                data.extend(
                    [channel, mask].into_iter().chain(note).chain([instrument]).chain(volume),
                );
                data.extend([letter - b'@', parameter]);
            }
            data.push(0);
        }
        parts.push(file.len());
        file.extend(record(8, &[(0, &long(data.len())), (2, &[64])]).into_iter().chain(data));
    }
    file.splice(208..208 + 4 * parts.len(), parts.into_iter().flat_map(long));
    file
}
