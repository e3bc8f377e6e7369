//! Sounds and songs from files, whose memory must outlast their playing.

use alloc::vec::Vec;

use ferrids_arm7::{Command, Status};

use super::{Mix, MusicError, Playback, STARTS, Sound, SoundError, Voice, has_done, music};
use crate::assets::{SongData, SoundData};
use crate::storage::Loaded;
use crate::storage::asset::loaded::{FREE_ONCE_SILENT, free_silent};
#[cfg(feature = "alloc")]
use crate::system::heap;
use crate::system::{Global, arm7, cpu};

/// Each channel and the song, and nearly as many again that the ARM7 has yet to replace.
const MOST: usize = 32;

#[derive(Clone, Copy)]
enum Reader {
    Voice(Voice),
    /// By the command that started it.
    Song(u32),
}

/// None of it is in the heap, where it would outlast a level and part the free memory.
struct Held {
    /// Each with the address of its file's words.
    readers: heapless::Vec<(Reader, usize), MOST>,
    /// The words of files that have been dropped, but have a reader.
    dropped: heapless::Vec<Vec<u32>, MOST>,
}

static HELD: Global<Held> =
    Global::new(Held { readers: heapless::Vec::new(), dropped: heapless::Vec::new() });
impl Sound {
    /// As [`play`](Self::play), for a sound from a file.
    ///
    /// It may be dropped while it plays, and its memory is then kept until it stops. But if the heap has
    /// no room for something without that memory, the sound is stopped.
    pub fn play_loaded(
        &mut self,
        sound: &Loaded<SoundData<'static>>,
        mix: Mix,
    ) -> Result<Voice, SoundError> {
        if !has_room() {
            return Err(SoundError::QueueFull);
        }
        self.play(&sound.asset, mix)
            .inspect(|&voice| hold(Reader::Voice(voice), &sound.memory.body))
    }

    /// As [`play_music`](Self::play_music), for a song from a file. It may be dropped while it plays, as
    /// with [`play_loaded`](Self::play_loaded).
    #[doc(alias = "mmLoad")]
    pub fn play_loaded_music(
        &mut self,
        song: &Loaded<SongData<'static>>,
        playback: Playback,
    ) -> Result<(), MusicError> {
        if !has_room() {
            return Err(MusicError::QueueFull);
        }
        hold(Reader::Song(music::start(&song.asset, playback)?), &song.memory.body);
        Ok(())
    }
}

impl Reader {
    /// It goes by what the ARM7 reports, since a command to stop may still be in the queue.
    fn may_be_reading(self, status: &Status) -> bool {
        let Voice { channel, command, .. } = match self {
            Self::Voice(voice) => voice,
            Self::Song(start) => return music::may_be_playing(start),
        };
        let latest = STARTS.with(|starts| starts[usize::from(channel)]);
        let replaced = latest != command && has_done(status, latest);
        !has_done(status, command) || status.playing >> channel & 1 != 0 && !replaced
    }
}

fn is_read(readers: &[(Reader, usize)], words: &[u32]) -> bool {
    readers.iter().any(|reader| reader.1 == words.as_ptr().addr())
}

fn has_room() -> bool {
    let is_full = || HELD.with(|held| held.readers.is_full());
    if is_full() {
        catch_up();
    }
    sweep();
    !is_full()
}

fn hold(reader: Reader, words: &[u32]) {
    HELD.with(|held| _ = held.readers.push((reader, words.as_ptr().addr())));
    FREE_ONCE_SILENT.set(|words| {
        let any_dropped = HELD.with(|held| {
            if is_read(&held.readers, &words) {
                // There are no more of them than readers.
                _ = held.dropped.push(words);
            }
            !held.dropped.is_empty()
        });
        if any_dropped {
            catch_up();
            sweep();
        }
    });
}

/// Waits for the ARM7 to carry out the commands that it has been sent, which it starts on at once.
fn catch_up() {
    // Some frames: a reading of the status takes over a hundred ticks.
    const PATIENCE: u32 = 1 << 14;
    let last = arm7::page().commands.sent();
    _ = (0..PATIENCE).any(|_| has_done(&arm7::status(), last));
}

/// Forgets the readers that have finished, and frees what only they kept.
fn sweep() {
    HELD.with(|Held { readers, dropped }| {
        let status = arm7::status();
        readers.retain(|reader| reader.0.may_be_reading(&status));
        dropped.retain(|words| is_read(readers, words));
        #[cfg(feature = "alloc")]
        heap::set_lingering(dropped, make_room);
    });
}

/// Frees the dropped files that have stopped. With `by_force`, it first stops the rest.
#[cfg_attr(not(feature = "alloc"), expect(dead_code))]
fn make_room(by_force: bool) {
    free_silent();
    // An interrupt handler may have come in the middle of another command.
    let before = cpu::mask_interrupts();
    cpu::restore_interrupts(before);
    if by_force && !cpu::were_masked(before) {
        HELD.with(|Held { readers, dropped }| {
            let is_dropped = |at| dropped.iter().any(|words| words.as_ptr().addr() == at);
            for &(reader, _) in readers.iter().filter(|reader| is_dropped(reader.1)) {
                match reader {
                    Reader::Song(_) => _ = music::stop(),
                    Reader::Voice(it) => {
                        _ = arm7::send(Command::Stop { channels: 1 << it.channel })
                    }
                }
            }
        });
        free_silent();
    }
}
