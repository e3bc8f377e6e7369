//! Lines, drawn as StrikerX3's nds-interp drew those that it captured on a console.

use ferrids::math::Rgb15;

use crate::sketch::{SOLID, Sketch};

/// The columns that are lit on each row.
fn line(from: (i32, i32), to: (i32, i32)) -> Vec<Vec<usize>> {
    let mut sketch = Sketch::default();
    sketch.polygon(SOLID.with_wireframe(), Rgb15::WHITE, 0, &[from, from, to]);
    let picture = sketch.render();
    let rows = picture.pixels().chunks(256);
    rows.map(|row| (0..256).filter(|&x| row[x].red != 0).collect()).collect()
}

#[test]
fn a_line_has_the_gap_that_a_console_shows() {
    let rows = line((0, 0), (69, 49));
    assert_eq!((&rows[37][..], rows[38][0]), (&[52][..], 54));
    assert_eq!(rows.concat(), (0..69).filter(|&x| x != 53).collect::<Vec<_>>());
}

#[test]
fn lines_from_the_two_top_corners_are_mirror_images_with_a_run_on_each_row() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..20 {
        let (x, y) = (rng.i32(1..=256), rng.i32(1..=192));
        let (rightward, leftward) = (line((0, 0), (x, y)), line((256, 0), (256 - x, y)));
        for (row, (run, mirrored)) in rightward.iter().zip(leftward).enumerate() {
            assert_eq!(run.is_empty(), row >= y as usize, "({x}, {y}), row {row}");
            assert!(run.windows(2).all(|pair| pair[1] == pair[0] + 1));
            assert!(run.iter().copied().eq(mirrored.iter().rev().map(|x| 255 - x)));
        }
    }
}
