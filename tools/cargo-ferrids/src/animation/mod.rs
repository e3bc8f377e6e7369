//! Animated GIF and PNG files, made a frame at a time.

mod apng;
mod gif;

use std::fs::File;
use std::io::{Read, Seek};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use ferrids_convert::files::{self, MIB};
use image::RgbImage;

/// The longest animation.
pub const LONGEST: Duration = Duration::from_secs(120);
const LARGEST: u64 = 256 * MIB;

#[derive(Clone, Copy)]
pub enum Format {
    Gif,
    Png,
}

impl Format {
    /// The one that a file's name asks for.
    pub fn of(path: &Path) -> Result<Self> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("gif") => Ok(Self::Gif),
            Some("png" | "apng") => Ok(Self::Png),
            _ => bail!("{}: an animation's name must end in .gif or .png", path.display()),
        }
    }

    /// A time in the format's unit, to the nearest.
    fn ticks(self, time: Duration) -> u32 {
        let per_second = match self {
            Self::Gif => 100.0,
            Self::Png => 1000.0,
        };
        (time.as_secs_f64() * per_second).round() as u32
    }

    /// The least time to show a picture for. Browsers stretch 10 ms or less to 100 ms.
    fn shortest(self) -> Duration {
        match self {
            Self::Gif => Duration::from_millis(20),
            Self::Png => Duration::from_millis(11),
        }
    }
}

/// Whole rows of a picture, in RGB.
struct Band<'a> {
    top: u32,
    width: u32,
    height: u32,
    pixels: &'a [u8],
}

enum Encoder {
    Gif(gif::Encoder),
    Png(Box<apng::Encoder>),
}

/// An animation that loops. Nothing is at its path until it is finished.
///
/// It holds three pictures, and the rest waits in a nameless file. Frames that come faster than the
/// format can show are left out, and the others keep their times.
pub struct Animation {
    path: PathBuf,
    format: Format,
    frame_time: Duration,
    scratch: File,
    encoder: Option<Encoder>,
    /// When the next frame starts.
    now: Duration,
    /// The last picture that was encoded.
    written: Option<RgbImage>,
    /// The one after it, which waits to know how long it lasts, and when it starts.
    showing: Option<(RgbImage, Duration)>,
    /// The latest frame, if it came too soon after that.
    skipped: Option<RgbImage>,
}

impl Animation {
    pub fn new(path: &Path, frame_time: Duration) -> Result<Self> {
        Ok(Self {
            path: path.into(),
            format: Format::of(path)?,
            frame_time,
            scratch: tempfile::tempfile().context("cannot make a temporary file")?,
            encoder: None,
            now: Duration::ZERO,
            written: None,
            showing: None,
            skipped: None,
        })
    }

    /// Adds a frame. All have one size.
    pub fn push(&mut self, picture: RgbImage) -> Result<()> {
        self.add(picture).with_context(|| format!("cannot record {}", self.path.display()))
    }

    /// Writes the file. Its last picture is the last frame, however soon that came.
    pub fn finish(mut self) -> Result<()> {
        let bytes =
            self.bytes().with_context(|| format!("cannot record {}", self.path.display()))?;
        files::write(&self.path, &bytes)
    }

    fn add(&mut self, picture: RgbImage) -> Result<()> {
        let start = self.now;
        self.now += self.frame_time;
        ensure!(self.now <= LONGEST, "it is longer than the limit of {LONGEST:?}");
        self.skipped = None;
        if let Some((showing, since)) = &self.showing {
            ensure!(showing.dimensions() == picture.dimensions(), "the picture changed its size");
            if showing.as_raw() == picture.as_raw() {
                return Ok(());
            }
            if start - *since < self.format.shortest() {
                self.skipped = Some(picture);
                return Ok(());
            }
            self.show_until(start)?;
        }
        self.showing = Some((picture, start));
        Ok(())
    }

    /// Encodes the waiting picture. Times are rounded, not lengths, so that errors do not add up.
    fn show_until(&mut self, end: Duration) -> Result<()> {
        let (picture, start) = self.showing.take().context("it ended before its first frame")?;
        let ticks = self.format.ticks(end) - self.format.ticks(start);
        let ticks = ticks.max(self.format.ticks(self.format.shortest()));
        let band = changed_rows(self.written.as_ref(), &picture);
        let encoder = match &mut self.encoder {
            Some(encoder) => encoder,
            none => {
                let (file, size) = (self.scratch.try_clone()?, picture.dimensions());
                none.insert(match self.format {
                    Format::Gif => Encoder::Gif(gif::Encoder::new(file, size)?),
                    Format::Png => Encoder::Png(apng::Encoder::new(file, size)?.into()),
                })
            }
        };
        match encoder {
            Encoder::Gif(encoder) => encoder.write(&band, ticks)?,
            Encoder::Png(encoder) => encoder.write(&band, ticks)?,
        }
        self.written = Some(picture);
        let size = self.scratch.stream_position()?;
        ensure!(size <= LARGEST, "it is larger than the limit of {} MiB", LARGEST / MIB);
        Ok(())
    }

