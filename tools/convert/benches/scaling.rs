//! Bakes and converts terrains, from file to display list, to see the time and how it grows.
//! Then bakes levels. `-- levels` runs only those.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::time::Instant;

use ferrids_convert::bake::{self, Scene};
use ferrids_convert::level::{Level, Options};
use ferrids_convert::{Sources, model};
use glam::{Quat, Vec3};
use serde_json::json;

/// Smooth hills, high enough to shade each other, of `tiles` by `tiles` quads over 200 units.
fn terrain(tiles: usize) -> String {
    let mut obj = String::from("s 1\n");
    for index in 0..(tiles + 1) * (tiles + 1) {
        let [x, z] = [index % (tiles + 1), index / (tiles + 1)]
            .map(|at| at as f64 * 200.0 / tiles as f64 - 100.0);
        let height = 8.0 * (x / 11.0).sin() * (z / 7.0).cos() + 2.0 * (x / 3.0 + z / 5.0).sin();
        writeln!(obj, "v {x:.4} {height:.4} {z:.4}").unwrap();
    }
    for tile in 0..tiles * tiles {
        let corner = tile / tiles * (tiles + 1) + tile % tiles + 1;
        writeln!(obj, "f {corner} {} {} {}", corner + tiles + 1, corner + tiles + 2, corner + 1)
            .unwrap();
    }
    obj
}

/// The best of three runs, in seconds.
fn time(mut work: impl FnMut()) -> f64 {
    let run = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    (0..3).map(run).fold(f64::MAX, f64::min)
}

/// A glTF of a court, with `side` by `side` flagstones, a turned crate or a pillar on each of them, a
/// sun, a sky and 15 lamps that reach everywhere. That is 12 triangles a stone.
fn court(folder: &Path, side: usize) -> PathBuf {
    let face = |middle: Vec3, across: Vec3, up: Vec3| {
        let corners = [(-1., -1.), (1., -1.), (1., 1.), (-1., -1.), (1., 1.), (-1., 1.)];
        corners.map(|(x, y): (f32, f32)| middle + across * x + up * y)
    };
    let (mut corners, half) = (Vec::new(), side as f32);
    for index in 0..side * side {
        let [x, z] = [index % side, index / side].map(|at| 2.0 * at as f32 + 1.0 - half);
        let (turn, height) = (Quat::from_rotation_y(index as f32), [0.3, 0.4, 1.2][index % 3]);
        let (up, [a, b]) = (Vec3::Y * height, [Vec3::Z, Vec3::X].map(|it| turn * it * 0.35));
        let middle = Vec3::new(x, height, z);
        corners.extend(face(middle - up, Vec3::Z, Vec3::X));
        corners.extend(face(middle + up, a, b));
        for (out, across) in [(a, b), (b, -a), (-a, -b), (-b, a)] {
            corners.extend(face(middle + out, across, up));
        }
    }
    let bytes: Vec<u8> =
        corners.iter().flat_map(Vec3::to_array).flat_map(f32::to_le_bytes).collect();
    std::fs::write(folder.join("court.bin"), &bytes).unwrap();
    let lamp = |index: usize| {
        let [x, z] = [index % 4, index / 4].map(|at| (at as f32 - 1.5) * half / 2.0);
        let light = json!({"KHR_lights_punctual": {"light": usize::from(index == 15)}});
        json!({"translation": [x, 4, z], "rotation": [-0.5, 0.2, 0.1, 0.8367], "extensions": light})
    };
    let nodes: Vec<_> = (0..16).map(lamp).chain([json!({"mesh": 0})]).collect();
    let lights =
        json!([{"type": "point", "intensity": 8000}, {"type": "directional", "intensity": 400}]);
    let gltf = json!({
        "asset": {"version": "2.0"},
        "extensions": {"KHR_lights_punctual": {"lights": lights}},
        "scenes": [{"nodes": Vec::from_iter(0..17), "extras": {"sky": 0.05}}],
        "nodes": nodes,
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
        "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [0.6, 0.55, 0.5, 1]}}],
        "accessors": [{
            "bufferView": 0, "componentType": 5126, "count": corners.len(), "type": "VEC3",
            "min": [-half, 0, -half], "max": [half, 2.4, half],
        }],
        "bufferViews": [{"buffer": 0, "byteLength": bytes.len()}],
        "buffers": [{"uri": "court.bin", "byteLength": bytes.len()}],
    });
    std::fs::write(folder.join("court.gltf"), gltf.to_string()).unwrap();
    folder.join("court.gltf")
}

/// With four bounces and the default budget.
fn levels() {
    let alone = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let row = |name: &str, path: &Path| {
        let bake = || {
            let start = Instant::now();
            let level = Level::read(path, Options::default(), &mut Sources::default(), &|_, _| ());
            (start.elapsed().as_secs_f64(), format!("{:?}", level.unwrap().leak().scenery()))
        };
        let (one, all) = (alone.install(bake), bake());
        assert!(one.1 == all.1, "{name} differs from run to run");
        println!("{name:>24} {:14.2} {:15.2}", one.0, all.0);
    };
    println!("                   level   one core (s)  every core (s)");
    for room in ["cellar", "hall"] {
        row(room, &Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/rooms/{room}.glb")));
    }
    let folder = tempfile::tempdir().unwrap();
    // The last is near the limit of a level's collision.
    for side in [20, 41, 71] {
        row(&format!("{} triangles", 12 * side * side), &court(folder.path(), side));
    }
}

fn main() {
    if !std::env::args().any(|argument| argument == "levels") {
        terrains();
    }
    levels();
}

fn terrains() {
    // Every light reaches every vertex.
    let light = |index| {
        format!(
            "[[point]]\nposition = [{}, 16, {}]\nrange = 300\ncolor = 0.5\n",
            index % 4 * 50 - 75,
            index / 4 * 100 - 50
        )
    };
    let scene = Scene::parse(&(0..8).map(light).collect::<String>()).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let (path, options) = (folder.path().join("terrain.obj"), model::Options::default());

    println!("  tiles  triangles   bake (s)  model (s)");
    for tiles in [63, 141, 200, 446] {
        std::fs::write(&path, terrain(tiles)).unwrap();
        let baking = time(|| {
            _ = bake::convert(&path, &scene, None, &options, &mut Sources::default(), &|_, _| ())
                .unwrap()
        });
        let converting =
            time(|| _ = model::convert(&path, &options, &mut Sources::default()).unwrap());
        println!("{tiles:7} {:10} {baking:10.3} {converting:10.3}", 2 * tiles * tiles);
    }
}
