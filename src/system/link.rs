//! The mailbox through which `cargo ferrids` reads a ROM's log and fate.
//!
//! The tool finds the [`Header`] in the ROM by its magic, fills in `reader` and `test`, and then
//! reads the emulated RAM after each frame. Memory works on every core; debug ports do not. A ROM
//! outlives the tool that built it, so a new layout needs a new magic.

use core::cell::UnsafeCell;
use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::{Relaxed, Release};

use crate::regs;
use crate::seam::Local;
use crate::system::{cache, cpu};

pub const MAGIC: [u8; 16] = *b"\xFEferrids link 1\0";
pub const RING_SIZE: usize = 8192;

/// Who reads the log.
#[repr(u32)]
pub enum Reader {
    /// No tool: text goes to the debug port.
    Nobody = 0,
    /// A tool that cannot write memory, and so cannot hold the ROM back when the ring is full.
    Watching = 1,
    /// A tool that updates `read`.
    Acknowledging = 2,
}

#[repr(u32)]
pub enum Status {
    Running = 0,
    Succeeded = 1,
    Failed = 2,
    Crashed = 3,
}

#[repr(C)]
pub struct Header {
    pub magic: [u8; 16],
    /// A [`Reader`].
    pub reader: AtomicU32,
    /// In a test ROM, 0 lists the tests, and n runs the nth.
    pub test: AtomicU32,
    /// A [`Status`].
    pub status: AtomicU32,
    /// The ring's address.
    pub ring: AtomicU32,
    /// Bytes ever logged, and ever read.
    pub written: AtomicU32,
    pub read: AtomicU32,
    /// What `written` was when a crash report began; until then, all ones.
    pub crash_at: AtomicU32,
}

static HEADER: Header = Header {
    magic: MAGIC,
    reader: AtomicU32::new(Reader::Nobody as u32),
    test: AtomicU32::new(0),
    status: AtomicU32::new(Status::Running as u32),
    ring: AtomicU32::new(0),
    written: AtomicU32::new(0),
    read: AtomicU32::new(0),
    crash_at: AtomicU32::new(u32::MAX),
};

struct Ring(UnsafeCell<[u8; RING_SIZE]>);

// SAFETY: only `write` touches the ring, with interrupts masked.
unsafe impl Sync for Ring {}

static RING: Local<Ring> = Local::new(Ring(UnsafeCell::new([0; RING_SIZE])));

/// The tool writes the header, so the optimiser must not think that it knows the contents.
fn header() -> &'static Header {
    core::hint::black_box(&HEADER)
}

pub(crate) fn write(text: &[u8]) {
    let header = header();
    let reader = header.reader.load(Relaxed);
    cpu::masked(|| {
        // SAFETY: interrupts are masked, and nothing in here can call back.
        let ring = unsafe { &mut *RING.0.get() };
        if reader == Reader::Nobody as u32 {
            // An emulator reads the string from the bus, so it cannot stay in DTCM.
            for piece in text.chunks(255) {
                ring[..piece.len()].copy_from_slice(piece);
                ring[piece.len()] = 0;
                cache::flush(&ring[..=piece.len()]);
                // SAFETY: a console ignores the port.
                unsafe { regs::DEBUG_STRING_OUT.write(cache::address(&ring[..=piece.len()])) };
            }
            return;
        }
        header.ring.store(ring.as_ptr().expose_provenance() as u32, Relaxed);
        for &byte in text {
            let written = header.written.load(Relaxed);
            while reader == Reader::Acknowledging as u32
                && written.wrapping_sub(header.read.load(Relaxed)) >= RING_SIZE as u32
            {}
            ring[written as usize % RING_SIZE] = byte;
            header.written.store(written.wrapping_add(1), Release);
        }
    });
}

pub(crate) fn has_reader() -> bool {
    header().reader.load(Relaxed) != Reader::Nobody as u32
}

pub(crate) fn begin_crash_report() {
    header().crash_at.store(header().written.load(Relaxed), Relaxed);
}

pub(crate) fn report(status: Status) {
    header().status.store(status as u32, Release);
}

pub(crate) fn chosen_test() -> usize {
    header().test.load(Relaxed) as usize
}
