//! Bakes and converts terrains, from file to display list, to see the time and how it grows.

use std::fmt::Write;
use std::time::Instant;

use ferrids_convert::bake::{self, Scene};
use ferrids_convert::{Sources, model};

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

fn main() {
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
