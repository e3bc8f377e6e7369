use std::collections::BTreeMap;
use std::vec::Vec;
use std::{format, vec};

use super::Phase;
use crate::wireless::datagram::Datagram;
use crate::wireless::event::Event::{Ended, Joined, Left, Message};
use crate::wireless::event::WirelessError::{HostLeft, Lost, NotInRoom, QueueFull, Refused};
use crate::wireless::stream::Tag;
use crate::wireless::tests::{Flight, GAME, World};

#[test]
fn a_room_is_listed_joined_filled_closed_and_ended() {
    let mut world = World::new(1, 5, 0);
    world.consoles[0].station.host(3, 1);
    let room = world.run(8).consoles[4].station.nearby.0[0].clone();
    assert_eq!((room.name(), room.players()), ("P0", 1));
    assert!(world.join(2, 0) && world.run(8).join(1, 0) && world.run(8).join(3, 0));
    assert_eq!(world.consoles[3].station.push(Tag::Message, &[]), Err(NotInRoom));
    assert_eq!(world.run(8).consoles[3].told, [Ended(Refused)]);
    assert!((0..3).all(|index| world.consoles[index].told == [Joined(0), Joined(1), Joined(2)]));
    assert_eq!(world.consoles[1].station.roster.0[1].name, "P2");

    world.consoles[0].station.host.is_open = false;
    world.consoles[2].station.leave();
    world.run(8).consoles[3].station.join(&room, 8);
    assert_eq!(world.run(100).consoles[3].told, [Ended(Refused), Ended(Refused)]);
    assert!(world.consoles[4].station.nearby.0.is_empty());
    world.consoles[0].station.push(Tag::Message, b"bye").unwrap();
    world.consoles[0].station.leave();
    assert_eq!(
        world.run(8).consoles[1].told[3..],
        [Left(1), Message(0, b"bye".into()), Ended(HostLeft)]
    );
    assert_eq!(world.consoles[0].told[3..], [Left(1), Left(0)]);
    assert_eq!(world.consoles[2].told[3..], [Left(1)]);
    assert!(
        world.run(20).sent.is_empty() && world.consoles.iter().all(|it| it.station.me().is_none())
    );
}

#[test]
fn nobody_waits_when_all_leave_at_about_one_time() {
    for (first, frames) in [(0, 0), (0, 1), (1, 1), (1, 2)] {
        let mut world = World::seated(2, 2, 0);
        world.consoles[first].station.leave();
        world.run(frames).consoles[1 - first].station.leave();
        assert!(
            world.run(6).consoles.iter().all(|it| it.station.me().is_none()),
            "{first}, {frames}"
        );
    }
}

#[test]
fn silence_ends_a_stay_at_both_ends() {
    let mut world = World::seated(2, 3, 0);
    world.consoles[1].is_running = false;
    assert_eq!(world.run(170).consoles[2].told, []);
    assert_eq!(world.run(20).consoles[2].told, [Left(1)]);
    world.consoles[1].inbox.clear();
    world.consoles[1].is_running = true;
    assert_eq!(world.run(30).consoles[1].told, [Ended(Lost)]);
    world.consoles[0].is_running = false;
    assert_eq!(world.run(190).consoles[2].told, [Left(1), Ended(Lost)]);
}

/// A message names its sender's stay and its place in it, and the rest follows from those.
fn numbered(stay: u8, count: u16) -> Vec<u8> {
    let length = [3, 32, 255, 9, 100][usize::from(count) % 5];
    let mut bytes = Vec::from_iter((0..length).map(|at| (at ^ count) as u8 ^ stay));
    bytes[..3].copy_from_slice(&[stay, count as u8, (count >> 8) as u8]);
    bytes
}

