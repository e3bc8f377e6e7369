//! A level in chunks, with light that changes.

use crate::harness::*;

/// The host's renderer drew that picture, with the level lit once from nothing. The console gets
/// there by a change in each frame.
///
/// In perspective this core picks another texel for one pixel in twenty, where melonDS 1.x agrees
/// with the host. So the rest must be the same, and those must even out.
#[test]
fn the_hamlet_looks_the_same_as_on_the_host() {
    let outcome = example("scenery").frames(90).holding("B+Y").go();
    assert_eq!(outcome.log, "");
    let host = image::open(repository().join("tests/pictures/hamlet.png")).unwrap().into_rgb8();
    let (mut same, mut blocks) = (0, [[[0; 3]; 32]; 24]);
    for (x, y, pixel) in host.enumerate_pixels() {
        let (x, y, expected) = (x as usize, y as usize, pixel.0.map(|level| i32::from(level >> 3)));
        let shown = outcome.top.at(x, y);
        same += usize::from(shown == expected);
        for (channel, sum) in blocks[y / 8][x / 8].iter_mut().enumerate() {
            *sum += shown[channel] - expected[channel];
        }
    }
    assert!(same > 256 * 192 * 945 / 1000, "only {same} pixels are the same");
    let worst = blocks.as_flattened().as_flattened().iter().map(|sum: &i32| sum.abs()).max();
    assert!(worst < Some(2 * 64), "a block of 8x8 pixels is out by {worst:?} in all");
}
