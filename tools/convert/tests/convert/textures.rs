//! Textures, read back by a decoder written from GBATEK.

use std::io::Cursor;

use ferrids::gx::TextureFormat::{self, *};
use ferrids_convert::texture::{self, Format, Options, Resize, Texture};
use ferrids_convert::{Sources, picture};
use image::{ImageFormat, Rgba, RgbaImage};

use crate::{folder, png, shared};

const FORMATS: [TextureFormat; 7] =
    [Direct, Palette4, Palette16, Palette256, A3I5, A5I3, Compressed4x4];

/// Red, green, blue and alpha, each of 5 bits.
pub fn texel(texture: &Texture, x: usize, y: usize) -> [usize; 4] {
    let half =
        |bytes: &[u8], at: usize| usize::from(bytes[2 * at]) | usize::from(bytes[2 * at + 1]) << 8;
    let rgba = |bits: usize, alpha: usize| [bits & 31, bits >> 5 & 31, bits >> 10 & 31, alpha];
    let color = |index: usize| rgba(half(&texture.palette, index), 31);
    let field = |at: usize, bits: usize| {
        usize::from(texture.texels[at * bits / 8]) >> (at * bits % 8) & ((1 << bits) - 1)
    };
    let width = texture.param.width() as usize;
    let at = y * width + x;
    match texture.param.format() {
        Direct => rgba(half(&texture.texels, at), (half(&texture.texels, at) >> 15) * 31),
        A3I5 => rgba(
            half(&texture.palette, field(at, 8) & 31),
            (field(at, 8) >> 5) * 4 + (field(at, 8) >> 6),
        ),
        A5I3 => rgba(half(&texture.palette, field(at, 8) & 7), field(at, 8) >> 3),
        Compressed4x4 => {
            let block = y / 4 * width / 4 + x / 4;
            let (value, info) =
                (field(block * 16 + y % 4 * 4 + x % 4, 2), half(&texture.blocks, block));
            let base = (info & 0x3FFF) * 2;
            let mix = |a: usize, b: usize| {
                [0, 1, 2, 3].map(|i| (color(base)[i] * a + color(base + 1)[i] * b) / 8)
            };
            match (info >> 14, value) {
                (0 | 1, 3) => [0; 4],
                (1, 2) => mix(4, 4),
                (3, 2) => mix(5, 3),
                (3, 3) => mix(3, 5),
                _ => color(base + value),
            }
        }
        format => match field(at, format.texel_bits()) {
            0 if texture.param.color0_transparent() => [0; 4],
            index => color(index),
        },
    }
}

fn as_format(format: TextureFormat) -> Options {
    Options { format: Format(Some(format)), ..Options::default() }
}

fn psnr(image: &RgbaImage, texture: &Texture) -> f64 {
    let error = |(x, y, pixel): (u32, u32, &Rgba<u8>)| {
        let shown = texel(texture, x as usize, y as usize);
        (0..3).map(|i| (shown[i] as f64 * 255.0 / 31.0 - f64::from(pixel[i])).powi(2)).sum::<f64>()
    };
    10.0 * (255.0 * 255.0 * (image.len() / 4 * 3) as f64
        / image.enumerate_pixels().map(error).sum::<f64>())
    .log10()
}

#[needs::shared_files]
fn quality_is_at_least_ptexconvs_with_no_larger_palette() {
    let peers =
        [("neon.png", 2048, [29.74, 33.23, 23.86]), ("photo.png", 3072, [32.55, 37.98, 29.39])];
    for (name, bytes, scores) in peers {
        let path = shared(&format!("images/{name}"));
        let image = image::open(path).unwrap().into_rgba8();
        for ((format, limit), score) in
            [(Compressed4x4, bytes), (Palette256, 512), (Palette16, 32)].into_iter().zip(scores)
        {
            let texture = texture::encode(image.clone(), &as_format(format)).unwrap();
            assert!(
                psnr(&image, &texture) >= score && texture.palette.len() <= limit,
                "{name} as {format:?}"
            );
        }
    }
}

