//! Telling what a font's file is, and naming those that are not read.

use std::path::Path;

use anyhow::{Result, bail, ensure};

use super::{Options, bmfont};
use crate::{files, picture};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    OpenType,
    Bdf,
    BmFont,
    Picture,
}

const SOURCE: &str = "use the TTF or OTF that it was made from";
const TO_BDF: &str = "save it as BDF with FontForge or Bits'N'Picas";
const TO_OTF: &str = "export a TTF or OTF, as FontForge can";
const TO_FNT: &str = "use the .fnt file that the program saves";

/// What it is, what to do instead, how it starts, and its endings.
type Unread = (&'static str, &'static str, &'static [&'static [u8]], &'static [&'static str]);

const UNREAD: [Unread; 19] = [
    ("a WOFF web font", SOURCE, &[b"wOFF"], &["woff"]),
    ("a WOFF2 web font", SOURCE, &[b"wOF2"], &["woff2"]),
    ("an EOT web font", SOURCE, &[], &["eot"]),
    ("a PCF font", "convert it to BDF with pcf2bdf", &[b"\x01fcp"], &["pcf"]),
    (
        "a PSF console font",
        "convert it to BDF with psf2bdf",
        &[b"\x36\x04", b"\x72\xB5\x4A\x86"],
        &["psf", "psfu"],
    ),
    ("a Windows FON font", TO_BDF, &[b"MZ"], &["fon"]),
    ("a Unifont hex font", "convert it to BDF with hex2bdf", &[], &["hex"]),
    ("a YAFF font", "convert it to BDF with monobit", &[], &["yaff"]),
    ("a GRUB font", SOURCE, &[b"FILE\0\0\0\x04PFF2"], &["pf2"]),
    ("a Nitro font (NFTR)", "export its glyphs as a picture", &[b"RTFN"], &["nftr"]),
    ("a PostScript Type 1 font", TO_OTF, &[b"\x80\x01", b"%!", b"typ1"], &["pfa", "pfb", "t1"]),
    ("the metrics of a Type 1 font", TO_OTF, &[b"StartFontMetrics"], &["afm", "pfm"]),
    ("a bare CFF font", TO_OTF, &[b"\x01\0\x04"], &["cff"]),
    ("a Mac suitcase font", TO_OTF, &[b"\0\0\x01\0\0"], &["dfont", "suit"]),
    ("an SVG file", TO_OTF, &[b"<svg"], &["svg"]),
    (
        "a font editor's project",
        "export a TTF, OTF or BDF",
        &[b"SplineFontDB", b"KBnP"],
        &["sfd", "glyphs", "vfb", "vfc", "fcp", "kbits", "kbitx", "pxf", "designspace"],
    ),
    ("BMFont's settings", TO_FNT, &[b"# AngelCode"], &["bmfc"]),
    ("Hiero's settings", TO_FNT, &[], &["hiero"]),
    ("an XNA sprite font", SOURCE, &[b"XNB"], &["xnb", "spritefont"]),
];

const ARCHIVES: [&[u8]; 7] =
    [b"\x1F\x8B", b"PK\x03\x04", b"BZh", b"\xFD7zXZ", b"7z\xBC\xAF", b"Rar!", b"\x28\xB5\x2F\xFD"];

impl Kind {
    /// By its bytes. Its name counts only where they say nothing.
    pub fn of(bytes: &[u8], path: &Path, options: &Options) -> Result<Self> {
        ensure!(bytes.len() >= 4, "it is empty, or cut short");
        if matches!(&bytes[..4], b"\0\x01\0\0" | b"OTTO" | b"true" | b"ttcf") {
            return Ok(Self::OpenType);
        }
        if picture::dimensions(bytes, path).is_ok() {
            return Ok(Self::Picture);
        }
        let starts = |marks: &[&[u8]]| marks.iter().any(|mark| bytes.starts_with(mark));
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let by_name =
            UNREAD.iter().find(|it| name.split('.').skip(1).any(|end| it.3.contains(&end)));
        if starts(&ARCHIVES) {
            match by_name {
                Some((what, instead, ..)) => {
                    bail!("it is {what}, compressed, which is not read; unpack it, and {instead}")
                }
                None => bail!("it is compressed; unpack it first"),
            }
        }
        let by_bytes = UNREAD.iter().find(|it| starts(it.2));
        let head = files::decode(&bytes[..bytes.len().min(4096)]);
        if by_bytes.is_none() && head.contains("STARTFONT") {
            return Ok(Self::Bdf);
        }
        if by_bytes.is_none() && bmfont::is_one(bytes) {
            return Ok(Self::BmFont);
        }
        if let Some((what, instead, ..)) = by_bytes.or(by_name) {
            bail!("it is {what}, which is not read; {instead}");
        }
        // Its version, and then its length.
        if let [0, 1..=3, rest @ ..] = bytes
            && rest.starts_with(&(bytes.len() as u32).to_le_bytes())
        {
            bail!("it is a Windows FNT font, which is not read; {TO_BDF}");
        }
        ensure!(
            options.cell.is_some() || picture::is_picture(bytes, path),
            "it is not a TTF, OTF, BDF or BMFont font, or a picture"
        );
        // The picture's reader can say more.
        Ok(Self::Picture)
    }
}

/// The options that were given, and that none of these kinds has a use for.
pub fn idle_options(kinds: &[Kind], options: &Options) -> impl Iterator<Item = &'static str> {
    use Kind::{Bdf, BmFont, OpenType, Picture};
    let all: [(_, _, &[Kind]); 8] = [
        ("size", options.size.is_some(), &[OpenType]),
        ("axes", !options.axes.is_empty(), &[OpenType]),
        ("encoding", options.encoding.is_some(), &[Bdf, BmFont, Picture]),
        ("cell", options.cell.is_some(), &[Picture]),
        ("monospace", options.monospace, &[Picture]),
        ("baseline", options.baseline.is_some(), &[Picture]),
        ("color_key", options.color_key.is_some(), &[BmFont, Picture]),
        ("outline", options.outline.is_some(), &[BmFont, Picture]),
    ];
    all.into_iter()
        .filter(|it| it.1 && !kinds.iter().any(|kind| it.2.contains(kind)))
        .map(|it| it.0)
}
