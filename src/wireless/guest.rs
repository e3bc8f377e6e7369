//! A console that joins a room. It sends the host its queue, and keeps a copy of the log.

use super::contact::Contact;
use super::datagram::{Address, Datagram, Header, Reader, is_after};
use super::event::MAX_PLAYERS;
use super::host::NO_SEAT;
use super::stream::{Log, Queue};

/// The most bytes in a guest's datagram, so that a full room fits in a frame's air.
pub(super) const GUEST_SIZE: usize = 192;
/// The frames of silence that one datagram counts as, in which the host no longer lists this console.
const UNLISTED: u32 = 30;

pub(super) struct Guest {
    pub(super) host: Address,
    pub(super) contact: Contact,
    pub(super) attempt: u32,
    /// The host's clock before the first request. An earlier answer is to another.
    asked_at: u32,
    /// The host is waiting to hear that its bytes have arrived.
    pub(super) owes_receipt: bool,
    /// The host's last datagram did not list this console.
    pub(super) is_unlisted: bool,
}

/// What a host has answered.
pub(super) enum Verdict {
    Refused,
    Seated { seat: usize, ticket: u32, position: u16 },
}

impl Guest {
    pub(super) const fn new(host: Address, clock: u32, attempt: u32) -> Self {
        let contact = Contact::new(clock);
        Self { host, contact, attempt, asked_at: clock, owes_receipt: false, is_unlisted: false }
    }

    /// While it asks for a seat, anything from the host shows that the room is still there.
    pub(super) fn overhear(&mut self, header: Header) {
        if is_after(header.clock, self.contact.clock) {
            self.contact = Contact::new(header.clock);
        }
    }

    pub(super) fn hear_answer(
        &mut self,
        own: Address,
        header: Header,
        mut body: Reader<'_>,
    ) -> Option<Verdict> {
        let is_mine = (body.array()?, body.u32()?) == (own, self.attempt);
        let (seat, ticket, position) = (body.u8()?, body.u32()?, body.u16()?);
        match usize::from(seat) {
            _ if !is_mine || !is_after(header.clock, self.asked_at) => None,
            _ if seat == NO_SEAT => Some(Verdict::Refused),
            seat @ 1..MAX_PLAYERS => Some(Verdict::Seated { seat, ticket, position }),
            _ => None,
        }
    }

    /// Takes the rest of the host's datagram.
    pub(super) fn hear_host(
        &mut self,
        (seat, ticket): (usize, u16),
        header: Header,
        mut body: Reader<'_>,
        timeout: u32,
        (log, queue): (&mut Log, &mut Queue),
    ) -> Option<()> {
        let count = usize::from(body.u8()?);
        let (receipts, position) = (body.0.split_off(..4 * count)?, body.u16()?);
        let receipt = receipts.as_chunks().0.get(seat - 1).map(|&bytes| u32::from_le_bytes(bytes));
        let Some(receipt) = receipt.filter(|&receipt| receipt as u16 == ticket) else {
            if is_after(header.clock, self.contact.clock) {
                self.is_unlisted = true;
                self.contact.wait(UNLISTED);
            }
            return None;
        };
        let received = (receipt >> 16) as u16;
        (self.contact.is_news(header.clock, timeout) && queue.after(received) <= queue.len()).then(
            || {
                (self.contact, self.is_unlisted) = (Contact::new(header.clock), false);
                queue.start = received;
                self.owes_receipt |= !body.0.is_empty();
                log.read_piece(position, body);
            },
        )
    }

    /// Ends a guest's datagram: its receipt, and what the host lacks of its queue.
    pub(super) fn write(&mut self, log: &Log, queue: &Queue, datagram: &mut Datagram) {
        self.owes_receipt = false;
        datagram.put(&log.end.to_le_bytes());
        queue.write_piece(queue.start, datagram, GUEST_SIZE);
    }
}
