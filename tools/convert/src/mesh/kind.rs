//! Telling what a model's file is, and naming those that are not read.

use std::path::Path;

use anyhow::{Result, bail, ensure};

use crate::{blender, files};

pub(super) enum Kind {
    Gltf,
    /// With its text.
    Obj(String),
    Blender(blender::Format),
}

/// How the files of other formats start.
const MARKS: [(&str, &[u8]); 21] = [
    ("ply", b"ply\n"),
    ("ply", b"ply\r"),
    ("stl", b"solid "),
    ("vox", b"VOX "),
    ("md2", b"IDP2"),
    ("md3", b"IDP3"),
    ("md5", b"MD5Version"),
    ("mdl", b"IDPO"),
    ("mdl", b"IDST"),
    ("iqm", b"INTERQUAKEMODEL"),
    ("usd", b"PXR-USDC"),
    ("usd", b"#usda"),
    ("vrml", b"#VRML"),
    ("x", b"xof "),
    ("ms3d", b"MS3D"),
    ("b3d", b"BB3D"),
    ("pmx", b"PMX "),
    ("mqo", b"Metasequoia"),
    ("nsbmd", b"BMD0"),
    ("step", b"ISO-10303"),
    ("picoCAD", b"picocad;"),
];

/// What those in XML or JSON have near their start.
const WORDS: [(&str, &str); 3] =
    [("dae", "<COLLADA"), ("x3d", "<X3D"), ("bbmodel", "\"model_format\"")];

/// By its bytes, and where they say nothing, by its ending.
pub(super) fn of(bytes: &[u8], path: &Path) -> Result<Kind> {
    let ending = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    if bytes.starts_with(b"glTF") {
        return Ok(Kind::Gltf);
    }
    if let Some(format) = blender::Format::of(bytes) {
        return Ok(Kind::Blender(format));
    }
    let head = files::decode(&bytes[..bytes.len().min(1024)]);
    let is_markup = head.trim_start().starts_with(['<', '{']);
    let by_mark = MARKS.iter().find(|mark| bytes.starts_with(mark.1)).map(|mark| mark.0);
    let by_word = WORDS.iter().find(|word| is_markup && head.contains(word.1)).map(|word| word.0);
    let is_3ds =
        bytes.starts_with(b"MM") && bytes[2..].starts_with(&(bytes.len() as u32).to_le_bytes());
    let is_stl = bytes
        .get(80..)
        .and_then(<[u8]>::first_chunk)
        .is_some_and(|&count| bytes.len() as u64 == 84 + 50 * u64::from(u32::from_le_bytes(count)));
    let by_length = is_3ds.then_some("3ds").or(is_stl.then_some("stl"));
    let refuse = |name: &str| bail!("{name} is not read; export OBJ, glTF or GLB");
    if let Some(name) = by_mark.or(by_word).or(by_length) {
        // `usda` says more than `usd`.
        return refuse(if ending.starts_with(name) { &ending } else { name });
    }
    // Its first line is only a comment, which may be left out.
    if ending == "fbx" && head.contains("FBXHeaderExtension:") {
        return Ok(Kind::Blender(blender::Format::FbxText));
    }
    let is_packed = bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\x1F\x8B");
    let is_own = matches!(&*ending, "" | "obj" | "gltf" | "glb");
    ensure!(
        !is_packed || !is_own && !matches!(&*ending, "zip" | "gz"),
        "it is compressed; unpack it first"
    );
    if matches!(&*ending, "gltf" | "glb") {
        return Ok(Kind::Gltf);
    }
    ensure!(ending != "mtl", "it is a material library; name the OBJ file that uses it");
    let text = files::decode(bytes);
    if text.trim_start().starts_with('{')
        && text.contains("\"asset\"")
        && text.contains("\"accessors\"")
    {
        return Ok(Kind::Gltf);
    }
    let has = |keywords: &[&str]| {
        let statements =
            text.lines().filter_map(|line| line.trim().split_once(char::is_whitespace));
        let mut firsts = statements.map(|statement| statement.0);
        firsts.any(|first| keywords.iter().any(|it| it.eq_ignore_ascii_case(first)))
    };
    // An OBJ may have any name. One that has its own is given the benefit of the doubt.
    let is_text = !text.contains('\0');
    match is_own {
        true if is_text && !is_markup || has(&["v"]) => Ok(Kind::Obj(text)),
        true => bail!("it is not OBJ, glTF or GLB; export one of those"),
        false if is_text && !is_markup && has(&["v"]) && has(&["f", "fo"]) => Ok(Kind::Obj(text)),
        false if matches!(&*ending, "blend" | "fbx") => {
            bail!("it is damaged, or is not a .{ending} file: it does not start as one")
        }
        false => refuse(&ending),
    }
}
