//! The ARM7, whose real drivers run over stand-in chips, and its ties to the rest.

use alloc::boxed::Box;
use alloc::vec::Vec;

use ferrids_arm7::stand_in::{self, Arm7, Surroundings};

use super::beam::FRAME_TICKS;
use super::ram::Ram;
use super::{Next, Outside, Shown};

#[repr(C, align(32))]
struct SharedMemory([u8; 0x1_0000]);

pub(super) struct Arm7Side {
    pub arm7: Arm7,
    shared: *mut u8,
    /// The ARM9's own bits of `IPCSYNC`.
    pub sync: u16,
    sound: Vec<[i16; 2]>,
}

pub(super) struct Around<'a> {
    pub ram: &'a mut Ram,
    pub outside: &'a mut dyn Outside,
    pub next: &'a mut Next,
}

impl Surroundings for Around<'_> {
    fn bytes(&mut self, address: u32) -> &mut [u8] {
        self.ram.bytes(address)
    }

    fn sleep(&mut self) -> stand_in::Controls {
        let sound = &[[0; 2]; (FRAME_TICKS / 1024) as usize];
        *self.next = self.outside.end_frame(Shown { video: None, sound });
        self.next.controls.for_arm7()
    }

    fn time(&self) -> Option<[u8; 7]> {
        self.outside.time()
    }

    fn number(&self) -> u8 {
        self.outside.number()
    }
}

impl Arm7Side {
    pub(super) fn start(ram: &mut Ram, outside: &mut dyn Outside) -> Self {
        let shared = Box::into_raw(Box::new(SharedMemory([0; _]))).cast();
        let around = &mut Around { ram, outside, next: &mut Next::default() };
        // SAFETY: the memory is as large and as aligned as it must be, zeroed, and never freed.
        let arm7 = unsafe { Arm7::start(shared, around) };
        Self { arm7, shared, sync: 0, sound: Vec::new() }
    }

    pub(super) fn shared_memory(&self) -> *mut u8 {
        self.shared
    }

    pub(super) fn next_event(&self) -> u64 {
        self.arm7.next_event()
    }

    /// What has played since the last call.
    pub(super) fn take_sound(&mut self) -> &[[i16; 2]] {
        self.sound.clear();
        self.arm7.take_sound(&mut self.sound);
        &self.sound
    }

    pub(super) fn read_sync(&self) -> u16 {
        self.sync | self.arm7.sync()
    }
}
