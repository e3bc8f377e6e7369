//! The model against the recorded vectors, and against arbitrary input.

use fastrand::Rng;
use ferrids::gx::{Bounds, Opcode};
use ferrids::list::Stream;
use ferrids::model::{EngineModel, Fate, Light, Lighting, Share};
use ferrids::prelude::*;

use crate::vectors;

#[test]
fn every_row_of_the_vectors_matches() {
    for (words, csv) in vectors::ALL {
        vectors::check(words, csv, &mut Default::default());
    }
}

/// Well-formed commands with parameters of every size.
fn any_stream(rng: &mut Rng) -> Vec<u32> {
    let mut words = vec![0];
    for _ in 0..rng.usize(..400) {
        let id = if rng.bool() { rng.u8(0x20..0x29) } else { rng.u8(0x10..0x73) };
        let Some(opcode) = Opcode::from_id(id) else { continue };
        words.push(id.into());
        words.extend((0..opcode.parameter_count()).map(|_| {
            match rng.u8(..8) {
                0 => *rng
                    .choice(&[0, 0x8000_0000, 0x7FFF_FFFF, u32::MAX, 0x8000_8000, 0x2008_0200])
                    .unwrap(),
                1..4 => rng.u32(..),
                _ => (rng.i32(..) >> rng.u32(..32)) as u32,
            }
        }));
    }
    words[0] = words.len() as u32 - 1;
    words
}

#[test]
fn no_words_make_the_decoder_or_the_model_panic() {
    let mut rng = Rng::with_seed(1);
    let (mut accepted, mut refused) = (0, 0);
    for round in 0..1500 {
        let mut words = any_stream(&mut rng);
        for _ in 0..round % 3 {
            let at = rng.usize(..words.len());
            words[at] = rng.u32(..) >> rng.u32(..32);
        }
        match Stream::new(&words) {
            Ok(stream) => {
                let mut model = EngineModel::new();
                model.run(stream);
                assert_eq!(model.commands().len(), stream.entries().count());
                assert!(model.commands().iter().all(|command| !command.to_string().is_empty()));
                let _ = DisplayList::new(&words);
                accepted += 1;
            }
            Err(error) => {
                assert!(error.offset <= 4 * words.len());
                refused += 1;
            }
        }
    }
    assert!(accepted > 500 && refused > 100, "{accepted} accepted, {refused} refused");
}

#[test]
fn shares_are_the_terms_of_the_documented_arithmetic() {
    let lights =
        [Light::new(rgb!(31, 16, 0), normal!(0, 0, -1)), Light::new(Rgb15::BLUE, normal!(0, 0, 1))];
    let material = Material {
        ambient: Rgb15::gray(4),
        specular: Rgb15::gray(2),
        ..Material::matte(Rgb15::gray(10))
    };
    let lighting = Lighting::new(&lights, material);
    // D = 511, Q = 1022^2 / 1024 = 1020, R = 256, S = 508.
    let front = Share {
        diffuse: [10 * 31 * 511, 10 * 16 * 511, 0],
        specular: [2 * 31 * 508, 2 * 16 * 508, 0],
        ambient: [4 * 31 * 512, 4 * 16 * 512, 0],
    };
    let behind = Share { diffuse: [0; 3], specular: [0; 3], ambient: [0, 0, 4 * 31 * 512] };
    assert_eq!(lighting.shares(normal!(0, 0, 1)).collect::<Vec<_>>(), [front, behind]);
    assert_eq!(lighting.color(normal!(0, 0, 1)), rgb!(15, 7, 3));
}

#[test]
fn gbateks_formula_is_close_without_specular_and_far_with_it() {
    let mut rng = Rng::with_seed(2);
    let mut worst = |material: Material| {
        let mut direction =
            || Normal::toward([0; 3].map(|_| F32::from_bits(rng.i32(-999..999))).into());
        let errors = (0..2000).map(|_| {
            let (lights, normal) = ([Light::new(Rgb15::WHITE, direction())], direction());
            let lighting = Lighting::new(&lights, material);
            lighting.color(normal).red().abs_diff(lighting.gbatek_formula_color(normal).red())
        });
        errors.max().unwrap()
    };
    assert_eq!(worst(Material::default()), 1);
    assert!(worst(Material { specular: Rgb15::WHITE, ..Material::BLACK }) > 10);
    // The half vector is (0, 0.5, 0.5), so the shine is 0.25, and 31 x 31 x 0.25 / 32 is 7.5.
    let lights = [Light::new(Rgb15::WHITE, normal!(0, -1, 0))];
    let shiny = Lighting::new(&lights, Material { specular: Rgb15::WHITE, ..Material::BLACK });
    assert_eq!(shiny.gbatek_formula_color(normal!(0, 1, 0)), Rgb15::gray(7));
}

#[test]
fn polygons_are_culled_clipped_and_counted() {
    let (a, b, c) = (vertex!(0, 0, 0), vertex!(0.5, 0, 0), vertex!(0, 0.5, 0));
    let cases = [
        (Primitive::Triangles, vec![a, b, c], Fate::Drawn, 3),
        (Primitive::Triangles, vec![a, c, b], Fate::Culled, 0),
        (Primitive::Triangles, vec![a, vertex!(2, 0, 0), c], Fate::Drawn, 4),
        (
            Primitive::Triangles,
            vec![vertex!(2, 0, 0), vertex!(3, 0, 0), vertex!(2, 1, 0)],
            Fate::OutOfView,
            0,
        ),
        (Primitive::TriangleStrip, vec![a, b, c, vertex!(0.5, 0.5, 0)], Fate::Drawn, 4),
        (
            Primitive::QuadStrip,
            vec![a, b, c, vertex!(0.5, 0.5, 0), vertex!(0, 1, 0), vertex!(0.5, 1, 0)],
            Fate::Drawn,
            6,
        ),
    ];
    for (primitive, vertices, fate, stored) in cases {
        let mut gl = Gl::new(EngineModel::new());
        gl.begin(primitive, |p| p.vertices(vertices));
        assert!(gl.model().polygons().iter().all(|polygon| polygon.fate == fate));
        assert_eq!(gl.ram_count().vertices(), stored);
    }
}

#[test]
fn the_cost_is_the_sum_of_gbateks_cycles() {
    let mut gl = Gl::new(EngineModel::new());
    gl.translate(Vec3::X);
    gl.poly_fmt(PolygonAttr::new().with_lights(0b0111));
    gl.begin(Primitive::Triangles, |p| p.normal(normal!(1, 0, 0)));
    gl.flush();
    assert_eq!(gl.model().frames()[0].cycles, (22 + 30) + 1 + 1 + 11 + 1 + 392);
}

#[test]
fn the_box_test_sees_only_faces() {
    let mut gl = Gl::new(EngineModel::new());
    let cube = |corner: V16, size: V16| Bounds::new([corner; 3], [size; 3]);
    assert!(gl.box_test(cube(v16!(0.5), v16!(2))));
    assert!(!gl.box_test(cube(v16!(1.5), v16!(2))));
    assert!(!gl.box_test(cube(v16!(-2), v16!(4))));
}
