//! Every frame of a GIF, an APNG or a WebP file, as a browser would show it.

use std::io::Cursor;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use image::ImageFormat::{self, Gif, Png, WebP};
use image::codecs::webp::WebPDecoder;
use image::metadata::LoopCount;
use image::{AnimationDecoder, DynamicImage, GrayAlphaImage, ImageDecoder, Rgba, RgbaImage};

use super::blend::{Mode, blend};
use super::flat::{self, damaged};
use super::frames::{Frames, MOST_PIXELS, Tag, USUAL_DURATION, check_size};
use crate::Sources;

/// The tag that has all of the frames, and the file's count of loops.
const TAG: &str = "play";

/// How many pictures it holds, without decoding any. A GIF does not state that, so one with no mark
/// at its end is a warning.
pub(super) fn count(
    bytes: &[u8],
    format: ImageFormat,
    path: &Path,
    sources: &mut Sources,
) -> usize {
    let count = match format {
        Gif => gif_frames(bytes).ok().map(|(count, _, has_end)| {
            if !has_end {
                sources
                    .warn(path, format_args!("it stops after frame {count}, and may be cut short"));
            }
            count
        }),
        Png => png::Decoder::new(Cursor::new(bytes)).read_info().ok().and_then(|reader| {
            let has_stand_in = reader.info().frame_control.is_none();
            Some(reader.info().animation_control?.num_frames as usize + usize::from(has_stand_in))
        }),
        WebP => {
            let next = |&at: &usize| Some(at + 8 + flat::word(bytes, at + 4)?.next_multiple_of(2));
            let chunks = std::iter::successors(Some(12), next);
            Some(chunks.filter(|&at| bytes.get(at..at + 4) == Some(b"ANMF")).count())
        }
        _ => None,
    };
    count.unwrap_or(1)
}

pub(super) fn decode(
    bytes: &[u8],
    format: ImageFormat,
    path: &Path,
    sources: &mut Sources,
) -> Result<Frames> {
    let (mut header, count) = (flat::open(bytes, format)?, count(bytes, format, path, sources));
    let (width, height) = header.dimensions();
    check_size(count, width as usize, height as usize)?;
    let mut film = Film { canvas: RgbaImage::new(width, height), frames: Vec::new() };
    let passes = match format {
        Gif => gif(bytes, &mut film)?,
        Png => apng(bytes, &mut film).with_context(|| damaged(Png))?,
        _ => webp(bytes, count, &mut film)?,
    };
    let (profile, orientation) = flat::look(&mut header, bytes, format);
    let finish = |(image, duration): (RgbaImage, u32)| {
        let duration = if duration == 0 { USUAL_DURATION } else { duration as i32 };
        (flat::turned(image, orientation).into_rgba8(), duration)
    };
    let (images, durations): (Vec<_>, Vec<_>) = film.frames.into_iter().map(finish).unzip();
    if let Some(profile) = profile {
        profile.check(&images, path, sources);
    }
    let (count, passes) = (images.len() as i32, passes.min(u16::MAX.into()) as i32);
    let tag = Tag { name: TAG.into(), first: 0, count, direction: 0, passes };
    Ok(Frames { images, durations, tags: vec![tag] })
}

/// What becomes of a frame's area before the next is drawn.
enum Disposal {
    Keep,
    Clear,
    Restore,
}

/// A frame as it is stored.
struct Patch {
    image: RgbaImage,
    corner: (u32, u32),
    /// Whether what is beneath it shows through.
    is_blended: bool,
    disposal: Disposal,
    milliseconds: u32,
}

struct Film {
    canvas: RgbaImage,
    /// Each with its milliseconds.
    frames: Vec<(RgbaImage, u32)>,
}

impl Film {
    fn add(&mut self, patch: Patch) {
        let mut shown = self.canvas.clone();
        for (x, y, &pixel) in patch.image.enumerate_pixels() {
            let (x, y) = (patch.corner.0 + x, patch.corner.1 + y);
            let Some(below) = shown.get_pixel_mut_checked(x, y) else { continue };
            match patch.is_blended {
                true => blend(&mut below.0, pixel.0, Mode::Normal, 1.0),
                false => *below = pixel,
            }
            match patch.disposal {
                Disposal::Keep => self.canvas[(x, y)] = *below,
                Disposal::Clear => self.canvas[(x, y)] = Rgba([0; 4]),
                Disposal::Restore => {}
            }
        }
        self.frames.push((shown, patch.milliseconds));
    }
}

fn open_gif(bytes: &[u8], is_decoded: bool) -> Result<gif::Decoder<&[u8]>> {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    options.skip_frame_decoding(!is_decoded);
    options.read_info(bytes).with_context(|| damaged(Gif))
}

