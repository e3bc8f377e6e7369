//! Which layers, and whether effects, show in each column of a line.

use super::WIDTH;
use super::color::{OPAQUE, Row};
use super::engine::Engine;

/// In a region, the bit that follows those of the four backgrounds and the sprites.
pub(super) const EFFECTS: u16 = 1 << 5;

/// Gives each column the bits of its region. `sprites` is opaque inside the sprites' window.
pub(super) fn draw(engine: &Engine, sprites: &Row, regions: &mut [u16; WIDTH]) {
    let open = engine.control().windows();
    let [first, second, outside, of_sprites] = engine.regions().map(u16::from);
    regions.fill(if open == 0 { 0x3F } else { outside });
    if open & 4 != 0 {
        for (region, pixel) in regions.iter_mut().zip(sprites) {
            *region = if pixel & OPAQUE != 0 { of_sprites } else { outside };
        }
    }
    for (window, inside) in [(1, second), (0, first)] {
        if let (1, Some(edges)) = (open >> window & 1, engine.window_edges(window)) {
            let [left, right] = edges.map(usize::from);
            regions[left..if left > right { WIDTH } else { right }].fill(inside);
        }
    }
}
