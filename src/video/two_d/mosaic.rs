//! Drawing in blocks of one colour.

use super::engine::MOSAIC;
use super::{Backgrounds, Engine2d, EngineId, Sprites};
use crate::system::Global;

/// Sets the half of the register that is for layers, 0, or for sprites, 1.
#[track_caller]
fn set_size(engine: EngineId, half: usize, width: u8, height: u8) {
    // The register cannot be read.
    static SIZES: Global<[[u8; 2]; 2]> = Global::new([[0; 2]; 2]);
    assert!(matches!((width, height), (1..=16, 1..=16)), "a mosaic's blocks are 1 to 16 pixels");
    SIZES.with(|sizes| {
        let sizes = &mut sizes[engine as usize];
        sizes[half] = (height - 1) << 4 | (width - 1);
        // SAFETY: this only changes the picture.
        unsafe { engine.registers().windows[MOSAIC].write(u16::from_le_bytes(*sizes).into()) };
    });
}

impl<E: Engine2d> Backgrounds<E> {
    /// Sets the blocks of every layer that [has the mosaic](super::Background::set_mosaic). Each shows
    /// its top left pixel. They start at 1 by 1. Panics unless both are 1 to 16.
    #[doc(alias("bgSetMosaic", "bgSetMosaicSub"))]
    #[track_caller]
    pub fn set_mosaic_size(&mut self, width: u8, height: u8) {
        set_size(E::ID, 0, width, height);
    }
}

impl<E: Engine2d> Sprites<E> {
    /// Sets the blocks of every sprite that [has the mosaic](super::Sprite::mosaic). They start at
    /// 1 by 1. Panics unless both are 1 to 16.
    #[doc(alias("oamSetMosaic", "oamSetMosaicSub"))]
    #[track_caller]
    pub fn set_mosaic_size(&mut self, width: u8, height: u8) {
        set_size(E::ID, 1, width, height);
    }
}
