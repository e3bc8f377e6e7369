//! What is asked of every example.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::BufReader;
use std::path::{Path, PathBuf};

use ferrids::host::Machine;
use ferrids::input::Keys;

use crate::example;
use crate::programs::ALL;

/// Both screens of some examples, at frame 60 on melonDS 1.x. `canvas` starts a frame later there, so its is 61.
const SCREENS: &str = "tests/examples/screens";

/// Looks at an example, and then uses every control.
pub fn play(name: &str) {
    let mut ds = example(name);
    let pixels = both_screens(ds.run(60));
    let stored = Path::new(SCREENS).join(name).with_extension("png");
    if stored.exists() {
        let wrong = pixels.iter().zip(read(&stored)).filter(|(ours, it)| *ours != it).count();
        let stored = stored.display();
        assert!(wrong == 0, "{wrong} pixels of {stored} differ in {:?}", save(&mut ds, name));
    }
    assert!(pixels.iter().any(|&pixel| pixel != pixels[0]), "{name} shows nothing");

    for key in Keys::all() - Keys::TOUCH {
        ds.hold(key).run(3).release(key).run(1);
    }
    ds.touch(200, 150).run(3).touch(20, 30).run(3).release(Keys::TOUCH).run(3);
    // Drawing is checked too, but only in a frame that is looked at.
    both_screens(ds.hold(Keys::all() - Keys::LID - Keys::L).run(3));
    ds.run(1);
}

fn both_screens(ds: &mut Machine) -> Vec<[u8; 3]> {
    [ds.top().pixels(), ds.bottom().pixels()].concat()
}

fn read(path: &Path) -> Vec<[u8; 3]> {
    let mut decoder = png::Decoder::new(BufReader::new(File::open(path).unwrap()));
    decoder.set_transformations(png::Transformations::EXPAND);
    let (mut reader, mut pixels) = (decoder.read_info().unwrap(), vec![[0; 3]; 256 * 384]);
    let frame = reader.next_frame(pixels.as_flattened_mut()).unwrap();
    assert_eq!((frame.width, frame.height, frame.color_type), (256, 384, png::ColorType::Rgb));
    pixels
}

/// Gives the folder that it has put both screens in.
fn save(ds: &mut Machine, name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("screens").join(name);
    ds.top().save(folder.join("top.png")).unwrap();
    ds.bottom().save(folder.join("bottom.png")).unwrap();
    folder
}

fn names_in(folder: &str, is_wanted: fn(&Path) -> bool) -> BTreeSet<String> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let wanted = paths.filter(|path| is_wanted(path));
    wanted.map(|path| path.file_stem().unwrap().display().to_string()).collect()
}

#[test]
fn no_example_and_no_picture_is_left_out() {
    let listed = BTreeSet::from_iter(ALL.iter().map(|it| it.0.to_string()));
    let programs = names_in("examples", |path| {
        path.extension().is_some_and(|end| end == "rs") || path.join("main.rs").exists()
    });
    let missing = Vec::from_iter(programs.difference(&listed));
    assert!(missing.is_empty(), "tests/examples/programs.rs lacks {missing:?}");
    let pictures = names_in(SCREENS, |_| true);
    assert!(!pictures.is_empty() && pictures.is_subset(&listed), "{pictures:?}");
}

#[test]
#[ignore = "it only writes pictures to look at, of the frame that the gallery shows"]
fn save_every_screen() {
    for (name, _) in ALL {
        println!("{}", save(example(name).run(70), name).display());
    }
}
