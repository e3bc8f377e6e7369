//! Passing values between two processors that have no atomic instruction in common.
//!
//! Each word has one writer. Volatile accesses stay in order, and so do uncached ones on both cores.

use core::mem::MaybeUninit;

use vcell::VolatileCell;

/// The message was not sent. Those before it are unharmed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct QueueFull;

/// Up to `N` messages, from one sender to one receiver. `N` is a power of two.
#[repr(C)]
pub struct Queue<T, const N: usize> {
    sent: VolatileCell<u32>,
    received: VolatileCell<u32>,
    slots: [VolatileCell<MaybeUninit<T>>; N],
}

impl<T: Copy, const N: usize> Queue<T, N> {
    /// Empty.
    pub const fn new() -> Self {
        const { assert!(N.is_power_of_two()) };
        Self {
            sent: VolatileCell::new(0),
            received: VolatileCell::new(0),
            slots: [const { VolatileCell::new(MaybeUninit::uninit()) }; N],
        }
    }

    /// How many more messages fit, at least.
    pub fn room(&self) -> usize {
        N - self.sent.get().wrapping_sub(self.received.get()) as usize
    }

    /// How many messages have been sent in all.
    pub fn sent(&self) -> u32 {
        self.sent.get()
    }

    /// Adds a message, and gives how many have been sent in all.
    pub fn send(&self, message: T) -> Result<u32, QueueFull> {
        if self.room() == 0 {
            return Err(QueueFull);
        }
        let sent = self.sent.get();
        self.slots[sent as usize % N].set(MaybeUninit::new(message));
        self.sent.set(sent.wrapping_add(1));
        Ok(sent.wrapping_add(1))
    }

    /// Takes the oldest message.
    pub fn receive(&self) -> Option<T> {
        let received = self.received.get();
        (received != self.sent.get()).then(|| {
            // SAFETY: `send` filled this slot before it counted it.
            let message = unsafe { self.slots[received as usize % N].get().assume_init() };
            self.received.set(received.wrapping_add(1));
            message
        })
    }
}

impl<T: Copy, const N: usize> Default for Queue<T, N> {
    fn default() -> Self {
        Self::new()
    }
}

/// A value that one processor replaces and the other reads, never half of each.
#[repr(C)]
pub struct Latest<T> {
    /// Its lowest bit is the copy to read; the writer fills the other.
    version: VolatileCell<u32>,
    /// A copy that is read as it is written may be no valid `T`.
    copies: [VolatileCell<MaybeUninit<T>>; 2],
}

impl<T: Copy> Latest<T> {
    /// With a first value.
    pub const fn new(value: T) -> Self {
        Self {
            version: VolatileCell::new(0),
            copies: [
                VolatileCell::new(MaybeUninit::new(value)),
                VolatileCell::new(MaybeUninit::uninit()),
            ],
        }
    }

    /// Replaces the value.
    pub fn set(&self, value: T) {
        let next = self.version.get().wrapping_add(1);
        self.copies[next as usize % 2].set(MaybeUninit::new(value));
        self.version.set(next);
    }

    /// The value. It never waits for the writer.
    pub fn get(&self) -> T {
        loop {
            let version = self.version.get();
            let value = self.copies[version as usize % 2].get();
            if self.version.get() == version {
                // SAFETY: the writer filled this copy before it named it, and has not moved on.
                return unsafe { value.assume_init() };
            }
        }
    }
}
