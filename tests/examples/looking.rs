//! Looking at an example's top screen.

use ferrids::host::Machine;
use ferrids::input::Keys;

use crate::example;
use crate::picture::Picture;

pub fn top(ds: &mut Machine) -> Picture {
    Picture::new(ds.top().pixels())
}

/// A few frames after an example has started with these keys held.
pub fn holding(name: &str, keys: Keys) -> Picture {
    top(example(name).hold(keys).run(12))
}

/// Asserts that an example's picture shows its effect, and that it does not with B held, which turns
/// the effect off.
#[track_caller]
pub fn assert_effect(name: &str, shows: impl Fn(&Picture) -> bool) {
    assert!(shows(&holding(name, Keys::empty())), "{name} does not show its effect");
    assert!(!shows(&holding(name, Keys::B)), "{name} passes with its effect off");
}
