//! Showing the game's log without melonDS's own.
//!
//! melonDS prints both on its standard output, with no mark on either. So its own lines are told by
//! their place and their look, and a line in doubt is shown. A file gets them all.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use std::{fs, thread};

use anyhow::{Context, Result, bail};

/// All from its banner to this line is melonDS's.
const BOOTING: &str = "Game is now booting";

/// How the lines start that melonDS prints later: as a game runs, or is reset or closed. `#` stands
/// for a hexadecimal digit.
const OWN: &[&str] = &[
    BOOTING,
    "PU region #: ########",
    "PU: region # = ########",
    "incomplete SD write command",
    "unknown ARM# IO ",
    "unknown arm# read",
    "unknown arm# write",
    "unknown CP15 ",
    "unknown GPU",
    "unknown SPU ",
    "unknown firmware SPI ",
    "SPI to unknown device ",
    "RTC: unknown ",
    "I2C: unknown device ",
    "DSi_SPI_TSC: ",
    "Changed I2S frequency to ",
    "SCFG_EXT = ########",
    "CLOCK9=####",
    "NWRAM-#: ARM",
    "NDSCart: ",
    "FW: WIFI CRC16 = ",
    "FW: AP# CRC16 = ",
    "FW: USER# CRC16 = ",
    "MAC: ##:##:##:",
    "Secure area decryption ",
    "Resetting JIT block cache",
    "SaveManager: ",
    "Audio output ",
    "Mic output ",
    "saving firmware for instance ",
];

/// A running emulator, whose game's log goes to the tool's output.
pub struct Running {
    pub child: Child,
    /// Gives whether the game started, once the output has ended.
    relay: Option<Receiver<bool>>,
}

impl Running {
    /// With no `log` to write, or no terminal to give it, the emulator prints as it pleases.
    pub fn start(mut command: Command, log: Option<&Path>) -> Result<Self> {
        let relay = log.and_then(|log| {
            let (ours, theirs) = terminal()?;
            fs::write(log, "").ok()?;
            let file = File::options().append(true).open(log).ok()?;
            command.stdout(theirs).stderr(file.try_clone().ok()?);
            let (sender, receiver) = mpsc::channel();
            thread::spawn(move || sender.send(relay(ours, file, io::stdout())));
            Some(receiver)
        });
        let child = command.spawn();
        let child =
            child.with_context(|| format!("cannot start {}", command.get_program().display()))?;
        Ok(Self { child, relay })
    }

    /// Lets the last lines through, and says whether the game started. It waits for no program that
    /// the emulator left behind.
    pub fn drain(&mut self) -> bool {
        let relay = self.relay.take();
        relay.is_none_or(|relay| relay.recv_timeout(Duration::from_secs(2)).unwrap_or(true))
    }

    /// If the emulator failed, the error has its last words.
    pub fn finish(&mut self, status: ExitStatus, log: Option<&Path>) -> Result<()> {
        let started = self.drain();
        if status.success() && started {
            return Ok(());
        }
        let text = log.and_then(|log| fs::read(log).ok()).unwrap_or_default();
        let text = String::from_utf8_lossy(&text);
        let lines = Vec::from_iter(text.lines().map(|line| format!("\n  {line}")));
        let last = lines[lines.len().saturating_sub(12)..].concat();
        if !status.success() {
            bail!("melonDS ended with {status}{last}");
        }
        eprintln!("warning: melonDS did not start the game{last}");
        Ok(())
    }
}

/// Copies each line to `all`, and the game's to `game`. Says whether the game started.
fn relay(output: impl Read, mut all: impl Write, mut game: impl Write) -> bool {
    let (mut output, mut line) = (BufReader::new(output), Vec::new());
    let (mut starting, mut booted) = (false, false);
    loop {
        // A terminal ends with an error.
        let _ = output.read_until(b'\n', &mut line);
        if line.is_empty() {
            return !starting;
        }
        // The emulator must go on, though nobody reads.
        let _ = all.write_all(&line);
        let text = String::from_utf8_lossy(&line);
        starting |= !booted && starts_with(&text, "melonDS #.");
        if !starting && !is_own(&text) {
            let _ = game.write_all(&line).and_then(|()| game.flush());
        }
        if text.starts_with(BOOTING) {
            (starting, booted) = (false, true);
        }
        line.clear();
    }
}

fn is_own(line: &str) -> bool {
    let is_of_a_file = line.contains("\" with FileMode ");
    is_of_a_file || OWN.iter().any(|pattern| starts_with(line, pattern))
}

fn starts_with(line: &str, pattern: &str) -> bool {
    let fits = |(found, wanted): (u8, u8)| match wanted {
        b'#' => found.is_ascii_hexdigit(),
        _ => found == wanted,
    };
    line.len() >= pattern.len() && line.bytes().zip(pattern.bytes()).all(fits)
}

/// The two ends of a pseudo-terminal. Into a pipe, melonDS would hold its output back for kilobytes.
#[cfg(unix)]
fn terminal() -> Option<(File, File)> {
    use std::os::fd::FromRawFd;
    use std::{mem, ptr};

    let (mut ours, mut theirs) = (0, 0);
    // SAFETY: the pointers are valid or may be null, `termios` is plain data, and the descriptors
    // that `openpty` makes have no other owner.
    unsafe {
        let (name, mode, size) = (ptr::null_mut(), ptr::null_mut(), ptr::null_mut());
        if libc::openpty(&mut ours, &mut theirs, name, mode, size) != 0 {
            return None;
        }
        let mut mode: libc::termios = mem::zeroed();
        if libc::tcgetattr(theirs, &mut mode) == 0 {
            // It would put a carriage return on each line.
            mode.c_oflag &= !libc::OPOST;
            libc::tcsetattr(theirs, libc::TCSANOW, &mode);
        }
        for end in [ours, theirs] {
            libc::fcntl(end, libc::F_SETFD, libc::FD_CLOEXEC);
        }
        Some((File::from_raw_fd(ours), File::from_raw_fd(theirs)))
    }
}

#[cfg(not(unix))]
fn terminal() -> Option<(File, File)> {
    None
}
