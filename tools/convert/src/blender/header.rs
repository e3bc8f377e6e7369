//! Telling a file that Blender reads by its first bytes.

use std::fmt;
use std::io::Read;

use flate2::read::GzDecoder;
use ruzstd::decoding::StreamingDecoder;

/// A release of Blender, as 4.5.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Version(pub u32, pub u32);

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.0, self.1)
    }
}

/// A format that is read through Blender.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    /// With the release that saved it, if its header is of a known form.
    Blend(Option<Version>),
    Fbx,
    FbxText,
}

impl Format {
    pub(crate) fn of(bytes: &[u8]) -> Option<Self> {
        if bytes.starts_with(b"Kaydara FBX") {
            return Some(Self::Fbx);
        }
        if bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes).starts_with(b"; FBX") {
            return Some(Self::FbxText);
        }
        // Blender compresses with Zstandard, and did with gzip before 3.0.
        let mut head = [0; 17];
        let head = match bytes {
            [0x1F, 0x8B, ..] => GzDecoder::new(bytes).read_exact(&mut head).map(|()| &head[..]),
            [0x28, 0xB5, 0x2F, 0xFD, ..] => {
                StreamingDecoder::new(bytes).ok()?.read_exact(&mut head).map(|()| &head[..])
            }
            _ => Ok(bytes),
        };
        // As `BLENDER-v304`, and since 5.0 as `BLENDER17-01v0500`.
        let digits = match head.ok()?.strip_prefix(b"BLENDER")? {
            [b'-' | b'_', _, rest @ ..] => rest.get(..3),
            rest => rest.strip_prefix(b"17-01v").and_then(|rest| rest.get(..4)),
        };
        let number = digits.and_then(|digits| str::from_utf8(digits).ok()?.parse::<u32>().ok());
        Some(Self::Blend(number.map(|number| Version(number / 100, number % 100))))
    }

    /// As the script knows it.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Blend(_) => "blend",
            Self::Fbx => "fbx",
            Self::FbxText => "fbx-text",
        }
    }
}
