//! How a note's period, volume or pan changes, packed so that notes share it.

use ferrids_arm7::music::format::{LARGE, MEDIUM, SMALL};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::sort;

/// The change in each tick after the first.
pub type Changes = Vec<i16>;

pub fn changes(values: &[u16]) -> Changes {
    values.windows(2).map(|pair| pair[1].wrapping_sub(pair[0]) as i16).collect()
}

/// Appends the curves, and gives each one's offset. One that is the start of another takes no room.
pub fn pack<'a>(curves: FxHashSet<&'a Changes>, out: &mut Vec<u8>) -> FxHashMap<&'a Changes, u32> {
    let (mut offsets, mut last) = (FxHashMap::default(), None::<(&Changes, u32)>);
    for curve in sort::distinct(curves).into_iter().rev() {
        let shared = last.filter(|(longer, _)| longer.starts_with(curve));
        let (_, offset) = *last.insert(shared.unwrap_or_else(|| (curve, encode(curve, out))));
        offsets.insert(curve, offset);
    }
    offsets
}

fn encode(curve: &[i16], out: &mut Vec<u8>) -> u32 {
    let offset = out.len() as u32;
    let end = curve.iter().rposition(|&change| change != 0).map_or(0, |last| last + 1);
    for run in curve[..end].chunk_by(|&a, &b| a == 0 && b == 0) {
        let [low, high] = run[0].to_le_bytes();
        match run[0] {
            0 => out.extend(run.chunks(usize::from(SMALL) - 1).map(|ticks| ticks.len() as u8)),
            -0x40..0x40 => out.push(low.wrapping_add(0x80)),
            -0x2000..0x1F00 => out.extend([high.wrapping_add(MEDIUM + 0x20), low]),
            _ => out.extend([LARGE, low, high]),
        }
    }
    out.push(0);
    offset
}
