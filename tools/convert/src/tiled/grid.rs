//! A layer's tile numbers, in any of Tiled's encodings.

use std::io::Read;

use anyhow::{Context, Result, anyhow, bail, ensure};
use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use flate2::read::{GzDecoder, ZlibDecoder};
use ruzstd::decoding::StreamingDecoder;
use serde_json::Value;

use super::document::Element;

/// A rectangle of a layer: the whole of it, or a chunk of an infinite map.
pub struct Block<'a> {
    pub left: i64,
    pub top: i64,
    pub columns: i64,
    pub rows: i64,
    data: &'a Value,
    layer: &'a Value,
}

pub fn blocks(layer: &Value, is_infinite: bool) -> Result<Vec<Block<'_>>> {
    let is_chunked = is_infinite && layer["data"].is_null() || !layer["chunks"].is_null();
    let parts = if is_chunked { layer.list("chunks") } else { std::slice::from_ref(layer) };
    let mut blocks = Vec::new();
    for part in parts {
        let place = |key| part.number_or(key, 0.0).map(|number| i64::from(number as i32));
        let (columns, rows) = (part.count("width")?.into(), part.count("height")?.into());
        let (left, top, data) = (place("x")?, place("y")?, &part["data"]);
        blocks.push(Block { left, top, columns, rows, data, layer });
    }
    Ok(blocks)
}

impl Block<'_> {
    /// Each tile's global number with its flips, in reading order. Check the size first.
    pub fn decode(&self) -> Result<Vec<u32>> {
        let wanted = (self.columns * self.rows) as usize;
        let parse = |text: &str| {
            text.trim().parse().map_err(|_| anyhow!("`{:.20}` is not a tile's number", text.trim()))
        };
        let numbers: Vec<u32> = match (self.data, self.layer.text("encoding")) {
            (Value::Null, _) => Vec::new(),
            (Value::Array(list), _) => {
                let number = |value: &Value| match value.as_f64() {
                    Some(number) if f64::from(number as u32) == number => Ok(number as u32),
                    _ => value.as_str().map_or_else(|| parse(&value.to_string()), parse),
                };
                list.iter().map(number).collect::<Result<_>>()?
            }
            (Value::String(text), "csv") => {
                text.trim().trim_end_matches(',').split(',').map(parse).collect::<Result<_>>()?
            }
            (Value::String(text), "base64") => {
                let bytes = unpack(text, self.layer.text("compression"), 4 * wanted)?;
                bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect()
            }
            (_, encoding) => bail!("its encoding, `{encoding}`, is not CSV, Base64 or XML"),
        };
        let (found, columns, rows) = (numbers.len(), self.columns, self.rows);
        ensure!(found <= wanted, "it is {columns}x{rows}, but has more tiles than that");
        ensure!(found == wanted, "it is {columns}x{rows}, but has {found} tiles");
        Ok(numbers)
    }
}

pub fn from_base64(text: &str) -> Result<Vec<u8>> {
    let digits: String = text.split_whitespace().collect();
    STANDARD_NO_PAD.decode(digits.trim_end_matches('=')).context("its Base64 is damaged")
}

/// Stops soon after `wanted` bytes.
fn unpack(text: &str, compression: &str, wanted: usize) -> Result<Vec<u8>> {
    let packed = from_base64(text)?;
    let damaged = || format!("its {compression} data is damaged or truncated");
    let reader: Box<dyn Read> = match compression {
        "" => Box::new(&packed[..]),
        "zlib" => Box::new(ZlibDecoder::new(&packed[..])),
        "gzip" => Box::new(GzDecoder::new(&packed[..])),
        "zstd" => Box::new(StreamingDecoder::new(&packed[..]).with_context(damaged)?),
        _ => bail!("its compression, `{compression}`, is not zlib, gzip or zstd"),
    };
    let mut bytes = Vec::new();
    reader.take(wanted as u64 + 4).read_to_end(&mut bytes).with_context(damaged)?;
    Ok(bytes)
}
