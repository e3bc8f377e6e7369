//! The game with a stylus, and no SD card.

use ferrids::host::{Machine, Screenshot};
use ferrids::prelude::*;
use ferrids::storage::{StorageError, sd};

use crate::script;

fn tap(ds: &mut Machine, x: i32, y: i32) -> &mut Machine {
    ds.touch(x, y).run(4).release(Keys::TOUCH).run(26)
}

fn reds(pixels: &[[u8; 3]]) -> usize {
    pixels.iter().filter(|[red, green, blue]| *red > 190 && *green < 140 && *blue < 140).count()
}

#[test]
fn the_stylus_works_the_menus_and_the_map_with_no_card() {
    sd::simulate_error(Some(StorageError::NoCard));
    let ds = &mut script::switch_on();
    tap(ds.run(200), 128, 60).run(200);
    tap(ds, 9, 9);
    for _ in 0..8 {
        ds.press(Keys::A).run(28);
    }
    let plain = [ds.run(30).top(), ds.bottom()];
    let pinned = [tap(ds, 108, 134).top(), ds.bottom()];
    assert!(reds(pinned[1].pixels()) > reds(plain[1].pixels()) + 15, "no pin on the map");
    let beam = |top: &Screenshot| {
        (40..100).map(|y| reds(&top.pixels()[y * 256..][170..210])).sum::<usize>()
    };
    assert!(beam(&pinned[0]) > beam(&plain[0]) + 100, "no beam in the world");

    let paused = tap(ds, 220, 172).bottom();
    let kept = paused.pixels().iter().zip(pinned[1].pixels()).filter(|(now, was)| now == was);
    assert!(kept.count() < 5000, "no menu");
    assert!(tap(ds, 128, 60).bottom() == pinned[1], "the map did not come back as it was");
}
