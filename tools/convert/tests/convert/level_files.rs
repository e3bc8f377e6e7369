//! glTF levels as other exporters write them, and with their mistakes. tests/host/level has Blender's.

use base64::Engine;
use ferrids::assets::LevelData;
use ferrids::prelude::*;
use ferrids_convert::Sources;
use ferrids_convert::level::{Level, Options};
use serde_json::{Value, json};

use crate::{folder, png, shared};

/// A floor, and a sun over it that shows white as half of full light.
fn document() -> Value {
    let down = [-0.5f64.sqrt(), 0.0, 0.0, 0.5f64.sqrt()];
    json!({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0, 1], "extras": {"bounces": 0, "polygons": 0}}],
        "nodes": [
            {"name": "floor", "mesh": 0},
            {"name": "sun", "rotation": down, "extensions": {"KHR_lights_punctual": {"light": 0}}}],
        "extensions": {"KHR_lights_punctual": {"lights": [{"type": "directional", "intensity": 1073}]}},
        "materials": [{"name": "stone"}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}],
        "buffers": [{"uri": "floor.bin", "byteLength": 36}]
    })
}

const SUN: &str = "/extensions/KHR_lights_punctual/lights/0";

/// The document with these fields set, each in the item at a JSON pointer. Gives its warnings too.
fn read(
    edits: &[(&str, &str, Value)],
    options: Options,
) -> Result<(LevelData<'static>, String), String> {
    let mut document = document();
    for (item, field, value) in edits {
        document.pointer_mut(item).unwrap()[field] = value.clone();
    }
    let floor = [-4.0f32, 0.0, 4.0, 4.0, 0.0, 4.0, 0.0, 0.0, -4.0].map(f32::to_le_bytes);
    let text = document.to_string();
    let folder = folder(&[("a.gltf", text.as_bytes()), ("floor.bin", floor.as_flattened())]);
    let mut sources = Sources::default();
    match Level::read(&folder.path().join("a.gltf"), options, &mut sources, &|_, _| ()) {
        Ok(level) => Ok((level.leak(), sources.warnings.join("\n"))),
        Err(error) => Err(format!("{error:#}")),
    }
}

/// The green that the floor shows, of 31, and the warnings.
fn shown(edits: &[(&str, &str, Value)]) -> (u8, String) {
    let (level, warnings) = read(edits, Options::default()).unwrap();
    let mut scenery = TextureMemory::simulated().load_scenery(&level.scenery()).unwrap();
    let mut gl = Gl::new(ferrids::model::EngineModel::new());
    gl.ortho(fx!(-8)..fx!(8), fx!(-8)..fx!(8), fx!(-8)..fx!(8));
    gl.draw_scenery(&mut scenery, &[]);
    (gl.model().vertices()[0].color.green(), warnings)
}

/// Half of full light is 0.735 in sRGB, and a quarter is 0.537. On Blender's grey, half is 0.665.
const HALF: f64 = 0.735;
const QUARTER: f64 = 0.537;

/// Whether the screen shows a level of 31 within a step of this. It has six bits, of which the last is set.
fn is(level: u8, expected: f64) -> bool {
    (f64::from(2 * level + 1) - 63.0 * expected).abs() < 1.5
}

#[test]
fn every_unit_of_light_gives_the_same() {
    let scene = |name: &'static str, value: Value| ("/scenes/0/extras", name, value);
    let (watts, dark) = ((SUN, "intensity", json!(1.571)), ("/scenes/0", "nodes", json!([0])));
    let old = ("/asset", "generator", json!("Khronos glTF Blender I/O v3.3.27"));
    let glow = ("/materials/0", "emissiveFactor", json!([0.125, 0.125, 0.125]));
    let strength = json!({"KHR_materials_emissive_strength": {"emissiveStrength": 4}});
    // At a corner, 8,860 W give 8,860 / (4 pi^2) times 20 / 432^1.5, which is a half.
    let bulb = [
        (SUN, "type", json!("point")),
        (SUN, "intensity", json!(8860)),
        ("/nodes/1", "translation", json!([0, 20, 0])),
        old.clone(),
    ];
    let blender = ("/asset", "generator", json!("Khronos glTF Blender I/O v5.0.21"));
    let mut unitless = bulb.clone();
    (unitless[1].2, unitless[3]) = (json!(8860.0 / (4.0 * std::f64::consts::PI)), blender.clone());
    for (edits, expected) in [
        (&[][..], HALF),
        (&[scene("exposure", json!(-1))], QUARTER),
        (&[watts.clone(), scene("lamp_units", json!("Unitless"))], HALF),
        (&[watts.clone(), old], HALF),
        (&bulb, HALF),
        (&unitless, HALF),
        (&[blender.clone(), ("/meshes/0/primitives/0", "material", Value::Null)], 0.665),
        (&[dark.clone(), scene("sky", json!([0.1, 0.5, 0.1, 1]))], HALF),
        (
            &[dark.clone(), scene("sky", json!("#BCBCBC")), scene("sky_strength", json!(0.5))],
            QUARTER,
        ),
        (&[dark, scene("sky", json!(0)), glow, ("/materials/0", "extensions", strength)], HALF),
    ] {
        let (level, warnings) = shown(edits);
        assert!(is(level, expected) && warnings.is_empty(), "{level} {warnings} {edits:?}");
    }
    let (level, warnings) = shown(&[watts]);
    assert!(level <= 1 && warnings.contains("Lighting Mode `Standard`"), "{warnings}");
}

