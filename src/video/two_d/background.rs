//! One layer that is in use.

use core::sync::atomic::Ordering::Relaxed;

use super::claims::{Claim, PICTURE_3D, STARTS, state, with_colors};
use super::engine::STACKING;
use super::layout::{BITMAP_STEP, Block, TILE_STEP};
use super::palette::PaletteRange;
use super::{DrawPriority, EngineId, Kind, Layer, Transform, effects, front};
use crate::regs::BackgroundControl;
use crate::video::VideoError;
use crate::video::vram::VideoMemory;

/// Shows the 3D picture for good, one step behind the front so that new 2D layers cover it.
#[track_caller]
pub(crate) fn show_3d() {
    let engine = EngineId::Main;
    let Ok(layer) = Background::claim(engine, Layer::L0, Kind::Tiled, PICTURE_3D) else {
        let name = state(engine).with(|state| state.layers[0].map_or("", |claim| claim.name));
        panic!("3D needs layer 0 of the main engine, and the {name} has it");
    };
    engine.modify_control(|control| control.with_layer_3d(true));
    engine.modify_background(Layer::L0, |_| BackgroundControl::from_bits(0).with_priority(1));
    layer.show();
    effects::apply(engine, engine.registers().blend.read());
    core::mem::forget(layer);
}

/// What every kind of background can do. Dropping it hides the layer and frees its memory.
///
/// You do not make one: each map, bitmap and console dereferences to its own. Keep that in a named
/// variable, since `let _ =` drops it at once.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(console: Console) {
/// fn pause(menu: &Background, is_paused: bool) {
///     menu.set_draw_priority(DrawPriority::P0);
///     menu.set_visible(is_paused);
/// }
/// pause(&console, true);
/// # }
/// ```
pub struct Background {
    pub(crate) engine: EngineId,
    pub(crate) layer: Layer,
    first_color: Option<usize>,
}

impl Background {
    pub(crate) fn claim(
        engine: EngineId,
        layer: Layer,
        kind: Kind,
        name: &'static str,
    ) -> Result<Self, VideoError> {
        state(engine).with(|state| {
            let mut layers = state.layers;
            let refuse = |reason: &'static str| Err(VideoError::Layer { layer, reason });
            let claim = Claim { kind, name, visible: false, collapsed: false, page: 0 };
            if layers[layer as usize].replace(claim).is_some() {
                let has_3d = layer == Layer::L0 && engine.registers().control.read().layer_3d();
                let by_3d = "is in use, by the 3D picture; layers 1 to 3 can go over it";
                return refuse(if has_3d { by_3d } else { "is in use" });
            }
            let large = layers.iter().flatten().any(|claim| claim.kind == Kind::Large);
            let mode = match layers.map(|claim| claim.map(|claim| claim.kind == Kind::Extended)) {
                [_, None, Some(_), None]
                    if large && layers[0].is_none_or(|claim| claim.name == PICTURE_3D) =>
                {
                    6
                }
                _ if large => {
                    return refuse("would share the engine with a large bitmap, as only 3D can");
                }
                [Some(true), ..] | [_, Some(true), ..] => {
                    return refuse("can only show plain tiles");
                }
                [.., Some(true), Some(false)] => {
                    return refuse("would put plain tiles on 3 and a bitmap or affine map on 2");
                }
                [.., Some(true), _] => 5,
                [.., Some(true)] => 3,
                _ => 0,
            };
            state.layers = layers;
            engine.modify_control(|control| control.with_mode(mode));
            Ok(Self { engine, layer, first_color: None })
        })
    }

    /// Sets the layer's format, and takes room for its bitmap, or its map and its tiles, until it is
    /// dropped. This may move the blocks of other layers, so no handle keeps an address.
    pub(super) fn allocate(
        &mut self,
        format: BackgroundControl,
        blocks: &[Block],
    ) -> Result<(), VideoError> {
        state(self.engine).with(|state| {
            let before = state.layout.blocks;
            state.layout.allocate(self.engine, 2 * self.layer as usize, blocks)?;
            // On layers 0 and 1 this bit picks extended palette slots 2 and 3, which one bank fills.
            let repeat = format.repeat() || (self.layer as u8) < 2;
            self.engine.modify_background(self.layer, |_| format.with_repeat(repeat));
            state.follow_layout(self.engine, &before);
            Ok(())
        })
    }

    /// Shows another layer's tiles. Then [`allocate`](Self::allocate) a map alone.
    pub(super) fn share_tiles(&mut self, other: &Self) {
        let (layer, other) = (self.layer as usize, other.layer as usize);
        state(self.engine).with(|state| state.layout.share_tiles(layer, other));
    }

