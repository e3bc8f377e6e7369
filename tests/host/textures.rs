//! The texture allocator, against GBATEK's rules of placement and a map of who owns each byte.

use std::ops::Range;

use fastrand::Rng;
use ferrids::prelude::*;
use ferrids::video::VideoError;

const KIB: usize = 1024;
const FORMATS: [TextureFormat; 7] = {
    use TextureFormat::*;
    [A3I5, Palette4, Palette16, Palette256, Compressed4x4, A5I3, Direct]
};

/// The bytes of texel memory that the hardware reads for a texture.
fn texel_ranges(texture: &Texture) -> Vec<Range<usize>> {
    let param = texture.param();
    let start = usize::from(param.offset()) * 8;
    let bytes = (param.width() * param.height()) as usize
        * [0, 8, 2, 4, 8, 2, 8, 16][param.format() as usize]
        / 8;
    let mut ranges = Vec::from_iter(Some(start..start + bytes));
    if param.format() == TextureFormat::Compressed4x4 {
        let blocks = match (start / (128 * KIB), (start + bytes - 1) / (128 * KIB)) {
            (0, 0) => 128 * KIB + start / 2,
            (2, 2) => 192 * KIB + (start - 256 * KIB) / 2,
            slots => panic!("4x4 texels in slots {slots:?}"),
        };
        ranges.push(blocks..blocks + bytes / 2);
    }
    ranges
}

fn palette_range(texture: &Texture) -> Option<Range<usize>> {
    let step = if texture.param().format() == TextureFormat::Palette4 { 8 } else { 16 };
    let start = usize::from(texture.palette_base().offset()) * step;
    Some(start..start + 2 * texture.palette()?.colors())
}

/// The bytes that the ranges take. They must lie apart, below the limit.
fn total(mut ranges: Vec<Range<usize>>, limit: usize) -> usize {
    ranges.sort_by_key(|range| range.start);
    assert!(ranges.is_sorted_by(|a, b| a.end <= b.start), "overlap in {ranges:?}");
    assert!(ranges.last().is_none_or(|last| last.end <= limit));
    ranges.iter().map(Range::len).sum()
}

#[test]
fn a_hundred_thousand_random_operations_neither_overlap_nor_leak() {
    let mut rng = Rng::with_seed(1);
    let mut memory = TextureMemory::simulated();
    let colors = vec![Rgb15::WHITE; 8192];
    let (mut live, mut refusals) = (Vec::<Texture>::new(), 0);
    for step in 0..100_000 {
        let before = (memory.free_bytes(), memory.free_palette_bytes());
        let format = FORMATS[rng.usize(..7)];
        // The odds swing, so that memory fills and drains.
        if rng.u8(..10) < if step / 300 % 2 == 0 { 3 } else { 7 } && !live.is_empty() {
            live.swap_remove(rng.usize(..live.len()));
        } else {
            let largest = rng.u32(1..=8);
            let data = TextureData::blank(format, 8 << rng.u32(..largest), 8 << rng.u32(..largest));
            let donor = live
                .iter()
                .find(|other| other.param().format() == format)
                .and_then(Texture::palette);
            let shared = donor.filter(|_| rng.u8(..4) == 0).cloned();
            match memory.load(
                &data
                    .with_palette(&colors[..if shared.is_some() { 0 } else { 1 << rng.u32(..14) }]),
            ) {
                Ok(mut texture) => {
                    shared.into_iter().for_each(|palette| texture.set_palette(palette));
                    live.push(texture);
                }
                Err(_) => {
                    refusals += 1;
                    assert_eq!((memory.free_bytes(), memory.free_palette_bytes()), before);
                }
            }
        }
        if step % 16 == 0 {
            let mut palettes: Vec<_> = live.iter().filter_map(palette_range).collect();
            palettes.sort_by_key(|range| range.start);
            palettes.dedup();
            assert_eq!(
                total(live.iter().flat_map(texel_ranges).collect(), 512 * KIB)
                    + memory.free_bytes(),
                512 * KIB
            );
            assert_eq!(total(palettes, 96 * KIB) + memory.free_palette_bytes(), 96 * KIB);
        }
    }
    live.clear();
    assert_eq!((memory.free_bytes(), memory.free_palette_bytes()), (512 * KIB, 96 * KIB));
    assert!((1000..30_000).contains(&refusals), "{refusals} refusals");
}

#[test]
fn running_out_says_what_was_asked_and_what_is_free() {
    let mut memory = TextureMemory::simulated();
    let _held = memory.load(&TextureData::blank(TextureFormat::Direct, 256, 512)).unwrap();
    let error = memory.load(&TextureData::blank(TextureFormat::Direct, 512, 512)).unwrap_err();
    assert_eq!(
        error,
        VideoError::OutOfMemory {
            memory: "texture",
            wanted: 512 * KIB,
            free: 256 * KIB,
            largest: 256 * KIB
        }
    );
    assert!(error.to_string().contains("524288 bytes asked for, 262144 free"));
}

#[test]
fn a_bank_comes_back_only_when_it_is_empty_and_its_slot_goes_with_it() {
    let mut memory = TextureMemory::simulated();
    let compressed = TextureData::blank(TextureFormat::Compressed4x4, 8, 8);
    let texture = memory.load(&compressed).unwrap();
    assert!(memory.remove_bank::<'B'>().is_none());
    drop(texture);
    let bank = memory.remove_bank::<'B'>().unwrap();
    assert!(memory.load(&compressed).is_err());
    assert!(memory.load(&TextureData::blank(TextureFormat::Direct, 512, 512)).is_err());
    memory.add_bank(bank);
    assert!(memory.load(&compressed).is_ok());
}
