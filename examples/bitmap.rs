//! A bitmap layer has a colour for each pixel. The `embedded-graphics` crate draws these shapes and
//! letters on one.

#![no_std]
#![no_main]

mod common;

use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_10X20};
use embedded_graphics::pixelcolor::Bgr555;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Circle, PrimitiveStyle, Rectangle};
use embedded_graphics::text::Text;
use ferrids::Ds;
use ferrids::system::wait_for_vblank;
use ferrids::video::{Canvas, Layer};

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    ds.main.backgrounds.add_bank(ds.vram.a);
    let mut canvas = Canvas::screen(&mut ds.main.backgrounds, Layer::L3).unwrap();
    let Ok(()) = canvas.clear(Bgr555::BLUE);
    let Ok(()) = Circle::with_center(Point::new(80, 96), 100)
        .into_styled(PrimitiveStyle::with_fill(Bgr555::RED))
        .draw(&mut canvas);
    let Ok(()) = Rectangle::new(Point::new(161, 50), Size::new(200, 91))
        .into_styled(PrimitiveStyle::with_fill(Bgr555::GREEN))
        .draw(&mut canvas);
    let Ok(_) =
        Text::new("ferrids", Point::new(90, 170), MonoTextStyle::new(&FONT_10X20, Bgr555::WHITE))
            .draw(&mut canvas);
    loop {
        wait_for_vblank();
    }
}
