//! Crashes, their backtraces, and the large stack.

use std::fs;
use std::sync::LazyLock;

use tempfile::TempDir;

use crate::harness::*;

static FAULTS: LazyLock<Run> = LazyLock::new(|| fixture("faults", ""));
static LARGE_STACK: LazyLock<Run> = LazyLock::new(|| fixture("large_stack", ""));

/// The file and line of the comment `// mark` in a program of tests/roms.
fn place(program: &str, mark: &str) -> String {
    let file = format!("tests/roms/src/bin/{program}.rs");
    let source = fs::read_to_string(repository().join(&file)).unwrap();
    let line = source.lines().position(|line| line.ends_with(&format!("// {mark}"))).unwrap();
    format!("{file}:{}:", line + 1)
}

/// Asserts that a backtrace has these functions at these marks, in order.
#[track_caller]
fn assert_calls(report: &str, program: &str, calls: &[(&str, &str)]) {
    let backtrace = report.split_once("stack backtrace:\n").expect(report).1;
    let lines: Vec<&str> = backtrace.lines().collect();
    let mut frames = lines.windows(2);
    for (function, mark) in calls {
        let place = place(program, mark);
        let found = frames.any(|frame| frame[0].contains(function) && frame[1].contains(&place));
        assert!(found, "no {function} at {place} in\n{report}");
    }
}

const IN_A_HANDLER: [(&str, &str); 6] = [
    ("faults::in_itcm (0x01ff", "out of bounds"),
    ("inlined (inlined)", "inlined calls in_itcm"),
    ("faults::outer", "outer calls inlined"),
    ("{closure", "the handler"),
    ("faults::spin", "spinning"),
    ("faults::main", "main calls spin"),
];

#[test]
fn a_crash_fails_the_run_with_its_cause_and_shows_it() {
    let panic = format!("panicked at {}9:\nthe answer is 42", place("faults", "the panic"));
    let faults = [
        ("A", panic.as_str()),
        ("B", "stack overflow: the stack is under 16 KiB. For more, use #[ferrids::entry(stack ="),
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
            let error = outcome.error.unwrap();
            assert!(error.contains("faults::main (0x020"), "{run:?}: {error}");
            assert_eq!(outcome.bottom.colors(), [[14, 1, 3], [31; 3]].into());
        }
    }
}

#[test]
fn a_backtrace_passes_through_itcm_inlined_calls_and_an_interrupt() {
    for core in CORES {
        let plain = fail(&mut FAULTS.on(core).holding("SELECT").command());
        assert_calls(&plain, "faults", &IN_A_HANDLER[..3]);
        assert_calls(&plain, "faults", &[("   3: faults::main", "main calls outer")]);
        let handler = fail(&mut FAULTS.on(core).holding("SELECT+A").command());
        assert_calls(&handler, "faults", &IN_A_HANDLER);
        assert!(handler.contains("(an interrupt came here)"), "{handler}");
        assert!(!plain.contains('?') && !handler.contains('?'), "{plain}{handler}");
    }
}

#[test]
fn a_wrong_elf_is_not_used_and_the_addresses_give_the_backtrace_later() {
    let folder = TempDir::new().unwrap();
    let (rom, elf) = (folder.path().join("game.nds"), folder.path().join("game.elf"));
    let built = |name: &str| target_folder().join("ferrids").join(name).with_extension("elf");
    fs::copy(&FAULTS.rom, &rom).unwrap();
    LazyLock::force(&LARGE_STACK);
    fs::copy(built("large_stack"), &elf).unwrap();
    let mut run = Run::new(rom.clone()).holding("SELECT+A").command();
    run.current_dir(&folder).env_remove("CARGO_TARGET_DIR");
    let report = fail(&mut run);
    assert!(report.contains("no ELF matches") && !report.contains("large_stack"), "{report}");

    let addresses = report.lines().find_map(|line| line.strip_prefix("addresses: ")).unwrap();
    let backtrace = || {
        let mut command = tool();
        command.arg("backtrace").args(addresses.split(' '));
        command
    };
    assert!(fail(backtrace().arg("--elf").arg(&elf)).contains("not the build that crashed"));
    assert!(fail(backtrace().arg("--elf").arg(&rom)).contains("game.nds: it is not the ELF"));
    assert!(fail(backtrace().arg("2oo")).contains("`2oo` is not an address"));
    let by_name = succeed(backtrace().args(["-p", "test-roms", "--bin", "faults"]));
    assert_calls(&text(&by_name.stdout), "faults", &IN_A_HANDLER);
    assert_eq!(succeed(backtrace().arg("--rom").arg(&rom)).stdout, by_name.stdout);

    fs::copy(built("faults"), &elf).unwrap();
    assert_calls(&fail(&mut run), "faults", &IN_A_HANDLER);
}

#[test]
fn a_large_stack_holds_large_values_and_is_guarded() {
    for core in CORES {
        let run = LARGE_STACK.on(core);
        assert_eq!(run.go().log, "75000 1000\n");
        let panic = fail(&mut run.holding("UP").command());
        assert_calls(&panic, "large_stack", &[("   0: large_stack::sum", "sum panics")]);
        for (key, culprit) in [("A", "::recurse"), ("B", "::leap"), ("DOWN", "an interrupt came")] {
            let report = fail(&mut run.holding(key).command());
            assert!(
                report.contains("stack overflow: for more, raise `stack`")
                    && report.contains(culprit),
                "{key} on {core}: {report}"
            );
        }
    }
}

#[test]
fn a_frame_larger_than_the_guard_is_a_warning() {
    let build = |name| succeed(tool().args(["build", "-p", "test-roms", "--bin", name])).stderr;
    let warning = text(&build("large_stack"));
    let parts = ["`large_stack::sum` takes 200", "guard is 32768", "`guard = 256 * 1024`"];
    assert!(parts.iter().all(|part| warning.contains(part)), "{warning}");
    assert!(!text(&build("faults")).contains("bytes of stack"));
}

#[test]
fn calls_that_overflow_together_are_a_warning_and_a_later_panic_says_so() {
    let build = succeed(tool().args(["build", "-p", "test-roms", "--bin", "two_frames"]));
    let warning = text(&build.stderr);
    let parts =
        ["`two_frames::outer` (100", "calling `two_frames::inner` (68", "`stack = 256 * 1024`"];
    assert!(parts.iter().all(|part| warning.contains(part)), "{warning}");
    let report = fail(&mut fixture("two_frames", "").command());
    assert!(report.contains("crashed: stack overflow"), "{report}");
}

#[test]
fn tests_can_have_a_large_stack_and_a_failure_has_a_backtrace() {
    let test = ["test", "-p", "outcome-roms", "--include-ignored", "large_"];
    let output = tool().args(test).output().unwrap();
    let report = text(&output.stdout);
    let parts = [
        "test large_values_fit ... ok",
        "test large_recursion_is_caught - should panic ... ok",
        "stack backtrace:",
        "at tests/outcomes/tests/ds_stack.rs:",
        "2 passed; 1 failed",
    ];
    assert!(parts.iter().all(|part| report.contains(part)), "{report}{}", text(&output.stderr));
    assert!(!text(&output.stderr).contains("in `ds_stack`"), "the guard is large enough");
}

#[test]
fn a_panic_in_a_job_has_the_jobs_calls() {
    let report = FAULTS.holding("SELECT+B").attempt().error.unwrap();
    assert_calls(&report, "faults", &[IN_A_HANDLER[0], IN_A_HANDLER[2], ("{closure", "the job")]);
}
