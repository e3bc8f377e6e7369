//! Giving out a room's seats.

use super::{Host, NO_SEAT, RESERVE, Seat, State};
use crate::wireless::contact::Contact;
use crate::wireless::datagram::{Address, Datagram, Header, Name, Reader, is_after};
use crate::wireless::event::MAX_PLAYERS;
use crate::wireless::stream::{Log, Tag};

/// The most frames that a request may be old by.
const REQUEST_AGE: u32 = 120;

/// A request that is to be answered in this frame.
pub(in crate::wireless) struct Answer {
    address: Address,
    attempt: u32,
    seat: Option<usize>,
}

impl Host {
    pub(in crate::wireless) fn open(
        &mut self,
        capacity: usize,
        address: Address,
        name: Name,
        clock: u32,
        log: &mut Log,
    ) {
        self.seats.iter_mut().for_each(|seat| seat.state = State::Free);
        self.collector.reset(clock as u16);
        (self.capacity, self.is_open, self.freed_at, self.turn) = (capacity, true, clock, 0);
        self.admit(
            0,
            Seat { state: State::Taken, address, name, ticket: clock, ..Seat::FREE },
            log,
        );
    }

    /// `None` leaves the console to ask again.
    pub(in crate::wireless) fn hear_request(
        &mut self,
        address: Address,
        header: Header,
        mut body: Reader<'_>,
        clock: u32,
        log: &mut Log,
    ) -> Option<Answer> {
        // A request has the last clock that its sender heard from this host.
        let (host, attempt, name, echo) = (body.array()?, body.u32()?, body.name()?, header.clock);
        let answer = |seat| Some(Answer { address, attempt, seat });
        if host != self.seats[0].address || clock.wrapping_sub(echo) > REQUEST_AGE {
            return None;
        }
        if let Some(index) = self.seats.iter().position(|it| it.is_there() && it.address == address)
        {
            let seat = &mut self.seats[index];
            if seat.state == State::Invited && seat.attempt == attempt {
                seat.contact.silence = 0;
                return answer(Some(index));
            }
            if index > 0 && is_after(echo, seat.heard_at) {
                // It has started again.
                seat.state = State::Vacated;
            }
            return None;
        }
        if !is_after(echo, self.freed_at) {
            return None;
        }
        if !self.has_room() {
            return answer(None);
        }
        // Seats that are being vacated come first, so that a console's old stay ends before its new one.
        let is_busy =
            log.free() < RESERVE || self.seats.iter().any(|it| it.state == State::Vacated);
        let index =
            self.seats.iter().position(|it| it.state == State::Free).filter(|_| !is_busy)?;
        let (state, contact) = (State::Invited, Contact::new(clock));
        let (ticket, heard_at, received) = (clock, clock, log.end);
        self.admit(
            index,
            Seat { state, address, name, attempt, ticket, heard_at, contact, received },
            log,
        );
        answer(Some(index))
    }

    /// The newcomer's log starts with everyone's name. The others skip those that they know.
    fn admit(&mut self, index: usize, seat: Seat, log: &mut Log) {
        self.queues[index].restart(seat.ticket as u16);
        self.seats[index] = seat;
        for player in (0..MAX_PLAYERS).filter(|&player| player != index).chain([index]) {
            let Seat { state, ticket, address, name, .. } = &self.seats[player];
            if *state != State::Free {
                log.push(
                    Tag::Joined,
                    player,
                    &[&ticket.to_le_bytes(), address, name.as_bytes()],
                    0,
                );
            }
        }
    }

    pub(in crate::wireless) fn write_answer(&self, answer: &Answer, datagram: &mut Datagram) {
        let seat = answer.seat.map(|index| &self.seats[index]);
        let (ticket, position) = seat.map_or((0, 0), |seat| (seat.ticket, seat.received));
        datagram.put(&answer.address);
        datagram.put(&answer.attempt.to_le_bytes());
        datagram.put(&[answer.seat.map_or(NO_SEAT, |index| index as u8)]);
        datagram.put(&ticket.to_le_bytes());
        datagram.put(&position.to_le_bytes());
    }
}
