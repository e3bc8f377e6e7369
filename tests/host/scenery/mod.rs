//! Scenery: its colours against floating point, its culling, and its file.

#[path = "../../../examples/scenery/stage.rs"]
mod stage;

use ferrids::assets::SceneryData;
use ferrids::gl::PointLight;
use ferrids::gx::Command;
use ferrids::model::{EngineModel, Fate};
use ferrids::prelude::*;
use ferrids::render::Simulator;
use ferrids::storage::{AssetFile, Budget};
use ferrids::video::{Scenery, ScenerySetup};
use ferrids_assets::{include_scenery, scenery_file};

use crate::files::{corrupt_loaded, files};

const YARD: AssetFile<SceneryData> = scenery_file!(
    "yard.obj",
    bake = "yard.toml",
    chunk_size = 9,
    probe_spacing = 1,
    without = "unseen",
    no_shadow = "sign",
    double_sided = "glass"
);
const GROUPS: [&str; 5] = ["sky", "sun", "fire", "default", "sign"];

type Triple = [f64; 3];

fn load(file: AssetFile<SceneryData<'static>>) -> Scenery {
    TextureMemory::simulated().keep_scenery(files().load(file).unwrap()).unwrap()
}

fn float(number: F32) -> f64 {
    f64::from(number.to_bits()) / 4096.0
}

fn fixed([x, y, z]: Triple) -> Vec3 {
    Vec3::new(F32::from_f64(x), F32::from_f64(y), F32::from_f64(z))
}

/// An engine that sees all of the yard from above. A clip coordinate is 1/16 of x, -z and -y.
fn from_above() -> Gl<EngineModel> {
    let mut gl = Gl::new(EngineModel::new());
    gl.ortho(fx!(-16)..fx!(16), fx!(-16)..fx!(16), fx!(-16)..fx!(16));
    gl.rotate_x(deg!(90));
    gl
}

/// Each vertex's place and colour.
fn vertices(scenery: &mut Scenery, lights: &[PointLight]) -> Vec<(Triple, Rgb15)> {
    let mut gl = from_above();
    let sent = gl.draw_scenery(scenery, lights);
    assert_eq!(sent.vertices as usize, gl.model().vertices().len());
    assert_eq!(sent.polygons as usize, gl.model().polygons().len());
    let place = |at: ferrids::math::Vec4| [at.x, -at.z, -at.y].map(|it| (float(it) * 16.0).round());
    gl.model().vertices().iter().map(|vertex| (place(vertex.position), vertex.color)).collect()
}

/// How far a light is, and the cosine of its angle from straight up.
fn toward(light: Triple, at: Triple) -> (f64, f64) {
    let distance = (0..3).map(|axis| (light[axis] - at[axis]).powi(2)).sum::<f64>().sqrt();
    (distance, (light[1] - at[1]) / distance)
}

/// What yard.toml's groups give to a point, where `facing` turns a cosine into a share.
fn baked(at @ [x, y, z]: Triple, facing: impl Fn(f64) -> f64) -> [Triple; 4] {
    let crossing = x - 0.1 * (4.0 - y);
    let is_shaded = y < 4.0 && (-10.0..-2.0).contains(&crossing) && (-10.0..-2.0).contains(&z);
    let sun = f64::from(!is_shaded) * facing(1.0 / 1.01f64.sqrt());
    let point = |position, range: f64, color: Triple| {
        let (distance, cosine) = toward(position, at);
        color.map(|channel| channel * (1.0 - distance / range).max(0.0) * facing(cosine))
    };
    [
        [0.1, 0.15, 0.3],
        [0.7, 0.6, 0.4].map(|channel| channel * sun),
        point([6.0, 2.0, 3.0], 10.0, [2.0, 1.0, 0.5]),
        point([9.0, 1.0, -9.0], 5.0, [0.5; 3]),
    ]
}

/// A vertex's colour, from 0 to 31, by the documented formulas.
fn expected(at @ [x, y, z]: Triple, levels: &[Triple; 5], lights: &[PointLight]) -> Triple {
    let (diffuse, emission) = match y as i32 {
        0 => ([0.9, 0.8 * (1.0 - (x + 12.0) / 48.0), 1.0 - (z + 12.0) / 48.0], [0.0; 3]),
        4 => ([0.5; 3], [0.0; 3]),
        5 => ([0.2, 0.6, 0.9], [0.0; 3]),
        6 => ([0.3; 3], [0.6, 0.4, 0.0]),
        _ => panic!("there is nothing to see at {at:?}"),
    };
    let side = |cosine: f64| if y == 5.0 { cosine.abs() } else { cosine };
    let groups = baked(at, |cosine| side(cosine).max(0.0));
    [0, 1, 2].map(|channel| {
        let moving = |light: &PointLight| {
            let position = [light.position.x, light.position.y, light.position.z].map(float);
            let (distance, cosine) = toward(position, at);
            let near = (1.0 - (distance / float(light.range)).powi(2)).max(0.0).powi(2);
            f64::from(light.color.channels()[channel]) / 31.0
                * near
                * (0.5 + side(cosine)).clamp(0.0, 1.0)
        };
        let baked: f64 = (0..4).map(|group| groups[group][channel] * levels[group][channel]).sum();
        let light = baked + lights.iter().map(moving).sum::<f64>();
        31.0 * (light * diffuse[channel] + emission[channel] * levels[4][channel]).min(1.0)
    })
}

