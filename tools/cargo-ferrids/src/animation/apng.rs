//! Animated PNG, which loses nothing.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};

use anyhow::{Context, Result};
use crc::{CRC_32_ISO_HDLC, Crc};

use super::Band;

pub struct Encoder {
    writer: png::Writer<File>,
    frames: u32,
}

impl Encoder {
    pub fn new(file: File, (width, height): (u32, u32)) -> Result<Self> {
        let mut encoder = png::Encoder::new(file, width, height);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_filter(png::Filter::Up);
        // The count of frames comes first in the file, so `finish` corrects it.
        encoder.set_animated(u32::MAX, 0)?;
        Ok(Self { writer: encoder.write_header()?, frames: 0 })
    }

    pub fn write(&mut self, band: &Band<'_>, milliseconds: u32) -> Result<()> {
        match milliseconds.try_into() {
            Ok(milliseconds) => self.writer.set_frame_delay(milliseconds, 1000)?,
            Err(_) => self.writer.set_frame_delay((milliseconds / 10).try_into()?, 100)?,
        }
        // Each of these is checked against the other's last value.
        self.writer.reset_frame_position()?;
        self.writer.set_frame_dimension(band.width, band.height)?;
        self.writer.set_frame_position(0, band.top)?;
        self.frames += 1;
        Ok(self.writer.write_image_data(band.pixels)?)
    }

    /// `file` is the one that it writes to.
    pub fn finish(self, mut file: &File) -> Result<()> {
        self.writer.finish()?;
        let mut header = [0; 64];
        file.rewind()?;
        file.read_exact(&mut header)?;
        let at = memchr::memmem::find(&header, b"acTL").context("the PNG is not animated")?;
        let chunk = [*b"acTL", self.frames.to_be_bytes(), [0; 4]].concat();
        file.seek(SeekFrom::Start(at as u64))?;
        file.write_all(&chunk)?;
        Ok(file.write_all(&Crc::<u32>::new(&CRC_32_ISO_HDLC).checksum(&chunk).to_be_bytes())?)
    }
}
