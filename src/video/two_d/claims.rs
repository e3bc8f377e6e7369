//! Which of an engine's layers are in use, and the memory and colours that they hold.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::layout::{BASE_STEP, BITMAP_STEP, Blocks, Content, Layout, MAP_STEP, SLOTS, TILE_STEP};
use super::palette::PaletteAllocator;
use super::{EngineId, Layer};
use crate::seam::Local;
use crate::system::Global;
use crate::video::vram::Pool;

/// The ways that the hardware reads a layer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Tiled,
    /// An affine map or a bitmap.
    Extended,
    /// The bitmap that has all of the memory.
    Large,
}

/// The most runs of colours that an engine's layers have at once.
pub(super) const MOST_PALETTES: usize = 16;

pub(super) const PICTURE_3D: &str = "3D picture";

/// A layer that is in use.
#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub kind: Kind,
    /// What has it, for a message.
    pub name: &'static str,
    /// What the game asked for.
    pub visible: bool,
    /// Whether it is scaled down to nothing.
    pub collapsed: bool,
    /// How far into a bitmap's block the page on screen is, in steps.
    pub page: u8,
}

pub(super) struct State {
    pub layout: Layout,
    pub colors: PaletteAllocator<MOST_PALETTES>,
    pub layers: [Option<Claim>; 4],
}

static STATES: [Global<State>; 2] = [const {
    Global::new(State { layout: Layout::new(), colors: PaletteAllocator::new(), layers: [None; 4] })
}; 2];

/// A copy of each block's start, so that setting a pixel or a cell need not mask interrupts.
pub(super) static STARTS: Local<[[AtomicUsize; SLOTS]; 2]> =
    Local::new([const { [const { AtomicUsize::new(0) }; SLOTS] }; 2]);

const LAYERS: [Layer; 4] = [Layer::L0, Layer::L1, Layer::L2, Layer::L3];

impl State {
    pub(super) fn show_layers(&self, engine: EngineId) {
        let shown = |layer: &Option<Claim>| layer.is_some_and(|it| it.visible && !it.collapsed);
        let bits = self.layers.iter().rfold(0, |bits, layer| bits << 1 | u8::from(shown(layer)));
        engine.modify_control(|control| control.with_layers(bits));
    }

    /// Brings the memory and the registers into line with the layout, whose blocks were as `before`.
    pub(super) fn follow_layout(&self, engine: EngineId, before: &Blocks) {
        let Layout { base, blocks, .. } = &self.layout;
        if self.layout.has_moved(before) {
            // The 3D picture has no blocks, and can stay.
            engine.modify_control(|control| control.with_layers(control.layer_3d().into()));
            self.layout.move_contents(before, &mut |offset, chunk| {
                engine.background_memory(offset, size_of_val(chunk)).swap_with(chunk)
            });
        }
        for (layer, slot) in LAYERS.into_iter().zip((0..).step_by(2)) {
            let Some(map) = blocks[slot] else { continue };
            STARTS[engine as usize][slot].store(map.start, Relaxed);
            if map.content == Content::Bitmap {
                let page = self.layers[layer as usize].map_or(0, |claim| claim.page);
                let step = (map.start / BITMAP_STEP) as u8 + page;
                engine.modify_background(layer, |control| control.with_map_base(step));
            }
            let tile_slot = self.layout.tile_slot(layer as usize);
            let Some(tiles) = blocks[tile_slot] else { continue };
            STARTS[engine as usize][slot + 1].store(tiles.start, Relaxed);
            engine.modify_background(layer, |control| {
                let control = control.with_map_base(((map.start - base) / MAP_STEP) as u8);
                control.with_tile_base(((tiles.start - base) / TILE_STEP) as u8)
            });
            if let Some(old) = before[slot].and(before[tile_slot])
                && old.first_tile() != tiles.first_tile()
            {
                let cells = engine.background_memory(map.start, map.bytes);
                let renumber = |index| cells.read(index) - old.first_tile() + tiles.first_tile();
                cells.write_all((0..cells.len()).map(renumber));
            }
        }
        let step = (base / BASE_STEP) as u8;
        engine.modify_control(|control| control.with_map_base(step).with_tile_base(step));
        self.show_layers(engine);
    }
}

pub(super) fn state(engine: EngineId) -> &'static Global<State> {
    &STATES[engine as usize]
}

pub(super) fn with_colors<R>(
    engine: EngineId,
    access: impl FnOnce(&mut PaletteAllocator<MOST_PALETTES>) -> R,
) -> R {
    state(engine).with(|state| access(&mut state.colors))
}

pub(super) fn with_banks<R>(engine: EngineId, access: impl FnOnce(&mut Pool<SLOTS>) -> R) -> R {
    state(engine).with(|state| access(&mut state.layout.pool))
}
