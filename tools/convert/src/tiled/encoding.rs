//! The text of a file, in the encoding that it declares.

use std::path::Path;

use anyhow::{Result, bail, ensure};
use encoding_rs::{Encoding, UTF_8};

use crate::{Sources, files};

pub fn decode(bytes: &[u8], path: &Path, sources: &mut Sources) -> Result<String> {
    let is_utf32 = bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF");
    ensure!(!is_utf32, "it is in UTF-32, which is not read; save it as UTF-8");
    if bytes.iter().take(16).any(|&byte| byte == 0) {
        return Ok(files::decode(bytes));
    }
    let is_utf8 = str::from_utf8(bytes).is_ok();
    // A byte-order mark comes before the declaration, and so hides it.
    let label = declared(bytes).unwrap_or("UTF-8");
    // Text that can be read as ASCII is not in UTF-16, whatever it says.
    let encoding = Encoding::for_label_no_replacement(label.as_bytes())
        .map(|it| if it.name().starts_with("UTF") { UTF_8 } else { it });
    match encoding {
        None if is_utf8 => {}
        None => bail!("its encoding, {label}, is not read; save it as UTF-8"),
        Some(encoding) if encoding == UTF_8 => {
            if let Some(line) = stray_byte(bytes) {
                bail!("line {line} is not UTF-8, as the rest is; retype its accented letters");
            }
            if !is_utf8 {
                let warning = "it is not UTF-8 and declares no other encoding, so it is read as \
                               Windows-1252; if its words are garbled, save it as UTF-8";
                sources.warn(path, warning);
            }
        }
        Some(_) if is_utf8 && !bytes.is_ascii() => {
            sources.warn(path, format!("it declares {label}, but is read as the UTF-8 that it is"));
        }
        Some(encoding) => {
            let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
            ensure!(
                !is_damaged,
                "it declares {label}, but has bytes that are not; save it as UTF-8"
            );
            return Ok(files::decode(text.as_bytes()));
        }
    }
    Ok(files::decode(bytes))
}

/// The name in `<?xml encoding="name"?>`.
fn declared(bytes: &[u8]) -> Option<&str> {
    let rest = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let end = rest.iter().take(256).position(|&byte| byte == b'>')?;
    let after = str::from_utf8(&rest[..end]).ok()?.split_once("encoding")?.1;
    after.split(['"', '\'']).nth(1)
}

/// The line of the first fault in a file that is mostly UTF-8. Read as Windows-1252, it would have every
/// accent garbled.
fn stray_byte(bytes: &[u8]) -> Option<usize> {
    let fault = str::from_utf8(bytes).err()?.valid_up_to();
    let (mut sound, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|it| !it.is_ascii()).count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    (sound >= broken).then(|| bytes[..fault].split(|&byte| byte == b'\n').count())
}