#[test]
fn each_vertex_has_the_colour_that_floating_point_gives() {
    let (mut yard, mut random) = (load(YARD), fastrand::Rng::with_seed(3));
    let mut between =
        |low: f64, high: f64| low + (high - low) * f64::from(random.u16(..)) / 65536.0;
    let (mut levels, mut errors) = ([[1.0; 3]; 5], Vec::new());
    for round in 0..60 {
        let light = |_| {
            let position = fixed([between(-15.0, 15.0), between(1.0, 3.0), between(-15.0, 15.0)]);
            let [red, green, blue] = [0; 3].map(|_| between(0.0, 32.0) as u8);
            PointLight::new(
                position,
                F32::from_f64(between(2.0, 9.0)),
                Rgb15::new(red, green, blue),
            )
        };
        let lights: Vec<_> = (0..round % 7).map(light).collect();
        for (at, color) in vertices(&mut yard, &lights) {
            let exact = expected(at, &levels, &lights);
            for (ours, exact) in color.channels().into_iter().zip(exact) {
                errors.push(f64::from(ours) - exact);
                assert!((f64::from(ours) - exact).abs() < 1.0, "{round}, {at:?}: {ours}, {exact}");
            }
        }
        let (index, new) = (round % 5, [0; 3].map(|_| between(0.0, 1.3)));
        levels[index] = new;
        yard.set_light_levels(yard.light_group(GROUPS[index]).unwrap(), new.map(F32::from_f64));
    }
    let bias = errors.iter().sum::<f64>() / errors.len() as f64;
    assert!(errors.len() > 20_000 && bias.abs() < 0.1, "{bias}");
    assert_eq!(yard.light_group("moon"), None);
}

#[test]
fn light_at_follows_the_floor_under_a_point() {
    let mut yard = load(YARD);
    let sun = yard.light_group("sun").unwrap();
    yard.set_light(sun, rgb!(31, 0, 31));
    // Under the roof, on it, in the open, by the fire, in mid-air, and far outside.
    for (at @ [x, _, z], floor) in [
        ([-6.0, 0.0, -6.0], 0.0),
        ([-6.0, 4.0, -6.0], 4.0),
        ([-7.3, 0.0, 8.1], 0.0),
        ([-0.6, 0.0, 2.2], 0.0),
        ([-6.0, 2.5, -6.0], 0.0),
        ([900.0, 0.0, 0.0], 0.0),
    ] {
        let mut groups = baked([x, floor + 1.0 / 3.0, z], |_| 1.0);
        groups[1][1] = 0.0;
        for channel in 0..3 {
            let all = groups.iter().map(|group| group[channel]).sum::<f64>().min(1.0);
            let ours = [yard.light_at(fixed(at)), yard.group_light_at(sun, fixed(at))];
            for (ours, exact) in ours.into_iter().zip([all, groups[1][channel]]) {
                let error = f64::from(ours.channels()[channel]) - 31.0 * exact;
                assert!(error.abs() < 1.0, "{at:?}: {ours:?}, {exact}");
            }
        }
    }
}

#[test]
fn it_keeps_the_games_attributes_and_the_files_quads() {
    let (mut gl, mut yard) = (from_above(), load(YARD));
    let attributes = PolygonAttr::new().with_fog(true).with_id(9).with_far_clipping(true);
    gl.poly_fmt(attributes);
    let matrix = gl.clip_matrix();
    gl.draw_scenery(&mut yard, &[]);
    gl.dot(Vertex::ORIGIN);
    let (last, polygons) = gl.model().polygons().split_last().unwrap();
    let count = |wanted| polygons.iter().filter(|polygon| polygon.attributes == wanted).count();
    assert_eq!(
        (count(attributes), count(attributes.with_alpha(16).with_cull(Cull::None))),
        (66, 1)
    );
    assert!(polygons.iter().all(|it| it.vertices.len() == 4 && it.fate == Fate::Drawn));
    assert_eq!((polygons.len(), last.attributes), (67, attributes));
    assert!(gl.model().vertices().len() < 3 * 67);
    assert_eq!(gl.clip_matrix(), matrix);
}

