//! Uses the 2D engines in the unusual order that the button held picks.

#![no_std]
#![no_main]

use core::mem::forget;

use ferrids::assets::{Tile, TileData, TilePixels};
use ferrids::prelude::*;
use ferrids::video::{
    AffineMap, Backgrounds, Bitmap, DualScreen, Engine2d, Planes, TileMap, Transform,
};

const RED: SpriteData = SpriteData::new(&[[1; 64]; 16], &[Rgb15::RED], 32, 32);
const GREEN: SpriteData = SpriteData::new(&[[1; 64]; 16], &[Rgb15::GREEN], 32, 32);
/// A red frame and a green one, each with less than 256 bytes.
const DOTS: SpriteData = SpriteData::new(&[[1; 64], [2; 64]], &[Rgb15::RED, Rgb15::GREEN], 8, 8);

/// Transparent, but for tile 1.
static TILES: [TilePixels; 4096] = {
    let mut tiles = [[0; 64]; 4096];
    tiles[1] = [1; 64];
    tiles
};

/// One red cell at the top left, from this many 4bpp tiles.
fn corner(tiles: usize) -> TileData<'static> {
    TileData::new(&TILES[..tiles], &[Rgb15::RED], 1, const { &[Tile::new(1)] })
}

/// 128 KiB in 32 frames.
fn large_sheet() -> SpriteData<'static> {
    SpriteData::new(&TILES[..2048], &[Rgb15::BLUE; 16], 64, 64)
}

