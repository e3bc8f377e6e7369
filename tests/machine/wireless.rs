//! Rooms on linked consoles, through the real driver. src/wireless has the protocol's own tests.

use ferrids::host::{Air, Machine};
use ferrids::prelude::*;
use ferrids::println;
use ferrids::sound::Playback;
use ferrids::storage::save::Saves;
use ferrids::system::user_name;
use ferrids::wireless::{Event, Wireless, WirelessError};
use ferrids_assets::include_music;

use crate::idle;

const SONG: SongData = include_music!("../../examples/assets/harbour.xm");
const SAVES: Saves<u32> = Saves::new("wireless", 1);

/// The first console hosts, and the others join. Each counts aloud while A is held, and shares its pen.
fn counter(mut ds: Ds) -> ferrids::Result {
    let mut wireless = Wireless::<(u32, i32)>::new()?;
    ds.sound.play_music(&SONG, Playback::Repeat)?;
    let (mut is_asking, mut sent, mut heard) = (user_name() != "Player 1", 0, [0; 3]);
    if !is_asking {
        wireless.host(3);
    }
    loop {
        wait_for_vblank();
        ds.input.update();
        if let Some(room) = wireless.rooms().first().filter(|_| is_asking) {
            wireless.join(room);
            is_asking = false;
        }
        if ds.input.held(Keys::A) {
            sent += u32::from(wireless.send(&(sent, 0)).is_ok());
        }
        if let Some((x, y)) = ds.input.touch() {
            wireless.send_latest(&(x as u32, y))?;
        }
        if ds.input.pressed(Keys::B) {
            SAVES.save(0, &sent)?;
            println!("saved {}", SAVES.load(0)? == Some(sent));
        } else if ds.input.pressed(Keys::X) {
            wireless.leave();
        } else if ds.input.pressed(Keys::START) {
            let music = ds.sound.is_music_playing();
            println!("{sent} sent, {heard:?} heard, pen {:?}, music {music}", wireless.latest(1));
        }
        wireless.update()?;
        while let Some(event) = wireless.next_event() {
            match event {
                Event::Message(player, (count, _)) => {
                    assert_eq!(count, heard[player]);
                    heard[player] += 1;
                }
                Event::Joined(player) => println!("{player} is {}", wireless.name(player)),
                other => println!("{other:?}"),
            }
        }
    }
}

const NAMES: &str = "0 is Player 1\n1 is Player 2\n2 is Player 3\n";

fn room(seed: u64) -> Air {
    let mut air = Air::new(seed);
    for _ in 0..3 {
        air.add(Machine::start(counter));
        air.run(30);
    }
    assert!((0..3).all(|console| air[console].log() == NAMES), "{}", air[0].log());
    air
}

#[test]
fn messages_all_arrive_at_half_lost_beside_music_touch_a_save_and_the_lid() {
    let mut air = room(1);
    air.set_loss(50).set_delay(2);
    (0..3).for_each(|console| _ = air[console].hold(Keys::A));
    air[1].touch(200, 150).hold(Keys::B);
    air[2].hold(Keys::LID);
    air.run(60);
    air[2].release(Keys::LID);
    air.run(60);
    (0..3).for_each(|console| _ = air[console].release(Keys::A));
    air.run(60);
    (0..3).for_each(|console| _ = air[console].hold(Keys::START));
    air.run(3);

    let last =
        |console: usize| air[console].log().lines().last().unwrap().split_once(" sent, ").unwrap();
    let sent = [0, 1, 2].map(|console| last(console).0.parse::<u32>().unwrap());
    assert!(sent.iter().all(|&count| count > 50), "{sent:?}");
    for console in 0..3 {
        assert_eq!(last(console).1, format!("{sent:?} heard, pen Some((200, 150)), music true"));
    }
    assert!(air[1].log().contains("saved true\n"));
}

#[test]
fn a_long_sleep_a_restart_and_the_hosts_leaving_are_each_reported() {
    let mut air = room(2);
    air[1].hold(Keys::LID);
    air.run(200);
    air[1].release(Keys::LID);
    air[2].restart();
    air.run(60);
    air[0].hold(Keys::X);
    air.run(20);
    assert_eq!(air[0].log(), format!("{NAMES}Left(1)\nLeft(2)\n1 is Player 3\nLeft(0)\n"));
    assert_eq!(air[1].log(), format!("{NAMES}Ended(Lost)\n"));
    assert!(air[2].log().ends_with("0 is Player 1\n1 is Player 3\nEnded(HostLeft)\n"));
}

#[test]
fn a_game_with_other_messages_sees_no_room() {
    let mut air = room(3);
    air[2].hold(Keys::X);
    let stranger = air.add(Machine::start(|_| rooms_seen::<u8>()));
    let friend = air.add(Machine::start(|_| rooms_seen::<(u32, i32)>()));
    air.run(35);
    assert_eq!((air[stranger].log(), air[friend].log()), ("", "Player 1 has 2\n"));
}

fn rooms_seen<M: serde::Serialize + serde::de::DeserializeOwned>() -> ! {
    let mut wireless = Wireless::<M>::new().unwrap();
    for _ in 0..30 {
        wait_for_vblank();
        wireless.update().unwrap();
    }
    wireless.rooms().iter().for_each(|room| println!("{} has {}", room.name(), room.players()));
    idle()
}

#[test]
fn what_cannot_be_done_is_an_error() {
    type Bytes = ferrids::heapless::Vec<u8, 300>;
    let mut ds = Machine::start(|_| {
        // Its length takes one byte, or two from 128.
        let bytes = |count| Bytes::from_slice(&[7; 300][..count]).unwrap();
        let mut wireless = Wireless::<Bytes, Bytes>::new().unwrap();
        assert_eq!(Wireless::<()>::new().err(), Some(WirelessError::InUse));
        assert_eq!(wireless.send(&bytes(1)), Err(WirelessError::NotInRoom));
        wireless.host(2);
        assert_eq!(wireless.send(&bytes(254)), Err(WirelessError::TooLarge));
        assert_eq!(wireless.send_latest(&bytes(64)), Err(WirelessError::TooLarge));
        assert_eq!(wireless.set_input(&bytes(16)), Err(WirelessError::TooLarge));
        assert_eq!(wireless.send_latest(&bytes(63)).and(wireless.set_input(&bytes(15))), Ok(()));
        (0..3).for_each(|_| wireless.send(&bytes(253)).unwrap());
        assert_eq!(wireless.send(&bytes(253)), Err(WirelessError::QueueFull));
        wireless.update().unwrap();
        assert_eq!(wireless.next_event(), Some(Event::Joined(0)));
        assert_eq!(wireless.next_event(), Some(Event::Message(0, bytes(253))));
        assert_eq!((wireless.latest(0), wireless.latest(99)), (Some(bytes(63)), None));

        drop(wireless);
        assert_eq!(Wireless::<()>::new().map(|again| again.me()), Ok(None));
        println!("done");
        idle()
    });
    assert_eq!(ds.run(3).log(), "done\n");
}
