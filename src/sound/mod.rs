//! Sixteen channels of samples, square waves and noise, played by the ARM7, and tracker music on them.
//!
//! ```no_run
//! # use ferrids::{prelude::*, sound::{Duty, SoundError}};
//! # fn beep(mut ds: Ds) -> Result<(), SoundError> {
//! let beep = ds.sound.play_square(440, Duty::Half, Mix::new(64, Mix::CENTER))?;
//! wait_for_vblank();
//! ds.sound.stop(beep)
//! # }
//! ```
//!
//! No call waits. Each puts a command in a queue of 64, which the ARM7 starts on at once.

mod capture;
#[cfg(feature = "alloc")]
mod feeder;
#[cfg(heap)]
mod loaded;
mod microphone;
mod music;
mod priority;
mod song;
mod stream;
mod values;

use ferrids_arm7::{Command, Status};
pub use microphone::{Gain, Microphone, MicrophoneError};
pub use music::{MusicError, Playback, SongEvent, SongPosition};
pub use priority::Priority;
use values::{ChannelControl, timer};
pub use values::{Duty, Mix, SoundError};

use crate::assets::SoundData;
use crate::system::{Hook, arm7, cache, cpu};

const SQUARE_CHANNELS: u16 = 0x3F00;
const NOISE_CHANNELS: u16 = 0xC000;

/// One playing of a sound. Once it has ended, calls about it do nothing.
///
/// Keep it to change the sound as it plays. Dropping it stops nothing, so a sound that loops then goes on
/// until [`stop_all`](Sound::stop_all).
///
/// ```no_run
/// # use ferrids::{prelude::*, sound::SoundError};
/// # fn drive(mut ds: Ds, engine: SoundData<'static>) -> Result<(), SoundError> {
/// let voice = ds.sound.play(&engine, Mix::FULL)?;
/// ds.sound.set_rate(voice, 22_050)?;
/// ds.sound.stop(voice)
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Voice {
    channel: u8,
    /// The number of the command that started it.
    command: u32,
    /// The channel's steps for each unit of its rate.
    steps: u8,
}

/// The sound hardware. It picks a free channel for each sound.
///
/// Sounds, the stream and the song share sixteen channels, which add up and clip if they are too loud
/// together. With none free, a sound takes one by its [`Priority`], or is refused.
///
/// ```no_run
/// # use ferrids::prelude::*;
/// # fn jump(mut ds: Ds, boing: SoundData<'static>) {
/// // A jump that finds no channel is better silent than a crash.
/// ds.sound.play(&boing, Mix::FULL).ok();
/// # }
/// ```
#[derive(Debug)]
pub struct Sound {
    /// For each channel, the last command that started it, unless it has been stopped.
    started: [Option<u32>; 16],
    stream: Option<StreamState>,
}

impl Sound {
    pub(crate) fn new() -> Self {
        Self { started: [None; 16], stream: None }
    }

    /// Plays samples. It takes channels 8 to 15 last, since only they make square waves and noise.
    #[doc(alias = "soundPlaySample")]
    pub fn play(&mut self, data: &SoundData<'static>, mix: Mix) -> Result<Voice, SoundError> {
        self.load(data, ChannelControl::started(mix))
    }

    /// Plays a square wave of 32 Hz or more until it is stopped, on one of six channels.
    #[doc(alias = "soundPlayPSG")]
    pub fn play_square(&mut self, hertz: u32, duty: Duty, mix: Mix) -> Result<Voice, SoundError> {
        self.generate(SQUARE_CHANNELS, hertz, 8, ChannelControl::started(mix).with_duty(duty as u8))
    }

    /// Plays noise that changes `rate` times a second until it is stopped, on one of two channels.
    #[doc(alias = "soundPlayNoise")]
    pub fn play_noise(&mut self, rate: u32, mix: Mix) -> Result<Voice, SoundError> {
        self.generate(NOISE_CHANNELS, rate, 1, ChannelControl::started(mix))
    }

    /// Whether it is still playing. The end of a sound shows within a frame.
    pub fn is_playing(&self, voice: Voice) -> bool {
        self.owns(voice) && self.is_busy(voice.channel, &arm7::status())
    }

    /// Changes its volume and pan.
    #[doc(alias("soundSetVolume", "soundSetPan"))]
    pub fn set_mix(&mut self, voice: Voice, Mix { volume, pan }: Mix) -> Result<(), SoundError> {
        self.change(voice, Command::Mix { channel: voice.channel, volume, pan })
    }

    /// Changes its pitch, in the units that it was started with.
    #[doc(alias = "soundSetFreq")]
    pub fn set_rate(&mut self, voice: Voice, rate: u32) -> Result<(), SoundError> {
        let timer = timer(rate, voice.steps)?;
        self.change(voice, Command::Rate { channel: voice.channel, timer })
    }

    /// Stops it.
    #[doc(alias = "soundKill")]
    pub fn stop(&mut self, voice: Voice) -> Result<(), SoundError> {
        if self.owns(voice) { self.stop_channels(1 << voice.channel) } else { Ok(()) }
    }

