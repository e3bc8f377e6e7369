use ferrids::host::Machine;
use ferrids::prelude::*;

/// When you change the picture on purpose, store the new one: `FERRIDS_ACCEPT=1 cargo test`.
#[test]
fn the_fox_brings_coins_to_the_flag_and_the_score_is_saved() {
    let mut ds = Machine::start(game::main);
    ds.hold(Keys::RIGHT).run(60);
    ds.top().assert_matches("tests/pictures/hill.png");
    assert!(ds.sound().iter().any(|[left, _]| left.abs() > 1000), "it is silent");

    // It jumps at these frames: over two pits, up a step, and over the last pit.
    for frame in [182, 324, 374, 462] {
        ds.run(frame - ds.frame()).hold(Keys::A).run(30).release(Keys::A);
    }
    ds.run(180).release(Keys::RIGHT).run(60);
    assert_eq!(game::BEST.load(0), Ok(Some(7)));
}
