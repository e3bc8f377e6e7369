//! The vault that was made in Blender.

use std::ops::Range;

use ferrids::host::Machine;
use ferrids::input::Keys;

use crate::example;
use crate::looking::top;
use crate::picture::{Color, Picture};

/// How many pixels have gained or lost a colour.
fn changes(
    [before, after]: [&Picture; 2],
    across: Range<usize>,
    down: Range<usize>,
    has: fn(Color) -> bool,
) -> usize {
    let pixels = down.flat_map(|y| across.clone().map(move |x| (x, y)));
    pixels.filter(|&(x, y)| has(before.at(x, y)) != has(after.at(x, y))).count()
}

/// The left and right speakers' mean levels, over the next few frames.
fn loudness(ds: &mut Machine) -> [usize; 2] {
    let sound = ds.run(8).sound();
    let sum =
        |side: usize| sound.iter().map(|it| usize::from(it[side].unsigned_abs())).sum::<usize>();
    [0, 1].map(|side| sum(side) / sound.len())
}

#[test]
fn the_wizard_crosses_the_bridge_to_the_plate_and_leaves_the_fire_behind() {
    let mut ds = example("level");
    let dark = top(ds.run(10));
    let [left, right] = loudness(&mut ds);
    assert!(left > 3 * right && right > 0, "the fire is on the left: {left} {right}");

    let later = top(&mut ds);
    let is_flame = |[red, green, blue]: Color| red > 28 && green > 15 && blue < 20;
    assert!(changes([&dark, &later], 50..76, 62..94, is_flame) > 20, "the fire flips");
    let is_crest = |[red, _, blue]: Color| red > 5 && blue > red + 2;
    assert!(changes([&dark, &later], 150..200, 78..86, is_crest) > 20, "the water flows");

    let lit = top(ds.hold(Keys::UP).run(100).release(Keys::UP).run(40));
    let green = |top: &Picture| top.count(|[red, green, blue]| green > red + 5 && green > blue);
    assert!(green(&dark) < 50 && green(&lit) > 5000, "{} {}", green(&dark), green(&lit));
    let far = loudness(&mut ds);
    // From 2.8 metres at his side to 5.2 behind him is about a half.
    assert!((35..65).contains(&(100 * (far[0] + far[1]) / (left + right))), "{far:?}");
}

#[test]
fn the_wizard_cannot_walk_into_the_water() {
    let mut ds = example("level");
    // The camera follows him, so the slab's first row shows how far he has come.
    let mut slab_after = |keys, frames| {
        let top = top(ds.hold(keys).run(frames).release(keys));
        let is_brass =
            |[red, green, blue]: Color| red > 6 && 3 * green > 2 * red && green > 2 * blue;
        (0..192).find(|&y| top.area((60, y), (128, y + 1)).count(is_brass) > 12).unwrap()
    };
    let rows = [slab_after(Keys::RIGHT, 40), slab_after(Keys::UP, 70), slab_after(Keys::UP, 30)];
    assert!(rows[0] + 5 < rows[1] && rows[1] == rows[2], "{rows:?}");
}
