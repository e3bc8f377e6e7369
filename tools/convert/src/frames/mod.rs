//! A sprite's frames, from Aseprite or from a picture cut by a grid.

mod aseprite;

use std::path::Path;

use anyhow::{Context, Result, ensure};
use image::GenericImageView;

use crate::Sources;
use crate::picture::{self, HexColor, RgbaImage, Size};

/// The most frames in a file.
const MOST_FRAMES: usize = 4096;
/// The most pixels in all of a file's frames.
const MOST_PIXELS: usize = 1 << 24;

/// How to read a file of frames.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Cuts a picture into frames of this size, in reading order.
    pub size: Option<Size>,
    /// How many milliseconds each frame of a picture lasts, if not 100.
    pub duration: Option<u16>,
    /// A colour that stands for transparent.
    pub color_key: Option<HexColor>,
}

/// A named run of frames.
pub(crate) struct Tag {
    name: String,
    first: i32,
    count: i32,
    /// In Aseprite's numbering.
    direction: i32,
    /// 0 is for ever.
    passes: i32,
}

impl Tag {
    /// Its record, with its name added to `text`.
    pub(crate) fn record(&self, text: &mut String) -> [i32; 6] {
        let start = text.len() as i32;
        text.push_str(&self.name);
        [start, self.name.len() as i32, self.first, self.count, self.direction, self.passes]
    }
}

/// At least one picture, all of one size.
pub(crate) struct Frames {
    pub images: Vec<RgbaImage>,
    /// In milliseconds.
    pub durations: Vec<i32>,
    pub tags: Vec<Tag>,
}

impl Frames {
    /// Reads an Aseprite file or a picture, whatever its name says that it is.
    pub(crate) fn read(path: &Path, options: &Options, sources: &mut Sources) -> Result<Self> {
        let bytes = sources.read(path, picture::MAX_BYTES)?;
        let read = || {
            if !aseprite::is_aseprite(&bytes) {
                return Self::cut(picture::decode(&bytes)?, options);
            }
            ensure!(
                options.size.is_none() && options.duration.is_none(),
                "an Aseprite file has its own frames, so it takes no `size` or `duration`"
            );
            aseprite::decode(&bytes)
        };
        let mut frames = read().with_context(|| path.display().to_string())?;
        if let Some(key) = options.color_key {
            frames.images.iter_mut().for_each(|image| key.key_out(image));
        }
        Ok(frames)
    }

    fn cut(image: RgbaImage, options: &Options) -> Result<Self> {
        let whole = image.dimensions();
        let Size(width, height) = options.size.unwrap_or(Size(whole.0, whole.1));
        ensure!(
            whole.0.is_multiple_of(width) && whole.1.is_multiple_of(height),
            "at {}x{} it is not a whole number of frames of {width}x{height}",
            whole.0,
            whole.1
        );
        let (columns, rows) = (whole.0 / width, whole.1 / height);
        check_size((columns * rows) as usize, width as usize, height as usize)?;
        let duration = options.duration.unwrap_or(100);
        ensure!(duration > 0, "`duration` is from 1 to 65,535 milliseconds");
        let frame = |index: u32| {
            image.view(index % columns * width, index / columns * height, width, height).to_image()
        };
        let images: Vec<_> = (0..columns * rows).map(frame).collect();
        Ok(Self { durations: vec![duration.into(); images.len()], images, tags: Vec::new() })
    }
}

fn check_size(frames: usize, width: usize, height: usize) -> Result<()> {
    ensure!(frames * width * height > 0, "it has no pixels");
    ensure!(frames <= MOST_FRAMES, "it has {frames} frames, and the limit is {MOST_FRAMES}");
    ensure!(
        frames * width * height <= MOST_PIXELS,
        "its {frames} frames of {width}x{height} are over the limit of 4096x4096 pixels in all"
    );
    Ok(())
}
