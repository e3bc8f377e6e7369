//! Music that plays as it is read.

use embedded_io::{Seek, SeekFrom};

use super::{Place, read_header};
use crate::assets::file::{MAGIC, STREAM_WORDS, checksum};
use crate::assets::{Adpcm, SoundFormat};
use crate::storage::StorageError::{self, DamagedFile};
use crate::storage::{File, Files, Sector};

/// Recorded music in the ROM, from `stream_file!`, for [`Files::stream`].
///
/// It only says where the music is, and so takes no RAM. Playing it reads the card in every few frames.
///
/// ```no_run
/// # use ferrids::{prelude::*, storage::{StorageError, StreamFile}};
/// # fn run(ds: Ds, theme: StreamFile) -> Result<(), StorageError> {
/// let music = ds.files.stream(theme)?;
/// ferrids::println!("{} samples a second", music.rate());
/// # Ok(()) }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct StreamFile(Place);

impl StreamFile {
    #[doc(hidden)]
    pub const fn at(place: Place) -> Self {
        Self(place)
    }

    #[doc(hidden)]
    pub const fn place(&self) -> Place {
        self.0
    }
}

/// The left and right samples of a [`StreamFile`], for [`Sound`](crate::sound::Sound)'s `play_stream`.
///
/// It holds one sector at a time, however long the music is, and needs no heap. If a sector cannot be
/// read or is damaged, the samples end, and [`error`](Self::error) says why.
///
/// ```no_run
/// # use ferrids::{prelude::*, storage::StreamFile};
/// # fn run(mut ds: Ds, theme: StreamFile) {
/// let music = ds.files.stream(theme).unwrap();
/// # #[cfg(feature = "alloc")]
/// ds.sound.play_stream(music.rate(), music).unwrap();
/// # }
/// ```
#[derive(Debug)]
pub struct SoundStream {
    file: File,
    format: SoundFormat,
    rate: u32,
    stereo: bool,
    sectors: u32,
    loop_sector: Option<u32>,
    next_sector: u32,
    /// The checksum, the count of samples, and each side's words.
    sector: [u32; 2 + STREAM_WORDS],
    /// How many of this sector's samples are still to come.
    left: u32,
    /// Where the left side's next sample is, in bits.
    bit: usize,
    states: [Adpcm; 2],
    error: Option<StorageError>,
}

impl Files {
    /// Opens music to stream.
    pub fn stream(&self, file: StreamFile) -> Result<SoundStream, StorageError> {
        let (mut file, mut body) = (self.open_place(file.0)?, [0; 5]);
        let header = read_header(&mut file, *b"STRM", size_of_val(&body))?;
        file.read_words(&mut body)?;
        let [format, rate, sides @ 1..=2, sectors, loop_sector] = body else {
            return Err(DamagedFile);
        };
        let format = SoundFormat::from_number(format);
        Ok(SoundStream {
            file,
            format: format
                .filter(|_| header.checksum == checksum(MAGIC, &body))
                .ok_or(DamagedFile)?,
            rate,
            stereo: sides == 2,
            sectors,
            loop_sector: (loop_sector < sectors).then_some(loop_sector),
            next_sector: 0,
            sector: [0; _],
            left: 0,
            bit: 0,
            states: Default::default(),
            error: None,
        })
    }
}

impl SoundStream {
    /// Samples a second.
    pub fn rate(&self) -> u32 {
        self.rate
    }

    /// Why the samples ended early, if they did.
    pub fn error(&self) -> Option<StorageError> {
        self.error
    }

    /// Goes back to the start, and forgets any error.
    pub fn rewind(&mut self) {
        (self.next_sector, self.left, self.error) = (0, 0, None);
    }

    /// Nothing at the end.
    #[inline(never)]
    fn refill(&mut self) -> Option<()> {
        if self.next_sector == self.sectors {
            self.next_sector = self.loop_sector?;
        }
        if self.error.is_none() {
            self.error = self.read_sector().err();
        }
        self.error.is_none().then_some(())
    }

    fn read_sector(&mut self) -> Result<(), StorageError> {
        self.file.seek(SeekFrom::Start((1 + u64::from(self.next_sector)) * Sector::SIZE as u64))?;
        self.file.read_words(&mut self.sector)?;
        let [sum, count, ..] = self.sector;
        let (header, side) = (self.format.header_words(), STREAM_WORDS >> u8::from(self.stereo));
        let room = (side - header) * self.format.samples_per_word();
        if sum != checksum(MAGIC, &self.sector[1..]) || !(1..=room).contains(&(count as usize)) {
            return Err(DamagedFile);
        }
        self.states = [2, 2 + STREAM_WORDS / 2].map(|at| Adpcm::from_header(self.sector[at]));
        (self.left, self.bit) = (count, 32 * (2 + header));
        self.next_sector += 1;
        Ok(())
    }

    #[inline(always)]
    fn sample(&mut self, side: usize) -> i16 {
        let bits = self.sector[self.bit / 32 + side * STREAM_WORDS / 2] >> (self.bit % 32);
        match self.format {
            SoundFormat::Pcm8 => (bits << 8) as i16,
            SoundFormat::Pcm16 => bits as i16,
            SoundFormat::Adpcm => {
                self.states[side] = self.states[side].next(bits & 15);
                self.states[side].sample
            }
        }
    }
}

impl Iterator for SoundStream {
    type Item = [i16; 2];

    #[inline]
    fn next(&mut self) -> Option<[i16; 2]> {
        if self.left == 0 {
            self.refill()?;
        }
        let left = self.sample(0);
        let right = if self.stereo { self.sample(1) } else { left };
        self.bit += [8, 16, 4][self.format as usize];
        self.left -= 1;
        Some([left, right])
    }
}
