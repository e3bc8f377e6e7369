//! Crashes, their backtraces, and the large stack.

use std::sync::LazyLock;

use crate::harness::*;

static FAULTS: LazyLock<Run> = LazyLock::new(|| fixture("faults", ""));

#[test]
fn a_crash_fails_the_run_with_its_cause_and_shows_it() {
    let faults = [
        ("A", "panicked at tests/roms/src/bin/faults.rs:18:9:\nthe answer is 42"),
        ("B", "stack overflow"),
        ("UP", "null"),
        ("DOWN", "a call to address 0, from 0x020"),
        ("LEFT", "undefined instruction at 0x020"),
    ];
    for core in CORES {
        for (key, cause) in faults {
            let run = FAULTS.on(core).holding(key);
            let outcome = run.attempt();
            assert_eq!(outcome.log, "100% started\n");
            assert!(
                outcome.error.as_ref().is_some_and(|error| error.contains(cause)),
                "{run:?}: {:?}",
                outcome.error
            );
            assert_eq!(outcome.bottom.colors(), [[14, 1, 3], [31; 3]].into());
        }
    }
}
