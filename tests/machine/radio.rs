//! Datagrams between consoles, through the ARM7's driver.

use ferrids::__private::radio::{LONGEST, Radio, Refusal, State};
use ferrids::host::{Air, Machine};
use ferrids::prelude::*;
use ferrids::println;
use ferrids::sound::Gain;
use ferrids::system::{frame_count, user_name};

/// Sends the frame's number, and logs what it hears. B drops the radio, and X sends all that it can.
fn chatter(mut ds: Ds) -> ! {
    let mut radio = Radio::on(1, 7).unwrap();
    println!("{} at {:?}", user_name(), radio.address());
    ds.microphone.start(8000, Gain::High).unwrap();
    let (mut state, mut buffer) = (State::Starting, [0; LONGEST]);
    while !ds.input.held(Keys::B) {
        wait_for_vblank();
        ds.input.update();
        if radio.state() != state {
            state = radio.state();
            println!("{state:?}");
        }
        while let Some((from, length)) = radio.receive(&mut buffer) {
            let age = (frame_count() as u8).wrapping_sub(buffer[0]);
            println!("{length} from {}, {age} old", from[5]);
        }
        radio.send(&[frame_count() as u8]);
        while ds.input.held(Keys::X) && radio.send(&[0; LONGEST]) {}
    }
    radio.send(b"bye");
    drop(radio);
    crate::idle()
}

fn air(seed: u64, consoles: usize) -> Air {
    let mut air = Air::new(seed);
    (0..consoles).for_each(|_| _ = air.add(Machine::start(chatter)));
    air.try_run(12).unwrap();
    air
}

/// How often the first console logs some text in the next frames.
fn count(air: &mut Air, frames: u32, text: &str) -> usize {
    let start = air[0].log().len();
    air.try_run(frames).unwrap();
    air[0].log()[start..].matches(text).count()
}

#[test]
fn consoles_have_their_own_names_and_hear_the_others_in_the_next_frame() {
    let mut air = air(0, 3);
    assert!(air.log().contains("\nconsole 3: Player 3 at [2, 0, 0, 0, 0, 3]\n"), "{}", air.log());
    assert_eq!(count(&mut air, 10, "1 from 2, 1 old\n1 from 3, 1 old\n"), 10);
    assert!(!air[0].log().contains("from 1"));
}

#[test]
fn a_lone_console_is_on_and_hears_nobody() {
    assert_eq!(Machine::start(chatter).run(30).log(), "Player at [2, 0, 0, 0, 0, 0]\nOn\n");
}

#[test]
fn loss_and_delay_are_as_asked_and_repeat() {
    let run = |seed| {
        let mut air = air(seed, 2);
        let heard = count(air.set_loss(30).set_delay(2), 200, "from 2");
        // Three standard deviations.
        assert!((120..=160).contains(&heard), "{heard}");
        assert!(air.log().contains(" 3 old") && !air.log().contains(" 4 old"));
        String::from(air.log())
    };
    let first = run(1);
    assert!(first == run(1) && first != run(2));
}

#[test]
fn consoles_come_go_and_close_the_lid() {
    let mut air = air(0, 2);
    air.set_in_range(1, false).try_run(1).unwrap();
    assert_eq!(count(&mut air, 5, "from"), 0);
    air.set_in_range(1, true)[1].hold(Keys::LID);
    air.try_run(3).unwrap();
    assert_eq!(count(&mut air, 30, "from"), 0);
    air[1].release(Keys::LID);
    air.try_run(20).unwrap();
    assert_eq!(count(&mut air, 5, "from 2"), 5);
    assert!(air[1].log().contains("LidClosed\nStarting\nOn\n"), "{}", air[1].log());

    air[1].hold(Keys::B);
    assert_eq!(count(&mut air, 5, "3 from 2"), 1);
    assert_eq!(count(&mut air, 5, "from"), 0);
    air[1].restart();
    let third = air.add(Machine::start(chatter));
    air.try_run(12).unwrap();
    assert_eq!(count(&mut air, 5, "from"), 10);
    air.remove(third).try_run(1).unwrap();
    assert_eq!(count(&mut air, 5, "from"), 5);
}

#[test]
fn the_air_carries_two_megabits_a_second_at_most() {
    let mut air = air(0, 5);
    (1..5).for_each(|index| _ = air[index].hold(Keys::X));
    let bits = 8 * LONGEST * count(&mut air, 60, "512 from");
    assert!((1_000_000..2_000_000).contains(&bits), "{bits}");
}

#[test]
fn an_injected_frame_is_heard_if_it_is_of_the_network() {
    let mut air = air(0, 1);
    let mut frame = air.frames()[0].clone();
    frame[15] = 99;
    assert_eq!(count(air.inject(&frame).inject(&[]).inject(&[0xFF; 5000]), 1, "from 99"), 1);
    frame[18] += 1;
    assert_eq!(count(air.inject(&frame), 2, "from"), 0);
}

#[test]
fn misuse_is_refused_and_a_crash_names_its_console() {
    let mut air = air(0, 1);
    air.add(Machine::start(|_| -> ! {
        assert_eq!(Radio::on(14, 7).err(), Some(Refusal::Channel));
        drop(Radio::on(13, 7).unwrap());
        let mut radio = Radio::on(1, 7).unwrap();
        assert_eq!(Radio::on(1, 7).err(), Some(Refusal::InUse));
        while !radio.send(b"last words") {
            wait_for_vblank();
        }
        panic!("out of luck")
    }));
    let crash = air.try_run(20).unwrap_err().to_string();
    assert!(crash.starts_with("console 2: ") && crash.contains("out of luck"), "{crash}");
    assert_eq!(count(&mut air, 5, "10 from 2"), 1);
}

#[test]
fn each_console_has_a_card_of_its_own_which_outlasts_a_restart() {
    use ferrids::storage::{StorageError, sd};
    fn names() -> Vec<String> {
        sd::read_dir("/").unwrap().map(|entry| entry.unwrap().name().into()).collect()
    }
    fn game(_: Ds) -> ! {
        println!("{:?}", names());
        let _ = sd::create_dir(&user_name());
        crate::idle()
    }
    let mut air = Air::new(0);
    sd::simulate_error(Some(StorageError::NoCard));
    air.add(Machine::start(game));
    air.add(Machine::start(game));
    sd::simulate_error(None);
    air.add(Machine::start(game));
    assert_eq!(air.run(20).log(), "console 1: []\nconsole 2: []\nconsole 3: []\n");
    air[1].restart();
    assert_eq!(air.run(20)[1].log(), "[\"Player 2\"]\n");
    assert_eq!(names(), ["Player 1"]);
}
