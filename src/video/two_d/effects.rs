//! Blending and fading.

use core::marker::PhantomData;

use super::engine::NO_BLEND;
use super::{Engine2d, EngineId, Layer};
use crate::regs::{BlendControl, BlendWeights, MasterBrightness};

bitflags::bitflags! {
    /// A set of the things that an engine draws.
    ///
    /// The sprites count as one, and the 3D picture is `L0`.
    ///
    /// ```no_run
    /// # use ferrids::{prelude::*, video::*};
    /// # fn show(mut ds: Ds) {
    /// // See through layer 1 and the sprites, to whatever is behind each.
    /// ds.main.effects.blend(Planes::L1 | Planes::SPRITES, 8, 8);
    /// # }
    /// ```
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

/// An engine's colour effects: seeing through some [`Planes`], fading them, or fading the screen.
///
/// The hardware has one effect for planes, so a [`blend`](Self::blend) ends a [`fade`](Self::fade),
/// and the other way round. [`set_brightness`](Self::set_brightness) is applied afterwards, to the
/// finished picture, and works together with either.
///
/// A pixel is either mixed or faded, never both. So while the 3D picture or the sprites are being
/// faded, translucent polygons and sprites hide the layers behind them. While other planes are, those
/// planes show unfaded through anything translucent. To fade everything, use the brightness.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::Planes};
/// # fn dim(mut ds: Ds) {
/// // Dim the 3D picture and the sprites, and leave a menu on layer 1 bright.
/// ds.main.effects.fade(Planes::L0 | Planes::SPRITES, -8);
/// # }
/// ```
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
        // Nothing lies behind the backdrop, yet the melonDS core would mix it with the line before.
        apply(E::ID, control(planes.into() - Planes::BACKDROP, MIX));
    }

    /// Fades `planes` alone, as [`set_brightness`](Self::set_brightness) does the screen.
    #[doc(alias = "REG_BLDY")]
    pub fn fade(&mut self, planes: impl Into<Planes>, level: i32) {
        // SAFETY: this only changes the picture.
        unsafe { E::ID.registers().blend_fade.write(sixteenths(level).into()) };
        let effect = match level {
            ..0 => control(planes.into(), DARKEN),
            0 => control(Planes::empty(), MIX),
            1.. => control(planes.into(), LIGHTEN),
        };
        apply(E::ID, effect);
    }

    /// Ends a blend or a fade of planes. Translucent sprites are half see-through, as at first.
    pub fn clear(&mut self) {
        self.blend(Planes::empty(), 8, 8);
    }
}

const MIX: u8 = 1;
const LIGHTEN: u8 = 2;
const DARKEN: u8 = 3;

fn control(planes: Planes, effect: u8) -> BlendControl {
    NO_BLEND.with_top((planes & Planes::all()).bits()).with_effect(effect)
}

/// Sets an effect, with the changes that make it work on the 3D picture and on sprites.
pub(super) fn apply(engine: EngineId, control: BlendControl) {
    let layer_3d = u8::from(engine.registers().control.read().layer_3d());
    let control = if control.effect() <= MIX {
        // GBATEK has the 3D picture's alpha apply when layer 0 is mixed as a front layer.
        control.with_effect(MIX).with_top(control.top() | layer_3d)
    } else if control.top() & (layer_3d | Planes::SPRITES.bits()) != 0 {
        // A 3D pixel or a translucent sprite's is mixed, and not faded, over any layer named as behind.
        control.with_bottom(0)
    } else {
        control
    };
    // SAFETY: this only changes the picture.
    unsafe { engine.registers().blend.write(control) };
}

fn sixteenths(level: i32) -> u8 {
    level.unsigned_abs().min(16) as u8
}
