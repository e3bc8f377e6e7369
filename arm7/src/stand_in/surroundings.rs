//! What the ARM7 needs of the rest of the console.

/// The controls that only the ARM7 sees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Controls {
    /// X is held.
    pub x: bool,
    /// Y is held.
    pub y: bool,
    /// The lid is closed.
    pub lid_closed: bool,
    /// The pixel under the pen.
    pub pen: Option<[u8; 2]>,
}

/// Main RAM, and the world outside.
pub trait Surroundings {
    /// Main RAM from `address` to the end of the buffer that holds it. If there is none it is empty, which
    /// reads as zeros.
    ///
    /// No bit of an address is masked. But no buffer may wrap round, or lie in `0x0400_0000..0x0500_0000`,
    /// where the drivers find their registers.
    fn bytes(&mut self, address: u32) -> &mut [u8];

    /// The console sleeps for one frame of the outside world, and then these are the controls. No tick
    /// passes, and no sound is made.
    fn sleep(&mut self) -> Controls;

    /// What to start the clock at: the year from 2000, the month, the day, the weekday from Sunday, the
    /// hour, the minute and the second.
    fn time(&self) -> Option<[u8; 7]> {
        None
    }

    /// What tells this console from others, in its user's name and its radio's address. 0 is on its own.
    fn number(&self) -> u8 {
        0
    }
}

impl dyn Surroundings + '_ {
    /// Reads 1, 2 or 4 bytes of main RAM.
    pub fn load(&mut self, address: u32, bytes: usize) -> u32 {
        self.bytes(address).iter().take(bytes).rfold(0, |word, &byte| word << 8 | u32::from(byte))
    }

    /// Writes to main RAM. What no buffer holds is lost.
    pub(super) fn store(&mut self, address: u32, bytes: &[u8]) {
        let memory = self.bytes(address);
        let length = memory.len().min(bytes.len());
        memory[..length].copy_from_slice(&bytes[..length]);
    }
}
