//! Any error, held without a heap, and what becomes of one that `main` returns.

use core::cell::UnsafeCell;
use core::fmt::{self, Debug, Display};
use core::mem::MaybeUninit;
use core::panic::Location;

use crate::system::exit_to_loader;

/// What `main`, or any function that uses `?` on several kinds of error, can return.
pub type Result<T = (), E = Error> = core::result::Result<T, E>;

type Cause = dyn Display + Send + Sync;

#[repr(C, align(8))]
struct Room(UnsafeCell<MaybeUninit<[usize; 8]>>);

/// Any error, with the line of the `?` that passed it on. It needs no heap.
///
/// `?` makes one from each error of ferrids, and from any other [`core::error::Error`] of up to eight
/// words. If `main` returns it, the game stops and shows it, as for a panic. It can only be shown, so match on
/// an error that the game can mend before passing it on.
///
/// ```
/// use ferrids::{Error, host::Machine, prelude::*};
///
/// fn game(mut ds: Ds) -> ferrids::Result {
///     let lives = 3u8.checked_sub(1).ok_or(Error::new("no lives are left"))?;
///     let mut console = Console::new(&mut ds.sub.backgrounds, Layer::L0)?; // It has no bank.
///     writeln!(console, "{lives}");
///     Ok(())
/// }
///
/// let crash = Machine::start(game).try_run(1).unwrap_err();
/// assert!(crash.to_string().contains("give it a VRAM bank"));
/// ```
pub struct Error {
    room: Room,
    /// Points to what `room` holds.
    cause: fn(&Room) -> *mut Cause,
    place: &'static Location<'static>,
}

// SAFETY: the room holds a value that is `Sync`.
unsafe impl Sync for Error {}

impl Error {
    /// From a message, or anything else that can be shown.
    #[track_caller]
    pub fn new<C: Display + Send + Sync + 'static>(cause: C) -> Self {
        const {
            assert!(
                size_of::<C>() <= size_of::<Room>() && align_of::<C>() <= align_of::<Room>(),
                "a `ferrids::Error` holds up to eight words: put a larger error in a `Box`"
            );
        }
        let room = Room(UnsafeCell::new(MaybeUninit::uninit()));
        // SAFETY: it fits, and is aligned.
        unsafe { room.0.get().cast::<C>().write(cause) };
        Self { room, cause: |room| room.0.get().cast::<C>(), place: Location::caller() }
    }
}

impl<E: core::error::Error + Send + Sync + 'static> From<E> for Error {
    #[track_caller]
    fn from(error: E) -> Self {
        Self::new(error)
    }
}

impl Drop for Error {
    fn drop(&mut self) {
        // SAFETY: `new` put it there, and nothing takes it out.
        unsafe { (self.cause)(&self.room).drop_in_place() };
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // SAFETY: as in `drop`.
        unsafe { &*(self.cause)(&self.room) }.fmt(f)
    }
}

/// The same text as `Display`, and where it came from.
impl Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}, at {}", self.place)
    }
}

/// What a game's `main` can return.
#[diagnostic::on_unimplemented(
    message = "a game's `main` cannot return `{Self}`",
    note = "it returns `!`, nothing, or a `Result` such as `ferrids::Result`"
)]
pub trait Outcome {
    /// Ends the game.
    #[track_caller]
    fn finish(self) -> !;
}

impl Outcome for () {
    fn finish(self) -> ! {
        exit_to_loader()
    }
}

impl<T: Outcome, E: Debug> Outcome for Result<T, E> {
    fn finish(self) -> ! {
        match self {
            Ok(outcome) => outcome.finish(),
            Err(error) => panic!("main returned an error: {error:?}"),
        }
    }
}

/// Stable Rust names `!` only as what a function returns.
pub trait Function {
    /// What it returns.
    type Output;
}

impl<T> Function for fn() -> T {
    type Output = T;
}

impl Outcome for <fn() -> ! as Function>::Output {
    fn finish(self) -> ! {
        self
    }
}
