//! The board's bus.

use core::cell::UnsafeCell;
use core::mem::transmute_copy;
use core::ops::Deref;

use ferrids_arm7::Page;

use super::{CONSOLE, socket, with_board};

/// Whether this thread is a console.
#[inline]
pub(crate) fn has_console() -> bool {
    CONSOLE.get().is_some()
}

pub(crate) fn print_without_console(text: core::fmt::Arguments<'_>) {
    std::print!("{text}");
}

/// A reference to a register points in here, and its place says which register it is. Nothing reads
/// or writes the memory itself.
#[repr(C, align(16))]
struct Names(UnsafeCell<[u8; BLOCKS.len() * BLOCK]>);

// SAFETY: it is never accessed.
unsafe impl Sync for Names {}

static NAMES: Names = Names(UnsafeCell::new([0; _]));

/// The parts of the bus that have registers.
const BLOCKS: [usize; 3] = [0x0400_0000, 0x0410_0000, 0x04FF_8000];
const BLOCK: usize = 0x8000;

/// # Safety
/// `T` is made of this module's cells, and lays out the registers at `address`.
#[inline]
pub(crate) unsafe fn cells<T>(address: usize) -> &'static T {
    let block = BLOCKS.iter().position(|&start| start == address - address % BLOCK);
    let offset = block.expect("it is a register's address") * BLOCK + address % BLOCK;
    // SAFETY: it lies within `NAMES`, as well aligned as the address, and zeros are a value of any cell.
    unsafe { &*NAMES.0.get().cast::<u8>().add(offset).cast() }
}

/// The address of registers that came from [`cells`].
#[inline]
pub(crate) fn address_of<T>(cells: &T) -> usize {
    let offset = core::ptr::from_ref(cells).addr() - NAMES.0.get().addr();
    BLOCKS[offset / BLOCK] + offset % BLOCK
}

/// # Safety
/// `address` is in the uncached end of main RAM, and holds a `T` that is sound to share.
#[inline]
#[track_caller]
pub(crate) unsafe fn shared<T>(address: usize) -> &'static T {
    // A game may be waiting for the ARM7 to write there.
    let start = with_board(|board| board.spend(8).map(|()| board.shared_memory()));
    // SAFETY: the board never frees that memory, and the caller vouches for the rest.
    unsafe { &*start.add(address - Page::ADDRESS).cast() }
}

/// # Safety
/// As for a volatile read of 1, 2 or 4 bytes.
#[inline]
#[track_caller]
pub(crate) unsafe fn read<T: Copy>(address: usize) -> T {
    let bytes = u64::from(read_bits(address as u32, size_of::<T>())).to_le_bytes();
    // SAFETY: the caller vouches that these bits are a `T`.
    unsafe { transmute_copy(&bytes) }
}

/// # Safety
/// As for a volatile write of 1, 2 or 4 bytes.
#[inline]
#[track_caller]
pub(crate) unsafe fn write<T: Copy>(address: usize, value: T) {
    // SAFETY: each is no larger than `T`. One that is larger than a word is an address on the bus.
    let bits = unsafe {
        match size_of::<T>() {
            1 => transmute_copy::<T, u8>(&value).into(),
            2 => transmute_copy::<T, u16>(&value).into(),
            _ => transmute_copy::<T, u32>(&value),
        }
    };
    write_bits(address as u32, size_of::<T>().min(4), bits);
}

/// Writes blocks of 16-bit pixels from `address` on, up to the first block with one that is transparent.
/// Gives how many it wrote.
///
/// # Safety
/// As for volatile writes of all the words.
#[track_caller]
pub(crate) unsafe fn write_opaque_blocks(address: usize, blocks: &[[u32; 8]]) -> usize {
    let is_opaque = |block: &&[u32; 8]| block.iter().all(|pair| !pair & 0x8000_8000 == 0);
    let count = blocks.iter().take_while(is_opaque).count();
    for (index, &pair) in blocks[..count].as_flattened().iter().enumerate() {
        write_bits((address + 4 * index) as u32, 4, pair);
    }
    count
}

#[track_caller]
fn read_bits(address: u32, bytes: usize) -> u32 {
    match socket::read(address, bytes) {
        Some(bits) => bits,
        None => with_board(|board| board.read(address, bytes)),
    }
}

#[track_caller]
fn write_bits(address: u32, bytes: usize, bits: u32) {
    if !socket::write(address, bytes, bits) {
        with_board(|board| board.write(address, bytes, bits));
    }
}

macro_rules! cell {
    ($name:ident: $($method:ident)*) => {
        #[doc = concat!("The host's stand-in for [`volatile_register::", stringify!($name), "`].")]
        #[repr(transparent)]
        pub struct $name<T: Copy>(volatile_register::$name<T>);

        impl<T: Copy> $name<T> {
            $(cell!($method);)*
        }

        /// So that a function which takes the original compiles on the host too.
        impl<T: Copy> Deref for $name<T> {
            type Target = volatile_register::$name<T>;
            #[track_caller]
            fn deref(&self) -> &Self::Target {
                panic!("the host cannot follow a `volatile_register` cell: pass the `regs::Register`")
            }
        }
    };
    (read) => {
        /// Reads the register.
        #[inline]
        #[track_caller]
        pub fn read(&self) -> T {
            // SAFETY: any bits are a value of a register.
            unsafe { read(address_of(self)) }
        }
    };
    (write) => {
        /// Writes the register.
        ///
        /// # Safety
        /// It can break what a driver relies on.
        #[inline]
        #[track_caller]
        pub unsafe fn write(&self, value: T) {
            // SAFETY: the caller vouches for it.
            unsafe { write(address_of(self), value) }
        }
    };
    (modify) => {
        /// Reads the register, and writes what `change` makes of that.
        ///
        /// # Safety
        /// It can break what a driver relies on.
        #[inline]
        #[track_caller]
        pub unsafe fn modify<F: FnOnce(T) -> T>(&self, change: F) {
            // SAFETY: the caller vouches for it.
            unsafe { self.write(change(self.read())) }
        }
    };
}

cell!(RO: read);
cell!(RW: read write modify);
cell!(WO: write);
