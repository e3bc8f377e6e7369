//! A sprite's frames: an animation's own, or a picture's when it is cut by a grid.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use image::GenericImageView;

use crate::Sources;
pub use crate::picture::Frames;
use crate::picture::{self, HexColor, Size};

/// How to read a file of frames.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Cuts a picture into frames of this size, in reading order.
    pub size: Option<Size>,
    /// How many milliseconds each frame lasts, if not the file's own, or else 100.
    pub duration: Option<u16>,
    /// A colour that stands for transparent.
    pub color_key: Option<HexColor>,
}

impl Frames {
    /// Reads any picture, whatever its name says that it is.
    pub fn read(path: &Path, options: &Options, sources: &mut Sources) -> Result<Self> {
        Self::read_with(path, |_| *options, sources)
    }

    /// As [`read`](Self::read), with options that depend on whether the file is animated.
    pub(crate) fn read_with(
        path: &Path,
        options: impl FnOnce(bool) -> Options,
        sources: &mut Sources,
    ) -> Result<Self> {
        let bytes = sources.read(path, picture::MAX_BYTES)?;
        let read = || {
            let mut frames = picture::decode_frames(&bytes, path, sources)?;
            let (count, (width, height)) = (frames.images.len(), frames.images[0].dimensions());
            let options = options(count > 1);
            match options.size.filter(|&size| size != Size(width, height)) {
                Some(size) => frames = frames.cut(size)?,
                None => picture::check_size(count, width as usize, height as usize)?,
            }
            if count > 1 && frames.images[0].dimensions() != (width, height) {
                sources.warn(path, format!("with `size`, {}", picture::only_first(count)));
            }
            if let Some(duration) = options.duration {
                ensure!(duration > 0, "`duration` is from 1 to 65,535 milliseconds");
                frames.durations.fill(duration.into());
            }
            if let Some(key) = options.color_key {
                frames.images.iter_mut().for_each(|image| key.key_out(image));
            }
            Ok(frames)
        };
        read().with_context(|| path.display().to_string())
    }

    /// The pieces of the first frame.
    fn cut(self, size @ Size(width, height): Size) -> Result<Self> {
        let image = &self.images[0];
        let (columns, rows) = size.grid_in(image.dimensions())?;
        picture::check_size((columns * rows) as usize, width as usize, height as usize)?;
        let frame = |index: u32| {
            image.view(index % columns * width, index / columns * height, width, height).to_image()
        };
        let images: Vec<_> = (0..columns * rows).map(frame).collect();
        Ok(Self { durations: vec![self.durations[0]; images.len()], images, tags: Vec::new() })
    }
}
