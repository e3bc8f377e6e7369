//! Aseprite's own files. `asefile` decodes them, once they are cleared of what it would refuse.

use std::panic::catch_unwind;

use anyhow::{Context, Result, anyhow, ensure};
use asefile::AsepriteFile;

use super::{Frames, MOST_PIXELS, Tag, check_size};
use crate::picture::RgbaImage;

const DAMAGED: &str = "the Aseprite data is damaged or truncated";

// The kinds of chunk.
const LAYER: usize = 0x2004;
const CEL: usize = 0x2005;
const TAGS: usize = 0x2018;
const PALETTE: usize = 0x2019;
const OLD_PALETTES: [usize; 2] = [0x0004, 0x0011];
const TILESET: usize = 0x2023;
/// One that no version writes, and that `asefile` skips.
const UNUSED: u16 = 0x2017;

pub(super) fn is_aseprite(bytes: &[u8]) -> bool {
    bytes.get(4..6) == Some(&[0xE0, 0xA5])
}

pub(super) fn decode(bytes: &[u8]) -> Result<Frames> {
    let (count, width, height) =
        (number(bytes, 6, 2)?, number(bytes, 8, 2)?, number(bytes, 10, 2)?);
    check_size(count, width, height)?;
    let mut bytes = bytes.to_vec();
    let tags = simplify(&mut bytes, count)?;
    let flatten = || -> Result<Frames> {
        let file = AsepriteFile::read(&bytes[..]).map_err(|error| anyhow!("{DAMAGED}: {error}"))?;
        let frames = || (0..file.num_frames()).map(|index| file.frame(index));
        let image = |pixels| RgbaImage::from_raw(width as u32, height as u32, pixels);
        let images: Option<_> = frames().map(|frame| image(frame.image().into_raw())).collect();
        let durations = frames().map(|frame| frame.duration().max(1) as i32).collect();
        Ok(Frames { images: images.context(DAMAGED)?, durations, tags })
    };
    // It indexes by numbers from the file.
    catch_unwind(flatten).map_err(|_| anyhow!(DAMAGED))?
}

fn number(bytes: &[u8], at: usize, length: usize) -> Result<usize> {
    let bytes = bytes.get(at..at + length).context(DAMAGED)?;
    Ok(bytes.iter().rfold(0, |value, &byte| value << 8 | usize::from(byte)))
}

/// Takes the tags out, and whatever has no say in the pixels, such as colour profiles and user
/// data. It hides reference layers, as exporting does.
fn simplify(bytes: &mut [u8], frames: usize) -> Result<Vec<Tag>> {
    // The pixels' aspect ratio.
    bytes.get_mut(34..36).context(DAMAGED)?.fill(1);
    let (mut tags, mut frame, mut pixels) = (Vec::new(), 128, 0);
    for _ in 0..frames {
        let (mut at, end) = (frame + 16, frame + number(bytes, frame, 4)?);
        ensure!((at..=bytes.len()).contains(&end), DAMAGED);
        while at < end {
            let length = number(bytes, at, 4)?;
            ensure!(length >= 6 && at + length <= end, DAMAGED);
            let (kind, body) = (number(bytes, at + 4, 2)?, &mut bytes[at + 6..at + length]);
            match kind {
                LAYER if number(body, 0, 2)? & 64 != 0 => body[0] &= !1,
                // All but a linked cel have a size.
                CEL if number(body, 7, 2)? != 1 => {
                    pixels += number(body, 16, 2)? * number(body, 18, 2)?;
                    ensure!(pixels <= 8 * MOST_PIXELS, "its layers have over 128 million pixels");
                }
                LAYER | CEL | PALETTE | TILESET => {}
                _ if OLD_PALETTES.contains(&kind) => {}
                _ => {
                    if kind == TAGS {
                        tags.extend(read_tags(body, frames)?);
                    }
                    bytes[at + 4..at + 6].copy_from_slice(&UNUSED.to_le_bytes());
                }
            }
            at += length;
        }
        frame = end;
    }
    Ok(tags)
}

fn read_tags(body: &[u8], frames: usize) -> Result<Vec<Tag>> {
    let (mut tags, mut at) = (Vec::new(), 10);
    for _ in 0..number(body, 0, 2)? {
        let length = number(body, at + 17, 2)?;
        let name = String::from_utf8_lossy(body.get(at + 19..at + 19 + length).context(DAMAGED)?);
        // A tag can outlive the frames at its end.
        let last = number(body, at + 2, 2)?.min(frames - 1);
        let (first, direction) = (number(body, at, 2)?.min(last), number(body, at + 4, 1)?);
        ensure!(direction <= 3, "the tag `{name}` has a direction that is not known");
        tags.push(Tag {
            name: name.into(),
            first: first as i32,
            count: (last + 1 - first) as i32,
            direction: direction as i32,
            passes: number(body, at + 5, 2)? as i32,
        });
        at += 19 + length;
    }
    Ok(tags)
}
