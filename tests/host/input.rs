use ferrids::prelude::*;

#[test]
fn each_key_repeats_by_its_own_count() {
    let mut input = Input::new();
    input.set_repeat(4, 2);
    let mut repeats = [vec![], vec![]];
    for frame in 0..12 {
        input.feed(if frame < 3 { Keys::A } else { Keys::A | Keys::UP }, None);
        for (key, frames) in [Keys::A, Keys::UP].into_iter().zip(&mut repeats) {
            frames.extend(input.repeated(key).then_some(frame));
        }
    }
    assert_eq!(repeats, [vec![0, 4, 6, 8, 10], vec![3, 7, 9, 11]]);
}

#[test]
fn a_lifted_pen_leaves_its_last_place() {
    let mut input = Input::new();
    input.feed(Keys::empty(), Some((10, 20)));
    assert!(input.pressed(Keys::TOUCH) && input.touch() == Some((10, 20)));
    input.feed(Keys::empty(), None);
    assert!(input.released(Keys::TOUCH) && !input.held(Keys::TOUCH));
    assert_eq!((input.touch(), input.last_touch()), (None, (10, 20)));
}
