//! Sounds and songs from files, whose memory must outlast their playing.

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::RefCell;

use super::{Mix, MusicError, Playback, Sound, SoundError, Voice, has_done, music};
use crate::assets::{SongData, SoundData};
use crate::storage::Loaded;
use crate::storage::asset::loaded::Memory;
use crate::system::Hook;
use crate::system::{Global, arm7};

struct KeepAlive<T>(RefCell<Vec<(T, Rc<Memory>)>>);

// SAFETY: only code with a `Loaded` or the `Files` reaches it, and neither can enter an interrupt handler.
unsafe impl<T> Sync for KeepAlive<T> {}

static HELD: KeepAlive<Voice> = KeepAlive(RefCell::new(Vec::new()));
/// Each with the command that started it.
static SONGS: KeepAlive<u32> = KeepAlive(RefCell::new(Vec::new()));
static RELEASE_SONGS: Hook<fn()> = Hook::new();
/// For each channel, the last command that started it.
static STARTS: Global<[u32; 16]> = Global::new([0; 16]);

impl Sound {
    /// As [`play`](Self::play), for a sound from a file.
    ///
    /// It may be dropped while it plays. Its memory is then kept until the channel has stopped, and
    /// freed when an asset is next loaded, played or dropped.
    pub fn play_loaded(
        &mut self,
        sound: &Loaded<SoundData<'static>>,
        mix: Mix,
    ) -> Result<Voice, SoundError> {
        release_ended();
        let voice = self.play(&sound.asset, mix)?;
        HELD.0.borrow_mut().push((voice, sound.memory.clone()));
        Ok(voice)
    }

    /// As [`play_music`](Self::play_music), for a song from a file.
    ///
    /// It may be dropped while it plays. Its memory is then kept until it has stopped, and freed when
    /// an asset is next loaded, played or dropped.
    #[doc(alias = "mmLoad")]
    pub fn play_loaded_music(
        &mut self,
        song: &Loaded<SongData<'static>>,
        playback: Playback,
    ) -> Result<(), MusicError> {
        release_ended();
        let command = music::start(&song.asset, playback)?;
        SONGS.0.borrow_mut().push((command, song.memory.clone()));
        RELEASE_SONGS
            .set(|| SONGS.0.borrow_mut().retain(|&(start, _)| music::may_be_playing(start)));
        Ok(())
    }
}

pub(super) fn note_start(voice: Voice) {
    STARTS.with(|starts| starts[usize::from(voice.channel)] = voice.command);
}

/// It goes by what the ARM7 reports, since a command to stop may still be in the queue.
pub(crate) fn release_ended() {
    if cfg!(ds) {
        if let Some(release_songs) = RELEASE_SONGS.get() {
            release_songs();
        }
        let status = arm7::status();
        HELD.0.borrow_mut().retain(|&(Voice { channel, command, .. }, _)| {
            let latest = STARTS.with(|starts| starts[usize::from(channel)]);
            let replaced = latest != command && has_done(&status, latest);
            !has_done(&status, command) || status.playing >> channel & 1 != 0 && !replaced
        });
    }
}
