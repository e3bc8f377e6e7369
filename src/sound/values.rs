//! A channel's settings, and why a sound may not play.

use core::fmt;

use ferrids_arm7::{CLOCK, QueueFull};

use crate::register_value::register_value;

/// How loud a sound is, and on which side.
///
/// The volume is in even steps of amplitude, so 64 sounds only a little quieter than 127. The speakers
/// are close together: a pan is clearest in headphones.
///
/// ```
/// use ferrids::sound::Mix;
/// // From where it is on the screen.
/// let x: u8 = 200;
/// let mix = Mix::new(100, x / 2);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mix {
    pub(super) volume: u8,
    pub(super) pan: u8,
}

impl Mix {
    /// The pan of the left speaker alone.
    pub const LEFT: u8 = 0;
    /// The pan of both speakers, each at half volume.
    pub const CENTER: u8 = 64;
    /// The pan of the right speaker alone.
    pub const RIGHT: u8 = 127;
    /// At full volume, in the centre. Two such sounds at their peak fill the speakers' range.
    pub const FULL: Self = Self::new(127, Self::CENTER);

    /// Each is from 0 to 127, and more counts as 127.
    pub const fn new(volume: u8, pan: u8) -> Self {
        Self {
            volume: if volume > 127 { 127 } else { volume },
            pan: if pan > 127 { 127 } else { pan },
        }
    }

    /// From 0 to 127.
    pub const fn volume(self) -> u8 {
        self.volume
    }

    /// From [`LEFT`](Self::LEFT) to [`RIGHT`](Self::RIGHT).
    pub const fn pan(self) -> u8 {
        self.pan
    }
}

/// How much of a square wave's cycle is high.
///
/// A half is hollow, and an eighth is thin. A duty sounds the same as its opposite, such as a quarter and
/// three quarters.
///
/// ```no_run
/// # use ferrids::{prelude::*, sound::Duty};
/// # fn beep(mut ds: Ds) {
/// let voice = ds.sound.play_square(440, Duty::OneQuarter, Mix::new(48, Mix::CENTER));
/// # }
/// ```
#[doc(alias = "DutyCycle")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is its own name")]
pub enum Duty {
    OneEighth,
    OneQuarter,
    ThreeEighths,
    Half,
    FiveEighths,
    ThreeQuarters,
    SevenEighths,
}

/// A request that was refused. Nothing has changed.
///
/// `NoChannel` and `QueueFull` come in ordinary play, so do not unwrap them. The others are mistakes.
///
/// ```no_run
/// # use ferrids::{prelude::*, sound::SoundError};
/// # fn run(mut ds: Ds, splash: SoundData<'static>) {
/// match ds.sound.play(&splash, Mix::FULL) {
///     Ok(_) | Err(SoundError::NoChannel | SoundError::QueueFull) => {}
///     Err(mistake) => panic!("{mistake}"),
/// }
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SoundError {
    /// The ARM7 has 64 commands waiting. Try again later.
    QueueFull,
    /// Every channel that can make this sound is playing one of no lower priority.
    NoChannel,
    /// Samples play at 256 to 1,000,000 a second, a stream at 512 to 48,000, and a square wave at 32
    /// to 125,000 Hz.
    Rate,
    /// The samples are in TCM, which the sound hardware cannot read.
    NotInMainRam,
}

impl From<QueueFull> for SoundError {
    fn from(_: QueueFull) -> Self {
        Self::QueueFull
    }
}

impl fmt::Display for SoundError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::QueueFull => "the ARM7's queue is full",
            Self::NoChannel => "no sound channel is free",
            Self::Rate => "the hardware cannot play at that rate",
            Self::NotInMainRam => "the samples are not in main RAM",
        })
    }
}

impl core::error::Error for SoundError {}

register_value! {
    /// `SOUNDxCNT`
    pub(super) struct ChannelControl(u32) {
        volume, with_volume: u8 = 0..=6;
        pan, with_pan: u8 = 16..=22;
        duty, with_duty: u8 = 24..=26;
        repeat, with_repeat: u8 = 27..=28;
        format, with_format: u8 = 29..=30;
        busy, with_busy: bool = 31..=31;
    }
}

impl ChannelControl {
    /// The format of square waves and noise.
    pub(super) const GENERATED: u8 = 3;

    pub(super) fn started(mix: Mix) -> Self {
        Self::from_bits(0).with_volume(mix.volume).with_pan(mix.pan).with_busy(true)
    }

    pub(super) fn repeating(self, for_ever: bool) -> Self {
        self.with_repeat(if for_ever { 1 } else { 2 })
    }
}

/// `SOUNDxTMR` for `steps` samples at each unit of `rate`.
pub(super) fn timer(rate: u32, steps: u8) -> Result<u16, SoundError> {
    match rate.saturating_mul(steps.into()) {
        rate @ 256..=1_000_000 => Ok((((CLOCK + rate) / (2 * rate)) as u16).wrapping_neg()),
        _ => Err(SoundError::Rate),
    }
}
