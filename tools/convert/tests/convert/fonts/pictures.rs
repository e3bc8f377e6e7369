//! Letters in a picture, with outlines and shadows, on any background.

use ferrids_convert::font::Outline;

use super::*;

/// A picture in which `#` is white, `o` black, `r` red, and anything else the background.
pub fn art(rows: &[&str], background: [u8; 4]) -> Vec<u8> {
    let pixel = |x: u32, y: u32| match rows[y as usize].as_bytes()[x as usize] {
        b'#' => [255; 4].into(),
        b'o' => [0, 0, 0, 255].into(),
        b'r' => [255, 0, 0, 255].into(),
        _ => background.into(),
    };
    to_png(&image::RgbaImage::from_fn(rows[0].len() as u32, rows.len() as u32, pixel)).unwrap()
}

fn letter(rows: &[&str], background: [u8; 4], outline: Option<Outline>) -> Outcome {
    outcome(&[("a.png", &art(rows, background))], |it| {
        it.cell = Some(Size(rows[0].len() as u32, rows.len() as u32));
        (it.order, it.outline) = (Some("L".into()), outline);
    })
}

#[test]
fn the_fault_s_outline_is_left_out() {
    let bytes = std::fs::read(fault("font-outlined-picture/outlined.png")).unwrap();
    let (font, warnings) = outcome(&[("a.png", &bytes)], |it| {
        (it.cell, it.order) = (Some(Size(10, 10)), Some("HixoE".into()));
    })
    .unwrap();
    assert_eq!(shape(&font, "H"), ["3...3", "3...3", "3...3", "33333", "3...3", "3...3", "3...3"]);
    assert!(warnings.contains("outline or shadow is left out"), "{warnings}");
}

#[test]
fn an_outline_or_a_shadow_is_found_on_any_background() {
    let outlined = ["ooo......", "o#o......", "o#oo.....", "o##o.....", "oooo....."];
    let inverse = ["###......", "#o#......", "#o##.....", "#oo#.....", "####....."];
    let shadowed = ["#....", "#o...", "##...", ".oo.."];
    let leftward = [".#...", "o#...", "o##..", "oo..."];
    for background in [[0; 4], [255, 0, 255, 255]] {
        for rows in [&outlined[..], &inverse, &shadowed, &leftward] {
            assert!(letter(rows, background, None).unwrap().1.contains("outline or shadow"));
            let font = quiet(letter(rows, background, Some(Outline::Drop)));
            assert_eq!(shape(&font, "L"), ["3.", "3.", "33"], "{rows:?} on {background:?}");
        }
    }
    let far = ["#....", "#....", "##...", "...o.", "...o.", "...oo"];
    assert_eq!(shape(&quiet(letter(&far, [0; 4], Some(Outline::Drop))), "L"), ["3.", "3.", "33"]);
    let font = quiet(letter(&shadowed, [0; 4], Some(Outline::Keep)));
    assert_eq!(shape(&font, "L"), ["3..", "33.", "33.", ".33"]);
}

#[test]
fn other_colours_stay_and_are_named() {
    let rows = ["#.", "#.", "#.", "r.", "r.", "r.", "rr"];
    let (font, warnings) = letter(&rows, [0; 4], None).unwrap();
    assert!(shape(&font, "L").len() == 7 && warnings.contains("FF0000 and FFFFFF"), "{warnings}");
    let font = quiet(letter(&rows, [0; 4], "FF0000".parse().ok()));
    assert_eq!(shape(&font, "L"), ["3"; 3]);
}

#[test]
fn a_grid_s_first_cell_is_told_from_its_blanks() {
    // Cells of one pixel, in which most of the picture is ink.
    let grid = |blanks: &[usize], count: usize, encoding: Option<&str>, chars: &str| {
        let row: String =
            (0..count).map(|at| if blanks.contains(&at) { '.' } else { '#' }).collect();
        outcome(&[("a.png", &art(&[&row], [0; 4]))], |it| {
            (it.cell, it.encoding) = (Some(Size(1, 1)), encoding.map(Into::into));
            (it.chars, it.missing) = (chars.into(), Missing::Skip);
        })
    };
    let lacks = |outcome: Outcome, text: &str| quiet(outcome).data().first_missing(text);
    assert_eq!(lacks(grid(&[0, 32, 66], 128, None, "ABb"), "AbB"), Some('B'));
    assert_eq!(lacks(grid(&[0, 66], 128, None, "ABb"), "ABb"), Some('b'));
    assert_eq!(lacks(grid(&[0, 32, 0xC9], 256, Some("cp437"), "♥é╔"), "♥é╔"), Some('╔'));
    assert!(grid(&[5], 94, None, "A").unwrap().1.contains("taken for the space is not blank"));

    let heavy = art(&["..###.###.", "..########"], [0, 0, 0, 255]);
    let font = outcome(&[("a.png", &heavy)], |it| {
        (it.cell, it.order) = (Some(Size(2, 2)), Some(" abcd".into()));
    });
    assert_eq!(shape(&quiet(font), "b"), ["3.", "33"]);
}
