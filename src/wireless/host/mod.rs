//! The host of a room. It seats newcomers, and puts every player's records in one order: the log.

mod seating;

use super::contact::Contact;
use super::datagram::{Address, Datagram, Header, Name, Reader, SIZE};
use super::event::MAX_PLAYERS;
use super::lockstep::{Collector, DELAYS};
use super::stream::{HEAD, Log, Queue, RECORD, Tag};

/// What a message must leave free in the log: enough to name every player to a newcomer.
const RESERVE: usize = MAX_PLAYERS * (HEAD + 4 + 6 + 30);
/// After so many frames of silence, the others no longer wait for a guest to catch up with the log.
const PATIENCE: u32 = 16;
/// The seat in an answer that refuses.
pub(super) const NO_SEAT: u8 = 0xFF;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Free,
    /// It has yet to show that it heard the answer.
    Invited,
    Taken,
    /// The player has gone, and what it sent is still being logged.
    Vacated,
}

struct Seat {
    state: State,
    address: Address,
    name: Name,
    /// Tells this request for a seat from the same console's others.
    attempt: u32,
    /// The host's clock when it gave the seat. It tells this stay from the same console's others.
    ticket: u32,
    /// The host's clock when it last heard the player.
    heard_at: u32,
    contact: Contact,
    /// How far its copy of the log goes.
    received: u16,
}

impl Seat {
    const FREE: Self = Self {
        state: State::Free,
        address: [0; 6],
        name: Name::new(),
        attempt: 0,
        ticket: 0,
        heard_at: 0,
        contact: Contact::new(0),
        received: 0,
    };

    fn is_there(&self) -> bool {
        matches!(self.state, State::Invited | State::Taken)
    }
}

pub(super) struct Host {
    seats: [Seat; MAX_PLAYERS],
    /// What has come from each player. The first is this console's own, also when it is a guest.
    pub(super) queues: [Queue; MAX_PLAYERS],
    pub(super) collector: Collector,
    capacity: usize,
    pub(super) is_open: bool,
    /// The clock when a seat was last freed. An older request may be that player's.
    freed_at: u32,
    /// Whose record is logged next.
    turn: usize,
    /// A guest is waiting to hear that its bytes have arrived.
    owes_receipt: bool,
}

impl Host {
    pub(super) const fn new() -> Self {
        Self {
            seats: [Seat::FREE; MAX_PLAYERS],
            queues: [const { Queue::new() }; MAX_PLAYERS],
            collector: Collector::new(),
            capacity: 0,
            is_open: false,
            freed_at: 0,
            turn: 0,
            owes_receipt: false,
        }
    }

    pub(super) fn players(&self) -> usize {
        self.seats.iter().filter(|seat| seat.is_there()).count()
    }

    pub(super) fn has_room(&self) -> bool {
        self.is_open && !self.has_left() && self.players() < self.capacity
    }

    /// Whether the log ends with the host's leaving.
    pub(super) fn has_left(&self) -> bool {
        self.seats[0].state == State::Free
    }

    /// Takes the rest of a guest's datagram.
    pub(super) fn hear_guest(
        &mut self,
        (address, ticket): (Address, u16),
        header: Header,
        mut body: Reader<'_>,
        (clock, timeout): (u32, u32),
        log: &Log,
    ) -> Option<()> {
        let seat = self.seats.get_mut(header.seat).filter(|it| header.seat > 0 && it.is_there())?;
        let (received, position) = (body.u16()?, body.u16()?);
        let is_sound = (seat.address, seat.ticket as u16) == (address, ticket)
            && seat.contact.is_news(header.clock, timeout)
            && log.after(received) <= log.after(seat.received);
        is_sound.then(|| {
            (seat.state, seat.contact) = (State::Taken, Contact::new(header.clock));
            (seat.heard_at, seat.received) = (clock, received);
            self.owes_receipt |= !body.0.is_empty();
            self.queues[header.seat].read_piece(position, body);
        })
    }

