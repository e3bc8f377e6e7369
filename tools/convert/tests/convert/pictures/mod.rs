//! The loader of pictures.

mod animations;
mod aseprite;
mod formats;
mod writer;

use ferrids_convert::Sources;
use ferrids_convert::frames::{Frames, Options};

use crate::folder;

const RED: [u8; 4] = [255, 0, 0, 255];
const GREEN: [u8; 4] = [0, 255, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];
const CLEAR: [u8; 4] = [0; 4];

/// The first file's frames, and the warnings as one text.
fn read_with(files: &[(&str, &[u8])], options: &Options) -> Result<(Frames, String), String> {
    let mut sources = Sources::default();
    let frames = Frames::read(&folder(files).path().join(files[0].0), options, &mut sources);
    Ok((frames.map_err(|error| format!("{error:#}"))?, sources.warnings.join("\n")))
}

fn read(bytes: &[u8]) -> (Frames, String) {
    read_with(&[("art", bytes)], &Options::default()).unwrap()
}

fn refusal(name: &str, bytes: &[u8]) -> String {
    let error = read_with(&[(name, bytes)], &Options::default()).err().expect(name);
    assert!(error.contains(&format!("{name}: ")), "{error}");
    error
}

fn pixels_of(frames: &Frames) -> Vec<Vec<[u8; 4]>> {
    frames.images.iter().map(|image| image.as_chunks().0.to_vec()).collect()
}

/// Each frame's pixels, from a file that gives no warning.
fn pixels(bytes: &[u8]) -> Vec<Vec<[u8; 4]>> {
    let (frames, warnings) = read(bytes);
    assert_eq!(warnings, "");
    pixels_of(&frames)
}