/// An engine that has run `draw` under this camera.
fn in_view(camera: &Mat4, draw: impl FnOnce(&mut Gl<EngineModel>)) -> Gl<EngineModel> {
    let mut gl = Gl::new(EngineModel::new());
    gl.projection(camera);
    gl.poly_fmt(PolygonAttr::new().with_far_clipping(true));
    draw(&mut gl);
    gl
}

#[test]
fn culling_loses_no_polygon_that_the_engine_would_keep() {
    let (mut hamlet, mut random) = (load(stage::HAMLET), fastrand::Rng::with_seed(5));
    let whole = in_view(&Mat4::IDENTITY, |gl| {
        gl.scale(Vec3::splat(fx!(1.0 / 32.0)));
        gl.draw_scenery(&mut hamlet, &[]);
    });
    let faces = include_str!("../../../examples/scenery/hamlet.obj").matches("\nf ").count();
    assert!(whole.model().polygons().len().abs_diff(faces) < faces / 100);
    // The same commands with no culling: all from the level's own scale on.
    let is_push = |command: &Command| *command == Command::Push;
    let commands = whole.model().commands();
    let commands = &commands[commands.iter().rposition(is_push).unwrap()..];

    let (mut sent, mut shown) = (0, 0);
    for _ in 0..12 {
        let mut point = |top: i32| {
            fixed([random.i32(-25..25), random.i32(0..top), random.i32(-25..25)].map(f64::from))
        };
        let mut lens = Gl::new(EngineModel::new());
        lens.perspective(deg!(45), fx!(4.0 / 3.0), fx!(0.5)..fx!(20));
        lens.look_at(point(9), point(2), Vec3::Y);
        let camera = lens.clip_matrix();
        let culled = in_view(&camera, |gl| sent += gl.draw_scenery(&mut hamlet, &[]).polygons);
        let mut all = in_view(&camera, |_| ()).model().clone();
        commands.iter().for_each(|&command| all.execute(command));
        let stored = |model: &EngineModel| -> Vec<Vec<_>> {
            let stored = model.polygons().iter().filter(|polygon| polygon.fate == Fate::Drawn);
            let corner = |&at: &usize| (model.vertices()[at].position, model.vertices()[at].color);
            stored.map(|polygon| polygon.vertices.iter().map(corner).collect()).collect()
        };
        assert!(stored(culled.model()) == stored(&all));
        shown += stored(&all).len();
    }
    assert!(shown > 1000 && (sent as usize) < 12 * faces / 3, "{sent} sent, {shown} shown");
}

#[test]
fn small_changes_are_spread_out_and_end_where_a_fresh_level_starts() {
    let frame = |hamlet: &mut Scenery, time: i32| {
        let mut gl = Gl::new(EngineModel::new());
        stage::set_daylight(hamlet, stage::darkness(time));
        stage::flicker(hamlet, time);
        let sent = stage::draw(&mut gl, hamlet, stage::view(time), &[stage::lantern(time)]);
        (sent.relit_vertices, gl.model().vertices().to_vec())
    };
    let mut hamlet = load(stage::HAMLET);
    let all = frame(&mut hamlet, 0).0;
    let most = (1..30).map(|time| frame(&mut hamlet, time).0).max().unwrap();
    assert!(most < all * 3 / 4, "{most} of {all}");
    assert!((0..10).any(|_| frame(&mut hamlet, 30).0 == 0));
    assert!(frame(&mut hamlet, 30).1 == frame(&mut load(stage::HAMLET), 30).1);
    // A large change is not kept waiting.
    assert!(frame(&mut hamlet, 250).1 == frame(&mut load(stage::HAMLET), 250).1);
    // Nor is one that was made ahead of the draw, where the lantern stands or anywhere else.
    let mut ahead = load(stage::HAMLET);
    stage::flicker(&mut ahead, 250);
    stage::draw(
        &mut Gl::new(EngineModel::new()),
        &mut ahead,
        stage::view(250),
        &[stage::lantern(250)],
    );
    stage::set_daylight(&mut ahead, stage::darkness(250));
    assert!((0..200).position(|_| ahead.relight(&mut Budget::percent_of_frame(0))).unwrap() > 60);
    let (relit, vertices) = frame(&mut ahead, 250);
    assert!(relit < all / 5 && vertices == frame(&mut hamlet, 250).1);
}