#[test]
fn a_glow_keeps_its_picture() {
    let png = base64::engine::general_purpose::STANDARD.encode(png(8, 8, [255; 4]));
    let glowing = |base: Value| {
        shown(&[
            ("/scenes/0", "nodes", json!([0])),
            ("/scenes/0/extras", "sky", json!(0)),
            ("/meshes/0/primitives/0/attributes", "TEXCOORD_0", json!(0)),
            ("", "images", json!([{"uri": format!("data:image/png;base64,{png}")}])),
            ("", "textures", json!([{"source": 0}, {"source": 0}])),
            ("/materials/0", "emissiveFactor", json!([0.5, 0.5, 0.5])),
            ("/materials/0", "emissiveTexture", json!({"index": 0})),
            ("/materials/0", "pbrMetallicRoughness", base),
        ])
    };
    let (level, warnings) = glowing(json!({"baseColorTexture": {"index": 1}}));
    assert!(is(level, HALF) && warnings.is_empty(), "{level} {warnings}");
    let (level, warnings) = glowing(json!({}));
    assert!(is(level, HALF) && warnings.contains("tinted by its emissiveTexture"), "{warnings}");
}

#[needs::shared_files]
fn the_shared_rooms_have_the_things_that_blender_lists() {
    for room in ["cellar", "hall"] {
        let path = shared(&format!("levels/{room}.glb"));
        let mut options = Options::default();
        (options.bounces, options.polygons) = (Some(0), Some(0));
        let level =
            Level::read(&path, options, &mut Sources::default(), &|_, _| ()).unwrap().leak();
        let listed = std::fs::read(path.with_extension("json")).unwrap();
        let listed: Value = serde_json::from_slice(&listed).unwrap();
        for (name, fields) in listed.as_object().unwrap() {
            let (thing, fields) = (level.thing_named(name), fields.as_object().unwrap());
            for (axis, found) in thing.place().to_array().into_iter().enumerate() {
                assert!((found.to_f64() - fields["position"][axis].as_f64().unwrap()).abs() < 1e-3);
            }
            assert_eq!(thing.properties().iter().count(), fields.len() - 1);
            for (key, expected) in fields {
                let found = thing.properties();
                assert_eq!(found.bool(key), expected.as_bool());
                assert_eq!(found.text(key), expected.as_str());
                assert_eq!(found.int(key).map(i64::from), expected.as_i64());
                assert_eq!(found.float(key), expected.as_f64().map(F32::from_f64));
            }
        }
    }
}

#[test]
fn a_level_with_no_lamps_says_which_box_to_tick() {
    let dark = ("/scenes/0", "nodes", json!([0]));
    let error = read(std::slice::from_ref(&dark), Options::default()).unwrap_err();
    assert!(
        error.contains("a.gltf: it has no lamps") && error.contains("Punctual Lights"),
        "{error}"
    );
    let (_, warnings) = shown(&[dark, ("/materials/0", "emissiveFactor", json!([1, 1, 1]))]);
    assert!(warnings.contains("Punctual Lights"), "{warnings}");
}

#[test]
fn an_old_blender_s_camera_is_its_object_and_a_missing_one_is_explained() {
    let mut nodes = document()["nodes"].clone();
    let turned = json!({"name": "view_Orientation", "camera": 0, "rotation": nodes[1]["rotation"]});
    let object =
        json!({"name": "view", "children": [3], "translation": [1, 2, 3], "extras": {"cut": 4}});
    nodes.as_array_mut().unwrap().extend([object, turned]);
    let edits = [
        ("", "nodes", nodes),
        ("", "cameras", json!([{"type": "perspective", "perspective": {"yfov": 1, "znear": 1}}])),
        ("/scenes/0", "nodes", json!([0, 1, 2])),
    ];
    let wanting = |name: &str| {
        let mut options = Options::default();
        options.camera = Some(name.into());
        options
    };
    let (level, _) = read(&edits, wanting("view")).unwrap();
    let view = level.camera_named("view");
    assert_eq!((level.things().len(), view.properties().int("cut")), (2, Some(4)));
    assert_eq!((view.place(), view.forward(), view.yaw()), (vec3!(1, 2, 3), -Vec3::Y, Angle::ZERO));
    assert!(read(&edits, wanting("veiw")).unwrap_err().ends_with("named `veiw`; it has view"));
    assert!(read(&[], wanting("view")).unwrap_err().ends_with("tick Include > Data > Cameras"));
}

#[test]
fn a_mistake_names_its_place() {
    for (item, field, value, expected) in [
        (
            "/nodes/0",
            "extras",
            json!({"Solid": "maybe"}),
            "`floor`: `solid` is \"maybe\", and must be true or",
        ),
        ("/nodes/0", "extras", json!({"visible": "no"}), "every face is left out"),
        ("/nodes/1", "translation", json!([1e6, 0, 0]), "`sun`: it reaches over 65536 units"),
        (
            "/nodes/1/extensions/KHR_lights_punctual",
            "light",
            json!(7),
            "`sun`: its light is out of range",
        ),
        (SUN, "type", json!("area"), "the lamp `sun`: its type is `area`"),
        (SUN, "intensity", json!(-1), "its intensity is below zero"),
        (SUN, "color", json!([1, 1]), "its color is not a colour"),
        ("/materials/0", "extras", json!({"scroll": "fast"}), "material `stone`: `scroll` is"),
        (
            "/scenes/0/extras",
            "sky",
            json!("blue"),
            "the scene: `sky` is \"blue\", and must be a colour",
        ),
        ("/scenes/0/extras", "bounces", json!(-1), "must be a number from 0 to 64"),
    ] {
        let error = read(&[(item, field, value)], Options::default()).unwrap_err();
        assert!(error.contains("a.gltf: ") && error.contains(expected), "{error}");
    }
    let (_, warnings) = shown(&[("/nodes/1", "extras", json!({"seed": 1e9}))]);
    assert!(warnings.contains("`sun`: its property `seed` is left out"), "{warnings}");
}
