//! What a file may hold: each kind of key, skin and morph target, and mistakes.

use ferrids_convert::mesh::Mesh;
use glam::DQuat;
use serde_json::json;

use super::reference::Glb;
use super::*;

fn still(file: &File) -> Vec<DVec3> {
    let folder = folder(&[("a.glb", &file.glb())]);
    let mesh = Mesh::read(&folder.path().join("a.glb"), &mut Sources::default()).unwrap();
    mesh.corners().map(|corner| corner.position).collect()
}

#[test]
fn a_static_model_is_at_rest_by_its_joints() {
    for armature in [100.0, 0.01] {
        let mut file = File::snake(4, armature);
        file.json["nodes"][1]["rotation"] = json!([0.6, 0, 0, 0.8]);
        // There is no clip 1, so that is the rest pose.
        assert_same(&still(&file), &Glb::new(&file.glb()).vertices(1, 0.0), 1e-5);
    }
}

#[test]
fn joints_need_not_be_in_the_scene() {
    let mut file = File::snake(4, 100.0);
    let whole = still(&file);
    file.json["scenes"][0]["nodes"] = json!([6]);
    assert_eq!(still(&file), whole);
}

#[test]
fn morph_targets_take_the_node_s_weights_or_else_the_mesh_s() {
    let mut file = File::with_triangle(json!([{"mesh": 0}]));
    let (indices, values) =
        (file.view([1]), file.view([2.0f32, 0.0, 0.0].map(f32::to_le_bytes).concat()));
    let sparse = json!({"count": 1, "indices": {"bufferView": indices, "componentType": 5121}, "values": {"bufferView": values}});
    let target = file.put(
        "accessors",
        json!({"componentType": 5126, "count": 3, "type": "VEC3", "sparse": sparse}),
    );
    file.json["meshes"][0]["primitives"][0]["targets"] = json!([{"POSITION": target}]);
    assert_eq!(still(&file)[1].x, 1.0);
    file.json["meshes"][0]["weights"] = json!([1]);
    assert_eq!(still(&file)[1].x, 3.0);
    file.json["nodes"][0]["weights"] = json!([0.25]);
    assert_eq!(still(&file)[1].x, 1.5);
    file.track("Smile", (0, "weights"), "LINEAR", &[[0.0], [1.0]]);
    assert!(try_convert(&file, &options()).unwrap().1[0].contains("morph targets"));
}

#[test]
fn every_kind_of_key_follows_the_specification() {
    let mut rng = fastrand::Rng::with_seed(13);
    for curve in ["STEP", "LINEAR", "CUBICSPLINE"].repeat(3) {
        let mut file = File::with_triangle(
            json!([{"children": [1], "scale": [0, 0, 0]}, {"mesh": 0, "translation": [0, 1, 0]}]),
        );
        let count = if curve == "CUBICSPLINE" { 9 } else { 3 };
        let mut number = || rng.f64() * 2.0 - 1.0;
        for node in 0..2 {
            for path in ["translation", "scale"] {
                let values: Vec<[f64; 3]> =
                    (0..count).map(|_| [(); 3].map(|()| number())).collect();
                file.track("A", (node, path), curve, &values);
            }
            let turn = |_| {
                DQuat::from_scaled_axis(DVec3::from([(); 3].map(|()| number())) * 1.5).to_array()
            };
            file.track("A", (node, "rotation"), curve, &(0..count).map(turn).collect::<Vec<_>>());
        }
        with_rig(&file, &options(), |rig| {
            for time in (0..=20).map(|step| f64::from(step) / 8.0) {
                let ours = drawn(|gl| gl.draw_rig(rig, &posed(rig, "A", time)));
                assert_same(&ours, &Glb::new(&file.glb()).vertices(0, time), 0.015);
            }
        });
    }
}

#[test]
fn keys_may_be_normalised_integers_and_a_clip_may_be_long() {
    let mut file = File::with_triangle(json!([{"mesh": 0}]));
    file.track("Turn", (0, "rotation"), "LINEAR", &[[0.0; 4]; 2]);
    let view = file.view([0i16, 0, 0, 32767, 0, 0, 23170, 23170].map(i16::to_le_bytes).concat());
    let output = json!({"bufferView": view, "componentType": 5122, "normalized": true, "count": 2, "type": "VEC4"});
    let sampler =
        json!({"output": file.put("accessors", output), "input": file.floats(&[[0.0], [900.0]])});
    file.json["animations"][0]["samplers"][0] = sampler;
    let ours =
        with_rig(&file, &options(), |rig| drawn(|gl| gl.draw_rig(rig, &posed(rig, "Turn", 300.0))));
    assert_same(
        &ours,
        &[[0.0, 0.0, 0.0], [0.866, 0.5, 0.0], [-0.5, 0.866, 0.0]].map(DVec3::from),
        0.005,
    );
}

