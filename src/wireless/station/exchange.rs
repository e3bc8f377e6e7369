//! A frame's work: listening, moving on, and sending.

use super::{Air, Phase, Scratch, Station};
use crate::wireless::contact::HEARTBEAT;
use crate::wireless::datagram::{Address, Datagram, Header, Kind, Reader};
use crate::wireless::guest::Verdict;
use crate::wireless::stream::{RECORD, Tag};

/// The frames of silence after which a host that has yet to answer counts as gone.
const ASKING_TIMEOUT: u32 = 60;
const BEACON_EVERY: u32 = 6;
const REQUEST_EVERY: u32 = 3;
/// The most datagrams that one update takes, so that a flood cannot stop the game.
const MOST_HEARD: usize = 48;
/// The most silence that one update counts. While the game does not listen, the others are not to blame.
const LONGEST_FRAME: u32 = 4;

impl Station {
    /// Listens and sends, once in a frame. `frames` have passed since the last time.
    pub(in crate::wireless) fn update(
        &mut self,
        frames: u32,
        air: &mut dyn Air,
        scratch: &mut Scratch,
    ) {
        let (frames, datagram) = (frames.min(LONGEST_FRAME), &mut scratch.datagram);
        self.clock = self.clock.wrapping_add(1);
        let mut answer = None;
        for _ in 0..MOST_HEARD {
            let Some((sender, length)) = air.receive(&mut datagram.bytes) else { break };
            datagram.length = length;
            match datagram.open(self.game, sender) {
                Some((header, body)) if header.kind != Kind::Request => {
                    self.hear(sender, header, body);
                }
                Some((header, body))
                    if self.is_host() && header.room == self.room && answer.is_none() =>
                {
                    answer =
                        self.host.hear_request(sender, header, body, self.clock, &mut self.log);
                }
                _ => {}
            }
        }
        self.advance(frames, &mut scratch.record);

        let mut send = |station: &mut Self, kind, write: &dyn Fn(&mut Self, &mut Datagram)| {
            let clock =
                if kind == Kind::Request { station.guest.contact.clock } else { station.clock };
            datagram.start(Header { kind, seat: station.seat, room: station.room, clock });
            write(station, datagram);
            air.send(datagram.seal(station.game, station.address));
        };
        if self.phase == Phase::Asking && self.clock.is_multiple_of(REQUEST_EVERY) {
            send(self, Kind::Request, &|station, datagram| {
                datagram.put(&station.guest.host);
                datagram.put(&station.guest.attempt.to_le_bytes());
                datagram.put(station.name.as_bytes());
            });
        }
        if let Some(answer) = answer {
            send(self, Kind::Answer, &|station, datagram| {
                station.host.write_answer(&answer, datagram)
            });
        }
        if self.has_news() {
            send(self, Kind::Play, &Self::write_play);
        }
        if self.is_host() && self.clock.is_multiple_of(BEACON_EVERY) && self.host.has_room() {
            send(self, Kind::Beacon, &|station, datagram| {
                datagram.put(&[station.host.players() as u8]);
                datagram.put(station.name.as_bytes());
            });
        }
    }

    fn hear(&mut self, sender: Address, header: Header, mut body: Reader<'_>) -> Option<()> {
        let is_ours = header.room == self.room;
        if self.phase == Phase::Asking && is_ours && sender == self.guest.host {
            self.guest.overhear(header);
            if header.kind == Kind::Answer {
                match self.guest.hear_answer(self.address, header, body)? {
                    Verdict::Refused => self.phase = Phase::Refused,
                    Verdict::Seated { seat, ticket, position } => {
                        (self.phase, self.seat, self.read) = (Phase::Inside, seat, position);
                        // The host expects the clock to go on from the ticket.
                        (self.ticket, self.clock) = (ticket as u16, ticket.wrapping_add(1));
                        self.log.restart(position);
                        self.host.queues[0].restart(self.ticket);
                    }
                }
            }
        }
        if header.kind == Kind::Beacon && sender != self.address {
            self.nearby.hear(sender, header, body)?;
        } else if header.kind == Kind::Play && is_ours && self.is_seated() {
            let sender = (sender, body.u16()?);
            if let Some(value) = body.optional()? {
                self.roster.hear(sender, header, value, self.timeout);
            }
            if self.seat == 0 {
                self.host.hear_guest(
                    sender,
                    header,
                    body,
                    (self.clock, self.timeout),
                    &self.log,
                )?;
            } else if sender.0 == self.guest.host {
                let streams = (&mut self.log, &mut self.host.queues[0]);
                self.guest.hear_host(
                    (self.seat, self.ticket),
                    header,
                    body,
                    self.timeout,
                    streams,
                )?;
            }
        }
        Some(())
    }

    /// Does what depends on time, or on what has just been heard.
    fn advance(&mut self, frames: u32, buffer: &mut [u8; RECORD]) {
        self.nearby.age(frames);
        self.roster.age(frames);
        self.farewell = self.farewell.saturating_sub(1);
        let queue = &mut self.host.queues[0];
        match self.phase {
            Phase::Inside if self.pacer.is_running => self.pacer.give(&self.input, queue),
            Phase::Leaving if queue.push(Tag::Left, 0, &[], 0) => self.phase = Phase::SaidGoodbye,
            _ => {}
        }
        // A console that is leaving reads on, so that it holds nobody up.
        while matches!(self.phase, Phase::Leaving | Phase::SaidGoodbye)
            && let Some(record) = self.log.record(self.read)
        {
            self.read = record.end;
            if record.tag == Tag::Left && record.player == 0 && self.seat > 0 {
                self.enter(Phase::Left);
            }
        }
        if self.is_host() {
            self.host.age(frames, self.timeout);
            self.host.relay(&mut self.log, self.read, self.clock, buffer);
            if self.host.has_left() && self.host.is_delivered(&self.log) {
                self.enter(Phase::Left);
            }
        } else if self.is_seated() || self.phase == Phase::Asking {
            self.log.start = self.read;
            self.guest.contact.wait(frames);
            let timeout = if self.phase == Phase::Asking { ASKING_TIMEOUT } else { self.timeout };
            let is_heard = self.guest.is_unlisted || self.host.queues[0].len() == 0;
            if self.phase == Phase::SaidGoodbye && is_heard {
                self.enter(Phase::Left);
            } else if self.guest.contact.silence > timeout {
                self.phase = Phase::Lost;
            }
        }
    }

    fn has_news(&self) -> bool {
        let is_due = self.clock.is_multiple_of(HEARTBEAT) || self.latest.get().is_some();
        match self.seat {
            _ if !self.is_seated() => self.farewell > 0,
            0 => is_due || self.host.has_news(&self.log),
            _ => is_due || self.guest.owes_receipt || self.host.queues[0].len() > 0,
        }
    }

    fn write_play(&mut self, datagram: &mut Datagram) {
        datagram.put(&self.ticket.to_le_bytes());
        let latest = self.latest.get();
        datagram.put(&[latest.map_or(0, |value| 1 + value.len() as u8)]);
        datagram.put(latest.unwrap_or_default());
        match self.seat {
            0 => self.host.write(&self.log, datagram),
            _ => self.guest.write(&self.log, &self.host.queues[0], datagram),
        }
    }
}
