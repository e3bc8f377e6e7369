//! Lit scenes.

use crate::harness::*;
use crate::picture::mostly;

#[test]
fn each_face_of_the_cube_has_the_colour_of_its_light() {
    let run = example("lit_cube");
    let top = run.go().top;
    let faces = [top.at(90, 105), top.at(128, 52), top.at(155, 110)];
    assert!((0..3).all(|channel| mostly(channel, faces[channel])), "{faces:?}");
    assert!(top != run.frames(30).go().top, "the cube stands still");
}

#[needs::shared_files]
fn another_tools_list_is_drawn_lit() {
    let teapot = fixture("foreign_list", "shared");
    let top = teapot.go().top;
    let (left, right) = (top.area((0, 0), (128, 192)), top.area((128, 0), (256, 192)));
    let [red, blue] = [0, 2].map(|channel| move |color| mostly(channel, color));
    assert!(left.count(red) > 1000 && left.count(red) > 3 * left.count(blue));
    assert!(right.count(blue) > 1000 && right.count(blue) > 3 * right.count(red));
}
