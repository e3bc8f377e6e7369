//! Sound files that are joined, trimmed, tagged or slightly wrong. Each is kept whole, or warned of.

use ferrids_convert::Sources;
use ferrids_convert::sound::Options;

use crate::shared;
use crate::sound::{decibels, tone, wav};
use crate::sound_files::{convert_noting, file, looped, played, side};

/// The left channel, and the warnings as one text.
fn heard(file: &[u8]) -> (Vec<f64>, String) {
    let mut sources = Sources::default();
    let sound = convert_noting(file, side("left"), &mut sources).unwrap();
    (played(&sound, 200_000), sources.warnings.join("\n"))
}

fn refusal(file: &[u8]) -> String {
    format!("{:#}", convert_noting(file, Options::default(), &mut Sources::default()).unwrap_err())
}

fn with(mut file: Vec<u8>, at: usize, bytes: &[u8]) -> Vec<u8> {
    file[at..][..bytes.len()].copy_from_slice(bytes);
    file
}

fn find(file: &[u8], mark: &[u8]) -> usize {
    file.windows(mark.len()).position(|window| window == mark).unwrap()
}

fn id3(body: &[u8]) -> Vec<u8> {
    [b"ID3\x03\0\0\0\0", &[(body.len() >> 7) as u8, body.len() as u8 & 127][..], body].concat()
}

fn stereo() -> Vec<u8> {
    let both = tone(400.0, 16_000, 500).into_iter().flat_map(|sample| [sample, -sample]);
    wav(16_000, 2, 16, false, &Vec::from_iter(both))
}

#[test]
fn files_that_are_joined_play_in_turn_whatever_tags_lie_between() {
    let ape = [&b"APETAGEX\xD0\x07\0\0\x20\0\0\0"[..], &[0; 7], &[0xA0], &[0; 8]].concat();
    let tags = [
        Vec::new(),
        [&b"TAG"[..], &[b'a'; 125]].concat(),
        [id3(b"one"), vec![0; 9], id3(b"two")].concat(),
        [ape.clone(), with(ape, 23, &[0x80])].concat(),
    ];
    for name in ["tagged.mp3", "plain.ogg", "piped.flac"] {
        let (whole, once) = (file(name), heard(&file(name)).0);
        for tag in &tags {
            let joined = [&tags[2][..], &whole, tag, &whole, tag].concat();
            assert_eq!(heard(&joined), (once.repeat(2), String::new()), "{name}");
        }
    }
    // A tag may hold frames of its own.
    let mp3 = file("tagged.mp3");
    assert_eq!(heard(&[&mp3[..], &id3(&mp3)].concat()), heard(&mp3));
}

#[test]
fn a_part_at_another_rate_keeps_its_pitch() {
    let (samples, warnings) = heard(&[file("tagged.mp3"), file("bare.mp3")].concat());
    assert!(warnings.contains("its rate changes part way"), "{warnings}");
    // It is the mean of the two tones, and LAME and the decoder delay it by 1,105 samples.
    let at =
        |hertz: f64, n: usize| (std::f64::consts::TAU * hertz * (n as f64 - 552.5) / 16e3).sin();
    let expected = Vec::from_iter((700..2400).map(|n| (at(400.0, n) + at(1000.0, n)) / 4.0));
    assert!(decibels(&samples[2700..4400], &expected) > 15.0);
}

#[test]
fn an_mp3_that_lacks_frames_says_so() {
    // Each frame takes 432 bytes, and a tag follows them.
    let mp3 = file("tagged.mp3")[..3126].to_vec();
    assert!(heard(&mp3[..mp3.len() - 2 * 432]).1.contains("fewer frames than its header says"));
    let (start, end) = mp3.split_at(mp3.len() - 3 * 432);
    let (samples, warnings) = heard(&[start, b"rubbish", end].concat());
    assert!(samples == heard(&mp3).0 && warnings.contains("7 bytes between"), "{warnings}");
    assert!(heard(&[id3(b"TXXX L\0O\0O\0P\0START"), mp3].concat()).1.contains("`loop_start`"));
}