    /// Stops every sound, the stream and the song.
    pub fn stop_all(&mut self) -> Result<(), SoundError> {
        self.stop_with_stream(u16::MAX)
    }

    /// Sets the volume of everything, from 0 to the 127 that it starts at. More counts as 127.
    #[doc(alias = "soundSetMasterVolume")]
    pub fn set_master_volume(&mut self, volume: u8) -> Result<(), SoundError> {
        arm7::send(Command::MasterVolume(volume.min(127)))?;
        Ok(())
    }

    fn load(
        &mut self,
        data: &SoundData<'static>,
        control: ChannelControl,
    ) -> Result<Voice, SoundError> {
        if !cache::is_in_main_ram(data.words) {
            return Err(SoundError::NotInMainRam);
        }
        cache::flush(data.words);
        let (channel, loop_start) = (self.free_channel(u16::MAX)?, data.loop_start.unwrap_or(0));
        let control = control.with_format(data.format as u8).repeating(data.loop_start.is_some());
        let command = Command::Load {
            channel,
            timer: timer(data.rate, 1)?,
            loop_start,
            control: control.to_bits(),
            source: cache::address(data.words) as u32,
            length: data.words.len() as u32 - u32::from(loop_start),
        };
        self.start(channel, 1, command)
    }

    fn generate(
        &mut self,
        channels: u16,
        rate: u32,
        steps: u8,
        control: ChannelControl,
    ) -> Result<Voice, SoundError> {
        let (channel, timer) = (self.free_channel(channels)?, timer(rate, steps)?);
        let control = control.with_format(ChannelControl::GENERATED).to_bits();
        let command =
            Command::Load { channel, timer, loop_start: 0, control, source: 0, length: 0 };
        self.start(channel, steps, command)
    }

    fn start(&mut self, channel: u8, steps: u8, command: Command) -> Result<Voice, SoundError> {
        let voice = Voice { channel, command: arm7::send(command)?, steps };
        self.started[usize::from(channel)] = Some(voice.command);
        if let Some(sharing) = SHARING.get() {
            (sharing.note_start)(channel, &command);
        }
        #[cfg(heap)]
        STARTS.with(|starts| starts[usize::from(channel)] = voice.command);
        Ok(voice)
    }

    fn change(&mut self, voice: Voice, command: Command) -> Result<(), SoundError> {
        if self.owns(voice) {
            arm7::send(command)?;
        }
        Ok(())
    }

    fn stop_channels(&mut self, channels: u16) -> Result<(), SoundError> {
        arm7::send(Command::Stop { channels })?;
        (0..16).filter(|bit| channels >> bit & 1 != 0).for_each(|bit| self.started[bit] = None);
        Ok(())
    }

    fn stop_with_stream(&mut self, channels: u16) -> Result<(), SoundError> {
        match END_FEEDER.get() {
            // As one step, or the feeder could start the stream between them.
            Some(end) => cpu::masked(|| self.stop_channels(channels).map(|()| end())),
            None => self.stop_channels(channels),
        }?;
        self.stream = None;
        Ok(())
    }

    fn owns(&self, voice: Voice) -> bool {
        self.started[usize::from(voice.channel)] == Some(voice.command)
    }

    fn is_busy(&self, channel: u8, status: &Status) -> bool {
        let streaming = self.stream.as_ref().is_some_and(|stream| stream.uses(channel));
        self.started[usize::from(channel)].is_some_and(|command| {
            streaming || !has_done(status, command) || status.playing >> channel & 1 != 0
        })
    }

    /// One of `channels`, which has a bit for each.
    fn free_channel(&self, channels: u16) -> Result<u8, SoundError> {
        if let Some(sharing) = SHARING.get() {
            return (sharing.pick)(self, channels).ok_or(SoundError::NoChannel);
        }
        let status = arm7::status();
        each(channels).find(|&channel| !self.is_busy(channel, &status)).ok_or(SoundError::NoChannel)
    }
}

fn each(channels: u16) -> impl Iterator<Item = u8> {
    (0..16).filter(move |channel| channels >> channel & 1 != 0)
}

fn has_done(status: &Status, command: u32) -> bool {
    status.commands_done.wrapping_sub(command) as i32 >= 0
}

/// For each channel, the last command that started it.
#[cfg(heap)]
static STARTS: crate::system::Global<[u32; 16]> = crate::system::Global::new([0; 16]);

/// Set by the first stream that feeds itself.
static END_FEEDER: Hook<fn()> = Hook::new();

/// Set by the first song or priority, so that a game with neither has no code for them.
static SHARING: Hook<Sharing> = Hook::new();

#[derive(Clone, Copy)]
struct Sharing {
    pick: fn(&Sound, u16) -> Option<u8>,
    note_start: fn(u8, &Command),
}

#[derive(Debug)]
struct StreamState {
    channels: [u8; 2],
    /// The command that started it, if the game feeds it.
    command: Option<u32>,
    written: u32,
}
