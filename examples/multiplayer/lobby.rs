//! Finding the others with no menu. A console joins the best room that it hears, or else hosts one.
//! Several may host at the same moment, so a host gives way to a better room until its game starts.

use ferrids::wireless::{Event, Room};

use super::Link;
use super::rules::PLAYERS;

/// The frames in which every room nearby will have been heard.
const LISTEN: u32 = 30;
/// The frames without a newcomer after which a game starts with seats to spare.
const SETTLE: u32 = 90;
const INPUT_DELAY: u8 = 6;

#[derive(Default)]
pub struct Lobby {
    pub is_playing: bool,
    is_joining: bool,
    /// Somebody has joined since lockstep last started.
    has_newcomer: bool,
    /// Since anyone came or went.
    frames: u32,
}

/// The same on every console, so that all choose one room.
fn rank(room: &Room) -> (usize, u32) {
    (room.players(), room.id())
}

impl Lobby {
    pub fn note<M, I>(&mut self, event: &Event<M, I>) {
        match event {
            Event::Joined(_) => {
                (self.is_joining, self.has_newcomer, self.frames) = (false, true, 0)
            }
            Event::Started { .. } => self.is_playing = true,
            Event::Ended(_) => *self = Self::default(),
            _ => {}
        }
    }

    pub fn update(&mut self, link: &mut Link) {
        self.frames += 1;
        let players = link.players().len();
        let is_settled = players == PLAYERS || self.is_playing || self.frames >= SETTLE;
        let best = link.rooms().into_iter().max_by_key(rank);
        match (link.me(), best) {
            _ if self.is_joining => {}
            (None, Some(room)) => {
                link.join(&room);
                self.is_joining = true;
            }
            (None, None) if self.frames >= LISTEN => link.host(PLAYERS),
            (Some(0), Some(room))
                if (players == 1 || !self.is_playing)
                    && self.frames >= LISTEN
                    && Some(rank(&room)) > link.room_id().map(|id| (players, id))
                    && room.players() + players <= PLAYERS =>
            {
                // Its guests are told, and look again.
                link.leave();
                *self = Self::default();
            }
            (Some(0), _) if players > 1 && self.has_newcomer && is_settled => {
                self.has_newcomer = link.start_lockstep(INPUT_DELAY).is_err();
            }
            _ => {}
        }
    }
}
