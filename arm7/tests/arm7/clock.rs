//! Setting the clock, and hearing of each second.

use ferrids_arm7::{ClockLink, ClockRequest, Ending};

use crate::console::*;

const IRQ_CLOCK: u32 = 1 << 7;
const IRQ_SYNC: u32 = 1 << 16;

fn start() -> (Console, &'static ClockLink) {
    let (mut console, link) = (Console::new(DS), &*Box::leak(Box::default()));
    console.service.start_timekeeper(link);
    (console, link)
}

/// Whether the ARM9 has been interrupted since the last look.
fn interrupted(console: &mut Console) -> bool {
    let sync = console.chips.peek(0x0400_0180, 2);
    console.chips.poke(0x0400_0180, &[0, 0]);
    sync & 1 << 13 != 0
}

#[test]
fn a_time_is_stored_in_either_mode_and_the_weekday_follows_it() {
    // The chip starts on a Thursday, and calls it 4. These are a Thursday, a Saturday and a Sunday.
    let cases = [
        ([24, 2, 29, 23, 59, 58], [0x24, 0x02, 0x29, 4, 0x63, 0x59, 0x58], 0x51),
        ([0, 1, 1, 0, 0, 0], [0x00, 0x01, 0x01, 6, 0x00, 0x00, 0x00], 0x00),
        ([99, 11, 15, 12, 10, 9], [0x99, 0x11, 0x15, 0, 0x52, 0x10, 0x09], 0x40),
    ];
    for counts_24 in [true, false] {
        let (mut console, link) = start();
        console.chips.clock.status[0] = u8::from(counts_24) << 1;
        for (settings, (time, mut stored, hour_of_12)) in (1..).zip(cases) {
            link.request.set(ClockRequest { settings, time, ticking: false });
            console.interrupt(IRQ_SYNC);
            stored[4] = if counts_24 { stored[4] } else { hour_of_12 };
            assert_eq!(console.chips.clock.time, stored);
            assert_eq!(
                (link.settings_done.get(), console.page.status.get().time),
                (settings, time)
            );
        }
        console.chips.clock.time[6] = 0x10;
        assert!(console.frames(9).time[5] == 10 && !interrupted(&mut console));
    }
}

#[test]
fn each_second_is_passed_on_once_and_the_chip_is_left_as_it_was() {
    let (mut console, link) = start();
    // Both alarms, and a general-purpose bit.
    console.chips.clock.status[1] = 0x54;
    // The frequency's register is also the minute of alarm 1: here 30, and compared.
    console.chips.clock.frequency = 0xB0;
    link.request.set(ClockRequest { ticking: true, ..ClockRequest::default() });
    console.interrupt(IRQ_SYNC);
    assert_eq!((console.chips.clock.status[1], console.chips.clock.frequency), (0x11, 1));
    assert_eq!(console.chips.peek(0x0400_0134, 2), 0x8100);
    assert!(!interrupted(&mut console));

    console.chips.clock.time[6] = 0x09;
    console.interrupt(IRQ_CLOCK);
    assert!(interrupted(&mut console) && console.page.status.get().time[5] == 9);
    console.frames(60);
    assert!(!interrupted(&mut console));
    // With no interrupt from the chip.
    console.chips.clock.time[6] = 0x10;
    console.frames(8);
    assert!(interrupted(&mut console));

    console.request(|requests| requests.ending = Some(Ending::Stopped));
    assert_eq!((console.chips.clock.status[1], console.chips.peek(0x0400_0134, 2)), (0x54, 0x8000));
    assert_eq!(console.chips.clock.frequency, 0xB0);
}
