//! The light of levels, in scenes whose answer is known.

mod cutting;
mod rooms;

use std::f64::consts::PI;

use ferrids_light::{Baked, Corner, Lamp, LampKind, Picture, Scene, Surface, Triangle, bake};
use glam::{DVec2, DVec3, dvec3};

const STEP: f64 = 1.0 / 4096.0;

fn scene<'a>(surfaces: &[Surface], polygons: usize) -> Scene<'a> {
    let (surfaces, polygons) = (surfaces.to_vec(), Some(polygons));
    Scene { surfaces, polygons, groups: 1, max_bend: 5.0, step: STEP, ..Scene::default() }
}

fn grey(level: f64) -> Surface {
    Surface { color: DVec3::splat(level), ..Surface::default() }
}

/// One that makes a white surface show 1, from one unit away.
fn lamp(kind: LampKind) -> Lamp {
    Lamp { color: DVec3::splat(PI), group: 0, radius: 0.0, kind }
}

fn point(position: DVec3) -> Lamp {
    lamp(LampKind::Point { position, range: f64::INFINITY })
}

/// It faces along `across` times `up`, which go from its middle to its edges.
fn quad(scene: &mut Scene<'_>, middle: DVec3, across: DVec3, up: DVec3, surface: usize) {
    let [a, b, c, d] = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|(x, y)| Corner {
        position: middle + across * x + up * y,
        normal: across.cross(up).normalize(),
        uv: DVec2::new(x, y) / 2.0 + 0.5,
        color: DVec3::ONE,
    });
    scene.triangles.extend([[a, b, c], [a, c, d]].map(|corners| Triangle { corners, surface }));
}

fn floor(scene: &mut Scene<'_>, height: f64, half: f64, surface: usize) {
    quad(scene, DVec3::Y * height, DVec3::Z * half, DVec3::X * half, surface);
}

/// It faces outwards, or inwards if its axes are left-handed.
fn cuboid(scene: &mut Scene<'_>, middle: DVec3, axes: [DVec3; 3], surface: usize) {
    for (at, sign) in [0, 1, 2].into_iter().flat_map(|at| [(at, 1.0), (at, -1.0)]) {
        let [out, across, up] = [0, 1, 2].map(|step| axes[(at + step) % 3]);
        quad(scene, middle + out * sign, across * sign, up, surface);
    }
}

fn room(scene: &mut Scene<'_>, surface: usize) {
    cuboid(scene, DVec3::Y * 1.5, [DVec3::X * -3.0, DVec3::Y * 1.5, DVec3::Z * 3.0], surface);
}

fn picture(pixels: &[[u8; 4]]) -> Picture<'_> {
    let sample =
        move |uv: DVec2| pixels[((uv.x * pixels.len() as f64) as usize).min(pixels.len() - 1)];
    Picture { size: DVec2::new(pixels.len() as f64, 1.0), pixels, sample: Box::new(sample) }
}

fn baked(scene: &Scene<'_>) -> Baked {
    bake(scene, &[], &|_, _| ()).0
}

fn srgb(light: f64) -> f64 {
    if light < 0.003_130_8 { 12.92 * light } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 }
}

/// What the console shows of these groups, on the face at a point that looks along `normal`.
fn shown(baked: &Baked, groups: std::ops::Range<usize>, at: DVec3, normal: DVec3) -> DVec3 {
    let found = baked.faces.iter().find_map(|face| {
        let vertices = face.vertices.map(|index| &baked.vertices[index]);
        let [a, b, c] = vertices.map(|vertex| vertex.position - at);
        let areas = [b.cross(c), c.cross(a), a.cross(b)].map(|cross| cross.dot(normal));
        let colors = vertices.map(|vertex| {
            let levels = (vertex.light[groups.clone()].iter().sum::<DVec3>() * 31.0).round();
            levels.map(|level| (2.0 * level + level.min(1.0)) / 63.0)
        });
        let is_on = [a, b, c].iter().all(|it| it.dot(normal).abs() < 1e-3);
        (is_on && areas.iter().all(|&area| area >= 0.0)).then(|| {
            (0..3).map(|at| colors[at] * areas[at]).sum::<DVec3>() / areas.iter().sum::<f64>()
        })
    });
    found.unwrap()
}

