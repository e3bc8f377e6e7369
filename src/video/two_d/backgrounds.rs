//! An engine's four layers, as a game holds them.

use core::marker::PhantomData;

use super::claims::state;
use super::{Background, Engine2d, Kind, Layer};
use crate::math::Rgb15;
use crate::video::VideoError;
use crate::video::vram::{ANYWHERE, Bank, Mapping, Serves};

/// An engine's four layers, and the memory for them.
///
/// Add a bank, then make a [`TextLayer`](crate::video::TextLayer), [`TileMap`](super::TileMap),
/// [`AffineMap`](super::AffineMap) or [`Canvas`](super::Canvas) on a layer. Banks and layers can come
/// in any order. When a new layer fits only if the others are moved, they are, and they blink while
/// that is done. The layers share 255 colours, and a bitmap needs none; for more, see
/// [`SharedPalette`](super::SharedPalette).
///
/// ```no_run
/// # use ferrids::{prelude::*, video::{Canvas, VideoError}};
/// # fn show(mut ds: Ds) -> Result<(), VideoError> {
/// ds.sub.backgrounds.add_bank(ds.vram.c);
/// let mut sky = Canvas::screen(&mut ds.sub.backgrounds, Layer::L3)?;
/// sky.fill(Rgb15::BLUE);
/// let mut text = TextLayer::new(&mut ds.sub.backgrounds, Layer::L0)?;
/// writeln!(text, "Over the sky");
/// # Ok(())
/// # }
/// ```
pub struct Backgrounds<E>(pub(super) PhantomData<E>);

impl<E: Engine2d> Backgrounds<E> {
    /// Gives the backgrounds a bank. [`vram`](crate::video::vram) shows which banks add up.
    #[doc(alias("vramSetBankC", "vramSetBankH"))]
    #[track_caller]
    pub fn add_bank(&mut self, bank: impl Serves<E::BackgroundRole>) {
        let mapping = Mapping::of(bank);
        state(E::ID).with(|state| state.layout.add_bank(mapping));
    }

    /// Takes a bank back, if it was added here and holds nothing.
    pub fn remove_bank<const LETTER: char>(&mut self) -> Option<Bank<LETTER>> {
        state(E::ID).with(|state| state.layout.pool.remove())
    }

    /// Bytes not in use.
    pub fn free_bytes(&self) -> usize {
        state(E::ID).with(|state| state.layout.pool.allocator.free_bytes(ANYWHERE))
    }

    /// Sets the colour behind every layer.
    #[doc(alias = "setBackdropColor")]
    pub fn set_backdrop(&mut self, color: Rgb15) {
        E::ID.background_palette().write(0, color.to_bits());
    }

    pub(crate) fn claim(
        &mut self,
        layer: Layer,
        kind: Kind,
        name: &'static str,
    ) -> Result<Background, VideoError> {
        Background::claim(E::ID, layer, kind, name)
    }

    /// The number of the first layer that is in use, and what has it.
    pub(super) fn first_in_use(&self) -> Option<(usize, &'static str)> {
        state(E::ID).with(|state| (0..4).find_map(|layer| Some((layer, state.layers[layer]?.name))))
    }
}