    pub(super) fn age(&mut self, frames: u32, timeout: u32) {
        for seat in self.seats[1..].iter_mut().filter(|seat| seat.is_there()) {
            seat.contact.wait(frames);
            if seat.contact.silence > timeout {
                seat.state = State::Vacated;
            }
        }
    }

    /// Moves records from the queues to the log, a player at a time. This console has read it up to `read`.
    pub(super) fn relay(
        &mut self,
        log: &mut Log,
        read: u16,
        clock: u32,
        buffer: &mut [u8; RECORD],
    ) {
        log.start = self.furthest_behind(log, read, u32::MAX);
        let mut idle = 0;
        while idle < self.capacity && log.free() >= HEAD + RECORD + RESERVE && !self.has_left() {
            idle = if self.relay_one(self.turn, log, clock, buffer) { 0 } else { idle + 1 };
            self.turn = if self.turn + 1 < self.capacity { self.turn + 1 } else { 0 };
        }
        if self.has_left() {
            self.see_guests_out();
        } else {
            self.collector.make_steps(log, buffer);
        }
    }

    /// Nothing more is logged, but a guest who leaves too is no longer waited for.
    fn see_guests_out(&mut self) {
        for (seat, queue) in self.seats.iter_mut().zip(&mut self.queues) {
            while let Some(record) = queue.record(queue.start) {
                queue.start = record.end;
                if record.tag == Tag::Left {
                    seat.state = State::Free;
                }
            }
        }
    }

    fn relay_one(
        &mut self,
        player: usize,
        log: &mut Log,
        clock: u32,
        buffer: &mut [u8; RECORD],
    ) -> bool {
        let (state, queue) = (self.seats[player].state, &mut self.queues[player]);
        let stays = match queue.record(queue.start) {
            _ if state == State::Free => return false,
            None if state != State::Vacated => return false,
            None => false,
            Some(record) => {
                let body = queue.body(record, buffer);
                queue.start = record.end;
                match (record.tag, body) {
                    (Tag::Message | Tag::Checksum, _) => log.push(record.tag, player, &[body], 0),
                    (Tag::Step, _) => self.collector.add(player, Reader(body)).is_some(),
                    (Tag::Start, [delay]) if DELAYS.contains(delay) => {
                        let bit = |bits, seat: &Seat| bits << 1 | u16::from(seat.is_there());
                        self.collector.start(self.seats.iter().rfold(0, bit), *delay, clock, log);
                        true
                    }
                    // It leaves, or has broken the rules.
                    _ => false,
                }
            }
        };
        if !stays {
            (self.seats[player].state, self.freed_at) = (State::Free, clock);
            self.collector.remove(player);
            log.push(Tag::Left, player, &[], 0);
        }
        true
    }

    /// The earliest of `position` and those in the log of the guests that have been heard within so many frames.
    fn furthest_behind(&self, log: &Log, mut position: u16, silence: u32) -> u16 {
        for seat in &self.seats[1..self.capacity] {
            if seat.is_there()
                && seat.contact.silence <= silence
                && log.after(seat.received) > log.after(position)
            {
                position = seat.received;
            }
        }
        position
    }

    /// Whether every guest has all of the log.
    pub(super) fn is_delivered(&self, log: &Log) -> bool {
        self.furthest_behind(log, log.end, u32::MAX) == log.end
    }

    pub(super) fn has_news(&self, log: &Log) -> bool {
        self.owes_receipt || !self.is_delivered(log)
    }

    /// Ends the host's datagram: a receipt for each guest, and what some guest lacks of the log.
    pub(super) fn write(&mut self, log: &Log, datagram: &mut Datagram) {
        self.owes_receipt = false;
        let count = self.seats.iter().rposition(Seat::is_there).unwrap_or(0);
        datagram.put(&[count as u8]);
        for (seat, queue) in self.seats[1..=count].iter().zip(&self.queues[1..]) {
            // No guest has this ticket and this seat.
            let ticket = if seat.is_there() { seat.ticket } else { !seat.ticket };
            datagram.put(&(ticket & 0xFFFF | u32::from(queue.end) << 16).to_le_bytes());
        }
        log.write_piece(self.furthest_behind(log, log.end, PATIENCE), datagram, SIZE);
    }
}