#[test]
fn every_format_holds_three_colours_and_holes_exactly() {
    let mut rng = fastrand::Rng::with_seed(1);
    for format in FORMATS.repeat(8) {
        let colors = [0; 3].map(|_| [rng.usize(..32), rng.usize(..32), rng.usize(..32), 31]);
        let (width, height) = (8 << rng.u32(..3), 8 << rng.u32(..2));
        let texels: Vec<[usize; 4]> =
            (0..width * height).map(|_| *colors.get(rng.usize(..4)).unwrap_or(&[0; 4])).collect();
        let image = RgbaImage::from_fn(width, height, |x, y| {
            Rgba(texels[(y * width + x) as usize].map(|level| (level * 255 / 31) as u8))
        });
        let texture = texture::encode(image.clone(), &as_format(format)).unwrap();
        for (at, expected) in texels.into_iter().enumerate() {
            let got = texel(&texture, at % width as usize, at / width as usize);
            assert!(
                got == expected || got[3] + expected[3] == 0,
                "{format:?}: {got:?} is not {expected:?}"
            );
        }
        assert_eq!(texture::encode(image, &as_format(format)).unwrap(), texture);
    }
}

#[test]
fn alpha_keeps_as_many_levels_as_the_format_has() {
    let fade = RgbaImage::from_fn(256, 8, |x, _| Rgba([200, 0, 0, x as u8]));
    for (format, within) in [(A5I3, 0.5), (A3I5, 3.0)] {
        let texture = texture::encode(fade.clone(), &as_format(format)).unwrap();
        assert!(
            (0..256).all(
                |x| (texel(&texture, x, 0)[3] as f64 - x as f64 * 31.0 / 255.0).abs() <= within
            )
        );
    }
}

#[test]
fn the_automatic_format_is_the_smallest_that_serves() {
    let chosen = |colors: u32, alpha: u8| {
        let image = RgbaImage::from_fn(32, 32, |x, y| {
            Rgba([
                ((y * 32 + x) % colors % 32 * 8) as u8,
                ((y * 32 + x) % colors / 32 * 8) as u8,
                0,
                alpha,
            ])
        });
        texture::encode(image, &Options::default()).unwrap().param.format()
    };
    let cases = [
        chosen(4, 255),
        chosen(5, 255),
        chosen(20, 255),
        chosen(999, 255),
        chosen(8, 99),
        chosen(9, 99),
    ];
    assert_eq!(cases, [Palette4, Palette16, Palette256, Palette256, A5I3, A3I5]);
}

#[test]
fn dithering_keeps_the_mean_and_a_key_makes_holes() {
    let grey = RgbaImage::from_pixel(64, 64, Rgba([12, 12, 12, 255]));
    let dithered =
        texture::encode(grey.clone(), &Options { dither: true, ..as_format(Direct) }).unwrap();
    let mean =
        (0..4096).map(|at| texel(&dithered, at % 64, at / 64)[0]).sum::<usize>() as f64 / 4096.0;
    assert!((mean - 12.0 * 31.0 / 255.0).abs() < 0.002, "{mean}");
    for format in FORMATS {
        let keyed = texture::encode(
            grey.clone(),
            &Options { color_key: "0c0C0c".parse().ok(), ..as_format(format) },
        )
        .unwrap();
        assert_eq!(texel(&keyed, 9, 9)[3], 0);
    }
}

