//! What the formats without layers say beside their pixels, and the formats that are not read.

use std::io::Cursor;

use ferrids_convert::Sources;
use ferrids_convert::texture::{self, PaletteOrder};
use image::{ImageEncoder, ImageFormat, RgbaImage};
use moxcms::ColorProfile;

use super::writer::{dwords, words};
use super::{BLUE, RED, pixels, pixels_of, read, refusal};
use crate::folder;

const TEAL: [u8; 4] = [60, 180, 160, 255];

#[test]
fn a_format_that_is_not_read_is_named_by_its_bytes_or_its_ending() {
    let zip = |kind: &str| [&b"PK\x03\x04"[..], &[0; 26], b"mimetype", kind.as_bytes()].concat();
    for (ending, start, name) in [
        ("psd", &b"8BPS\0\x01"[..], "Photoshop"),
        ("xcf", b"gimp xcf v011", "GIMP"),
        ("kra", &zip("application/x-krita"), "Krita"),
        ("ora", &zip("image/openraster"), "OpenRaster"),
        ("pxo", &zip("application/x-pixelorama"), "Pixelorama"),
        ("piskel", b"{\"modelVersion\":2,\"piskel\":{", "Piskel"),
        ("svg", b"<?xml version=\"1.0\"?>\n<svg ", "SVG"),
        ("TIF", b"II*\0\x08", "TIFF"),
        ("avif", b"\0\0\0\x1Cftypavif", "AVIF"),
        ("heic", b"\0\0\0\x18ftypheic", "HEIC"),
        ("qoi", b"qoif", "QOI"),
        ("pcx", b"\x0A\x05\x01\x08", "PCX"),
        ("ppm", b"P6\n8 8\n255\n", "Netpbm"),
        ("ico", b"\0\0\x01\0\x01\0\x10\x10\0\0\x01\0\x20\0", "ICO"),
        ("dds", b"DDS |", "DDS"),
        ("ktx2", b"\xABKTX 20\xBB", "KTX"),
    ] {
        let bytes = [start, &[0; 64]].concat();
        for error in [refusal("a.png", &bytes), refusal(&format!("a.{ending}"), b"unknown")] {
            assert!(error.contains(name) && error.contains("PNG"), "{name}: {error}");
            assert!(error.contains("which is not read") && !error.contains("damaged"), "{error}");
        }
    }
    assert!(refusal("a.png", b"version https://git-lfs.github.com/spec/v1").contains("lfs pull"));
    assert!(refusal("a.png", b"").contains("empty"));
    assert!(super::read_with(&[("a.psd", &crate::png(1, 1, RED))], &Default::default()).is_ok());
}

#[test]
fn a_rare_kind_of_jpeg_is_named() {
    let mut file = Cursor::new(Vec::new());
    image::RgbImage::new(8, 8).write_to(&mut file, ImageFormat::Jpeg).unwrap();
    let frame = file.get_ref().windows(2).position(|it| it == [0xFF, 0xC0]).unwrap();
    for (marker, bits, name) in
        [(0xC9, 8, "arithmetic"), (0xC3, 8, "lossless"), (0xC1, 12, "12-bit")]
    {
        let mut bytes = file.get_ref().clone();
        (bytes[frame + 1], bytes[frame + 4]) = (marker, bits);
        let error = refusal("a.jpg", &bytes);
        assert!(error.contains(name) && !error.contains("damaged"), "{error}");
    }
}

#[test]
fn a_gamma_or_a_profile_is_a_warning_only_where_it_would_change_the_colours() {
    let with_gamma = |gamma, color: [u8; 4]| {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, 1, 1);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_source_gamma(png::ScaledFloat::new(gamma));
        encoder.write_header().unwrap().write_image_data(&color).unwrap();
        bytes
    };
    let with_profile = |profile: ColorProfile| {
        let mut bytes = Vec::new();
        let mut encoder = image::codecs::png::PngEncoder::new(&mut bytes);
        encoder.set_icc_profile(profile.encode().unwrap()).unwrap();
        encoder.write_image(&TEAL, 1, 1, image::ExtendedColorType::Rgba8).unwrap();
        bytes
    };
    assert_eq!(pixels(&with_gamma(0.45455, TEAL)), [[TEAL]]);
    assert_eq!(pixels(&with_gamma(1.0, RED)), [[RED]]);
    assert_eq!(pixels(&with_profile(ColorProfile::new_srgb())), [[TEAL]]);
    for (bytes, named) in [
        (with_gamma(1.0, TEAL), "its gamma of 1.00 is not applied"),
        (with_profile(ColorProfile::new_adobe_rgb()), "its colour profile is not applied"),
    ] {
        let (frames, warnings) = read(&bytes);
        assert!(pixels_of(&frames) == [[TEAL]] && warnings.contains(named), "{warnings}");
    }
}

