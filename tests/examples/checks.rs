//! The examples that check whatever runs them.

use ferrids::debug::Exit;
use ferrids::input::Keys;

use crate::example;

#[test]
fn the_selftest_passes_follows_the_pen_and_counts_its_runs() {
    let mut ds = example("selftest");
    let log = ds.run_until_logged(" did not\n", 400).log();
    assert!(log.contains("card works, run 1\n"), "{log}");
    assert!(log.ends_with("19 checks passed, 0 did not\n"), "{log}");

    ds.run(3).touch(200, 150).run(3).release(Keys::TOUCH).run(3);
    assert!(ds.log().ends_with("touch 200,150 released\n"), "{}", ds.log());
    let [red, green, blue] = ds.bottom().pixel(200, 150);
    assert!(red > 240 && green > 240 && blue == 0);
    assert_eq!(ds.hold(Keys::L | Keys::R).run(30).exit(), Some(Exit::Success));

    ds.restart().run_until_logged("card works, run 2\n", 400);
}

#[test]
fn conformance_scores_in_full_but_for_overlapping_edges() {
    let mut ds = example("conformance");
    assert_eq!(ds.run(400).exit(), Some(Exit::Success));
    let log = ds.log();
    // It predicts `EdgeOverlap::GiveWay`, and the host's console draws as melonDS does.
    let score = "score: 3072/3072\nMarking: 1/48 tiles off\npixel scenes: 15/16\n";
    assert!(log.ends_with(score), "{log}");
}

#[test]
fn files_reads_its_folder() {
    let length = std::fs::read("examples/assets/files/welcome.txt").unwrap().len();
    assert_eq!(example("files").run(5).log(), format!("{length} bytes from Host\n"));
}
