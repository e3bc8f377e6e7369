//! A desktop emulator that cannot outlive the tool.
//!
//! The tool starts a second copy of itself, the keeper, which starts the emulator and holds one end
//! of a pipe. However the tool ends, even if it is killed, the system closes the other end, and the
//! keeper stops the emulator.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use std::{env, io, thread};

use anyhow::{Context, Result};

use crate::emulator::desktop::{Launch, Running};

const INTERVAL: Duration = Duration::from_millis(50);

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(long)]
    log: Option<PathBuf>,
    emulator: PathBuf,
    arguments: Vec<OsString>,
}

/// A running emulator, which stops when this is dropped.
pub struct Window {
    keeper: Child,
    /// It holds the card, and keeps what the emulator saves as it closes.
    _launch: Launch,
}

impl Window {
    pub fn open(launch: Launch) -> Result<Self> {
        let mut keeper = Command::new(env::current_exe()?);
        keeper
            .arg("keep")
            .args(launch.log.iter().flat_map(|log| ["--log".as_ref(), log.as_os_str()]));
        keeper.arg("--").arg(&launch.program).stdin(Stdio::piped());
        launch.prepare(&mut keeper);
        // Out of the terminal's reach, so that Ctrl-C leaves the keeper to do its work.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut keeper, 0);
        #[cfg(windows)]
        {
            const CREATE_NO_WINDOW: u32 = 0x0800_0000;
            std::os::windows::process::CommandExt::creation_flags(&mut keeper, CREATE_NO_WINDOW);
        }
        let keeper =
            keeper.spawn().with_context(|| format!("cannot start {}", launch.program.display()))?;
        Ok(Self { keeper, _launch: launch })
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        // This closes the pipe first.
        let _ = self.keeper.wait();
    }
}

/// The keeper.
pub fn command(Arguments { log, emulator, arguments }: &Arguments) -> Result<()> {
    let mut command = Command::new(emulator);
    command.args(arguments).stdin(Stdio::null());
    let mut running = Running::start(command, log.as_deref())?;
    let pipe = thread::spawn(|| io::copy(&mut io::stdin(), &mut io::sink()));
    while !pipe.is_finished() {
        if let Some(status) = running.child.try_wait()? {
            running.finish(status, log.as_deref())?;
            // A launcher may have left the emulator behind it.
            let _ = pipe.join();
            break;
        }
        thread::sleep(INTERVAL);
    }
    #[cfg(unix)]
    stop_group(&mut running);
    let _ = running.child.kill();
    Ok(running.child.wait().map(drop)?)
}

/// Stops the emulator and whatever it started, after two seconds to write its save file. The keeper
/// is in the group, and ends with it.
#[cfg(unix)]
fn stop_group(running: &mut Running) {
    // SAFETY: these take no pointers. The signal goes only to a group that the keeper leads.
    let signal_group = |signal| unsafe {
        if libc::getpgrp() == libc::getpid() {
            libc::signal(libc::SIGTERM, libc::SIG_IGN);
            libc::kill(0, signal);
        }
    };
    signal_group(libc::SIGTERM);
    for _ in 0..40 {
        if !matches!(running.child.try_wait(), Ok(None)) {
            break;
        }
        thread::sleep(INTERVAL);
    }
    running.drain();
    signal_group(libc::SIGKILL);
}
