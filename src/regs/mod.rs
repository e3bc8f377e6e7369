//! The ARM9's registers, in address order, typed by value and by access.
//!
//! The drivers are the safe way to these. Reading is safe; writing is `unsafe`, since it can break
//! what a driver relies on, or lock the 3D engine up. The maths unit, at 0x4000280, belongs to
//! [`math`](crate::math). On the host they are a `host::Machine`'s, and an access from outside one
//! panics.
//!
//! ```no_run
//! use ferrids::{gx::VertexColor, math::Rgb15, regs};
//! let busy = regs::GXSTAT.read().busy();
//! // SAFETY: a colour cannot upset the engine.
//! unsafe { regs::COLOR.write(VertexColor::new(Rgb15::RED)) };
//! ```
//!
//! A write-only register has no `read`:
//!
//! ```compile_fail,E0599
//! let attributes = ferrids::regs::POLYGON_ATTR.read();
//! ```

mod blocks;

use core::marker::PhantomData;
use core::ops::Deref;

pub use blocks::{
    AffineRegisters, DisplayRegisters, DmaRegisters, NewDmaRegisters, TimerRegisters,
};

use crate::gx::{
    ClearColor, DifAmb, GeometryStatus, LightColor, LightVector, Normal, Opcode, PaletteBase,
    PolygonAttr, RamCount, RenderControl, SpeEmi, SwapBuffers, TexCoord, TexImageParam, Vertex10,
    VertexColor, VertexDiff, VertexPair, Viewport,
};
use crate::math::{F32, Rgb15};
pub use crate::register_value::display::{
    BackgroundControl, BlendControl, BlendWeights, CaptureControl, DisplayControl, DisplayStatus,
    MasterBrightness, VramControl,
};
pub use crate::register_value::system::{DmaControl, PowerControl, TimerControl};
use crate::seam::bus::{self, RO, RW, WO};
use crate::seam::cache;

/// A hardware register, or a block of them, at its address. `T` says what it holds, and whether it
/// can be read, written or both.
///
/// It is for what no driver offers. Many registers cannot be read back, so a driver keeps its own
/// copy of them, and a write here leaves that copy wrong.
///
/// ```
/// use ferrids::regs;
///
/// assert_eq!(regs::VCOUNT.address(), 0x0400_0006);
///
/// fn is_between_frames() -> bool {
///     regs::VCOUNT.read() >= 192
/// }
/// ```
pub struct Register<T>(usize, PhantomData<fn() -> T>);

impl<T> Register<T> {
    /// The address on the ARM9's bus.
    pub const fn address(&self) -> usize {
        self.0
    }

    #[inline(always)]
    pub(crate) fn get(&self) -> &'static T {
        // SAFETY: every `Register` is made in this file, with the address of its cells.
        unsafe { bus::cells(self.0) }
    }
}

impl<T: 'static> Deref for Register<T> {
    type Target = T;
    #[inline(always)]
    fn deref(&self) -> &T {
        self.get()
    }
}

/// Reads a `u8`, a `u16` or a `u32` from a register or from video memory. In a ROM it is a volatile
/// read. Unlike a raw pointer, it works on the host too.
///
/// # Safety
/// The address must be aligned, and reading it must upset no driver.
#[inline(always)]
#[track_caller]
pub unsafe fn read<T: Copy + From<u8> + Into<u32>>(address: usize) -> T {
    // SAFETY: the caller vouches for the address, and the bounds leave only integers.
    unsafe { bus::read(address) }
}

/// Writes as [`read`] reads. Video memory ignores a `u8`, and on the host that stops the game.
///
/// ```no_run
/// // SAFETY: the first colour of the main engine's palette is only the backdrop.
/// unsafe { ferrids::regs::write(0x0500_0000, 0x001F_u16) };
/// ```
///
/// # Safety
/// The address must be aligned, and writing it must upset no driver, and change no value of Rust's.
#[inline(always)]
#[track_caller]
pub unsafe fn write<T: Copy + From<u8> + Into<u32>>(address: usize, value: T) {
    // SAFETY: the caller vouches for it.
    unsafe { bus::write(address, value) }
}

/// Writes `data` back from the cache, which DMA cannot see, and gives its address for [`DMA`]. Panics
/// if it is on the stack or elsewhere in TCM, which DMA cannot reach.
///
/// On the host, a transfer from memory that has changed since this call stops the game.
#[doc(alias = "DC_FlushRange")]
#[track_caller]
pub fn flush<T>(data: &[T]) -> u32 {
    assert!(cache::is_in_main_ram(data), "DMA cannot reach the stack, or any other TCM");
    cache::flush(data);
    cache::address(data) as u32
}

/// The port of any command, untyped.
#[inline(always)]
pub(crate) const fn port(opcode: Opcode) -> Register<WO<u32>> {
    Register(opcode.port(), PhantomData)
}

macro_rules! registers {
    ($($address:expr => $name:ident: $type:ty, $doc:literal;)*) => {$(
        #[doc = $doc]
        pub const $name: Register<$type> = Register($address, PhantomData);
    )*};
}

