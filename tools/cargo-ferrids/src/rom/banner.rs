//! The title and icon that a menu shows.

use anyhow::{Result, ensure};
use ferrids::math::Rgb15;
use ferrids_convert::picture::RgbaImage;
use ferrids_convert::tiles::Indexed;
use image::imageops::{self, FilterType};

use super::CRC;

const SIDE: usize = 32;

pub struct Banner {
    /// Up to three lines, and 127 UTF-16 units.
    text: String,
    /// Indices into `palette`, row by row. Index 0 is transparent.
    icon: Vec<u8>,
    palette: Vec<Rgb15>,
}

impl Banner {
    /// With the default icon, a cube under three lights.
    pub fn named(name: &str) -> Self {
        let face = |index: usize| {
            // In half pixels from the centre.
            let [x, y] = [index % SIDE, index / SIDE].map(|place| 2 * place as i32 - 31);
            match () {
                _ if x.abs() > 27 || 2 * y.abs() + x.abs() > 60 => 0,
                _ if 2 * y + x.abs() < 0 => 1,
                _ if x < 0 => 2,
                _ => 3,
            }
        };
        Self {
            text: name.chars().take(63).collect(),
            icon: (0..SIDE * SIDE).map(face).collect(),
            palette: [(0, 0, 0), (10, 27, 9), (29, 8, 5), (6, 11, 29)]
                .map(|(red, green, blue)| Rgb15::new(red, green, blue))
                .into(),
        }
    }

    pub fn set_lines(&mut self, lines: &[&str]) -> Result<()> {
        self.text = lines.join("\n");
        let (length, lines) = (self.text.encode_utf16().count(), self.text.lines().count());
        ensure!(
            length < 128,
            "the title, subtitle and author are {length} characters, and 127 fit"
        );
        ensure!(lines <= 3, "the title, subtitle and author are {lines} lines, and 3 fit");
        Ok(())
    }

    /// Scales the picture to 32x32, and cuts it down to 15 colours.
    pub fn set_icon(&mut self, picture: &RgbaImage) -> Result<()> {
        let scaled = imageops::resize(picture, SIDE as u32, SIDE as u32, FilterType::Triangle);
        let indexed = Indexed::new(&scaled, 15, false)?;
        self.palette = [&[Rgb15::BLACK], &indexed.palette[..]].concat();
        self.icon = indexed.indices;
        Ok(())
    }

    /// The title, and then any subtitle and author.
    pub fn lines(&self) -> impl Iterator<Item = &str> {
        self.text.lines()
    }

    /// The icon, as a menu shows it.
    pub fn png(&self) -> Result<Vec<u8>> {
        let channels = |color: &Rgb15| [color.red(), color.green(), color.blue()];
        let palette = self.palette.iter().flat_map(channels).map(|level| level << 3 | level >> 2);
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, SIDE as u32, SIDE as u32);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(Vec::from_iter(palette));
        encoder.set_trns(&[0][..]);
        encoder.write_header()?.write_image_data(&self.icon)?;
        Ok(bytes)
    }

    /// The header's title: twelve characters of upper-case ASCII.
    pub(super) fn short_title(&self) -> String {
        let first_line = self.text.chars().take_while(|&character| character != '\n');
        let printable = first_line.filter(|character| (' '..='~').contains(character));
        printable.take(12).collect::<String>().to_ascii_uppercase()
    }

    /// Version 1 of GBATEK's icon and title, with the same text in all six languages.
    pub(super) fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = vec![0; 0x20];
        for tile in 0..16 {
            for row in 0..8 {
                let pixels = &self.icon[(tile / 4 * 8 + row) * SIDE + tile % 4 * 8..][..8];
                bytes.extend(pixels.chunks(2).map(|pair| pair[0] | pair[1] << 4));
            }
        }
        bytes.extend(self.palette.iter().flat_map(|color| color.to_bits().to_le_bytes()));
        bytes.resize(0x240, 0);
        for _language in 0..6 {
            let units = self.text.encode_utf16().chain(std::iter::repeat(0));
            bytes.extend(units.take(128).flat_map(u16::to_le_bytes));
        }
        let crc = CRC.checksum(&bytes[0x20..]);
        bytes[..4].copy_from_slice([1, crc].map(u16::to_le_bytes).as_flattened());
        bytes
    }
}
