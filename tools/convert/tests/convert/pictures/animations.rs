//! GIF, APNG and WebP files of several frames.

use std::io::Cursor;

use ferrids_convert::Sources;
use ferrids_convert::animated_sprite::AnimatedSprite;
use ferrids_convert::atlas::Atlas;
use ferrids_convert::frames::{Frames, Options};
use ferrids_convert::picture::{self, RgbaImage, Size};
use gif::{DisposalMethod, Repeat};

use super::writer::{dwords, words};
use super::{BLUE, CLEAR, GREEN, RED, pixels_of, read, read_with, refusal};
use crate::{folder, shared};

/// What each of the files below shows. Its second frame is put back, and its third is cleared.
const SHOWN: [[[u8; 4]; 3]; 4] =
    [[RED, RED, RED], [RED, BLUE, RED], [GREEN, RED, RED], [CLEAR, RED, BLUE]];

fn gif(repeat: Option<Repeat>) -> Vec<u8> {
    let colors = [255, 0, 0, 0, 255, 0, 0, 0, 255, 9, 9, 9];
    let mut encoder = gif::Encoder::new(Vec::new(), 3, 1, &colors).unwrap();
    repeat.into_iter().for_each(|repeat| encoder.set_repeat(repeat).unwrap());
    for (left, indices, dispose, delay) in [
        (0, &[0, 0, 0][..], DisposalMethod::Keep, 5),
        (0, &[3, 2], DisposalMethod::Previous, 0),
        (0, &[1], DisposalMethod::Background, 25),
        // It reaches past the edge.
        (2, &[2, 2], DisposalMethod::Any, 2),
    ] {
        let frame = gif::Frame::from_indexed_pixels(indices.len() as u16, 1, indices, Some(3));
        encoder.write_frame(&gif::Frame { left, dispose, delay, ..frame }).unwrap();
    }
    encoder.into_inner().unwrap()
}

/// In 16 bits, and with a white picture for programs that cannot animate.
fn apng() -> Vec<u8> {
    use png::DisposeOp::{Background, None, Previous};
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 3, 1);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_depth(png::BitDepth::Sixteen);
    encoder.set_animated(4, 3).and(encoder.set_sep_def_img(true)).unwrap();
    let mut writer = encoder.write_header().unwrap();
    writer.write_image_data(&[255; 24]).unwrap();
    for (left, pixels, disposal, (count, a_second)) in [
        (0, &[RED; 3][..], None, (1, 20)),
        (0, &[CLEAR, BLUE], Previous, (0, 1)),
        (0, &[GREEN], Background, (25, 0)),
        (2, &[BLUE], None, (20, 1000)),
    ] {
        writer.set_frame_dimension(pixels.len() as u32, 1).unwrap();
        writer.set_frame_position(left, 0).and(writer.set_frame_delay(count, a_second)).unwrap();
        writer.set_dispose_op(disposal).and(writer.set_blend_op(png::BlendOp::Over)).unwrap();
        let wide: Vec<_> = pixels.as_flattened().iter().flat_map(|&level| [level; 2]).collect();
        writer.write_image_data(&wide).unwrap();
    }
    writer.finish().unwrap();
    bytes
}

fn webp() -> Vec<u8> {
    let chunk = |name: &[u8], body: &[u8]| [name, &dwords(&[body.len() as u32]), body].concat();
    let threes = |values: &[u32]| -> Vec<u8> {
        values.iter().flat_map(|value| value.to_le_bytes().into_iter().take(3)).collect()
    };
    let mut chunks = vec![
        b"WEBP".to_vec(),
        chunk(b"VP8X", &[vec![0x12, 0, 0, 0], threes(&[2, 0])].concat()),
        chunk(b"ANIM", &words(&[0xFFFF, 0xFFFF, 3])),
    ];
    // Flag 1 clears the frame afterwards, and 2 draws it without blending.
    for (left, pixels, flags, milliseconds) in [
        (0, &[RED; 3][..], 2, 50),
        (0, &[CLEAR, BLUE], 0, 0),
        (0, &[GREEN, RED], 3, 250),
        (0, &[CLEAR, RED, BLUE], 0, 20),
    ] {
        let (width, mut still) = (pixels.len() as u32, Cursor::new(Vec::new()));
        let image = RgbaImage::from_raw(width, 1, pixels.concat()).unwrap();
        image.write_to(&mut still, image::ImageFormat::WebP).unwrap();
        let header = threes(&[left, 0, width - 1, 0, milliseconds]);
        chunks.push(chunk(b"ANMF", &[&header[..], &[flags], &still.get_ref()[12..]].concat()));
    }
    chunk(b"RIFF", &chunks.concat())
}

