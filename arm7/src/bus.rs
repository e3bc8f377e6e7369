//! What the drivers need from the processor, so that tests can put stand-in chips behind them.

/// The ARM7's view of the console.
pub trait Bus {
    /// Reads 1, 2 or 4 bytes.
    fn read(&mut self, address: u32, bytes: usize) -> u32;
    /// Writes 1, 2 or 4 bytes.
    fn write(&mut self, address: u32, bytes: usize, value: u32);
    /// Waits for at least so many microseconds.
    fn delay(&mut self, microseconds: u32);
    /// Stops the console's clocks until an enabled interrupt is pending.
    fn sleep(&mut self);
}
