//! A map of 4096x4096 pixels from the Tiled editor, with its objects and animated water. The robot
//! and the windmills are sprites from Aseprite.
//!
//! - D-pad: walk
//! - Hold B: run
//! - A: to the far shore and back
//! - X: clear the plants
//! - Hold L: stop time

#![no_std]
#![no_main]

#[path = "../common/mod.rs"]
mod common;

use ferrids::assets::{AnimatedSpriteData, Flip, MapData, MapLayer, MapTile};
use ferrids::assets::{SpriteAnimation, SpritePlayback};
use ferrids::math::{Rect, Vec2};
use ferrids::prelude::*;
use ferrids::video::ScrollingMap;
use ferrids_assets::{include_animated_sprite, include_map};

static WORLD: MapData = include_map!("assets/world.tmx");
// A misspelt name fails the build.
const GROUND: MapLayer = WORLD.layer_named("Ground");
const PLANTS: MapLayer = WORLD.layer_named("Plants");
const START: Vec2<i32> = WORLD.object_named("start").place().floor();
const FAR_SHORE: Vec2<i32> = WORLD.object_named("far shore").place().floor();
const TREE: &str = WORLD.class_named("tree");
const FLOWERS: &str = WORLD.class_named("flowers");
const MILL: &str = WORLD.class_named("windmill");
// No stump is on the map, so the layer names it among its `spare_tiles`.
const STUMP: MapTile = PLANTS.tile_of_class("stump");

static ROBOT: AnimatedSpriteData = include_animated_sprite!("assets/robot.aseprite");
static WINDMILL: AnimatedSpriteData = include_animated_sprite!("assets/windmill.aseprite");
const IDLE: SpriteAnimation = ROBOT.animation_named("idle");
const WALK: SpriteAnimation = ROBOT.animation_named("walk");
const TURN: SpriteAnimation = WINDMILL.animation_named("turn");

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let mut console = common::caption!(ds);
    ds.main.backgrounds.add_bank(ds.vram.a);
    ds.main.sprites.add_bank(ds.vram.e);
    writeln!(console, "{}", WORLD.properties().text("title").unwrap());

    let mut ground = ScrollingMap::new(&mut ds.main.backgrounds, Layer::L1, GROUND).unwrap();
    let mut plants = ScrollingMap::new(&mut ds.main.backgrounds, Layer::L0, PLANTS).unwrap();
    let sprites = &mut ds.main.sprites;
    let (mut pose, mut sails) = (SpritePlayback::new(IDLE), SpritePlayback::new(TURN));

    let (mut feet, mut elsewhere) = (START, FAR_SHORE);
    let (mut facing, mut terrain) = (Flip::None, "");
    loop {
        ds.input.update();
        if ds.input.pressed(Keys::A) {
            core::mem::swap(&mut feet, &mut elsewhere);
        }
        if ds.input.pressed(Keys::X) {
            let reach = Rect::around(feet, (96, 96));
            while let Some(tree) = plants.tiles().find_in(reach, TREE) {
                plants.put_tile(tree, STUMP);
            }
            while let Some(flowers) = plants.tiles().find_in(reach, FLOWERS) {
                plants.remove_tile(flowers);
            }
        }
        let ((right, up), is_running) = (ds.input.dpad(), ds.input.held(Keys::B));
        let speed = if is_running { 8 } else { 1 };
        let next = feet + Vec2::new(right, -up) * speed;
        let at = PLANTS.grid_place(next);
        // At a run it leaps over things.
        let is_free = is_running || plants.tiles().shape(at.x, at.y).is_none();
        if let Some(tile) = GROUND.tile(at.x, at.y).filter(|_| is_free) {
            feet = next;
            if core::mem::replace(&mut terrain, tile.class()) != terrain {
                write!(console, "\rOn {terrain:<8}");
            }
        }
        facing = [Flip::Horizontal, facing, Flip::None][(right + 1) as usize];
        pose.play(if (right, up) == (0, 0) { IDLE } else { WALK });
        let time_passes = !ds.input.held(Keys::L);
        if time_passes {
            pose.tick();
            sails.tick();
        }

        let camera = feet - Vec2::new(128, 112);
        for object in WORLD.objects_of_class(MILL) {
            let at = object.place().floor() - camera;
            sprites.show(&WINDMILL, sails.frame(), at, Flip::None).unwrap();
        }
        sprites.show(&ROBOT, pose.frame(), (116, 74), facing).unwrap();
        wait_for_vblank();
        ground.set_scroll(camera);
        plants.set_scroll(camera);
        if time_passes {
            ground.tick();
        }
        sprites.commit();
    }
}