#[test]
fn no_message_is_lost_or_reordered_while_players_come_and_go() {
    for (seed, loss) in [(1, 0), (2, 20), (3, 50), (4, 50)] {
        let mut world = World::new(seed, 10, loss);
        (world.delay, world.repeats) = (seed as u32, 20);
        world.consoles[0].station.host(9, u32::MAX - 500);
        // For each console, its stay. For each stay, what it sent, and whether it must all arrive.
        let (mut stays, mut sent, mut heard) = ([0; 10], vec![(0, true)], Vec::new());
        for frame in 0..5000 {
            let is_busy = frame < 4000;
            for index in 0..10 {
                let (console, luck) = (&mut world.consoles[index], world.random.u32(..1500));
                let stay = &mut sent[stays[index]];
                if index > 0 && is_busy && console.station.phase == Phase::Outside && luck < 30 {
                    heard.push((std::mem::take(&mut console.told), false));
                    stays[index] = sent.len();
                    sent.push((0, true));
                    world.join(index, 0);
                } else if index > 0 && is_busy && console.station.phase == Phase::Inside && luck < 3
                {
                    if luck == 0 {
                        stay.1 = false;
                        heard.push((std::mem::take(&mut console.told), false));
                        world.switch_on(index, GAME);
                    } else {
                        console.station.leave();
                    }
                } else if is_busy && luck < 200 {
                    let message = numbered(stays[index].try_into().unwrap(), stay.0);
                    stay.0 += u16::from(console.station.push(Tag::Message, &message).is_ok());
                }
            }
            world.run(1);
        }

        let all = &world.consoles[0].told;
        let (mut counts, mut bytes) = (BTreeMap::new(), 0);
        for event in all {
            if let Message(_, message) = event {
                let count = counts.entry(message[0]).or_insert(0);
                assert_eq!(*message, numbered(message[0], *count));
                (*count, bytes) = (*count + 1, bytes + message.len());
            }
        }
        for (stay, &(count, is_whole)) in sent.iter().enumerate() {
            assert!(!is_whole || counts.get(&(stay as u8)).unwrap_or(&0) == &count, "stay {stay}");
        }
        assert!(bytes > 1 << 16 && counts.len() > 12, "{bytes} bytes, {} stays", counts.len());

        // After the names of those who were there, a guest is told a run of what the host was told.
        heard.extend(
            world.consoles[1..].iter().map(|it| (it.told.clone(), it.station.me().is_some())),
        );
        for (told, is_still_there) in heard {
            assert!(!told.contains(&Ended(Lost)));
            let Some(first) = told.iter().position(|it| matches!(it, Message(..))) else {
                continue;
            };
            let theirs = &all[all.iter().position(|it| *it == told[first]).unwrap()..];
            let told = &told[first..told.len() - usize::from(!is_still_there)];
            assert!(if is_still_there { theirs == told } else { theirs.starts_with(told) });
        }
    }
}

#[test]
fn a_game_that_does_not_read_fills_the_queues_and_loses_nothing() {
    let mut world = World::seated(3, 3, 10);
    world.consoles[2].is_reading = false;
    let (mut count, mut last) = (0, Ok(()));
    for _ in 0..400 {
        last = world.run(1).consoles[1].station.push(Tag::Message, &numbered(0, count));
        count += u16::from(last.is_ok());
    }
    assert_eq!(last, Err(QueueFull));
    world.consoles[2].is_reading = true;
    let expected = Vec::from_iter((0..count).map(|count| Message(1, numbered(0, count))));
    assert!(world.run(200).consoles.iter().all(|console| console.told == expected));
}

#[test]
fn the_latest_value_never_goes_back_and_the_last_arrives() {
    let mut world = World::seated(4, 3, 50);
    (world.delay, world.repeats) = (5, 30);
    let mut newest = [0; 3];
    for frame in 0..300 {
        world.consoles[1].station.set_latest(&[frame.min(250) as u8; 64]).unwrap();
        for (console, newest) in world.run(1).consoles.iter().zip(&mut newest) {
            let value = console.station.latest(1).map_or(0, |value| value[63]);
            assert!(value >= *newest && console.station.latest(2).is_none());
            *newest = value;
        }
    }
    assert_eq!(newest, [250; 3]);
}

#[test]
fn other_games_and_other_rooms_do_not_mix() {
    let mut world = World::new(5, 6, 0);
    (4..6).for_each(|index| world.switch_on(index, GAME + 1));
    // Even with one number for all three rooms.
    [0, 2, 4].into_iter().for_each(|index| world.consoles[index].station.host(2, 9));
    assert!(world.run(8).join(1, 0) && world.join(5, 4) && !world.join(3, 4));
    assert!(world.run(8).join(3, 2));
    for (index, console) in world.run(8).consoles.iter_mut().enumerate() {
        console.station.push(Tag::Message, &[index as u8]).unwrap();
    }
    for (index, console) in world.run(8).consoles.iter().enumerate() {
        let host = index as u8 & !1;
        assert_eq!(
            console.told,
            [Joined(0), Joined(1), Message(0, vec![host]), Message(1, vec![host + 1])]
        );
    }
}

#[test]
fn a_console_that_starts_again_is_not_its_old_self() {
    let (mut world, mut recording) = (World::new(6, 2, 0), Vec::new());
    world.consoles[0].station.host(4, 1);
    for life in 0..3 {
        world.switch_on(1, GAME);
        for frame in 0..90 {
            match frame {
                8 => assert!(world.join(1, 0)),
                30 => world.consoles[1].station.push(Tag::Message, &[life]).unwrap(),
                _ => {}
            }
            // All that was ever said comes again and again.
            for _ in 0..recording.len().min(20) {
                let old: &Flight = &recording[world.random.usize(..recording.len())];
                world.consoles[usize::from(old.sender[5] == 0)].inbox.push(old.clone());
            }
            let is_recent = |flight: &&Flight| flight.sender[5] == 1 || life == 0 && frame > 20;
            recording.extend(world.run(1).sent.iter().filter(is_recent).cloned());
        }
        assert_eq!(world.consoles[1].told, [Joined(0), Joined(1), Message(1, vec![life])]);
    }
    let stay = |life| [Left(1), Joined(1), Message(1, vec![life])];
    assert_eq!(world.consoles[0].told[1..], [stay(0), stay(1), stay(2)].concat()[1..]);
}