/// Within one of the console's 32 levels.
#[track_caller]
fn assert_floor(baked: &Baked, x: f64, z: f64, light: f64) {
    let found = shown(baked, 0..baked.vertices[0].light.len(), dvec3(x, 0.0, z), DVec3::Y);
    assert!(
        found.abs_diff_eq(DVec3::splat(srgb(light)), 1.0 / 31.0),
        "{found} at {x}, {z} is not {}",
        srgb(light)
    );
}

#[test]
fn in_a_furnace_each_bounce_adds_a_term_of_the_series() {
    for (bounces, sum) in [(0, 1.0), (2, 1.0 + 0.7 + 0.49)] {
        let mut scene = scene(&[Surface { emission: DVec3::splat(0.2), ..grey(0.7) }], 0);
        room(&mut scene, 0);
        scene.bounces = bounces;
        let (baked, probes) = bake(&scene, &[DVec3::ONE], &|_, _| ());
        assert_floor(&baked, 0.1, 0.2, 0.2 + 0.7 * 0.2 * sum);
        assert_floor(&baked, 2.9, -2.8, 0.2 + 0.7 * 0.2 * sum);
        assert!((probes[0][0].x - srgb(0.2 * sum)).abs() < 0.03, "{probes:?}");
    }
}

#[test]
fn a_lamp_falls_off_by_the_square_and_ends_at_its_range_and_its_cone() {
    let mut scene = scene(&[grey(0.8)], 400);
    floor(&mut scene, 0.0, 4.0, 0);
    let (position, direction) = (dvec3(2.5, 1.0, 0.0), -DVec3::Y);
    scene.lamps = vec![
        lamp(LampKind::Point { position: dvec3(-2.0, 1.0, 0.0), range: 2.0 }),
        lamp(LampKind::Spot { position, range: f64::INFINITY, direction, inner: 0.4, outer: 0.8 }),
    ];
    let baked = baked(&scene);
    assert_floor(&baked, -2.0, 0.0, 0.8 * (1.0 - 1.0 / 16.0));
    assert_floor(&baked, -2.0, 1.0, 0.8 * 0.5_f64.powf(1.5) * (1.0 - 4.0 / 16.0));
    assert_floor(&baked, 2.5, 0.3, 0.8 / 1.09_f64.powf(1.5));
    assert_floor(&baked, -2.0, 2.2, 0.0);
    assert_floor(&baked, 2.5, 1.4, 0.0);
}

#[test]
fn glass_dims_the_sun_and_a_cut_out_lets_it_through_its_holes() {
    let (glass, leaf) =
        (Surface { opacity: 0.75, ..grey(1.0) }, Surface { picture: Some(0), ..grey(1.0) });
    let mut scene =
        scene(&[grey(0.8), glass, leaf, Surface { casts_shadow: false, ..grey(1.0) }], 100);
    scene.pictures.push(picture(&[[255; 4], [0; 4]]));
    floor(&mut scene, 0.0, 4.0, 0);
    for (surface, x) in [(1, -2.5), (2, 0.0), (3, 2.5)] {
        quad(&mut scene, dvec3(x, 1.0, 0.0), DVec3::Z * 2.0, DVec3::X, surface);
    }
    scene.lamps.push(lamp(LampKind::Sun { direction: -DVec3::Y }));
    let baked = baked(&scene);
    for (x, z, light) in [(-2.5, 0.3, 0.2), (0.0, -1.0, 0.0), (0.0, 1.0, 0.8), (2.5, 0.0, 0.8)] {
        assert_floor(&baked, x, z, light);
    }
    // The edge of a shadow is sharp, and in its place.
    assert_floor(&baked, -3.49, 1.99, 0.2);
    assert_floor(&baked, -3.51, 1.99, 0.8);
}

