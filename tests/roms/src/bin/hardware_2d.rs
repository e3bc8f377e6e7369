//! Shows the part of the 2D hardware that the button held picks, on both engines where it can.

#![no_std]
#![no_main]

use core::array::from_fn;
use core::mem::forget;

use ferrids::assets::{Tile, TilePixels};
use ferrids::prelude::*;
use ferrids::video::*;

/// Every pixel of a tile has its own colour, from the first 64 of the palette.
const RAMP: TilePixels = {
    let (mut pixels, mut index) = ([0; 64], 0);
    while index < 64 {
        pixels[index] = index as u8 + 1;
        index += 1;
    }
    pixels
};

fn color(index: usize) -> Rgb15 {
    Rgb15::new((index % 8 * 4) as u8, (index / 8 % 8 * 4) as u8, (index / 64 * 4 + 3) as u8)
}

fn ramp(colors: &[Rgb15]) -> TileData<'_> {
    TileData::new(&[[0; 64], RAMP], &colors[..64], 32, const { &[Tile::new(1); 1024] })
}

const SQUARE: SpriteData = SpriteData::new(&[[1; 64]; 16], &[Rgb15::RED], 32, 32);

fn windows<E: Engine2d>(screen: &mut Screen<E>, colors: &[Rgb15]) {
    let map = TileMap::new(&mut screen.backgrounds, Layer::L1, &ramp(colors)).unwrap();
    map.set_mosaic(true);
    screen.backgrounds.set_mosaic_size(3, 1);
    screen.backgrounds.set_backdrop(Rgb15::GREEN);
    screen.effects.fade(Planes::all(), 16);
    screen.windows.set_outside(Region::EMPTY.without_effects());
    screen.windows.open(Window::W0, 20..100, 30..90, Region::ALL);
    screen.windows.open(Window::W1, 60..200, 60..300, Region::from(Layer::L1).without_effects());
    screen.windows.open_sprites(Region::ALL.without_effects());
    let sheet = screen.sprites.load(&SQUARE).unwrap();
    screen.sprites.draw(sheet.sprite(0, 210, 10).window()).unwrap();
    screen.sprites.commit();
    forget(map);
}

fn extended<E: Engine2d>(
    screen: &mut Screen<E>,
    colors: &[Rgb15],
    add: impl FnOnce(&mut Screen<E>),
) {
    // This one is in the standard palette, and is made before the bank comes.
    let mut old = TileMap::new(&mut screen.backgrounds, Layer::L3, &ramp(&colors[1..])).unwrap();
    let refused = screen.backgrounds.load_palette(colors, PaletteKind::Extended);
    assert!(matches!(refused, Err(VideoError::Unavailable { .. })));
    add(screen);
    old.set_color(0, Rgb15::WHITE);
    let palette = screen.backgrounds.load_palette(colors, PaletteKind::Extended).unwrap();
    let layers = &mut screen.backgrounds;
    let first = TileMap::with_palette(layers, Layer::L2, &ramp(colors), &palette).unwrap();
    let free = layers.free_bytes();
    let mut map =
        TileMap::sharing(layers, Layer::L0, &first, (16, 24), |_, _| Tile::new(1)).unwrap();
    assert_eq!(free - layers.free_bytes(), 2048);
    drop((first, palette));
    (0..16).for_each(|column| map.set_with_palette(column, 0, Tile::new(1), 1));
    assert!(layers.remove_palette_bank::<'F'>().is_none());
    // It would take the first map's room, if that were free.
    let blank = TileData::new(&[[0; 64]; 4], &[Rgb15::RED; 20], 1, &[Tile::BLANK]);
    forget((old, map, TileMap::new(layers, Layer::L1, &blank).unwrap()));
}

fn sprites<E: Engine2d>(
    screen: &mut Screen<E>,
    colors: &[Rgb15],
    add: impl FnOnce(&mut Sprites<E>),
) {
    let sprites = &mut screen.sprites;
    screen.backgrounds.set_backdrop(Rgb15::BLACK);
    let data = SpriteData::new(&[RAMP], &colors[..64], 8, 8);
    let plain = sprites.load(&data).unwrap();
    add(sprites);
    let kind = PaletteKind::Extended;
    let many = sprites.load_palette(colors, kind).unwrap();
    let rich = sprites.load_with_palette(&data, &many).unwrap();
    let rows = sprites.load_palette(&colors[..45], PaletteKind::Bpp4).unwrap();
    let square = sprites.load_with_palette(&SQUARE, &rows).unwrap();
    let pixels: [[u8; 2]; 128] = from_fn(|index| (colors[index].to_bits() | 0x8000).to_le_bytes());
    let bitmap = sprites.load_bitmap(&ImageData::new(16, pixels.as_flattened()), (8, 8)).unwrap();
    let all = [
        plain.sprite(0, 0, 0),
        rich.sprite(0, 8, 0).with_palette(1),
        bitmap.sprite(1, 16, 0),
        bitmap.sprite(0, 24, 0).with_alpha(8),
        bitmap.sprite(0, 32, 0).with_alpha(0),
        square.sprite(0, 0, 32).with_palette(2),
        plain.sprite(0, 64, 0).mosaic(),
    ];
    all.into_iter().for_each(|sprite| sprites.draw(sprite).unwrap());
    sprites.set_mosaic_size(4, 4);
    sprites.commit();
    // The sprites on screen keep their colours from the next palettes.
    drop((plain, rich, square, bitmap, many, rows));
    forget(sprites.load_palette(&[Rgb15::WHITE; 45], PaletteKind::Bpp4).unwrap());
    forget(sprites.load_palette(&[Rgb15::WHITE; 300], kind).unwrap());
}

