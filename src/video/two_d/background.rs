//! Layers, and the memory and colours that each one holds.

use core::marker::PhantomData;
use core::ops::Range;

use super::palette::PaletteAllocator;
use super::{Engine2d, EngineId, Planes, effects};
use crate::math::Rgb15;
use crate::regs::BackgroundControl;
use crate::system::Global;
use crate::video::VideoError;
use crate::video::vram::{ANYWHERE, Bank, Mapping, Pool, Serves, VideoMemory};

/// One of an engine's four background layers. At equal priority, a lower number is in front.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layer {
    /// Tiles or text. On the main engine, the 3D picture takes it.
    L0,
    /// Tiles or text.
    L1,
    /// Anything; but a bitmap or an affine map here rules out plain tiles on layer 3.
    L2,
    /// Anything.
    L3,
}

/// The two ways that the hardware reads a layer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Tiled,
    /// An affine map or a bitmap.
    Extended,
}

struct State {
    memory: Pool<8>,
    colors: PaletteAllocator<4>,
    layers: [Option<Kind>; 4],
}

static STATES: [Global<State>; 2] = [const {
    Global::new(State { memory: Pool::new(), colors: PaletteAllocator::new(), layers: [None; 4] })
}; 2];

const MEMORY: &str = "background";
const TILE_BASE: usize = 16 * 1024;
const MAP_BASE: usize = 2048;

/// An engine's four layers, and the memory for them.
pub struct Backgrounds<E>(pub(super) PhantomData<E>);

impl<E: Engine2d> Backgrounds<E> {
    /// Gives the backgrounds a bank. Add larger banks first: it panics if the bank has no place left.
    #[doc(alias("vramSetBankC", "vramSetBankH"))]
    #[track_caller]
    pub fn add_bank(&mut self, bank: impl Serves<E::BackgroundRole>) {
        state(E::ID).with(|state| state.memory.add(Mapping::of(bank)));
    }

    /// Takes a bank back, if it was added here and holds nothing.
    pub fn remove_bank<const LETTER: char>(&mut self) -> Option<Bank<LETTER>> {
        state(E::ID).with(|state| state.memory.remove())
    }

    /// Bytes not in use.
    pub fn free_bytes(&self) -> usize {
        state(E::ID).with(|state| state.memory.allocator.free_bytes(ANYWHERE))
    }

    /// Sets the colour behind every layer.
    #[doc(alias = "setBackdropColor")]
    pub fn set_backdrop(&mut self, color: Rgb15) {
        E::ID.background_palette().write(0, color.to_bits());
    }

    pub(crate) fn claim(&mut self, layer: Layer, kind: Kind) -> Result<Background, VideoError> {
        Background::claim(E::ID, layer, kind)
    }
}

fn state(engine: EngineId) -> &'static Global<State> {
    &STATES[engine as usize]
}

/// Shows the 3D picture for good, one step behind the front so that new 2D layers cover it.
pub(crate) fn show_3d() {
    let Ok(layer) = Background::claim(EngineId::Main, Layer::L0, Kind::Tiled) else {
        panic!("3D needs layer 0 of the main engine, and a background has it");
    };
    EngineId::Main.modify_control(|control| control.with_layer_3d(true));
    layer.show(BackgroundControl::from_bits(0).with_priority(1));
    let blend = EngineId::Main.registers().blend.read();
    if blend.effect() <= 1 {
        effects::mix(EngineId::Main, Planes::from_bits_retain(blend.top()));
    }
    core::mem::forget(layer);
}

/// What every kind of background can do. Dropping it hides the layer and frees its memory.
pub struct Background {
    pub(crate) engine: EngineId,
    pub(crate) layer: Layer,
    pieces: heapless::Vec<usize, 2>,
    first_color: Option<usize>,
}

impl Background {
    pub(crate) fn claim(engine: EngineId, layer: Layer, kind: Kind) -> Result<Self, VideoError> {
        state(engine).with(|state| {
            let mut layers = state.layers;
            let refuse = |reason: &'static str| Err(VideoError::Layer { layer, reason });
            if layers[layer as usize].replace(kind).is_some() {
                let has_3d = layer == Layer::L0 && engine.registers().control.read().layer_3d();
                return refuse(if has_3d { "is in use, by the 3D picture" } else { "is in use" });
            }
            let mode = match layers.map(|kind| kind.map(|kind| kind == Kind::Extended)) {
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
            Ok(Self { engine, layer, pieces: heapless::Vec::new(), first_color: None })
        })
    }

    /// Takes memory until the layer is dropped, and gives its offset.
    pub(crate) fn allocate(
        &mut self,
        bytes: usize,
        align: usize,
        within: Range<usize>,
    ) -> Result<usize, VideoError> {
        let start = state(self.engine)
            .with(|state| state.memory.allocator.allocate(MEMORY, bytes, align, within))?;
        self.pieces.push(start).expect("a layer has a map and tiles at most");
        Ok(start)
    }

    /// Takes room for a map, and gives its [`BackgroundControl::map_base`].
    pub(crate) fn allocate_map(&mut self, cells: usize) -> Result<(u8, VideoMemory), VideoError> {
        let start = self.allocate(2 * cells, MAP_BASE, 0..32 * MAP_BASE)?;
        Ok(((start / MAP_BASE) as u8, self.engine.background_memory(start, 2 * cells)))
    }

    /// Takes room for tiles, and gives its [`BackgroundControl::tile_base`] and first tile number.
    pub(crate) fn allocate_tiles(
        &mut self,
        count: usize,
        tile_bytes: usize,
    ) -> Result<(u8, u16, VideoMemory), VideoError> {
        // A map reaches 1,024 tiles from the base. A set that may start anywhere past a base and
        // still be in reach need not waste the room up to the next one.
        let bytes = count * tile_bytes;
        let align = if TILE_BASE + bytes <= 1024 * tile_bytes { tile_bytes } else { TILE_BASE };
        let start = self.allocate(bytes, align, 0..16 * TILE_BASE)?;
        let first = (start % TILE_BASE / tile_bytes) as u16;
        Ok(((start / TILE_BASE) as u8, first, self.engine.background_memory(start, bytes)))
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

    pub(crate) fn show(&self, control: BackgroundControl) {
        self.engine.modify_background(self.layer, |_| control);
        self.engine.set_offset(self.layer, 0, 0);
        self.set_visible(true);
    }

    /// The layer that this is on.
    pub fn layer(&self) -> Layer {
        self.layer
    }

    /// Shows or hides the layer. It starts shown.
    #[doc(alias("bgShow", "bgHide"))]
    pub fn set_visible(&self, visible: bool) {
        let bit = self.layer as u8;
        self.engine.modify_control(|control| {
            control.with_layers(control.layers() & !(1 << bit) | u8::from(visible) << bit)
        });
    }

    /// Sets the depth, from 0 in front to 3 at the back. A layer starts at 0, and the 3D picture
    /// at 1. Panics above 3.
    #[doc(alias = "bgSetPriority")]
    #[track_caller]
    pub fn set_priority(&self, priority: u8) {
        self.engine.modify_background(self.layer, |control| control.with_priority(priority));
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        self.set_visible(false);
        state(self.engine).with(|state| {
            state.layers[self.layer as usize] = None;
            self.pieces.iter().for_each(|&start| state.memory.allocator.free(start));
            self.first_color.into_iter().for_each(|first| state.colors.free(first));
        });
    }
}
