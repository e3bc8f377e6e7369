//! Pictures to the seven texture formats.

mod compressed;
mod order;
mod size;

use std::collections::HashSet;
use std::fmt;
use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Error, Result, ensure};
use ferrids::assets::TextureData;
use ferrids::gx::Wrap;
use ferrids::gx::{TexImageParam, TextureFormat};
use ferrids::math::Rgb15;
use image::RgbaImage;
pub use order::PaletteOrder;
pub use size::Resize;
pub(crate) use size::{has_at_most, nearest_size, pad, scale};

use crate::Sources;
use crate::picture::{self, HexColor, Paletted};
use crate::quantize::{self, OPAQUE};

/// A format by its name on the command line, or `auto`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Format(pub Option<TextureFormat>);

const NAMES: [(&str, Option<TextureFormat>); 8] = [
    ("auto", None),
    ("direct", Some(TextureFormat::Direct)),
    ("pal4", Some(TextureFormat::Palette4)),
    ("pal16", Some(TextureFormat::Palette16)),
    ("pal256", Some(TextureFormat::Palette256)),
    ("a3i5", Some(TextureFormat::A3I5)),
    ("a5i3", Some(TextureFormat::A5I3)),
    ("4x4", Some(TextureFormat::Compressed4x4)),
];

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
        Ok(Self(
            found
                .with_context(|| {
                    format!("`{text}` is not one of {}", NAMES.map(|entry| entry.0).join(", "))
                })?
                .1,
        ))
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(NAMES.iter().find(|entry| entry.1 == self.0).map_or("none", |entry| entry.0))
    }
}

/// How to convert a picture.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// `auto` keeps soft alpha, and otherwise takes the smallest palette that loses nothing, or 256.
    pub format: Format,
    /// Whether to spread rounding errors. The 4x4 format cannot.
    pub dither: bool,
    /// A colour that stands for transparent.
    pub color_key: Option<HexColor>,
    /// What to do about a size that the hardware does not take.
    pub resize: Option<Resize>,
    /// The most that the palette may take.
    pub palette_bytes: Option<usize>,
}

/// A texture's bytes, as the hardware reads them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Texture {
    /// The size, format and transparency.
    pub param: TexImageParam,
    /// The texels.
    pub texels: Vec<u8>,
    /// For the 4x4 format, each block's place in the palette and its mode.
    pub blocks: Vec<u8>,
    /// Two bytes a colour.
    pub palette: Vec<u8>,
}

impl Texture {
    /// As a game has it.
    pub fn data(&self) -> TextureData<'_> {
        let Self { param, texels, blocks, palette } = self;
        let wrap = |repeats, flips| match (repeats, flips) {
            (false, _) => Wrap::Clamp,
            (true, false) => Wrap::Repeat,
            (true, true) => Wrap::Mirror,
        };
        let data = TextureData::new(param.format(), param.width(), param.height(), texels)
            .with_palette_bytes(palette)
            .with_color0_transparent(param.color0_transparent())
            .with_wrap(
                wrap(param.repeat_s(), param.flip_s()),
                wrap(param.repeat_t(), param.flip_t()),
            );
        if blocks.is_empty() { data } else { data.with_blocks(blocks) }
    }

    /// The files to write, by the ending of their names.
    pub fn files(&self) -> impl Iterator<Item = (&'static str, &[u8])> {
        let parts =
            [("_tex.bin", &self.texels), ("_pal.bin", &self.palette), ("_idx.bin", &self.blocks)];
        parts
            .into_iter()
            .filter(|part| !part.1.is_empty())
            .map(|(ending, bytes)| (ending, bytes.as_slice()))
    }
}

impl fmt::Display for Texture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (param, format) = (self.param, Format(Some(self.param.format())));
        write!(
            f,
            "{}x{} {format}, {} bytes",
            param.width(),
            param.height(),
            self.texels.len() + self.blocks.len()
        )?;
        if !self.palette.is_empty() {
            write!(f, " and {} of palette", self.palette.len())?;
        }
        f.write_str(if param.color0_transparent() { "; colour 0 is transparent" } else { "" })
    }
}

/// The bytes of video memory that can hold textures.
pub(crate) const MEMORY: usize = 512 * 1024;

/// Reads and converts a picture.
pub fn convert(path: &Path, options: &Options, sources: &mut Sources) -> Result<Texture> {
    convert_in_order(path, options, PaletteOrder::Auto, sources)
}

/// As [`convert`], with a say in the order of the palette.
pub fn convert_in_order(
    path: &Path,
    options: &Options,
    order: PaletteOrder,
    sources: &mut Sources,
) -> Result<Texture> {
    let bytes = sources.read(path, picture::MAX_BYTES)?;
    let texture = encode_file(&bytes, path, options, order, sources)
        .with_context(|| path.display().to_string())?;
    if texture.texels.len() > MEMORY {
        sources.warn(
            path,
            format_args!(
                "at {texture}, it cannot be loaded: there are 512 KiB for all textures. \
                 Make the picture smaller, or use a format of fewer bits, such as pal16"
            ),
        );
    }
    if options.dither && texture.param.format() == TextureFormat::Compressed4x4 {
        sources.warn(path, "the 4x4 format is not dithered");
    }
    Ok(texture)
}

