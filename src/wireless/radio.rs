//! The radio, as a broadcast of datagrams that may be lost. The ARM7 drives it.

pub use ferrids_arm7::RadioState as State;
use ferrids_arm7::{RadioLink, RadioRequest};

use crate::seam::bus;
use crate::system::{Global, arm7, link};

arm7::part!(fn require_driver = __ferrids_arm7_radio);

/// The most bytes in a datagram.
pub const LONGEST: usize = RadioLink::LONGEST;

/// How often the radio has been switched on.
static SESSIONS: Global<u32> = Global::new(0);

/// Why the radio was not switched on. Nothing has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// `cargo ferrids` runs the ROM on a core, which might broadcast on the computer's network.
    Missing,
    /// The firmware's calibration is blank or damaged.
    Calibration,
    /// The firmware does not allow the channel.
    Channel,
    /// There is another [`Radio`].
    InUse,
}

/// The radio, which is switched off when this is dropped. What was queued by then is still sent.
#[derive(Debug)]
pub struct Radio {
    /// None if it is [unplugged](Self::unplugged).
    session: Option<u32>,
    address: [u8; 6],
}

fn shared() -> &'static RadioLink {
    require_driver();
    // SAFETY: in a game that reaches this, the ARM7 sets up this uncached memory before `main` runs,
    // and every field is volatile.
    unsafe { bus::shared(RadioLink::ADDRESS) }
}

impl Radio {
    /// Asks for it, and does not wait. It hears only consoles with the same `channel` and `network`.
    pub fn on(channel: u8, network: u32) -> Result<Self, Refusal> {
        // The tool marks every ROM before a core starts it, and only this function asks for power.
        if link::has_reader() {
            return Err(Refusal::Missing);
        }
        let shared = shared();
        if !shared.allows(channel) {
            let is_calibrated = shared.channels.get() != 0;
            return Err(if is_calibrated { Refusal::Channel } else { Refusal::Calibration });
        }
        let session = SESSIONS.with(|session| {
            if shared.request.get().is_some() {
                return Err(Refusal::InUse);
            }
            *session = session.wrapping_add(1);
            shared.incoming.clear();
            shared.request.set(Some(RadioRequest { session: *session, network, channel }));
            Ok(*session)
        })?;
        arm7::wake();
        Ok(Self { session: Some(session), address: shared.address.get() })
    }

    /// This console's, which no other has.
    pub fn address(&self) -> [u8; 6] {
        self.address
    }

    /// It is `Starting` at first, and again when the lid opens.
    pub fn state(&self) -> State {
        let (seen, state) = shared().report.get();
        match self.session {
            Some(session) if session == seen => state,
            Some(_) => State::Starting,
            None => State::On,
        }
    }

    /// Queues a datagram for every console in range, unless the radio is not on, or has no room for it.
    pub fn send(&mut self, datagram: &[u8]) -> bool {
        let is_queued = self.state() == State::On && shared().outgoing.send(self.address, datagram);
        if is_queued {
            arm7::wake();
        }
        is_queued
    }

    /// Takes the oldest datagram that fits `into`, and gives its sender and its length.
    pub fn receive(&mut self, into: &mut [u8]) -> Option<([u8; 6], usize)> {
        shared().incoming.receive(into)
    }

    /// For the benchmark, which plays the ARM7's part on the real rings: a radio that seems on, and is
    /// never powered. There must be no real one meanwhile.
    pub fn unplugged(address: [u8; 6]) -> Self {
        Self { session: None, address }
    }

    /// Has an unplugged radio hear a datagram, if there is room.
    pub fn feed(sender: [u8; 6], datagram: &[u8]) -> bool {
        shared().incoming.send(sender, datagram)
    }

    /// Takes the oldest datagram that an unplugged radio has sent.
    pub fn drain(into: &mut [u8]) -> Option<usize> {
        shared().outgoing.receive(into).map(|(_, length)| length)
    }
}

impl Drop for Radio {
    fn drop(&mut self) {
        if self.session.is_some() {
            shared().request.set(None);
            arm7::wake();
        }
    }
}