registers! {
    0x0400_0000 => DISPLAY_A: DisplayRegisters, "The main 2D engine, from `DISPCNT` to `BLDY`.";
    0x0400_0004 => DISPSTAT: RW<DisplayStatus>, "Blanking flags and their interrupts.";
    0x0400_0006 => VCOUNT: RO<u16>, "The line being drawn, 0 to 262.";
    0x0400_0060 => DISP3DCNT: RW<RenderControl>, "The rendering engine's switches.";
    0x0400_0064 => DISPCAPCNT: RW<CaptureControl>, "Display capture.";
    0x0400_0068 => DISP_MMEM_FIFO: WO<u32>, "Two pixels for the main memory display.";
    0x0400_006C => MASTER_BRIGHT_A: RW<MasterBrightness>, "The main engine's fade.";
    0x0400_00B0 => DMA: [DmaRegisters; 4], "The DMA channels.";
    0x0400_00E0 => DMA_FILL: [RW<u32>; 4], "A word for each channel to fill from.";
    0x0400_0100 => TIMERS: [TimerRegisters; 4], "The timers.";
    0x0400_0130 => KEYINPUT: RO<u16>, "Ten buttons; a clear bit is a button held down.";
    0x0400_0132 => KEYCNT: RW<u16>, "The buttons' interrupt.";
    0x0400_0180 => IPCSYNC: RW<u16>, "Four bits to and from the ARM7, and its interrupt.";
    0x0400_0184 => IPCFIFOCNT: RW<u16>, "The FIFO to and from the ARM7.";
    0x0400_01A0 => AUXSPICNT: RW<u16>, "The game card's slot: its switch, mode and interrupt.";
    0x0400_01A4 => ROMCTRL: RW<u32>, "A transfer from the game card: its timings, size and state.";
    0x0400_01A8 => CARD_COMMAND: [WO<u32>; 2], "Eight bytes for the game card, the first lowest.";
    0x0400_0204 => EXMEMCNT: RW<u16>, "Which processor has each slot, and Slot-2's timing.";
    0x0400_0208 => IME: RW<u32>, "The master switch of interrupts.";
    0x0400_0210 => IE: RW<u32>, "The interrupts that are enabled.";
    0x0400_0214 => IF: RW<u32>, "The interrupts that are pending. Writing a bit clears it.";
    0x0400_0240 => VRAMCNT_A_TO_G: [WO<VramControl>; 7], "The roles of banks A to G.";
    0x0400_0248 => VRAMCNT_H_TO_I: [WO<VramControl>; 2], "The roles of banks H and I.";
    0x0400_0304 => POWCNT1: RW<PowerControl>, "Power to the engines, and the screen swap.";
    0x0400_0320 => RDLINES_COUNT: RO<u32>, "The fewest buffered lines last frame, less two.";
    0x0400_0330 => EDGE_COLOR: [WO<Rgb15>; 8], "An outline colour for each eight polygon IDs.";
    0x0400_0340 => ALPHA_TEST_REF: WO<u16>, "Pixels need an alpha above this, 0 to 31.";
    0x0400_0350 => CLEAR_COLOR: WO<ClearColor>, "The rear plane.";
    0x0400_0354 => CLEAR_DEPTH: WO<u16>, "The rear plane's depth, up to 0x7FFF.";
    0x0400_0356 => CLRIMAGE_OFFSET: WO<u16>, "The rear bitmap's scroll: x, then y, a byte each.";
    0x0400_0358 => FOG_COLOR: WO<u32>, "The fog's colour, with its alpha in bits 16 to 20.";
    0x0400_035C => FOG_OFFSET: WO<u16>, "The depth where the fog table starts, up to 0x7FFF.";
    0x0400_0360 => FOG_TABLE: [WO<u32>; 8], "32 densities from 0 to 127, a byte each.";
    0x0400_0380 => TOON_TABLE: [WO<Rgb15>; 32], "A colour for each level of red.";
    0x0400_0400 => GXFIFO: WO<u32>, "Packed commands and their parameters.";
    Opcode::MatrixMode.port() => MTX_MODE: WO<u32>, "A [`MatrixMode`](crate::gx::MatrixMode).";
    Opcode::Push.port() => MTX_PUSH: WO<u32>, "Any write pushes.";
    Opcode::Pop.port() => MTX_POP: WO<i32>, "Pops so many matrices.";
    Opcode::Store.port() => MTX_STORE: WO<u32>, "Stores in a slot.";
    Opcode::Restore.port() => MTX_RESTORE: WO<u32>, "Restores from a slot.";
    Opcode::Identity.port() => MTX_IDENTITY: WO<u32>, "Any write loads the identity.";
    Opcode::Load4x4.port() => MTX_LOAD_4X4: WO<F32>, "16 writes.";
    Opcode::Load4x3.port() => MTX_LOAD_4X3: WO<F32>, "12 writes.";
    Opcode::Mult4x4.port() => MTX_MULT_4X4: WO<F32>, "16 writes.";
    Opcode::Mult4x3.port() => MTX_MULT_4X3: WO<F32>, "12 writes.";
    Opcode::Mult3x3.port() => MTX_MULT_3X3: WO<F32>, "9 writes.";
    Opcode::Scale.port() => MTX_SCALE: WO<F32>, "3 writes.";
    Opcode::Translate.port() => MTX_TRANS: WO<F32>, "3 writes.";
    Opcode::Color.port() => COLOR: WO<VertexColor>, "The next vertices' colour.";
    Opcode::Normal.port() => NORMAL: WO<Normal>, "Lights the next vertices.";
    Opcode::TexCoord.port() => TEXCOORD: WO<TexCoord>, "The next vertices' texture coordinates.";
    Opcode::Vertex16.port() => VTX_16: WO<VertexPair>, "2 writes: x and y, then z.";
    Opcode::Vertex10.port() => VTX_10: WO<Vertex10>, "A vertex on a grid of 64ths.";
    Opcode::VertexXy.port() => VTX_XY: WO<VertexPair>, "A vertex with the last one's z.";
    Opcode::VertexXz.port() => VTX_XZ: WO<VertexPair>, "A vertex with the last one's y.";
    Opcode::VertexYz.port() => VTX_YZ: WO<VertexPair>, "A vertex with the last one's x.";
    Opcode::VertexDiff.port() => VTX_DIFF: WO<VertexDiff>, "A vertex close to the last one.";
    Opcode::PolygonAttr.port() => POLYGON_ATTR: WO<PolygonAttr>, "For the next `BEGIN_VTXS`.";
    Opcode::TexImageParam.port() => TEXIMAGE_PARAM: WO<TexImageParam>, "The texture.";
    Opcode::PaletteBase.port() => PLTT_BASE: WO<PaletteBase>, "The texture's palette.";
    Opcode::DifAmb.port() => DIF_AMB: WO<DifAmb>, "The diffuse and ambient colours.";
    Opcode::SpeEmi.port() => SPE_EMI: WO<SpeEmi>, "The specular and emission colours.";
    Opcode::LightVector.port() => LIGHT_VECTOR: WO<LightVector>, "A light's direction.";
    Opcode::LightColor.port() => LIGHT_COLOR: WO<LightColor>, "A light's colour.";
    Opcode::Shininess.port() => SHININESS: WO<u32>, "32 writes of four entries, lowest byte first.";
    Opcode::Begin.port() => BEGIN_VTXS: WO<u32>, "A [`Primitive`](crate::gx::Primitive).";
    Opcode::End.port() => END_VTXS: WO<u32>, "Ignored.";
    Opcode::SwapBuffers.port() => SWAP_BUFFERS: WO<SwapBuffers>, "Ends the frame.";
    Opcode::Viewport.port() => VIEWPORT: WO<Viewport>, "The part of the screen to draw in.";
    Opcode::BoxTest.port() => BOX_TEST: WO<VertexPair>, "3 writes: x, y, z, width, height, depth.";
    Opcode::PositionTest.port() => POS_TEST: WO<VertexPair>, "2 writes: x and y, then z.";
    Opcode::VectorTest.port() => VEC_TEST: WO<Normal>, "A direction to transform.";
    0x0400_0600 => GXSTAT: RW<GeometryStatus>, "The geometry engine's status.";
    0x0400_0604 => RAM_COUNT: RO<RamCount>, "Polygons and vertices stored so far.";
    0x0400_0610 => DISP_1DOT_DEPTH: WO<u16>, "The w, in 12.3, beyond which dots are dropped.";
    0x0400_0620 => POS_RESULT: [RO<F32>; 4], "The result of `POS_TEST`.";
    0x0400_0630 => VEC_RESULT: [RO<i16>; 3], "The result of `VEC_TEST`, with 12 fraction bits.";
    0x0400_0640 => CLIPMTX_RESULT: [RO<u32>; 16], "The position matrix times the projection.";
    0x0400_0680 => VECMTX_RESULT: [RO<u32>; 9], "The directional matrix.";
    0x0400_1000 => DISPLAY_B: DisplayRegisters, "The sub 2D engine, from `DISPCNT` to `BLDY`.";
    0x0400_106C => MASTER_BRIGHT_B: RW<MasterBrightness>, "The sub engine's fade.";
    0x0400_4000 => SCFG_A9ROM: RO<u16>, "Which BIOS is mapped: 1 in DSi mode, and otherwise 0.";
    0x0400_4004 => SCFG_CLK: RW<u16>, "In DSi mode, the clocks. Bit 0 doubles the ARM9's.";
    0x0400_4008 => SCFG_EXT9: RW<u32>, "In DSi mode, the revised circuits and the size of RAM.";
    0x0400_4104 => NDMA: [NewDmaRegisters; 4], "In DSi mode, four further DMA channels.";
    0x0410_0010 => CARD_DATA: RO<u32>, "The next word from the game card.";
    0x04FF_FA10 => DEBUG_STRING_OUT: WO<usize>, "An emulator prints the C string at this address.";
}
