//! Switching it on and off.

use ferrids_arm7::Ending;

use super::*;

const CHIPS: [RfChip; 3] =
    [RfChip::Rf9008 { has_own_gain: false }, RfChip::Rf9008 { has_own_gain: true }, RfChip::Mm3218];

fn mend_checksum(flash: &mut [u8]) {
    let end = 0x2C + usize::from(u16::from_le_bytes([flash[0x2C], flash[0x2D]]));
    [flash[0x2A], flash[0x2B]] = crc_from(0, &flash[0x2C..end]);
}

#[test]
fn it_is_off_until_asked_and_then_works_on_every_console() {
    for setup in SETUPS {
        let mut player = Player::off(setup);
        player.frames(20);
        assert!(!player.radio().is_powered);
        assert_eq!((player.link.address.get(), player.link.channels.get()), (OURS, 0x3FFE));
        player.ask(Some(7));
        assert_eq!(player.frames(3), RadioState::Starting);
        assert_eq!(player.frames(6), RadioState::On, "{setup:?}");
        player.assert_works(7);
        player.ask(None);
        assert!(!player.radio().is_powered);
        assert_eq!(player.console.chips.peek(0x0400_0304, 2), 1, "the speakers keep their power");
    }
}

#[test]
fn each_chip_is_tuned_to_each_channel_and_hears_no_other() {
    for chip in CHIPS {
        let mut player = Player::with(DS, chip, |_| ());
        for channel in 1..=13 {
            player.ask(Some(channel));
            assert_eq!(player.frames(7), RadioState::On);
            player.hear(channel + 1, &frame(THEIRS, b"next door"));
            player.assert_works(channel);
        }
        for channel in [0, 14, 15, 255] {
            player.ask(Some(channel));
            assert_eq!(player.frames(1), RadioState::Broken);
            assert!(!player.radio().is_powered);
        }
    }
}

#[test]
fn a_blank_or_damaged_calibration_never_powers_it() {
    let damages: [fn(&mut [u8]); 8] = [
        |flash| flash[0x2A..0x200].fill(0xFF),
        |flash| flash[0x2A..0x200].fill(0),
        |flash| flash[0x100] ^= 1,
        // Each of these has a right checksum: too short, too long, no address, and tables that overrun.
        |flash| (flash[0x2D] = 0, mend_checksum(flash)).1,
        |flash| (flash[0x2D] = 2, mend_checksum(flash)).1,
        |flash| (flash[0x36..0x3C].fill(0xFF), mend_checksum(flash)).1,
        |flash| (flash[0x42] = 0xFF, mend_checksum(flash)).1,
        |flash| (flash[0x42] = 0, mend_checksum(flash)).1,
    ];
    for (index, damage) in damages.into_iter().enumerate() {
        for chip in CHIPS {
            let mut player = Player::with(LITE, chip, damage);
            assert_eq!(player.link.channels.get(), 0, "{index} {chip:?}");
            player.ask(Some(1));
            assert!(!player.radio().is_powered);
            assert_eq!(player.frames(1), RadioState::Broken);
        }
    }
}

#[test]
fn a_chip_that_stays_busy_costs_a_few_milliseconds_and_a_new_request_tries_again() {
    for chip in CHIPS {
        let mut player = Player::with(DS, chip, |_| ());
        player.radio().is_stuck = true;
        let start = player.console.chips.microseconds;
        player.ask(Some(1));
        assert_eq!(player.frames(20), RadioState::Broken);
        assert!(player.console.chips.microseconds - start < 20 * 16_715 + 10_000);
        assert!(!player.radio().is_powered);
        player.radio().is_stuck = false;
        player.ask(Some(1));
        assert_eq!(player.frames(7), RadioState::On);
    }
}

#[test]
fn a_radio_whose_clock_stops_is_broken() {
    let mut player = Player::off(DSI);
    player.ask(Some(1));
    player.frames(7);
    player.console.chips.poke(0x0400_4C04, &[0, 0]);
    assert_eq!(player.frames(12), RadioState::Broken);
    assert!(!player.radio().is_powered);
}

#[test]
fn it_outlasts_the_count_that_would_put_it_to_sleep() {
    let mut player = Player::on(LITE);
    for _ in 0..20 {
        player.console.chips.delay(10_000_000);
        assert_eq!(player.frames(1), RadioState::On);
        player.assert_works(1);
    }
}

#[test]
fn a_frame_that_never_leaves_restarts_it() {
    let mut player = Player::on(LITE);
    player.radio().is_jammed = true;
    player.send(b"stuck");
    assert_eq!(player.frames(59), RadioState::On);
    assert_eq!(player.frames(2), RadioState::Starting);
    player.radio().is_jammed = false;
    assert_eq!(player.frames(8), RadioState::On);
    player.assert_works(1);
}

#[test]
fn the_lid_switches_it_off_at_any_stage_and_it_comes_back() {
    for (setup, chip) in [(DS, CHIPS[0]), (DSI, RfChip::Mm3218)] {
        for (frames, stay_awake) in (0..12).flat_map(|frames| [(frames, false), (frames, true)]) {
            let mut player = Player::with(setup, chip, |_| ());
            player.console.request(|requests| requests.stay_awake = stay_awake);
            player.ask(Some(1));
            player.frames(frames);
            player.console.chips.keys |= 0x80;
            assert_eq!(player.frames(1), RadioState::LidClosed);
            assert!(!player.radio().is_powered);
            player.send(b"stale");
            player.frames(11);
            assert_eq!(player.console.chips.sleeps.is_empty(), stay_awake);
            player.console.chips.keys &= !0x80;
            assert_eq!(player.frames(10), RadioState::On);
            player.assert_works(1);
        }
    }
}

#[test]
fn every_ending_lets_a_frame_finish_and_switches_it_off_for_good() {
    for ending in [Ending::Stopped, Ending::Menu, Ending::PowerOff] {
        let mut player = Player::on(DSI);
        player.console.request(|requests| requests.ending = Some(ending));
        player.send(&[1; 512]);
        player.console.interrupt(1 << 2);
        assert!(!player.radio().is_powered, "{ending:?}");
        assert_eq!(player.sent(), [[1; 512]]);
        if ending == Ending::Stopped {
            player.ask(Some(1));
            player.frames(10);
            assert!(!player.radio().is_powered);
        }
    }
}

#[test]
fn what_was_queued_is_sent_before_it_goes_off_unless_the_channel_is_jammed() {
    let mut player = Player::on(LITE);
    player.send(b"good");
    player.send(b"bye!");
    player.ask(None);
    player.wait(2000);
    assert_eq!(player.sent(), [b"good", b"bye!"]);
    assert!(!player.radio().is_powered);

    let mut player = Player::on(LITE);
    player.radio().is_jammed = true;
    player.send(b"bye");
    player.ask(None);
    player.frames(4);
    assert!(!player.radio().is_powered);
}

#[test]
#[should_panic(expected = "ignores a byte")]
fn the_stand_in_refuses_a_byte() {
    Player::on(LITE).console.chips.write(0x0480_4000, 1, 0);
}

#[test]
fn the_stand_in_is_deaf_with_one_register_out_of_calibration() {
    let mut player = Player::with(LITE, RfChip::Mm3218, |flash| {
        flash[0x64 + 0x40] ^= 1;
        mend_checksum(flash);
    });
    player.ask(Some(1));
    player.frames(7);
    player.hear(1, &frame(THEIRS, b"hello"));
    assert_eq!(player.received(), []);
}
