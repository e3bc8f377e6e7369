//! Recorded sound.

use super::Adpcm;

/// How samples are stored. Each is signed, and the first is lowest in its word.
///
/// The sound hardware decodes all three itself, so the choice is between memory and quality.
/// [`Adpcm`](Self::Adpcm) is the smallest, and is lossy.
///
/// ```
/// use ferrids::assets::SoundFormat;
///
/// let bytes_a_second = |format: SoundFormat| 32_000 / format.samples_per_word() * 4;
/// assert_eq!(bytes_a_second(SoundFormat::Pcm16), 64_000);
/// assert_eq!(bytes_a_second(SoundFormat::Adpcm), 16_000);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SoundFormat {
    /// A byte a sample.
    Pcm8 = 0,
    /// Two bytes a sample.
    Pcm16 = 1,
    /// Half a byte a sample, after a header of one word.
    Adpcm = 2,
}

impl SoundFormat {
    /// How many samples a word holds.
    pub const fn samples_per_word(self) -> usize {
        [4, 2, 8][self as usize]
    }

    pub(crate) fn from_number(number: u32) -> Option<Self> {
        [Self::Pcm8, Self::Pcm16, Self::Adpcm].get(number as usize).copied()
    }

    pub(crate) const fn header_words(self) -> usize {
        matches!(self, Self::Adpcm) as usize
    }
}

/// A recorded sound, in mono, for [`Sound::play`](crate::sound::Sound::play). `include_sound!`
/// makes one from a file.
///
/// The hardware reads the samples from main RAM while they play, so the whole sound stays there. It
/// loops by whole words, and so only from every second, fourth or eighth sample.
///
/// ```
/// use ferrids::{assets::SoundFormat, prelude::*};
///
/// // Eight samples high and eight low: 440 Hz, at this rate.
/// const WAVE: [u32; 4] = [0x4040_4040, 0x4040_4040, 0xC0C0_C0C0, 0xC0C0_C0C0];
/// const BEEP: SoundData = SoundData::new(SoundFormat::Pcm8, 16 * 440, &WAVE).looping_from(0);
/// assert!(BEEP.samples().step_by(8).take(3).eq([0x4000, -0x4000, 0x4000]));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct SoundData<'a> {
    pub(crate) format: SoundFormat,
    pub(crate) rate: u32,
    pub(crate) words: &'a [u32],
    /// In words, counting any header.
    pub(crate) loop_start: Option<u16>,
}

impl<'a> SoundData<'a> {
    /// A sound that plays once, at `rate` samples a second. Panics under four words, which would hang
    /// the channel.
    #[track_caller]
    pub const fn new(format: SoundFormat, rate: u32, words: &'a [u32]) -> Self {
        assert!(words.len() >= 4, "a sound needs at least four words");
        Self { format, rate, words, loop_start: None }
    }

    /// Makes it go back to sample `start` for ever. Panics unless that starts one of the first 65,536
    /// words.
    #[must_use]
    #[track_caller]
    pub const fn looping_from(self, start: usize) -> Self {
        let each = self.format.samples_per_word();
        let word = start / each + self.format.header_words();
        assert!(start.is_multiple_of(each), "a loop must start at the start of a word");
        assert!(word < self.words.len() && word <= 0xFFFF, "the loop starts too late");
        Self { loop_start: Some(word as u16), ..self }
    }

    /// The same samples at another rate, and so another pitch.
    #[must_use]
    pub const fn with_rate(self, rate: u32) -> Self {
        Self { rate, ..self }
    }

    /// Samples a second.
    pub const fn rate(&self) -> u32 {
        self.rate
    }

    /// Decodes it as the hardware does, to stream or to test. One that loops never ends.
    pub fn samples(&self) -> Samples<'a> {
        let state = Adpcm::from_header(self.words[0]);
        let word = self.format.header_words();
        Samples { data: *self, word, shift: 0, state, state_at_loop: state }
    }
}

/// The iterator of [`SoundData::samples`].
#[derive(Clone, Debug)]
pub struct Samples<'a> {
    data: SoundData<'a>,
    word: usize,
    shift: u32,
    state: Adpcm,
    state_at_loop: Adpcm,
}

impl Iterator for Samples<'_> {
    type Item = i16;

    #[inline]
    fn next(&mut self) -> Option<i16> {
        let loop_start = self.data.loop_start.map(usize::from);
        if self.word == self.data.words.len() {
            (self.word, self.state) = (loop_start?, self.state_at_loop);
        } else if self.shift == 0 && Some(self.word) == loop_start {
            self.state_at_loop = self.state;
        }
        let bits = self.data.words[self.word] >> self.shift;
        let (sample, width) = match self.data.format {
            SoundFormat::Pcm8 => ((bits << 8) as i16, 8),
            SoundFormat::Pcm16 => (bits as i16, 16),
            SoundFormat::Adpcm => {
                self.state = self.state.next(bits & 15);
                (self.state.sample, 4)
            }
        };
        self.shift = (self.shift + width) % 32;
        self.word += usize::from(self.shift == 0);
        Some(sample)
    }
}
