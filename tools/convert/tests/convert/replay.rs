//! Runs a converted list through the engine model, and compares it with its source.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use ferrids::gx::Command;
use ferrids::list::DisplayList;
use ferrids::model::{EngineModel, Interpreter, Mistake};
use ferrids_convert::Sources;
use ferrids_convert::model::{self, Options};
use ferrids_convert::picture::Size;
use glam::{DVec2, DVec3};

use crate::{folder, shared};

#[derive(Clone, Copy, Debug)]
pub struct Sent {
    pub position: DVec3,
    pub normal: DVec3,
    pub texel: DVec2,
    pub color: [u8; 3],
}

/// The list's polygons, which must give no diagnostic but that there are too many.
pub fn polygons(words: &[u32]) -> Vec<Vec<Sent>> {
    let mut engine = EngineModel::from(Interpreter::new().with_everything_visible());
    engine.run(DisplayList::new(words).unwrap().stream());
    let counts = [Mistake::TooManyPolygons, Mistake::TooManyVertices];
    assert_eq!(engine.diagnostics().iter().find(|found| !counts.contains(&found.mistake)), None);
    let (mut normal, mut normals) = (DVec3::ZERO, Vec::new());
    for command in engine.commands() {
        match command {
            Command::Normal(sent) => {
                normal = sent.to_vec3().to_array().map(|axis| axis.to_f64()).into()
            }
            _ if command.opcode().is_vertex() => normals.push(normal),
            _ => {}
        }
    }
    let sent = |&index: &usize| {
        let vertex = engine.vertices()[index];
        Sent {
            position: vertex.position.truncate().to_array().map(|axis| axis.to_f64()).into(),
            normal: normals[index],
            texel: DVec2::new(vertex.tex_coord.s().to_f64(), vertex.tex_coord.t().to_f64()),
            color: vertex.color.channels(),
        }
    };
    engine.polygons().iter().map(|polygon| polygon.vertices.iter().map(sent).collect()).collect()
}

/// Points along the front, and is as long as the area.
pub fn area(corners: &[DVec3]) -> DVec3 {
    (2..corners.len())
        .map(|last| (corners[last - 1] - corners[0]).cross(corners[last] - corners[0]) / 2.0)
        .sum()
}

pub fn places(polygon: &[Sent]) -> Vec<DVec3> {
    polygon.iter().map(|corner| corner.position).collect()
}

type Edges = HashMap<[[i64; 3]; 2], i32>;

fn step(point: DVec3) -> [i64; 3] {
    (point * 4096.0).round().to_array().map(|axis| axis as i64)
}

/// Counts each edge one way, less the other way. Two meshes with equal counts have the same holes,
/// borders and winding, however their faces are cut.
fn count_edges(edges: &mut Edges, corners: &[DVec3], sign: i32) {
    for (index, &from) in corners.iter().enumerate() {
        let (from, to) = (step(from), step(corners[(index + 1) % corners.len()]));
        *edges.entry([from.min(to), from.max(to)]).or_default() += sign * (to.cmp(&from) as i32);
    }
}

/// Converts a plain OBJ file, checks the list against its own reading of it, and gives the words.
fn check(path: &Path, scale: f64) -> usize {
    let text = fs::read_to_string(path).unwrap();
    let rows = |keyword: &str| -> Vec<Vec<&str>> {
        text.lines()
            .map(|line| line.split_whitespace().collect::<Vec<_>>())
            .filter(|words| words.first() == Some(&keyword))
            .collect()
    };
    let table = |keyword| -> Vec<DVec3> {
        rows(keyword)
            .iter()
            .map(|row| {
                [1, 2, 3].map(|at| row.get(at).map_or(0.0, |word| word.parse().unwrap())).into()
            })
            .collect()
    };
    let tables = [table("v"), table("vt"), table("vn")];
    let options =
        Options { scale: Some(scale), texture_size: Some(Size(256, 256)), ..Options::default() };
    let model = model::convert(path, &options, &mut Sources::default()).unwrap();

    let (mut edges, mut corners, mut source_area) =
        (Edges::new(), HashMap::<_, Vec<_>>::new(), 0.0);
    for face in rows("f") {
        let look_up = |word: &str, table: usize| {
            Some(tables[table][word.split('/').nth(table)?.parse::<usize>().ok()? - 1])
        };
        let rounded = |word: &&str| (look_up(word, 0).unwrap() * scale * 4096.0).round() / 4096.0;
        let outline: Vec<DVec3> = face[1..].iter().map(rounded).collect();
        if area(&outline) == DVec3::ZERO {
            continue; // The robot has two faces whose corners are in a line.
        }
        count_edges(&mut edges, &outline, 1);
        source_area += (2..outline.len())
            .map(|last| area(&[outline[0], outline[last - 1], outline[last]]).length())
            .sum::<f64>();
        for (word, position) in face[1..].iter().zip(outline) {
            corners.entry(step(position)).or_default().push((look_up(word, 1), look_up(word, 2)));
        }
    }
    let mut list_area = 0.0;
    for polygon in polygons(&model.list) {
        count_edges(&mut edges, &places(&polygon), -1);
        list_area += area(&places(&polygon)).length();
        for sent in polygon {
            let matches = |&(uv, normal): &(Option<DVec3>, Option<DVec3>)| {
                uv.is_none_or(|uv| {
                    sent.texel.abs_diff_eq(DVec2::new(uv.x, 1.0 - uv.y) * 256.0, 1.01 / 32.0)
                }) && normal
                    .is_none_or(|normal| sent.normal.abs_diff_eq(normal.normalize(), 1.01 / 512.0))
            };
            assert!(
                corners[&step(sent.position)].iter().any(matches),
                "{sent:?} is not in {path:?}"
            );
        }
    }
    assert_eq!(edges.values().filter(|&&count| count != 0).count(), 0, "{path:?}");
    assert!(
        (list_area / source_area - 1.0).abs() < 0.00002,
        "{list_area} against {source_area} in {path:?}"
    );
    model.cost.words
}

