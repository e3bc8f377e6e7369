use std::vec::Vec;

use crate::wireless::event::Event;
use crate::wireless::stream::Tag;
use crate::wireless::tests::{Console, Told, World};

fn steps(console: &Console) -> Vec<&Told> {
    console.told.iter().filter(|event| matches!(event, Event::Step { .. })).collect()
}

fn assert_agreed(world: &World) {
    let first = steps(&world.consoles[0]);
    assert!(world.consoles.iter().all(|it| steps(it).iter().zip(&first).all(|(a, b)| a == b)));
}

/// Each input is the frame that it was given in. Gives the fewest steps that a console took, the most frames in
/// which one took none, and the mean frames from an input to its step.
fn pace(seed: u64, players: u8, loss: u32, delay: u8, frames: u32) -> (usize, usize, f64) {
    let mut world = World::seated(seed, players, loss);
    world.consoles[0].station.push(Tag::Start, &[delay]).unwrap();
    world.run(60).consoles.iter_mut().for_each(|console| console.told.clear());
    let (mut taken, mut stalls, mut lags) = ([0; 9], [0; 9], Vec::new());
    for frame in 0..frames {
        for console in &mut world.consoles {
            console.station.input = frame.to_le_bytes().into_iter().collect();
        }
        for (seat, console) in world.run(1).consoles.iter_mut().enumerate() {
            taken[seat] += console.told.len();
            stalls[seat] += usize::from(console.told.is_empty());
            for event in console.told.drain(..) {
                let Event::Step { inputs, .. } = event else { panic!("{event:?}") };
                let given = inputs[seat].as_deref().unwrap().try_into();
                lags.extend(given.map(|given| frame - u32::from_le_bytes(given)));
            }
        }
    }
    let lag = f64::from(lags.iter().sum::<u32>()) / lags.len() as f64;
    (*taken[..players.into()].iter().min().unwrap(), stalls.into_iter().max().unwrap(), lag)
}

#[test]
fn there_is_a_step_for_each_frame_even_at_a_fifth_lost() {
    assert_eq!(pace(1, 4, 0, 2, 600), (600, 0, 2.0));
    for (players, delay) in [(2, 4), (4, 4), (4, 6), (9, 6)] {
        let (steps, stalls, lag) = pace(2, players, 20, delay, 1200);
        assert!(steps >= 1194 && lag < f64::from(delay) + 0.5, "{players}: {steps}, {lag}");
        assert!((players, delay) != (4, 6) || stalls <= 12, "{stalls} frames had no step");
    }
}

#[test]
#[ignore = "it prints the table in docs/performance.md"]
fn print_the_pace() {
    for (players, loss) in [(4, 0), (2, 20), (4, 20), (9, 20), (4, 50)] {
        for delay in [2, 3, 4, 5, 6, 10] {
            let (steps, stalls, lag) = pace(3, players, loss, delay, 36_000);
            let (rate, still) = (steps as f64 / 600.0, stalls as f64 / 360.0);
            std::println!(
                "{players} players, {loss}% lost, delay {delay}: {rate:.2} steps in 60 frames, {still:.1}% still, {lag:.2} behind"
            );
        }
    }
}

#[test]
fn all_agree_on_the_steps_and_on_when_a_player_is_gone() {
    for seed in 0..4 {
        let mut world = World::seated(seed, 5, 50);
        (world.delay, world.repeats) = (3, 20);
        world.consoles[0].station.host.collector.reset(u16::MAX - 1);
        world.consoles[0].station.host.collector.number = u32::MAX - 40;
        world.consoles[1].station.push(Tag::Start, &[4]).unwrap();
        for frame in 0..900 {
            for console in &mut world.consoles {
                let length = world.random.usize(..=16);
                console.station.input = (0..length).map(|_| world.random.u8(..)).collect();
            }
            match frame {
                150 => world.consoles[2].station.leave(),
                300 => world.consoles[4].is_running = false,
                700 => world.consoles[0].station.push(Tag::Start, &[15]).unwrap(),
                _ => {}
            }
            world.run(1);
        }
        assert_agreed(&world);
        for seat in [0, 1, 3] {
            let (mut is_in, mut next) = ([true, true, true, true, true, false], u32::MAX - 40);
            for event in &world.consoles[seat].told {
                match event {
                    Event::Left(player) => is_in[*player] = false,
                    Event::Step { number, inputs } => {
                        assert!(inputs.iter().zip(is_in).all(|(it, is_in)| it.is_some() == is_in));
                        assert_eq!(*number, next);
                        next = next.wrapping_add(1);
                    }
                    other => assert!(matches!(other, Event::Started { .. }), "{other:?}"),
                }
            }
            assert_eq!(is_in, [true, true, false, true, false, false]);
            assert!((200..900).contains(&next), "{next}");
        }
    }
}

#[test]
fn a_console_that_differs_for_one_step_is_reported_once() {
    let mut world = World::seated(5, 3, 20);
    world.consoles[0].station.push(Tag::Start, &[15]).unwrap();
    let mut reports = Vec::new();
    for _ in 0..300 {
        // The world must be checked between one step and the next.
        world.consoles.iter_mut().for_each(|console| console.is_reading = false);
        for (seat, console) in world.run(1).consoles.iter_mut().enumerate() {
            let mut buffer = [0; 255];
            while let Some(event) = console.station.next_event(&mut buffer) {
                match event {
                    Some(Event::Step { number, .. }) => {
                        console.station.pacer.check(number + u32::from((seat, number) == (2, 100)));
                    }
                    Some(Event::Drifted { player, step }) => reports.push((seat, player, step)),
                    _ => {}
                }
            }
        }
    }
    reports.sort();
    assert_eq!(reports, [(0, 2, 128), (1, 2, 128), (2, 0, 128), (2, 1, 128)]);
}

#[test]
fn steps_go_on_among_messages_that_fill_every_queue() {
    let mut world = World::seated(6, 9, 20);
    world.consoles[0].station.push(Tag::Start, &[15]).unwrap();
    for _ in 0..600 {
        for console in &mut world.consoles {
            console.station.input = [1; 16].into_iter().collect();
            while console.station.push(Tag::Message, &[2; 100]).is_ok() {}
        }
        world.run(1);
    }
    assert_agreed(&world);
    assert!(world.consoles.iter().all(|it| steps(it).len() >= 20 && it.station.me().is_some()));
}

#[test]
fn a_pause_shorter_than_the_timeout_only_holds_the_others_up() {
    for seat in [0, 2] {
        let mut world = World::seated(7, 3, 0);
        world.consoles[0].station.push(Tag::Start, &[4]).unwrap();
        world.run(60).consoles[seat].is_running = false;
        world.run(170).consoles[seat].is_running = true;
        let before = Vec::from_iter(world.run(120).consoles.iter().map(|it| it.told.len()));
        for _ in 0..30 {
            assert_eq!(world.run(1).consoles[1].station.pacer.ahead, 4, "the delay is as before");
        }
        assert!(world.consoles.iter().zip(before).all(|(it, before)| it.told.len() == before + 30));
        assert_agreed(&world);
    }
}
