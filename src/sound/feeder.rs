//! A stream that feeds itself, on a thread of its own.

use alloc::boxed::Box;
use alloc::vec::Vec;

use ferrids_arm7::Command;

use super::stream::{self, MARGIN};
use super::{END_FEEDER, Sound, SoundError};
use crate::system::{Global, arm7, cache, wait_for_vblank};
use crate::task::scheduler;

/// Reading a file from the SD card takes about half of it.
const STACK: usize = 8 << 10;
/// How many samples are made between two looks at the rest of the console. It divides any ring.
const BATCH: u32 = 128;

#[derive(Clone, Copy)]
#[repr(C, align(32))]
struct Batch([i16; BATCH as usize]);

/// What the feeder shares with the game and the scheduler.
#[derive(Clone, Copy)]
struct Feed {
    /// It rises whenever a stream is stopped, which is how its feeder knows.
    serial: u32,
    /// The samples in each side's ring, which is a power of two.
    ring: u32,
    /// The command that started it, once the rings have first been filled.
    command: Option<u32>,
    written: u32,
    is_playing: bool,
}

static FEED: Global<Feed> =
    Global::new(Feed { serial: 0, ring: 0, command: None, written: 0, is_playing: false });

impl Feed {
    fn played(&self) -> u32 {
        self.command.map_or(0, stream::played)
    }
}

fn eighths_left() -> u32 {
    let feed = FEED.with(|feed| *feed);
    let left = feed.written.wrapping_sub(feed.played()).cast_signed().max(0).cast_unsigned();
    match (feed.is_playing, feed.command) {
        (true, Some(_)) => left >> (feed.ring.trailing_zeros() - 3),
        // It needs time, but nobody can hear it run dry.
        (true, None) => 1,
        (false, _) => 8,
    }
}

fn end() {
    FEED.with(|feed| {
        (feed.serial, feed.command, feed.is_playing) = (feed.serial.wrapping_add(1), None, false);
    });
}

impl Sound {
    /// Plays left and right samples from `source`, on two channels, in place of any stream before. It needs
    /// the feature `alloc`, and nothing more from the game: `source` is read in the background.
    ///
    /// It keeps at least half a second ahead, so it plays on through saves and loads, and starts once that much
    /// has been read. That takes 64 KiB of the heap at a rate of 32,768, twice that above it, and 12 KiB for
    /// a stack. For samples that must answer the player sooner, there is [`start_stream`](Self::start_stream).
    ///
    /// ```no_run
    /// # use ferrids::{prelude::*, storage::StreamFile};
    /// # fn run(mut ds: Ds, theme: StreamFile) {
    /// let music = ds.files.stream(theme).unwrap();
    /// ds.sound.play_stream(music.rate(), music).unwrap();
    /// # }
    /// ```
    #[doc(alias = "mmStreamOpen")]
    pub fn play_stream(
        &mut self,
        rate: u32,
        source: impl Iterator<Item = [i16; 2]> + Send + 'static,
    ) -> Result<(), SoundError> {
        let (channels, timer) = self.make_way_for_stream(rate)?;
        let ring = (rate / 2).next_power_of_two().max(2048);
        let batches = (2 * ring / BATCH) as usize;
        let mut rings = Vec::with_capacity(batches);
        self.load_stream(
            channels,
            timer,
            cache::address(rings.spare_capacity_mut()),
            ring as usize,
        )?;
        END_FEEDER.set(end);
        let serial = FEED.with(|feed| {
            *feed = Feed { ring, command: None, written: 0, is_playing: true, ..*feed };
            feed.serial
        });
        let mut source = Box::new(source.fuse());
        let work = move || {
            rings.resize(batches, Batch([0; _]));
            let mut fill = |left: &mut Batch, right: &mut Batch| {
                let mut is_all_silence = true;
                for (left, right) in left.0.iter_mut().zip(&mut right.0) {
                    let pair = source.next();
                    is_all_silence &= pair.is_none();
                    [*left, *right] = pair.unwrap_or([0, 0]);
                }
                is_all_silence
            };
            feed(serial, &mut rings, Command::StartStream { channels, timer }, &mut fill);
            // The rings are read until the ARM7 has had the command to stop.
            wait_for_vblank();
            wait_for_vblank();
        };
        scheduler::spawn(STACK, Some(eighths_left), Box::new(work));
        Ok(())
    }

    /// Whether the stream of [`play_stream`](Self::play_stream) has yet to reach its end, or to be stopped.
    pub fn is_stream_playing(&self) -> bool {
        FEED.with(|feed| feed.is_playing)
    }
}

/// Returns once the stream has been stopped. `fill` says whether the source had ended before it.
fn feed(
    serial: u32,
    rings: &mut [Batch],
    start: Command,
    fill: &mut dyn FnMut(&mut Batch, &mut Batch) -> bool,
) -> Option<()> {
    let change = |change: &mut dyn FnMut(&mut Feed)| {
        FEED.with(|feed| (feed.serial == serial).then(|| change(feed)).map(|()| *feed))
    };
    let (left, right) = rings.split_at_mut(rings.len() / 2);
    let (mut written, mut ends_at) = (0u32, None);
    loop {
        let feed = change(&mut |feed| feed.written = written)?;
        let played = feed.played();
        let is_past = |place: u32| played.wrapping_sub(place).cast_signed() > 0;
        if ends_at.is_some_and(is_past) {
            change(&mut |feed| feed.is_playing = false)?;
        }
        if is_past(written) {
            // It has run dry. What plays next must be whole.
            written = (played / BATCH + 2).wrapping_mul(BATCH);
        }
        let batches = played.wrapping_add(feed.ring - MARGIN).wrapping_sub(written) / BATCH;
        for _ in 0..batches {
            let at = (written / BATCH) as usize & (left.len() - 1);
            if fill(&mut left[at], &mut right[at]) {
                ends_at.get_or_insert(written);
            }
            cache::flush(&left[at].0);
            cache::flush(&right[at].0);
            written = written.wrapping_add(BATCH);
            change(&mut |feed| feed.written = written)?;
        }
        if feed.command.is_none() {
            // As one step, so that it cannot start after it has been stopped.
            change(&mut |feed| feed.command = arm7::send(start).ok())?;
        }
        // Otherwise it may have fallen behind while it waited for the card.
        if batches == 0 {
            wait_for_vblank();
        }
    }
}
