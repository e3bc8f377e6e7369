//! Levels, as two versions of Blender export workshop.py. The expected values are that script's, with
//! its (x, y, z) as (x, z, -y).

mod looks;

use ferrids::assets::{LevelData, PropertyValue, Thing};
use ferrids::camera::Camera;
use ferrids::collision::{Collider, World};
use ferrids::math::Ray;
use ferrids::model::EngineModel;
use ferrids::prelude::*;
use ferrids::storage::AssetFile;
use ferrids_assets::{include_level, level_file};

use crate::files::{corrupt_loaded, files};

static OLD: LevelData = include_level!("workshop_old.glb");
static NEW: LevelData = include_level!("workshop.glb");
const FILE: AssetFile<LevelData> = level_file!("workshop.glb");

#[track_caller]
fn assert_near(found: Vec3, expected: Vec3) {
    assert!((found - expected).length() < fx!(0.004), "{found:?} is not {expected:?}");
}

fn names<'a>(things: impl Iterator<Item = Thing<'a>>) -> String {
    Vec::from_iter(things.map(|thing| thing.name())).join(" ")
}

#[test]
fn things_have_their_places_and_values_from_either_blender() {
    const START: Vec3 = NEW.thing_named("start").place();
    const BAT: &str = NEW.class_named("bat");
    for level in [&OLD, &NEW] {
        assert_eq!(level.properties().text("title"), Some("The workshop"));
        let start = level.thing("start").unwrap();
        assert_eq!((start.place(), START, start.yaw()), (vec3!(1, 3, -2), START, deg!(30)));
        assert_near(start.forward(), vec3!(-0.5, 0, -0.866));
        assert_near(Vec3::X * start.turn(), Vec3::X * Mat3::rotation_y(deg!(30)));
        let values = start.properties();
        assert_eq!((values.bool("awake"), values.text("home")), (Some(true), Some("post")));
        assert_eq!(values.get("speed"), Some(PropertyValue::Float(fx!(2))));
        assert_eq!((values.float("tint.1"), values.int("stats.hp")), (Some(fx!(0.5)), Some(3)));
        assert_eq!((values.float("stats.hp"), values.bool("stats.hp")), (Some(fx!(3)), None));

        assert_eq!(names(level.things_of_class(BAT)), "bat bat.001 bat.2 bat.10 boss");
        let boss = level.thing_named("boss");
        assert_eq!((boss.turn(), boss.size()), (Mat3::IDENTITY, vec3!(1, 1, 1)));
        let spawns =
            level.things_of_class("spawn").map(|it| (it.parent().unwrap().name(), it.place()));
        assert!(spawns.eq([("kit", vec3!(-6, 2, -4)), ("kit.001", vec3!(-3, 2, -4))]));
        assert!(["floor", "awning", "barrier", "shelf"].iter().all(|it| level.thing(it).is_none()));

        let torch = level.thing_named("torch");
        assert_near(torch.place(), vec3!(7, 1, 0));
        let groups = [torch, level.thing_named("sun"), start].map(|thing| thing.light_group());
        assert_eq!(groups, [Some("torches"), Some("sun"), None]);
        assert_near(level.light_direction("sun", Vec3::ZERO).to_vec3(), -Vec3::Y);
        assert_near(
            level.light_direction("torches", vec3!(4, 5, 0)).to_vec3(),
            vec3!(-0.6, 0.8, 0),
        );
    }
}