#[needs::shared_files]
fn the_peers_models_are_whole_in_at_most_54_percent_of_their_words() {
    let models = shared("models");
    let peers =
        [("teapot.obj", 0.1, 11_187.0), ("robot.obj", 1.0, 5316.0), ("suzanne.obj", 1.0, 6468.0)];
    let product: f64 = peers
        .iter()
        .map(|&(name, scale, words)| check(&models.join(name), scale) as f64 / words)
        .product();
    assert!(product.cbrt() <= 0.54, "{}", product.cbrt());
    check(&models.join("sphere.obj"), 1.0);
}

#[test]
fn random_meshes_keep_their_surface_and_attributes() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..60 {
        let (side, bumps, seams) = (rng.usize(2..9), rng.u8(..4), rng.u8(..3));
        let mut obj = String::new();
        for index in 0..side * side {
            let height = if rng.u8(..3) < bumps { rng.i32(-40..40) } else { 0 };
            obj += &format!("v {} {} {}\n", index % side, f64::from(height) / 50.0, index / side);
            obj += &format!(
                "vt {} {}\nvn {} 9 {}\n",
                rng.u8(..4),
                rng.u8(..4),
                rng.i8(-9..9),
                rng.i8(-9..9)
            );
        }
        for cell in (0..side * (side - 1)).filter(|cell| cell % side != side - 1) {
            let shapes: [&[&[usize]]; 4] =
                [&[], &[&[0, 1, 2, 3]], &[&[0, 1, 2], &[0, 2, 3]], &[&[1, 2, 3], &[1, 3, 0]]];
            for face in shapes[rng.usize(..7).div_ceil(2)] {
                let seam = rng.u8(..6) < seams;
                let corner = |&at: &usize| {
                    let index = cell + 1 + [0, side, side + 1, 1][at];
                    format!(" {index}/{}/{index}", if seam { 1 } else { index })
                };
                obj += &format!("f{}\n", face.iter().map(corner).collect::<String>());
            }
        }
        if obj.contains("f ") {
            check(
                &folder(&[("a.obj", obj.as_bytes())]).path().join("a.obj"),
                [0.03, 0.25, 0.9][rng.usize(..3)],
            );
        }
    }
}

#[needs::shared_files]
fn every_odd_model_converts_to_its_area() {
    let odd = shared("models/odd");
    // The areas are by Newell's formula over each file's faces.
    let cases = [
        ("BoxTextured.glb", 6.0),
        ("box_UTF16BE.obj", 6.0),
        ("box_longline.obj", 6.0),
        ("box_without_lineending.obj", 6.0),
        ("cube_with_vertexcolors.obj", 6.0),
        ("testmixed.obj", 6.0),
        ("multiple_spaces.obj", 0.75f64.sqrt() * 3.0),
        ("smoothing-group-two-squares.obj", 4.0 + 3.255298f64.hypot(2.0)),
        ("concave_polygon.obj", 0.24550),
        ("cornell_box.obj", 1989602.6),
        ("missing_material_file.obj", 1989602.6),
    ];
    for (name, expected) in cases {
        let model =
            model::convert(&odd.join(name), &Options::default(), &mut Sources::default()).unwrap();
        let total: f64 =
            polygons(&model.list).iter().map(|polygon| area(&places(polygon)).length()).sum();
        assert!((total / model.scale.powi(2) / expected - 1.0).abs() < 0.001, "{name}: {total}");
    }
}
