//! The players, as far as the game has read the log, and the latest value of each.

use super::contact::Contact;
use super::datagram::{Address, Header, LATEST, Name, Reader, is_after};
use super::event::MAX_PLAYERS;

pub(super) struct Latest {
    /// 0 for none, or else one more than the length.
    size: u8,
    bytes: [u8; LATEST],
}

impl Latest {
    pub(super) const NONE: Self = Self { size: 0, bytes: [0; LATEST] };

    pub(super) fn get(&self) -> Option<&[u8]> {
        self.size.checked_sub(1).map(|length| &self.bytes[..length.into()])
    }

    pub(super) fn set(&mut self, value: &[u8]) {
        if let Some(bytes) = self.bytes.get_mut(..value.len()) {
            bytes.copy_from_slice(value);
            self.size = 1 + value.len() as u8;
        }
    }
}

pub(super) struct Player {
    pub(super) is_there: bool,
    /// It stays after the player has left, for the game to say who that was.
    pub(super) name: Name,
    address: Address,
    ticket: u32,
    contact: Contact,
    pub(super) latest: Latest,
}

impl Player {
    const NOBODY: Self = Self {
        is_there: false,
        name: Name::new(),
        address: [0; 6],
        ticket: 0,
        contact: Contact::new(0),
        latest: Latest::NONE,
    };
}

pub(super) struct Roster(pub(super) [Player; MAX_PLAYERS]);

impl Roster {
    pub(super) const fn new() -> Self {
        Self([Player::NOBODY; MAX_PLAYERS])
    }

    pub(super) fn clear(&mut self) {
        self.0.iter_mut().for_each(|player| player.is_there = false);
    }

    /// `None` for a player who is known already.
    pub(super) fn add(&mut self, player: usize, mut body: Reader<'_>) -> Option<()> {
        let player = self.0.get_mut(player).filter(|player| !player.is_there)?;
        let (ticket, address, name) = (body.u32()?, body.array()?, body.name()?);
        let contact = Contact::new(ticket);
        *player = Player { is_there: true, name, address, ticket, contact, latest: Latest::NONE };
        Some(())
    }

    pub(super) fn has(&self, player: usize) -> bool {
        self.0.get(player).is_some_and(|player| player.is_there)
    }

    /// Latest values come straight from each player, and not by way of the host.
    pub(super) fn hear(
        &mut self,
        sender: (Address, u16),
        header: Header,
        value: &[u8],
        timeout: u32,
    ) {
        if let Some(player) = self.0.get_mut(header.seat)
            && player.is_there
            && (player.address, player.ticket as u16) == sender
            // After a long silence, the clock that is kept may have been a false one.
            && (is_after(header.clock, player.contact.clock) || player.contact.silence > timeout)
        {
            player.contact = Contact::new(header.clock);
            player.latest.set(value);
        }
    }

    pub(super) fn age(&mut self, frames: u32) {
        self.0.iter_mut().for_each(|player| player.contact.wait(frames));
    }
}
