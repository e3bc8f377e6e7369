//! Blending and fading.

use core::marker::PhantomData;

use super::engine::NO_BLEND;
use super::{Engine2d, EngineId, Layer};
use crate::regs::{BlendWeights, MasterBrightness};

bitflags::bitflags! {
    /// A set of the things that an engine draws.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Planes: u8 {
        /// Layer 0.
        const L0 = 1 << 0;
        /// Layer 1.
        const L1 = 1 << 1;
        /// Layer 2.
        const L2 = 1 << 2;
        /// Layer 3.
        const L3 = 1 << 3;
        /// Every sprite.
        const SPRITES = 1 << 4;
        /// The colour behind everything.
        const BACKDROP = 1 << 5;
    }
}

impl From<Layer> for Planes {
    fn from(layer: Layer) -> Self {
        Self::from_bits_retain(1 << layer as u8)
    }
}

/// An engine's colour effects. It can blend or fade some planes, but not both at once. The whole
/// screen's brightness is apart from those.
pub struct Effects<E>(pub(super) PhantomData<E>);

impl<E: Engine2d> Effects<E> {
    /// Fades the whole screen, from -16 for black through 0 to 16 for white. More counts as 16.
    #[doc(alias = "setBrightness")]
    pub fn set_brightness(&mut self, level: i32) {
        let fade = MasterBrightness::from_bits(0).with_amount(sixteenths(level));
        // SAFETY: this only changes the picture.
        unsafe { E::ID.brightness().write(fade.with_mode(if level < 0 { 2 } else { 1 })) };
    }

    /// Mixes `planes`, and any [`translucent`](super::Sprite::translucent) sprite, with whatever lies
    /// just behind. The shares are in 16ths; they may add up to more, for a glow.
    ///
    /// The 3D picture ignores the shares, and mixes by its own alpha.
    #[doc(alias("REG_BLDCNT", "REG_BLDALPHA"))]
    pub fn blend(&mut self, planes: impl Into<Planes>, front: u8, behind: u8) {
        let weights =
            BlendWeights::from_bits(0).with_top(front.min(16)).with_bottom(behind.min(16));
        // SAFETY: this only changes the picture.
        unsafe { E::ID.registers().blend_weights.write(weights) };
        mix(E::ID, planes.into());
    }

    /// Fades `planes` alone, as [`set_brightness`](Self::set_brightness) does the screen.
    #[doc(alias = "REG_BLDY")]
    pub fn fade(&mut self, planes: impl Into<Planes>, level: i32) {
        let control = NO_BLEND.with_top((planes.into() & Planes::all()).bits());
        // SAFETY: these only change the picture.
        unsafe {
            E::ID.registers().blend_fade.write(sixteenths(level).into());
            E::ID.registers().blend.write(control.with_effect(if level < 0 { 3 } else { 2 }));
        }
    }

    /// Ends a blend or a fade of planes. Translucent sprites are half see-through, as at first.
    pub fn clear(&mut self) {
        self.blend(Planes::empty(), 8, 8);
    }
}

/// GBATEK has the 3D picture's alpha apply when layer 0 is mixed as a front layer.
pub(super) fn mix(engine: EngineId, planes: Planes) {
    let front =
        (planes & Planes::all()).bits() | u8::from(engine.registers().control.read().layer_3d());
    // SAFETY: this only changes the picture.
    unsafe { engine.registers().blend.write(NO_BLEND.with_effect(1).with_top(front)) };
}

fn sixteenths(level: i32) -> u8 {
    level.unsigned_abs().min(16) as u8
}
