//! Terminals, tiles that change, edits to a map, pixels from main RAM, and sprites that stream. The button held picks which.

#![no_std]
#![no_main]

extern crate alloc;

use alloc::vec;
use core::array::from_fn;
use core::mem::forget;

use ferrids::assets::{AnimatedSpriteData, Flip, MapData, Tile};
use ferrids::prelude::*;
use ferrids::video::*;
use ferrids_assets::{font_file, include_animated_sprite, include_map, include_tiles};

const SUNSET: TileData = include_tiles!("../../examples/terminal/sunset.png");
const QUARTERS: TileData = include_tiles!("../../examples/assets/quarters.png");
static WORLD: MapData = include_map!("../../examples/tiled_map/assets/world.tmx");

const CODES: &str = "\x1B[41mlost\x1B[5;5H\x1Bc\
    scrolled off\nfirst\x1B[s\x1B[24;1Hbottom\x1B[44m\n\x1B[m\x1B[unext\
    \x1B[4;3H\x1B[31mr\x1B[1mR\x1B[22;42mg\x1B[7mv\x1B[0;4mu\x1B[24;7mw\x1B[27;96;105mc\x1B[39;49md\
    x\x1B[38;5;11mY\x1B[38;2;0;190;10my\x1B[48;5;160mz\x1B[0;58;5;4m.\
    \x1B[6;10fA\x1B[2AB\x1B[3BC\x1B[4CD\x1B[9DE\x1B[2EF\x1B[FG\x1B[20GH\x1B[9dI\x1B[99999;99999H\x1B[AJ\
    \x1B[10H0123456789\x1B[4G\x1B[1K\x1B[8G\x1B[K\x1B[11Hgone\x1B[2K\x1B[12Habcdef\x1B[2G\x1B[2X\
    \x1B[13H\x1B[?25l\x1B]0;title\x07\x1B]8;;é\x1B\\\x1B(B\x1B[4:3m\x1B[5n\x1B[3\x18quiet\x07\tt\x08T\
    \x1B[14;30Hwrap\x1B7\x1B[31;1m\x1B[H\x1B8ped";

fn color(index: usize) -> Rgb15 {
    Rgb15::new((index % 8 * 4) as u8, (index / 8 % 8 * 4) as u8, (index / 64 * 4 + 3) as u8)
}

/// Scrolls over a level in which no two tiles are alike, loading each as it comes into view.
fn stream(layers: &mut Backgrounds<impl Engine2d>, kind: PaletteKind, colors: usize) {
    let palette = layers.load_palette(&from_fn::<_, 200, _>(color)[..colors], kind).unwrap();
    let mut map =
        TileMap::with_capacity(layers, Layer::L1, (64, 32), 1 + 33 * 24, &palette).unwrap();
    for column in 0..80 {
        for row in 0..24 {
            let tile = Tile::new((1 + column % 33 * 24 + row) as u16);
            let number = column * 24 + row;
            let (first, count) =
                if kind == PaletteKind::Bpp4 { (row % 3 * 15, 15) } else { (0, colors) };
            let pixel = |at: usize| (1 + first + (at + (number >> (at / 16 * 3))) % count) as u8;
            map.set_tile(tile, &from_fn(pixel));
            map.set(column as i32, row as i32, tile);
        }
    }
    map.scroll_to(47 * 8 + 5, 0);
    forget(map);
}

/// Shows more frames than a bank of 16 KiB holds, and copies each while the screen shows the one before.
/// The backdrop's blue is the step.
fn stream_sprites(sprites: &mut Sprites<Main>, layers: &mut Backgrounds<Main>) -> ferrids::Result {
    const ROBOT: AnimatedSpriteData =
        include_animated_sprite!("../../examples/tiled_map/assets/robot.aseprite");
    const WINDMILL: AnimatedSpriteData =
        include_animated_sprite!("../../examples/tiled_map/assets/windmill.aseprite");
    // With over 15 colours, a pixel takes a byte.
    const PANES: AnimatedSpriteData =
        include_animated_sprite!("../../examples/assets/quarters.png", size = "32x32");
    for step in (0..30).cycle() {
        while ferrids::system::interrupt::scanline() != 0 {}
        sprites.show(&PANES, step % 16, (-8, 100), Flip::None)?;
        sprites.show(&WINDMILL, step % 6, (100, 80), Flip::None)?;
        sprites.show(&ROBOT, step % 5, (110, 120), Flip::Horizontal)?;
        let flash = |_| Rgb15::new(31, step as u8, 0);
        sprites.show(&ROBOT, 0, (120, 130), SpriteStyle::new(Flip::None).recolored(&flash))?;
        wait_for_vblank();
        sprites.commit();
        layers.set_backdrop(Rgb15::new(0, 0, step as u8));
    }
    Ok(())
}

