//! The screen of results, which the log repeats.

use core::fmt::Arguments;

use ferrids::prelude::*;

/// The rows that the checks share, two to a row.
const FIRST_CHECK_ROW: usize = 7;
const SUMMARY_ROW: usize = 20;

pub struct Report {
    console: Console,
    checks: usize,
    passes: usize,
    failures: usize,
}

impl Report {
    pub fn new(console: Console) -> Self {
        Self { console, checks: 0, passes: 0, failures: 0 }
    }

    /// Replaces a row, with as much of the text as fits.
    pub fn row(&mut self, row: usize, text: Arguments<'_>) {
        let text = alloc::format!("{text}");
        self.console.move_to(0, row);
        write!(self.console, "{text:31.31}");
    }

    pub fn fact(&mut self, row: usize, text: Arguments<'_>) {
        self.row(row, text);
        ferrids::println!("{text}");
    }

    pub fn check(&mut self, name: &str, passed: bool) {
        self.verdict(name, if passed { "ok" } else { "FAIL" });
        self.passes += usize::from(passed);
        self.failures += usize::from(!passed);
    }

    /// For a check that this menu makes impossible.
    pub fn skip(&mut self, name: &str) {
        self.verdict(name, "n/a");
    }

    fn verdict(&mut self, name: &str, verdict: &str) {
        self.console.move_to(self.checks % 2 * 16, FIRST_CHECK_ROW + self.checks / 2);
        write!(self.console, "{name:11}{verdict}");
        ferrids::println!("{name}: {verdict}");
        self.checks += 1;
    }

    pub fn finish(&mut self) {
        let (passed, failed) = (self.passes, self.failures);
        self.fact(SUMMARY_ROW, format_args!("{passed} checks passed, {failed} did not"));
        self.console.set_color(if failed == 0 { rgb!(20, 31, 20) } else { rgb!(31, 20, 12) });
    }
}
