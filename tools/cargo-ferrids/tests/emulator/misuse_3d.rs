//! Safe programs that use textures and lists in an unusual order.

use crate::harness::{CORES, misuse};
use crate::picture::mostly;

#[test]
fn a_dropped_texture_that_is_bound_keeps_its_memory() {
    let run = misuse("dropped_texture");
    let picture = run.go().top;
    assert!(mostly(0, picture.at(128, 96)));
    assert_eq!(picture.count(|color| mostly(1, color)), 0);
}

#[test]
fn dropped_memory_comes_back_once_it_is_off_the_screen_or_nothing_else_fits() {
    let run = misuse("retired_textures").frames(30);
    let color = run.go().top.at(128, 96);
    assert!(color.iter().all(|&channel| channel >= 30), "{color:?}");
}

#[test]
fn a_list_that_stores_over_a_pushed_matrix_is_refused_at_the_call() {
    let run = misuse("list_store");
    let outcome = run.attempt();
    let report = outcome.log + &outcome.error.unwrap();
    assert!(report.contains("that slot holds a pushed matrix"), "{report}");
    assert!(report.contains("list_store.rs:11"), "{report}");
    // DeSmuME gives no log, but it shows the same crash screen.
    let crash = run.on(CORES[1]).attempt();
    for (theirs, ours) in [(crash.top, outcome.top), (crash.bottom, outcome.bottom)] {
        let text = |picture: &crate::picture::Picture| {
            let paper = picture.at(255, 191);
            picture.count(|color| color != paper)
        };
        assert_eq!(text(&theirs), text(&ours));
    }
}

#[test]
fn a_recorded_model_is_lit_as_the_direct_one_is() {
    let run = misuse("recorded_model");
    let picture = run.go().top;
    let (direct, recorded) = (picture.at(64, 96), picture.at(192, 96));
    assert!(direct.iter().all(|&channel| channel > 24), "{direct:?}");
    assert_eq!(recorded, direct);
}
