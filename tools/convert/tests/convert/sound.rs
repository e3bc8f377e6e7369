use std::f64::consts::TAU;

use ferrids::assets::{SoundData, SoundFormat};
use ferrids_convert::Sources;
use ferrids_convert::sound::{self, Options};

use crate::folder;

/// A WAV file, with a tag of odd length before its samples.
pub fn wav(rate: u32, channels: u16, bits: u16, float: bool, samples: &[f64]) -> Vec<u8> {
    let encode = |&sample: &f64| match bits {
        _ if float => (sample as f32).to_le_bytes().to_vec(),
        8 => vec![(sample * 128.0 + 128.0).round() as u8],
        _ => ((sample * 2f64.powi(31)) as i32).to_le_bytes()[4 - usize::from(bits / 8)..].to_vec(),
    };
    let data: Vec<u8> = samples.iter().flat_map(encode).collect();
    let (size, block) = (data.len() as u32, channels * bits / 8);
    let parts: [&[u8]; 12] = [
        b"RIFF",
        &(size + 48).to_le_bytes(),
        b"WAVEfmt \x10\0\0\0",
        &[if float { 3 } else { 1 }, 0],
        &channels.to_le_bytes(),
        &rate.to_le_bytes(),
        &(rate * u32::from(block)).to_le_bytes(),
        &block.to_le_bytes(),
        &bits.to_le_bytes(),
        b"note\x03\0\0\0abc\0data",
        &size.to_le_bytes(),
        &data,
    ];
    parts.concat()
}

pub fn tone(hertz: f64, rate: u32, count: usize) -> Vec<f64> {
    (0..count).map(|index| 0.5 * (TAU * hertz * index as f64 / f64::from(rate)).sin()).collect()
}

fn heard(file: &[u8], options: Options) -> anyhow::Result<Vec<f64>> {
    let path = folder(&[("a.wav", file)]);
    let sound = sound::convert(&path.path().join("a.wav"), &options, &mut Sources::default())?;
    let data = SoundData::new(sound.format, sound.rate, &sound.words);
    let data = sound.loop_start.map_or(data, |start| data.looping_from(start));
    Ok(data.samples().take(20_000).map(|sample| f64::from(sample) / 32768.0).collect())
}

pub fn decibels(heard: &[f64], expected: &[f64]) -> f64 {
    let noise: f64 = heard.iter().zip(expected).map(|(a, b)| (a - b).powi(2)).sum();
    10.0 * (expected.iter().map(|sample| sample * sample).sum::<f64>() / noise).log10()
}

#[test]
fn every_depth_reaches_every_format() {
    let source = tone(440.0, 22_050, 4000);
    for (bits, float) in [(8, false), (16, false), (24, false), (32, false), (32, true)] {
        for (format, least) in [("pcm8", 38.0), ("pcm16", 42.0), ("adpcm", 30.0)] {
            let options = Options { format: format.parse().ok(), ..Options::default() };
            let heard = heard(&wav(22_050, 1, bits, float, &source), options).unwrap();
            assert!(heard.len() == 4000 && decibels(&heard, &source) > least, "{bits} {format}");
        }
    }
}

#[test]
fn resampling_keeps_a_low_tone_and_drops_one_that_would_alias() {
    let (low, high) = (tone(1000.0, 48_000, 4800), tone(15_000.0, 48_000, 4800));
    let stereo: Vec<f64> =
        low.iter().zip(&high).flat_map(|(&left, &right)| [left, right]).collect();
    let side = |name: &str| {
        let options =
            Options { rate: Some(16_000), channel: name.parse().unwrap(), ..Options::default() };
        heard(&wav(48_000, 2, 16, false, &stereo), options).unwrap()
    };
    assert!(decibels(&side("left"), &tone(1000.0, 16_000, 1600)) > 40.0);
    assert!(side("right")[20..1580].iter().all(|sample| sample.abs() < 0.005));
}

#[test]
fn a_short_loop_keeps_its_exact_period() {
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..30 {
        let (start, period) = (rng.usize(..50), rng.usize(1..300));
        let source: Vec<f64> = (0..start + period).map(|_| f64::from(rng.i8(..)) / 128.0).collect();
        let options =
            Options { format: "pcm8".parse().ok(), loop_start: Some(start), ..Options::default() };
        let heard = heard(&wav(8000, 1, 16, false, &source), options).unwrap();
        let expected = source[..start].iter().chain(source[start..].iter().cycle());
        assert!(
            heard[start.next_multiple_of(4) - start..].iter().zip(expected).all(|(a, b)| a == b)
        );
    }
}

#[test]
fn adpcm_decodes_by_gbateks_table_and_rounding() {
    // From step 45, 0x220: code 7 adds 68 + 136 + 272 + 544 and moves to step 53, 0x48E. Code 8 takes
    // 145 and moves to step 52, 0x424. Code 1 adds 132 + 265.
    let data = SoundData::new(SoundFormat::Adpcm, 8000, &[45 << 16 | 100, 0x187, 0, 0]);
    assert_eq!(data.samples().take(3).collect::<Vec<_>>(), [1120, 975, 1372]);
}

#[test]
fn a_bad_file_is_named_with_its_cause() {
    let good = wav(8000, 1, 16, false, &[0.0; 100]);
    let cases = [
        (b"Text".to_vec(), "not a WAV"),
        (b"OggS".to_vec(), "truncated"),
        (good[..100].to_vec(), "truncated"),
        (wav(8000, 1, 16, false, &[]), "no samples"),
        (wav(8000, 1, 32, true, &[f64::NAN]), "not a number"),
        (wav(1, 1, 16, false, &[0.0]), "rate of 1"),
    ];
    for (file, cause) in cases {
        let message = format!("{:#}", heard(&file, Options::default()).unwrap_err());
        assert!(message.contains("a.wav") && message.contains(cause), "{message}");
    }
}