/// The count of its frames, that of their pixels, and whether they lead to the mark of the end.
fn gif_frames(bytes: &[u8]) -> Result<(usize, usize, bool)> {
    let (mut decoder, mut count, mut pixels) = (open_gif(bytes, false)?, 0, 0);
    loop {
        match decoder.next_frame_info() {
            Ok(Some(frame)) => pixels += usize::from(frame.width) * usize::from(frame.height),
            end => return Ok((count, pixels, end.is_ok())),
        }
        count += 1;
    }
}

/// These three give the count of passes, which is 0 for no end.
fn gif(bytes: &[u8], film: &mut Film) -> Result<u32> {
    let (count, pixels, _) = gif_frames(bytes)?;
    // A frame may reach past the canvas.
    ensure!(pixels <= 2 * MOST_PIXELS, "its frames are over the limit of 4096x4096 pixels in all");
    let mut decoder = open_gif(bytes, true)?;
    for _ in 0..count {
        let frame = decoder.read_next_frame().with_context(|| damaged(Gif))?;
        let frame = frame.with_context(|| damaged(Gif))?;
        let image =
            RgbaImage::from_raw(frame.width.into(), frame.height.into(), frame.buffer.to_vec());
        film.add(Patch {
            image: image.with_context(|| damaged(Gif))?,
            corner: (frame.left.into(), frame.top.into()),
            is_blended: true,
            disposal: match frame.dispose {
                gif::DisposalMethod::Background => Disposal::Clear,
                gif::DisposalMethod::Previous => Disposal::Restore,
                gif::DisposalMethod::Any | gif::DisposalMethod::Keep => Disposal::Keep,
            },
            milliseconds: 10 * u32::from(frame.delay),
        });
    }
    // A GIF counts the passes after the first.
    Ok(match decoder.repeat() {
        gif::Repeat::Finite(repeats) => u32::from(repeats) + 1,
        gif::Repeat::Infinite => 0,
    })
}

fn apng(bytes: &[u8], film: &mut Film) -> Result<u32> {
    use png::Transformations as To;
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(To::EXPAND | To::ALPHA | To::STRIP_16);
    let mut reader = decoder.read_info()?;
    let mut buffer = vec![0; reader.output_buffer_size().context("it is too large")?];
    // A picture that is only for programs that cannot animate.
    if reader.info().frame_control.is_none() {
        reader.next_frame(&mut buffer)?;
    }
    let animation = reader.info().animation_control.context("it has no animation")?;
    ensure!(animation.num_frames > 0, "it has no frames");
    for _ in 0..animation.num_frames {
        let stored = reader.next_frame(&mut buffer)?;
        let control = reader.info().frame_control.context("a frame has no header")?;
        let (width, height) = (stored.width, stored.height);
        let pixels = buffer[..stored.buffer_size()].to_vec();
        let image = match stored.color_type {
            png::ColorType::Rgba => RgbaImage::from_raw(width, height, pixels),
            _ => GrayAlphaImage::from_raw(width, height, pixels)
                .map(|image| DynamicImage::from(image).into_rgba8()),
        };
        let a_second = if control.delay_den == 0 { 100 } else { control.delay_den.into() };
        film.add(Patch {
            image: image.context("a frame lacks pixels")?,
            corner: (control.x_offset, control.y_offset),
            is_blended: control.blend_op == png::BlendOp::Over,
            disposal: match control.dispose_op {
                png::DisposeOp::None => Disposal::Keep,
                png::DisposeOp::Background => Disposal::Clear,
                png::DisposeOp::Previous => Disposal::Restore,
            },
            milliseconds: (1000 * u32::from(control.delay_num) + a_second / 2) / a_second,
        });
    }
    Ok(animation.num_plays)
}

fn webp(bytes: &[u8], count: usize, film: &mut Film) -> Result<u32> {
    let explain = |error| flat::explain(error, WebP);
    let mut decoder = WebPDecoder::new(Cursor::new(bytes)).map_err(explain)?;
    decoder.set_background_color(Rgba([0; 4])).map_err(explain)?;
    let passes = match decoder.loop_count() {
        LoopCount::Finite(passes) => passes.get(),
        LoopCount::Infinite => 0,
    };
    for frame in decoder.into_frames().take(count) {
        let frame = frame.map_err(explain)?;
        let (numerator, denominator) = frame.delay().numer_denom_ms();
        film.frames.push((frame.into_buffer(), numerator / denominator));
    }
    ensure!(!film.frames.is_empty(), damaged(WebP));
    Ok(passes)
}
