//! The examples of jobs and scripts.

use ferrids::input::Keys;

use crate::example;
use crate::looking::top;

#[test]
fn autosave_moves_in_every_frame_unless_it_waits_for_its_saves() {
    let mut ds = example("autosave").with_sd_delay(250);
    ds.run(600);
    let pictures = Vec::from_iter((0..40).map(|_| ds.run(1).top()));
    assert!(pictures.windows(2).all(|pair| pair[0] != pair[1]));
    assert!(ds.log().starts_with("saved 1\nsaved 2\nsaved 3\n") && !ds.log().contains("dropped"));
    assert!(ds.hold(Keys::B).run(70).log().contains("a frame was dropped"));
}

#[test]
fn the_script_waits_for_each_press_and_can_be_skipped() {
    let mut ds = example("script");
    assert_eq!(ds.run(200).log(), "Red: Is anyone there?\n");
    assert_eq!([115, 128].map(|x| top(&mut ds).at(x, 100)[0] > 20), [true, false]);
    assert!(ds.press(Keys::A).run(100).log().ends_with("Let's go.\n"));
    assert!(
        !ds.press(Keys::A).run(38).log().contains("The end")
            && ds.run(3).log().ends_with("The end.\n")
    );
    assert_eq!(example("script").run(9).press(Keys::START).run(100).log(), "The end.\n");
}
