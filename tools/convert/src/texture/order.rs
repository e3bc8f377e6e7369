//! Keeping the palette of an indexed picture as its artist laid it out.

use std::str::FromStr;

use anyhow::{Context, Error, Result, bail, ensure};
use ferrids::gx::{TexImageParam, TextureFormat};
use ferrids::math::Rgb15;
use image::{Rgba, RgbaImage};

use super::{Options, Resize, Texture};
use crate::picture::Paletted;
use crate::quantize::{self, OPAQUE};

/// Where each colour goes in a palette.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PaletteOrder {
    /// As in an indexed file, unless that would take a larger format or change an index.
    #[default]
    Auto,
    /// As in the file, unused colours too. It must be an indexed PNG or Aseprite file.
    File,
    /// The colours in use, by value.
    Sorted,
}

impl FromStr for PaletteOrder {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_ascii_lowercase().as_str() {
            "auto" => Ok(Self::Auto),
            "file" => Ok(Self::File),
            "sorted" => Ok(Self::Sorted),
            _ => bail!("`{text}` is not auto, file or sorted"),
        }
    }
}

/// `file` in its own indices. `image` is the same picture, after any key and resizing.
pub(super) fn encode(file: &Paletted, image: &RgbaImage, options: &Options) -> Result<Texture> {
    use TextureFormat::{A3I5, A5I3, Palette4, Palette16, Palette256};
    let indices = fit(file, image, options.resize)?;
    let needed = indices.iter().max().map_or(0, |&last| usize::from(last) + 1);
    let color = |index: u8| file.colors[usize::from(index)];
    let format = options.format.0.unwrap_or(match (super::is_soft(image), file.colors.len()) {
        (true, ..=8) => A5I3,
        (true, _) => A3I5,
        (false, ..=4) => Palette4,
        (false, ..=16) => Palette16,
        (false, _) => Palette256,
    });
    let name = super::Format(Some(format));
    ensure!(
        matches!(format, Palette4 | Palette16 | Palette256 | A3I5 | A5I3),
        "the {name} format cannot keep a palette's order"
    );
    let room = options.palette_bytes.map_or(usize::MAX, |bytes| bytes / 2).min(format.max_colors());
    ensure!(needed <= room, "it uses colour {}, and its {name} palette holds {room}", needed - 1);

    let mut param =
        TexImageParam::NONE.with_format(format).with_size(image.width(), image.height());
    let texels = if matches!(format, A3I5 | A5I3) {
        super::with_alpha(indices, image, format)
    } else {
        let clear = indices.iter().find(|&&index| index != 0 && color(index)[3] < OPAQUE);
        if let Some(index) = clear {
            bail!("colour {index} is transparent, and only colour 0 can be; move it there");
        }
        param = param.with_color0_transparent(indices.contains(&0) && color(0)[3] < OPAQUE);
        quantize::pack(&indices, format.texel_bits())
    };
    let colors: Vec<Rgb15> = file.rgb15().take(room).collect();
    Ok(Texture { param, texels, blocks: Vec::new(), palette: quantize::palette_bytes(&colors) })
}

/// The file's indices, at the size of `image`.
fn fit(file: &Paletted, image: &RgbaImage, resize: Option<Resize>) -> Result<Vec<u8>> {
    let (width, height) = file.indices.dimensions();
    let scaled = resize == Some(Resize::Scale) && image.dimensions() != (width, height);
    let index = |(x, y, pixel): (u32, u32, &Rgba<u8>)| {
        let beneath = match scaled {
            true => (x * width / image.width(), y * height / image.height()),
            false => (x.min(width - 1), y.min(height - 1)),
        };
        // Two entries may hold one colour, so the pixel beneath is asked first.
        let mut indices = file.indices[beneath].0.into_iter().chain(0..=255);
        // Flattening layers leaves no colour in a hole.
        let fits = |color: &Rgba<u8>| color == pixel || color[3] == 0 && pixel.0 == [0; 4];
        indices.find(|&index| file.colors.get(usize::from(index)).is_some_and(fits))
    };
    image
        .enumerate_pixels()
        .map(index)
        .collect::<Option<_>>()
        .context("a pixel is not in its palette")
}
