//! Giving a game a process of its own, so that its statics start afresh, and a crash or an endless loop
//! harms nothing else. For a function in a test, that is the test's own program, started again.
//!
//! A debugger would not follow it there. So under one, the game is a thread.

use alloc::format;
use core::sync::atomic::Ordering::Relaxed;
use core::time::Duration;
use std::path::{Path, PathBuf};
use std::process::{self, Child, Command};
use std::{env, eprintln, io, thread};

use super::game::{self, Main};
use super::wire::Wire;
use crate::Ds;

/// Set for a game's process. For a function, it holds where [`serve`] and the parts of its [`Main`] are.
const GAME: &str = "FERRIDS_GAME";
const AS_THREAD: &str = "FERRIDS_ONE_PROCESS";
/// How long a game may take over a frame.
const PATIENCE_SECONDS: u32 = 30;

pub(super) enum Game {
    Function(Main),
    Program(PathBuf),
}

/// Starts a game, and gives the test's end of its wire. Dropping that switches it off.
pub(super) fn launch(game: &Game) -> io::Result<(Wire, Option<Child>)> {
    match *game {
        Game::Program(ref path) => start_process(path, ""),
        Game::Function(main) if wants_one_process() => {
            let ((requests, to_game), (answers, to_test)) = (io::pipe()?, io::pipe()?);
            game::spawn(main, Wire::new(requests, to_test), || {
                while !super::crash::release() {
                    thread::park();
                }
            })?;
            Ok((Wire::new(answers, to_game), None))
        }
        Game::Function(main) => {
            let places = [serve as *const (), main.function as *const (), main.call as *const ()];
            let [serve, function, call] = places.map(|it| it.addr().wrapping_sub(anchor()));
            start_process(&env::current_exe()?, &format!("{serve} {function} {call}"))
        }
    }
}

fn start_process(program: &Path, places: &str) -> io::Result<(Wire, Option<Child>)> {
    let ((requests, to_game), (answers, to_test)) = (io::pipe()?, io::pipe()?);
    let mut command = Command::new(program);
    command.env(GAME, places).stdin(requests).stderr(to_test.try_clone()?).stdout(to_test);
    Ok((Wire::new(answers, to_game), Some(command.spawn()?)))
}

fn wants_one_process() -> bool {
    let has_hook = cfg!(any(target_os = "linux", target_os = "macos", windows));
    !has_hook || env::var_os(AS_THREAD).is_some_and(|value| value != "0") || is_being_debugged()
}

#[cfg(windows)]
fn is_being_debugged() -> bool {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        safe fn IsDebuggerPresent() -> i32;
    }
    IsDebuggerPresent() != 0
}

#[cfg(target_os = "macos")]
fn is_being_debugged() -> bool {
    const TRACED: u32 = 2;
    let size = size_of::<libc::proc_bsdinfo>() as i32;
    // SAFETY: all zeros are such a record, and the call fills no more than its size.
    unsafe {
        let mut facts: libc::proc_bsdinfo = core::mem::zeroed();
        libc::proc_pidinfo(
            libc::getpid(),
            libc::PROC_PIDTBSDINFO,
            0,
            (&raw mut facts).cast(),
            size,
        );
        facts.pbi_flags & TRACED != 0
    }
}

#[cfg(not(any(windows, target_os = "macos")))]
fn is_being_debugged() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status.lines().filter_map(|line| line.strip_prefix("TracerPid:")).any(|pid| pid.trim() != "0")
}

/// The system runs this before `main`, which in a test's program is the harness's.
#[used]
#[cfg_attr(target_os = "linux", unsafe(link_section = ".init_array"))]
#[cfg_attr(target_os = "macos", unsafe(link_section = "__DATA,__mod_init_func"))]
#[cfg_attr(windows, unsafe(link_section = ".CRT$XCU"))]
static HOOK: extern "C" fn() = take_over;

/// A program is loaded anywhere, but its parts stay the same distance from this.
fn anchor() -> usize {
    (&raw const HOOK).expose_provenance()
}

/// It does not name `serve`, so a program with no `Machine` links none of the console.
extern "C" fn take_over() {
    let Ok(places) = env::var(GAME) else { return };
    let mut places = places.split(' ').filter_map(|place| place.parse().ok());
    let mut next = || places.next().map(|place: usize| place.wrapping_add(anchor()) as *const ());
    if let (Some(serve), Some(function), Some(call)) = (next(), next(), next()) {
        // SAFETY: `launch` took these from functions of these types, in this same program.
        unsafe {
            let serve = core::mem::transmute::<*const (), fn(Main) -> !>(serve);
            let function = core::mem::transmute::<*const (), fn()>(function);
            let call = core::mem::transmute::<*const (), unsafe fn(fn(), Ds) -> !>(call);
            serve(Main { function, call })
        }
    }
}

/// What a game's program does on the host. Unless a `Machine` started it, it only explains itself.
pub fn program_main(main: fn(Ds) -> !, explanation: &str, is_test: bool) -> i32 {
    if env::var_os(GAME).is_some() {
        serve(Main::new(main));
    }
    eprintln!("{explanation}");
    i32::from(!is_test)
}

/// Makes this process a console, and ends it if the game hangs.
fn serve(main: Main) -> ! {
    #[cfg(unix)]
    super::stray::explain_faults();
    if let Err(error) = game::spawn(main, Wire::new(io::stdin(), io::stdout()), || process::exit(0))
    {
        eprintln!("cannot start the game's thread: {error}");
        process::exit(1);
    }
    // Counted in steps, since a debugger may stop the whole process for as long as it likes.
    let (mut seconds, mut last) = (0, 0);
    while seconds < PATIENCE_SECONDS {
        thread::sleep(Duration::from_secs(1));
        let progress = super::end::PROGRESS.load(Relaxed);
        seconds = if progress == last && progress.is_multiple_of(2) { seconds + 1 } else { 0 };
        last = progress;
    }
    eprintln!(
        "the game has not ended a frame in {PATIENCE_SECONDS} seconds. On the host, time passes only \
         when it uses the hardware, so a loop that waits must call `wait_for_vblank`"
    );
    process::exit(1)
}
