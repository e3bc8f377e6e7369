//! A thousand sprites on the 3D engine, 128 on a 2D one, and a map that streams.

use ferrids::assets::{AnimatedSpriteData, Flip, MapData, TextureRegion};
use ferrids::prelude::*;
use ferrids::println;
use ferrids::system::{Stopwatch, frame_count};
use ferrids::video::vram::Bank;
use ferrids::video::{Backgrounds, ScrollingMap, Sprites, Sub};
use ferrids_assets::{include_animated_sprite, include_map};

/// Four layers of 4096x4096 pixels, in the smallest tiles, which cost the most.
static MAP: MapData = include_map!("../assets/wide.tmx");
const FRAMES: i32 = 30;

/// Prints the most ticks that `work` takes in a frame, and how many frames it misses.
fn run(name: &str, watch: &Stopwatch, mut work: impl FnMut(i32)) {
    wait_for_vblank();
    let (first, mut most) = (frame_count(), 0);
    for frame in 1..=FRAMES {
        let start = watch.ticks();
        work(frame);
        most = most.max(watch.ticks() - start);
        wait_for_vblank();
    }
    let dropped = frame_count() - first - FRAMES as u32;
    println!("{name:<16}{most:>8}  at most, and {dropped} of {FRAMES} frames dropped");
}

pub fn sprites(gl: &mut Gl<Gpu>, textures: &mut TextureMemory, bank: Bank<'A'>, watch: &Stopwatch) {
    textures.add_bank(bank);
    let texture =
        &textures.load(&TextureData::new(TextureFormat::Direct, 16, 16, &[0xFF; 512])).unwrap();
    let region = core::hint::black_box(TextureRegion::new(0, 0, 16, 16));
    let place = |index: i32, frame: i32| {
        ((index * 37 + frame * 3) & 255, (((index * 101 + frame) & 255) * 3) >> 2)
    };
    gl.flush();
    gl.finish_frame();
    for (name, is_turned) in [("paint_1000", false), ("paint_turned", true)] {
        run(name, watch, |frame| {
            gl.paint(|p| {
                p.bind_texture(texture);
                for index in 0..1000 {
                    let (x, y) = place(index, frame);
                    if is_turned {
                        let angle = Angle::from_bits(index * 33 + frame * 200);
                        p.sprite_transformed(region, (x, y), angle, (fx!(0.75), fx!(0.75)));
                    } else {
                        p.sprite(region, x - 8, y - 8);
                    }
                }
            });
            gl.finish();
            gl.flush();
        });
    }
}

pub fn characters(sprites: &mut Sprites<Sub>, bank: Bank<'I'>, watch: &Stopwatch) {
    // Each frame is one of the hardware's sprites, of 128 bytes or of 512.
    static SMALL: AnimatedSpriteData = include_animated_sprite!(
        "../../../examples/assets/quarters.png",
        size = "16x16",
        colors = 15
    );
    static LARGE: AnimatedSpriteData = include_animated_sprite!(
        "../../../examples/assets/dungeon.png",
        size = "32x32",
        colors = 15
    );
    sprites.add_bank(bank);
    let place = |index: i32| (index % 16 * 16, index / 16 * 24);
    let sheet = sprites.load_animated(&SMALL).unwrap();
    run("sprites_sheet", watch, |_| {
        (0..128)
            .for_each(|at| sheet.draw(sprites, at as usize % 64, place(at), Flip::None).unwrap());
        sprites.commit();
    });
    drop(sheet);
    let mut show = |data, count: i32, first: i32| {
        for at in 0..count {
            let frame = (first + at) as usize % AnimatedSpriteData::frames(data);
            sprites.show(data, frame, place(at), Flip::None).unwrap();
        }
        sprites.commit();
    };
    show(&SMALL, 128, 0);
    run("sprites_shown", watch, |_| show(&SMALL, 128, 0));
    run("sprites_copied", watch, |frame| show(&LARGE, 8, 8 * frame));
    show(&SMALL, 0, 0);
}

pub fn map(backgrounds: &mut Backgrounds<Sub>, console: Console, watch: &Stopwatch) {
    // The map needs its layer.
    drop(console);
    let mut sources = MAP.layers();
    let mut layers = [Layer::L0, Layer::L1, Layer::L2, Layer::L3]
        .map(|layer| ScrollingMap::new(backgrounds, layer, sources.next().unwrap()).unwrap());
    let mut scroll = |x: i32, y: i32| layers.iter_mut().for_each(|layer| layer.scroll_to(x, y));
    run("map_scroll", watch, |frame| scroll(8 * frame, 8 * frame));
    run("map_jump", watch, |frame| scroll(frame * 1237 % 3840, frame * 2311 % 3904));
    let [first, ..] = &mut layers;
    first.set_scroll((0, 0));
    run("map_change", watch, |frame| first.remove_tile((frame, frame % 24)));
}
