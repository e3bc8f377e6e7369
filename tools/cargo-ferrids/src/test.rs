//! `cargo ferrids test`: each test on a freshly booted console with a blank SD card,
//! reported as cargo does.

use std::io::{self, Write};
use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use ferrids_convert::sort::Arrange;

use crate::backtrace;
use crate::build::{self, Project, Rom, Selection};
use crate::emulator::{self, Controls, Emulator, End, cores};
use crate::rom::Header;

#[derive(clap::Args)]
pub struct Arguments {
    /// Run only the tests whose names contain this
    filter: Option<String>,
    #[command(flatten)]
    project: build::Options,
    #[command(flatten)]
    emulator: emulator::Settings,
    /// Show what passing tests print too
    #[arg(long, alias = "nocapture")]
    no_capture: bool,
    /// Run the tests marked `#[ignore]` too
    #[arg(long)]
    include_ignored: bool,
}

pub fn command(arguments: &Arguments) -> Result<()> {
    let project = Project::find(&arguments.project)?;
    let selection = Selection::console_tests(&project);
    ensure!(
        !selection.is_empty(),
        "{} has no tests for the console. Put `ferrids::test_main!();` and `#[ferrids::test]` \
         functions in tests/ds.rs, and declare it:\n\n[[test]]\nname = \"ds\"\nharness = false",
        project.package.manifest_path
    );
    let core = cores::find(&arguments.emulator.core)?;
    let mut failed = 0;
    for rom in build::roms(&project, &selection, true, &Header::default())? {
        let name = rom.path.file_stem().unwrap_or_default();
        eprintln!("{:>12} {} on {}", "Running", name.display(), arguments.emulator.core);
        failed += Suite { arguments, core: &core, rom: &rom }.run()?;
    }
    ensure!(failed == 0, "{failed} test{} failed", if failed == 1 { "" } else { "s" });
    Ok(())
}

struct Test<'a> {
    number: u32,
    name: &'a str,
    ignored: bool,
    should_panic: Option<&'a str>,
}

struct Suite<'a> {
    arguments: &'a Arguments,
    core: &'a Path,
    rom: &'a Rom,
}

impl Suite<'_> {
    /// Returns how many tests failed.
    fn run(&self) -> Result<usize> {
        let start = Instant::now();
        let (listing, end) = self.boot(0)?;
        ensure!(
            matches!(end, Some(End::Succeeded)),
            "the ROM did not list its tests; does it call `ferrids::test_main!()`?"
        );
        let tests = (1..)
            .zip(listing.split_terminator('\0'))
            .map(|(number, line)| Test::parse(number, line));
        let mut tests: Vec<Test<'_>> =
            tests.collect::<Option<_>>().context("the list of tests is garbled")?;
        let total = tests.len();
        tests.retain(|test| test.name.contains(self.arguments.filter.as_deref().unwrap_or("")));
        tests.arrange_by_key(|test| test.name);

        let mut out = io::stdout();
        writeln!(out, "\nrunning {} test{}", tests.len(), if tests.len() == 1 { "" } else { "s" })?;
        let (mut ignored, mut failures) = (0, Vec::new());
        for test in &tests {
            let note = if test.should_panic.is_some() { " - should panic" } else { "" };
            write!(out, "test {}{note} ... ", test.name)?;
            if test.ignored && !self.arguments.include_ignored {
                ignored += 1;
                writeln!(out, "ignored")?;
                continue;
            }
            let (log, end) = self.boot(test.number)?;
            match test.fault(end, self.rom, self.arguments.emulator.frames) {
                None => write!(out, "ok\n{}", if self.arguments.no_capture { &log } else { "" })?,
                Some(fault) => {
                    writeln!(out, "FAILED")?;
                    failures.push((test.name, log + &fault));
                }
            }
        }

        if !failures.is_empty() {
            writeln!(out, "\nfailures:")?;
            for (name, output) in &failures {
                writeln!(out, "\n---- {name} stdout ----\n{}", output.trim_end())?;
            }
            writeln!(out, "\nfailures:")?;
            failures.iter().try_for_each(|(name, _)| writeln!(out, "    {name}"))?;
        }
        writeln!(
            out,
            "\ntest result: {}. {} passed; {} failed; {ignored} ignored; 0 measured; {} filtered out; finished in {:.2}s\n",
            if failures.is_empty() { "ok" } else { "FAILED" },
            tests.len() - ignored - failures.len(),
            failures.len(),
            total - tests.len(),
            start.elapsed().as_secs_f64(),
        )?;
        Ok(failures.len())
    }

    fn boot(&self, test: u32) -> Result<(String, Option<End>)> {
        let slot = emulator::sd::Slot::fresh(self.rom)?;
        let mut emulator = Emulator::start(self.core, self.rom.bytes.clone(), test, slot)?;
        let (mut log, mut end) = (Vec::new(), None);
        for _ in 0..self.arguments.emulator.frames {
            end = emulator.step(Controls::default(), &mut log)?;
            emulator.take_sound();
            if end.is_some() {
                break;
            }
        }
        Ok((String::from_utf8_lossy(&log).into(), end))
    }
}

impl<'a> Test<'a> {
    fn parse(number: u32, line: &'a str) -> Option<Self> {
        let mut fields = line.splitn(4, '\t');
        let name = fields.next()?.split_once("::")?.1;
        let (ignored, panics) =
            (fields.next()?.parse().ok()?, fields.next()?.parse::<bool>().ok()?);
        Some(Self { number, name, ignored, should_panic: panics.then_some(fields.next()?) })
    }

    fn fault(&self, end: Option<End>, rom: &Rom, frames: u32) -> Option<String> {
        match (end, self.should_panic) {
            (Some(End::Succeeded), None) => None,
            (Some(End::Crashed(crash)), Some(text)) if crash.message.contains(text) => None,
            (Some(End::Crashed(crash)), Some(text)) => {
                let report = backtrace::report(&crash, rom);
                Some(format!("{report}note: the panic did not contain {text:?}"))
            }
            (Some(End::Crashed(crash)), None) => Some(backtrace::report(&crash, rom)),
            (Some(End::Succeeded), Some(_)) => {
                Some("note: the test did not panic as expected".into())
            }
            (Some(End::Failed), _) => Some("note: the test exited with a failure".into()),
            (None, _) => {
                Some(format!("note: the test did not finish within {frames} frames (--frames)"))
            }
        }
    }
}
