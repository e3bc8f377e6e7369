//! IT's packed samples: differences, in fields whose width changes as it goes.

use super::{Bytes, summed};

/// Takes up to `count` frames of `width` bytes. Each block is summed `sums` times.
pub fn unpack(data: &mut Bytes<'_>, count: usize, width: usize, sums: usize) -> Vec<i16> {
    let mut frames = Vec::new();
    while frames.len() < count {
        let (packed, wanted) =
            (data.slice(2, data.u16(0)), (0x8000 / width).min(count - frames.len()));
        *data = data.from(2 + packed.len());
        let block = differences(Bytes(packed), wanted, 8 * width);
        let is_whole = block.len() == wanted;
        frames.extend((0..sums).fold(block, |block, _| summed(block)));
        if !is_whole {
            break;
        }
    }
    frames
}

/// Fewer than `count` if the block is damaged.
fn differences(block: Bytes<'_>, count: usize, depth: usize) -> Vec<i16> {
    let mut position = 0;
    let mut take = |bits: usize| {
        let field = block.u32(position / 8) >> (position % 8) & ((1 << bits) - 1);
        position += bits;
        (position <= 8 * block.0.len()).then_some(field)
    };
    let (mut frames, mut bits) = (Vec::new(), depth + 1);
    while frames.len() < count && bits <= depth + 1 {
        let Some(field) = take(bits) else { break };
        let top = 1 << (bits - 1);
        // The present width needs no number.
        let other = |number: usize| if number < bits { number } else { number + 1 };
        if bits > depth && field >= top {
            bits = field - top + 1;
        } else if bits < 7 && field == top {
            bits = other(take(depth.ilog2() as usize).unwrap_or(0) + 1);
        } else if (7..=depth).contains(&bits) && (top - depth / 2..top + depth / 2).contains(&field)
        {
            bits = other(field - (top - depth / 2) + 1);
        } else {
            let kept = bits.min(depth);
            frames.push(((field << (16 - kept)) as i16) >> (depth - kept));
        }
    }
    frames
}