/// Leaves a hole below a tile map and a console, and then asks for a bitmap, which needs the hole.
fn crowd(backgrounds: &mut Backgrounds<impl Engine2d>) {
    let hole = TileMap::new(backgrounds, Layer::L2, &corner(1000)).unwrap();
    let mut map = TileMap::new(backgrounds, Layer::L0, &corner(300)).unwrap();
    let mut console = Console::new(backgrounds, Layer::L1).unwrap();
    write!(console, "\nHel");
    drop(hole);
    let mut bitmap = Bitmap::new(backgrounds, Layer::L3).unwrap();
    bitmap.fill(Rgb15::BLUE);
    write!(console, "lo");
    map.set(2, 0, Tile::new(1));
    forget((map, console, bitmap));
}

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    ds.input.update();
    let (main, sub, vram) = (&mut ds.main, &mut ds.sub, ds.vram);
    match ds.input.keys() {
        // Layers that fit only if they are moved.
        Keys::A => {
            main.backgrounds.add_bank(vram.a);
            sub.backgrounds.add_bank(vram.c);
            crowd(&mut main.backgrounds);
            crowd(&mut sub.backgrounds);
        }
        // The same picture, with large banks added over small ones that are in use.
        Keys::B => {
            fn text(backgrounds: &mut Backgrounds<impl Engine2d>) {
                let mut console = Console::new(backgrounds, Layer::L1).unwrap();
                write!(console, "\nHello");
                forget(console);
            }
            fn rest(backgrounds: &mut Backgrounds<impl Engine2d>) {
                let mut bitmap = Bitmap::new(backgrounds, Layer::L3).unwrap();
                bitmap.fill(Rgb15::BLUE);
                let mut map = TileMap::new(backgrounds, Layer::L0, &corner(2)).unwrap();
                map.set(2, 0, Tile::new(1));
                forget((map, bitmap));
            }
            main.backgrounds.add_bank(vram.f);
            sub.backgrounds.add_bank(vram.h);
            text(&mut main.backgrounds);
            text(&mut sub.backgrounds);
            main.backgrounds.add_bank(vram.e);
            main.backgrounds.add_bank(vram.a);
            sub.backgrounds.add_bank(vram.c);
            rest(&mut main.backgrounds);
            rest(&mut sub.backgrounds);
            assert!(sub.backgrounds.remove_bank::<'H'>().is_some());
        }
        // Sprite banks added under sprites that are on screen, or drawn.
        Keys::LEFT => {
            main.sprites.add_bank(vram.a);
            sub.sprites.add_bank(vram.i);
            let (upper, lower) =
                (main.sprites.load(&DOTS).unwrap(), sub.sprites.load(&DOTS).unwrap());
            for frame in 0..2 {
                main.sprites.draw(upper.sprite(frame, 8 * frame as i32, 0)).unwrap();
                sub.sprites.draw(lower.sprite(frame, 8 * frame as i32, 0)).unwrap();
            }
            main.sprites.commit();
            main.sprites.add_bank(vram.e);
            sub.sprites.add_bank(vram.d);
            sub.sprites.commit();
            assert_eq!(main.sprites.free_bytes(), 192 * 1024 - 2 * 256);
            assert_eq!(sub.sprites.free_bytes(), 128 * 1024 - 2 * 128);
            forget(main.sprites.load(&large_sheet()).unwrap());
        }
        // Above, a dropped sheet stays on screen. Below, it has to make way.
        Keys::RIGHT => {
            main.sprites.add_bank(vram.e);
            sub.sprites.add_bank(vram.d);
            let (upper, lower) =
                (main.sprites.load(&RED).unwrap(), sub.sprites.load(&RED).unwrap());
            main.sprites.draw(upper.sprite(0, 0, 0)).unwrap();
            sub.sprites.draw(lower.sprite(0, 0, 0)).unwrap();
            drop((upper, lower));
            main.sprites.commit();
            sub.sprites.commit();
            forget((main.sprites.load(&GREEN).unwrap(), sub.sprites.load(&large_sheet()).unwrap()));
        }
        // Above, a layer and a sprite shrink to nothing. Below, the layer grows back.
        Keys::L => {
            fn shrunk(backgrounds: &mut Backgrounds<impl Engine2d>) -> AffineMap {
                let mut map = AffineMap::new(backgrounds, Layer::L3, &corner(2)).unwrap();
                map.set_repeat(true);
                map.set_transform(&Transform {
                    scale: (F32::ONE, F32::ZERO),
                    ..Transform::IDENTITY
                });
                map.set_visible(true);
                map
            }
            main.backgrounds.add_bank(vram.e);
            sub.backgrounds.add_bank(vram.h);
            let (upper, mut lower) = (shrunk(&mut main.backgrounds), shrunk(&mut sub.backgrounds));
            lower.set_transform(&Transform::IDENTITY);
            main.sprites.add_bank(vram.f);
            let sheet = main.sprites.load(&RED).unwrap();
            for scale in [F32::ZERO, F32::from_bits(1), F32::from_bits(-31)] {
                main.sprites
                    .draw(sheet.sprite(0, 50, 50).transformed(deg!(30), scale, F32::ONE))
                    .unwrap();
            }
            main.sprites.commit();
            forget((upper, lower));
        }
        // Above, a fade that comes before the 3D picture. Below, one of a plain and a translucent sprite.
        Keys::R => {
            sub.sprites.add_bank(vram.i);
            let sheet = sub.sprites.load(&RED).unwrap();
            sub.sprites.draw(sheet.sprite(0, 0, 0)).unwrap();
            sub.sprites.draw(sheet.sprite(0, 64, 0).translucent()).unwrap();
            sub.sprites.commit();
            sub.effects.fade(Planes::SPRITES, 16);
            main.effects.fade(Layer::L0, 16);
            let mut gl = Gl::new(ds.gpu);
            loop {
                gl.color(Rgb15::RED);
                gl.begin(Primitive::Triangles, |p| {
                    p.vertices([vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)]);
                });
                gl.flush();
                wait_for_vblank();
            }
        }
        // Two 3D screens, made white, after a console that was dropped.
        Keys::START => {
            sub.backgrounds.add_bank(vram.h);
            drop(Console::new(&mut sub.backgrounds, Layer::L0));
            main.effects.set_brightness(16);
            let mut gl = Gl::new(ds.gpu);
            let mut screens = DualScreen::new(ds.capture, ds.sub, vram.c, vram.d);
            loop {
                screens.flush(&mut gl, SwapBuffers::new());
            }
        }
        Keys::UP => {
            sub.sprites.add_bank(vram.i);
            let _sheet = sub.sprites.load(&RED).unwrap();
            DualScreen::new(ds.capture, ds.sub, vram.c, vram.d);
        }
        Keys::DOWN => {
            sub.backgrounds.add_bank(vram.h);
            let _ = TileMap::new(&mut sub.backgrounds, Layer::L0, &corner(1));
        }
        _ => {
            sub.backgrounds.add_bank(vram.h);
            Console::new(&mut sub.backgrounds, Layer::L0).unwrap().set_priority(4);
        }
    }
    loop {
        wait_for_vblank();
    }
}
