//! Other programs' encodings of the tones in tests/sounds, and the loops that files name.

use ferrids::assets::SoundData;
use ferrids_convert::Sources;
use ferrids_convert::sound::{self, Options, Sound};

use crate::folder;
use crate::sound::{decibels, tone, wav};

pub fn file(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/sounds/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

pub fn convert_noting(
    file: &[u8],
    options: Options,
    sources: &mut Sources,
) -> anyhow::Result<Sound> {
    sound::convert(&folder(&[("a.snd", file)]).path().join("a.snd"), &options, sources)
}

fn convert(file: &[u8], options: Options) -> anyhow::Result<Sound> {
    convert_noting(file, options, &mut Sources::default())
}

pub fn side(name: &str) -> Options {
    Options { channel: name.parse().unwrap(), ..Options::default() }
}

pub fn played(sound: &Sound, most: usize) -> Vec<f64> {
    let data = SoundData::new(sound.format, sound.rate, &sound.words);
    let data = sound.loop_start.map_or(data, |start| data.looping_from(start));
    data.samples().take(most).map(|sample| f64::from(sample) / 32768.0).collect()
}

/// With a `smpl` chunk after the samples.
pub fn looped(mut wav: Vec<u8>, kind: u32, start: u32, last: u32) -> Vec<u8> {
    let fields = [60, 0, 0, 0, 60, 0, 0, 0, 1, 0, 0, kind, start, last, 0, 0];
    wav.extend(b"smpl".iter().chain(fields.map(u32::to_le_bytes).as_flattened()));
    let length = wav.len() as u32 - 8;
    wav[4..8].copy_from_slice(&length.to_le_bytes());
    wav
}

#[test]
fn each_encoding_gives_both_tones_with_no_delay_or_padding() {
    let files = [
        ("mu-law.wav", 34.0),
        ("a-law.wav", 34.0),
        ("ima-adpcm.wav", 25.0),
        ("ms-adpcm.wav", 25.0),
        ("extensible.wav", 85.0),
        ("plain.ogg", 25.0),
        ("piped.flac", 85.0),
        ("tagged.mp3", 22.0),
        ("checked.mp3", 22.0),
    ];
    for (name, least) in files {
        for (channel, hertz) in [("left", 400.0), ("right", 1000.0)] {
            let sound = convert(&file(name), side(channel)).unwrap();
            let heard = played(&sound, 9000);
            assert_eq!((sound.rate, heard.len()), (16_000, 2000), "{name}");
            let decibels = decibels(&heard, &tone(hertz, 16_000, 2000));
            assert!(decibels > least, "{name}, {channel}: {decibels}");
        }
    }
}

#[test]
fn doubles_and_wrong_lengths_give_the_same_sound() {
    let source = tone(400.0, 8000, 500);
    let plain = wav(8000, 1, 32, true, &source);
    let expected = convert(&plain, Options::default()).unwrap();

    let mut doubles = wav(8000, 1, 32, true, &[source.clone(), source.clone()].concat());
    (doubles[32], doubles[34]) = (8, 64);
    doubles.splice(56.., source.iter().flat_map(|sample| sample.to_le_bytes()));
    assert_eq!(convert(&doubles, Options::default()).unwrap(), expected);

    let whole = plain.len() as u32 - 8;
    for (riff, data) in [(0, 0), (48, 0), (!0, !0), (0x7FFF_F024, 0x7FFF_F000), (whole, whole)] {
        let mut piped = plain.clone();
        piped[4..8].copy_from_slice(&riff.to_le_bytes());
        piped[52..56].copy_from_slice(&data.to_le_bytes());
        // It stopped in the middle of a sample.
        piped.push(7);
        assert_eq!(convert(&piped, Options::default()).unwrap(), expected, "{riff} {data}");
    }
}

#[test]
fn tags_name_a_loop_unless_an_option_does() {
    for (name, least) in [("looped.ogg", 25.0), ("looped.flac", 85.0)] {
        let sound = convert(&file(name), side("left")).unwrap();
        assert_eq!((sound.loop_start, sound.words.len()), (Some(400), 600), "{name}");
        assert!(decibels(&played(&sound, 9000), &tone(400.0, 16_000, 9000)) > least, "{name}");
        let sound = convert(&file(name), Options { loop_start: Some(40), ..side("left") }).unwrap();
        assert_eq!((sound.loop_start, sound.words.len()), (Some(40), 1000), "{name}");
    }
}

#[test]
fn an_mp3_loops_in_phase() {
    let options = Options { loop_start: Some(0), ..side("right") };
    let heard = played(&convert(&file("tagged.mp3"), options).unwrap(), 20_000);
    assert!(decibels(&heard, &tone(1000.0, 16_000, 20_000)) > 25.0);
}

#[test]
fn a_wavs_loop_plays_in_its_direction() {
    let ramp = wav(8000, 1, 16, false, &[0, 1, 2, 3, 4, 5, 6, 7].map(|step| f64::from(step) / 8.0));
    let cases = [
        (0, 2, 4, "012342342342"),
        (1, 2, 5, "012345432345"),
        (2, 2, 4, "014324324324"),
        (0, 6, 99, "012345676767"),
        (0, 50, 99, "01234567"),
        (0, 0, 0, "01234567"),
    ];
    for (kind, start, last, expected) in cases {
        let sound = convert(&looped(ramp.clone(), kind, start, last), Options::default()).unwrap();
        let steps = played(&sound, 12).into_iter().map(|sample| (sample * 8.0).to_string());
        assert_eq!(String::from_iter(steps), expected);
    }
}

#[test]
fn a_resampled_loop_keeps_its_pitch_and_has_no_seam() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..12 {
        let (start, period) = (rng.u32(..300), rng.u32(40..400));
        let hertz = 44_100.0 / f64::from(period);
        let file = wav(44_100, 1, 16, false, &tone(hertz, 44_100, 800));
        let sound =
            convert(&looped(file, 0, start, start + period - 1), Options::default()).unwrap();
        // Any sine of this pitch, and nothing else, is a fixed multiple of its neighbours' sum.
        let factor = 2.0 * (std::f64::consts::TAU * hertz / f64::from(sound.rate)).cos();
        let heard = played(&sound, 3000);
        let error = |three: &[f64]| (three[0] + three[2] - factor * three[1]).abs();
        assert!(heard[20..].windows(3).all(|three| error(three) < 3e-4), "{start} {period}");
        let samples = f64::from(sound.rate) / hertz;
        assert!(
            (samples - samples.round()).abs() < 0.01 && heard.iter().any(|&sample| sample > 0.49)
        );
    }
}