#[test]
fn a_trigger_is_a_turned_box_and_a_path_is_in_order() {
    for level in [&OLD, &NEW] {
        let (exit, pit) = (level.thing_named("exit"), level.thing_named("pit"));
        assert_near(exit.size(), vec3!(2, 1, 0.5));
        let inside = [vec3!(1.4, 1.9, -6.4), vec3!(-1.4, 0.1, -3.6), vec3!(0.3, 1, -4.7)];
        let outside = [vec3!(1.45, 1, -6.45), vec3!(0, 2.1, -5), vec3!(0.4, 1, -4.6)];
        assert!(inside.map(|it| exit.contains(it)) == [true; 3]);
        assert!(outside.map(|it| exit.contains(it)) == [false; 3]);
        assert_eq!((pit.place(), pit.size()), (vec3!(4, 0, 0), vec3!(1, 0.5, 0.5)));
        assert!(pit.contains(vec3!(6.9, 0.9, -1.1)) && !pit.contains(pit.place()));

        let [patrol, rail, ring] = ["patrol", "rail", "ring"].map(|name| level.thing_named(name));
        assert_eq!(names(patrol.children()), "stop.1 stop.2 stop.10");
        assert!(patrol.points().eq([vec3!(1, 0, -1), vec3!(1, 0, -2), vec3!(1, 0, -3)]));
        assert!(rail.points().eq([vec3!(0, 1, 0), vec3!(1, 1, 0), vec3!(1, 1, -1)]));
        let corners = [vec3!(-1, 0, 1), vec3!(1, 0, 1), vec3!(1, 0, -1), vec3!(-1, 0, -1)];
        assert!(ring.points().eq(corners) && ring.is_loop() && !rail.is_loop());
    }
}

#[test]
fn marks_say_what_is_solid() {
    for level in [&OLD, &NEW] {
        let colliders = [Collider::mesh(level.collision())];
        let down = |x: i32, z: F32| {
            let from = Vec3::new(F32::from_int(x), fx!(5), z);
            World::new(&colliders).ray_cast(Ray::new(from, -Vec3::Y), fx!(9))
        };
        let height = |x, z| down(x, z).map(|hit| hit.point.y.round());
        // The barrier, the awning, a shelf, and then the other shelf, the water and the pit.
        assert_eq!(
            [(1, 0), (-3, 0), (-6, -4)].map(|(x, z)| height(x, F32::from_int(z))),
            [2, 2, 1].map(Some)
        );
        assert_eq!([height(-3, fx!(-4)), height(-6, fx!(4)), height(6, fx!(-1.5))], [None; 3]);
        let mirrored = down(3, fx!(4)).unwrap();
        assert_near(mirrored.normal, vec3!(0.4472, 0.8944, 0));
        assert_eq!(mirrored.surface, level.collision().surface("wood"));
    }
}

#[test]
fn a_camera_becomes_the_game_s() {
    let camera = Camera::from(NEW.camera_named("view"));
    assert_eq!((camera.position, camera.near, camera.far), (vec3!(4, 8, 14), fx!(1), fx!(40)));
    // 60 degrees across are 46.83 from top to bottom.
    let angles = [camera.yaw, camera.pitch, camera.field_of_view].map(Angle::to_degrees);
    assert!((Vec3::from(angles) - vec3!(15, 30, 46.83)).length() < fx!(0.05), "{angles:?}");
}

#[test]
#[should_panic(expected = "there is no camera named `start`. There is: top, view")]
fn a_missing_camera_lists_the_others() {
    NEW.camera_named("start");
}

#[test]
fn its_file_is_the_same_and_damage_is_never_a_panic() {
    let loaded = files().load(FILE).unwrap();
    assert!(format!("{:?}", loaded.get()) == format!("{NEW:?}"));
    let collision = loaded.collision();
    drop(loaded);
    assert_eq!(collision.get().triangle_count(), NEW.collision().triangle_count());

    corrupt_loaded(FILE, |loaded| {
        let (level, mut gl) = (loaded.get(), Gl::new(EngineModel::new()));
        for thing in level.things() {
            _ = format!(
                "{:?} {:?} {:?}",
                thing.properties(),
                thing.parent(),
                thing.points().last()
            );
            _ = (thing.contains(Vec3::splat(F32::MIN)), thing.forward(), Camera::from(thing));
            _ = thing.light_group().map(|it| level.light_direction(it, Vec3::splat(F32::MAX)));
            if thing.is_camera() {
                gl.look_through(thing);
            }
        }
        if let Ok(mut scenery) = TextureMemory::simulated().keep_scenery(loaded.scenery()) {
            scenery.tick();
            gl.draw_scenery(&mut scenery, &[]);
        }
    });
}
