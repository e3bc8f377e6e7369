//! What texture memory must know of the engine: the bound texture, and how many frames have ended.

use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use crate::gx::{Opcode, PaletteBase, TexImageParam};
use crate::regs;
use crate::seam::Local;
use crate::system::dma;

static TEXTURE: Local<AtomicU32> = Local::new(AtomicU32::new(0));
static PALETTE: Local<AtomicU32> = Local::new(AtomicU32::new(0));
static FLUSHES: Local<AtomicU32> = Local::new(AtomicU32::new(0));

/// Follows a command of one parameter. For all but three, this compiles to nothing.
#[inline(always)]
pub(super) fn note(opcode: Opcode, word: u32) {
    match opcode {
        Opcode::TexImageParam => TEXTURE.store(word, Relaxed),
        Opcode::PaletteBase => PALETTE.store(word, Relaxed),
        Opcode::SwapBuffers => FLUSHES.store(flushes().wrapping_add(1), Relaxed),
        _ => {}
    }
}

#[inline]
pub(crate) fn flushes() -> u32 {
    FLUSHES.load(Relaxed)
}

pub(crate) fn texture() -> (TexImageParam, PaletteBase) {
    (TexImageParam::from_bits(TEXTURE.load(Relaxed)), PaletteBase::from_bits(PALETTE.load(Relaxed)))
}

/// Changes the texture or the palette of later polygons. Only for when [`texture`] says that one is bound.
pub(crate) fn set(opcode: Opcode, word: u32) {
    dma::wait(dma::LIST_CHANNEL);
    note(opcode, word);
    // SAFETY: a `Gl` has set the engine up. No list is being sent, and texture memory is out of an
    // interrupt handler's reach, so this whole command falls between two others.
    unsafe { regs::port(opcode).write(word) };
}
