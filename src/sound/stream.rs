//! Sound that the game makes or decodes as it plays.

use core::cell::UnsafeCell;

use ferrids_arm7::Command;

use super::{ChannelControl, Mix, Sound, SoundError, StreamState, has_done, timer};
use crate::assets::SoundFormat;
use crate::seam::Local;
use crate::system::{arm7, cache};

const RING: usize = 4096;
/// A channel starts a few samples after the timer that counts them.
pub(super) const MARGIN: u32 = 16;

/// What the two channels loop over.
#[repr(C, align(32))]
struct Rings(UnsafeCell<[[i16; RING]; 2]>);

// SAFETY: only `StreamState::write` touches them, and the one `Sound` has the one `StreamState`.
unsafe impl Sync for Rings {}

static RINGS: Local<Rings> = Local::new(Rings(UnsafeCell::new([[0; RING]; 2])));

/// How many samples have played of the stream that this command starts.
pub(super) fn played(command: u32) -> u32 {
    let status = arm7::status();
    if has_done(&status, command) { status.streamed } else { 0 }
}

impl StreamState {
    pub(super) fn uses(&self, channel: u8) -> bool {
        self.channels.contains(&channel)
    }

    /// Fills the rings up to the sample that is playing.
    fn write(&mut self, played: u32, source: &mut impl Iterator<Item = [i16; 2]>) {
        // SAFETY: see `Rings`. The hardware only reads them.
        let [left, right] = unsafe { &mut *RINGS.0.get() };
        let end = played.wrapping_add(RING as u32 - MARGIN);
        while end.wrapping_sub(self.written) as i32 > 0 {
            let start = self.written as usize % RING;
            let run = start..RING.min(start + end.wrapping_sub(self.written) as usize);
            for index in run.clone() {
                [left[index], right[index]] = source.next().unwrap_or([0, 0]);
            }
            cache::flush(&left[run.clone()]);
            cache::flush(&right[run.clone()]);
            self.written = self.written.wrapping_add(run.len() as u32);
        }
    }
}

impl Sound {
    /// As `play_stream`, but with no heap, and the game keeps `source`: call
    /// [`feed_stream`](Self::feed_stream) every frame.
    ///
    /// It keeps 4,096 samples ahead: an eighth of a second at a rate of 32,768. Anything that
    /// keeps the game from feeding it for longer, such as a save, makes those samples repeat.
    pub fn start_stream(
        &mut self,
        rate: u32,
        source: &mut impl Iterator<Item = [i16; 2]>,
    ) -> Result<(), SoundError> {
        let (channels, timer) = self.make_way_for_stream(rate)?;
        let mut stream = StreamState { channels, command: None, written: 0 };
        stream.write(0, source);
        self.load_stream(channels, timer, cache::address(core::slice::from_ref(&*RINGS)), RING)?;
        stream.command = Some(arm7::send(Command::StartStream { channels, timer })?);
        self.stream = Some(stream);
        Ok(())
    }

    /// Stops any stream, and gives the channels and the timer for another.
    pub(super) fn make_way_for_stream(&mut self, rate: u32) -> Result<([u8; 2], u16), SoundError> {
        let timer = timer(rate, 1).ok().filter(|_| (512..=48_000).contains(&rate));
        let timer = timer.ok_or(SoundError::Rate)?;
        if arm7::page().commands.room() < 4 {
            return Err(SoundError::QueueFull);
        }
        self.stop_stream()?;
        let left = self.free_channel(u16::MAX)?;
        Ok(([left, self.free_channel(!(1 << left))?], timer))
    }

    /// Readies the channels to loop over two rings of so many samples, one after the other.
    pub(super) fn load_stream(
        &mut self,
        channels: [u8; 2],
        timer: u16,
        rings: usize,
        samples: usize,
    ) -> Result<(), SoundError> {
        for (side, pan) in [Mix::LEFT, Mix::RIGHT].into_iter().enumerate() {
            let control = ChannelControl::started(Mix::new(127, pan)).with_busy(false);
            let load = Command::Load {
                channel: channels[side],
                timer,
                loop_start: 0,
                control: control.with_format(SoundFormat::Pcm16 as u8).repeating(true).to_bits(),
                source: (rings + side * 2 * samples) as u32,
                length: samples as u32 / 2,
            };
            self.start(channels[side], 1, load)?;
        }
        self.stream = Some(StreamState { channels, command: None, written: 0 });
        Ok(())
    }

    /// Takes as many samples as have played since the last call, and silence once `source` ends.
    ///
    /// It gives false if there is no such stream, or if it came too late, so that old samples were heard
    /// again.
    pub fn feed_stream(&mut self, source: &mut impl Iterator<Item = [i16; 2]>) -> bool {
        let Some(stream) = &mut self.stream else { return false };
        let Some(played) = stream.command.map(played) else { return false };
        let in_time = stream.written.wrapping_sub(played) as i32 >= 0;
        if !in_time {
            stream.written = played;
        }
        stream.write(played, source);
        in_time
    }

    /// Sets the stream's volume, from 0 to the 127 that it starts at.
    pub fn set_stream_volume(&mut self, volume: u8) -> Result<(), SoundError> {
        let Some(StreamState { channels, .. }) = self.stream else { return Ok(()) };
        if arm7::page().commands.room() < 2 {
            return Err(SoundError::QueueFull);
        }
        for (channel, pan) in channels.into_iter().zip([Mix::LEFT, Mix::RIGHT]) {
            arm7::send(Command::Mix { channel, volume: volume.min(127), pan })?;
        }
        Ok(())
    }

    /// Stops the stream, if there is one.
    pub fn stop_stream(&mut self) -> Result<(), SoundError> {
        if let Some(StreamState { channels: [left, right], .. }) = self.stream {
            self.stop_with_stream(1 << left | 1 << right)?;
        }
        Ok(())
    }
}
