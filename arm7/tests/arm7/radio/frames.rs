//! What it sends, and what it makes of what arrives.

use std::collections::VecDeque;

use fastrand::Rng;
use ferrids_arm7::{SdRequest, SdTransfer};

use super::*;

fn bytes(rng: &mut Rng, length: usize) -> Vec<u8> {
    (0..length).map(|_| rng.u8(..)).collect()
}

fn datagram(rng: &mut Rng) -> Vec<u8> {
    let longest = [3, 40, 512][rng.usize(..3)];
    let length = rng.usize(..=longest);
    bytes(rng, length)
}

#[test]
fn a_datagram_is_one_broadcast_data_frame_which_takes_its_time() {
    let mut player = Player::on(LITE);
    player.send(&[7; 500]);
    // At 2 Mbit/s, the bytes alone take 2,128 microseconds.
    player.wait(2000);
    assert_eq!(player.radio().sent, []);
    player.wait(1000);
    let mut expected = frame(OURS, &[7; 500]);
    // The hardware's own changes: a bit of the frame control, and the sequence number.
    (expected[1], expected[22]) = (0x10, 0x10);
    assert_eq!(player.radio().sent, [Transmission { channel: 1, bytes: expected }]);
}

#[test]
fn seeded_datagrams_pass_both_ways_in_order_round_every_ring() {
    let (mut player, mut rng) = (Player::on(DSI), Rng::with_seed(1));
    for _ in 0..400 {
        let [going, coming] =
            [3, 7].map(|most| Vec::from_iter((0..rng.usize(..=most)).map(|_| datagram(&mut rng))));
        going.iter().for_each(|datagram| player.send(datagram));
        for datagram in &coming {
            player.hear(1, &frame(THEIRS, datagram));
            if rng.bool() {
                player.serve();
            }
        }
        player.wait(9500);
        assert_eq!(player.sent(), going);
        assert_eq!(player.received(), Vec::from_iter(coming.into_iter().map(|it| (THEIRS, it))));
    }
}

#[test]
fn what_is_not_a_datagram_of_ours_is_dropped() {
    let mut player = Player::on(LITE);
    // GBATEK knows little of the filter, so the driver must not rely on it.
    player.radio().ports[0xD0 / 2] = 0xFFF;
    let changes: [fn(&mut Vec<u8>); 11] = [
        |beacon| beacon[0] = 0x80,
        |from_a_router| from_a_router[1] = 2,
        |fragment| fragment[1] = 4,
        |encrypted| encrypted[1] = 0x40,
        |multicast| multicast[9] = 0,
        |from_a_group| from_a_group[10] = 1,
        |echo| echo[10..16].copy_from_slice(&OURS),
        |other_network| other_network[21] ^= 1,
        |cut| cut.truncate(32),
        |bare| bare.truncate(24),
        |long| *long = frame(THEIRS, &[0; 513]),
    ];
    for (index, change) in changes.into_iter().enumerate() {
        let mut bytes = frame(THEIRS, b"hello");
        change(&mut bytes);
        player.hear(1, &bytes);
        assert_eq!(player.received(), [], "{index}");
        player.assert_works(1);
    }
}

#[test]
fn seeded_arbitrary_frames_never_cost_a_good_one() {
    let (mut player, mut rng) = (Player::on(LITE), Rng::with_seed(2));
    player.radio().ports[0xD0 / 2] = 0xFFF;
    for _ in 0..1500 {
        let mut wild = frame(THEIRS, &datagram(&mut rng));
        for _ in 0..rng.usize(..4) {
            wild[rng.usize(..28)] = rng.u8(..);
        }
        if rng.bool() {
            let longest = [40, 2400][rng.usize(..2)];
            wild.resize_with(rng.usize(..longest), || rng.u8(..));
        }
        player.hear(1, &wild);
        player.hear(1, &frame(THEIRS, b"good"));
        let mut received = player.received();
        assert_eq!(received.pop(), Some((THEIRS, b"good".into())));
        if let Some((from, datagram)) = received.pop() {
            assert_eq!((&from[..], &datagram[..]), (&wild[10..16], datagram_of(&wild)));
            assert_eq!(wild[16..22], BSSID);
        }
        assert_eq!(received, []);
    }
}

#[test]
fn seeded_rubbish_in_the_ring_or_its_cursor_is_got_over() {
    let (mut player, mut rng) = (Player::on(LITE), Rng::with_seed(3));
    for round in 0..300 {
        let start = usize::from(player.radio().ports[0x54 / 2]);
        player.hear(1, &frame(THEIRS, &datagram(&mut rng)));
        let radio = player.radio();
        let most = [0, 8, 600, u16::MAX][rng.usize(..4)];
        match round % 3 {
            0 => radio.ram[start + 4] = rng.u16(..=most),
            1 => radio.ports[0x54 / 2] = rng.u16(..0x1000),
            _ => radio.ram.fill_with(|| rng.u16(..=most)),
        }
        player.received();
        player.assert_works(1);
    }
}

#[test]
fn a_game_that_does_not_read_loses_the_newest_whole() {
    let mut player = Player::on(LITE);
    // The hardware's ring fills, and then the game's.
    (0..40).for_each(|number| player.hear(1, &frame(THEIRS, &[number; 512])));
    assert_eq!(player.received(), Vec::from_iter((0..7).map(|it| (THEIRS, vec![it; 512]))));
    player.assert_works(1);
}

#[test]
fn a_ring_is_a_queue_of_what_fits() {
    let (ring, mut rng) = (&Player::off(LITE).link.outgoing, Rng::with_seed(4));
    let mut waiting = VecDeque::<Vec<u8>>::new();
    let size = |datagram: &Vec<u8>| 8 + datagram.len().next_multiple_of(4);
    assert!(!ring.send(THEIRS, &[0; 513]));
    for _ in 0..3000 {
        if rng.u8(..5) < 3 {
            let datagram = datagram(&mut rng);
            let fits = waiting.iter().map(size).sum::<usize>() + size(&datagram) <= 2048;
            assert_eq!(ring.send(THEIRS, &datagram), fits);
            waiting.extend(fits.then_some(datagram));
        } else {
            let mut buffer = vec![0; if rng.u8(..4) == 0 { rng.usize(..42) } else { 512 }];
            let expected =
                std::iter::from_fn(|| waiting.pop_front()).find(|it| it.len() <= buffer.len());
            let received = ring.receive(&mut buffer).map(|(from, n)| (from, buffer[..n].to_vec()));
            assert_eq!(received, expected.map(|datagram| (THEIRS, datagram)));
        }
    }
}

#[test]
fn it_is_served_during_a_transfer_to_the_sd_card() {
    let mut player = Player::on(DSI);
    let mut card = sd::Card::new(sd::Kind::HighCapacity);
    card.microseconds = 400;
    player.console.chips.sd.card = Some(card);
    player.console.sd(SdRequest::Start).unwrap();
    for number in 0..3 {
        assert!(player.link.outgoing.send(OURS, &[number]));
    }
    player.hear(1, &frame(THEIRS, b"hello"));
    let transfer = SdTransfer { first: 0, address: 0x0200_0000, count: 8 };
    player.console.sd(SdRequest::Write(transfer)).unwrap();
    assert!(!player.link.incoming.is_empty());
    assert_eq!(player.sent(), [[0], [1], [2]]);
}
