//! Fewer polygons, and textures within a budget.

use std::f64::consts::{PI, TAU};
use std::fmt::Write;
use std::path::Path;

use ferrids_convert::Sources;
use ferrids_convert::mesh::Mesh;
use ferrids_convert::model::{self, Bytes, Fit, Model, Options, Swatches};
use ferrids_convert::picture::to_png;
use glam::DVec3;
use image::{Rgba, RgbaImage};

use crate::faults::{SQUARE, diffuse, fault, texels};
use crate::replay::{area, places, polygons};
use crate::textures::texel;
use crate::{folder, shared};

fn convert(path: &Path, choose: impl FnOnce(&mut Fit)) -> Result<(Model, Vec<String>), String> {
    let (mut fit, mut sources) = (Fit::default(), Sources::default());
    choose(&mut fit);
    let model = model::convert_to_fit(path, &Options::default(), &fit, &mut sources);
    Ok((model.map_err(|error| format!("{error:#}"))?, sources.warnings))
}

fn simplified(path: &Path, most: usize) -> (Model, Vec<String>) {
    convert(path, |fit| fit.polygons = Some(most)).unwrap()
}

fn noise(side: u32, seed: u64) -> RgbaImage {
    let mut rng = fastrand::Rng::with_seed(seed);
    RgbaImage::from_fn(side, side, |_, _| Rgba([rng.u8(..) & 0xE0, rng.u8(..) & 0xE0, 0, 255]))
}

/// Flat-shaded balls of radius 0.5 in a row, 480 triangles each. The upper halves show the left of
/// the texture, and the lower halves its right.
fn balls(count: usize) -> String {
    let mut obj = String::from("mtllib a.mtl\nusemtl m\n");
    for (ball, ring, step) in (0..count * 256).map(|at| (at / 256, at / 16 % 16, at % 16)) {
        for (ring_at, step_at) in
            [(ring, step), (ring, step + 1), (ring + 1, step + 1), (ring + 1, step)]
        {
            let (down, around) = (ring_at as f64 * PI / 16.0, (step_at % 16) as f64 * TAU / 16.0);
            let [x, y, z] = [down.sin() * around.cos(), down.cos(), down.sin() * around.sin()]
                .map(|axis| axis / 2.0);
            let u = if ring < 8 { 0.25 } else { 0.75 } + x / 4.0;
            writeln!(
                obj,
                "v {:.6} {y:.6} {z:.6}\nvt {u:.6} {:.6}",
                x + ball as f64 * 1.25,
                z + 0.5
            )
            .unwrap();
        }
        obj += "f -4/-4 -3/-3 -2/-2 -1/-1\n";
    }
    obj
}

#[test]
fn flat_pieces_reach_the_count_and_keep_their_shape_seams_and_textures() {
    let (obj, picture) = (balls(6), to_png(&noise(64, 1)).unwrap());
    let folder = folder(&[
        ("a.obj", obj.as_bytes()),
        ("a.mtl", b"newmtl m\nmap_Kd t.png"),
        ("t.png", &picture),
    ]);
    let path = folder.path().join("a.obj");
    let whole = convert(&path, |_| ()).unwrap().0;
    let (model, warnings) = simplified(&path, 400);
    assert!(
        (300..=400).contains(&model.cost.polygons) && warnings.is_empty(),
        "{} {warnings:?}",
        model.cost
    );
    let mut volumes = [0.0; 6];
    for face in polygons(&model.list) {
        let (corners, upper) = (places(&face), face[0].texel.x < 32.0);
        let ball = (corners[0].x / 1.25).round();
        volumes[ball as usize] += (corners[0] - DVec3::X * ball * 1.25).dot(area(&corners)) / 3.0;
        assert!(face.iter().all(|sent| (sent.texel.x < 32.0) == upper));
        assert!(face.iter().all(|sent| if upper {
            sent.position.y >= 0.0
        } else {
            sent.position.y <= 0.0
        }));
        assert!(face.iter().all(|sent| sent.normal.dot(area(&corners).normalize()) > 0.99));
    }
    assert!(volumes.iter().all(|volume| volume / (PI / 6.0) > 0.7), "{volumes:?}");
    for most in [1, 5, 30] {
        let (model, _) = simplified(&path, most);
        assert!(model.cost.polygons as usize <= most && model.textures == whole.textures);
    }
    // It has more triangles than this, but they pair up.
    assert_eq!(simplified(&path, whole.cost.polygons as usize).0.list, whole.list);
    assert!(convert(&path, |fit| fit.polygons = Some(0)).err().unwrap().contains("at least 1"));
}

