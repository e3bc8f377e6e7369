//! Things that take more than a frame, written as if they did not.
//!
//! | For | Use | It runs |
//! | --- | --- | --- |
//! | What the player sees: a cutscene, a dialogue, a foe's plan | A [`Script`] | When the game steps it, and as far as its next `.await` |
//! | What is slow: a save, a load, a search | A `Job`, with the feature `alloc` | While the game waits for the next frame |
//!
//! A script can [`join`] two others, to wait for both, or [`race`] them, which cancels the loser. Those are
//! `embassy-futures`'s, and any crate's futures will do if they need no particular executor.
//!
//! ```
//! use core::pin::pin;
//! use ferrids::task::{Either, Script, frames, race, until};
//!
//! let is_skipped = || false;
//! let title = pin!(async { matches!(race(frames(2), until(is_skipped)).await, Either::First(())) });
//! let mut script = Script::new(title);
//! assert_eq!([script.step(), script.step(), script.step()], [None, None, Some(true)]);
//! ```

#[cfg(feature = "alloc")]
mod job;
#[cfg(feature = "alloc")]
pub(crate) mod scheduler;
mod script;

pub use embassy_futures::join::join;
pub use embassy_futures::select::{Either, select as race};
#[cfg(feature = "alloc")]
pub use job::Job;
pub use script::{Script, frames, until};
