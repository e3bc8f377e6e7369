//! Backtraces: of a crash on the emulator, and `cargo ferrids backtrace` for a crash screen.

mod image;
mod listed;
mod locate;
mod unwind;

use std::fmt::Write as _;
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use ferrids_convert::files::{self, MIB};
pub use image::Image;

use crate::build::{Choice, Rom};
use crate::emulator::Crash;

/// The most calls that are printed.
const LONGEST: usize = 100;

#[derive(clap::Args)]
pub struct Arguments {
    /// The addresses on the crash screen, in order
    #[arg(value_name = "ADDRESS", required = true)]
    addresses: Vec<String>,
    /// The ELF of the ROM that crashed, in place of the one last built
    #[arg(long, value_name = "FILE", conflicts_with_all = ["example", "bin", "rom"])]
    elf: Option<PathBuf>,
    /// The ROM that crashed, to find the ELF that matches it
    #[arg(long, value_name = "ROM.nds", conflicts_with_all = ["example", "bin"])]
    rom: Option<PathBuf>,
    #[command(flatten)]
    program: Choice,
}

/// A call in progress.
#[derive(Clone, Copy, PartialEq)]
struct Frame {
    address: u32,
    kind: Kind,
    /// Whether it comes from a search of the stack, and may be a call that had returned.
    guessed: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// The address is the instruction at fault.
    Fault,
    /// It is the instruction that an interrupt came before.
    Interrupted,
    /// It is the instruction after a call.
    Return,
}

impl Frame {
    /// An address within the instruction that was running.
    fn place(&self) -> u32 {
        (self.address & !1).wrapping_sub((self.kind == Kind::Return).into())
    }
}

fn parse(texts: &[String]) -> Result<Vec<u32>> {
    let words = texts.iter().flat_map(|text| text.split([' ', ',', '\n', '\r']));
    let addresses = words.filter(|word| !word.is_empty()).map(|word| {
        u32::from_str_radix(word.to_lowercase().trim_start_matches("0x"), 16)
            .with_context(|| format!("`{word}` is not an address in hexadecimal"))
    });
    let addresses: Vec<u32> = addresses.collect::<Result<_>>()?;
    ensure!(!addresses.is_empty(), "give at least one address");
    Ok(addresses)
}

pub fn command(arguments: &Arguments) -> Result<()> {
    let addresses = parse(&arguments.addresses)?;
    let (path, elf) = match (&arguments.elf, &arguments.rom) {
        (_, Some(path)) => locate::elf_of(&Rom::read(path)?)?,
        (Some(path), _) => (path.clone(), files::read(path, 512 * MIB)?),
        (None, None) => {
            // A new build might not be the one that crashed.
            let path = arguments.program.last_elf()?;
            let elf = files::read(&path, 512 * MIB).context("build the ROM first")?;
            (path, elf)
        }
    };
    let image = Image::parse(&elf).with_context(|| path.display().to_string())?;
    let frames = listed::frames(&image, &addresses);
    let strays: Vec<String> = (frames.iter())
        .filter(|frame| frame.kind == Kind::Return && !image.follows_a_call(frame.address))
        .map(|frame| format!("{:07x}", frame.address))
        .collect();
    let doubt = format!("no call in {} returns to {}", path.display(), strays.join(" "));
    ensure!(2 * strays.len() <= frames.len(), "{doubt}: it is not the build that crashed");
    if !strays.is_empty() {
        eprintln!("warning: {doubt}: check the digits, and that this is the build that crashed");
    }
    write!(io::stdout(), "{}", describe(&image, &frames))?;
    Ok(())
}

/// A crash's message and its backtrace, or else its addresses and why there is none.
pub fn report(crash: &Crash, rom: &Rom) -> String {
    let backtrace = || -> Result<String> {
        let found;
        let elf = match &rom.elf {
            Some(elf) => elf,
            None => {
                found = locate::elf_of(rom)?.1;
                &found
            }
        };
        let image = Image::parse(elf)?;
        let frames = unwind::frames(&image, crash).or_else(|why| {
            let addresses = crash.addresses.as_slice();
            parse(addresses).map(|addresses| listed::frames(&image, &addresses)).map_err(|_| why)
        })?;
        Ok(describe(&image, &frames))
    };
    let message = crash.message.trim_end();
    match (backtrace(), &crash.addresses) {
        (Ok(backtrace), _) => format!("{message}\n{backtrace}"),
        (Err(why), Some(addresses)) => {
            format!("{message}\naddresses: {addresses}\nnote: no backtrace: {why:#}\n")
        }
        (Err(why), None) => format!("{message}\nnote: no backtrace: {why:#}\n"),
    }
}

/// Whether a function is only the way from a panic to its report.
fn reports_crashes(name: &str) -> bool {
    name.starts_with("ferrids::rt::crash::")
        || name.starts_with("core::panicking::")
        || name.ends_with("rust_begin_unwind")
}

fn describe(image: &Image<'_>, frames: &[Frame]) -> String {
    let hidden = |frame: &Frame| image.name(frame.place()).is_some_and(|n| reports_crashes(&n));
    let start = frames.iter().take(8).rposition(hidden).map_or(0, |last| last + 1);
    let frames = if start < frames.len() { &frames[start..] } else { frames };

    let (mut text, mut number) = (String::from("stack backtrace:\n"), 0);
    let mut runs = frames.chunk_by(|a, b| a.address == b.address);
    for run in runs.by_ref().take(LONGEST) {
        let frame = run[0];
        if image.symbol("__irq_return") == Some(frame.address) {
            text += "      (an interrupt came here)\n";
            continue;
        }
        let mark = if frame.guessed { "? " } else { "" };
        let functions = image.functions(frame.place());
        for (index, (name, line)) in functions.iter().enumerate() {
            let _ = if index + 1 < functions.len() {
                writeln!(text, "{number:4}: {mark}{name} (inlined)")
            } else {
                writeln!(text, "{number:4}: {mark}{name} ({:#010x})", frame.address)
            };
            text.extend(line.iter().map(|line| format!("          at {line}\n")));
            number += 1;
        }
        if run.len() > 1 {
            let _ = writeln!(text, "      (and {} more of the same call)", run.len() - 1);
        }
    }
    if let left @ 1.. = runs.flatten().count() {
        let _ = writeln!(text, "      (and {left} more calls)");
    }
    if frames.iter().any(|frame| frame.guessed) {
        text += "note: `?` marks a guess from a search of the stack: that call may have returned\n";
    }
    text
}
