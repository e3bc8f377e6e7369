//! Paint and text from separate calls. The held key picks the scene, and R picks w-buffering.

#![no_std]
#![no_main]

extern crate alloc;

use ferrids::prelude::*;
use ferrids::text::{FontData, Text, TextColors};
use ferrids_assets::include_font;

const FONT: FontData = include_font!("letter_h.png", cell = "12x12", order = "H", spacing = "2");

fn dimmed_panels(gl: &mut Gl<impl Sink>) {
    let order = gl.paint(|hud| {
        hud.set_alpha(16);
        hud.fill_rectangle(16..112, 16..80, Rgb15::BLUE);
        hud.fill_rectangle(144..240, 16..80, Rgb15::GREEN);
        hud.order()
    });
    gl.paint(|pause| {
        pause.set_order(order);
        pause.set_alpha(24);
        pause.fill_rectangle(0..256, 0..192, Rgb15::BLACK);
    });
}

/// Over the left half of the screen, just past the near plane.
fn wall(gl: &mut Gl<impl Sink>) {
    gl.color(Rgb15::RED);
    gl.begin(Primitive::Quads, |p| {
        let corners = [(-1, -1), (0, -1), (0, 1), (-1, 1)];
        p.vertices(corners.map(|(x, y)| {
            let [x, y] = [x, y].map(|it| V16::from_bits(it << 11));
            Vertex::new(x, y, V16::from_bits(-1250))
        }));
    });
}

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let mut gl = Gl::new(ds.gpu);
    ds.textures.add_bank(ds.vram.a);
    ds.textures.add_palette_bank(ds.vram.f);
    ds.renderer.set_clear_color(rgb!(8, 16, 28));
    let font = ds.textures.load_font(&FONT).unwrap();
    let (black, white) = (TextColors::new(Rgb15::BLACK), TextColors::new(Rgb15::WHITE));
    let text = Text::new(&FONT, "HHHHHHHHHHHH");
    let mut words = alloc::vec::Vec::new();
    #[allow(clippy::redundant_closure, reason = "the function alone would fix one lifetime")]
    let panels = DisplayList::record(&mut words, |gl| dimmed_panels(gl)).unwrap();
    gl.perspective(deg!(45), fx!(4.0 / 3.0), fx!(0.25)..fx!(64));
    loop {
        ds.input.update();
        if ds.input.held(Keys::A) {
            dimmed_panels(&mut gl);
        } else if ds.input.held(Keys::B) {
            gl.call_list(panels);
        } else {
            if ds.input.held(Keys::X) {
                for (x, y) in [(-1, 0), (1, 0), (0, -1), (0, 1)] {
                    gl.draw_text_on_screen(&font, text, 68 + x, 90 + y, &black);
                }
            }
            gl.draw_text_on_screen(&font, text, 68, 90, &white);
            wall(&mut gl);
        }
        gl.flush_with(SwapBuffers::new().with_w_buffering(ds.input.held(Keys::R)));
        wait_for_vblank();
    }
}
