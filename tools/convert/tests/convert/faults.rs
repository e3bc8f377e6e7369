//! Files that are easy to get wrong, from `tests/faults`, and others of their kinds.

use std::io::Cursor;
use std::path::{Path, PathBuf};

use ferrids::gx::{Command, TextureFormat};
use ferrids::list::DisplayList;
use ferrids_convert::bake::{self, Scene};
use ferrids_convert::mesh::Mesh;
use ferrids_convert::model::{self, Model, Options};
use ferrids_convert::picture::{self, Size};
use ferrids_convert::texture::{self, PaletteOrder, Resize, Texture};
use ferrids_convert::{Sources, files};
use image::{ImageFormat, Rgba, RgbaImage};
use serde_json::{Value, json};

use crate::replay::{area, places, polygons};
use crate::textures::texel;
use crate::{folder, png};

const RED: [u8; 3] = [31, 0, 0];
const BLUE: [u8; 3] = [0, 0, 31];
pub const SQUARE: &str = "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n\
                          usemtl m\nf 1/1 2/2 3/3 4/4\n";

pub fn fault(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/faults").join(name)
}

/// The model, and its warnings as one text.
fn convert_with(path: &Path, options: &Options) -> (Model, String) {
    let mut sources = Sources::default();
    (model::convert(path, options, &mut sources).unwrap(), sources.warnings.join("\n"))
}

fn convert(name: &str) -> (Model, String) {
    convert_with(&fault(name), &Options::default())
}

fn written(files: &[(&str, &[u8])]) -> (Model, String) {
    convert_with(&folder(files).path().join(files[0].0), &Options::default())
}

fn refusal(files: &[(&str, &[u8])]) -> String {
    let folder = folder(files);
    let result = model::convert(
        &folder.path().join(files[0].0),
        &Options::default(),
        &mut Sources::default(),
    );
    format!("{:#}", result.err().unwrap())
}

