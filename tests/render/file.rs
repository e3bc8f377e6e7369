//! Reading and writing `.dsframe` files.

use std::fs;

use ferrids::list::ListErrorKind;
use ferrids::render::{Frame, FrameErrorKind};

use crate::references::melonds_folder;

#[test]
fn a_frame_survives_being_saved() {
    for name in ["textured_0", "fog_0", "toon_0", "edges_0"] {
        let bytes = fs::read(melonds_folder().join(format!("{name}.dsframe"))).unwrap();
        let frame = Frame::from_bytes(&bytes).unwrap();
        let saved = frame.to_bytes();
        assert_eq!(saved[..156], bytes[..156], "{name}'s registers");
        assert_eq!(Frame::from_bytes(&saved).unwrap(), frame, "{name}");
    }
}

#[test]
fn damage_is_an_error_with_its_offset() {
    let mut frame = Frame::new();
    frame.palettes_mut()[0] = 1;
    // The count of chunks is at 156, the chunk at 160 with 64 bytes from 168, and the list at 232.
    let good = frame.to_bytes();
    let error =
        |bytes: &[u8]| Frame::from_bytes(bytes).map_err(|e| (e.offset, e.kind)).unwrap_err();
    let with = |at: usize, bytes: &[u8]| {
        [&good[..at], bytes, good.get(at + bytes.len()..).unwrap_or(&[])].concat()
    };
    assert_eq!(error(b""), (0, FrameErrorKind::NotAFrame));
    assert_eq!(error(&with(3, b"2")), (3, FrameErrorKind::UnknownVersion));
    assert_eq!(error(&good[..100]), (12, FrameErrorKind::Truncated));
    assert_eq!(error(&good[..200]), (168, FrameErrorKind::Truncated));
    assert_eq!(error(&with(160, &[0xFF; 8])), (160, FrameErrorKind::ChunkOutOfRange));
    assert_eq!(error(&with(156, &[0xFF; 4])), (236, FrameErrorKind::Truncated));
    let unknown = with(232, &[1, 0, 0, 0, 0, 0xEE, 0, 0]);
    assert_eq!(error(&unknown), (237, FrameErrorKind::List(ListErrorKind::UnknownCommand)));
    assert!(Frame::from_bytes(&unknown).unwrap_err().to_string().contains("offset 237"));
    (0..good.len()).for_each(|length| assert!(error(&good[..length]).0 <= length));
}
