//! What effects do, alone and together.

use super::{assert_as_in_openmpt, ours, write};

fn check(write: impl Fn(&str) -> Vec<u8>, songs: &[&str]) {
    assert_as_in_openmpt(songs.iter().map(|&text| (text, write(text))));
}

#[test]
fn an_xms_tremor_does_not_count_a_rows_first_tick() {
    let heard = ours(&write::xm("C5 i1 T31; T00; T00"));
    let pulses = heard[..18].iter().map(|tick| if tick.levels[0] > 0.5 { '#' } else { '.' });
    assert_eq!(String::from_iter(pulses), "#####...#####..###");
}

#[test]
fn an_xms_portamento_that_has_arrived_from_below_snaps_back() {
    // E5 on a wave of 16 frames.
    let heard = ours(&write::xm("C5 i1; E5 3FF; 210; 301"));
    assert!(heard[18].hertz < 500.0 && (heard[19].hertz - 658.5).abs() < 5.0);
}

#[test]
fn mod_effects_are_protrackers() {
    check(
        |text| write::protracker("M.K.", 4, text),
        &[
            // A row that is repeated skips the row that its break names.
            "C5 i1 EE1 | D01 / E5; G5; C6; D5",
            // An offset stays until an instrument's number.
            "C5 i2 904; C5; C5; C5 i2; C5 i2 900",
            "C5 i2; 904; C5; i2 908; C5",
            "A6 i1 015; 03C; C5 047; 203; 037",
            "C5 i1 48F; 400; E41; C5 44F; 400; E42; C5 48F; 604",
            "C5 i1 C20; 788; 700; E71; C5 748; 700; C00; 788",
            "C5 i1; G5 ED7; ; E5 ED3; i3 ED4; E5 EC2",
            "C5 i2 E92; E92; C5 i1 E57; C5; C5 i1; E58; C5",
            "C5 i1 140; 140; 2FF; 2FF; E31; C5 330; 300; 502",
            "C5 i1 EB8 | EE1; E1F | EE2; G5 ED2 | EE1",
            "C5 i1; E5 E60; G5 E61; C6 B01 | D01 / C5; D5",
        ],
    );
}

#[test]
fn xm_effects_are_fasttrackers() {
    check(
        write::xm,
        &[
            "C5 i1 T31; T00; T00; T12; ; i1; T00; T00",
            "C5 i1 F13 | 000; C6 i1 037",
            "C5 i1 103; 047; E1F; 047; 037 | EE1",
            "C5 i1 48F; 400; E41; C5 i1 44F; 400; E42; C5 i1 48F; 604",
            "C5 i1 v30 788; 700; E71; C5 i1 v30 748; 700; E72; 788",
            "C5 i2; ; E90; E92; ED3; ; ED0; C5 ED7",
            "C5 i2 R03; R00; v40 R00; R70; C5 i2 R02; R0A; R00",
            "C5 i2 v30 R62; R00; == i2 R03; i2 R03",
            "C5 i4; ; ; ==; ; i4; ; == ED2",
            "C5 i4; ; K00; C5; G5 i4 K00; i4 K03",
            "C5 i1; ==; v40; ; C5 i1; == v30",
            "C5 i1; v64 ED3; C5 i1 v64 ED2; v88 ED1; == vC0 ED2",
            "C5 i1; G5 vF2 3FF; 300; C5 i1 308; E6 vF4 ED2; vF0",
            "C5 i1; E5 3FF; 110; 301",
            "C5 i2 XA1; C5 i2 904; X91; X9F",
            "C5 i2 908; E5 vF1 904; C5 i2 900;  C5 i2 920",
            "C5 i1 X1F | EE1; EB8 | EE1; G5 ED2 | EE1; X63; C5",
            "C5 i1 vD0; vC8; vE0; vE8; P0F; P00; vD8",
            "C5 i4; L00; L06; G20; H04; H00; HF0",
            "C5 i1; E5 E60; G5 E61; F01 / C6 F06; D5; E6",
            "C5 i1; E60; G5 D00 | E61 / C6; D5; E6",
            "C5 i1 E50; G5 3FF; C5; C5 i9; C5 i1; i9; C5",
        ],
    );
}

#[test]
fn s3m_effects_are_scream_trackers() {
    check(
        write::s3m,
        &[
            "C5 i2 O08; C5; C5; C5 i2; C5 i2 O00",
            "C5 i2 O08; Q03; C5 Q03; Q00; C5 i2 Q62; Q00",
            "C5 i1 JCC; F04; ; J47; ; E08; J47",
            "C5 i1 @37; J00; H82; D00; A06; E00",
            "C5 i1 H8F; H00; S31; C5 H4F; U00; S32; C5 H8F; K04",
            "C5 i1 v20 R8F; R8F; S41; C5 R4F; R4F; S42; R8F",
            "C5 i1 I21; I00; ; I21; C5 I21; I00",
            "C5 i1 SC3; v20; Q02; C5 i1; ^^; Q02; G5 i1 G08",
            "C5 i1 SE0 | SE1; DF8 | SE1; G5 SD2 | SE1",
            "C5 i1 C70; E5 SB0; G5 SB1; C6 C01 / C5; D5 V20",
            "C5 i1; G5 i3 G08; L02; C5 i1 S2F; X00; S8F",
            "C5 i2 O0F; ; G5 i2 G08; G00",
        ],
    );
}

#[test]
fn it_effects_are_impulse_trackers() {
    check(
        |text| write::it(0, text),
        &[
            "C5 i2 O08; C5; C5; C5 i2; C5 i2 O00",
            "C5 i2; E5 G08 O08; G00; C5 i2 O20",
            "C5 i1 H8F; H00; S31; C5 H4F; U00; S32; C5 H8F; K04",
            "C5 i1 v20 R8F; R00; S41; C5 R4F; R00; S42; R8F",
            "C5 i1 I21; I00; ; I13; C5 I13; I00",
            "C5 i1 Y8F; ; ; C5; Y00; X80; S51; Y8F",
            "C5 i1 v54 | SE1; DF8 | SE1; G5 SD2 | SE1",
            "C5 i4 | A03; S77; ; S78; ; ; ==; ; i4; ; ; ; i1",
            "C5 i4; ; G5 i4 G10; ; C5 i4 G10; ==; G5 G10",
            "C5 i1; G5 i3 SD7; C5",
            "C5 i1; ^^; i1; C5; SC2; i3",
            "C5 i1; E5 SB0; G5 SB1 | C01 / C6; D5 B02 | SB1 / E6",
            "C5 i2 Q03; Q00; Q62; C5 Q00; ; Q00",
            "C5 i1 V40 | W08; W00; M20; N40; P40; T0F",
        ],
    );
}

#[test]
fn its_flags_change_its_effects() {
    let songs = [
        "C5 i4; ; i4; ==; i4; == i4; ; G5 i4 G10",
        "C5 i1 H8F; H00; I21; I00; F08; G5 G00; C5 i2 O20",
    ];
    // Amiga slides, old effects, and compatible Gxx.
    for flags in [8, 16, 32] {
        check(|text| write::it(flags, text), &songs);
    }
    check(|text| write::it(4, text), &["C5 i1; i3; ; C5 i2; G5 i1 G10; ==; C5 i9; C5 i1"]);
}