#[test]
fn a_files_loop_that_starts_too_late_is_dropped_with_a_warning() {
    let (plain, mut sources) = (wav(8000, 1, 8, false, &[0.0; 140_000]), Sources::default());
    let file = looped(plain.clone(), 0, 135_000, 139_000);
    let sound = convert_noting(&file, Options::default(), &mut sources).unwrap();
    assert_eq!(sound, convert(&plain, Options::default()).unwrap());
    assert!(sources.warnings[0].contains("a.snd: it plays once"), "{:?}", sources.warnings);
}

#[test]
fn a_long_file_is_refused_by_its_header() {
    // The count of samples ends at byte 26. Decoding would find the file truncated.
    let mut long = file("piped.flac");
    long[22..26].copy_from_slice(&50_000_000u32.to_be_bytes());
    let message = format!("{:#}", convert(&long, Options::default()).unwrap_err());
    assert!(message.contains("the limit is 3072"), "{message}");
}

#[test]
fn a_cut_file_is_an_error_and_a_damaged_one_never_panics() {
    let mut rng = fastrand::Rng::with_seed(4);
    for name in ["ima-adpcm.wav", "ms-adpcm.wav", "plain.ogg", "looped.flac", "tagged.mp3"] {
        let whole = file(name);
        let cut = convert(&whole[..whole.len() * 3 / 4], Options::default());
        let message = format!("{:#}", cut.unwrap_err());
        assert!(message.contains("a.snd") && message.contains("truncated"), "{name}: {message}");
        for _ in 0..40 {
            let mut damaged = whole.clone();
            damaged[rng.usize(..100)] = rng.u8(..);
            convert(&damaged, Options { rate: Some(16_000), ..Options::default() }).ok();
        }
    }
}