fn indexed<E: Engine2d>(
    layers: &mut Backgrounds<E>,
    colors: &[Rgb15],
    size: CanvasSize,
    pages: Buffering,
) -> Canvas<u8> {
    forget(layers.load_palette(&colors[..5], PaletteKind::Bpp8).unwrap());
    let palette = layers.load_palette(&colors[..64], PaletteKind::Bpp8).unwrap();
    let mut canvas = Canvas::indexed(layers, Layer::L2, size, pages, &palette).unwrap();
    let (x, y) = (canvas.width() as i32 - 256, canvas.height() as i32 - 192);
    canvas.draw_tiles(&TileData::new(&[RAMP], &colors[..64], 2, &[Tile::BLANK; 2]), x, y);
    canvas.fill_rectangle(x + 33..x + 999, y + 50..y + 60, 9);
    assert_eq!((canvas.pixel(x + 33, y + 50), canvas.pixel(x + 32, y + 50)), (Some(9), None));
    canvas.flip();
    if pages == Buffering::Double {
        canvas.fill(1);
    } else {
        canvas.scroll_to(x, y);
    }
    canvas
}

fn captured(ds_capture: &mut Capture, frame: &mut CapturedFrame) {
    wait_for_vblank();
    ds_capture.start(frame, CaptureSource::Layers);
    ds_capture.wait();
}

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    (0..4).for_each(|_| wait_for_vblank());
    ds.input.update();
    let colors: &[Rgb15; 320] = &from_fn(color);
    let (main, sub, vram) = (&mut ds.main, &mut ds.sub, ds.vram);
    match ds.input.keys() {
        Keys::A => {
            main.backgrounds.add_bank(vram.a);
            main.sprites.add_bank(vram.b);
            sub.backgrounds.add_bank(vram.c);
            sub.sprites.add_bank(vram.d);
            windows(main, colors);
            windows(sub, colors);
        }
        Keys::B => {
            main.backgrounds.add_bank(vram.a);
            sub.backgrounds.add_bank(vram.c);
            extended(main, colors, |it| it.backgrounds.add_palette_bank(vram.f));
            extended(sub, colors, |it| it.backgrounds.add_palette_bank(vram.h));
        }
        Keys::X => {
            main.sprites.add_bank(vram.a);
            main.sprites.add_bank(vram.b);
            sub.sprites.add_bank(vram.d);
            sprites(main, colors, |it| it.add_palette_bank(vram.g));
            sprites(sub, colors, |it| it.add_palette_bank(vram.i));
        }
        Keys::Y => {
            main.backgrounds.add_bank(vram.a);
            main.backgrounds.add_bank(vram.b);
            main.backgrounds.add_bank(vram.c);
            main.backgrounds.add_bank(vram.d);
            forget(indexed(
                &mut main.backgrounds,
                colors,
                CanvasSize::S1024x512,
                Buffering::Single,
            ));
            let refused = Console::new(&mut main.backgrounds, Layer::L0);
            assert!(matches!(refused, Err(VideoError::Layer { .. })));
            sub.backgrounds.set_backdrop(Rgb15::RED);
            sub.backgrounds.add_bank(vram.h);
            let (size, pages) = (CanvasSize::S128x128, Buffering::Single);
            let mut small = Canvas::new(&mut sub.backgrounds, Layer::L3, size, pages).unwrap();
            small.fill_rectangle(0..5, 0..200, Rgb15::BLUE);
            small.set_repeat(true);
            forget(small);
            sub.windows.open(Window::W1, 0..256, 100..120, Region::EMPTY);
        }
        Keys::L => {
            sub.backgrounds.add_bank(vram.c);
            forget(indexed(&mut sub.backgrounds, colors, CanvasSize::S256x192, Buffering::Double));
            let (front, back) = (CapturedFrame::new(vram.a), CapturedFrame::new(vram.b));
            let mut screen = FrameBuffer::new(ds.capture, front, Some(back));
            screen.fill_rectangle(-5..77, 20..999, Rgb15::YELLOW);
            screen.flip();
            screen.fill(Rgb15::RED);
        }
        Keys::R => {
            main.backgrounds.add_bank(vram.a);
            forget(TileMap::new(&mut main.backgrounds, Layer::L1, &ramp(colors)).unwrap());
            let mut wave = Scanlines::scroll(&mut main.backgrounds, Layer::L1).unwrap();
            let mut sky = Scanlines::backdrop(&mut sub.backgrounds).unwrap();
            let third = Scanlines::backdrop(&mut main.backgrounds);
            assert!(matches!(third, Err(VideoError::TooMany { limit: 2, .. })));
            sky.set(|line| color(line as usize));
            wave.set(|_| (1, 1));
            wait_for_vblank();
            wave.set(|line| (line / 3, line));
            forget((wave, sky));
        }
        Keys::UP => {
            main.backgrounds.add_bank(vram.a);
            forget(AffineMap::new(&mut main.backgrounds, Layer::L3, &ramp(colors)).unwrap());
            drop(Scanlines::backdrop(&mut main.backgrounds).unwrap());
            let mut floor = Scanlines::affine(&mut main.backgrounds, Layer::L3).unwrap();
            floor.set(|line| {
                let start = (F32::from_int(line / 2), F32::from_int(191 - line));
                AffineLine::new(start, (fx!(0.5), F32::ZERO))
            });
            sub.backgrounds.add_bank(vram.h);
            forget(TileMap::new(&mut sub.backgrounds, Layer::L1, &ramp(colors)).unwrap());
            let mut slant = Scanlines::window(&mut sub.windows, Window::W1, Region::EMPTY).unwrap();
            slant.set(|line| line - 20..2 * line);
            forget((floor, slant));
        }
        Keys::DOWN => {
            main.backgrounds.add_bank(vram.e);
            let map = TileMap::new(&mut main.backgrounds, Layer::L1, &ramp(colors)).unwrap();
            let (mut c, mut d) = (CapturedFrame::new(vram.c), CapturedFrame::new(vram.d));
            captured(&mut ds.capture, &mut d);
            captured(&mut ds.capture, &mut c);
            drop(map);
            let refused = CapturedLayer::new(&mut sub.backgrounds, Layer::L2, d).err().unwrap();
            forget(CapturedLayer::new(&mut sub.backgrounds, Layer::L2, c).unwrap());
            let (mut d, black) = (refused.frame, CapturedFrame::new(vram.b));
            let mut layer = CapturedLayer::new(&mut main.backgrounds, Layer::L3, black).unwrap();
            layer.swap(&mut d);
            layer.set_transform(&Transform { position: (3, 0), ..Transform::IDENTITY });
            main.backgrounds
                .add_bank(d.into_bank::<'D'>().unwrap_err().into_bank::<'B'>().unwrap());
            forget(layer);
        }
        Keys::LEFT => {
            main.backgrounds.add_bank(vram.e);
            let map = TileMap::new(&mut main.backgrounds, Layer::L1, &ramp(colors)).unwrap();
            let mut frame = CapturedFrame::new(vram.d);
            captured(&mut ds.capture, &mut frame);
            drop(map);
            let texture = CapturedTexture::new(&mut ds.textures, frame).unwrap();
            // Palettes of 15, with one colour that changes down the screen.
            sub.backgrounds.add_bank(vram.h);
            let rows = sub.backgrounds.load_palette(&colors[..45], PaletteKind::Bpp4).unwrap();
            let cells = &[Tile::new(1), Tile::new(2), Tile::new(3)];
            let data =
                TileData::new(&[[0; 64], [15; 64], [16; 64], [40; 64]], &colors[..45], 3, cells);
            let _map =
                TileMap::with_palette(&mut sub.backgrounds, Layer::L0, &data, &rows).unwrap();
            let mut shade = Scanlines::color(&rows, 39).unwrap();
            shade.set(|line| color(line as usize + 100));
            let mut gl = Gl::new(ds.gpu);
            gl.ortho(fx!(0)..fx!(4), fx!(0)..fx!(3), fx!(-1)..fx!(1));
            loop {
                gl.bind_texture(&texture);
                gl.color(Rgb15::RED);
                // A list in main RAM, which sets the colour to white beside a scanline effect.
                gl.call_list(DisplayList::new(&[2, 0x20, 0x7FFF]).unwrap());
                gl.begin(Primitive::Quads, |p| {
                    for (x, y) in [(0, 0), (1, 0), (1, 1), (0, 1)] {
                        p.tex_coord(TexCoord::new(
                            T16::from_int(256 * x),
                            T16::from_int(192 - 192 * y),
                        ));
                        p.vertex(Vertex::new(
                            V16::from_int(4 * x),
                            V16::from_int(3 * y),
                            V16::ZERO,
                        ));
                    }
                });
                gl.flush();
                wait_for_vblank();
            }
        }
        _ => sub.sprites.set_mosaic_size(0, 17),
    }
    loop {
        wait_for_vblank();
    }
}
