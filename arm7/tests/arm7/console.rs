//! The drivers on stand-in chips, woken by the test.

pub use ferrids_arm7::stand_in::chips::*;
use ferrids_arm7::{Page, Requests, SdError, SdRequest, SdSlot, Service, SleepStage, Status};

/// What the ARM9 does about sleep at the end of a frame. It says whether it interrupts the ARM7.
pub fn follow_sleep(page: &Page) -> bool {
    let link = &page.sleep;
    let gets_ready = link.stage.get() == SleepStage::Drowsy && !link.card_busy.get();
    if gets_ready || link.stage.get() == SleepStage::Awake {
        link.screens_off.set(gets_ready);
    }
    gets_ready
}

/// The program, running on stand-in chips.
pub struct Console {
    pub chips: Chips,
    pub page: Page,
    pub service: Service,
    /// Whether the ARM9 has its interrupts masked.
    pub arm9_is_deaf: bool,
    sd_slot: SdSlot,
}

impl Console {
    pub fn new(setup: Setup) -> Self {
        Self::start(Chips::new(setup))
    }

    pub fn start(mut chips: Chips) -> Self {
        let mode = chips.setup.1;
        let service = Service::start(&mut chips, mode);
        Self {
            chips,
            page: service.page(),
            service,
            arm9_is_deaf: false,
            sd_slot: SdSlot::default(),
        }
    }

    pub fn request(&mut self, change: impl FnOnce(&mut Requests)) {
        let mut requests = self.page.requests.get();
        change(&mut requests);
        self.page.requests.set(requests);
        assert_eq!(self.interrupt(1 << 16), None);
    }

    pub fn sd(&mut self, request: SdRequest) -> Result<(), SdError> {
        self.page.sd_requests.send(request).unwrap();
        self.sd_slot.serve(&mut self.chips, &self.page, &mut self.service);
        self.page.sd_replies.receive().unwrap()
    }

    pub fn interrupt(&mut self, source: u32) -> Option<u32> {
        assert_ne!(self.chips.peek(0x0400_0210, 4) & source, 0);
        self.chips.poke(0x0400_0214, &source.to_le_bytes());
        self.service.serve(&mut self.chips, &self.page)
    }

    pub fn frames(&mut self, count: usize) -> Status {
        for _ in 0..count {
            self.chips.microseconds += 16_715;
            assert_eq!(self.interrupt(1 << 2), None);
            if !self.arm9_is_deaf && follow_sleep(&self.page) {
                assert_eq!(self.interrupt(1 << 16), None);
            }
            assert!(!self.chips.is_selected(), "a chip was left selected");
        }
        self.page.status.get()
    }
}
