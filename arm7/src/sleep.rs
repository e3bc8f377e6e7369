//! How the processors agree to sleep. Only the ARM7 can stop the console, but only the ARM9 can switch
//! the screens off, and it alone knows when a flashcart is in the middle of a command.

use vcell::VolatileCell;

/// Where the ARM7 is on its way into sleep and out again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum SleepStage {
    /// The screens are to be on.
    Awake,
    /// The ARM9 is to switch them off, interrupt the ARM7, and do nothing more until the next stage.
    Drowsy,
    /// Sleep is over. The game runs, but the screens stay off while the power settles.
    Waking,
}

/// What the processors share of sleep.
#[repr(C)]
pub struct SleepLink {
    /// From the ARM7.
    pub stage: VolatileCell<SleepStage>,
    /// From the ARM9: whether it has switched the screens off.
    pub screens_off: VolatileCell<bool>,
    /// From the ARM9: whether a DLDI driver is running.
    pub card_busy: VolatileCell<bool>,
}

impl SleepLink {
    pub(crate) fn new() -> Self {
        Self {
            stage: VolatileCell::new(SleepStage::Awake),
            screens_off: VolatileCell::new(false),
            card_busy: VolatileCell::new(false),
        }
    }
}