fn encode_file(
    bytes: &[u8],
    path: &Path,
    options: &Options,
    order: PaletteOrder,
    sources: &mut Sources,
) -> Result<Texture> {
    check_size(size::fitted(picture::dimensions(bytes, path)?, options.resize)?, options.format)?;
    let image = prepare(picture::decode(bytes, path, sources)?, options)?;
    let file = || Paletted::decode(bytes, path, 1, options.color_key);
    let kept = match order {
        PaletteOrder::File => {
            return order::encode(&file().context(picture::NOT_PALETTED)?, &image, options);
        }
        PaletteOrder::Auto if !options.dither => file().and_then(|file| {
            let format = Format(options.format.0.or_else(|| Some(choose_format(&image))));
            order::encode(&file, &image, &Options { format, ..*options }).ok()
        }),
        PaletteOrder::Auto | PaletteOrder::Sorted => None,
    };
    kept.map_or_else(|| encode(image, options), Ok)
}

fn prepare(mut image: RgbaImage, options: &Options) -> Result<RgbaImage> {
    if let Some(key) = options.color_key {
        key.key_out(&mut image);
    }
    size::fit(image, options.resize)
}

fn check_size((width, height): (u32, u32), format: Format) -> Result<()> {
    ensure!(
        format.0 != Some(TextureFormat::Compressed4x4) || width * height <= 1024 * 512,
        "a 4x4 texture is at most 1024x512, which fills a slot"
    );
    Ok(())
}

/// Converts a picture.
pub fn encode(image: RgbaImage, options: &Options) -> Result<Texture> {
    let image = prepare(image, options)?;
    check_size(image.dimensions(), options.format)?;
    let format = options.format.0.unwrap_or_else(|| choose_format(&image));
    let mut param =
        TexImageParam::NONE.with_format(format).with_size(image.width(), image.height());
    let allowed = options.palette_bytes.map(|bytes| bytes / 2);
    let count = allowed.unwrap_or(usize::MAX).min(format.max_colors());
    ensure!(format == TextureFormat::Direct || count >= 2, "a palette needs at least 4 bytes");

    let mut blocks = Vec::new();
    let (texels, colors) = match format {
        TextureFormat::Direct | TextureFormat::None => (direct(&image, options.dither), Vec::new()),
        TextureFormat::Compressed4x4 => {
            let encoded = compressed::encode(&image, allowed.map(|_| count));
            blocks = encoded.blocks;
            (encoded.texels, encoded.palette)
        }
        TextureFormat::A3I5 | TextureFormat::A5I3 => {
            translucent(&image, format, count, options.dither)
        }
        TextureFormat::Palette4 | TextureFormat::Palette16 | TextureFormat::Palette256 => {
            let has_holes = image.pixels().any(|pixel| pixel[3] < OPAQUE);
            param = param.with_color0_transparent(has_holes);
            let (indices, mut colors) = match has_holes {
                true => quantize::index_with_transparency(&image, count, options.dither),
                false => quantize::index(&image, count, OPAQUE, options.dither),
            };
            colors.splice(..0, has_holes.then_some(Rgb15::BLACK));
            (quantize::pack(&indices, format.texel_bits()), colors)
        }
    };
    Ok(Texture { param, texels, blocks, palette: quantize::palette_bytes(&colors) })
}

/// Whether any of it is neither solid nor clear.
fn is_soft(image: &RgbaImage) -> bool {
    image.pixels().any(|pixel| (16..240).contains(&pixel[3]))
}

/// Never 4x4, which needs two banks and blurs.
pub(crate) fn choose_format(image: &RgbaImage) -> TextureFormat {
    let soft = is_soft(image);
    let seen = |pixel: &image::Rgba<u8>| pixel[3] >= if soft { 4 } else { OPAQUE };
    let colors: HashSet<Option<Rgb15>> = image
        .pixels()
        .map(|pixel| seen(pixel).then(|| Rgb15::from_rgb8([pixel[0], pixel[1], pixel[2]])))
        .collect();
    match (soft, colors.len()) {
        (true, _) if colors.iter().flatten().count() <= 8 => TextureFormat::A5I3,
        (true, _) => TextureFormat::A3I5,
        (false, ..=4) => TextureFormat::Palette4,
        (false, ..=16) => TextureFormat::Palette16,
        (false, _) => TextureFormat::Palette256,
    }
}

/// Halfwords, with bit 15 set where the picture is opaque.
pub fn direct(image: &RgbaImage, dither: bool) -> Vec<u8> {
    let colors = quantize::map_pixels(image, dither, |color| {
        (quantize::snap(color), quantize::expand(quantize::snap(color)))
    });
    let texel = |(color, pixel): (Rgb15, &image::Rgba<u8>)| {
        color.to_bits() | u16::from(pixel[3] >= OPAQUE) << 15
    };
    colors.into_iter().zip(image.pixels()).map(texel).flat_map(u16::to_le_bytes).collect()
}

fn translucent(
    image: &RgbaImage,
    format: TextureFormat,
    count: usize,
    dither: bool,
) -> (Vec<u8>, Vec<Rgb15>) {
    let top = 0xFF >> format.max_colors().ilog2();
    let (indices, colors) = quantize::index(image, count, (127 / top + 1) as u8, dither);
    (with_alpha(indices, image, format), colors)
}

/// Puts each pixel's alpha above its index.
fn with_alpha(indices: Vec<u8>, image: &RgbaImage, format: TextureFormat) -> Vec<u8> {
    let index_bits = format.max_colors().ilog2();
    let top = 0xFF >> index_bits;
    let alpha = |pixel: &image::Rgba<u8>| ((u32::from(pixel[3]) * top + 127) / 255) as u8;
    let texel = |(index, pixel)| alpha(pixel) << index_bits | index;
    indices.into_iter().zip(image.pixels()).map(texel).collect()
}
