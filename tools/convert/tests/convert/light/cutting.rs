//! What must hold of any mesh that the baker has cut.

use std::collections::HashMap;
use std::sync::Mutex;

use glam::DQuat;

use super::*;

/// A closed room, with a turned crate that stands in it and one that is sunk into its floor.
fn store(seed: u64, polygons: usize) -> Scene<'static> {
    let (mut scene, mut rng) = (scene(&[grey(0.6)], polygons), fastrand::Rng::with_seed(seed));
    let mut any = || f64::from(rng.u16(..)) / 65536.0;
    room(&mut scene, 0);
    for (x, y) in [(-1.5, 0.5), (1.0, 0.3)] {
        let turn = DQuat::from_rotation_y(any() * 3.0);
        cuboid(&mut scene, dvec3(x + any(), y, any()), DVec3::AXES.map(|it| turn * it * 0.5), 0);
    }
    scene
        .lamps
        .extend([-2.0, 1.0].map(|x| point(dvec3(x + any(), 1.5 + any(), any() * 4.0 - 2.0))));
    scene
}

fn polygons(baked: &Baked) -> usize {
    baked.faces.iter().filter(|face| !face.starts_quad).count()
}

/// Rounded as the console does, each edge has one that runs back along it, and no face is turned over.
fn assert_closed(baked: &Baked) {
    let mut edges = HashMap::<_, i32>::new();
    for face in &baked.faces {
        let [a, b, c] = face.vertices.map(|at| (baked.vertices[at].position / STEP).round());
        assert!((b - a).cross(c - a).dot(baked.vertices[face.vertices[0]].normal) > 0.0);
        for edge in [[a, b], [b, c], [c, a]] {
            let [from, to] = edge.map(|end| end.to_array().map(|axis| axis as i32));
            *edges.entry([from.min(to), from.max(to)]).or_default() +=
                if from < to { 1 } else { -1 };
        }
    }
    assert!(edges.values().all(|&count| count == 0));
}

#[test]
fn a_closed_mesh_stays_closed_and_within_its_budget() {
    for (seed, budget) in [(1, 19), (2, 60), (3, 200)] {
        let baked = baked(&store(seed, budget));
        assert_closed(&baked);
        assert!((budget * 3 / 4..=budget).contains(&polygons(&baked)), "{}", polygons(&baked));
    }
}

#[test]
fn a_wall_in_two_parts_is_joined_to_the_floor_that_it_ends_on() {
    let mut scene = store(4, 80);
    scene.triangles.drain(..2);
    for z in [-1.5, 1.5] {
        quad(&mut scene, dvec3(-3.0, 1.5, z), DVec3::Y * 1.5, DVec3::Z * 1.5, 0);
    }
    assert_closed(&baked(&scene));
}

#[test]
fn with_no_budget_to_spare_the_faces_are_the_mesh_s_own() {
    let scene = store(5, 18);
    let baked = baked(&scene);
    assert_eq!((baked.faces.len(), polygons(&baked), baked.vertices.len()), (36, 18, 72));
    for (face, triangle) in baked.faces.iter().zip(&scene.triangles) {
        for (index, corner) in face.vertices.into_iter().zip(triangle.corners) {
            assert!(baked.vertices[index].position.abs_diff_eq(corner.position, 1e-9));
        }
    }
}

#[test]
fn no_light_gets_past_a_wall_that_has_no_thickness() {
    let mut scene = scene(&[Surface { double_sided: true, ..grey(0.8) }], 120);
    // Its faces look outwards, as those of Blender's cube do, and the wall is askew.
    cuboid(&mut scene, DVec3::Y * 1.5, [DVec3::X * 3.0, DVec3::Y * 1.5, DVec3::Z * 3.0], 0);
    quad(&mut scene, dvec3(0.3, 1.5, 0.0), DVec3::Y * 1.5, dvec3(0.7, 0.0, 3.0), 0);
    scene.lamps =
        vec![point(dvec3(-0.3, 0.4, 0.0)), lamp(LampKind::Sun { direction: -DVec3::ONE })];
    (scene.bounces, scene.sky) = (3, DVec3::ONE);
    let baked = baked(&scene);
    for z in [-2.99, -1.3, 0.1, 2.99] {
        for (y, normal) in [(0.0, DVec3::Y), (3.0, -DVec3::Y)] {
            let at = |x: f64| shown(&baked, 0..1, dvec3(0.3 + z * 0.7 / 3.0 + x, y, z), normal).x;
            assert!(at(0.01) == 0.0 && at(1.0) == 0.0 && at(-0.01) > 0.1, "at {y}, {z}");
        }
    }
    assert!(shown(&baked, 0..1, dvec3(2.0, 3.0, 0.1), DVec3::Y).x > 0.9);
}

#[test]
fn the_floor_under_a_crate_is_not_black_since_a_pixel_of_it_may_show() {
    let mut scene = Scene { sky: DVec3::splat(0.5), ..scene(&[grey(0.6)], 30) };
    floor(&mut scene, 0.0, 2.0, 0);
    cuboid(&mut scene, DVec3::Y * 0.5, DVec3::AXES.map(|axis| axis * 0.5), 0);
    assert!(shown(&baked(&scene), 0..1, dvec3(0.48, 0.0, 0.1), DVec3::Y).x > 0.3);
}

#[test]
fn the_inside_of_a_double_sided_crate_is_left_out() {
    let mut scene = store(6, 0);
    scene.surfaces.push(Surface { double_sided: true, ..grey(0.6) });
    scene.triangles[12..].iter_mut().for_each(|triangle| triangle.surface = 1);
    let baked = baked(&scene);
    assert!(baked.faces.len() == 36 && baked.faces.iter().all(|face| !face.double_sided));
}

#[test]
fn any_number_of_threads_gives_the_same_bake_and_progress_reaches_its_end() {
    let [one, three] = [1, 3].map(|threads| {
        let (scene, reports) = (Scene { bounces: 2, ..store(7, 60) }, Mutex::new(Vec::new()));
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let report = |done, all| reports.lock().unwrap().push(done * 100 / all);
        let baked = pool.install(|| bake(&scene, &[DVec3::ONE], &report));
        let reports = reports.into_inner().unwrap();
        assert!(reports.len() > 10 && reports.last() == Some(&100));
        baked
    });
    assert!(one == three);
}
