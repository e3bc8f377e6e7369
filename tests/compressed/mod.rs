//! Encoders for the BIOS's formats, written from GBATEK, for the host's tests and the emulator's.

use alloc::vec;
use alloc::vec::Vec;

pub type Encoder = fn(&[u8]) -> Vec<u8>;

/// Each takes any bytes. The last two need an even count, and no more than 64 different ones.
pub const ENCODERS: [Encoder; 6] =
    [lz77, run_length, diff8, |data| huffman(data, 4), diff16, |data| huffman(data, 8)];

/// Runs, repeats and noise, of 40 different bytes.
pub fn sample(mut seed: u32, length: usize) -> Vec<u8> {
    let mut below = |limit: usize| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 16) as usize % limit
    };
    let mut data = vec![7];
    while data.len() < length {
        let (kind, longest) = (below(3), [4, 20, 300][below(3)]);
        let (count, back) = (1 + below(longest), 1 + below(data.len().min(4096)));
        for _ in 0..count {
            data.push(match kind {
                0 => data[data.len() - 1],
                1 => data[data.len() - back],
                _ => (below(40) * below(2) * 13 % 256) as u8,
            });
        }
    }
    data.truncate(length);
    data
}

fn header(kind: u8, data: &[u8]) -> Vec<u8> {
    ((data.len() as u32) << 8 | u32::from(kind)).to_le_bytes().into()
}

fn lz77(data: &[u8]) -> Vec<u8> {
    let (mut out, mut at, mut flags) = (header(0x10, data), 0, 0);
    for block in 0.. {
        if at == data.len() {
            break;
        }
        if block % 8 == 0 {
            flags = out.len();
            out.push(0);
        }
        let length = |back: usize| {
            let pairs = data[at..].iter().zip(&data[at - back..]).take(18);
            pairs.take_while(|(a, b)| a == b).count()
        };
        // Near and far, without the time that all 4,096 would take.
        let backs = [1, 2, 3, 17, 255, 256, 257, 1000, 4096].into_iter().filter(|&back| back <= at);
        match backs.map(|back| (length(back), back)).max() {
            Some((length @ 3.., back)) => {
                out[flags] |= 0x80 >> (block % 8);
                out.extend((((length - 3) << 12 | (back - 1)) as u16).to_be_bytes());
                at += length;
            }
            _ => {
                out.push(data[at]);
                at += 1;
            }
        }
    }
    out
}

fn run_length(data: &[u8]) -> Vec<u8> {
    let (mut out, mut literals) = (header(0x30, data), None);
    for run in data.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(130)) {
        if run.len() >= 3 {
            out.extend([0x80 + (run.len() - 3) as u8, run[0]]);
            literals = None;
            continue;
        }
        for &byte in run {
            match literals.filter(|&flag: &usize| out[flag] < 127) {
                Some(flag) => out[flag] += 1,
                None => {
                    literals = Some(out.len());
                    out.push(0);
                }
            }
            out.push(byte);
        }
    }
    out
}

fn diff8(data: &[u8]) -> Vec<u8> {
    let mut out = header(0x81, data);
    out.extend(data.iter().zip([0].iter().chain(data)).map(|(now, &last)| now.wrapping_sub(last)));
    out
}

fn diff16(data: &[u8]) -> Vec<u8> {
    let (mut out, mut last) = (header(0x82, data), 0);
    for now in data.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair)) {
        out.extend(now.wrapping_sub(last).to_le_bytes());
        last = now;
    }
    out
}

enum Tree {
    Leaf(u8),
    Fork(Vec<Tree>),
}

fn huffman(data: &[u8], bits: u8) -> Vec<u8> {
    let symbols: Vec<u8> = match bits {
        4 => data.iter().flat_map(|byte| [byte & 15, byte >> 4]).collect(),
        _ => data.into(),
    };
    let mut counts = vec![0; 256];
    symbols.iter().for_each(|&symbol| counts[usize::from(symbol)] += 1);
    // Symbols 0 and 1 are always in it, since a tree needs two.
    let used = counts.iter().enumerate().filter(|&(symbol, &count)| count > 0 || symbol < 2);
    let mut forest = Vec::from_iter(used.map(|(symbol, &count)| (count, Tree::Leaf(symbol as u8))));
    while forest.len() > 1 {
        forest.sort_unstable_by_key(|tree| tree.0);
        let (counts, pair): (Vec<usize>, _) = forest.drain(..2).unzip();
        forest.push((counts[0] + counts[1], Tree::Fork(pair)));
    }

    // Breadth first. A node's place in this list is one less than in the table.
    let (mut nodes, mut table) = (vec![(&forest[0].1, Vec::new())], vec![0]);
    let mut codes = vec![Vec::new(); 256];
    while let Some((node, code)) = nodes.get(table.len() - 1).cloned() {
        table.push(match node {
            Tree::Leaf(symbol) => {
                codes[usize::from(*symbol)] = code;
                *symbol
            }
            Tree::Fork(pair) => {
                let offset = (nodes.len() + 1 - (table.len() & !1) - 2) / 2;
                assert!(offset < 64);
                nodes
                    .extend((0..2).map(|side| (&pair[side], [&code[..], &[side as u32]].concat())));
                let is_leaf = |side: usize| u8::from(matches!(pair[side], Tree::Leaf(_)));
                offset as u8 | is_leaf(0) << 7 | is_leaf(1) << 6
            }
        });
    }
    table.resize(table.len().next_multiple_of(4), 0);
    table[0] = (table.len() / 2 - 1) as u8;
    let stream = Vec::from_iter(symbols.iter().flat_map(|&symbol| &codes[usize::from(symbol)]));
    let word = |bits: &[&u32]| (0..).zip(bits).map(|(at, &&bit)| bit << (31 - at)).sum::<u32>();
    let mut out = [header(0x20 | bits, data), table].concat();
    out.extend(stream.chunks(32).flat_map(|bits| word(bits).to_le_bytes()));
    out
}