#[test]
fn only_what_is_named_is_kept_and_keys_on_a_line_are_not() {
    let size = |keys: usize| {
        let mut file = File::with_triangle(
            json!([{"name": "A", "mesh": 0}, {"name": "B"}, {"name": "C"}, {"name": "D", "mesh": 0}]),
        );
        let line: Vec<_> = (0..keys).map(|at| [at as f64 / 8.0, 0.0, 0.0]).collect();
        file.track("Slide", (0, "translation"), "LINEAR", &line);
        file.track("Broken", (99, "translation"), "LINEAR", &line);
        let mut options = options();
        (options.clips, options.nodes) = (Some(vec!["Slide".into()]), Some(vec!["C".into()]));
        options.without = vec!["D".into()];
        with_rig(&file, &options, |rig| {
            assert_eq!(
                rig.nodes().map(|it| it.0).chain(rig.clips().map(|it| it.0)).collect::<Vec<_>>(),
                ["A", "C", "Slide"]
            );
            format!("{:?}", **rig).matches(',').count()
        })
    };
    assert_eq!(size(60), size(2));
}

#[test]
fn mistakes_name_the_file_and_the_cause() {
    type Edit = fn(&mut File, &mut Options);
    let edits: [(Edit, &str); 8] = [
        (|_, it| it.clips = Some(vec!["Crul".into()]), "no clip named `Crul`; it has Rig|Curl"),
        (|_, it| it.nodes = Some(vec!["Top".into()]), "no node named `Top`; it has Bone0"),
        (|_, it| it.without = vec!["Snake".into()], "no faces"),
        (|_, it| it.pushed_matrices = 27, "up to 26"),
        (|it, _| it.json["skins"][0]["joints"] = json!([0]), "joint 1 is out of range"),
        (|it, _| it.json["skins"][0]["joints"] = json!([0, 1, 2, 3]), "fewer inverse bind"),
        (
            |it, _| {
                it.json["animations"][0]["samplers"][0]["input"] = it.floats(&[[1.0], [0.0]]).into()
            },
            "out of order",
        ),
        (
            |it, _| it.json["animations"][0]["samplers"][0]["interpolation"] = "CUBICSPLINE".into(),
            "fewer values",
        ),
    ];
    for (edit, cause) in edits {
        let (mut file, mut options) = (File::snake(3, 1.0), options());
        edit(&mut file, &mut options);
        let error = try_convert(&file, &options).err().expect(cause);
        assert!(error.contains("a.glb") && error.contains(cause), "{error}");
    }
}

#[test]
fn a_damaged_character_never_panics() {
    let (whole, mut rng) = (File::snake(3, 100.0).glb(), fastrand::Rng::with_seed(2));
    let binary = whole.windows(4).position(|it| it == b"BIN\0").unwrap() + 4;
    let places: Vec<_> =
        (20..whole.len()).filter(|&at| at >= binary || whole[at].is_ascii_digit()).collect();
    let survivors = (0..400).filter(|_| {
        let (mut bytes, at) = (whole.clone(), places[rng.usize(..places.len())]);
        bytes[at] = if at < binary { rng.u8(b'0'..=b'9') } else { rng.u8(..) };
        let folder = folder(&[("a.glb", &bytes)]);
        let rig = rig::convert(&folder.path().join("a.glb"), &options(), &mut Sources::default());
        rig.is_ok_and(|rig| rig.posed(&"Curl@0.5".parse().unwrap()).is_ok())
    });
    assert!((100..390).contains(&survivors.count()));
}

#[test]
fn a_clip_with_an_earlier_one_s_name_goes_by_its_number() {
    let convert = |clips: Option<&str>| {
        let (mut options, mut sources) = (options(), Sources::default());
        options.clips = clips.map(|clips| clips.split(',').map(Into::into).collect());
        let path = crate::faults::fault("rig-same-clip-name/box.gltf");
        (rig::convert(&path, &options, &mut sources).unwrap(), sources.warnings.concat())
    };
    let (all, warnings) = convert(None);
    assert!(warnings.contains("`mixamo.com`, so it goes by its number, `1`"), "{warnings}");
    let (chosen, warnings) = convert(Some("1,0"));
    assert_eq!(warnings, "");
    for (rig, first) in [(all, "mixamo.com"), (chosen, "0")] {
        rig.with_data(|data| {
            let rig = Rig::untextured(data);
            let at = |clip, time| drawn(|gl| gl.draw_rig(&rig, &posed(&rig, clip, time)))[0];
            assert_eq!(at("1", 1.0) - at("1", 0.0), DVec3::Y * 2.0);
            assert_eq!(at(first, 1.0).y, at(first, 0.0).y);
        })
        .unwrap();
    }
}

#[test]
fn without_leaves_out_every_node_of_that_name() {
    let named = |name: &str| json!({"mesh": 0, "name": name});
    let file = File::with_triangle(json!([named("Axe"), named("Body"), named("Axe")]));
    let mut options = options();
    options.without = vec!["Axe".into()];
    assert_eq!(try_convert(&file, &options).unwrap().0.cost().unwrap().polygons, 1);
}