#[test]
fn each_format_keeps_its_frames_their_durations_and_its_count_of_loops() {
    for (kind, bytes, passes) in [
        ("GIF", gif(Some(Repeat::Finite(2))), 3),
        ("GIF", gif(Some(Repeat::Infinite)), 0),
        ("GIF", gif(None), 1),
        ("PNG", apng(), 3),
        ("WebP", webp(), 3),
    ] {
        let (frames, warnings) = read(&bytes);
        assert_eq!(pixels_of(&frames), SHOWN, "{kind}");
        assert_eq!((frames.durations, warnings), (vec![50, 100, 250, 20], String::new()));
        let tag = &frames.tags[0];
        assert_eq!((&*tag.name, tag.first, tag.count, tag.passes), ("play", 0, 4, passes));

        let mut sources = Sources::default();
        picture::read(&folder(&[("a", &bytes)]).path().join("a"), &mut sources).unwrap();
        assert!(sources.warnings[0].contains("frames, and only the first is used"), "{kind}");
    }
}

#[test]
fn an_animation_that_is_cut_short_or_huge_does_not_pass_in_silence() {
    let whole = gif(None);
    let (frames, warnings) = read(&whole[..whole.len() - 1]);
    assert!(frames.images.len() == 4 && warnings.contains("may be cut short"), "{warnings}");
    for bytes in [whole.clone(), apng(), webp()] {
        for length in (bytes.len() / 2..bytes.len() - 20).step_by(3) {
            let result = read_with(&[("a", &bytes[..length])], &Options::default());
            let said = result.map_or_else(|error| error, |(_, warnings)| warnings);
            assert!(said.contains("truncated") || said.contains("cut short"), "{length}: {said}");
        }
    }
    let mut huge = whole;
    huge[6..10].copy_from_slice(&words(&[4096, 4096]));
    assert!(refusal("a.gif", &huge).contains("4 frames are 4096x4096, which is over the limit"));
}

#[test]
fn options_override_an_animations_own_except_in_a_folder() {
    let options = Options { size: Some(Size(1, 1)), duration: Some(30), color_key: None };
    let (frames, warnings) = read_with(&[("a", &gif(None))], &options).unwrap();
    assert!(frames.durations == [30; 3] && warnings.contains("only the first is used"));

    let still = crate::png(2, 1, RED);
    let files = [("a.gif", &gif(None)[..]), ("b.png", &still), ("b.psd", b""), ("c.xcf", b"")];
    let mut sources = Sources::default();
    let atlas = Atlas::read(folder(&files).path(), &options, Default::default(), &mut sources);
    let atlas = atlas.unwrap();
    let sprites = atlas.data().sprites().map(|it| (it.name(), it.frames(), it.frame(0).size()));
    assert_eq!(Vec::from_iter(sprites), [("a", 4, (3, 1)), ("b", 2, (1, 1))]);
    assert!(matches!(&sources.warnings[..], [it] if it.contains("c.xcf: it is a GIMP")));
}

#[needs::shared_files]
fn an_animated_gif_is_an_animated_sprite() {
    let (path, sources) =
        (shared("faults/assets/sprite-animated-gif/blink.gif"), &mut Sources::default());
    let frames = Frames::read(&path, &Options::default(), sources).unwrap();
    assert_eq!(
        Vec::from_iter(frames.images.iter().map(|it| it[(0, 0)].0)),
        [RED, BLUE, [0, 128, 0, 255]]
    );
    assert_eq!(frames.durations, [100; 3]);
    let sprite = AnimatedSprite::read(&path, &Options::default(), 224, sources).unwrap();
    assert!(sprite.data().whole_animation().frames() == (0..3) && sources.warnings.is_empty());
}