#[ferrids::entry]
fn main(mut ds: Ds) -> ferrids::Result {
    (0..4).for_each(|_| wait_for_vblank());
    ds.input.update();
    let (main, sub) = (&mut ds.main.backgrounds, &mut ds.sub.backgrounds);
    main.add_bank(ds.vram.a);
    sub.add_bank(ds.vram.c);
    match ds.input.keys() {
        Keys::A => {
            main.set_backdrop(Rgb15::new(3, 2, 7));
            sub.set_backdrop(Rgb15::new(3, 2, 7));
            let mut whole = Terminal::new(main, Layer::L0, TerminalFont::BUILT_IN).unwrap();
            write!(whole, "{CODES}");
            let mut split = Terminal::new(sub, Layer::L2, TerminalFont::BUILT_IN).unwrap();
            CODES.chars().for_each(|character| write!(split, "{character}"));
            assert_eq!(split.cursor(), (4, 14));
            forget((whole, split));
        }
        Keys::B => {
            let font = TerminalFont::from_picture(&SUNSET, 8, 8);
            let mut turned = Terminal::affine(main, Layer::L2, font, (4, 2)).unwrap();
            write!(turned, "goneTurn\x1B[44med");
            main.add_palette_bank(ds.vram.f);
            let (angle, scale) = (Angle::QUARTER_TURN, (fx!(2), fx!(4)));
            let (pivot, position) = ((fx!(0), fx!(0)), (200, 20));
            turned.set_transform(&Transform { angle, scale, pivot, position });
            let font = TerminalFont::from_picture(&SUNSET, 16, 16).with_order("ab");
            let mut large = Terminal::with_size(sub, Layer::L0, font, (3, 4)).unwrap();
            write!(large, "aaaaaaaaaaaa\x1B[2H\x1B[1J\x1B[3;2H\x1B[J\x1B[Sb?a");
            large.scroll_to(-5, -7);
            forget((turned, large));
        }
        Keys::X => {
            stream(main, PaletteKind::Bpp8, 200);
            stream(sub, PaletteKind::Bpp4, 45);
        }
        Keys::Y => {
            let mut ground =
                ScrollingMap::new(main, Layer::L1, WORLD.layers().next().unwrap()).unwrap();
            ground.scroll_to(1923, 1957);
            ground.copy_cells(238..250, 250..256, (10, 20));
            ground.clear_cells(260..400, 200..247);
            // These are out of view, and the hardware's map has the same cells in view.
            ground.copy_cells(310..320, 250..256, (0, 0));
            ground.clear_cells(i32::MIN..200, i32::MIN..i32::MAX);
            forget(ground);

            let palette = sub.load_palette(QUARTERS.palette(), PaletteKind::Bpp8).unwrap();
            let mut map = TileMap::with_capacity(sub, Layer::L0, (32, 32), 257, &palette).unwrap();
            for (index, (column, row)) in (1..).zip((0..256).map(|cell| (cell % 16, cell / 16))) {
                let tile = Tile::new(index).flipped(column % 2 == 1, row % 2 == 1);
                map.set(column as i32, row as i32, tile);
                map.copy_tile(tile, &QUARTERS, column, row);
            }
            map.set_draw_priority(DrawPriority::P1);
            forget(map);
            const CORNER: [u8; 64] = {
                let mut pixels = [0; 64];
                pixels[0] = 1;
                pixels
            };
            let sprites = &mut ds.sub.sprites;
            sprites.add_bank(ds.vram.d);
            let dot = sprites.load(&SpriteData::new(&[CORNER], &[Rgb15::WHITE], 8, 8)).unwrap();
            for sprite in [
                dot.sprite(0, 10, 10)
                    .with_flip(Flip::Horizontal)
                    .with_draw_priority(DrawPriority::P1),
                dot.sprite(0, 20, 10).with_draw_priority(DrawPriority::P2),
                dot.sprite(0, 200, 10)
                    .with_flip(Flip::Vertical)
                    .with_draw_priority(DrawPriority::P3),
            ] {
                sprites.draw(sprite).unwrap();
            }
            sprites.commit();
        }
        Keys::L => {
            main.set_backdrop(Rgb15::GREEN);
            let (mut front, mut back) =
                (vec![Rgb15::RED; 256 * 192 + 1], vec![Rgb15::BLUE; 256 * 192]);
            let odd = RamFrameBuffer::new(&mut ds.capture, &mut front[1..], None).err();
            assert!(matches!(odd, Some(VideoError::Unavailable { .. })));
            let mut sky = Scanlines::backdrop(sub).unwrap();
            sky.set(|line| color(line as usize));
            let front = &mut front[..256 * 192];
            let mut screen = RamFrameBuffer::new(&mut ds.capture, front, Some(&mut back)).unwrap();
            assert!(matches!(Scanlines::backdrop(main), Err(VideoError::TooMany { .. })));
            for (at, pixel) in screen.pixels_mut().iter_mut().enumerate() {
                *pixel = Rgb15::from_bits((at + at / 256) as u16 & 0x7FFF);
            }
            screen.fill_rectangle(250..999, -3..5, Rgb15::WHITE);
            wait_for_vblank();
            screen.flip();
            wait_for_vblank();
            // The other users of DMA work beside it.
            drop(ds.files.load(font_file!("../../examples/text/harbour.bdf")).unwrap());
            let mut words = vec![0; 4096];
            ds.dma.fill_words(7, &mut words);
            assert!(words.iter().all(|&word| word == 7));
            screen.fill_rectangle(0..256, 0..192, Rgb15::YELLOW);
            ferrids::println!("done");
            while ds.input.held(Keys::L) {
                match ds.input.held(Keys::R) {
                    true => ds.dma.fill_words(7, &mut words),
                    false => wait_for_vblank(),
                }
                ds.input.update();
            }
            forget(sky);
        }
        Keys::R => {
            ds.main.sprites.add_bank(ds.vram.f);
            stream_sprites(&mut ds.main.sprites, main)?;
        }
        Keys::SELECT => stream_sprites(&mut ds.main.sprites, main)?,
        _ => panic!("hold a button"),
    }
    loop {
        wait_for_vblank();
    }
}
