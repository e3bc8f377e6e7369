//! What a game is told.

use core::fmt;

/// The most consoles in a room: its host, and eight that join.
pub const MAX_PLAYERS: usize = 9;

/// Something that happened in the room, from [`Wireless::next_event`](super::Wireless::next_event).
///
/// Every console gets the same events in the same order, from the moment that it joins. Only
/// [`Drifted`](Self::Drifted) and [`Ended`](Self::Ended) are its own. A *player* is a number below
/// [`MAX_PLAYERS`], and the host is 0.
///
/// ```no_run
/// use ferrids::println;
/// use ferrids::wireless::{Event, Wireless};
///
/// # fn poll(wireless: &mut Wireless<u32>) {
/// while let Some(event) = wireless.next_event() {
///     match event {
///         Event::Joined(player) => println!("Hello, {}", wireless.name(player)),
///         Event::Message(player, score) => println!("Player {player} has {score}"),
///         Event::Ended(why) => println!("{why}"),
///         _ => {}
///     }
/// }
/// # }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<M, I = ()> {
    /// This player is in the room. A newcomer gets one for each player who is there, and then its own.
    Joined(usize),
    /// This player has left, or has been silent for too long. The next newcomer may get its number.
    Left(usize),
    /// This player sent a message. The sender gets it too.
    Message(usize, M),
    /// Lockstep starts, or starts again, with the players who are in the room now. Set up the world.
    Started {
        /// The same on every console, for a [`Random`](crate::math::Random).
        seed: u32,
    },
    /// Move the world on by one step.
    Step {
        /// From 0 in each room. It counts on when lockstep starts again.
        number: u32,
        /// Each player's input, or `None` for one who is not playing.
        inputs: [Option<I>; MAX_PLAYERS],
    },
    /// A player's checksums differ from this console's. It comes once for each player after a start.
    Drifted {
        /// Whose world is another.
        player: usize,
        /// They came apart before this step.
        step: u32,
    },
    /// This console is in no room any more, or did not get in. The reason is
    /// [`HostLeft`](WirelessError::HostLeft), [`Lost`](WirelessError::Lost) or [`Refused`](WirelessError::Refused).
    Ended(WirelessError),
}

/// Why a wireless call failed, or a room ended. Its text can be shown to the player.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WirelessError {
    /// The radio does not answer, or has no calibration.
    NoRadio,
    /// There is a [`Wireless`](super::Wireless) already.
    InUse,
    /// This console is in no room, or is still joining one, or is leaving it.
    NotInRoom,
    /// Too much is waiting to be sent. Nothing was lost: try again after the next `update`.
    QueueFull,
    /// The value takes too many bytes, or postcard cannot encode it.
    TooLarge,
    /// The room is closed, or full.
    Refused,
    /// The host has left, which ends the room.
    HostLeft,
    /// The host has been silent for too long, or found this console so.
    Lost,
}

impl fmt::Display for WirelessError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoRadio => "The radio does not work.",
            Self::InUse => "The radio is in use already.",
            Self::NotInRoom => "This console is not in a room.",
            Self::QueueFull => "Too much is waiting to be sent.",
            Self::TooLarge => "The message is too large, or cannot be encoded.",
            Self::Refused => "The room is closed or full.",
            Self::HostLeft => "The host has left.",
            Self::Lost => "The connection was lost.",
        })
    }
}

impl core::error::Error for WirelessError {}