/// Moves each position of sound on, and leaves out the pages that `keep` refuses.
fn edit_ogg(mut rest: &[u8], shift: i64, keep: impl Fn(u8) -> bool) -> Vec<u8> {
    let mut pages = Vec::new();
    while !rest.is_empty() {
        let sizes = rest[27..][..rest[26].into()].iter().map(|&size| 1 + usize::from(size));
        let mut page = rest.split_off(..27 + sizes.sum::<usize>()).unwrap().to_vec();
        let position = i64::from_le_bytes(page[6..14].try_into().unwrap());
        page = with(page, 6, &(position + shift * position.signum()).to_le_bytes());
        let shift = |sum: u32, _| if sum >> 31 == 0 { sum << 1 } else { sum << 1 ^ 0x04C1_1DB7 };
        let add = |sum: u32, &byte: &u8| (0..8).fold(sum ^ u32::from(byte) << 24, shift);
        let sum = with(page.clone(), 22, &[0; 4]).iter().fold(0, add);
        if keep(page[18]) {
            pages.extend(with(page, 22, &sum.to_le_bytes()));
        }
    }
    pages
}

#[test]
fn an_ogg_drops_what_comes_before_position_zero() {
    let ogg = file("pages.ogg");
    let (whole, warnings) = heard(&ogg);
    assert!(decibels(&whole[..8000], &tone(400.0, 16_000, 8000)) > 25.0 && warnings.is_empty());
    for cut in [96, 3000, 7000] {
        let trimmed = heard(&edit_ogg(&ogg, -(cut as i64), |_| true));
        assert_eq!(trimmed, (whole[cut..].into(), String::new()), "{cut}");
    }
    // A recording of a broadcast starts late.
    assert_eq!(heard(&edit_ogg(&ogg, 1 << 40, |_| true)).0, whole);
    assert!(heard(&edit_ogg(&ogg, 0, |page| page != 4)).1.contains("pages are missing"));
    assert!(heard(&edit_ogg(&ogg, 0, |page| page < 5)).1.contains("may be cut short"));
    assert!(refusal(&with(ogg, 40, b"?")).contains("page 0 fails its checksum"));
}

#[test]
fn a_flacs_tags_cannot_spoil_its_sound() {
    let flac = file("looped.flac");
    assert_eq!(heard(&with(flac.clone(), find(&flac, b"reference"), b"\xE9")), heard(&flac));
    let (samples, warnings) = heard(&with(flac.clone(), find(&flac, b"0:00.025"), b"x"));
    assert!(samples.len() == 2000 && warnings.contains("`x:00.025`, is not a count"), "{warnings}");
}

#[test]
fn a_wav_whose_header_is_wrong_gives_the_same_sound() {
    let (plain, size) = (stereo(), stereo().len() as u32);
    let expected = heard(&plain).0;
    let lengths = |riff: u32, data: u32| {
        with(with(plain.clone(), 4, &riff.to_le_bytes()), 52, &data.to_le_bytes())
    };
    let cases = [
        (lengths(size, size), ""),
        (lengths(size - 8, 0), ""),
        ([&lengths(!0, !0)[..], b"LIST\x04\0\0\0INFO"].concat(), ""),
        (with(lengths(!0, !0), 0, b"BW64"), ""),
        ([&plain[..], b"TAG", &[b'a'; 125]].concat(), ""),
        (lengths(size, 2008), "2000 of the 2008 bytes"),
        (with(plain.clone(), 32, &[2]), "block size of 2"),
        (with(plain.clone(), 32, &[0]), "block size of 0"),
        (with(plain.clone(), 32, &[8]), "block size of 8"),
        (plain.repeat(2), "several sounds"),
        ([&plain[..], &plain[56..]].concat(), "2000 bytes follow"),
        (looped(plain.clone(), 0, 600, 700), "starts past its end"),
        (looped(plain.clone(), 0, 9, 4), "ends before it starts"),
    ];
    for (index, (file, warning)) in cases.into_iter().enumerate() {
        let (samples, warnings) = heard(&file);
        assert!(samples == expected && warnings.contains(warning), "{index}: {warnings}");
        assert_eq!(warnings.is_empty(), warning.is_empty(), "{index}: {warnings}");
    }
}

