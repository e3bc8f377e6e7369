//! Keeps chosen layers in front of everything, sprites too.
//!
//! At equal priority a sprite covers a layer, and everything starts at 0. So those layers keep 0, and
//! the hardware is told that all else is a step further back than the game asked. That leaves three steps
//! for four. Two become one, where there is no layer between them to notice.

use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::engine::{STACKING, Stacking};
use super::{EngineId, Layer};
use crate::regs::BackgroundControl;
use crate::seam::Local;
use crate::system::cpu;

const SPRITES: usize = 128;
/// Where a sprite's third attribute has its priority.
const PRIORITY_SHIFT: u16 = 10;

/// An engine's priorities, as the game asked for them.
struct Asked {
    layers: [AtomicU8; 4],
    sprites: [AtomicU8; SPRITES],
    /// The set of layers that go in front, for as long as they ask for 0.
    chosen: AtomicU8,
    /// Each priority below this moves back a step.
    moved: AtomicU8,
}

static ASKED: Local<[Asked; 2]> = Local::new(
    [const {
        Asked {
            layers: [const { AtomicU8::new(0) }; 4],
            sprites: [const { AtomicU8::new(0) }; SPRITES],
            chosen: AtomicU8::new(0),
            moved: AtomicU8::new(0),
        }
    }; 2],
);

static FUNCTIONS: Stacking = Stacking { read_layer, write_layer, take_sprites, arrange, choose };

impl Asked {
    fn is_in_front(&self, layer: usize) -> bool {
        self.chosen.load(Relaxed) >> layer & 1 != 0 && self.layers[layer].load(Relaxed) == 0
    }

    fn shown(&self, asked: u8) -> u8 {
        asked + u8::from(asked < self.moved.load(Relaxed))
    }
}

/// Has a layer in front whenever it asks for 0, until it is dropped. A game that never calls this carries
/// none of this file.
#[inline]
pub(super) fn join(engine: EngineId, layer: Layer) {
    if ASKED[engine as usize].chosen.load(Relaxed) >> layer as u8 & 1 == 0 {
        choose(engine, layer, true);
    }
}

fn choose(engine: EngineId, layer: Layer, is_chosen: bool) {
    cpu::masked(|| {
        if STACKING.get().is_none() {
            for engine in [EngineId::Main, EngineId::Sub] {
                let layers = ASKED[engine as usize].layers.iter();
                for (asked, control) in layers.zip(&engine.registers().backgrounds) {
                    asked.store(control.read().priority(), Relaxed);
                }
                take_sprites(engine, SPRITES);
            }
            STACKING.set(&FUNCTIONS);
        }
        let (chosen, bit) = (&ASKED[engine as usize].chosen, 1 << layer as u8);
        chosen.store(chosen.load(Relaxed) & !bit | if is_chosen { bit } else { 0 }, Relaxed);
        arrange(engine);
    });
}

fn read_layer(engine: EngineId, layer: Layer) -> BackgroundControl {
    let control = engine.registers().backgrounds[layer as usize].read();
    control.with_priority(ASKED[engine as usize].layers[layer as usize].load(Relaxed))
}

fn write_layer(engine: EngineId, layer: Layer, control: BackgroundControl) {
    ASKED[engine as usize].layers[layer as usize].store(control.priority(), Relaxed);
    let register = &engine.registers().backgrounds[layer as usize];
    // SAFETY: this only changes the picture.
    unsafe { register.modify(|old| control.with_priority(old.priority())) };
    arrange(engine);
}

fn take_sprites(engine: EngineId, count: usize) {
    let (asked, oam) = (&ASKED[engine as usize], engine.oam());
    for (index, priority) in asked.sprites.iter().enumerate().take(count) {
        let image = oam.read(4 * index + 2);
        let wanted = (image >> PRIORITY_SHIFT & 3) as u8;
        priority.store(wanted, Relaxed);
        oam.write(4 * index + 2, with_priority(image, asked.shown(wanted)));
    }
}

fn with_priority(image: u16, priority: u8) -> u16 {
    image & !(3 << PRIORITY_SHIFT) | u16::from(priority) << PRIORITY_SHIFT
}

fn arrange(engine: EngineId) {
    let (asked, registers, oam) = (&ASKED[engine as usize], engine.registers(), engine.oam());
    let visible = registers.control.read().layers();
    let (mut has_front, mut taken) = (false, 0);
    for layer in (0..4).filter(|layer| visible >> layer & 1 != 0) {
        match asked.is_in_front(layer) {
            true => has_front = true,
            false => taken |= 1 << asked.layers[layer].load(Relaxed),
        }
    }
    // The sprites of a priority that no layer has can join those of the next.
    let free = (0..3).rfind(|priority| taken >> priority & 1 == 0).unwrap_or(2);
    let moved = if has_front { free + 1 } else { 0 };
    if moved != asked.moved.load(Relaxed) {
        asked.moved.store(moved, Relaxed);
        for (index, wanted) in asked.sprites.iter().enumerate() {
            let priority = asked.shown(wanted.load(Relaxed));
            oam.write(4 * index + 2, with_priority(oam.read(4 * index + 2), priority));
        }
    }
    for (layer, register) in registers.backgrounds.iter().enumerate() {
        let wanted = asked.layers[layer].load(Relaxed);
        let priority = if asked.is_in_front(layer) { 0 } else { asked.shown(wanted) };
        // SAFETY: this only changes the picture.
        unsafe { register.modify(|control| control.with_priority(priority)) };
    }
}
