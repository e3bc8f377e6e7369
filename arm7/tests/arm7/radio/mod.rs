//! The radio's driver, on a stand-in that takes only what GBATEK allows.

mod frames;
mod power;

use ferrids_arm7::{Bus, RadioLink, RadioRequest, RadioState};

use crate::console::*;

const IF: u32 = 0x0400_0214;
const OURS: [u8; 6] = [0x00, 0x16, 0x56, 1, 2, 3];
const THEIRS: [u8; 6] = [0x00, 0x09, 0xBF, 9, 8, 7];
const NETWORK: u32 = 0x4433_2211;
const BSSID: [u8; 6] = [2, b'f', 0x11, 0x22, 0x33, 0x44];

/// A data frame as 802.11 lays it out, with a datagram as `docs/host.md` does.
fn frame(from: [u8; 6], datagram: &[u8]) -> Vec<u8> {
    let length = (datagram.len() as u16).to_le_bytes();
    [&[8, 0, 0, 0][..], &[0xFF; 6], &from, &BSSID, &[0, 0], &length, &[0, 0], datagram].concat()
}

fn datagram_of(frame: &[u8]) -> &[u8] {
    &frame[28..][..u16::from_le_bytes([frame[24], frame[25]]).into()]
}

struct Player {
    console: Console,
    link: &'static RadioLink,
    session: u32,
}

impl Player {
    /// `damage` is given the firmware, after it has been calibrated.
    fn with(setup: Setup, chip: RfChip, damage: impl FnOnce(&mut [u8])) -> Self {
        let mut chips = Chips::new(setup);
        chips.radio = Radio::new(chip);
        chips.flash.calibrate(chip, OURS);
        damage(&mut chips.flash.0);
        let mut console = Console::start(chips);
        // Loaders leave anything there, and the rings' counts are about to wrap.
        let memory = vec![0xFFFF_FF00_u32; size_of::<RadioLink>() / 4].leak();
        // SAFETY: it is as large and as aligned as a link, of which any bytes are a value.
        let link = unsafe { &*memory.as_mut_ptr().cast() };
        console.service.start_radio(&mut console.chips, link, setup.1);
        Self { console, link, session: 0 }
    }

    fn off(setup: Setup) -> Self {
        Self::with(setup, RfChip::Mm3218, |_| ())
    }

    fn on(setup: Setup) -> Self {
        let mut player = Self::off(setup);
        player.ask(Some(1));
        assert_eq!(player.frames(10), RadioState::On);
        player
    }

    fn radio(&mut self) -> &mut Radio {
        &mut self.console.chips.radio
    }

    fn ask(&mut self, channel: Option<u8>) {
        self.session += 1;
        let session = self.session;
        self.link.request.set(channel.map(|channel| RadioRequest {
            session,
            network: NETWORK,
            channel,
        }));
        self.console.interrupt(1 << 16);
    }

    /// Serves the radio's interrupts, and no others, for so long.
    fn wait(&mut self, microseconds: u32) {
        for _ in 0..microseconds.div_ceil(500) {
            self.console.chips.delay(500);
            self.serve();
        }
    }

    fn serve(&mut self) {
        if self.console.chips.peek(IF, 4) & 1 << 24 != 0 {
            self.console.interrupt(1 << 24);
        }
    }

    fn frames(&mut self, count: usize) -> RadioState {
        self.console.frames(count);
        self.link.report.get().1
    }

    fn send(&mut self, datagram: &[u8]) {
        assert!(self.link.outgoing.send(OURS, datagram));
        self.console.interrupt(1 << 16);
    }

    fn sent(&mut self) -> Vec<Vec<u8>> {
        self.radio().sent.drain(..).map(|frame| datagram_of(&frame.bytes).into()).collect()
    }

    /// Puts a frame in the hardware's ring.
    fn hear(&mut self, channel: u8, bytes: &[u8]) {
        self.console.chips.with_radio(|it| it.hear(&Transmission { channel, bytes: bytes.into() }));
    }

    fn received(&mut self) -> Vec<([u8; 6], Vec<u8>)> {
        self.serve();
        let mut buffer = [0; 512];
        let next =
            || self.link.incoming.receive(&mut buffer).map(|(from, n)| (from, buffer[..n].into()));
        std::iter::from_fn(next).collect()
    }

    #[track_caller]
    fn assert_works(&mut self, channel: u8) {
        self.hear(channel, &frame(THEIRS, b"hello"));
        assert_eq!(self.received(), [(THEIRS, b"hello".into())]);
        self.send(b"there");
        self.wait(1000);
        assert_eq!(self.radio().sent[0].channel, channel);
        assert_eq!(self.sent(), [b"there"]);
    }
}
