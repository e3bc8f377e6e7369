//! Telling which format a picture is in, also where it is one that is not read.

use std::path::Path;

use anyhow::{Result, bail};
use image::ImageFormat::{self, Bmp, Gif, Jpeg, Png, Tga, WebP};

use super::aseprite;

const READ_ENDINGS: &str = "apng ase aseprite bmp dib gif jfif jpe jpeg jpg png tga webp";

const PNG: &str = "export it as a PNG";
const SHEET: &str = "export it as a PNG sheet or a GIF";
const SOURCE: &str = "use the picture that it was made from, or export it as a PNG";

/// A format that is not read: its name, its endings, what to do, and its marks. A mark is bytes at
/// an offset.
type Unread = (&'static str, &'static str, &'static str, &'static [(usize, &'static [u8])]);

const UNREAD: &[Unread] = &[
    ("a Photoshop (PSD) file", "psd psb", PNG, &[(0, b"8BPS")]),
    ("a GIMP (XCF) file", "xcf", PNG, &[(0, b"gimp xcf")]),
    ("a Krita (KRA) file", "kra krz", PNG, &[(38, b"application/x-kr")]),
    ("an OpenRaster (ORA) file", "ora", PNG, &[(38, b"image/openraster")]),
    ("a Paint.NET (PDN) file", "pdn", PNG, &[(0, b"PDN3")]),
    ("a Clip Studio file", "clip", PNG, &[(0, b"CSFCHUNK")]),
    ("a Paint Shop Pro file", "psp pspimage", PNG, &[(0, b"Paint Shop Pro")]),
    ("an Affinity file", "af afphoto afdesign", PNG, &[(0, b"\0\xFFKA")]),
    ("a Procreate file", "procreate", PNG, &[]),
    ("a PaintTool SAI file", "sai sai2", PNG, &[]),
    ("a MediBang or FireAlpaca file", "mdp", PNG, &[(0, b"mdipack")]),
    ("a Pixelorama (PXO) file", "pxo", SHEET, &[(38, b"application/x-pixelorama"), (0, b"GCPF")]),
    ("a Piskel file", "piskel", SHEET, &[(0, b"{\"modelVersion\"")]),
    ("a Pyxel Edit file", "pyxel", SHEET, &[]),
    ("a Pixilart file", "pixil", SHEET, &[]),
    ("a GraphicsGale file", "gal", SHEET, &[(0, b"Gale1"), (0, b"GaleX")]),
    ("a Pro Motion file", "pmp", SHEET, &[]),
    ("an FLI or FLC animation", "fli flc", SHEET, &[(4, b"\x11\xAF"), (4, b"\x12\xAF")]),
    ("an MNG animation", "mng", SHEET, &[(0, b"\x8AMNG")]),
    ("an SVG drawing", "svg svgz", "export it as a PNG of the size that you want", &[]),
    ("a PDF, EPS or Illustrator file", "pdf eps ai", PNG, &[(0, b"%PDF"), (0, b"%!PS")]),
    ("a TIFF file", "tif tiff", PNG, &[(0, b"II*\0"), (0, b"MM\0*"), (0, b"II+\0"), (0, b"MM\0+")]),
    ("an AVIF file", "avif", PNG, &[(4, b"ftypavi")]),
    ("a HEIF (HEIC) file", "heic heif", PNG, &[(4, b"ftyphe"), (4, b"ftypmif1"), (4, b"ftypmsf1")]),
    (
        "a video",
        "mp4 mov webm mkv avi",
        SHEET,
        &[(4, b"ftyp"), (0, b"\x1AE\xDF\xA3"), (8, b"AVI ")],
    ),
    ("a JPEG XL file", "jxl", PNG, &[(0, b"\xFF\x0A"), (4, b"JXL ")]),
    ("a JPEG 2000 file", "jp2 j2k jpx", PNG, &[(4, b"jP  "), (0, b"\xFF\x4F\xFF\x51")]),
    ("a QOI file", "qoi", PNG, &[(0, b"qoif")]),
    ("a PCX file", "pcx", PNG, &[]),
    ("an IFF (ILBM) file", "iff lbm ilbm", PNG, &[(8, b"ILBM"), (8, b"PBM ")]),
    ("a Netpbm file", "pbm pgm ppm pnm pam pfm", PNG, &[]),
    ("an X pixmap", "xpm xbm", PNG, &[(0, b"/* XPM")]),
    ("an SGI picture", "sgi rgb", PNG, &[(0, b"\x01\xDA")]),
    ("an icon or cursor (ICO) file", "ico cur icns", PNG, &[(0, b"icns")]),
    ("an OpenEXR file", "exr", PNG, &[(0, b"v/1\x01")]),
    ("a Radiance HDR file", "hdr", PNG, &[(0, b"#?RADIANCE"), (0, b"#?RGBE")]),
    ("a DDS texture", "dds", SOURCE, &[(0, b"DDS ")]),
    ("a KTX texture", "ktx ktx2", SOURCE, &[(0, b"\xABKTX")]),
    ("a Basis texture", "basis", SOURCE, &[(0, b"sB\x13\0")]),
    ("a PVR texture", "pvr", SOURCE, &[(0, b"PVR\x03")]),
    ("an ASTC texture", "astc", SOURCE, &[(0, b"\x13\xAB\xA1\x5C")]),
    ("a file of Adobe's swatches", "", "give a picture instead", &[(0, b"ASEF")]),
];

/// A format that is read.
pub(super) enum Format {
    Aseprite,
    /// One without layers.
    Flat(ImageFormat),
}

impl Format {
    /// The bytes decide. The ending only helps to name what is not read.
    pub(super) fn of(bytes: &[u8], path: &Path) -> Result<Self> {
        if let Some(format) = Self::by_mark(bytes) {
            return Ok(format);
        }
        let unread = unread_by_mark(bytes);
        if unread.is_none() && is_tga(bytes) {
            return Ok(Self::Flat(Tga));
        }
        if bytes.is_empty() {
            bail!("it is empty");
        } else if bytes.starts_with(b"version https://git-lfs") {
            bail!("it is only Git LFS's pointer to the picture; run `git lfs pull`");
        } else if let Some(reason) = unread.map(reason).or_else(|| unread_by_ending(path)) {
            bail!(reason);
        } else if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\x1F\x8B") {
            bail!("it is compressed; unpack it, or export it as a PNG");
        }
        bail!("it is not a PNG, JPEG, BMP, TGA, GIF or WebP file, or one of Aseprite's")
    }

    fn by_mark(bytes: &[u8]) -> Option<Self> {
        match image::guess_format(bytes) {
            // An Aseprite file starts with its length, which may look like a short mark.
            Ok(Jpeg | Bmp) if aseprite::is_aseprite(bytes) => Some(Self::Aseprite),
            Ok(format @ (Png | Jpeg | Bmp | Gif | WebP)) => Some(Self::Flat(format)),
            _ => aseprite::is_aseprite(bytes).then_some(Self::Aseprite),
        }
    }
}

/// Whether a file's first bytes or its ending are a picture's, in a format that is read or not.
pub fn is_picture(bytes: &[u8], path: &Path) -> bool {
    Format::by_mark(bytes).is_some()
        || unread_by_mark(bytes).is_some()
        || has_read_ending(path)
        || unread_by_ending(path).is_some()
}

pub(crate) fn has_read_ending(path: &Path) -> bool {
    ends_in(path, READ_ENDINGS)
}

/// Why a file with this ending is not read, and what to do.
pub(crate) fn unread_by_ending(path: &Path) -> Option<String> {
    UNREAD.iter().find(|format| ends_in(path, format.1)).map(reason)
}

fn ends_in(path: &Path, endings: &str) -> bool {
    let ending = path.extension().unwrap_or_default();
    endings.split_whitespace().any(|known| ending.eq_ignore_ascii_case(known))
}

fn reason(&(name, _, advice, _): &Unread) -> String {
    format!("it is {name}, which is not read; {advice}")
}

fn unread_by_mark(bytes: &[u8]) -> Option<&'static Unread> {
    let start = &bytes[..bytes.len().min(1024)];
    let has = |text: &[u8]| start.windows(text.len()).any(|found| found == text);
    // These have no one mark.
    let ending = match start {
        [10, 0 | 2..=5, 1, 1 | 2 | 4 | 8, ..] => "pcx",
        [0, 0, 1 | 2, 0, 1..=255, 0, _, _, _, 0, ..] if !is_tga(bytes) => "ico",
        [b'P', b'1'..=b'7' | b'F' | b'f', b'\n' | b'\r' | b' ', ..] => "ppm",
        [b'<' | 0xEF | b' ' | b'\n' | b'\r', ..] if has(b"<svg") => "svg",
        [b'{', ..] if has(b"\"piskel\"") => "piskel",
        _ => "",
    };
    let is_marked =
        |&(at, mark): &(usize, &[u8])| bytes.get(at..).is_some_and(|rest| rest.starts_with(mark));
    let is_named = |format: &Unread| format.1.split_whitespace().any(|known| known == ending);
    UNREAD.iter().find(|format| is_named(format) || format.3.iter().any(is_marked))
}

/// A TGA has no mark, but few kinds of colour map, of image and of pixel.
fn is_tga(bytes: &[u8]) -> bool {
    let Some(&[_, map, kind, .., map_bits, _, _, _, _, _, _, _, _, bits, _]) =
        bytes.first_chunk::<18>()
    else {
        return false;
    };
    let fits = match (map, kind) {
        (0, 2 | 3 | 10 | 11) => matches!(map_bits, 0 | 8 | 15 | 16 | 24 | 32),
        (1, 1..=3 | 9..=11) => matches!(map_bits, 15 | 16 | 24 | 32),
        _ => false,
    };
    fits && matches!(bits, 8 | 15 | 16 | 24 | 32)
}