/// Keeps a room busy in every way, while `forge` changes copies of its datagrams. Gives all that was told.
fn meddled(
    seed: u64,
    forge: fn(&mut Datagram, &mut fastrand::Rng, [u8; 6]),
) -> std::string::String {
    let (mut world, mut random) = (World::seated(seed, 4, 10), fastrand::Rng::with_seed(seed));
    for frame in 0..600u32 {
        for index in 0..4 {
            let station = &mut world.consoles[index].station;
            station.push(Tag::Message, &frame.to_le_bytes()).ok();
            station.set_latest(&frame.to_le_bytes()).ok();
            match (index, frame % 200) {
                (0, 0) => _ = station.push(Tag::Start, &[3]),
                (3, 100) => station.leave(),
                (1.., _) if station.phase == Phase::Outside => _ = world.join(index, 0),
                _ => {}
            }
        }
        for flight in world.run(1).sent.clone() {
            let mut datagram = Datagram::new();
            datagram.put(&flight.bytes);
            forge(&mut datagram, &mut random, flight.sender);
            let bytes = datagram.bytes[..datagram.length].to_vec();
            for console in &mut world.consoles {
                console.inbox.insert(0, Flight { bytes: bytes.clone(), ..flight });
            }
        }
    }
    // Whatever became of that room, the same consoles can make another.
    let told = format!("{:?}", Vec::from_iter(world.consoles.iter().map(|it| &it.told)));
    world.consoles[0].station.host(2, 77);
    assert!(world.run(30).join(1, 0));
    assert_eq!(world.run(60).consoles[1].station.roster.0[1].name, "P1");
    assert_eq!(world.consoles[1].told.last(), Some(&Joined(1)));
    told
}

fn damage(datagram: &mut Datagram, random: &mut fastrand::Rng) {
    for _ in 0..random.usize(1..4) {
        let at = random.usize(..datagram.length);
        datagram.bytes[at] ^= if random.bool() { 1 << random.u8(..8) } else { random.u8(1..) };
    }
    if random.u8(..8) == 0 {
        datagram.length = random.usize(16..=512);
    }
}

#[test]
fn noise_and_damaged_datagrams_change_nothing() {
    let quiet = meddled(1, |datagram, _, _| datagram.length = 0);
    let noisy = meddled(1, |datagram, random, _| {
        datagram.length = random.usize(..=512);
        random.fill(&mut datagram.bytes);
    });
    let damaged = meddled(1, |datagram, random, _| {
        let sound = (datagram.bytes, datagram.length);
        while (datagram.bytes, datagram.length) == sound {
            damage(datagram, random);
        }
    });
    assert!(quiet.len() > 100_000 && noisy == quiet && damaged == quiet);
}

#[test]
fn datagrams_that_are_changed_and_sealed_again_do_no_harm() {
    for seed in 0..12 {
        meddled(seed, |datagram, random, sender| {
            if random.u8(..4) == 0 {
                damage(datagram, random);
                datagram.seal(GAME, sender);
            }
        });
    }
}

#[test]
fn a_full_room_that_sends_all_it_can_fits_in_the_air() {
    let mut world = World::seated(8, 9, 20);
    for _ in 0..120 {
        for console in &mut world.consoles {
            console.station.set_latest(&[0; 64]).unwrap();
            while console.station.push(Tag::Message, &[0; 255]).is_ok() {}
        }
        // At 2 Mbit/s: a long preamble, the mean wait for a clear channel, and the frame's own 32 bytes.
        let microseconds = |flight: &Flight| 192 + 360 + 4 * (32 + flight.bytes.len());
        assert!(world.run(1).sent.iter().map(microseconds).sum::<usize>() < 15_000);
    }
}

#[test]
#[ignore = "it prints the rates in docs/performance.md"]
fn print_the_rates() {
    for (players, loss) in [(2, 0), (4, 0), (9, 0), (2, 20), (4, 20), (9, 20), (4, 50)] {
        let mut world = World::seated(9, players, loss);
        for _ in 0..3600 {
            for console in &mut world.run(1).consoles {
                while console.station.push(Tag::Message, &[0; 32]).is_ok() {}
            }
        }
        let messages = world.consoles[1].told.len() as f64 / 3600.0;
        std::println!(
            "{players} players, {loss}% lost: {messages:.1} messages of 32 bytes a frame"
        );
    }
}