#[test]
fn set_up_goes_by_steps_and_dropping_frees_the_textures() {
    let (mut ds, banks) = Simulator::without_banks();
    let mut setup = ScenerySetup::new(files().load(stage::HAMLET).unwrap());
    let mut advance = |textures: &mut _| setup.advance(textures, &mut Budget::percent_of_frame(0));
    assert!((0..1000).position(|_| advance(&mut ds.textures).is_err()).unwrap() >= 64);
    ds.textures.add_bank(banks.a);
    ds.textures.add_palette_bank(banks.f);
    let free = ds.textures.free_bytes();
    assert_eq!((0..9).position(|_| advance(&mut ds.textures).unwrap()), Some(2));
    let hamlet = setup.finish(&mut ds.textures).unwrap();
    assert!(ds.textures.free_bytes() < free);
    drop(hamlet);
    assert_eq!(ds.textures.free_bytes(), free);
}

/// The emulator's tests compare the example with this picture.
#[test]
fn the_hamlet_at_dusk() {
    const TIME: i32 = stage::HOUR - 1;
    let (mut ds, darkness) = (Simulator::new(), stage::darkness(TIME));
    let mut hamlet = ds.textures.keep_scenery(files().load(stage::HAMLET).unwrap()).unwrap();
    ds.gl.flush_with(SwapBuffers::new().with_w_buffering(true));
    ds.renderer.set_clear_color(stage::sky_color(darkness));
    stage::set_daylight(&mut hamlet, darkness);
    stage::flicker(&mut hamlet, TIME);
    let lantern = stage::lantern(TIME);
    stage::draw(&mut ds.gl, &mut hamlet, stage::view(TIME), &[lantern]);
    stage::draw_globe(&mut ds.gl, TIME, lantern.color);
    let picture = ds.picture();
    assert_eq!(picture.diagnostics(), []);
    picture.assert_matches("tests/pictures/hamlet.png");
}

#[test]
fn an_included_level_without_a_scene_shows_its_own_colours() {
    let data = include_scenery!("yard.obj", without = "unseen", scale = 0.5);
    let all = vertices(&mut TextureMemory::simulated().load_scenery(&data).unwrap(), &[]);
    assert!(all.contains(&([-6.0, 0.0, -6.0], rgb!(28, 25, 31))));
    assert!(all.contains(&([1.0, 3.0, 5.0], rgb!(28, 22, 9))));
}

#[test]
fn a_damaged_file_is_an_error_and_never_a_panic() {
    corrupt_loaded(YARD, |loaded| {
        let mut yard = TextureMemory::simulated().keep_scenery(loaded).unwrap();
        let mut gl = from_above();
        gl.draw_scenery(&mut yard, &[PointLight::new(Vec3::Y, fx!(9), Rgb15::WHITE)]);
        yard.light_at(vec3!(11, 0, 11));
    });
}

/// The roof is 8 by 8, and 4 above the floor. The floor's middle vertex under it is at (-6, 0, -6).
#[test]
fn occlusion_and_soft_shadows_agree_with_their_integrals() {
    let data = include_scenery!("yard.obj", bake = "soft.toml", without = "unseen, sign, glass");
    let mut yard = TextureMemory::simulated().load_scenery(&data).unwrap();
    let all = vertices(&mut yard, &[]);
    let floor = all.iter().filter(|vertex| vertex.0[1] == 0.0);
    let mut dimmed = [0; 2];
    for &([x, _, z], color) in floor {
        // Over a fine grid on the unit disc: a ray of the sky's, and one of the sun's.
        let spots = (0..6400).map(|at| [at % 80, at / 80].map(|it| (f64::from(it) - 39.5) / 40.0));
        let spots: Vec<_> = spots.filter(|[u, v]| u.hypot(*v) < 1.0).collect();
        let meets_roof = |[u, v]: [f64; 2], stretch: f64| {
            [x + u * stretch, z + v * stretch].iter().all(|at| (-10.0..-2.0).contains(at))
        };
        let sky = |&[u, v]: &[f64; 2]| {
            let distance = 4.0 / (1.0 - u * u - v * v).sqrt();
            if meets_roof([u, v], distance) { (distance / 12.0).min(1.0) } else { 1.0 }
        };
        let sun = |&spot: &[f64; 2]| f64::from(!meets_roof(spot, 4.0 * 30f64.to_radians()));
        let shares = [spots.iter().map(sky).sum::<f64>(), spots.iter().map(sun).sum()];
        let diffuse = [0.9, 0.8 * (1.0 - (x + 12.0) / 48.0)];
        for (channel, slack) in [1.5, 3.0].into_iter().enumerate() {
            let share = shares[channel] / spots.len() as f64;
            let error = f64::from(color.channels()[channel]) - 31.0 * share * diffuse[channel];
            assert!(error.abs() < slack, "channel {channel} at {x}, {z} is out by {error}");
            dimmed[channel] += usize::from((0.2..0.85).contains(&share));
        }
    }
    assert!(dimmed.iter().all(|&count| count >= 8), "{dimmed:?}");
}