#[test]
fn an_indexed_picture_that_exif_turns_keeps_its_palette() {
    let mut info = png::Info::with_size(16, 8);
    // A quarter turn clockwise.
    let exif = [&b"II*\0"[..], &words(&[8, 0, 1, 0x0112, 3, 1, 0, 6, 0, 0, 0])].concat();
    (info.color_type, info.exif_metadata) = (png::ColorType::Indexed, Some(exif.into()));
    info.palette = Some([0, 0, 255, 255, 0, 0].as_slice().into());
    let (mut bytes, indices) = (Vec::new(), Vec::from_iter((0..128).map(|at| u8::from(at == 0))));
    let encoder = png::Encoder::with_info(&mut bytes, info).unwrap();
    encoder.write_header().unwrap().write_image_data(&indices).unwrap();
    let (folder, sources) = (folder(&[("a", &bytes)]), &mut Sources::default());
    let path = folder.path().join("a");
    let texture =
        texture::convert_in_order(&path, &Default::default(), PaletteOrder::File, sources);
    let texture = texture.unwrap();
    assert_eq!((texture.param.height(), &texture.texels[..2]), (16, &[0, 1 << 6][..]));
}

#[test]
fn exif_turns_a_picture_with_or_without_a_jpegs_prefix() {
    for prefix in [&b""[..], b"Exif\0\0"] {
        let mut bytes = Vec::new();
        let mut encoder = image::codecs::webp::WebPEncoder::new_lossless(&mut bytes);
        // Mirrored.
        let exif = [prefix, b"II*\0", &words(&[8, 0, 1, 0x0112, 3, 1, 0, 2, 0, 0, 0])].concat();
        encoder.set_exif_metadata(exif).unwrap();
        encoder.write_image(&[RED, BLUE].concat(), 2, 1, image::ExtendedColorType::Rgba8).unwrap();
        assert_eq!(pixels(&bytes), [[BLUE, RED]]);
    }
}

#[test]
fn a_tgas_extension_says_what_its_fourth_channel_is() {
    let tga = |kind: Option<u8>, [red, green, blue, alpha]: [u8; 4]| {
        let mut bytes =
            [words(&[0, 2, 0, 0, 0, 0, 1, 1, 0x0020]), vec![blue, green, red, alpha]].concat();
        if let Some(kind) = kind {
            let area = [&words(&[495])[..], &[0; 492], &[kind]].concat();
            bytes.extend([&area, &dwords(&[22, 0]), &b"TRUEVISION-XFILE.\0"[..]].concat());
        }
        pixels(&bytes)[0][0]
    };
    assert_eq!(tga(None, [255, 0, 0, 0]), RED);
    assert_eq!(tga(None, [20, 0, 0, 51]), [20, 0, 0, 51]);
    assert_eq!([0, 2].map(|kind| tga(Some(kind), [255, 0, 0, 51])), [RED; 2]);
    assert_eq!(tga(Some(3), [255, 0, 0, 0])[3], 0);
    assert_eq!(tga(Some(4), [20, 0, 0, 51]), [100, 0, 0, 51]);
}

#[test]
fn a_bmp_has_alpha_where_its_header_says_so() {
    let masked = |pixels: [[u8; 4]; 2]| {
        let (image, mut file) =
            (RgbaImage::from_raw(2, 1, pixels.concat()), Cursor::new(Vec::new()));
        image.unwrap().write_to(&mut file, ImageFormat::Bmp).unwrap();
        file.into_inner()
    };
    assert_eq!(pixels(&masked([RED, [0, 0, 255, 9]])), [[RED, [0, 0, 255, 9]]]);
    assert_eq!(pixels(&masked([[255, 0, 0, 0], [0, 0, 255, 0]])), [[RED, BLUE]]);
    let plain = |second: u32| {
        let header = [62, 0, 54, 40, 2, 1, 32 << 16 | 1, 0, 8, 0, 0, 0, 0];
        read(&[b"BM".to_vec(), dwords(&header), dwords(&[0xFF_0000, second])].concat())
    };
    assert_eq!(plain(0xFF).1, "");
    let (frames, warnings) = plain(0xFF00_00FF);
    assert!(pixels_of(&frames) == [[RED, BLUE]] && warnings.contains("seem to have alpha"));
}
