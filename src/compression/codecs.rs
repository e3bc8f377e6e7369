//! Each format's body, as GBATEK's "BIOS Decompression Functions" gives it. Each fills all of `out`.

use super::DecompressError::{self, Damaged, Truncated};

type Result<T = ()> = core::result::Result<T, DecompressError>;

#[inline(always)]
fn next(data: &mut &[u8]) -> Result<usize> {
    data.split_off_first().map(|&byte| byte.into()).ok_or(Truncated)
}

/// A copy's length, and the byte whose low half starts its distance.
pub(super) fn lz77_length(data: &mut &[u8]) -> Result<(usize, usize)> {
    let byte = next(data)?;
    Ok((3 + (byte >> 4), byte))
}

pub(super) fn lz11_length(data: &mut &[u8]) -> Result<(usize, usize)> {
    let first = next(data)?;
    let (least, field) = match first >> 4 {
        0 => (0x11, first << 8 | next(data)?),
        1 => (0x111, (first & 15) << 16 | next(data)? << 8 | next(data)?),
        _ => (1, first),
    };
    Ok((least + (field >> 4), field))
}

pub(super) fn lz(
    mut data: &[u8],
    out: &mut [u8],
    length: impl Fn(&mut &[u8]) -> Result<(usize, usize)>,
) -> Result {
    let mut at = 0;
    loop {
        let flags = next(&mut data)?;
        for bit in (0..8).rev() {
            if flags >> bit & 1 == 0 {
                out[at] = next(&mut data)? as u8;
                at += 1;
            } else {
                let (length, high) = length(&mut data)?;
                let distance = 1 + ((high & 15) << 8 | next(&mut data)?);
                let start = at.checked_sub(distance).ok_or(Damaged)?;
                at = out.len().min(at + length);
                // A byte at a time, since a copy may read what it has just written.
                let window = &mut out[start..at];
                (distance..window.len()).for_each(|to| window[to] = window[to - distance]);
            }
            if at == out.len() {
                return Ok(());
            }
        }
    }
}

pub(super) fn run_length(mut data: &[u8], mut out: &mut [u8]) -> Result {
    while !out.is_empty() {
        let flag = next(&mut data)?;
        let repeats = flag & 0x80 != 0;
        let length = (flag & 0x7F) + if repeats { 3 } else { 1 };
        let (run, rest) = out.split_at_mut(length.min(out.len()));
        if repeats {
            run.fill(next(&mut data)? as u8);
        } else {
            run.copy_from_slice(data.split_off(..run.len()).ok_or(Truncated)?);
        }
        out = rest;
    }
    Ok(())
}

pub(super) fn huffman(data: &[u8], out: &mut [u8], symbol_bits: u8) -> Result {
    /// The tree's first byte is its size.
    const ROOT: usize = 1;
    let size = 2 * (usize::from(*data.first().ok_or(Truncated)?) + 1);
    let (tree, codes) = data.split_at_checked(size).ok_or(Truncated)?;
    let mut words = codes.as_chunks().0.iter();
    let (mut word, mut unread) = (0, 0);
    let mut symbol = || {
        let mut at = ROOT;
        loop {
            if unread == 0 {
                (word, unread) = (u32::from_le_bytes(*words.next().ok_or(Truncated)?), 32);
            }
            unread -= 1;
            let (node, side) = (usize::from(tree[at]), (word >> unread & 1) as usize);
            at = (at & !1) + 2 * (node & 0x3F) + 2 + side;
            let &child = tree.get(at).ok_or(Damaged)?;
            if node << side & 0x80 != 0 {
                return Ok(child & u8::MAX >> (8 - symbol_bits));
            }
        }
    };
    for byte in out {
        *byte = 0;
        for shift in (0..8).step_by(symbol_bits.into()) {
            *byte |= symbol()? << shift;
        }
    }
    Ok(())
}

/// Units are of one byte or two.
pub(super) fn diff(data: &[u8], out: &mut [u8], width: usize) -> Result {
    let data = data.get(..out.len()).ok_or(Truncated)?;
    let mut sum = 0u16;
    for (unit, step) in out.chunks_mut(width).zip(data.chunks(width)) {
        sum = sum.wrapping_add(step.iter().rfold(0, |step, &byte| step << 8 | u16::from(byte)));
        unit.iter_mut().zip(sum.to_le_bytes()).for_each(|(to, from)| *to = from);
    }
    Ok(())
}
