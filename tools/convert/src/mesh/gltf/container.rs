//! From a file's bytes to its JSON and its binary chunk.

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::files;

pub(super) const DAMAGED: &str = "the glTF's JSON is damaged or truncated";

pub(super) fn open(bytes: &[u8]) -> Result<(Value, Option<&[u8]>)> {
    let (text, binary) = if bytes.starts_with(b"glTF") { chunks(bytes)? } else { (bytes, None) };
    let json: Value = serde_json::from_str(&files::decode(text)).context(DAMAGED)?;
    let version = match &json["asset"]["version"] {
        Value::String(version) => version.clone(),
        Value::Number(version) => version.to_string(),
        // Before 2.0 the version was optional, and lists were by name.
        _ if json["meshes"].is_object() => "1.0".into(),
        _ => "2.0".into(),
    };
    ensure!(
        version.split('.').next() == Some("2"),
        "glTF {version:.8} is not read; export glTF 2.0"
    );
    if let Some(least) = json["asset"]["minVersion"].as_str() {
        ensure!(least == "2.0", "it needs a reader of glTF {least:.8}; export glTF 2.0");
    }
    Ok((json, binary))
}

/// The crate's reader refuses a chunk that it does not know, which is to be skipped.
fn chunks(bytes: &[u8]) -> Result<(&[u8], Option<&[u8]>)> {
    let word = |bytes: &[u8], at: usize| {
        Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as usize)
    };
    let version = word(bytes, 4).unwrap_or(2);
    ensure!(version == 2, "version {version} of GLB is not read; export glTF 2.0");
    let rest =
        word(bytes, 8).filter(|&stated| stated >= 20).and_then(|stated| bytes.get(12..stated));
    let mut rest = rest.context("the GLB is truncated, or its header is damaged")?;
    let (mut text, mut binary) = (None, None);
    while binary.is_none() && rest.len() >= 8 {
        let chunk = word(rest, 0).and_then(|length| rest[8..].split_at_checked(length));
        let (chunk, after) = chunk.context("the GLB is damaged: a chunk runs past its end")?;
        match &rest[4..8] {
            b"JSON" => text = text.or(Some(chunk)),
            b"BIN\0" => binary = Some(chunk),
            _ => {}
        }
        rest = after;
    }
    Ok((text.context("the GLB is damaged: it has no JSON")?, binary))
}
