//! The seam on the host. A console is a thread that has a board.

pub(crate) mod bus;
pub(crate) mod cache;
#[cfg(feature = "alloc")]
pub(crate) mod context;
pub(crate) mod cpu;
pub(crate) mod fifo;
#[cfg(feature = "alloc")]
pub(crate) mod heap;
mod local;
mod socket;
#[cfg(feature = "alloc")]
#[cfg_attr(target_family = "wasm", path = "web_stack.rs")]
mod stack;

use alloc::boxed::Box;
pub(crate) use alloc::sync::Arc as Counted;
use core::cell::{Cell, RefCell};
use core::hint::black_box;

pub(crate) use local::Local;
pub(crate) use socket::Socket;

use crate::board::{Board, Fault};

struct Console {
    board: RefCell<Board>,
    /// What an interrupt runs.
    vector: fn(),
    /// Where the game's stack starts.
    stack: usize,
}

std::thread_local! {
    static CONSOLE: Cell<Option<&'static Console>> = const { Cell::new(None) };
    static MASKED: Cell<bool> = const { Cell::new(false) };
    /// Whether the running code is the game's, and not the board's or the outside's.
    static IN_GAME: Cell<bool> = const { Cell::new(false) };
    /// Whether it is on another stack than `main`'s.
    static IN_BACKGROUND: Cell<bool> = const { Cell::new(false) };
}

/// Makes this thread a console for good, and starts a game on it, with interrupts masked.
pub(crate) fn plug_in(board: Board, vector: fn(), game: &dyn Fn()) {
    let stack = core::ptr::from_ref(black_box(&vector)).addr();
    MASKED.set(true);
    CONSOLE.set(Some(Box::leak(Box::new(Console { board: RefCell::new(board), vector, stack }))));
    IN_GAME.set(true);
    // Its frames must all lie below this one.
    black_box(game)();
    black_box(&vector);
}

/// Whether what is allocated now comes out of the console's heap.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn is_in_game() -> bool {
    IN_GAME.get()
}

/// Runs work that a console would not have to do.
#[inline]
pub(crate) fn outside_game<R>(work: impl FnOnce() -> R) -> R {
    let before = IN_GAME.replace(false);
    let result = work();
    IN_GAME.set(before);
    result
}

/// Whether this thread has a board that is not in the middle of something.
pub(crate) fn is_board_free() -> bool {
    CONSOLE.get().is_some_and(|console| console.board.try_borrow_mut().is_ok())
}

#[inline]
#[track_caller]
fn console() -> &'static Console {
    CONSOLE
        .get()
        .expect("this needs the DS's hardware: start the game on a `ferrids::host::Machine`")
}

/// Lends the board. A fault stops the game, and an interrupt that has come due is taken.
#[inline]
#[track_caller]
pub(crate) fn with_board<R>(work: impl FnOnce(&mut Board) -> Result<R, Fault>) -> R {
    let console = console();
    let (result, is_interrupting) = outside_game(|| {
        let mut board = console.board.borrow_mut();
        (work(&mut board), board.is_interrupting())
    });
    match result {
        Ok(value) => {
            if is_interrupting {
                interrupt(console);
            }
            value
        }
        Err(fault) => stop_at(fault),
    }
}

/// Takes the interrupts that are due, unless they are masked.
fn interrupt(console: &Console) {
    while !MASKED.get() && console.board.borrow().is_interrupting() {
        MASKED.set(true);
        (console.vector)();
        MASKED.set(false);
    }
}

#[cold]
#[track_caller]
fn stop_at(fault: Fault) -> ! {
    IN_GAME.set(false);
    panic!("{fault}")
}

/// Consoles that can hear each other are all in one program.
#[cfg(feature = "wireless")]
pub(crate) fn program() -> &'static [u32] {
    &[]
}

/// The ARM7 has every part.
macro_rules! part {
    (fn $function:ident = $symbol:ident) => {
        fn $function() {}
    };
}

pub(crate) use part;
