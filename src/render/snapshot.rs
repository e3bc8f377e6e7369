//! Pictures and frames as files, and the test against a stored picture.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use std::io::{self, BufReader, ErrorKind};
use std::path::Path;
use std::{env, fs, process, thread, vec};

use super::{Frame, HEIGHT, Picture, WIDTH};

const ACCEPT: &str = "FERRIDS_ACCEPT";

type Rgb = [u8; 3];

impl Frame {
    /// Writes a `.dsframe` file, and any folder that it needs. `cargo ferrids render` draws it.
    pub fn save(&self, path: impl AsRef<Path>) -> io::Result<()> {
        write(path.as_ref(), &self.to_bytes())
    }
}

impl Picture {
    /// Writes [`to_rgb8`](Self::to_rgb8) as a PNG, and any folder that it needs.
    pub fn save(&self, path: impl AsRef<Path>) -> io::Result<()> {
        write_png(path.as_ref(), &self.to_rgb8())
    }

    /// Panics unless every pixel is that of a stored PNG. Under `cargo test`, a relative path
    /// starts at the package's folder.
    ///
    /// A failure says where they differ, and writes `NAME.new.png` and `NAME.diff.png` beside the
    /// stored one. With the environment variable `FERRIDS_ACCEPT=1`, it stores this picture instead.
    ///
    /// ```no_run
    /// # let ds = ferrids::render::Simulator::new();
    /// ds.picture().assert_matches("tests/pictures/title.png");
    /// ```
    #[track_caller]
    pub fn assert_matches(&self, path: impl AsRef<Path>) {
        assert_matches(&self.to_rgb8(), path.as_ref(), &|x, y| match self.polygon_at(x, y) {
            Some(polygon) => format!(", from the polygon that ends at command {}", polygon.command),
            None => ", from the rear plane".into(),
        });
    }
}

/// Says what drew the pixel at x and y, after a comma, if that is known.
type Origin<'a> = &'a dyn Fn(usize, usize) -> String;

#[track_caller]
pub(crate) fn assert_matches(ours: &[u8], path: &Path, origin: Origin<'_>) {
    let accept = env::var_os(ACCEPT).is_some_and(|value| !value.is_empty() && value != "0");
    let (new, diff) = (path.with_extension("new.png"), path.with_extension("diff.png"));
    // They are left from an earlier failure, if they are there.
    let _ = (fs::remove_file(&new), fs::remove_file(&diff));

    let stored = read_png(path);
    if stored.as_ref().is_ok_and(|stored| stored.as_flattened() == ours) {
        return;
    }
    if accept {
        if let Err(error) = write_png(path, ours) {
            panic!("cannot write {}: {error}", path.display());
        }
        return;
    }
    let leave = |what: &str, path: &Path, pixels: &[u8]| match write_png(path, pixels) {
        Ok(()) => format!("\n  {what}: {}", path.display()),
        Err(error) => format!("\n  cannot write {}: {error}", path.display()),
    };
    let drawn = leave("this picture", &new, ours);
    let problem = match stored {
        Ok(stored) => {
            let ours = ours.as_chunks().0;
            let marked = leave("the difference", &diff, difference(ours, &stored).as_flattened());
            format!("{}{drawn}{marked}", describe_difference(ours, &stored, origin))
        }
        Err(error) if error.kind() == ErrorKind::NotFound => {
            format!("there is no stored picture yet{drawn}")
        }
        Err(error) => format!("{error}{drawn}"),
    };
    panic!(
        "{}: {problem}\nIf this picture is right, store it: {ACCEPT}=1 cargo test",
        path.display()
    );
}

/// They must differ.
fn describe_difference(ours: &[Rgb], stored: &[Rgb], origin: Origin<'_>) -> String {
    let wrong: Vec<usize> = (0..ours.len()).filter(|&at| ours[at] != stored[at]).collect();
    let columns = || wrong.iter().map(|at| at % WIDTH);
    let (left, right) = (columns().min().unwrap_or(0), columns().max().unwrap_or(0));
    let (first, bottom) = (wrong[0], wrong[wrong.len() - 1] / WIDTH);
    let (x, y) = (first % WIDTH, first / WIDTH);
    format!(
        "{} of its pixels differ, from ({left}, {y}) to ({right}, {bottom})\n  \
         the first, at ({x}, {y}), was {:?} and is {:?}{}",
        wrong.len(),
        stored[first],
        ours[first],
        origin(x, y),
    )
}

/// Magenta where they differ, over a dim grey copy.
fn difference(ours: &[Rgb], stored: &[Rgb]) -> Vec<Rgb> {
    let dim = |color: &Rgb| [color.iter().map(|channel| channel / 8).sum(); 3];
    let mark = |(ours, stored)| if ours == stored { dim(ours) } else { [255, 0, 255] };
    ours.iter().zip(stored).map(mark).collect()
}

/// Takes any kind of PNG, since an optimiser may have been over it.
fn read_png(path: &Path) -> io::Result<Vec<Rgb>> {
    let damaged = |error| io::Error::other(format!("it cannot be read as a PNG: {error}"));
    let mut decoder = png::Decoder::new(BufReader::new(fs::File::open(path)?));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info().map_err(damaged)?;
    let (width, height) = reader.info().size();
    if (width, height) != (WIDTH as u32, HEIGHT as u32) {
        return Err(io::Error::other(format!("it is {width}x{height}, and not {WIDTH}x{HEIGHT}")));
    }
    let samples = reader.output_color_type().0.samples();
    let mut bytes = vec![0; WIDTH * HEIGHT * samples];
    reader.next_frame(&mut bytes).map_err(damaged)?;
    let color = |pixel: &[u8]| match *pixel {
        [red, green, blue, ..] => [red, green, blue],
        _ => [pixel[0]; 3],
    };
    Ok(bytes.chunks_exact(samples).map(color).collect())
}

pub(crate) fn write_png(path: &Path, rgb: &[u8]) -> io::Result<()> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, WIDTH as u32, HEIGHT as u32);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(rgb)?;
    writer.finish()?;
    write(path, &bytes)
}

/// Whole or not at all, even if two tests write one file.
fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let part = path.with_extension(format!("{}-{:?}", process::id(), thread::current().id()));
    let written = fs::write(&part, bytes).and_then(|()| fs::rename(&part, path));
    written.inspect_err(|_| _ = fs::remove_file(&part))
}
