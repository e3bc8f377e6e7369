//! The DSi's SD slot.

use ferrids_arm7::SdError::{Absent, Failed, Locked, Shut};
use ferrids_arm7::SdRequest::{Check, Read, Start, Write};
use ferrids_arm7::{Command, SdTransfer, Status};

use crate::console::sd::{Card, Kind, State};
use crate::console::*;

const FROM: u32 = 0x0210_0000;
const INTO: u32 = 0x0220_0000;

fn with(card: Card) -> Console {
    let mut console = Console::new(DSI);
    console.chips.sd.card = Some(card);
    console
}

fn card(console: &mut Console) -> &mut Card {
    console.chips.sd.card.as_mut().unwrap()
}

fn sectors(first: u32, count: u16, address: u32) -> SdTransfer {
    SdTransfer { first, address, count }
}

#[test]
fn every_kind_of_card_stores_sectors_where_it_is_told_and_gives_them_back() {
    let random = &mut fastrand::Rng::with_seed(1);
    for (kind, first, count) in
        [(Kind::Old, 7, 1), (Kind::Standard, 4_000_000, 3), (Kind::HighCapacity, 60_000_000, 9)]
    {
        let mut console = with(Card::new(kind));
        let words = Vec::from_iter((0..128 * count).map(|_| random.u32(..)));
        console.chips.poke(FROM, &Vec::from_iter(words.iter().flat_map(|word| word.to_le_bytes())));
        // The second finds the card selected, as a loader leaves it.
        assert_eq!([console.sd(Start), console.sd(Start), console.sd(Check)], [Ok(()); 3]);
        assert_eq!(console.sd(Write(sectors(first, count, FROM))), Ok(()));
        let card = card(&mut console);
        assert_eq!(
            (card.state, card.sectors.len()),
            (State::Transfer, count.into()),
            "it has finished"
        );
        assert!(
            (first..).zip(words.chunks(128)).all(|(sector, words)| card.sectors[&sector] == words)
        );

        assert_eq!(console.sd(Read(sectors(first, count, INTO))), Ok(()));
        let read = (0..=words.len() as u32).map(|word| console.chips.peek(INTO + 4 * word, 4));
        assert!(read.eq(words.iter().copied().chain([0])));
    }
}

#[test]
fn in_ds_mode_the_card_works_if_the_loader_left_the_slot_open_and_is_not_called_absent_otherwise() {
    let mut console = Console::new(DSI_AS_DS);
    console.chips.sd.card = Some(Card::new(Kind::HighCapacity));
    assert_eq!(console.sd(Start), Err(Shut));
    console.chips.slot_open = true;
    console.chips.poke(FROM, b"save");
    for request in [Start, Write(sectors(5, 1, FROM)), Read(sectors(5, 1, INTO))] {
        assert_eq!(console.sd(request), Ok(()));
    }
    assert_eq!(console.chips.peek(INTO, 4).to_le_bytes(), *b"save");
    console.chips.sd.card = None;
    assert_eq!(console.sd(Start), Err(Absent));
}

#[test]
fn nothing_reaches_the_emmc_or_a_card_that_has_not_been_started() {
    let mut console = with(Card::new(Kind::Standard));
    assert_eq!(console.sd(Write(sectors(0, 1, FROM))), Err(Failed));
    console.chips.sd.stuck = true;
    assert_eq!([console.sd(Start), console.sd(Write(sectors(0, 1, FROM)))], [Err(Failed); 2]);
    console.chips.sd.stuck = false;
    assert_eq!(console.sd(Start), Ok(()));
    // Its address in bytes would wrap round to sector 0.
    assert_eq!(console.sd(Write(sectors(1 << 23, 1, FROM))), Err(Failed));
    assert!(card(&mut console).sectors.is_empty());
}

#[test]
fn absent_locked_swapped_failing_and_silent_cards_are_errors() {
    let mut console = Console::new(DSI);
    assert_eq!(console.sd(Start), Err(Absent));

    console.chips.sd.card = Some(Card::new(Kind::HighCapacity));
    card(&mut console).locked = true;
    assert_eq!([console.sd(Start), console.sd(Write(sectors(0, 1, FROM)))], [Err(Locked); 2]);
    assert_eq!(console.sd(Read(sectors(0, 1, INTO))), Ok(()));

    console.chips.sd.card = Some(Card::new(Kind::Standard));
    assert_eq!([console.sd(Check), console.sd(Write(sectors(0, 1, FROM)))], [Err(Failed); 2]);

    card(&mut console).bad_sector = Some(11);
    for request in [Read(sectors(10, 3, INTO)), Write(sectors(10, 3, FROM))] {
        assert_eq!([console.sd(Start), console.sd(request)], [Ok(()), Err(Failed)]);
        assert_eq!(card(&mut console).state, State::Transfer, "it was told to stop");
    }

    card(&mut console).microseconds = 1 << 40;
    assert_eq!([console.sd(Start), console.sd(Read(sectors(0, 1, INTO)))], [Ok(()), Err(Failed)]);
}

#[test]
fn sound_and_input_are_served_during_a_slow_write_and_sleep_waits_for_its_end() {
    let mut console = with(Card::new(Kind::HighCapacity));
    assert_eq!(console.sd(Start), Ok(()));
    card(&mut console).microseconds = 100_000;
    // X is held, and the lid is closed.
    console.chips.keys = 0xBE;
    console.page.commands.send(Command::MasterVolume(99)).unwrap();
    console.chips.next_frame = Some(console.chips.microseconds + 1000);
    assert_eq!(console.sd(Write(sectors(0, 2, FROM))), Ok(()));

    let status = console.page.status.get();
    assert_eq!((status.commands_done, status.keys), (1, Status::X | Status::LID));
    assert_eq!(console.chips.peek(0x0400_0500, 1), 99);
    assert!(console.chips.sleeps.is_empty());
    console.chips.next_frame = None;
    console.frames(1);
    assert_eq!(console.chips.sleeps.len(), 1);
}
