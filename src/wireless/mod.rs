//! Play with consoles nearby, over the radio. It needs the feature `wireless`.
//!
//! **Experimental**: it has run on emulators, and on no console.
//!
//! One console hosts a *room*, and up to eight others join it. [`Wireless`] does all of it, and offers three
//! ways to share a game:
//!
//! | To share | Use | It arrives |
//! | --- | --- | --- |
//! | A move, a chat line, the choice of a level | [`send`](Wireless::send) | Always, in one order for everyone |
//! | Where a player is | [`send_latest`](Wireless::send_latest) | Soonest, but a newer one may overtake it |
//! | Only the keys, with each console running the whole game | [`start_lockstep`](Wireless::start_lockstep) | As steps, the same for everyone |

mod checksum;
mod contact;
mod datagram;
mod event;
mod guest;
mod handle;
mod host;
pub(crate) mod link;
mod lockstep;
mod nearby;
pub(crate) mod radio;
mod roster;
mod station;
mod stream;
#[cfg(test)]
mod tests;

pub use event::{Event, MAX_PLAYERS, WirelessError};
pub use handle::Wireless;
pub use nearby::Room;