#[test]
fn a_low_roof_with_no_underside_still_casts_its_shadow() {
    let mut scene = scene(&[grey(0.8)], 30);
    floor(&mut scene, 0.0, 4.0, 0);
    floor(&mut scene, 0.3, 2.0, 0);
    scene.lamps.push(lamp(LampKind::Sun { direction: -DVec3::Y }));
    let baked = baked(&scene);
    for (x, light) in [(0.1, 0.0), (1.98, 0.0), (2.02, 0.8)] {
        assert_floor(&baked, x, 0.3, light);
    }
}

#[test]
fn a_roof_hides_its_share_of_the_sky_and_an_unlit_face_ignores_it() {
    let mut scene = scene(&[grey(1.0), Surface { unlit: true, ..grey(0.1) }], 100);
    floor(&mut scene, 0.0, 4.0, 0);
    floor(&mut scene, 2.0, 2.0, 1);
    scene.sky = DVec3::splat(0.6);
    let baked = baked(&scene);
    // The view factor of a square that is twice as wide as it is high.
    let hidden = 4.0 / PI * 0.5_f64.sqrt() * 0.5_f64.sqrt().atan();
    assert_floor(&baked, 0.0, 0.0, 0.6 * (1.0 - hidden));
    assert_floor(&baked, 3.9, 3.9, 0.6);
    assert!((shown(&baked, 0..1, dvec3(0.1, 2.0, 0.2), DVec3::Y).x - srgb(0.1)).abs() < 0.02);
}

#[test]
fn a_bounce_takes_a_texture_s_colour_and_a_texture_in_strong_light_is_brightened() {
    let mut scene = scene(&[Surface { picture: Some(0), ..grey(1.0) }, grey(1.0)], 0);
    scene.pictures.push(picture(&[[128, 0, 0, 255]]));
    floor(&mut scene, 0.0, 7.0, 0);
    quad(&mut scene, DVec3::Y * 0.3, DVec3::X * 0.05, DVec3::Z * 0.05, 1);
    scene.lamps.push(Lamp {
        color: DVec3::splat(2.0 * PI),
        ..lamp(LampKind::Sun { direction: -DVec3::Y })
    });
    scene.bounces = 1;
    let (baked, red) = (baked(&scene), srgb(2.0 * 0.2158));
    let under = shown(&baked, 0..1, dvec3(0.01, 0.3, 0.02), -DVec3::Y);
    assert!(under.abs_diff_eq(DVec3::X * red, 0.04), "{under}");
    let ground =
        shown(&baked, 0..1, dvec3(3.0, 0.0, 1.0), DVec3::Y) * baked.gains[0] * 128.0 / 255.0;
    assert!((ground.x - red).abs() < 0.02, "{ground}");
}

#[test]
fn groups_add_up_to_the_whole_unless_they_are_separate() {
    for (separate_groups, groups, light) in
        [(false, 0..3, 0.7), (false, 0..1, 0.1), (true, 0..2, 0.3)]
    {
        let mut scene = Scene { groups: 3, separate_groups, ..scene(&[grey(1.0)], 0) };
        floor(&mut scene, 0.0, 1.0, 0);
        let sun = lamp(LampKind::Sun { direction: -DVec3::Y });
        let suns = [0.1, 0.2, 0.4].into_iter().enumerate();
        scene.lamps.extend(suns.map(|(group, it)| Lamp { color: sun.color * it, group, ..sun }));
        let (baked, probes) = bake(&scene, &[DVec3::Y], &|_, _| ());
        let found = shown(&baked, groups.clone(), DVec3::X / 2.0, DVec3::Y).x;
        assert!((found - srgb(light)).abs() < 1.0 / 31.0, "{found}");
        assert!((probes[0][groups].iter().sum::<DVec3>().x - srgb(light)).abs() < 1e-3);
    }
}
