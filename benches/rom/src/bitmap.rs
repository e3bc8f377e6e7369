//! Pictures and text on a bitmap.

use ferrids::prelude::*;
use ferrids::system::Stopwatch;
use ferrids::text::TextColors;
use ferrids::video::vram::Bank;
use ferrids::video::{Backgrounds, Bitmap, Main};

use crate::text::{speech, time};

#[repr(align(4))]
struct Screenful([u8; 2 * 256 * 192]);

static WHITE: Screenful = Screenful([0xFF; 2 * 256 * 192]);

pub fn measure(layers: &mut Backgrounds<Main>, bank: Bank<'C'>, watch: &Stopwatch) {
    layers.add_bank(bank);
    let mut bitmap = Bitmap::new(layers, Layer::L3).unwrap();
    let image = core::hint::black_box(ImageData::new(256, &WHITE.0));
    time("image_even", watch, || bitmap.draw_image(&image, 0, 0));
    time("image_odd", watch, || bitmap.draw_image(&image, 1, 0));
    time("text_bitmap", watch, || bitmap.draw_text(speech(), 0, 0, &TextColors::default()));
}
