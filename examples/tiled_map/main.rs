//! A map of 4096x4096 pixels from the Tiled editor, with its objects and properties. The robot and
//! the windmills are sprites from Aseprite.
//!
//! - D-pad: walk
//! - Hold B: run
//! - A: to the far shore and back
//! - Hold L: stop time

#![no_std]
#![no_main]

#[path = "../common/mod.rs"]
mod common;

use ferrids::assets::{AnimatedSpriteData, Flip, MapData, SpritePlayback};
use ferrids::prelude::*;
use ferrids::video::ScrollingMap;
use ferrids_assets::{include_animated_sprite, include_map};

static WORLD: MapData = include_map!("assets/world.tmx");
const ROBOT: AnimatedSpriteData = include_animated_sprite!("assets/robot.aseprite");
const WINDMILL: AnimatedSpriteData = include_animated_sprite!("assets/windmill.aseprite");

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let mut console = common::caption!(ds);
    ds.main.backgrounds.add_bank(ds.vram.a);
    ds.main.sprites.add_bank(ds.vram.e);
    writeln!(console, "{}", WORLD.properties().text("title").unwrap());

    let [ground, plants] = ["Ground", "Plants"].map(|name| WORLD.layer(name).unwrap());
    let mut layers = [(Layer::L1, ground), (Layer::L0, plants)]
        .map(|(layer, source)| ScrollingMap::new(&mut ds.main.backgrounds, layer, source).unwrap());
    let sprites = &mut ds.main.sprites;
    let [robot, windmill] = [ROBOT, WINDMILL].map(|data| sprites.load_animated(&data).unwrap());
    let [idle, walk] = ["idle", "walk"].map(|tag| ROBOT.animation(tag).unwrap());
    let mut pose = SpritePlayback::new(idle);
    let mut sails = SpritePlayback::new(WINDMILL.animation("turn").unwrap());

    let [mut feet, mut elsewhere] = ["start", "far shore"].map(|name| {
        let (x, y) = WORLD.object(name).unwrap().position();
        (x.floor(), y.floor())
    });
    let (mut facing, mut terrain) = (Flip::None, "");
    loop {
        ds.input.update();
        if ds.input.pressed(Keys::A) {
            core::mem::swap(&mut feet, &mut elsewhere);
        }
        let ((right, up), is_running) = (ds.input.dpad(), ds.input.held(Keys::B));
        let speed = if is_running { 8 } else { 1 };
        let next = (feet.0 + speed * right, feet.1 - speed * up);
        let is_solid = plants.tile_at(next.0, next.1).and_then(|it| it.properties().bool("solid"));
        // At a run it leaps over things.
        if let Some(tile) =
            ground.tile_at(next.0, next.1).filter(|_| is_running || is_solid != Some(true))
        {
            feet = next;
            if core::mem::replace(&mut terrain, tile.class()) != terrain {
                write!(console, "\rOn {terrain:<8}");
            }
        }
        facing = [Flip::Horizontal, facing, Flip::None][(right + 1) as usize];
        pose.play(if (right, up) == (0, 0) { idle } else { walk });
        if !ds.input.held(Keys::L) {
            pose.tick();
            sails.tick();
        }

        let camera = (feet.0 - 128, feet.1 - 112);
        robot.draw(sprites, pose.frame(), (116, 74), facing).unwrap();
        for object in WORLD.objects().filter(|object| object.class() == "windmill") {
            let (x, y) = object.position();
            let at = (x.floor() - camera.0, y.floor() - camera.1);
            windmill.draw(sprites, sails.frame(), at, Flip::None).unwrap();
        }
        wait_for_vblank();
        layers.iter_mut().for_each(|layer| layer.scroll_to(camera.0, camera.1));
        sprites.commit();
    }
}
