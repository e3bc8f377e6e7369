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
fn mod_effects_are_protrackers() {
    check(
        |text| write::protracker("M.K.", 4, text),
        &[
            // A row that is repeated skips the row that its break names.
            "C5 i1 EE1 | D01 / E5; G5; C6; D5",
            // An offset stays until an instrument's number.
            "C5 i2 904; C5; C5; C5 i2; C5 i2 900",
        ],
    );
}

#[test]
fn xm_effects_are_fasttrackers() {
    check(write::xm, &["C5 i1 T31; T00; T00; T00; T00; T00; T00; T00"]);
}

#[test]
fn s3m_effects_are_scream_trackers() {
    check(write::s3m, &["C5 i2 O08; C5; C5; C5 i2; C5 i2 O00"]);
}

#[test]
fn it_effects_are_impulse_trackers() {
    check(|text| write::it(0, text), &["C5 i2 O08; C5; C5; C5 i2; C5 i2 O00"]);
}
