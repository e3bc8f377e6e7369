//! The two 2D engines, as types and as values, and the addresses of each.

use super::{Layer, Transform};
use crate::regs::{
    self, BackgroundControl, BlendControl, BlendWeights, DisplayControl, DisplayRegisters,
    MasterBrightness,
};
use crate::seam::bus::RW;
use crate::system::{Hook, cpu};
use crate::video::vram::{VideoMemory, role};

/// Translucent 3D pixels and sprites blend only with the layers that are named as lying behind.
pub(super) const NO_BLEND: BlendControl = BlendControl::from_bits(0).with_bottom(0x3F);

/// As a sprite's first attribute.
pub(super) const HIDDEN_SPRITE: u16 = 1 << 9;

/// Among the registers of the windows.
pub(super) const MOSAIC: usize = 3;

/// Stands between the priorities that a game asks for and the hardware's, once it has put a layer in front
/// of the sprites.
pub(super) static STACKING: Hook<&Stacking> = Hook::new();

pub(super) struct Stacking {
    pub read_layer: fn(EngineId, Layer) -> BackgroundControl,
    pub write_layer: fn(EngineId, Layer, BackgroundControl),
    /// For when so many sprites have just been written to OAM.
    pub take_sprites: fn(EngineId, usize),
    /// For when a layer may have been shown or hidden.
    pub arrange: fn(EngineId),
    /// Puts a layer in front, or back among the others.
    pub choose: fn(EngineId, Layer, bool),
}

/// One of the two 2D engines: [`Main`] or [`Sub`].
///
/// What is loaded on one engine cannot be shown on the other, and the types say which it is on. Name this
/// trait to write code for either.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut ds: Ds) {
/// fn dim(screen: &mut Screen<impl Engine2d>) {
///     screen.effects.set_brightness(-8);
/// }
/// dim(&mut ds.main);
/// dim(&mut ds.sub);
/// # }
/// ```
pub trait Engine2d: sealed::Identity {
    /// The role of the banks that hold its backgrounds.
    type BackgroundRole;
    /// The role of the banks that hold its sprites.
    type SpriteRole;
    /// The role of the bank that holds its backgrounds' extended palettes.
    type BackgroundPaletteRole;
    /// The role of the bank that holds its sprites' extended palettes.
    type SpritePaletteRole;
}

mod sealed {
    pub trait Identity {
        const ID: super::EngineId;
    }
}

/// Marks what belongs to the main 2D engine, the one that can show the 3D picture, as layer 0.
/// GBATEK calls it A.
///
/// It is an engine and not a screen: it starts on the top one, and the two can change places.
///
/// ```no_run
/// use ferrids::video::{Main, Screen};
///
/// fn dim_the_scene(screen: &mut Screen<Main>) {
///     screen.effects.set_brightness(-8);
/// }
/// ```
pub enum Main {}

/// Marks what belongs to the sub 2D engine, which is on whichever screen the [`Main`] one is not.
/// GBATEK calls it B.
///
/// It has no 3D and no capture, and only banks C, D, H and I serve it.
///
/// ```no_run
/// use ferrids::video::{Screen, Sub, vram::Bank};
///
/// fn set_up_map(screen: &mut Screen<Sub>, tiles: Bank<'H'>, icons: Bank<'I'>) {
///     screen.backgrounds.add_bank(tiles);
///     screen.sprites.add_bank(icons);
/// }
/// ```
pub enum Sub {}

impl Engine2d for Main {
    type BackgroundRole = role::MainBackgrounds;
    type SpriteRole = role::MainSprites;
    type BackgroundPaletteRole = role::MainBackgroundPalettes;
    type SpritePaletteRole = role::MainSpritePalettes;
}

impl Engine2d for Sub {
    type BackgroundRole = role::SubBackgrounds;
    type SpriteRole = role::SubSprites;
    type BackgroundPaletteRole = role::SubBackgroundPalettes;
    type SpritePaletteRole = role::SubSpritePalettes;
}

impl sealed::Identity for Main {
    const ID: EngineId = EngineId::Main;
}

impl sealed::Identity for Sub {
    const ID: EngineId = EngineId::Sub;
}

/// Which engine, as a value, so that handles need no type parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EngineId {
    Main = 0,
    Sub = 1,
}