    /// Keeps colours that are already there, until it is dropped.
    pub(super) fn share_colors(&mut self, colors: &PaletteRange) -> Result<(), VideoError> {
        with_colors(self.engine, |allocator| allocator.share(colors.start))?;
        self.first_color = Some(colors.start);
        Ok(())
    }

    /// Shows a bitmap from this many bytes into its block.
    pub(super) fn show_page(&self, offset: usize) {
        self.change(|claim| claim.page = (offset / BITMAP_STEP) as u8);
        let step = ((self.start(0) + offset) / BITMAP_STEP) as u8;
        self.engine.modify_background(self.layer, |control| control.with_map_base(step));
    }

    #[inline]
    fn start(&self, block: usize) -> usize {
        STARTS[self.engine as usize][2 * self.layer as usize + block].load(Relaxed)
    }

    /// The bitmap's pixels, or the map's cells.
    #[inline]
    pub(super) fn cells(&self, count: usize) -> VideoMemory {
        self.engine.background_memory(self.start(0), 2 * count)
    }

    pub(super) fn tiles(&self, bytes: usize) -> VideoMemory {
        self.engine.background_memory(self.start(1), bytes)
    }

    /// The number by which the map names the layer's first tile.
    #[inline]
    pub(super) fn first_tile(&self, tile_bytes: usize) -> u16 {
        ((self.start(1) % TILE_STEP) >> tile_bytes.trailing_zeros()) as u16
    }

    /// Takes `count` palette entries, and gives the index of the first. Entry 0 is the backdrop.
    pub(crate) fn allocate_colors(
        &mut self,
        count: usize,
        align: usize,
    ) -> Result<usize, VideoError> {
        let first = state(self.engine).with(|state| state.colors.allocate(count, align))?;
        self.first_color = Some(first);
        Ok(first)
    }

    pub(super) fn show(&self) {
        self.engine.set_offset(self.layer, 0, 0);
        self.set_visible(true);
    }

    /// For layer 2 or 3.
    pub(super) fn transform(&self, transform: &Transform) {
        let collapsed = !self.engine.set_transform(self.layer, transform);
        self.change(|claim| claim.collapsed = collapsed);
    }

    fn change(&self, change: impl FnOnce(&mut Claim)) {
        state(self.engine).with(|state| {
            if let Some(claim) = &mut state.layers[self.layer as usize] {
                change(claim);
            }
            state.show_layers(self.engine);
        });
    }

    /// The layer that this is on.
    pub fn layer(&self) -> Layer {
        self.layer
    }

    /// Shows or hides the layer. It starts shown.
    #[doc(alias("bgShow", "bgHide"))]
    pub fn set_visible(&self, visible: bool) {
        self.change(|claim| claim.visible = visible);
    }

    /// Sets what it covers, and what covers it.
    #[doc(alias = "bgSetPriority")]
    pub fn set_draw_priority(&self, priority: DrawPriority) {
        self.set_priority(priority as u8);
    }

    /// As [`set_draw_priority`](Self::set_draw_priority), by number: 0 is in front. Panics above 3.
    #[track_caller]
    pub fn set_priority(&self, priority: u8) {
        assert!(priority <= 3, "a priority is 0 to 3");
        self.engine.modify_background(self.layer, |control| control.with_priority(priority));
    }

    /// Puts it in front of the sprites, and of every layer that has not been brought there too. Any
    /// [priority](Self::set_draw_priority) but `P0` puts it back among them.
    ///
    /// It takes one of the hardware's four priorities, and the rest move back. They keep their order, but
    /// that two priorities of sprites become one: `P2` and `P3`, unless a layer is at `P2`. With layers at
    /// all of `P0`, `P1` and `P2`, sprites at `P3` cover the last.
    pub fn bring_to_front(&self) {
        self.set_priority(0);
        front::join(self.engine, self.layer);
    }

    /// Sets whether the layer is drawn in the blocks of [`Backgrounds::set_mosaic_size`](super::Backgrounds::set_mosaic_size).
    #[doc(alias("bgMosaicEnable", "bgMosaicDisable"))]
    pub fn set_mosaic(&self, mosaic: bool) {
        self.engine.modify_background(self.layer, |control| control.with_mosaic(mosaic));
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        self.set_visible(false);
        if let Some(stacking) = STACKING.get() {
            (stacking.choose)(self.engine, self.layer, false);
        }
        state(self.engine).with(|state| {
            state.layers[self.layer as usize] = None;
            state.layout.free_layer(self.layer as usize);
            self.first_color.into_iter().for_each(|first| state.colors.free(first));
        });
    }
}
