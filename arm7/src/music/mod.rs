//! The music player. The converter has worked out every effect, so a song is a score of notes, each
//! with a curve for its pitch, its volume and its pan.

pub mod format;
mod metronome;
mod player;
mod song;
mod voice;

pub use player::Player;

use crate::{Latest, Page, Queue};

/// A request to the player.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum MusicCommand {
    /// Starts a song, in place of any other.
    Play {
        /// Whether it goes on past its end.
        repeat: bool,
        /// A multiple of 4, in main RAM.
        address: u32,
        /// The song's length.
        bytes: u32,
    },
    /// Ends the song, and lets go of its memory.
    Stop,
    /// Holds the song where it is.
    Pause,
    /// Undoes `Pause`.
    Resume,
    /// Goes to a place in the order list.
    Jump(u8),
    /// From 0 to 128.
    Volume(u8),
    /// In percent, from 25 to 400.
    Tempo(u16),
    /// Lets the song take these channels from the sounds that are on them.
    Yield(u16),
}

/// Something that a song has reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Event {
    /// A marker, with its number.
    Marker(u8),
    /// Its end, from which it has gone back.
    Looped,
    /// Its end, or damage, and it has stopped.
    Ended,
}

/// Where the player is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Progress {
    /// Bus cycles from the timer's signals to the ends of the work that they started.
    pub busy: u32,
    /// A bit for each channel that has a note.
    pub channels: u16,
    /// The row of the pattern.
    pub row: u16,
    /// The place in the order list.
    pub order: u8,
    /// Whether there is a song, paused or not.
    pub playing: bool,
    /// For each channel that has a note, its volume from 0 to 128.
    pub levels: [u8; 16],
}

/// What the player tells the ARM9. Only a program with the player fills it.
#[repr(C)]
pub struct Reports {
    /// After each tick and each run of commands.
    pub progress: Latest<Progress>,
    /// Those that do not fit are lost. Each has the number of `Play` commands before it.
    pub events: Queue<(u8, Event), 32>,
}

impl Reports {
    /// The most that it may take.
    pub const ROOM: usize = 0x100;
    /// At the end of the page's room.
    pub const ADDRESS: usize = Page::ADDRESS + Page::ROOM - Self::ROOM;
}

impl Default for Reports {
    fn default() -> Self {
        const { assert!(size_of::<Self>() <= Self::ROOM) };
        const { assert!(size_of::<Page>() + Self::ROOM <= Page::ROOM) };
        Self { progress: Latest::new(Progress::default()), events: Queue::new() }
    }
}
