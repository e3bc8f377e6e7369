//! The ARM9's four DMA channels.

use alloc::vec::Vec;

use crate::register_value::system::DmaControl;

/// The values of `DmaControl::trigger`. There is no cartridge, so nothing pulls 5 or 6.
#[derive(Clone, Copy)]
pub(super) enum Trigger {
    AtOnce = 0,
    VBlank = 1,
    HBlank = 2,
    LineStart = 3,
    DisplayFifo = 4,
    GeometryFifo = 7,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Channel {
    /// `DMAxSAD`, `DMAxDAD` and `DMAxCNT`.
    pub(super) registers: [u32; 3],
    /// Where the transfer has got to.
    pub(super) source: u32,
    pub(super) destination: u32,
}

impl Channel {
    pub(super) fn control(&self) -> DmaControl {
        DmaControl::from_bits(self.registers[2])
    }

    pub(super) fn waits_for(&self, trigger: Trigger) -> bool {
        self.control().busy() && self.control().trigger() == trigger as u8
    }
}

#[derive(Default)]
pub(super) struct Channels {
    pub(super) channels: [Channel; 4],
    pub(super) fill: [u32; 4],
    /// Room for a display list on its way.
    pub(super) list: Vec<u32>,
}

impl Channels {
    /// `word` counts from the first channel's first register.
    pub(super) fn read(&self, word: usize) -> u32 {
        self.channels[word / 3].registers[word % 3]
    }

    /// After a fault, so that the crash's report does not meet it again.
    pub(super) fn abandon(&mut self, index: usize) {
        self.channels[index].registers[2] = 0;
    }
}