impl EngineId {
    pub(crate) fn registers(self) -> &'static DisplayRegisters {
        match self {
            Self::Main => regs::DISPLAY_A.get(),
            Self::Sub => regs::DISPLAY_B.get(),
        }
    }

    pub(crate) fn brightness(self) -> &'static RW<MasterBrightness> {
        match self {
            Self::Main => regs::MASTER_BRIGHT_A.get(),
            Self::Sub => regs::MASTER_BRIGHT_B.get(),
        }
    }

    /// Several owners share `DISPCNT`, and an interrupt handler may be one of them.
    pub(crate) fn modify_control(self, change: impl FnOnce(DisplayControl) -> DisplayControl) {
        cpu::masked(|| {
            // SAFETY: this only changes the picture.
            unsafe { self.registers().control.modify(change) };
            if let Some(stacking) = STACKING.get() {
                (stacking.arrange)(self);
            }
        });
    }

    pub(crate) fn modify_background(
        self,
        layer: Layer,
        change: impl FnOnce(BackgroundControl) -> BackgroundControl,
    ) {
        cpu::masked(|| match STACKING.get() {
            Some(it) => (it.write_layer)(self, layer, change((it.read_layer)(self, layer))),
            // SAFETY: this only changes the picture.
            None => unsafe { self.registers().backgrounds[layer as usize].modify(change) },
        });
    }

    /// Call this once the first sprites in OAM have been written anew.
    #[inline]
    pub(crate) fn note_sprites(self, count: usize) {
        if let Some(stacking) = STACKING.get() {
            (stacking.take_sprites)(self, count);
        }
    }

    pub(crate) fn set_offset(self, layer: Layer, x: i32, y: i32) {
        for (register, offset) in self.registers().scroll[layer as usize].iter().zip([x, y]) {
            // SAFETY: this only changes the picture.
            unsafe { register.write(offset as u16 & 0x1FF) };
        }
    }

    /// For layer 2 or 3. Returns false, and changes nothing, if the picture would shrink to nothing.
    pub(crate) fn set_transform(self, layer: Layer, transform: &Transform) -> bool {
        let Some(matrix) = transform.matrix() else { return false };
        let registers = &self.registers().affine[layer as usize - 2];
        // SAFETY: these only change the picture.
        unsafe {
            registers.matrix.iter().zip(matrix).for_each(|(register, step)| register.write(step));
            registers
                .origin
                .iter()
                .zip(transform.origin(matrix))
                .for_each(|(register, at)| register.write(at));
        }
        true
    }

    pub(crate) fn oam(self) -> VideoMemory {
        VideoMemory::new(0x0700_0000 + self as usize * 0x400, 0x400)
    }

    pub(crate) fn background_memory(self, start: usize, bytes: usize) -> VideoMemory {
        VideoMemory::new(0x0600_0000 + self as usize * 0x20_0000 + start, bytes)
    }

    pub(crate) fn background_palette(self) -> VideoMemory {
        VideoMemory::new(0x0500_0000 + self as usize * 0x400, 0x200)
    }

    pub(crate) fn sprite_memory(self, start: usize, bytes: usize) -> VideoMemory {
        VideoMemory::new(0x0640_0000 + self as usize * 0x20_0000 + start, bytes)
    }

    pub(crate) fn sprite_palette(self) -> VideoMemory {
        VideoMemory::new(0x0500_0200 + self as usize * 0x400, 0x200)
    }

    /// Black, with no layer, window or effect.
    pub(crate) fn reset(self) {
        self.background_palette().write(0, 0);
        self.oam().fill(HIDDEN_SPRITE);
        // SAFETY: these only change the picture.
        unsafe {
            self.registers().control.write(DisplayControl::from_bits(0).with_source(1));
            self.registers().windows[MOSAIC].write(0);
            self.registers().blend.write(NO_BLEND);
            self.registers()
                .blend_weights
                .write(BlendWeights::from_bits(0).with_top(8).with_bottom(8));
            self.brightness().write(MasterBrightness::from_bits(0));
            if self == Self::Main {
                regs::DISPCAPCNT.write(regs::CaptureControl::from_bits(0));
            }
        }
    }
}
