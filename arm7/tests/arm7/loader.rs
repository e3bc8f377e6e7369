//! The two handshakes.

use std::cell::RefCell;
use std::rc::Rc;

use ferrids_arm7::{Bus, Ending, Mode, handshake};

use crate::console::*;

#[test]
fn the_greeting_gives_the_mode_whatever_the_loader_left_in_the_register() {
    for (mode, last) in [(Mode::Ds, 0xC), (Mode::Dsi, 0xD)] {
        for stale in 0..16 {
            let mut chips = Chips::new(DS);
            let (mut reads, mut step) = (0, 0);
            chips.arm9 = Box::new(move |echo| {
                reads += 1;
                assert!(reads < 100, "it hangs");
                if reads < 5 {
                    return stale;
                }
                let greeting = [3, 5, last];
                step += usize::from(echo == greeting[step]);
                greeting[step]
            });
            assert_eq!(handshake::hear_greeting(&mut chips), mode);
            assert_ne!(chips.peek(0x0400_0181, 1), last, "the page is not ready");
            handshake::answer_greeting(&mut chips, mode);
            assert_eq!(chips.peek(0x0400_0180, 2), 0x4000 | last << 8);
        }
    }
}

#[test]
fn it_follows_the_stubs_protocol_to_the_loader_in_silence() {
    let mut console = Console::new(DSI);
    console.chips.write(0x0400_0430, 4, 1 << 31);
    console.request(|requests| requests.ending = Some(Ending::Loader));
    console.chips.poke(0x02FF_FE34, &0x0600_0000u32.to_le_bytes());
    console.chips.fifo.extend([7, 0x0C04_000C]);
    let heard = Rc::new(RefCell::new(Vec::new()));
    let log = heard.clone();
    console.chips.arm9 = Box::new(move |output| {
        log.borrow_mut().push(output);
        u32::from(log.borrow().len() == 3)
    });
    assert_eq!(console.interrupt(1 << 2), Some(0x0600_0000));
    assert_eq!((heard.take(), console.chips.fifo.len()), (vec![1; 3], 0));
    // IPCSYNC, IME and the channel.
    assert_eq!([0x180, 0x208, 0x430].map(|at| console.chips.peek(0x0400_0000 + at, 4)), [0; 3]);
}
