//! A level in chunks, with light that changes.

use crate::harness::*;
use crate::picture::near;

/// The host's renderer drew that picture, with the level lit once from nothing. The console gets
/// there by a change in each frame.
#[test]
fn the_hamlet_looks_the_same_as_on_the_host() {
    let outcome = example("scenery").frames(80).holding("B+Y").go();
    assert_eq!(outcome.log, "");
    let host = image::open(repository().join("tests/pictures/hamlet.png")).unwrap().into_rgb8();
    let differs = |(x, y, pixel): &(u32, u32, &image::Rgb<u8>)| {
        let expected = pixel.0.map(|channel| i32::from(channel >> 3));
        !near(expected, outcome.top.at(*x as usize, *y as usize), 0)
    };
    let wrong: Vec<_> = host.enumerate_pixels().filter(differs).collect();
    assert!(wrong.is_empty(), "{} pixels differ, from {:?}", wrong.len(), wrong[0]);
}
