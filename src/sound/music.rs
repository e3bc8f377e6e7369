//! Tracker music, which the ARM7 plays by itself.

use core::fmt;

use ferrids_arm7::music::{Event, MusicCommand, Progress};
use ferrids_arm7::{Command, QueueFull};

use super::song::{MusicState, STATE, progress, reports, state};
use super::{Sound, has_done, priority};
use crate::assets::SongData;
use crate::system::{arm7, cache};

arm7::part!(fn require_player = __ferrids_arm7_music);

/// What a song does at its end.
///
/// ```no_run
/// # use ferrids::{prelude::*, sound::Playback};
/// # fn run(mut ds: Ds, fanfare: SongData<'static>) {
/// ds.sound.play_music(&fanfare, Playback::Once).unwrap();
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Playback {
    /// It stops, and cuts any notes that still sound.
    Once,
    /// It goes back to where the composer said, or else to its start.
    Repeat,
}

/// Something that the song has reached, for a game to act in time with it.
///
/// Up to 32 wait to be taken, and later ones are lost.
///
/// ```no_run
/// # use ferrids::{prelude::*, sound::SongEvent};
/// # fn run(mut ds: Ds, mut flash: u8) {
/// while let Some(event) = ds.sound.next_music_event() {
///     if event == SongEvent::Marker(1) {
///         flash = 16;
///     }
/// }
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SongEvent {
    /// The effect `EFx` in a MOD or an XM, or `SFx` in an S3M or an IT, with its `x`.
    Marker(u8),
    /// Its end, from which it has gone back.
    Looped,
    /// Its end, where it has stopped.
    Ended,
}

/// The row that is playing, numbered from 0 as in the tracker. A fast song passes rows between frames.
///
/// ```no_run
/// # use ferrids::prelude::*;
/// # fn run(ds: Ds) {
/// let is_on_the_beat = ds.sound.music_position().is_some_and(|at| at.row % 4 == 0);
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SongPosition {
    /// The place in the order list.
    pub order: usize,
    /// The row of its pattern.
    pub row: usize,
}

/// A request about music that was refused. Nothing has changed.
///
/// A song that plays once may end at any moment, so a jump can be refused even though its order exists.
///
/// ```no_run
/// # use ferrids::{prelude::*, sound::MusicError};
/// # fn run(mut ds: Ds) {
/// let is_over = ds.sound.jump_music(2) == Err(MusicError::NoSuchOrder);
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MusicError {
    /// The ARM7 has 64 commands waiting. Try again later.
    QueueFull,
    /// The song is in TCM, which the ARM7 cannot read.
    NotInMainRam,
    /// No song is playing, or its order list is shorter than that.
    NoSuchOrder,
    /// A tempo is from 25 to 400 percent.
    Tempo,
}

impl From<QueueFull> for MusicError {
    fn from(_: QueueFull) -> Self {
        Self::QueueFull
    }
}

impl fmt::Display for MusicError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::QueueFull => "the ARM7's queue is full",
            Self::NotInMainRam => "the song is not in main RAM",
            Self::NoSuchOrder => "the song has no such order",
            Self::Tempo => "the tempo is not from 25 to 400 percent",
        })
    }
}

impl core::error::Error for MusicError {}

fn send(command: MusicCommand) -> Result<u32, MusicError> {
    Ok(arm7::send(Command::Music(command))?)
}

/// Gives the command's number.
pub(super) fn start(song: &SongData<'_>, playback: Playback) -> Result<u32, MusicError> {
    let before = state();
    require_player();
    if !cache::is_in_main_ram(song.words) {
        return Err(MusicError::NotInMainRam);
    }
    cache::flush(song.words);
    if arm7::page().commands.room() == 0 {
        return Err(MusicError::QueueFull);
    }
    while reports().events.receive().is_some() {}
    let command = send(MusicCommand::Play {
        repeat: playback == Playback::Repeat,
        address: cache::address(song.words) as u32,
        bytes: size_of_val(song.words) as u32,
    })?;
    let songs = before.map_or(0, |before| before.songs).wrapping_add(1);
    let now =
        MusicState { songs, orders: song.orders() as u16, start: command, command, order: Some(0) };
    STATE.with(|state| *state = Some(now));
    priority::share_channels();
    Ok(command)
}

/// Whether the ARM7 may still read the song that this command started.
#[cfg(heap)]
pub(super) fn may_be_playing(start: u32) -> bool {
    let status = arm7::status();
    let is_replaced =
        state().is_some_and(|last| last.start != start && has_done(&status, last.start));
    !has_done(&status, start) || progress().playing && !is_replaced
}

