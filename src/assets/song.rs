//! Tracker music.

use ferrids_arm7::music::format::{MAGIC, ORDER_COUNT, ORDERS};

/// A MOD, XM, S3M or IT song with its samples, for [`Sound::play_music`](crate::sound::Sound::play_music).
///
/// Its effects were worked out when it was converted, so it has no patterns to read or change.
///
/// ```no_run
/// # use ferrids::{prelude::*, sound::Playback};
/// # fn run(mut ds: Ds, theme: SongData<'static>) {
/// // From `include_music!("theme.xm")`.
/// ds.sound.play_music(&theme, Playback::Repeat).unwrap();
/// ds.sound.jump_music(theme.orders() - 1).unwrap();
/// # }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct SongData<'a> {
    pub(crate) words: &'a [u32],
}

impl<'a> SongData<'a> {
    /// From what `cargo ferrids music --out` writes, or `None` if it does not start as a song does.
    /// Damage further in can make it sound wrong or end early, and nothing worse.
    pub const fn new(words: &'a [u32]) -> Option<Self> {
        let (song, header) = (Self { words }, ORDERS as usize / 4);
        let is_song = words.len() > header && words[0] == MAGIC && song.orders() <= 256;
        if is_song { Some(song) } else { None }
    }

    /// The length of its order list, in which each place plays one pattern.
    pub const fn orders(&self) -> usize {
        self.words[ORDER_COUNT as usize / 4] as usize
    }
}
