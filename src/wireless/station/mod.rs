//! One console's whole side of the protocol. It knows no hardware, and messages are bytes to it.

mod events;
mod exchange;
#[cfg(test)]
mod tests;

use super::datagram::{Address, Datagram, Name};
use super::event::{MAX_PLAYERS, WirelessError};
use super::guest::Guest;
use super::host::Host;
use super::lockstep::{INPUT, Pacer};
use super::nearby::{Nearby, Room};
use super::roster::{Latest, Roster};
use super::stream::{Log, RECORD, Tag};

/// The frames of silence after which a console counts as gone, unless the game says otherwise.
const TIMEOUT: u32 = 180;
/// The frames for which a console goes on sending receipts once it is out, so that nobody waits for it.
const FAREWELL: u8 = 16;
/// What a message must leave free in the queue, for inputs.
const RESERVE: usize = 128;

pub(super) trait Air {
    /// What does not get out is lost, like any other datagram.
    fn send(&mut self, datagram: &[u8]);
    fn receive(&mut self, datagram: &mut [u8]) -> Option<(Address, usize)>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Outside,
    Asking,
    Inside,
    /// The game has left, and the queue has had no room to say so.
    Leaving,
    /// That is on its way.
    SaidGoodbye,
    // Each of these lasts until the game has been told.
    Left,
    Refused,
    Lost,
}

/// All zeros until it is started, so that it takes no room in a ROM.
pub(super) struct Station {
    game: u32,
    address: Address,
    name: Name,
    pub(super) timeout: u32,
    phase: Phase,
    room: u32,
    seat: usize,
    ticket: u16,
    clock: u32,
    farewell: u8,
    log: Log,
    /// How far the game has read the log.
    read: u16,
    pub(super) host: Host,
    guest: Guest,
    pub(super) nearby: Nearby,
    pub(super) roster: Roster,
    pub(super) pacer: Pacer,
    pub(super) input: heapless::Vec<u8, INPUT>,
    latest: Latest,
}

/// Room to work in, which holds nothing between calls.
pub(super) struct Scratch {
    datagram: Datagram,
    pub(super) record: [u8; RECORD],
}

impl Scratch {
    pub(super) const fn new() -> Self {
        Self { datagram: Datagram::new(), record: [0; RECORD] }
    }
}

impl Station {
    pub(super) const fn new() -> Self {
        Self {
            game: 0,
            address: [0; 6],
            name: Name::new(),
            timeout: 0,
            phase: Phase::Outside,
            room: 0,
            seat: 0,
            ticket: 0,
            clock: 0,
            farewell: 0,
            log: Log::new(),
            read: 0,
            host: Host::new(),
            guest: Guest::new([0; 6], 0, 0),
            nearby: Nearby(heapless::Vec::new()),
            roster: Roster::new(),
            pacer: Pacer::STOPPED,
            input: heapless::Vec::new(),
            latest: Latest::NONE,
        }
    }

    pub(super) fn start(&mut self, game: u32, address: Address, name: Name) {
        (self.game, self.address, self.name, self.timeout) = (game, address, name, TIMEOUT);
        (self.phase, self.farewell) = (Phase::Outside, 0);
        self.nearby.0.clear();
        self.enter(Phase::Outside);
    }

    fn enter(&mut self, phase: Phase) {
        match phase {
            Phase::Left | Phase::Outside if self.is_seated() => self.farewell = FAREWELL,
            Phase::Outside => {}
            _ => self.farewell = 0,
        }
        self.phase = phase;
        (self.pacer, self.latest) = (Pacer::STOPPED, Latest::NONE);
        self.roster.clear();
    }

    /// Every counter starts from `id`, so that no two rooms count alike.
    pub(super) fn host(&mut self, capacity: usize, id: u32) {
        self.log.restart(id as u16);
        self.read = self.log.end;
        self.enter(Phase::Inside);
        (self.room, self.clock, self.seat, self.ticket) = (id, id, 0, id as u16);
        let capacity = capacity.clamp(1, MAX_PLAYERS);
        self.host.open(capacity, self.address, self.name.clone(), id, &mut self.log);
    }

    pub(super) fn join(&mut self, room: &Room, attempt: u32) {
        self.enter(Phase::Asking);
        self.read = self.log.end;
        (self.room, self.guest) = (room.id, Guest::new(room.host, room.clock, attempt));
    }

    pub(super) fn leave(&mut self) {
        match self.phase {
            Phase::Inside => self.enter(Phase::Leaving),
            Phase::Asking | Phase::Refused => self.enter(Phase::Outside),
            Phase::Lost => {
                self.enter(Phase::Lost);
                self.read = self.log.end;
            }
            _ => {}
        }
    }

    fn is_seated(&self) -> bool {
        matches!(self.phase, Phase::Inside | Phase::Leaving | Phase::SaidGoodbye)
    }

    fn is_host(&self) -> bool {
        self.is_seated() && self.seat == 0
    }

    /// This console's seat, while the game is in a room as far as it has been told.
    pub(super) fn me(&self) -> Option<usize> {
        (self.is_seated() || self.roster.has(self.seat)).then_some(self.seat)
    }

    pub(super) fn room(&self) -> Option<u32> {
        self.me().map(|_| self.room)
    }

    pub(super) fn push(&mut self, tag: Tag, body: &[u8]) -> Result<(), WirelessError> {
        self.check_inside()?;
        let fits = self.host.queues[0].push(tag, 0, &[body], RESERVE);
        fits.then_some(()).ok_or(WirelessError::QueueFull)
    }

    pub(super) fn set_latest(&mut self, value: &[u8]) -> Result<(), WirelessError> {
        self.check_inside().map(|()| self.latest.set(value))
    }

    fn check_inside(&self) -> Result<(), WirelessError> {
        (self.phase == Phase::Inside).then_some(()).ok_or(WirelessError::NotInRoom)
    }

    pub(super) fn latest(&self, player: usize) -> Option<&[u8]> {
        let theirs = &self.roster.0.get(player).filter(|player| player.is_there)?.latest;
        if player == self.seat { self.latest.get() } else { theirs.get() }
    }
}