#[test]
fn a_palette_keeps_to_its_limit_and_makes_the_most_of_it() {
    let mut rng = fastrand::Rng::with_seed(2);
    let noise = RgbaImage::from_fn(32, 32, |_, _| Rgba(rng.u32(..).to_le_bytes()));
    let opaque = RgbaImage::from_fn(32, 32, |_, _| Rgba((rng.u32(..) | 255 << 24).to_le_bytes()));
    for (format, bytes) in
        FORMATS.into_iter().flat_map(|format| [4, 6, 10, 64].map(|bytes| (format, bytes)))
    {
        let options = Options { palette_bytes: Some(bytes), ..as_format(format) };
        let [holed, texture] =
            [&noise, &opaque].map(|image| texture::encode(image.clone(), &options).unwrap());
        assert!(holed.palette.len() <= bytes && texture.palette.len() <= bytes);
        // One grey is out by the noise's variance, and each colour more takes a share of the cube.
        let most = match format {
            Direct => 32_768,
            Compressed4x4 | Palette4 => 4,
            A5I3 => 8,
            Palette16 => 16,
            _ => 32,
        };
        let colors = match format {
            Direct => most,
            // Its colours come in pairs.
            Compressed4x4 => most.min(bytes / 4 * 2),
            _ => most.min(bytes / 2),
        };
        let ideal = 10.0 * (12.0 * (colors as f64).powf(2.0 / 3.0)).log10();
        let score = psnr(&opaque, &texture);
        assert!(score > ideal - 1.0, "{format:?} in {bytes} bytes: {score} of {ideal}");
    }
}

#[test]
fn an_odd_size_is_padded_scaled_or_explained() {
    let image = RgbaImage::from_fn(100, 36, |x, _| Rgba([if x < 50 { 255 } else { 0 }, 0, 0, 255]));
    let error = texture::encode(image.clone(), &Options::default()).unwrap_err().to_string();
    assert!(error.contains("100x36") && error.contains("64x32 and 128x64"), "{error}");
    for (resize, height, edge) in [(Resize::Pad, 64, 50), (Resize::Scale, 32, 64)] {
        let texture =
            texture::encode(image.clone(), &Options { resize: Some(resize), ..as_format(Direct) })
                .unwrap();
        assert_eq!((texture.param.width(), texture.param.height()), (128, height));
        assert_eq!([edge - 2, edge + 1].map(|x| texel(&texture, x, 31)[0]), [31, 0]);
    }
}

fn read(bytes: &[u8]) -> Result<RgbaImage, String> {
    picture::read(&folder(&[("a.png", bytes)]).path().join("a.png"), &mut Sources::default())
        .map_err(|error| format!("{error:#}"))
}

#[test]
fn jpeg_and_bmp_are_read_whole_or_refused() {
    let image = image::RgbImage::from_fn(64, 64, |x, y| image::Rgb([200, x as u8, y as u8]));
    for format in [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::Bmp] {
        let mut file = Cursor::new(Vec::new());
        image.write_to(&mut file, format).unwrap();
        let file = file.into_inner();
        assert!(read(&file).unwrap()[(30, 30)][0].abs_diff(200) < 4);
        let error = read(&file[..file.len() * 7 / 8]).unwrap_err();
        assert!(error.contains("a.png") && error.contains("truncated"), "{error}");
    }
    assert!(read(b"hello").unwrap_err().contains("not a PNG, JPEG, BMP, TGA, GIF or WebP"));
    assert!(read(&png(9000, 1, [0; 4])).unwrap_err().contains("9000x1"));
}

#[needs::shared_files]
fn every_kind_of_png_converts_to_every_format() {
    let suite = shared("images/pngsuite");
    let convert = |name: &str, format| {
        texture::convert(&suite.join(name), &as_format(format), &mut Sources::default()).unwrap()
    };
    let names = std::fs::read_dir(&suite)
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let names = Vec::from_iter(names.filter(|name| name.ends_with(".png")));
    assert!(["basi", "tb"].iter().all(|kind| names.iter().any(|name| name.starts_with(kind))));
    for name in names {
        let textures = FORMATS.map(|format| convert(&name, format));
        // The suite's interlaced files are twins of its plain ones, and its tb files have a clear corner.
        assert_eq!(convert(&name.replace("basi", "basn"), Direct), textures[0]);
        assert!(
            !name.starts_with("tb") || textures.iter().all(|texture| texel(texture, 0, 0)[3] == 0),
            "{name}"
        );
    }
}