    fn bytes(&mut self) -> Result<Vec<u8>> {
        if let Some(last) = self.skipped.take() {
            let start = self.now - self.frame_time;
            self.show_until(start)?;
            self.showing = Some((last, start));
        }
        self.show_until(self.now)?;
        match self.encoder.take().context("it has no frames")? {
            Encoder::Gif(encoder) => encoder.finish()?,
            Encoder::Png(encoder) => encoder.finish(&self.scratch)?,
        }
        let mut bytes = Vec::new();
        self.scratch.rewind()?;
        self.scratch.read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

/// From the first row that differs to the last.
fn changed_rows<'a>(old: Option<&RgbImage>, new: &'a RgbImage) -> Band<'a> {
    let (width, height) = new.dimensions();
    let at = |row: u32| 3 * width as usize * row as usize;
    let differs = |&row: &u32| {
        let row = at(row)..at(row + 1);
        old.is_none_or(|old| old.as_raw()[row.clone()] != new.as_raw()[row])
    };
    let top = (0..height).find(differs).unwrap_or(0);
    let end = (0..height).rfind(differs).unwrap_or(0) + 1;
    Band { top, width, height: end - top, pixels: &new.as_raw()[at(top)..at(end)] }
}

#[cfg(test)]
mod tests {
    use std::io::BufReader;

    use image::codecs::png::PngDecoder;
    use image::{AnimationDecoder, Rgb, buffer::ConvertBuffer};

    use super::*;

    /// A dot that moves down a row with each step.
    fn picture(step: u32) -> RgbImage {
        RgbImage::from_fn(4, 64, |x, y| Rgb([if (x, y) == (1, step) { 255 } else { 0 }, 9, 200]))
    }

    fn record(name: &str, steps: impl Iterator<Item = u32>) -> BufReader<File> {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(name);
        let mut animation = Animation::new(&path, Duration::from_secs(1) / 60).unwrap();
        steps.for_each(|step| animation.push(picture(step)).unwrap());
        assert!(!path.exists());
        animation.finish().unwrap();
        BufReader::new(File::open(path).unwrap())
    }

    #[test]
    fn a_png_has_every_frame_and_holds_one_that_repeats() {
        let file = record("a.PNG", (0..60).chain([60; 4200]));
        let frames = PngDecoder::new(file).unwrap().apng().unwrap().into_frames();
        let frames = frames.collect_frames().unwrap();
        let times = Vec::from_iter(frames.iter().map(|frame| Duration::from(frame.delay())));
        assert_eq!(times[..60].iter().sum::<Duration>(), Duration::from_secs(1));
        assert_eq!(times[60..], [Duration::from_secs(70)]);
        for (step, frame) in (0..).zip(frames) {
            let shown: RgbImage = frame.buffer().convert();
            assert_eq!(shown, picture(step));
        }
    }

    #[test]
    fn a_gif_has_every_other_frame_at_the_right_speed_and_the_last() {
        let mut options = ::gif::DecodeOptions::new();
        options.set_color_output(::gif::ColorOutput::RGBA);
        let (mut steps, mut delays) = (Vec::new(), Vec::new());
        for frame in options.read_info(record("a.gif", 0..62)).unwrap() {
            let frame = frame.unwrap();
            let dot = frame.buffer.chunks(4).position(|pixel| pixel == [255, 9, 200, 255]);
            steps.push(usize::from(frame.top) + dot.unwrap() / 4);
            delays.push(frame.delay);
        }
        assert_eq!(steps, Vec::from_iter((0..=60).step_by(2).chain([61])));
        assert_eq!(delays[..30].iter().sum::<u16>(), 100);
        assert!(delays.iter().all(|delay| (2..=4).contains(delay)), "{delays:?}");
    }

    #[test]
    fn one_past_the_limit_is_refused() {
        let mut animation = Animation::new(Path::new("a.gif"), LONGEST).unwrap();
        animation.push(picture(0)).unwrap();
        let error = format!("{:#}", animation.push(picture(1)).unwrap_err());
        assert_eq!(error, "cannot record a.gif: it is longer than the limit of 120s");
    }
}
