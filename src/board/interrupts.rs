//! The ARM9's interrupt controller.

pub(super) const IRQ_SYNC: u32 = 1 << 16;
const IRQ_KEYS: u32 = 1 << 12;

#[derive(Default)]
pub(super) struct Interrupts {
    pub(super) master: bool,
    pub(super) enabled: u32,
    pub(super) pending: u32,
    /// `KEYCNT`
    pub(super) keys: u16,
}

impl Interrupts {
    #[inline]
    pub(super) fn is_due(&self) -> bool {
        self.master && self.enabled & self.pending != 0
    }

    pub(super) fn watch_keys(&mut self, held: u16) {
        let (chosen, wants_all) = (self.keys & 0x3FF, self.keys & 1 << 15 != 0);
        let is_met = if wants_all { held & chosen == chosen } else { held & chosen != 0 };
        if is_met && self.keys & 1 << 14 != 0 {
            self.pending |= IRQ_KEYS;
        }
    }
}
