//! The BIOS's formats. The emulator's tests compare them with a BIOS too.

use ferrids::compression::DecompressError::{self, *};
use ferrids::compression::{BitUnpack, decompress, decompressed_size};

use crate::compressed::{ENCODERS, sample};

/// The text of `crabs`, as the Python packages ndspy 4.2.0 and nlzss11 1.8 compress it.
const CRABS: [&[u8]; 2] =
    [include_bytes!("../compressed/crabs.lz10"), include_bytes!("../compressed/crabs.lz11")];

fn crabs() -> String {
    let waves = |n: usize| "~".repeat(n.pow(3) % 41 * if n.is_multiple_of(20) { 30 } else { 1 });
    (0..200).map(|n| format!("{} crabs on the sand, {}\n", n * n % 97, waves(n))).collect()
}

fn unpacked(data: &[u8]) -> Result<Vec<u8>, DecompressError> {
    decompress(data, &mut vec![0xAA; 1 << 14]).map(|out| out.to_vec())
}

#[test]
fn other_encoders_streams_decode_with_or_without_a_tag_and_padding() {
    for stream in CRABS {
        for tag in [&b""[..], b"LZ77", b"CMPR"] {
            let data = [tag, stream, &[0; 3]].concat();
            assert_eq!(decompressed_size(&data), Some(crabs().len()));
            assert!(unpacked(&data).unwrap() == crabs().as_bytes());
        }
    }
}

#[test]
fn gbateks_huffman_example_decodes() {
    let tree = [3, 0x80, b'f', 0xC0, b'H', b'u', 0, 0];
    let data = [&[0x28, 4, 0, 0][..], &tree, &(0b101100u32 << 26).to_le_bytes()].concat();
    assert_eq!(unpacked(&data).unwrap(), b"Huff");
}

#[test]
fn each_format_comes_back_and_is_refused_if_cut_short() {
    let mut random = fastrand::Rng::with_seed(15);
    for length in [0, 2, 4, 18, 130, 132, 1000, 6000] {
        for encode in ENCODERS {
            let data = sample(random.u32(..), length);
            let packed = encode(&data);
            assert!(unpacked(&packed).unwrap() == data, "{:#x}, {length}", packed[0]);
            if length > 0 {
                for cut in [1, random.usize(1..packed.len())] {
                    assert_eq!(unpacked(&packed[..packed.len() - cut]), Err(Truncated));
                }
                let short = &mut vec![0; length - 1];
                assert_eq!(decompress(&packed, short), Err(BufferTooSmall { needed: length }));
            }
        }
    }
}

#[test]
fn damage_is_an_error_or_stays_within_the_size() {
    assert_eq!(unpacked(b"\x89PNG\r\n"), Err(UnknownFormat));
    assert_eq!(decompressed_size(&[0x23, 1, 0, 0]), None);
    assert_eq!(unpacked(&[0x10, 8, 0, 0, 0x40, b'a', 0x30, 1]), Err(Damaged));
    assert_eq!(unpacked(&[0x28, 4, 0, 0, 1, 0x3F, 0, 0, 0, 0, 0, 0]), Err(Damaged));
    assert_eq!(unpacked(&[0x10, 2, 0, 0, 0x40, b'a', 0xF0, 0]).unwrap(), b"aa");
    assert_eq!(unpacked(&[0x30, 2, 0, 0, 0xFF, b'a']).unwrap(), b"aa");

    let mut random = fastrand::Rng::with_seed(16);
    let streams = ENCODERS.map(|encode| encode(&sample(1, 400)));
    for stream in streams.iter().map(Vec::as_slice).chain(CRABS) {
        for _ in 0..200 {
            let mut data = stream.to_vec();
            (0..3).for_each(|_| data[random.usize(..stream.len())] = random.u8(..));
            if let Ok(out) = unpacked(&data) {
                assert_eq!(Some(out.len()), decompressed_size(&data));
            }
        }
    }
}

#[test]
fn pixels_widen_from_each_width_to_each_other() {
    let data = sample(2, 64);
    let pixels = |bytes: &[u8], width: u8| {
        let bits = Vec::from_iter(bytes.iter().flat_map(|b| (0..8).map(move |at| b >> at & 1)));
        let value = |bits: &[u8]| bits.iter().rfold(0, |sum, &bit| 2 * sum + u32::from(bit));
        Vec::from_iter(bits.chunks(width.into()).map(value))
    };
    for from in [1, 2, 4, 8] {
        for to in [1, 2, 4, 8, 16, 32].into_iter().filter(|&to| to >= from) {
            let (plain, most) = (BitUnpack::new(from, to), ((1u64 << to) - (1 << from)) as u32);
            for (how, offset, zero) in [
                (plain, 0, 0),
                (plain.with_offset(most), most, 0),
                (plain.with_offset_on_zero(most), most, most),
            ] {
                let expected = pixels(&data, from).into_iter();
                let expected = expected.map(|pixel| if pixel == 0 { zero } else { pixel + offset });
                let found = pixels(how.unpack(&data, &mut [0xAA; 2049]).unwrap(), to);
                assert_eq!(found, Vec::from_iter(expected), "{how:?}");
            }
        }
    }
    assert_eq!(BitUnpack::new(1, 4).unpack(&[1], &mut [0; 3]), Err(BufferTooSmall { needed: 4 }));
}

#[test]
#[should_panic(expected = "would not fit")]
fn an_offset_cannot_spill_into_the_next_pixel() {
    let _ = BitUnpack::new(1, 4).with_offset(15);
}
