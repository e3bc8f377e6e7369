//! The power is cut at every sector that a save writes.

use fastrand::Rng;
use ferrids::__private::card::MemoryCard;
use ferrids::storage::save::Saves;

use crate::card::*;
use crate::files::{read, write};

const SAVES: Saves<Vec<u8>> = Saves::new("A long name for a game", 1);

fn noise(random: &mut Rng, length: usize) -> Vec<u8> {
    (0..length).map(|_| random.u8(..)).collect()
}

fn put(value: Option<&Vec<u8>>) -> bool {
    value.map_or_else(|| SAVES.erase(0), |value| SAVES.save(0, value)).is_ok()
}

/// Tries every cut of one change from this card, and gives the cards that they leave.
fn cut_everywhere(
    before: &MemoryCard,
    new: Option<&Vec<u8>>,
    tears: &mut dyn FnMut() -> Vec<Tear>,
) -> Vec<MemoryCard> {
    let whole = Card::of(before).insert();
    let (old, neighbour) = (SAVES.load(0).unwrap(), read("neighbour.bin").unwrap());
    assert!(put(new));
    let (mut left, mut outcomes) = (Vec::new(), [false; 2]);
    for at in 0..whole.written.borrow().len() {
        for tear in tears() {
            let card = Card { cut: Some((at, tear)), ..Card::of(before) }.insert();
            assert!(!put(new) && card.is_off());

            Card::of(&card.memory).insert();
            let found = SAVES.load(0).unwrap_or_else(|error| panic!("{at} {tear:?}: {error:?}"));
            assert!(found == old || found.as_ref() == new, "{at} {tear:?}");
            outcomes[usize::from(found != old)] = true;
            // The card is fit for more, and gives none of the save's clusters to another file.
            let later = vec![at as u8; 1500];
            SAVES.save(0, &later).unwrap_or_else(|error| panic!("{at} {tear:?}: {error:?}"));
            write("later.bin", &[0xEE; 5000]).unwrap();
            assert_eq!(SAVES.load(0), Ok(Some(later)), "{at} {tear:?}");
            assert!(read("neighbour.bin").unwrap() == neighbour, "{at} {tear:?}");
            left.push(card.memory.clone());
        }
    }
    assert_eq!(outcomes, [true; 2], "some cuts come before the save is made, and some after");
    left.push(whole.memory.clone());
    left
}

fn card_with_a_neighbour(sectors: u32, random: &mut Rng) -> MemoryCard {
    let card = Card::blank(sectors).insert();
    // Free clusters keep what was in them.
    write("gone.bin", &noise(random, 20_000)).unwrap();
    ferrids::storage::sd::remove("gone.bin").unwrap();
    write("neighbour.bin", &noise(random, 3000)).unwrap();
    card.memory.clone()
}

#[test]
fn a_cut_as_a_slot_is_made_grown_or_erased_leaves_the_old_save_or_the_new() {
    for (sectors, seed) in [(FAT16, 1), (FAT32, 2)] {
        let random = &mut Rng::with_seed(seed);
        let mut card = card_with_a_neighbour(sectors, random);
        for length in [Some(100), Some(300), Some(2500), None, Some(10)] {
            let new = length.map(|length| noise(random, length));
            let tears = &mut || {
                let torn = [Tear::Head, Tear::Tail][random.usize(..2)](32 * random.usize(1..16));
                vec![Tear::Head(0), torn]
            };
            card = cut_everywhere(&card, new.as_ref(), tears).pop().unwrap();
        }
    }
}

#[test]
fn a_second_cut_loses_nothing_either() {
    let random = &mut Rng::with_seed(3);
    let blank = card_with_a_neighbour(FAT16, random);
    let [first, second, third] = [600, 700, 800].map(|length| noise(random, length));
    let card = Card::of(&blank).insert();
    SAVES.save(0, &first).unwrap();
    for once in
        cut_everywhere(&card.memory, Some(&second), &mut || vec![Tear::Head(64), Tear::Head(512)])
    {
        cut_everywhere(&once, Some(&third), &mut || vec![Tear::Head(0), Tear::Head(96)]);
    }
}

#[test]
fn a_save_that_has_not_outgrown_its_files_survives_a_sector_of_noise() {
    let random = &mut Rng::with_seed(4);
    let card = Card::of(&card_with_a_neighbour(FAT32, random)).insert();
    SAVES.save(0, &noise(random, 1700)).unwrap();
    let new = noise(random, 1900);
    let tears = &mut || vec![Tear::Noise(random.u64(..)), Tear::Head(random.usize(..512))];
    // Two copies of four sectors, and nothing else.
    assert_eq!(cut_everywhere(&card.memory, Some(&new), tears).len(), 2 * 8 + 1);
}
