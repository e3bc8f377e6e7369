//! The log, read as the game's events.

use super::{Phase, Station};
use crate::wireless::datagram::Reader;
use crate::wireless::event::{Event, WirelessError};
use crate::wireless::stream::{RECORD, Tag};

impl Station {
    /// The room is not listed again until its next beacon.
    fn end<T>(&mut self, last: T) -> T {
        self.enter(Phase::Outside);
        self.nearby.0.retain(|room| room.id != self.room);
        last
    }

    /// The next event, or `Some(None)` for a record that gives none.
    pub(in crate::wireless) fn next_event<'a>(
        &mut self,
        buffer: &'a mut [u8; RECORD],
    ) -> Option<Option<Event<&'a [u8], &'a [u8]>>> {
        // What arrived before the host was lost is still read.
        let is_reading = matches!(self.phase, Phase::Inside | Phase::Lost);
        let Some(record) = self.log.record(self.read).filter(|_| is_reading) else {
            let last = match self.phase {
                Phase::Left => Event::Left(self.seat),
                Phase::Refused => Event::Ended(WirelessError::Refused),
                Phase::Lost => Event::Ended(WirelessError::Lost),
                _ => return None,
            };
            return Some(Some(self.end(last)));
        };
        let is_step = record.tag == Tag::Step && self.pacer.is_running;
        if is_step && self.phase == Phase::Inside && !self.pacer.is_due() {
            return None;
        }
        let (player, body) = (record.player, self.log.body(record, buffer));
        self.read = record.end;
        Some(match record.tag {
            Tag::Joined => self.roster.add(player, Reader(body)).map(|()| Event::Joined(player)),
            _ if !self.roster.has(player) => None,
            Tag::Left if player == 0 => Some(self.end(Event::Ended(WirelessError::HostLeft))),
            // Only `leave` makes this console's own.
            Tag::Left if player != self.seat => {
                self.roster.0[player].is_there = false;
                Some(Event::Left(player))
            }
            Tag::Message => Some(Event::Message(player, body)),
            Tag::Start => self.pacer.start(Reader(body)),
            Tag::Step if is_step => Some(self.pacer.step(Reader(body), &mut self.host.queues[0])),
            Tag::Checksum => self.pacer.compare(player, Reader(body)),
            _ => None,
        })
    }
}
