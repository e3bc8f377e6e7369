//! The clock, the user's settings, sleep and switching off.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use ferrids::debug::Exit;
use ferrids::host::Machine;
use ferrids::prelude::*;
use ferrids::println;
use ferrids::system::{self, DateTime, Device, FavoriteColor, Language, frame_count, now, power};

use crate::idle;

#[test]
fn the_console_is_players_ds_lite_at_noon_on_new_years_day() {
    let mut ds = Machine::start(|_| {
        let (settings, battery) = (system::user_settings(), power::battery());
        assert_eq!(
            (system::device(), system::user_language()),
            (Device::DsLite, Language::English)
        );
        assert_eq!(
            (settings.favorite_color, settings.birthday),
            (FavoriteColor::Blue, Some((6, 15)))
        );
        assert_eq!((battery.low, battery.bars, battery.plugged_in), (false, None, Some(false)));
        assert!(power::catch_button().is_err() && system::user_message().is_empty());
        println!("{} {}", system::user_name(), now());
        idle()
    });
    assert_eq!(ds.run(1).log(), "Player 2026-01-01 12:00:00\n");
}

fn watch(mut ds: Ds) -> ! {
    static CALLS: AtomicU32 = AtomicU32::new(0);
    loop {
        wait_for_vblank();
        ds.input.update();
        if ds.input.pressed(Keys::A) {
            system::set_second_handler(|_| println!("{} {}", CALLS.fetch_add(1, Relaxed), now()));
        } else if ds.input.pressed(Keys::B) {
            system::clear_second_handler();
        } else if ds.input.pressed(Keys::X) {
            system::set_time(DateTime {
                year: 2028,
                month: 2,
                day: 28,
                hour: 23,
                minute: 59,
                second: 58,
            })
            .unwrap();
        } else if ds.input.pressed(Keys::Y) {
            system::set_sleep_on_lid(false);
        } else if ds.input.pressed(Keys::START) {
            println!("{} after {} frames", now(), frame_count());
        }
    }
}

#[test]
fn a_time_that_is_set_runs_on_and_the_handler_hears_each_second_until_it_is_cleared() {
    let mut ds = Machine::start(watch);
    // A second is 59.83 frames.
    ds.press(Keys::X).press(Keys::A).run(180).press(Keys::B).run(200);
    assert_eq!(ds.log(), "0 2028-02-28 23:59:59\n1 2028-02-29 00:00:00\n2 2028-02-29 00:00:01\n");
}

#[test]
fn the_clock_runs_through_sleep_and_the_handler_skips_those_seconds() {
    let mut ds = Machine::start(watch);
    ds.press(Keys::A).hold(Keys::LID).run(3620);
    assert_eq!(ds.log(), "");
    ds.release(Keys::LID).run(60);
    assert_eq!(ds.log(), "0 2026-01-01 12:01:00\n1 2026-01-01 12:01:01\n");
    let frames = ds.press(Keys::START).log().rsplit(' ').nth(1).unwrap().parse().unwrap();
    // Ten of them with the lid closed.
    assert!((72..=74).contains(&frames), "{}", ds.log());
}

#[test]
fn a_game_may_stay_awake_with_the_lid_closed() {
    let mut ds = Machine::start(watch);
    ds.press(Keys::Y).hold(Keys::LID).run(200).press(Keys::START);
    assert_eq!(ds.log(), "2026-01-01 12:00:03 after 203 frames\n");
}

#[test]
fn switching_off_ends_the_run_and_its_sound() {
    let mut ds = Machine::start(|mut ds| {
        ds.sound.play_noise(4000, Mix::FULL).unwrap();
        power::backlight_off(ferrids::video::Side::Bottom);
        power::set_backlight_level(power::BacklightLevel::Max);
        (0..5).for_each(|_| wait_for_vblank());
        power::off()
    });
    assert_eq!(ds.run(4).exit(), None);
    assert_ne!(ds.sound().last(), Some(&[0; 2]));
    assert_eq!((ds.run(100).exit(), ds.sound().last()), (Some(Exit::Success), Some(&[0; 2])));
}
