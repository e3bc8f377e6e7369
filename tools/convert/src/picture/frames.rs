//! What any file of pictures gives: frames, their durations and their tags.

use anyhow::{Result, ensure};
use image::RgbaImage;

/// The most frames in a file.
const MOST_FRAMES: usize = 4096;
/// The most pixels in all of a file's frames.
pub(super) const MOST_PIXELS: usize = 1 << 24;
/// The milliseconds of a frame that states none.
pub(super) const USUAL_DURATION: i32 = 100;

/// A named run of frames.
pub struct Tag {
    /// As in the file.
    pub name: String,
    /// Its first frame.
    pub first: i32,
    /// How many frames it has.
    pub count: i32,
    /// In Aseprite's numbering.
    pub direction: i32,
    /// 0 is for ever.
    pub passes: i32,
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
pub struct Frames {
    /// In order.
    pub images: Vec<RgbaImage>,
    /// In milliseconds.
    pub durations: Vec<i32>,
    /// In the file's order.
    pub tags: Vec<Tag>,
}

impl Frames {
    pub(super) fn still(image: RgbaImage) -> Self {
        Self { images: vec![image], durations: vec![USUAL_DURATION], tags: Vec::new() }
    }
}

/// Frames as one picture, with each below the one before.
pub(crate) fn strip(frames: Vec<RgbaImage>) -> RgbaImage {
    let (width, height) = (frames[0].width(), frames[0].height() * frames.len() as u32);
    let pixels: Vec<_> = frames.into_iter().map(RgbaImage::into_raw).collect();
    RgbaImage::from_raw(width, height, pixels.concat()).expect("the frames are of one size")
}

pub(crate) fn check_size(frames: usize, width: usize, height: usize) -> Result<()> {
    ensure!(frames * width * height > 0, "it has no pixels");
    ensure!(frames <= MOST_FRAMES, "it has {frames} frames, and the limit is {MOST_FRAMES}");
    let what = if frames == 1 { "it is".into() } else { format!("its {frames} frames are") };
    ensure!(
        frames * width * height <= MOST_PIXELS,
        "{what} {width}x{height}, which is over the limit of 4096x4096 pixels in all"
    );
    Ok(())
}