/// From each original vertex to the nearest that is left. The rogue has 3,146, and the best 280 of them
/// that clustering finds are 1.6% away, whatever the faces between them.
#[needs::shared_files]
fn characters_stay_close_at_500_polygons() {
    let characters = shared("models/characters");
    for (name, most) in [("fox.glb", 0.013), ("rogue.glb", 0.019)] {
        let mesh = Mesh::read(&characters.join(name), &mut Sources::default()).unwrap();
        let model = simplified(&characters.join(name), 500).0;
        let before: Vec<_> =
            mesh.corners().step_by(5).map(|corner| corner.position * model.scale).collect();
        let after: Vec<_> = polygons(&model.list).iter().flat_map(|face| places(face)).collect();
        let gap = |from: &DVec3| after.iter().map(|to| to.distance(*from)).fold(f64::MAX, f64::min);
        let [low, high] = mesh.bounds().map(|corner| corner * model.scale);
        let mean = before.iter().map(gap).sum::<f64>() / before.len() as f64 / low.distance(high);
        println!("{name}: {} polygons, {:.2}%", model.cost.polygons, mean * 100.0);
        assert!((450..=500).contains(&model.cost.polygons) && mean < most);
    }
}

#[test]
fn swatches_become_material_colours() {
    let path = fault("swatch-bleed/a.obj");
    let model = convert(&path, |_| ()).unwrap().0;
    assert_eq!((diffuse(&model), model.textures.len()), (vec![[31, 0, 0]], 0));
    let kept = convert(&path, |fit| fit.swatches = Swatches::Texture).unwrap().0;
    let place = polygons(&kept.list)[0][0].texel;
    assert_eq!(texel(&kept.textures[0], place.x as usize, place.y as usize), [31, 0, 0, 31]);

    // One that loses nothing as a texture stays one, unless asked.
    let path = fault("maya-kd-black/a.obj");
    assert_eq!(convert(&path, |_| ()).unwrap().0.textures.len(), 1);
    assert_eq!(
        diffuse(&convert(&path, |fit| fit.swatches = Swatches::Colors).unwrap().0),
        [[31, 0, 0]]
    );
}

#[test]
fn textures_shrink_to_a_budget_and_first_where_nothing_is_lost() {
    let small = noise(16, 2);
    let magnified = RgbaImage::from_fn(256, 256, |x, y| small[(x / 16, y / 16)]);
    let obj = format!("{SQUARE}usemtl n\nf 4/4 3/3 2/2\n");
    let folder = folder(&[
        ("a.obj", obj.as_bytes()),
        ("a.mtl", b"newmtl m\nmap_Kd m.png\nnewmtl n\nmap_Kd n.png"),
        ("m.png", &to_png(&magnified).unwrap()),
        ("n.png", &to_png(&noise(128, 3)).unwrap()),
    ]);
    let within = |bytes| {
        convert(&folder.path().join("a.obj"), |fit| fit.texture_memory = Some(Bytes(bytes)))
    };
    let whole = within(1 << 20).unwrap().0;
    for bytes in [65536, 18_000, 5000, 1200] {
        let model = within(bytes).unwrap().0;
        let taken: usize = model
            .textures
            .iter()
            .flat_map(|texture| texture.files())
            .map(|file| file.1.len())
            .sum();
        assert!(taken <= bytes && taken > bytes / 4, "{taken} of {bytes}");
        assert_eq!(model.textures[1] == whole.textures[1], bytes >= 18_000);
        assert!(bytes < 5000 || texels(&model.textures[0]) == texels(&whole.textures[0]));
    }
    assert!(within(100).err().unwrap().contains("texture_memory is 100"));
    assert_eq!(["64K", "64 KiB", "65_536"].map(|text| text.parse().ok()), [Some(Bytes(65536)); 3]);
}