/// A red, textured glTF triangle, after an edit.
fn edited(edit: impl FnOnce(&mut Value)) -> (Model, String) {
    let text = files::read_text(&fault("specgloss/a.gltf"), files::MIB).unwrap();
    let mut json: Value = serde_json::from_str(&text).unwrap();
    json["materials"][0] = json!({"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}});
    edit(&mut json);
    written(&[("a.gltf", json.to_string().as_bytes()), ("bad.png", b"not a picture")])
}

fn push(list: &mut Value, item: Value) {
    list.as_array_mut().unwrap().push(item);
}

/// Each diffuse colour that the list sets.
pub fn diffuse(model: &Model) -> Vec<[u8; 3]> {
    let color = |command| match command {
        Command::DifAmb(colors) => Some(colors.diffuse().channels()),
        _ => None,
    };
    DisplayList::new(&model.list)
        .unwrap()
        .stream()
        .entries()
        .filter_map(|entry| color(entry.command))
        .collect()
}

/// The different texels, in order.
pub fn texels(texture: &Texture) -> Vec<[usize; 4]> {
    let (width, height) = (texture.param.width() as usize, texture.param.height() as usize);
    let mut all: Vec<_> =
        (0..width * height).map(|at| texel(texture, at % width, at / width)).collect();
    all.sort_unstable();
    all.dedup();
    all
}

#[test]
fn an_indexed_png_keeps_its_order() {
    let convert = |name: &str, order| {
        texture::convert_in_order(&fault(name), &Default::default(), order, &mut Sources::default())
    };
    let [auto, file, sorted] = [PaletteOrder::Auto, PaletteOrder::File, PaletteOrder::Sorted]
        .map(|order| convert("indexed-order/t.png", order).unwrap());
    assert_eq!(file.palette, [0x7FFFu16, 0x001F, 0, 0x7C00].map(u16::to_le_bytes).concat());
    assert!(auto == file && sorted.palette != file.palette);
    assert!((0..64).all(|at| texel(&file, at % 8, at / 8) == texel(&sorted, at % 8, at / 8)));
    let error = convert("map-d/t.png", PaletteOrder::File).unwrap_err();
    assert!(format!("{error:#}").contains("not an indexed PNG"));
}

#[test]
fn every_kind_of_picture_is_read_whole_or_refused() {
    let read = |bytes: &[u8]| {
        picture::read(&folder(&[("a", bytes)]).path().join("a"), &mut Sources::default())
    };
    let image = RgbaImage::from_fn(16, 8, |x, y| Rgba([x as u8 * 16, y as u8 * 9, 7, 255]));
    for format in [ImageFormat::Tga, ImageFormat::Gif, ImageFormat::WebP] {
        let mut file = Cursor::new(Vec::new());
        image.write_to(&mut file, format).unwrap();
        let file = file.into_inner();
        assert_eq!(read(&file).unwrap(), image, "{format:?}");
        assert!(read(&file[..file.len() / 2]).is_err(), "{format:?}");
    }
    assert_eq!(
        picture::read(&fault("jpeg-trailer/t.jpg"), &mut Sources::default()).unwrap().width(),
        8
    );
    assert_eq!(convert("tga-texture/a.obj").0.textures.len(), 1);
}

#[test]
fn what_is_not_used_stops_nothing() {
    assert_eq!(convert("lights-required/a.gltf").1, "");
    let edits: [fn(&mut Value); 7] = [
        |json| push(&mut json["buffers"], json!({"uri": "gone.bin", "byteLength": 4})),
        |json| {
            push(
                &mut json["accessors"],
                json!({"bufferView": 9, "count": 1, "componentType": 1, "type": "VEC3"}),
            )
        },
        |json| push(&mut json["meshes"], json!({"primitives": [{"attributes": {"POSITION": 99}}]})),
        |json| json["meshes"][0]["primitives"][0]["attributes"]["_WIND"] = json!(99),
        |json| json["cameras"] = json!([{"type": "fisheye"}]),
        |json| json["extensionsRequired"] = json!(["KHR_materials_sheen", "KHR_texture_basisu"]),
        |json| {
            push(&mut json["images"], json!({"uri": "bad.png"}));
            push(&mut json["textures"], json!({"source": 1}));
            push(
                &mut json["materials"],
                json!({"pbrMetallicRoughness": {"baseColorTexture": {"index": 1}}}),
            );
        },
    ];
    let plain = edited(|_| ()).0;
    for (index, edit) in edits.into_iter().enumerate() {
        let (model, warnings) = edited(edit);
        assert!(model.list == plain.list && warnings.is_empty(), "edit {index}: {warnings}");
    }
    let broken = json!([{"channels": [], "samplers": [{"input": 99, "output": 99}]}]);
    assert!(edited(|json| json["animations"] = broken).1.contains("animation 0 is left out"));

    let obj = format!("{SQUARE}v nan 0 0\nvt nan 0\nusemtl spare\n");
    let mtl = b"newmtl m\nKd 1 0 0\nnewmtl spare\nKd what\nmap_Kd a.obj";
    assert_eq!(diffuse(&written(&[("a.obj", obj.as_bytes()), ("a.mtl", mtl)]).0), [RED]);
    let error = refusal(&[("a.obj", SQUARE.as_bytes()), ("a.mtl", b"newmtl m\nKd what")]);
    assert!(error.contains("a.mtl: line 2"), "{error}");
}

#[test]
fn a_normal_that_is_not_a_number_is_made() {
    assert!(
        polygons(&convert("nan-normal/a.obj").0.list)[0].iter().all(|sent| sent.normal.z > 0.99)
    );
}

#[test]
fn a_hash_is_part_of_a_name() {
    assert_eq!(diffuse(&convert("material-hash/a.obj").0), [RED, BLUE]);
    let obj =
        SQUARE.replace("a.mtl", "a #1.mtl # a comment").replace("usemtl m", "usemtl #f00 # red");
    let mtl = b"newmtl #f00\nKd 1 0 0\nmap_Kd t #2.png # a comment\nnewmtl #00f\nKd 0 0 1";
    let (model, warnings) = written(&[
        ("a.obj", obj.as_bytes()),
        ("a #1.mtl", mtl),
        ("t #2.png", &png(8, 8, [255; 4])),
    ]);
    assert_eq!((diffuse(&model), model.textures.len(), warnings.as_str()), (vec![RED], 1, ""));
}

#[test]
fn every_source_of_colour_shows() {
    assert_eq!(diffuse(&convert("maya-kd-black/a.obj").0), [[31; 3]]);
    for name in ["specgloss/a.gltf", "specgloss/required.gltf"] {
        assert_eq!(texels(&convert(name).0.textures[0]), [[31, 0, 0, 31]]);
    }
    let (path, sources) = (fault("unlit-vertex-colours/a.gltf"), &mut Sources::default());
    let scene = Scene::read(&fault("unlit-vertex-colours/s.toml"), sources).unwrap();
    for model in [
        convert_with(&path, &Options::default()).0,
        convert_with(&path, &Options { light_colors: true, ..Options::default() }).0,
        bake::convert(&path, &scene, None, &Options::default(), sources, &|_, _| ()).unwrap(),
    ] {
        assert!(polygons(&model.list)[0].iter().all(|sent| sent.color == RED));
    }
}

#[test]
fn every_source_of_transparency_shows() {
    let alphas =
        |model: Model| texels(&model.textures[0]).iter().map(|texel| texel[3]).collect::<Vec<_>>();
    assert_eq!(alphas(convert("map-d/a.obj").0), [0, 31]);
    let part = &convert("single-part-attrs/a.gltf").0.parts[0];
    assert_eq!((part.alpha, part.double_sided), (16, true));
    for line in ["d 0.5", "Tr 0.5", "d 0.5\nTr 0", "Tf 0.5 0.5 0.5"] {
        let mtl = format!("newmtl m\n{line}");
        let model = written(&[("a.obj", SQUARE.as_bytes()), ("a.mtl", mtl.as_bytes())]).0;
        assert_eq!(model.parts[0].alpha, 16, "{line}");
    }
}

#[test]
fn a_solid_material_shares_a_masked_one_s_texture_unless_it_would_show_a_hole() {
    let textures = |hole: Option<(u32, u32)>| {
        let mut image = RgbaImage::from_fn(8, 8, |x, y| Rgba([32 * x as u8, 32 * y as u8, 0, 255]));
        hole.into_iter().for_each(|at| image[at][3] = 0);
        let text = files::read_text(&fault("mask-resize/a.gltf"), files::MIB).unwrap();
        let mut json: Value = serde_json::from_str(&text).unwrap();
        json["images"][0] = json!({"uri": "a.png"});
        // The solid triangle has the top left quarter of the image.
        let quarter =
            json!({"index": 0, "extensions": {"KHR_texture_transform": {"scale": [0.5, 0.5]}}});
        push(
            &mut json["materials"],
            json!({"pbrMetallicRoughness": {"baseColorTexture": quarter}}),
        );
        let mut solid = json["meshes"][0]["primitives"][0].clone();
        solid["material"] = json!(1);
        push(&mut json["meshes"][0]["primitives"], solid);
        let (json, image) = (json.to_string(), picture::to_png(&image).unwrap());
        let (model, _) = written(&[("a.gltf", json.as_bytes()), ("a.png", &image)]);
        let has_hole = |texture| texels(texture).iter().any(|texel| texel[3] == 0);
        model.textures.iter().map(has_hole).collect::<Vec<_>>()
    };
    assert_eq!(textures(None), [false]);
    assert_eq!([textures(Some((6, 1))), textures(Some((1, 6)))], [[true]; 2]);
    assert_eq!(textures(Some((1, 1))), [true, false]);
}

#[test]
fn the_warning_of_tinted_emission_gives_its_cure() {
    let warnings = |texture: Value| {
        let glow = |json: &mut Value| {
            json["materials"][0]["emissiveFactor"] = json!([1, 1, 1]);
            json["materials"][0]["emissiveTexture"] = texture;
        };
        edited(glow).1
    };
    assert!(warnings(Value::Null).contains("set emissiveTexture to the same texture"));
    assert_eq!(warnings(json!({"index": 0})), "");
}

#[test]
fn what_is_left_out_is_named() {
    for key in ["emissiveTexture", "normalTexture", "occlusionTexture"] {
        let (_, warnings) = edited(|json| {
            json["materials"][0][key] = json!({"index": 1});
            json["materials"][0]["emissiveFactor"] = json!([1, 1, 1]);
        });
        assert!(warnings.contains(key), "{warnings}");
    }
    for key in ["KHR_materials_transmission", "KHR_materials_sheen"] {
        let (_, warnings) = edited(|json| {
            json["materials"][0]["extensions"][key] = json!({"transmissionFactor": 1})
        });
        assert!(warnings.contains(key), "{warnings}");
    }
    let other_set = edited(|json| {
        json["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"]["texCoord"] = json!(1)
    });
    assert!(other_set.1.contains("no texture coordinates"));
    let (_, warnings) = written(&[
        ("a.obj", SQUARE.as_bytes()),
        ("a.mtl", b"newmtl m\nmap_Ke e.png\nbump -bm 2 b.png"),
    ]);
    assert!(warnings.contains("map_Ke is left out") && warnings.contains("bump b.png is left out"));

    assert!(convert("uv-without-texture/a.obj").1.contains("texture_size"));
    let sized = Options { texture_size: Some(Size(8, 8)), ..Options::default() };
    assert_eq!(convert_with(&fault("uv-without-texture/a.obj"), &sized).1, "");
}

#[test]
fn resizing_invents_no_colour() {
    let cut_out = &convert("mask-resize/a.gltf").0.textures[0];
    assert!(
        cut_out.param.format() == TextureFormat::Palette256 && cut_out.param.color0_transparent()
    );

    let (model, _) = convert("picocad/a.obj");
    let original = picture::read(&fault("picocad/t.png"), &mut Sources::default()).unwrap();
    let texture = &model.textures[0];
    assert_eq!((texture.texels.len(), texels(texture).len()), (4096, 2));
    let red = |x: u32, y: u32| texel(texture, x as usize, y as usize)[0] == 31;
    assert!(original.enumerate_pixels().all(|(x, y, pixel)| red(x, y) == (pixel[0] == 255)));
    let reach = polygons(&model.list)[0].iter().map(|sent| sent.texel).reduce(|a, b| a.max(b));
    assert_eq!(reach.unwrap().to_array(), [128.0, 120.0]);

    let mut rng = fastrand::Rng::with_seed(3);
    let colors = [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [0; 4]];
    for _ in 0..20 {
        let noise = RgbaImage::from_fn(rng.u32(1..100), rng.u32(1..100), |_, _| {
            Rgba(colors[rng.usize(..4)])
        });
        let how = texture::Options { resize: Some(Resize::Scale), ..Default::default() };
        let found = texels(&texture::encode(noise, &how).unwrap());
        assert!(found.iter().all(|texel| texel[3] == 0
            || texel[..3].iter().sum::<usize>() == 31 && texel[..3].contains(&31)));
    }
}

#[test]
fn sizes_are_explained() {
    let options = Options { max_texture_side: 100, ..Options::default() };
    let (model, warnings) = convert_with(&fault("max-side-100/a.obj"), &options);
    assert!(model.textures[0].param.width() == 64 && warnings.contains("must be a power of two"));
    let (model, warnings) = convert("textures-over-vram/a.obj");
    assert!(
        warnings.contains("576 KiB") && warnings.contains("512 KiB for all textures"),
        "{warnings}"
    );
    assert!(model.textures.iter().map(|texture| texture.texels.len()).sum::<usize>() <= 512 * 1024);
}

#[test]
fn a_face_that_repeats_its_texture_too_often_is_split() {
    let faces = polygons(&convert("tiling-floor/a.obj").0.list);
    assert!((faces.iter().map(|face| area(&places(face)).z).sum::<f64>() - 1.0).abs() < 1e-9);
    for face in &faces {
        // 20 repeats of 256 texels to a unit, from a whole repeat.
        let offset = |at: usize| face[at].texel.x - face[at].position.x * 20.0 * 256.0;
        assert!((0..face.len()).all(|at| offset(at) == offset(0)) && offset(0) % 256.0 == 0.0);
    }
    let obj = SQUARE.replace("vt 1 1", "vt 1e9 1e9");
    let files = [
        ("a.obj", obj.as_bytes()),
        ("a.mtl", b"newmtl m\nmap_Kd t.png"),
        ("t.png", &png(8, 8, [255; 4])),
    ];
    assert!(refusal(&files).contains("t.png so often"));
}

/// None of these pictures could be decoded.
#[test]
fn limits_come_before_the_work() {
    let names: Vec<String> = (0..17).map(|index| format!("{index}.png")).collect();
    let each = |line: fn(&String) -> String| names.iter().map(line).collect::<String>();
    let obj = SQUARE.to_owned() + &each(|name| format!("usemtl {name}\nf 1/1 2/2 3/3\n"));
    let mtl = each(|name| format!("newmtl {name}\nmap_Kd {name}\n"));
    let mut files = vec![("a.obj", obj.as_bytes()), ("a.mtl", mtl.as_bytes())];
    files.extend(names.iter().map(|name| (name.as_str(), &b"no"[..])));
    assert!(refusal(&files).contains("over 16 textures"));
    // A lightmap takes any number.
    let error =
        Mesh::read(&folder(&files).path().join("a.obj"), &mut Sources::default()).err().unwrap();
    assert!(format!("{error:#}").contains("not a PNG"));

    let odd = folder(&[("a.png", &png(100, 100, [9; 4])[..60])]);
    let error =
        texture::convert(&odd.path().join("a.png"), &Default::default(), &mut Sources::default());
    assert!(format!("{:#}", error.unwrap_err()).contains("100x100"));
}
