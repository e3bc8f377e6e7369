//! Saying what a long step is doing.

use std::sync::LazyLock;
use std::time::Duration;

use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

/// Announces that something is being built. On a terminal, a clock runs until the result is dropped.
pub fn step(what: String) -> ProgressBar {
    static STEPS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);
    if STEPS.is_hidden() {
        eprintln!("{:>12} {what}", "Building");
    }
    let style = ProgressStyle::with_template("{prefix:>12.green.bold} {msg} ({elapsed})");
    let clock = ProgressBar::new_spinner().with_style(style.expect("the template is constant"));
    let clock = STEPS.add(clock.with_prefix("Building").with_message(what));
    clock.enable_steady_tick(Duration::from_millis(250));
    clock.with_finish(ProgressFinish::AndClear)
}
