//! `cargo ferrids render`

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

const FRAMES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/render/melonds");

fn render(frame: &Path, out: &Path, options: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cargo-ferrids"));
    command.arg("render").arg(frame).arg("--out").arg(out).args(options).output().unwrap()
}

#[test]
fn it_writes_the_picture_and_edges_give_way_when_asked() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out.png");
    let differences = |options: &[&str]| {
        assert!(render(&Path::new(FRAMES).join("edges_1.dsframe"), &out, options).status.success());
        let [ours, theirs] = [out.clone(), Path::new(FRAMES).join("edges_1.png")]
            .map(|path| image::open(path).unwrap().into_rgb8());
        assert_eq!(ours.dimensions(), theirs.dimensions());
        ours.pixels().zip(theirs.pixels()).filter(|(ours, theirs)| ours != theirs).count()
    };
    assert_eq!((differences(&[]), differences(&["--edges-give-way"])), (0, 116));
}

#[test]
fn a_damaged_frame_is_an_error_with_its_name_and_offset() {
    let folder = tempfile::tempdir().unwrap();
    let (frame, out) = (folder.path().join("cut.dsframe"), folder.path().join("out.png"));
    fs::write(&frame, &fs::read(Path::new(FRAMES).join("plain_0.dsframe")).unwrap()[..100])
        .unwrap();
    let output = render(&frame, &out, &[]);
    assert!(String::from_utf8(output.stderr).unwrap().contains("cut.dsframe: at byte offset 12 "));
    assert!(!output.status.success() && !out.exists());
}
