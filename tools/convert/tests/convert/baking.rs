//! Baked light against sums worked out from the formulas.

use ferrids_convert::Sources;
use ferrids_convert::bake::{self, Scene};
use ferrids_convert::mesh::Mesh;
use ferrids_convert::picture::Size;
use glam::{DVec2, DVec3};
use image::{Rgba, RgbaImage};

use crate::folder;

/// A floor from -4 to 4, and a roof at height 1 over x and z from -1 to 1.
fn shelter() -> Mesh {
    let obj = b"v -4 0 -4\nv -4 0 4\nv 4 0 4\nv 4 0 -4\nf 1 2 3 4\nv -1 1 -1\nv -1 1 1\nv 1 1 1\nv 1 1 -1\nf 5 6 7 8";
    Mesh::read(&folder(&[("a.obj", obj)]).path().join("a.obj"), &mut Sources::default()).unwrap()
}

#[track_caller]
fn assert_floor(scene: &str, x: f64, expected: [f64; 3]) {
    let lit = bake::vertex_colors(
        &shelter(),
        &Scene::parse(&format!("max_edge = 0.75\n{scene}")).unwrap(),
        &|_, _| (),
    )
    .unwrap();
    let got = lit.corners().find(|corner| corner.position == DVec3::X * x).unwrap().color.unwrap();
    assert!(got.abs_diff_eq(expected.into(), 1e-9), "{got} is not {expected:?}");
}

/// From (4, 0, 0) it is 5 away, half its range, at a cosine of 0.6.
const LAMP: &str =
    "[[point]]\nposition = [0, 3, 0]\nrange = 10\ncolor = \"#FF0000\"\nend_color = [0, 0, 1]\n";
const SUN: &str = "[[directional]]\ndirection = [0, -2, 0]\ncolor = [0.5, 0.5, 0]\n";

#[test]
fn a_point_light_runs_from_its_start_colour_to_its_end_colour_and_stops() {
    assert_floor(&format!("orientation = false\n{LAMP}"), 4.0, [0.5, 0.0, 0.5]);
    assert_floor(LAMP, 4.0, [0.3, 0.0, 0.3]);
    assert_floor(&LAMP.replace("10", "4.9"), 4.0, [0.0; 3]);
    assert_floor(&LAMP.replace("3", "-3"), 4.0, [0.0; 3]);
    assert_floor(&format!("{LAMP}active = false"), 4.0, [0.0; 3]);
}

#[test]
fn lights_and_ambient_combine_as_asked() {
    assert_floor(&format!("ambient = 0.1\n{LAMP}{SUN}"), 4.0, [0.9, 0.6, 0.4]);
    assert_floor(&format!("blend = \"max\"\n{LAMP}{SUN}"), 4.0, [0.5, 0.5, 0.3]);
    assert_floor(&format!("ambient = 0.1\nambient_mode = \"floor\"\n{SUN}"), 4.0, [0.5, 0.5, 0.1]);
}

#[test]
fn the_roof_shadows_exactly_what_it_covers() {
    // The ray to the origin passes along the seam between the roof's two triangles.
    for (x, level) in [(0.0, 0.0), (0.5, 0.0), (1.5, 0.5)] {
        assert_floor(SUN, x, [level, level, 0.0]);
    }
    assert_floor(&format!("shadows = false\n{SUN}"), 0.0, [0.5, 0.5, 0.0]);
    // A light under the roof is not blocked by it.
    assert_floor(&LAMP.replace("3", "0.5"), 0.0, [0.95, 0.0, 0.05]);
}

#[test]
fn a_lightmap_has_each_points_light_at_its_coordinates() {
    let lit =
        bake::lightmap(&shelter(), &Scene::parse(SUN).unwrap(), Size(128, 64), &|_, _| ()).unwrap();
    let mut rng = fastrand::Rng::with_seed(1);
    for triangle in lit.triangles.iter().cycle().take(4000) {
        let weights = [0; 3].map(|_| f64::from(rng.u16(1..)));
        let shares = || {
            triangle.corners.iter().zip(weights.map(|weight| weight / weights.iter().sum::<f64>()))
        };
        let place: DVec3 = shares().map(|(corner, share)| corner.position * share).sum();
        let texel = shares().map(|(corner, share)| corner.uv.unwrap() * share).sum::<DVec2>()
            * DVec2::new(128.0, 64.0);
        let (red, reach) = (
            lit.pictures[0].image[(texel.x as u32, texel.y as u32)][0],
            place.x.abs().max(place.z.abs()),
        );
        if place.y > 0.5 || (reach - 1.0).abs() > 0.15 {
            assert_eq!(red, if place.y < 0.5 && reach < 1.0 { 0 } else { 128 }, "at {place}");
        }
    }
}

#[test]
fn a_picture_is_multiplied_by_the_light_and_walls_shadow_it() {
    let scene = "orientation = false\n[[point]]\nposition = [10.5, 0.5, 0]\nrange = 20\ncolor = 1\n[[wall]]\nfrom = [15, -9]\nto = [15, 9]\nheight = 1";
    let lit = bake::picture(
        &RgbaImage::from_pixel(32, 1, Rgba([200, 100, 0, 77])),
        &Scene::parse(scene).unwrap(),
        &|_, _| (),
    )
    .unwrap();
    assert_eq!(
        [0, 10, 14, 16].map(|x| lit[(x, 0)].0),
        [[100, 50, 0, 77], [200, 100, 0, 77], [160, 80, 0, 77], [0, 0, 0, 77]]
    );
}

#[test]
fn a_bad_scene_says_what_is_wrong() {
    let cases = [
        ("shadow = true".into(), "unknown field `shadow`"),
        (LAMP.replace("10", "0"), "range must be above zero"),
        (LAMP.replace("3", "nan"), "not a usable number"),
        ("ambient = [255, 0, 0]".into(), "#RRGGBB"),
        (SUN.replace("-2", "0"), "needs a direction"),
    ];
    for (scene, cause) in cases {
        let error = format!("{:#}", Scene::parse(&scene).unwrap_err());
        assert!(error.contains(cause), "{error}");
    }
    let endless = bake::vertex_colors(
        &shelter(),
        &Scene::parse("ambient = 1\nmax_edge = 1e-300").unwrap(),
        &|_, _| (),
    );
    assert!(endless.is_err());
    assert!(Scene::parse("").unwrap_err().to_string().contains("no light"));
}

#[test]
fn groups_add_up_in_a_model_and_bad_keys_are_named() {
    assert_floor(&format!("{LAMP}group = \"lamp\"\n{SUN}group = \"sun\""), 4.0, [0.8, 0.5, 0.3]);
    for (text, cause) in [
        (format!("{LAMP}radius = -1"), "radius"),
        (format!("{SUN}spread = 60"), "spread"),
        (format!("{SUN}group = \"\""), "a group's name"),
        (format!("occlusion = nan\n{SUN}"), "occlusion"),
    ] {
        let message = format!("{:#}", Scene::parse(&text).unwrap_err());
        assert!(message.contains(cause), "{message}");
    }
}
