//! Frames with the picture that a console, or melonDS, made of each.

use std::fs::{self, File};
use std::io::BufReader;
use std::path::{Path, PathBuf};

use ferrids::render::{EdgeOverlap, Frame, Picture};

pub fn melonds_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/render/melonds")
}

/// Red, green, blue and alpha.
fn read_png(path: &Path) -> Vec<[u8; 4]> {
    let mut decoder = png::Decoder::new(BufReader::new(File::open(path).unwrap()));
    decoder.set_transformations(png::Transformations::ALPHA);
    let mut bytes = vec![0; 4 * Picture::WIDTH * Picture::HEIGHT];
    let info = decoder.read_info().unwrap().next_frame(&mut bytes).unwrap();
    assert_eq!((info.color_type, info.buffer_size()), (png::ColorType::Rgba, bytes.len()));
    bytes.as_chunks().0.to_vec()
}

/// A scene that Jaklyy captured. Only some channels were recorded, in five bits.
struct Capture {
    name: String,
    bytes: Vec<u8>,
    channels: usize,
    pixels: Vec<[u8; 4]>,
}

impl Capture {
    fn matches(&self, edge_overlap: EdgeOverlap) -> bool {
        let mut frame = Frame::from_bytes(&self.bytes).unwrap();
        frame.edge_overlap = edge_overlap;
        frame.render().pixels().iter().zip(&self.pixels).all(|(ours, theirs)| {
            let ours = [ours.red >> 1, ours.green >> 1, ours.blue >> 1];
            (ours != [0; 3]) == (theirs[3] != 0)
                && (0..self.channels).all(|channel| ours[channel] == theirs[channel] >> 3)
        })
    }
}

#[needs::shared_files]
fn the_scenes_captured_on_a_console_match() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/frames/console");
    let index = fs::read_to_string(folder.join("index.csv")).unwrap();
    let read = |line: &str| {
        let [name, channels, _] = line.split(',').collect::<Vec<_>>()[..] else { panic!("{line}") };
        Capture {
            name: name.into(),
            bytes: fs::read(folder.join(format!("{name}.dsframe"))).unwrap(),
            channels: channels.parse().unwrap(),
            pixels: read_png(&folder.join(format!("{name}.png"))),
        }
    };
    let mut captures: Vec<Capture> = index.lines().skip(1).map(read).collect();
    assert_eq!(captures.len(), 77);
    let misses = |captures: &[Capture], overlap| -> Vec<String> {
        let missed = captures.iter().filter(|capture| !capture.matches(overlap));
        missed.map(|capture| capture.name.clone()).collect()
    };
    assert_eq!(misses(&captures, EdgeOverlap::Nearest), ["37", "38", "42"]);

    // The file gives scene 37's second polygon ID 2, but the program that was captured sent ID 1.
    const SECOND_ID: usize = 0x133;
    let is_wrong = captures[37].bytes[SECOND_ID] == 2;
    assert_eq!(misses(&captures, EdgeOverlap::GiveWay), if is_wrong { &["37"][..] } else { &[] });
    captures[37].bytes[SECOND_ID] = 1;
    assert!(captures[37].matches(EdgeOverlap::GiveWay));
}

#[test]
fn melonds_frames_differ_only_by_the_consoles_rules() {
    let paths = fs::read_dir(melonds_folder()).unwrap().map(|entry| entry.unwrap().path());
    let mut differences = Vec::new();
    for path in paths.filter(|path| path.extension().is_some_and(|end| end == "dsframe")) {
        let frame = Frame::from_bytes(&fs::read(&path).unwrap()).unwrap();
        let picture = frame.render();
        let pairs = picture.pixels().iter().zip(read_png(&path.with_extension("png")));
        let count = pairs.filter(|(ours, theirs)| ours.to_rgb8() != theirs[..3]).count();
        differences.push((count, path.file_stem().unwrap().to_owned()));
    }
    assert_eq!(differences.len(), 80);
    differences.retain(|&(count, _)| count > 0);
    differences.sort();
    println!("{differences:?}");
    // These figures are from a separate model of the same rules. 0.1% would be 49 pixels.
    assert!(differences.len() <= 15 && differences.iter().all(|&(count, _)| count <= 8));
}
