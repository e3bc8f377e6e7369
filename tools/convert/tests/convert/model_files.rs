//! Which files are taken for models, and the parts of glTF and OBJ that are rarely met.

use ferrids_convert::Sources;
use ferrids_convert::mesh::Mesh;
use serde_json::{Value, json};

use crate::faults::fault;
use crate::folder;
use crate::rigs::files::File;

/// How many triangles the first file has, and its warnings.
fn read(files: &[(&str, &[u8])]) -> Result<(usize, String), String> {
    let mut sources = Sources::default();
    let mesh = Mesh::read(&folder(files).path().join(files[0].0), &mut sources);
    Ok((mesh.map_err(|error| format!("{error:#}"))?.triangles.len(), sources.warnings.join("\n")))
}

const TRIANGLE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";

#[test]
fn a_format_that_is_not_read_is_named() {
    let file = |name: &str| std::fs::read(fault("model-format-not-named").join(name)).unwrap();
    for (name, bytes, format) in [
        ("crate.bbmodel", &file("crate.bbmodel")[..], "bbmodel"),
        ("dot.vox", &file("dot.vox"), "vox"),
        ("dot.obj", &file("dot.vox"), "vox"),
        ("a.glb", b"ply\nformat ascii 1.0", "ply"),
        ("a", b"MM\x06\0\0\0", "3ds"),
        ("a.obj", &[0; 84], "stl"),
        ("a.xml", b"<?xml version=\"1.0\"?><COLLADA>", "dae"),
        ("a.usda", b"#usda 1.0", "usda"),
        ("a.USDZ", b"PK\x03\x04", "usdz"),
        ("a.3mf", b"PK\x03\x04", "3mf"),
        ("a.nff", b"v\nfrom 0 0 1\nf 1 1 1\n", "nff"),
        ("a.gltf", br#"{"asset": {"version": "1.0"}, "meshes": {}}"#, "glTF 1.0"),
        ("a.glb", b"glTF\x01\0\0\0", "version 1 of GLB"),
    ] {
        let error = read(&[(name, bytes)]).unwrap_err();
        assert!(error.contains(&format!("{name}: {format} is not read; export ")), "{error}");
    }
    assert!(read(&[("a.obj", &crate::png(1, 1, [0; 4]))]).unwrap_err().contains("is not OBJ"));
    assert_eq!(read(&[("a.txt", TRIANGLE.as_bytes())]), Ok((1, String::new())));
    let gltf = std::fs::read(fault("rig-skin-error/reed.gltf")).unwrap();
    assert_eq!(read(&[("a.json", &gltf)]).unwrap().0, 8);
}

fn edited(edit: impl FnOnce(&mut Value)) -> Vec<u8> {
    let mut file = File::with_triangle(json!([{"mesh": 0}]));
    edit(&mut file.json);
    file.glb()
}

#[test]
fn an_unusual_gltf_is_not_called_damaged() {
    let mut extra = edited(|_| ());
    let binary = 20 + usize::from(u16::from_le_bytes([extra[12], extra[13]]));
    extra.splice(binary..binary, *b"\x04\0\0\0NOTEabcd");
    let length = extra.len() as u32;
    extra[8..12].copy_from_slice(&length.to_le_bytes());
    let fractions =
        edited(|it| (it["accessors"][0]["count"], it["scene"]) = (3.0.into(), 0.0.into()));
    let empty_scene = edited(|it| it["scenes"] = json!([{"nodes": [0]}, {}]));
    for bytes in [extra, fractions, empty_scene] {
        assert_eq!(read(&[("a.glb", &bytes)]), Ok((1, String::new())));
    }
}

#[test]
fn what_a_gltf_loses_is_named() {
    let cases: [(fn(&mut Value), _); 4] = [
        (|it| it["extensions"] = json!({"CESIUM_RTC": {}}), "CESIUM_RTC"),
        (|it| it["meshes"][0]["primitives"][0]["extensions"] = json!({"X_y": {}}), "X_y"),
        (|it| it["meshes"][0]["primitives"][0]["targets"] = json!([{"COLOR_0": 0}]), "morph"),
        (
            |it| {
                it["nodes"] = json!([{"mesh": 0}, {"mesh": 0}]);
                it["scenes"] = json!([{"nodes": [0]}, {"nodes": [1]}]);
            },
            "only scene 0",
        ),
    ];
    for (edit, expected) in cases {
        let (triangles, warnings) = read(&[("a.glb", &edited(edit))]).unwrap();
        assert!(triangles == 1 && warnings.contains(expected), "{expected}: {warnings}");
    }
}

#[test]
fn what_an_obj_loses_is_named() {
    for (obj, mtl, expected) in [
        ("call b.obj", "", "`call b.obj`"),
        ("lod 5", "", "`lod`"),
        ("", "d -halo 0.5", "-halo"),
        ("", "Pm 1", "Pm 1"),
        ("", "map_d -imfchan g a.png", "-imfchan of map_d"),
        ("", "Kd 1 0 0\nnewmtl m\nKd 0 1 0", "defined twice"),
    ] {
        let obj = format!("mtllib a.mtl\nusemtl m\n{obj}\n{TRIANGLE}");
        let mtl = format!("newmtl m\n{mtl}");
        let warnings = read(&[("a.obj", obj.as_bytes()), ("a.mtl", mtl.as_bytes())]).unwrap().1;
        assert!(warnings.contains(expected), "{expected}: {warnings}");
    }
}