pub(super) fn stop() -> Result<(), MusicError> {
    expect(send(MusicCommand::Stop)?, None);
    Ok(())
}

fn expect(command: u32, order: Option<u8>) {
    STATE.with(|state| *state = state.map(|state| MusicState { command, order, ..state }));
}

impl Sound {
    /// Plays a song from its start, in place of any other. The ARM7 keeps its time, so the game has
    /// nothing to call in each frame.
    ///
    /// Each note takes a channel that no other sound has. See [`Priority`](super::Priority) for when
    /// there are too few.
    #[doc(alias("mmStart", "mmPlayModule"))]
    pub fn play_music(
        &mut self,
        song: &SongData<'static>,
        playback: Playback,
    ) -> Result<(), MusicError> {
        start(song, playback).map(drop)
    }

    /// Stops the song, if there is one.
    #[doc(alias = "mmStop")]
    pub fn stop_music(&mut self) -> Result<(), MusicError> {
        stop()
    }

    /// Holds the song silent. The hardware cannot hold a sample still, so those that were playing
    /// creep on, at a hundredth of their speed or so.
    #[doc(alias = "mmPause")]
    pub fn pause_music(&mut self) -> Result<(), MusicError> {
        send(MusicCommand::Pause).map(drop)
    }

    /// Goes on from a pause.
    #[doc(alias = "mmResume")]
    pub fn resume_music(&mut self) -> Result<(), MusicError> {
        send(MusicCommand::Resume).map(drop)
    }

    /// Cuts the notes that sound, and goes to a place in the order list, counted from 0. The speed and
    /// the volume are those that the song has there. A paused song stays paused.
    #[doc(alias("mmPosition", "mmSetPosition"))]
    pub fn jump_music(&mut self, order: usize) -> Result<(), MusicError> {
        if !self.is_music_playing() || state().is_none_or(|state| order >= state.orders.into()) {
            return Err(MusicError::NoSuchOrder);
        }
        expect(send(MusicCommand::Jump(order as u8))?, Some(order as u8));
        Ok(())
    }

    /// Sets the volume of this song and later ones, from 0 to the 127 that it starts at. More counts
    /// as 127. Change it a little in each frame for a fade.
    #[doc(alias = "mmSetModuleVolume")]
    pub fn set_music_volume(&mut self, volume: u8) -> Result<(), MusicError> {
        send(MusicCommand::Volume(if volume < 127 { volume } else { 128 })).map(drop)
    }

    /// Sets the pace of this song and later ones, from 25 to 400 percent. The pitch stays the same.
    #[doc(alias = "mmSetModuleTempo")]
    pub fn set_music_tempo(&mut self, percent: u16) -> Result<(), MusicError> {
        if !(25..=400).contains(&percent) {
            return Err(MusicError::Tempo);
        }
        send(MusicCommand::Tempo(percent)).map(drop)
    }

    /// Whether a song has started and has not ended. A paused one counts.
    #[doc(alias = "mmActive")]
    pub fn is_music_playing(&self) -> bool {
        self.music_position().is_some()
    }

    /// Where the song is, if there is one.
    #[doc(alias("mmGetPosition", "mmGetPositionRow"))]
    pub fn music_position(&self) -> Option<SongPosition> {
        let state = state()?;
        if !has_done(&arm7::status(), state.command) {
            return state.order.map(|order| SongPosition { order: order.into(), row: 0 });
        }
        let Progress { playing, order, row, .. } = progress();
        playing.then_some(SongPosition { order: order.into(), row: row.into() })
    }

    /// Takes the oldest of the present song's events.
    #[doc(alias = "mmSetEventHandler")]
    pub fn next_music_event(&mut self) -> Option<SongEvent> {
        let songs = state()?.songs;
        let mut events = core::iter::from_fn(|| reports().events.receive());
        Some(match events.find(|&(song, _)| song == songs)?.1 {
            Event::Marker(number) => SongEvent::Marker(number),
            Event::Looped => SongEvent::Looped,
            Event::Ended => SongEvent::Ended,
        })
    }

    /// For each of the hardware's channels, the volume of the song's note on it, from 0 to 128, before
    /// [`set_music_volume`](Self::set_music_volume). A tracker's channel has no fixed place here.
    pub fn music_levels(&self) -> [u8; 16] {
        let Progress { channels, levels, .. } = progress();
        core::array::from_fn(|index| if channels >> index & 1 != 0 { levels[index] } else { 0 })
    }

    /// The time that the ARM7 has spent on music, in the ticks of a
    /// [`Stopwatch`](crate::system::Stopwatch). It wraps, so use the difference of two readings.
    pub fn music_arm7_ticks(&self) -> u32 {
        progress().busy
    }
}
