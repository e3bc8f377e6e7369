//! `cargo ferrids preview`

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use tempfile::TempDir;

const CRATE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/template/assets/crate.obj");
const WIZARD: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/assets/wizard.glb");

fn preview(model: impl AsRef<Path>, out: &Path, options: &[&str]) -> Output {
    let mut tool = Command::new(env!("CARGO_BIN_EXE_cargo-ferrids"));
    tool.arg("preview").arg(model.as_ref()).arg("--out").arg(out).args(options).output().unwrap()
}

fn error(output: Output) -> String {
    assert!(!output.status.success());
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn a_model_fills_the_picture_wherever_it_is_and_whatever_its_size() {
    let folder = TempDir::new().unwrap();
    let (model, out) = (folder.path().join("a.obj"), folder.path().join("a.png"));
    for (low, high) in [(-1.0, 1.0), (500.0, 600.0), (0.0, 0.001)] {
        let corners = format!("v {low} {low} 0\nv {high} {low} 0\nv {high} {high} 0\nf 1 2 3\n");
        fs::write(&model, corners).unwrap();
        let report = String::from_utf8(preview(&model, &out, &[]).stdout).unwrap();
        assert!(report.contains("polygons: 1 ") && report.contains("texels:   0 "), "{report}");
        let picture = image::open(&out).unwrap().into_rgb8();
        let lit = picture.enumerate_pixels().filter(|(.., color)| color[0] > 120);
        let rows: Vec<u32> = lit.map(|(_, y, _)| y).collect();
        let (top, bottom) = (rows[0], rows[rows.len() - 1]);
        assert!((4..20).contains(&top) && (172..188).contains(&bottom), "{top} to {bottom}");
    }
}

#[test]
fn pitch_looks_from_above_or_below() {
    let folder = TempDir::new().unwrap();
    let (model, out) = (folder.path().join("floor.obj"), folder.path().join("a.png"));
    fs::write(&model, "v 0 0 0\nv 0 0 1\nv 1 0 1\nv 1 0 0\nf 1 2 3 4\n").unwrap();
    let covered = |pitch| {
        assert!(preview(&model, &out, &["--angle", "0", "--pitch", pitch]).status.success());
        let picture = image::open(&out).unwrap().into_rgb8();
        picture.pixels().filter(|&color| color != picture.get_pixel(0, 0)).count()
    };
    // A square that fills nine tenths of 192 rows, and then its back.
    assert!((171 * 171..175 * 175).contains(&covered("90")));
    assert_eq!(covered("-90"), 0);
    assert!(error(preview(&model, &out, &["--pitch", "91"])).contains("-90..=90"));
}

#[test]
fn a_gif_shows_a_turn_or_a_clip() {
    let folder = TempDir::new().unwrap();
    let out = folder.path().join("a.gif");
    let frames = |model, options: &[&str]| {
        assert!(preview(model, &out, options).status.success());
        gif::Decoder::new(fs::File::open(&out).unwrap()).unwrap().into_iter().count()
    };
    assert_eq!(frames(CRATE, &[]), 48);
    assert!(frames(WIZARD, &["--clip", "Walk"]) > 5);
    assert!(error(preview(WIZARD, &out, &["--clip", "Wlak"])).contains("Walk"));
}

#[test]
fn it_lists_what_a_file_has_and_leaves_out_a_mesh() {
    let folder = TempDir::new().unwrap();
    let (model, out) = (folder.path().join("a.gltf"), folder.path().join("a.png"));
    let corners = [0_f32, 0., 0., 1., 0., 0., 0., 2., 0.].map(f32::to_le_bytes);
    fs::write(folder.path().join("a.bin"), corners.as_flattened()).unwrap();
    let file = r#"{"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}],
        "nodes": [{"name": "Hip", "children": [1, 2]}, {"name": "Body", "mesh": 0},
            {"name": "Knife", "mesh": 0, "translation": [3, 0, -1]}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3",
            "min": [0, 0, 0], "max": [1, 2, 0]}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}],
        "buffers": [{"uri": "a.bin", "byteLength": 36}]}"#;
    fs::write(&model, file).unwrap();
    let report =
        |model: &Path, options| String::from_utf8(preview(model, &out, options).stdout).unwrap();
    let whole = report(&model, &[]);
    let parts = [
        "x 0 to 4, y 0 to 2, z -1 to 0",
        "meshes:   Body, Knife\n",
        "nodes: Hip\n",
        "polygons: 2 ",
    ];
    assert!(parts.iter().all(|part| whole.contains(part)) && !whole.contains("clips"), "{whole}");
    assert!(report(&model, &["--without", "Knife"]).contains("polygons: 1 "));
    assert!(error(preview(&model, &out, &["--without", "Knife, Fork"])).contains("`Fork`"));
    assert!(report(WIZARD.as_ref(), &[]).contains("clips:    Idle, Walk"));
}

#[test]
fn it_never_overwrites_a_texture_and_names_a_bad_file() {
    let folder = TempDir::new().unwrap();
    let file = |ending: &str| folder.path().join("crate").with_extension(ending);
    for ending in ["obj", "mtl", "png"] {
        fs::copy(Path::new(CRATE).with_extension(ending), file(ending)).unwrap();
    }
    assert!(error(preview(file("obj"), &file("png"), &[])).contains("crate.png is an input"));
    assert!(error(preview(file("obj"), &file("jpg"), &[])).contains("crate.jpg"));
    assert!(error(preview(file("glb"), &file("gif"), &[])).contains("crate.glb"));
    assert!(!file("gif").exists());
}
