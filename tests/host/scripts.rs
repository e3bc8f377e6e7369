//! Scripts, and what they wait for.

use std::cell::Cell;
use std::pin::pin;

use ferrids::task::{Either, Script, frames, join, race, until};

/// The step in which it ends, counted from 0, and its result.
fn run<T>(future: impl Future<Output = T>) -> (usize, T) {
    let future = pin!(future);
    let mut script = Script::new(future);
    let ended = (0..1000).find_map(|step| Some((step, script.step()?))).unwrap();
    assert!(script.is_done() && script.step().is_none());
    ended
}

#[test]
fn waits_add_up_in_a_row_and_take_the_longer_or_the_shorter_side_by_side() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..100 {
        let [a, b, c] = [(); 3].map(|()| random.u32(..20));
        let script = async {
            frames(a).await;
            join(frames(b), frames(c)).await;
            matches!(race(frames(b), frames(c)).await, Either::First(()))
        };
        assert_eq!(run(script), ((a + b + c) as usize, b <= c));
    }
}

#[test]
fn a_condition_is_asked_once_in_each_step() {
    let asked = Cell::new(0);
    assert_eq!(run(until(|| asked.replace(asked.get() + 1) == 3)).0, 3);
}

#[test]
fn what_is_cancelled_or_loses_a_race_is_dropped_there() {
    struct Counted<'a>(&'a Cell<u32>);
    impl Drop for Counted<'_> {
        fn drop(&mut self) {
            self.0.update(|count| count + 1);
        }
    }
    let drops = Cell::new(0);
    let long = || async {
        let _held = Counted(&drops);
        frames(100).await;
        unreachable!()
    };
    assert_eq!(run(async { (race::<_, _>(long(), frames(2)).await, drops.get()).1 }), (2, 1));
    let mut script = Script::new(Box::pin(long()));
    let _: Option<()> = script.step();
    script.cancel();
    assert!(drops.get() == 2 && script.is_done() && script.step().is_none());
}
