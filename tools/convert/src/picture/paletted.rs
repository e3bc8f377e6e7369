//! Indexed pictures, with their palettes as the artist laid them out.

use std::io::Cursor;
use std::path::Path;

use ferrids::math::Rgb15;
use image::{GrayImage, Luma, Rgba};

use super::{HexColor, aseprite};

pub(crate) const NOT_PALETTED: &str = "it is not an indexed PNG, or an indexed Aseprite file with \
                                       one palette and no blending, so it has no palette to keep";

/// An indexed PNG or Aseprite file as it is stored.
pub(crate) struct Paletted {
    pub indices: GrayImage,
    pub colors: Vec<Rgba<u8>>,
}

impl Paletted {
    /// `None` for any other kind of picture. Give it only what [`decode`](super::decode) took.
    /// An Aseprite file gives its first `frames`, each below the one before, and a PNG only one.
    pub(crate) fn decode(
        bytes: &[u8],
        path: &Path,
        frames: usize,
        key: Option<HexColor>,
    ) -> Option<Self> {
        let (indices, mut colors) = match aseprite::is_aseprite(bytes) {
            true => aseprite::indexed(bytes, path, frames)?,
            false => png(bytes)?,
        };
        for Rgba([red, green, blue, alpha]) in &mut colors {
            if key == Some(HexColor([*red, *green, *blue])) {
                *alpha = 0;
            }
        }
        let whole = indices.iter().all(|&index| usize::from(index) < colors.len());
        whole.then_some(Self { indices, colors })
    }

    pub(crate) fn rgb15(&self) -> impl Iterator<Item = Rgb15> {
        self.colors.iter().map(|color| Rgb15::from_rgb8([color[0], color[1], color[2]]))
    }
}

fn png(bytes: &[u8]) -> Option<(GrayImage, Vec<Rgba<u8>>)> {
    let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info().ok()?;
    let info = reader.info();
    let palette = info.palette.as_ref().filter(|_| info.color_type == png::ColorType::Indexed)?;
    let alphas = info.trns.as_deref().unwrap_or_default();
    let color = |(index, &[red, green, blue]): (usize, &[u8; 3])| {
        Rgba([red, green, blue, *alphas.get(index).unwrap_or(&255)])
    };
    let colors = palette.as_chunks().0.iter().enumerate().map(color).collect();
    let orientation = super::flat::exif_orientation(info.exif_metadata.as_deref());
    let mut rows = vec![0; reader.output_buffer_size()?];
    let frame = reader.next_frame(&mut rows).ok()?;
    let bits = frame.bit_depth as usize;
    let indices = GrayImage::from_fn(frame.width, frame.height, |x, y| {
        let (row, bit) = (y as usize * frame.line_size, x as usize * bits);
        Luma([(rows[row + bit / 8] << (bit % 8)) >> (8 - bits)])
    });
    Some((super::flat::turned(indices, orientation).into_luma8(), colors))
}
