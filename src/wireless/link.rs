//! The protocol on the radio: all of the game's handle that does not depend on its types.

use core::cell::{Cell, RefCell, RefMut};
use core::marker::PhantomData;

use super::checksum::{mix, mix_bytes};
use super::datagram::Address;
use super::event::WirelessError;
use super::radio::{Radio, Refusal, State};
use super::station::{Air, Scratch, Station};
use crate::seam::{Local, program};
use crate::system::interrupt::scanline;
use crate::system::{frame_count, now, user_name};

/// Every country allows it.
const CHANNEL: u8 = 1;

/// The protocol's buffers, which are too large for a stack.
#[doc(hidden)]
pub struct Memory(Local<RefCell<(Station, Scratch)>>);

// SAFETY: only the one `Wireless` that has it touches it, and that is not `Sync`.
unsafe impl Sync for Memory {}

impl Memory {
    #[allow(clippy::new_without_default, reason = "it is only for statics")]
    pub const fn new() -> Self {
        Self(Local::new(RefCell::new((Station::new(), Scratch::new()))))
    }
}

static MEMORY: Memory = Memory::new();

/// For the benchmark: the bytes of those, and of the rings that the processors share.
#[doc(hidden)]
pub const BUFFERS: usize = size_of::<Memory>() + size_of::<ferrids_arm7::RadioLink>();

pub(super) struct Link {
    radio: Radio,
    memory: &'static Memory,
    /// The frame of the last update.
    frame: u32,
    nonce: u32,
    not_sync: PhantomData<Cell<()>>,
}

impl Air for Radio {
    fn send(&mut self, datagram: &[u8]) {
        Radio::send(self, datagram);
    }

    fn receive(&mut self, datagram: &mut [u8]) -> Option<(Address, usize)> {
        Radio::receive(self, datagram)
    }
}

impl Link {
    pub(super) fn on(types: &str) -> Result<Self, WirelessError> {
        let game =
            program().iter().fold(mix_bytes(0, types.as_bytes()), |sum, &word| mix(sum, word));
        match Radio::on(CHANNEL, game) {
            Ok(radio) => Ok(Self::new(radio, game, &MEMORY)),
            Err(Refusal::InUse) => Err(WirelessError::InUse),
            Err(_) => Err(WirelessError::NoRadio),
        }
    }

    fn new(radio: Radio, game: u32, memory: &'static Memory) -> Self {
        let (frame, nonce) = (frame_count().wrapping_sub(1), mix_bytes(game, &radio.address()));
        let link = Self { radio, memory, frame, nonce, not_sync: PhantomData };
        link.station().start(game, link.radio.address(), user_name());
        link
    }

    pub(super) fn unplugged(address: Address, memory: &'static Memory) -> Self {
        Self::new(Radio::unplugged(address), 0, memory)
    }

    pub(super) fn memory(&self) -> RefMut<'_, (Station, Scratch)> {
        self.memory.0.borrow_mut()
    }

    pub(super) fn station(&self) -> RefMut<'_, Station> {
        RefMut::map(self.memory(), |(station, _)| station)
    }

    /// A number that this console is unlikely to have had before, even in an earlier run.
    pub(super) fn nonce(&mut self) -> u32 {
        let time = now();
        let time = [time.year as u8, time.month, time.day, time.hour, time.minute, time.second];
        self.nonce = mix(mix(mix_bytes(self.nonce, &time), frame_count()), scanline().into());
        self.nonce
    }

    pub(super) fn update(&mut self) -> Result<(), WirelessError> {
        let frames = frame_count().wrapping_sub(self.frame);
        if frames > 0 {
            self.frame = self.frame.wrapping_add(frames);
            let (station, scratch) = &mut *self.memory.0.borrow_mut();
            station.update(frames, &mut self.radio, scratch);
        }
        if matches!(self.radio.state(), State::Broken) {
            Err(WirelessError::NoRadio)
        } else {
            Ok(())
        }
    }
}
