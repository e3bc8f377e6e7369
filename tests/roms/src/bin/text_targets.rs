//! An antialiased font on everything that draws text, past edges, and in memory that then moves.

#![no_std]
#![no_main]

use ferrids::prelude::*;
use ferrids::text::{Align, FontData, Ink, Text, TextColors};
use ferrids::video::{Bitmap, TextLayer, TextSprite};
use ferrids_assets::{font_file, include_font};

const SOFT: FontData = include_font!("../../examples/text/headline.png", cell = "20x24");
const COLORS: TextColors = TextColors::new(Rgb15::WHITE).with_ink(Ink::I4, Rgb15::RED);

/// Two rows of 128 pixels, whose red counts up.
static STRIPES: ferrids::__private::Aligned<[[u8; 2]; 256]> = {
    let (mut pixels, mut at) = ([[0, 0x80]; 256], 0);
    while at < pixels.len() {
        pixels[at][0] = at as u8 % 31;
        at += 1;
    }
    ferrids::__private::Aligned(pixels)
};

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let text = Text::new(&SOFT, "Soft {4}edge").with_markup();
    let file =
        ds.files.load(font_file!("../../examples/text/harbour.bdf", compress = true)).unwrap();
    let crisp = file.get();

    ds.sub.sprites.add_bank(ds.vram.i);
    let mut label = TextSprite::new(&mut ds.sub.sprites, 70, 20).unwrap();
    label.set_colors(&COLORS.with_paper(Rgb15::GREEN));
    label.draw(text, -3, 0);
    ds.sub.sprites.add_bank(ds.vram.d);
    label.draw(Text::new(&crisp, "!"), 42, 4);

    ds.sub.backgrounds.add_bank(ds.vram.c);
    let mut layer = TextLayer::new(&mut ds.sub.backgrounds, Layer::L1).unwrap();
    layer.set_colors(&COLORS);
    layer.draw(text, 50, 50);
    layer.clear();
    layer.draw(text, -5, -4);
    layer.draw(text, i32::MAX, i32::MIN);
    let mut bitmap = Bitmap::new(&mut ds.sub.backgrounds, Layer::L3).unwrap();
    bitmap.fill(Rgb15::BLUE);
    bitmap.draw_text(text, 10, 30, &COLORS);
    layer.draw(text, 170, 180);
    layer.fill(201..230, 3..20, Ink::I4);
    layer.fill(206..207, -9..9, None);
    layer.draw(Text::new(&crisp, "From a\nfile").with_align(Align::Right), 250, 30);
    // These cover the sprites.
    write!(layer.at((104, 76)).with_ink(Ink::I4), "{}", 1000);
    write!(layer.at((104, 76)).with_ink(Ink::I4), "{}", 98);
    layer.set_window((11, 110, 50, 22), None);
    write!(layer, "gone\nwraps at {}", 8);
    for (y, is_opaque) in [(140, false), (144, true)] {
        let image = ImageData::new(128, STRIPES.0.as_flattened()).known_opaque(is_opaque);
        bitmap.draw_image(&image, 2, y);
        bitmap.draw_image(&image, 131, y);
    }

    ds.main.backgrounds.add_bank(ds.vram.e);
    let colors = [Rgb15::WHITE, Rgb15::YELLOW];
    let mut console = Console::with_colors(&mut ds.main.backgrounds, Layer::L1, &colors).unwrap();
    console.move_to(0, 21);
    write!(console, "left\tcleared out  right");
    console.set_window(8..19, 20..23);
    console.set_cursor_visible(true);
    console.clear();
    write!(console, "gone\nfirst\t1\n");
    console.select_color(1);
    write!(console, "wraps at elevenn");
    console.backspace();
    assert_eq!(console.cursor(), (4, 2));

    let mut gl = Gl::new(ds.gpu);
    ds.renderer.set_clear_color(Rgb15::BLUE);
    ds.textures.add_bank(ds.vram.a);
    ds.textures.add_palette_bank(ds.vram.f);
    let [soft, hard] = [&SOFT, &crisp].map(|font| ds.textures.load_font(font).unwrap());
    // A unit is a pixel, from the middle of the screen.
    let rows = [[3, 0, 0, 0], [0, 4, 0, 0], [0, 0, 1, 0], [0, 0, 0, 384]];
    gl.projection(&Mat4 { rows: rows.map(|row| row.map(|it| F32::from_bits(it << 8))) });
    loop {
        gl.draw_text_on_screen(&soft, text, 7, 9, &COLORS);
        gl.draw_text_on_screen(&hard, Text::new(&crisp, "Off the edge"), 215, 50, &COLORS);
        gl.draw_text(&hard, Text::new(&crisp, "In the\nscene"), &COLORS);
        gl.flush();
        label.sprites(100, 70).for_each(|sprite| ds.sub.sprites.draw(sprite).unwrap());
        wait_for_vblank();
        ds.sub.sprites.commit();
    }
}
