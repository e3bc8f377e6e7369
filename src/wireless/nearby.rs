//! The rooms that can be heard.

use super::datagram::{Address, Header, Name, Reader, is_after};
use super::event::MAX_PLAYERS;

/// The frames for which a room is listed after its last beacon.
const MEMORY: u32 = 90;
pub(super) const MAX_ROOMS: usize = 8;

/// A room of this game that is open and has a seat free, from [`Wireless::rooms`](super::Wireless::rooms).
///
/// ```no_run
/// # fn list(wireless: &ferrids::wireless::Wireless<()>) {
/// for room in wireless.rooms() {
///     ferrids::println!("{}: {} playing", room.name(), room.players());
/// }
/// # }
/// ```
#[derive(Clone, Debug)]
pub struct Room {
    pub(super) host: Address,
    pub(super) id: u32,
    pub(super) clock: u32,
    name: Name,
    players: u8,
    silence: u32,
}

impl Room {
    /// The nickname of its host's console.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How many are in it, with the host.
    pub fn players(&self) -> usize {
        self.players.into()
    }

    /// A number that tells it from other rooms, and is the same on every console.
    pub fn id(&self) -> u32 {
        self.id
    }
}

/// In the order that they were first heard, so that a menu of them keeps still.
pub(super) struct Nearby(pub(super) heapless::Vec<Room, MAX_ROOMS>);

impl Nearby {
    pub(super) fn hear(
        &mut self,
        host: Address,
        header: Header,
        mut body: Reader<'_>,
    ) -> Option<()> {
        let players = body.u8().filter(|&count| (1..MAX_PLAYERS).contains(&count.into()))?;
        let (id, clock) = (header.room, header.clock);
        let room = Room { host, id, clock, name: body.name()?, players, silence: 0 };
        match self.0.iter_mut().find(|known| known.host == host) {
            Some(known) if known.id != id || is_after(clock, known.clock) => *known = room,
            Some(_) => {}
            None => self.0.push(room).ok()?,
        }
        Some(())
    }

    pub(super) fn age(&mut self, frames: u32) {
        self.0.retain_mut(|room| {
            room.silence += frames;
            room.silence <= MEMORY
        });
    }
}