#[test]
fn what_a_wav_loses_is_named() {
    let (sampled, end) = (looped(stereo(), 0, 0, 99), stereo().len() + 8);
    let cases = [
        (with(sampled.clone(), end + 28, &[2]), "it has 2 loops"),
        (with(sampled.clone(), end + 56, &[3]), "not 3 times"),
        (with(sampled, end + 40, &[40]), "plays forwards"),
        (wav(8000, 6, 16, false, &[0.0; 60]), "it has 6 channels"),
        (wav(8000, 1, 32, true, &[2.0; 8]), "+6.0 dB"),
        // The centre and the bass.
        (with(file("extensible.wav"), 40, &[12]), "which they are not"),
    ];
    for (file, warning) in cases {
        assert!(heard(&file).1.contains(warning), "{warning}");
    }
}

#[test]
fn an_aiff_loops_between_its_markers() {
    let aiff = file("plain.aiff");
    let (samples, warnings) = heard(&aiff);
    assert!(decibels(&samples, &tone(400.0, 16_000, 2000)) > 85.0 && warnings.is_empty());
    let markers = b"MARK\0\0\0\x14\0\x02\0\x07\0\0\0\x0A\x02ab\0\0\x09\0\0\0\x18\0\0";
    let instrument = b"INST\0\0\0\x14\x3C\0\0\x7F\0\x7F\0\0\0\x01\0\x07\0\x09\0\0\0\0\0\0";
    let repeating = heard(&[&aiff[..], markers, instrument].concat()).0;
    assert_eq!(repeating[..38], [&samples[..24], &samples[10..24]].concat());
    assert!(refusal(&aiff[..5000]).contains("truncated"));
}

#[test]
fn a_format_that_is_not_read_is_named_by_both_macros() {
    let sfxr = with(vec![0; 105], 0, &[102]);
    let composer = with(with(vec![0; 2100], 0, b"if"), 110, &[1, 1]);
    let cases: [(&[u8], _); 7] = [
        (b"\0\0\0\x20ftypM4A ", "M4A"),
        (b"\x30\x26\xB2\x75\x8E\x66", "WMA"),
        (b"MThd\0\0\0\x06", "MIDI"),
        (b"MMD1", "MED"),
        (b"NESM\x1A", "NSF"),
        (&sfxr, "sfxr"),
        (&composer, "669"),
    ];
    for (file, name) in cases {
        for message in [refusal(file), format!("{:#}", crate::music::convert(file).unwrap_err())] {
            assert!(message.contains(name) && message.contains("export it as WAV"), "{message}");
        }
    }
    let opus = edit_ogg(&with(file("plain.ogg"), 28, b"OpusHead"), 0, |_| true);
    assert!(refusal(&opus).contains("of Opus, and not of Vorbis; export"));
    assert!(refusal(&with(stereo(), 20, &[0x31])).contains("(GSM)"));
    assert!(refusal(&with(vec![0; 576], 0, b"\xFF\xFD\xA4\0").repeat(12)).contains("an MP2 file"));
}

#[needs::shared_files]
fn the_sounds_that_were_reported_are_whole() {
    let cases = [
        ("mp3-joined/two-parts.mp3", 64_000),
        ("ogg-trimmed-crash/sweep.ogg", 96_000),
        ("sound-called-damaged/beep.wav", 8000),
        ("sound-called-damaged/cafe.flac", 32_000),
        ("wav-block-align/stereo.wav", 8000),
    ];
    for (name, length) in cases {
        let file = std::fs::read(shared("faults/assets").join(name)).unwrap();
        assert_eq!(heard(&file).0.len(), length, "{name}");
    }
}
