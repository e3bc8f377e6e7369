//! Stations in an air that loses, delays and repeats, for the tests beside each part.

use std::boxed::Box;
use std::format;
use std::vec::Vec;

use fastrand::Rng;

use super::datagram::{Address, Name};
use super::event::Event;
use super::station::{Air, Scratch, Station};

pub(super) type Told = Event<Vec<u8>, Vec<u8>>;
pub(super) const GAME: u32 = 0x6761_6D65;

#[derive(Clone)]
pub(super) struct Flight {
    pub(super) due: u32,
    pub(super) sender: Address,
    pub(super) bytes: Vec<u8>,
}

pub(super) struct Console {
    pub(super) station: Box<Station>,
    pub(super) address: Address,
    /// A console that is not running neither updates nor reads.
    pub(super) is_running: bool,
    pub(super) is_reading: bool,
    pub(super) inbox: Vec<Flight>,
    pub(super) told: Vec<Told>,
}

pub(super) struct World {
    pub(super) consoles: Vec<Console>,
    pub(super) random: Rng,
    pub(super) frame: u32,
    /// In percent.
    pub(super) loss: u32,
    pub(super) repeats: u32,
    /// The most further frames that a datagram takes.
    pub(super) delay: u32,
    /// In the last frame.
    pub(super) sent: Vec<Flight>,
}

struct Antenna<'a>(&'a mut Vec<Flight>, &'a mut Vec<Flight>, Address, u32);

impl Air for Antenna<'_> {
    fn send(&mut self, datagram: &[u8]) {
        self.1.push(Flight { due: self.3 + 1, sender: self.2, bytes: datagram.into() });
    }

    fn receive(&mut self, datagram: &mut [u8]) -> Option<(Address, usize)> {
        let flight = self.0.remove(self.0.iter().position(|flight| flight.due <= self.3)?);
        datagram[..flight.bytes.len()].copy_from_slice(&flight.bytes);
        Some((flight.sender, flight.bytes.len()))
    }
}

impl World {
    pub(super) fn new(seed: u64, consoles: u8, loss: u32) -> Self {
        let console = |index| Console {
            station: Box::new(Station::new()),
            address: [2, 0, 0, 0, 0, index],
            is_running: true,
            is_reading: true,
            inbox: Vec::new(),
            told: Vec::new(),
        };
        let (consoles, random) = ((0..consoles).map(console).collect(), Rng::with_seed(seed));
        let mut world =
            Self { consoles, random, frame: 0, loss, repeats: 0, delay: 0, sent: Vec::new() };
        (0..world.consoles.len()).for_each(|index| world.switch_on(index, GAME));
        world
    }

    /// One room, whose counters all wrap within its first seconds. Each console's index is its seat.
    pub(super) fn seated(seed: u64, consoles: u8, loss: u32) -> Self {
        let mut world = Self::new(seed, consoles, 0);
        world.consoles[0].station.host(consoles.into(), u32::MAX - 150);
        for index in 1..world.consoles.len() {
            assert!(world.run(7).join(index, 0));
            assert_eq!(world.run(6).consoles[index].station.me(), Some(index));
        }
        world.run(4).loss = loss;
        world.consoles.iter_mut().for_each(|console| console.told.clear());
        world
    }

    pub(super) fn switch_on(&mut self, index: usize, game: u32) {
        let console = &mut self.consoles[index];
        *console.station = Station::new();
        console.station.start(
            game,
            console.address,
            Name::try_from(&*format!("P{index}")).unwrap(),
        );
        (console.is_running, console.told, console.inbox) = (true, Vec::new(), Vec::new());
    }

    /// Whether that console's room was listed. Each attempt has one number, as if chance never helped.
    pub(super) fn join(&mut self, index: usize, host: usize) -> bool {
        let address = self.consoles[host].address;
        let station = &mut self.consoles[index].station;
        let room = station.nearby.0.iter().find(|room| room.host == address).cloned();
        room.map(|room| station.join(&room, 7)).is_some()
    }

    pub(super) fn run(&mut self, frames: u32) -> &mut Self {
        let mut scratch = Scratch::new();
        for _ in 0..frames {
            self.sent.clear();
            for console in self.consoles.iter_mut().filter(|console| console.is_running) {
                let mut air =
                    Antenna(&mut console.inbox, &mut self.sent, console.address, self.frame);
                console.station.update(1, &mut air, &mut scratch);
                while console.is_reading
                    && let Some(event) = console.station.next_event(&mut scratch.record)
                {
                    console.told.extend(event.map(owned));
                }
            }
            for flight in &self.sent {
                for console in self.consoles.iter_mut().filter(|it| it.address != flight.sender) {
                    // A radio's ring drops what it has no room for.
                    let mut is_heard =
                        self.random.u32(..100) >= self.loss && console.inbox.len() < 64;
                    while is_heard {
                        let due = flight.due + self.random.u32(..=self.delay);
                        console.inbox.push(Flight { due, ..flight.clone() });
                        is_heard = self.random.u32(..100) < self.repeats;
                    }
                }
            }
            self.frame += 1;
        }
        self
    }
}

fn owned(event: Event<&[u8], &[u8]>) -> Told {
    match event {
        Event::Joined(player) => Event::Joined(player),
        Event::Left(player) => Event::Left(player),
        Event::Message(player, bytes) => Event::Message(player, bytes.into()),
        Event::Started { seed } => Event::Started { seed },
        Event::Step { number, inputs } => {
            Event::Step { number, inputs: inputs.map(|it| it.map(Vec::from)) }
        }
        Event::Drifted { player, step } => Event::Drifted { player, step },
        Event::Ended(reason) => Event::Ended(reason),
    }
}
