//! Video memory and colours, around things that are still shown.

use alloc::vec::Vec;
use core::mem::forget;

use ferrids::assets::{AnimatedSpriteData, Flip, MapData};
use ferrids::prelude::*;
use ferrids::video::{PaletteKind, Scanlines, ScrollingMap};
use ferrids_assets::{include_animated_sprite, include_map};

use super::wait;

/// Right: a red triangle. It is blue if the texels or the engine do not follow the texture's move.
pub fn textures(mut ds: Ds) {
    let mut gl = Gl::new(ds.gpu);
    ds.textures.add_bank(ds.vram.a);
    ds.textures.add_palette_bank(ds.vram.f);
    let show = |gl: &mut Gl<Gpu>| {
        gl.begin(Primitive::Triangles, |p| {
            p.tex_coord(tex_coord!(0, 255));
            p.vertices([vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)]);
        });
        gl.flush();
        wait_for_vblank();
    };
    let logo = TextureData::blank(TextureFormat::Palette256, 128, 64);
    let title = ds.textures.load(&logo.with_palette(&[Rgb15::GREEN; 256])).unwrap();
    gl.bind_texture(&title);
    show(&mut gl);
    drop(title);

    let half = TextureData::blank(TextureFormat::Palette256, 256, 256);
    let first = ds.textures.load(&half.with_palette(&[Rgb15::BLUE, Rgb15::RED])).unwrap();
    ds.textures.edit(|it| it.write_texels(&first, 255 * 256, &[1; 2])).unwrap();
    gl.bind_texture(&first);
    let second = ds.textures.load(&half).unwrap();
    let rest = ds.textures.load_palette(&alloc::vec![Rgb15::BLUE; 8192 - 8]).unwrap();
    (0..2).for_each(|_| show(&mut gl));
    forget((first, second, rest));
}

/// Right, above: 20 coins, of which the last alone is blue. Below: red, green, blue, yellow and red.
pub fn sprites(mut ds: Ds) {
    const COIN: AnimatedSpriteData = include_animated_sprite!("coin.png");
    let sprites = &mut ds.main.sprites;
    sprites.add_bank(ds.vram.b);
    let mut cast: Vec<_> = (0..20).map(|_| sprites.load_animated(&COIN).unwrap()).collect();
    for (x, coin) in (0..).step_by(12).zip(&cast) {
        coin.draw(sprites, 0, (x, 0), Flip::None).unwrap();
    }
    sprites.commit();
    cast[19].set_color(0, Rgb15::BLUE);
    let green = sprites.load_palette(&[Rgb15::GREEN], PaletteKind::Bpp4).unwrap();
    forget((cast, sprites.load_animated_with_palette(&COIN, &green).unwrap()));

    let sprites = &mut ds.sub.sprites;
    sprites.add_bank(ds.vram.d);
    sprites.add_palette_bank(ds.vram.i);
    // Its pixels are its last colour.
    let colors =
        |count: usize, last| [alloc::vec![Rgb15::BLACK; count - 1], [last].into()].concat();
    let load = |sprites: &mut ferrids::video::Sprites<_>, count: usize, last| {
        sprites.load(&SpriteData::new(&[[count as u8; 64]], &colors(count, last), 8, 8)).unwrap()
    };
    const DOT: SpriteData = SpriteData::new(&[[1; 64]], &[Rgb15::BLACK], 8, 8);
    let extended = sprites.load_palette(&colors(600, Rgb15::RED), PaletteKind::Extended).unwrap();
    let old = [
        load(sprites, 50, Rgb15::WHITE),
        load(sprites, 3, Rgb15::WHITE),
        sprites.load_with_palette(&DOT, &extended).unwrap(),
    ];
    for _ in 0..2 {
        sprites.commit();
        old.iter().for_each(|sheet| sprites.draw(sheet.sprite(0, 100, 100)).unwrap());
    }
    drop((old, extended));

    // Together these take every colour, and every extended palette.
    let mut two = alloc::vec![Rgb15::BLACK; 510];
    two[255] = Rgb15::YELLOW;
    let two = sprites.load_palette(&two, PaletteKind::Extended).unwrap();
    let (red, green) = (load(sprites, 100, Rgb15::RED), load(sprites, 5, Rgb15::GREEN));
    let yellow = sprites.load_with_palette(&DOT, &two).unwrap();
    for sprite in
        [red.sprite(0, 0, 0), green.sprite(0, 8, 0), yellow.sprite(0, 24, 0).with_palette(1)]
    {
        sprites.draw(sprite).unwrap();
    }
    let blue = load(sprites, 139, Rgb15::BLUE);
    let rest = sprites.load_palette(&colors(13 * 255, Rgb15::RED), PaletteKind::Extended).unwrap();
    // There is no room but in the colours of another.
    let red_too = load(sprites, 100, Rgb15::RED);
    sprites.draw(blue.sprite(0, 16, 0)).unwrap();
    sprites.draw(red_too.sprite(0, 32, 0)).unwrap();
    sprites.commit();
    forget((two, red, green, yellow, blue, rest, red_too));
}

/// Right: green all over. The upper map is never scrolled while its effect runs, and the lower one is.
pub fn waves(mut ds: Ds) {
    static FIELD: MapData = include_map!("field.tmx");
    let ground = FIELD.layer("Ground").unwrap();
    let (main, sub) = (&mut ds.main.backgrounds, &mut ds.sub.backgrounds);
    main.add_bank(ds.vram.a);
    sub.add_bank(ds.vram.c);
    main.set_backdrop(Rgb15::RED);
    sub.set_backdrop(Rgb15::RED);
    let mut upper = ScrollingMap::new(main, Layer::L1, ground).unwrap();
    let mut lower = ScrollingMap::new(sub, Layer::L1, ground).unwrap();
    // The field is as tall as the screen, so each map has 24 lines of it out of view, for the effect.
    upper.scroll_to(303, 24);
    let mut near = Scanlines::scroll(main, Layer::L1).unwrap();
    let mut far = Scanlines::scroll(sub, Layer::L1).unwrap();
    near.set(|line| (303 + line % 65 - 32, 0));
    for camera in (128..=263).step_by(45) {
        wait(1);
        lower.scroll_to(camera, -24);
        far.set(|line| (camera + line % 49 * 5 - 120, 0));
    }
    forget((upper, lower, near, far));
}
