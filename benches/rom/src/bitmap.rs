//! Pictures and text on a bitmap.

use ferrids::prelude::*;
use ferrids::regs::{self, DmaControl};
use ferrids::system::Stopwatch;
use ferrids::text::TextColors;
use ferrids::video::vram::Bank;
use ferrids::video::{Backgrounds, Bitmap, Main};

use crate::text::{speech, time};

#[repr(align(4))]
struct Screenful([u8; 2 * 256 * 192]);

static WHITE: Screenful = Screenful([0xFF; 2 * 256 * 192]);

/// The bare transfer, in words, to where the main engine has bank C.
fn copy_by_dma(bytes: &'static [u8]) {
    let (channel, how) = (&regs::DMA[3], DmaControl::from_bits(0).with_words(true));
    // SAFETY: the channel is idle, a constant is never dirty in the cache, and the target is video memory.
    unsafe {
        channel.source.write(bytes.as_ptr().expose_provenance() as u32);
        channel.destination.write(0x0602_0000);
        channel.control.write(how.with_count(bytes.len() as u32 / 4).with_busy(true));
    }
    while channel.control.read().busy() {}
}

pub fn measure(layers: &mut Backgrounds<Main>, bank: Bank<'C'>, watch: &Stopwatch) {
    layers.add_bank(bank);
    let mut bitmap = Bitmap::new(layers, Layer::L3).unwrap();
    let image = core::hint::black_box(ImageData::new(256, &WHITE.0));
    time("image_dma", watch, || copy_by_dma(&WHITE.0));
    time("image_even", watch, || bitmap.draw_image(&image, 0, 0));
    time("image_odd", watch, || bitmap.draw_image(&image, 1, 0));
    // What `include_image!` makes of a picture with no transparent pixel.
    let included = core::hint::black_box(image.known_opaque(true));
    time("image_included", watch, || bitmap.draw_image(&included, 0, 0));
    time("text_bitmap", watch, || bitmap.draw_text(speech(), 0, 0, &TextColors::default()));
}
