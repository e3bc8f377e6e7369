//! How many one-light normals the model lights in a second, on one core.

use std::hint::black_box;
use std::time::Instant;

use ferrids::model::{Light, Lighting};
use ferrids::prelude::*;

fn main() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut direction = || Vec3::from([0; 3].map(|_| F32::from_bits(rng.i32(-4096..4096))));
    let normals: Vec<Normal> = (0..100_000).map(|_| Normal::toward(direction())).collect();
    let lights = [Light::new(Rgb15::WHITE, normal!(1, -1, -2))];
    let material =
        Material { specular: Rgb15::WHITE, shininess_table: true, ..Material::default() };
    let lighting =
        Lighting { matrix: Mat3::rotation_y(deg!(30)), ..Lighting::new(&lights, material) };

    let passes = 300;
    let start = Instant::now();
    for _ in 0..passes {
        normals.iter().for_each(|&normal| _ = black_box(black_box(&lighting).color(normal)));
    }
    let rate = (passes * normals.len()) as f64 / start.elapsed().as_secs_f64();
    println!("lighting: {:.1} million one-light normals a second", rate / 1e6);
}
