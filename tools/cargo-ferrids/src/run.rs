//! `cargo ferrids run`

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use ferrids_convert::files::{self, MIB};

use crate::backtrace;
use crate::build::{ProgramOptions, Rom};
use crate::emulator::{self, Controls, Emulator, End, Screens, Script, cores};

#[derive(clap::Args)]
pub struct Arguments {
    /// A ROM to run, in place of building one
    #[arg(value_name = "ROM.nds", conflicts_with_all = ["example", "bin", "features", "debug", "logo"])]
    rom: Option<PathBuf>,
    #[command(flatten)]
    program: ProgramOptions,
    /// Run without a window, and print the ROM's log
    #[arg(long)]
    headless: bool,
    #[command(flatten)]
    without_window: Headless,
}

#[derive(clap::Args)]
#[command(next_help_heading = "With --headless")]
#[group(requires = "headless", multiple = true, args = [
    "core", "frames", "screenshot", "screenshot_at", "screen", "audio", "input", "input_file", "expect_exit",
])]
struct Headless {
    #[command(flatten)]
    emulator: emulator::Settings,
    /// Save the last frame
    #[arg(long, value_name = "OUT.png")]
    screenshot: Option<PathBuf>,
    /// Save an earlier frame; may be given many times
    #[arg(long, value_name = "FRAME=OUT.png", value_parser = parse_screenshot_at)]
    screenshot_at: Vec<(u32, PathBuf)>,
    /// Which screens a screenshot shows
    #[arg(long, value_enum, default_value = "both")]
    screen: Screens,
    /// Save the sound
    #[arg(long, value_name = "OUT.wav")]
    audio: Option<PathBuf>,
    /// What to press, by frame: "10: A; 20-50: LEFT+B; 60-70: touch 128,96; 80-: lid"
    #[arg(long, value_name = "SCRIPT", conflicts_with = "input_file")]
    input: Option<String>,
    /// The same from a file, with a step on each line
    #[arg(long, value_name = "FILE")]
    input_file: Option<PathBuf>,
    /// Fail if the ROM has not called `debug::exit` by the last frame
    #[arg(long)]
    expect_exit: bool,
}

fn parse_screenshot_at(text: &str) -> Result<(u32, PathBuf)> {
    let (frame, path) = text.split_once('=').context("expected FRAME=OUT.png")?;
    Ok((frame.parse()?, path.into()))
}

pub fn command(arguments: &Arguments) -> Result<()> {
    let rom = || -> Result<Rom> {
        let Some(path) = &arguments.rom else {
            let rom = arguments.program.build(false)?.pop().context("cargo linked nothing")?;
            rom.save(&rom.path)?;
            return Ok(rom);
        };
        Rom::read(path)
    };
    if arguments.headless {
        return arguments.without_window.run(rom);
    }
    let rom = rom()?;
    let melonds =
        cores::desktop().with_context(|| format!("cannot open {}", rom.path.display()))?;
    let status = Command::new(&melonds).arg(std::path::absolute(&rom.path)?).status();
    let status = status.with_context(|| format!("cannot start {}", melonds.display()))?;
    ensure!(status.success(), "{} ended with {status}", melonds.display());
    Ok(())
}

impl Headless {
    fn script(&self) -> Result<Script> {
        match &self.input_file {
            Some(path) => {
                files::read_text(path, MIB)?.parse().with_context(|| path.display().to_string())
            }
            None => self.input.as_deref().unwrap_or("").parse().context("--input"),
        }
    }

    /// Checks the options before it gets the ROM, which may mean a long build.
    fn run(&self, rom: impl FnOnce() -> Result<Rom>) -> Result<()> {
        let (script, frames) = (self.script()?, self.emulator.frames);
        for (frame, _) in &self.screenshot_at {
            ensure!(
                (1..=frames).contains(frame),
                "--screenshot-at {frame}: frames run from 1 to {frames}"
            );
        }
        let core = cores::find(&self.emulator.core)?;
        let rom = rom()?;
        let mut emulator = Emulator::start(&core, rom.bytes.clone(), 0)?;

        let (mut end, mut log) = (None, Vec::new());
        for frame in 1..=frames {
            end = emulator.step(script.at(frame), &mut log)?;
            io::stdout().write_all(&std::mem::take(&mut log))?;
            for (_, path) in self.screenshot_at.iter().filter(|shot| shot.0 == frame) {
                files::write(path, &emulator.screenshot(self.screen)?)?;
            }
            if self.audio.is_none() {
                emulator.discard_sound();
            }
            if end.is_some() {
                // Let the last picture, or the crash screen, reach the display.
                for _ in 0..2 {
                    emulator.step(Controls::default(), &mut log)?;
                }
                break;
            }
        }
        io::stdout().flush()?;
        if let Some(path) = &self.screenshot {
            files::write(path, &emulator.screenshot(self.screen)?)?;
        }
        if let Some(path) = &self.audio {
            files::write(path, &emulator.recording()?)?;
        }

        let name = rom.path.display();
        match end {
            Some(End::Crashed(crash)) => {
                bail!("{name} crashed: {}", backtrace::report(&crash, &rom).trim_end())
            }
            Some(End::Failed) => bail!("{name} exited with a failure"),
            None if self.expect_exit => bail!("{name} did not exit within {frames} frames"),
            Some(End::Succeeded) | None => Ok(()),
        }
    }
}
