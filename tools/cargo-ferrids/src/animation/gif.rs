//! GIF, with a palette for each frame: exact up to 256 colours, and the nearest beyond.

use std::fs::File;
use std::io::{BufWriter, Write};

use anyhow::Result;
use gif::{DisposalMethod, Frame, Repeat};

use super::Band;

/// One pixel in this many trains the palette. With fewer, small things such as icons lose their colours.
const SAMPLING: i32 = 1;

pub struct Encoder(gif::Encoder<BufWriter<File>>);

impl Encoder {
    pub fn new(file: File, (width, height): (u32, u32)) -> Result<Self> {
        let mut encoder =
            gif::Encoder::new(BufWriter::new(file), width.try_into()?, height.try_into()?, &[])?;
        encoder.set_repeat(Repeat::Infinite)?;
        Ok(Self(encoder))
    }

    pub fn write(&mut self, band: &Band<'_>, centiseconds: u32) -> Result<()> {
        let (width, height) = (band.width.try_into()?, band.height.try_into()?);
        Ok(self.0.write_frame(&Frame {
            top: band.top.try_into()?,
            delay: centiseconds.try_into()?,
            dispose: DisposalMethod::Keep,
            ..Frame::from_rgb_speed(width, height, band.pixels, SAMPLING)
        })?)
    }

    pub fn finish(self) -> Result<()> {
        Ok(self.0.into_inner()?.flush()?)
    }
}
