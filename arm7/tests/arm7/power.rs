//! Backlights, the battery, the power button, sleep and switching off.

use ferrids_arm7::{Battery, Ending, Mode};

use crate::console::*;

#[test]
fn each_backlight_switches_and_no_burst_of_requests_cuts_the_power() {
    for setup in SETUPS {
        let mut console = Console::new(setup);
        for (dark, control) in [([true, false], 0b0101), ([false, true], 0b1001), ([true; 2], 1)] {
            for dark in [[true; 2], [false; 2], dark] {
                console.request(|requests| requests.dark = dark);
            }
            console.frames(1);
            assert_eq!(console.chips.power.control, control);
        }
        console.request(|requests| requests.ending = Some(Ending::Stopped));
        console.frames(1);
        assert_eq!(console.chips.power.control, 0b1101, "a crash screen must be seen");
    }
}

#[test]
fn brightness_goes_to_the_chip_that_has_it_and_only_on_request() {
    for (setup, expected) in [(DS, [1, 2]), (LITE, [3, 2]), (DSI_AS_DS, [1, 2]), (DSI, [1, 4])] {
        let mut console = Console::new(setup);
        let levels = |chips: &Chips| [chips.power.brightness, chips.mcu.registers[0x41]];
        console.frames(2);
        assert_eq!(levels(&console.chips), [1, 2]);
        console.request(|requests| requests.brightness = 4);
        console.frames(1);
        assert_eq!((levels(&console.chips), console.chips.power.control), (expected, 0b1101));
    }
}

#[test]
fn each_model_tells_what_it_knows_of_its_battery() {
    for (setup, plugged_in) in [(DS, None), (LITE, Some(true)), (DSI_AS_DS, None)] {
        let mut console = Console::new(setup);
        assert!(!console.frames(0).battery.low);
        (console.chips.power.low, console.chips.power.plugged_in) = (true, true);
        assert_eq!(console.frames(8).battery, Battery { low: true, bars: None, plugged_in });
    }
    let mut console = Console::new(DSI);
    for (state, bars) in [(0x8F, 4), (0x0B, 3), (0x07, 2), (0x03, 1), (0x01, 0)] {
        console.chips.mcu.registers[0x20] = state;
        console.chips.mcu.deaf_for = 3;
        let expected = Battery { low: bars < 2, bars: Some(bars), plugged_in: Some(bars == 4) };
        assert_eq!(console.frames(8).battery, expected);
    }
    console.chips.mcu.deaf_for = usize::MAX;
    assert_eq!(console.frames(8).battery.bars, None, "a dead controller must not stop the game");
}

#[test]
fn the_power_button_resets_unless_a_running_game_catches_it() {
    for setup in [DSI, THREE_DS] {
        let mut console = Console::new(setup);
        console.chips.mcu.tap_button();
        assert!(console.chips.mcu.was_reset && console.chips.mcu.registers[0x70] == 1);

        let mut console = Console::new(setup);
        console.request(|requests| requests.catch_button = true);
        assert!(!console.frames(3).power_button);
        console.chips.mcu.tap_button();
        assert!(console.frames(3).power_button && !console.chips.mcu.was_reset);
        console.request(|requests| requests.ending = Some(Ending::Stopped));
        console.frames(1);
        console.chips.mcu.tap_button();
        assert!(console.chips.mcu.was_reset);
    }
}

#[test]
fn a_closed_lid_sleeps_in_the_dark_and_wakes_as_the_game_left_it() {
    for setup in SETUPS {
        let mut console = Console::new(setup);
        console.request(|requests| (requests.dark, requests.catch_button) = ([false, true], true));
        console.chips.keys |= 0x80;
        console.frames(10);
        assert_eq!(console.chips.sleeps, []);
        let before = console.chips.microseconds;
        console.chips.next_frame = Some(before + 2 * 16_715 + 30_000);
        let status = console.frames(1);
        console.chips.next_frame = None;
        assert_eq!((status.time[3], status.keys), (4, 0), "the hour that passed, and the open lid");
        assert_eq!(console.chips.sleeps, [(0x10, 0, 1 << 22)]);
        assert!(console.chips.microseconds - before > 16_715 + 100_000, "the power settles");
        console.frames(1);
        assert_eq!(console.chips.power.control, 0x10, "the lights wait for the screens");
        console.frames(1);
        assert_eq!((console.chips.power.control, console.chips.peek(0x0400_0504, 2)), (9, 0x200));
        assert_eq!(console.chips.mcu.registers[0x12], 1);

        console.request(|requests| requests.stay_awake = true);
        console.chips.keys |= 0x80;
        console.frames(30);
        assert_eq!(console.chips.sleeps.len(), 1);
    }
}

#[test]
fn sleep_waits_a_while_for_the_screens_and_for_good_for_a_flashcart() {
    let frames_until_sleep = |is_deaf: bool, card_busy: bool, ending: Option<Ending>| {
        let mut console = Console::new(DS);
        console.arm9_is_deaf = is_deaf;
        console.page.sleep.card_busy.set(card_busy);
        console.request(|requests| requests.ending = ending);
        console.chips.keys |= 0x80;
        (1..100).find(|_| (console.frames(1), console.chips.sleeps.len()).1 > 0)
    };
    assert_eq!(frames_until_sleep(false, false, None), Some(11));
    assert_eq!(frames_until_sleep(true, false, None), Some(41));
    assert_eq!([false, true].map(|is_deaf| frames_until_sleep(is_deaf, true, None)), [None; 2]);
    assert_eq!(frames_until_sleep(true, true, Some(Ending::Stopped)), Some(41), "a driver crashed");
}

#[test]
fn every_model_switches_off_and_a_dsi_can_go_to_its_menu() {
    for setup in SETUPS {
        for ending in [Ending::PowerOff, Ending::Menu] {
            let mut console = Console::new(setup);
            console.request(|requests| requests.ending = Some(ending));
            console.frames(1);
            let Chips { power, mcu, .. } = console.chips;
            let restarts = ending == Ending::Menu && ![DS.0, LITE.0].contains(&setup.0);
            let by_mcu = setup.1 == Mode::Dsi;
            assert_eq!([mcu.was_reset, power.was_reset], [restarts && by_mcu, restarts && !by_mcu]);
            assert!(restarts || power.control & 0x40 != 0);
        }
    }
}
