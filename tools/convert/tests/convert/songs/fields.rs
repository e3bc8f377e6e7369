//! What headers say.

use super::{assert_as_in_openmpt, write};
use crate::music::convert;
use crate::shared;

const TUNE: &str = "C5 i1; E5 i3; G5 i2; D00 / C6 i1 C20";

fn with(mut file: Vec<u8>, at: usize, bytes: &[u8]) -> Vec<u8> {
    file[at..][..bytes.len()].copy_from_slice(bytes);
    file
}

#[test]
fn a_mods_tag_gives_its_channels() {
    let tags = [
        ("M!K!", 4),
        ("PATT", 4),
        ("EXO4", 4),
        ("CD61", 6),
        ("FA06", 6),
        ("OKTA", 8),
        ("12CH", 12),
    ];
    assert_as_in_openmpt(tags.map(|(tag, channels)| (tag, write::protracker(tag, channels, TUNE))));
    let bytes = |tag| convert(&write::protracker(tag, 4, TUNE)).unwrap().0.bytes;
    assert_eq!(bytes("\0\0\0\0"), bytes("M.K."));
}

#[test]
fn eight_channels_may_have_the_tag_for_four() {
    let wide = write::protracker("M.K.", 8, TUNE);
    // Mod's Grave leaves every sample at full volume.
    assert_as_in_openmpt([("Mod's Grave", with(with(wide.clone(), 75, &[64]), 105, &[64]))]);
    assert!(convert(&wide).unwrap().1[0].contains("2048 bytes more than 2 patterns of 4 channels"));
}

#[test]
fn ultimate_soundtracker_has_its_own_tempo_and_effects() {
    let old = |text| write::protracker("", 4, text);
    let seconds = |beats| convert(&with(old("C5 i1"), 471, &[beats])).unwrap().0.seconds;
    assert!((seconds(184) - 3.7).abs() < 0.02 && (seconds(120) - 7.68).abs() < 0.02);
    assert_as_in_openmpt([("effects", old("C5 i1 147; 147; 203; 250; 250"))]);
}

#[needs::shared_files]
fn the_old_mods_that_were_reported_are_as_in_openmpt() {
    let read = |name| std::fs::read(shared("faults/assets").join(name)).unwrap();
    assert_as_in_openmpt([("chop", read("mod-offset-memory/chop.mod"))]);
    assert_eq!(convert(&read("mod-old-kinds/eight-channels.mod")).unwrap().1, [""; 0]);
    let song = convert(&read("mod-old-kinds/fifteen-samples.mod")).unwrap().0;
    assert!((song.seconds - 3.7).abs() < 0.02);
}

/// With OpenMPT's fields after it. Their names are stored backwards.
fn extended(file: Vec<u8>, fields: &[(&str, u32)]) -> Vec<u8> {
    let field = |&(name, value): &(&str, u32)| {
        Vec::from_iter(name.bytes().rev().chain([4, 0]).chain(value.to_le_bytes()))
    };
    [file, b"STPM".into(), fields.iter().flat_map(field).collect()].concat()
}

#[test]
fn openmpts_tempos_are_kept() {
    const SCALE: &str = "C5 i1; D5; E5; F5; G5; A5; B5; C6";
    let tempos: [&[_]; 3] =
        [&[("DT..", 375)], &[("TM..", 1), ("DT..", 100)], &[("TM..", 2), ("RPB.", 8)]];
    // A beat is 24 ticks, a tick is a hundredth of a second, and a beat is 8 rows.
    for (fields, seconds) in tempos.into_iter().zip([2.56, 3.84, 3.84]) {
        for file in [write::it(0, SCALE), write::xm(SCALE)].map(|file| extended(file, fields)) {
            assert!((convert(&file).unwrap().0.seconds - seconds).abs() < 0.01, "{fields:?}");
            assert_as_in_openmpt([(fields[0].0, file)]);
        }
    }
}

#[test]
fn what_only_openmpt_plays_is_named() {
    let (it, xm) = (write::it(0, "C5 i1"), write::xm("C5 i1"));
    let cases = [
        (with(it.clone(), 40, &[0x91, 8]), "an MPTM song"),
        (write::it(4 | 1, "C5 i1"), "at full width"),
        (with(it.clone(), 0x140 + 60, &[1]), "MIDI output"),
        (write::it(0, "C5 i1 [01"), "effects that only OpenMPT has"),
        (extended(it.clone(), &[("GNWS", 1)]), "swing"),
        ([&it[..], b"XTPMNREV\x01\0\x02\xFF\xFF\xFF"].concat(), "release nodes"),
        ([&xm[..], b"FX00\x80\0\0\0OMXD"].concat(), "plug-ins"),
    ];
    for (file, loss) in cases {
        let warnings = convert(&file).unwrap().1;
        assert!(warnings.len() == 1 && warnings[0].contains(loss), "{loss}: {warnings:?}");
    }
    assert!([it, xm].iter().all(|file| convert(file).unwrap().1.is_empty()));
}
