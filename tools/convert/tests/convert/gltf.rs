//! glTF and GLB.

use ferrids::gx::Wrap;
use ferrids_convert::Sources;
use ferrids_convert::mesh::Mesh;
use glam::{DVec2, DVec3};

use crate::{folder, png};

/// One textured triangle, under a mirror and a translation.
const DOCUMENT: &str = r#"{
  "asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}],
  "nodes": [{"translation": [0, 0, 5], "children": [1]}, {"scale": [-2, 1, 1], "mesh": 0}],
  "meshes": [{"primitives": [
    {"attributes": {"POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2}, "indices": 3, "material": 0},
    {"attributes": {"POSITION": 0}, "mode": 1}]}],
  "materials": [{"doubleSided": true, "pbrMetallicRoughness": {"baseColorFactor": [1, 0.2158605, 0, 1], "baseColorTexture": {"index": 0}}}],
  "textures": [{"source": 0, "sampler": 0}], "samplers": [{"wrapS": 33071}], "images": [{"uri": "my%20Map.png"}],
  "accessors": [
    {"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"},
    {"bufferView": 0, "byteOffset": 36, "componentType": 5126, "count": 3, "type": "VEC3"},
    {"bufferView": 0, "byteOffset": 72, "componentType": 5121, "normalized": true, "count": 3, "type": "VEC2"},
    {"bufferView": 0, "byteOffset": 78, "componentType": 5121, "count": 3, "type": "SCALAR"}],
  "bufferViews": [{"buffer": 0, "byteLength": 84}], "buffers": [{"uri": "data.bin", "byteLength": 84}]
}"#;

fn buffer() -> Vec<u8> {
    let floats = [
        [0.0f32, 0.0, 0.0],
        [1.0, 0.0, 0.0],
        [0.0, 1.0, 0.0],
        [0.8, 0.0, 0.6],
        [0.8, 0.0, 0.6],
        [0.8, 0.0, 0.6],
    ];
    floats
        .as_flattened()
        .iter()
        .flat_map(|value| value.to_le_bytes())
        .chain([0, 0, 255, 0, 0, 255, 0, 1, 2, 0, 0, 0])
        .collect()
}

fn glb() -> Vec<u8> {
    let mut json = DOCUMENT.replace(r#""uri": "data.bin", "#, "").into_bytes();
    json.resize(json.len().next_multiple_of(4), b' ');
    let word = |value: usize| (value as u32).to_le_bytes();
    [
        &b"glTF"[..],
        &word(2),
        &word(28 + json.len() + 84),
        &word(json.len()),
        b"JSON",
        &json,
        &word(84),
        b"BIN\0",
        &buffer(),
    ]
    .concat()
}

fn read(name: &str, file: &[u8], buffer: &[u8]) -> (Result<Mesh, String>, Sources) {
    let folder =
        folder(&[(name, file), ("data.bin", buffer), ("my map.png", &png(8, 8, [0, 0, 0, 255]))]);
    let mut sources = Sources::default();
    (
        Mesh::read(&folder.path().join(name), &mut sources).map_err(|error| format!("{error:#}")),
        sources,
    )
}

#[test]
fn nodes_materials_and_textures_apply_in_either_container() {
    for (name, file, files) in
        [("a.gltf", format!("\u{FEFF}{DOCUMENT}").into_bytes(), 3), ("a.glb", glb(), 2)]
    {
        let (mesh, sources) = read(name, &file, &buffer());
        let mesh = mesh.unwrap();
        let [triangle] = mesh.triangles[..] else { panic!() };
        // A mirror reverses the order, so that the front stays the front.
        assert_eq!(
            triangle.positions(),
            [[0.0, 0.0, 5.0], [0.0, 1.0, 5.0], [-2.0, 0.0, 5.0]].map(DVec3::from)
        );
        assert!(
            triangle.corners[0].normal.abs_diff_eq(DVec3::new(-0.4, 0.0, 0.6).normalize(), 1e-6)
        );
        assert_eq!(triangle.corners[1].uv, Some(DVec2::Y));
        let surface = mesh.surfaces[triangle.surface];
        assert!(
            surface.double_sided
                && surface
                    .colors
                    .unwrap()
                    .diffuse
                    .abs_diff_eq(DVec3::new(1.0, 128.0 / 255.0, 0.0), 1e-4)
        );
        assert_eq!(mesh.pictures[surface.picture.unwrap()].wrap, [Wrap::Clamp, Wrap::Repeat]);
        assert!(sources.warnings[0].contains("lines are skipped") && sources.files.len() == files);
    }
}

#[test]
fn bad_input_names_the_file_and_the_cause() {
    let edits = [
        (r#""POSITION": 0, "N"#, r#""POSITION": 9, "N"#, "out of range"),
        (r#""indices": 3"#, r#""indices": 7"#, "indices"),
        (r#""count": 3, "type": "SCALAR""#, r#""count": 99, "type": "SCALAR""#, "past the end"),
        (
            r#""count": 3, "type": "SCALAR""#,
            r#""count": 4000000000, "type": "SCALAR""#,
            "the limit",
        ),
        (r#""byteOffset": 78"#, r#""byteOffset": 72"#, "index 255 is out of range"),
        (r#""mesh": 0"#, r#""children": [0]"#, "its own ancestor"),
        ("data.bin", "gone.bin", "gone.bin is missing"),
        (
            r#""asset""#,
            r#""extensionsRequired": ["KHR_draco_mesh_compression"], "asset""#,
            "needs the extension",
        ),
    ];
    for (from, to, cause) in edits {
        let error =
            read("a.gltf", DOCUMENT.replace(from, to).as_bytes(), &buffer()).0.err().unwrap();
        assert!(error.contains("a.gltf") && error.contains(cause), "{error}");
    }
    let mut with_nan = buffer();
    with_nan[..4].copy_from_slice(&f32::NAN.to_le_bytes());
    assert!(read("a.gltf", DOCUMENT.as_bytes(), &with_nan).0.err().unwrap().contains("NaN"));
    assert!(
        read("a.gltf", DOCUMENT.as_bytes(), &buffer()[..80]).0.err().unwrap().contains("truncated")
    );
}

#[test]
fn a_damaged_glb_never_panics() {
    let (whole, mut rng) = (glb(), fastrand::Rng::with_seed(1));
    assert!(
        (0..whole.len()).step_by(13).all(|length| read("a.glb", &whole[..length], &[]).0.is_err())
    );
    let digits: Vec<usize> =
        (0..whole.len()).filter(|&at| at < 20 || whole[at].is_ascii_digit()).collect();
    let survivors = (0..600).filter(|_| {
        let mut file = whole.clone();
        file[digits[rng.usize(..digits.len())]] = rng.u8(b'0'..=b'9');
        read("a.glb", &file, &[]).0.is_ok()
    });
    assert!((50..550).contains(&survivors.count()));
}
