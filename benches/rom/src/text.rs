//! Laying out and drawing text.

use core::hint::black_box;

use ferrids::prelude::*;
use ferrids::println;
use ferrids::system::Stopwatch;
use ferrids::text::{FontData, Text, TextColors};
use ferrids::video::vram::Bank;
use ferrids::video::{Backgrounds, Sub, TextLayer};
use ferrids_assets::include_font;

const FONT: FontData = include_font!("../../examples/text/harbour.bdf", kerning = "To -2");
/// A hundred characters.
const SPEECH: &str = "The keeper of the Old Tower wakes at dusk, and climbs ninety-nine steps to light the harbour's lamp.";

pub fn speech() -> Text<'static> {
    black_box(Text::new(&FONT, SPEECH).with_width(224))
}

/// Prints the ticks of the second pass. The first fills the caches.
pub fn time(name: &str, watch: &Stopwatch, mut run: impl FnMut()) {
    let [_, ticks] = [(); 2].map(|()| {
        let start = watch.ticks();
        run();
        watch.ticks() - start
    });
    println!("{name:<16}{ticks:>8}");
}

pub fn measure(
    gl: &mut Gl<Gpu>,
    layers: &mut Backgrounds<Sub>,
    textures: &mut TextureMemory,
    banks: (Bank<'B'>, Bank<'G'>),
    watch: &Stopwatch,
) {
    let mut layer = TextLayer::with_size(layers, Layer::L1, 224, 48).unwrap();
    textures.add_bank(banks.0);
    textures.add_palette_bank(banks.1);
    let font = textures.load_font(&FONT).unwrap();
    time("text_layout", watch, || speech().letters().for_each(|letter| _ = black_box(letter)));
    time("text_layer", watch, || layer.draw(speech(), 0, 0));
    let mut score = 12_340;
    time("score_same", watch, || write!(layer.at((8, 39)), "Score {}", black_box(score)));
    time("score_changed", watch, || {
        score += 10;
        write!(layer.at((8, 39)), "Score {score}");
    });
    time("text_3d", watch, || {
        gl.draw_text_on_screen(&font, speech(), 0, 0, &TextColors::default())
    });
}
