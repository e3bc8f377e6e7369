//! Slots, versions, the format, and cards that will not do.

use ferrids::__private::card::{MemoryCard, insert};
use ferrids::storage::StorageError::{self, *};
use ferrids::storage::save::Saves;
use ferrids::storage::sd;

use crate::card::*;
use crate::files::{read, write};

const SAVES: Saves<u32> = Saves::new("game", 2);

#[test]
fn each_test_starts_with_a_blank_card_and_slots_and_games_are_apart() {
    let other = Saves::<u32>::new("other", 2);
    assert_eq!((SAVES.load(0), SAVES.erase(0)), (Ok(None), Ok(())));
    for slot in [0, 1, 10, 255] {
        SAVES.save(slot, &(1000 + u32::from(slot))).unwrap();
    }
    SAVES.erase(1).unwrap();
    assert_eq!(
        [0, 1, 10, 255].map(|slot| SAVES.load(slot).unwrap()),
        [Some(1000), None, Some(1010), Some(1255)]
    );
    assert_eq!(other.load(0), Ok(None));
    assert_eq!(std::thread::spawn(|| SAVES.load(0)).join().unwrap(), Ok(None));
}

#[test]
fn format_1_is_written_and_read_as_documented() {
    // Made with Python's struct and zlib.crc32: version 2, the first save, of the number 300.
    const GOLDEN: &[u8] = b"ferrsave\x01\x00\x01\x00\x02\x00\x00\x00\x01\x00\x00\x00\
        \x02\x00\x00\x00\x36\x80\x65\xAD\x9C\x7F\x9D\xBC\xAC\x02";
    let mut stored = GOLDEN.to_vec();
    stored.resize(512, 0);
    SAVES.save(7, &300).unwrap();
    assert_eq!(read("/data/game/SAVE007A.SAV").unwrap(), stored);
    assert_eq!(read("/data/game/SAVE007B.SAV").unwrap(), stored);
    // One copy is enough, even without its padding.
    write("/data/game/save008b.sav", GOLDEN).unwrap();
    assert_eq!(SAVES.load(8), Ok(Some(300)));
    SAVES.save(8, &301).unwrap();
    assert_eq!(SAVES.load(8), Ok(Some(301)));
}

#[test]
fn only_an_earlier_version_is_migrated() {
    let migrating =
        SAVES.migrate(|old| Ok(old.version() * 100 + u32::from(old.decode::<(u8, u8)>()?.1)));
    Saves::new("game", 1).save(0, &(5u8, 6u8)).unwrap();
    Saves::new("game", 3).save(1, &(5u8, 6u8)).unwrap();
    Saves::new("game", 2).save(2, &(5u8, 6u8)).unwrap();
    assert_eq!((SAVES.load(0), migrating.load(0)), (Err(SaveVersion), Ok(Some(106))));
    assert_eq!(migrating.load(1), Err(SaveVersion));
    assert_eq!(migrating.load(2), Err(SaveVersion), "the type changed, and the version did not");
}

#[test]
fn one_damaged_copy_costs_nothing_and_two_are_an_error() {
    for place in [0, 12, 20, 32] {
        let card = Card::blank(FAT16).insert();
        SAVES.save(0, &77).unwrap();
        let damaged = |sectors: &[u32]| {
            let copy = Card::of(&card.memory).insert();
            sectors
                .iter()
                .for_each(|at| copy.memory.0.borrow_mut().get_mut(at).unwrap()[place] ^= 1);
            SAVES.load(0)
        };
        let both = card.saves();
        assert_eq!([damaged(&both[..1]), damaged(&both[1..])], [Ok(Some(77)); 2]);
        assert_eq!(damaged(&both), Err(SaveDamaged));
        assert_eq!((SAVES.save(0, &78), SAVES.load(0)), (Ok(()), Ok(Some(78))));
    }
}

#[track_caller]
fn assert_advice(result: Result<(), StorageError>, error: StorageError, words: [&str; 2]) {
    assert_eq!(result, Err(error));
    assert!(words.iter().all(|word| error.to_string().contains(word)), "{error}");
}

#[test]
fn a_card_that_will_not_do_says_why_and_what_to_do() {
    let card = Card::blank(FAT12).insert();
    let saves = Saves::<Vec<u8>>::new("game", 1);
    saves.save(0, &vec![1]).unwrap();

    Card { locked: true, ..Card::of(&card.memory) }.insert();
    assert_advice(saves.save(0, &vec![2]), CardLocked, ["locked", "Slide"]);
    assert_eq!(saves.load(0), Ok(Some(vec![1])));

    Card { forgetful: true, ..Card::of(&card.memory) }.insert();
    assert_advice(saves.save(0, &vec![2]), CardFailed, ["does not answer", "Check"]);

    insert(None);
    assert_advice(saves.load(0).map(drop), NoCard, ["no SD card", "Put"]);

    Card::of(&MemoryCard::default()).insert();
    assert_advice(saves.save(0, &vec![2]), CardFormat, ["not formatted", "format it"]);

    // Both allocation tables, which follow the boot sector, name clusters that are not there.
    let damaged = Card::of(&card.memory).insert();
    let boot = damaged.memory.0.borrow()[&0];
    damaged.memory.0.borrow_mut().get_mut(&boot[14].into()).unwrap()[3..].fill(0xEE);
    assert_advice(saves.load(0).map(drop), CardDamaged, ["damaged", "Repair"]);

    Card::of(&card.memory).insert();
    assert_eq!(
        (0..).find_map(|index| write(&format!("/f/{index}"), &[1; 1 << 16]).err()),
        Some(CardFull)
    );
    assert_eq!(
        (0..).find_map(|index| write(&format!("/f/small {index}"), &[1]).err()),
        Some(CardFull)
    );
    assert_advice(saves.save(1, &vec![2]), CardFull, ["full", "Delete"]);
    assert_eq!(saves.save(0, &vec![2; 4000]), Err(CardFull));
    assert_eq!((saves.load(0), saves.load(1)), (Ok(Some(vec![1])), Ok(None)));
    assert_eq!((saves.save(0, &vec![3]), saves.load(0)), (Ok(()), Ok(Some(vec![3]))));
}

#[test]
fn a_value_past_the_limit_is_refused_and_the_old_one_stays() {
    let saves = Saves::<Vec<u8>>::new("game", 1);
    // Two bytes give the length.
    saves.save(0, &vec![9; 4094]).unwrap();
    let over = if cfg!(feature = "alloc") { 1 << 20 } else { 4095 };
    assert_eq!(saves.save(0, &vec![1; over]), Err(SaveTooLarge));
    assert_eq!(saves.load(0), Ok(Some(vec![9; 4094])));
}

#[test]
fn a_simulated_error_lasts_until_it_is_lifted() {
    SAVES.save(0, &5).unwrap();
    sd::simulate_error(Some(CardFull));
    assert_eq!(SAVES.save(0, &6), Err(CardFull));
    sd::simulate_error(None);
    assert_eq!(SAVES.load(0), Ok(Some(5)));
}

#[test]
fn noise_anywhere_on_the_card_is_never_a_panic_or_a_wrong_value() {
    let random = &mut fastrand::Rng::with_seed(5);
    for sectors in [FAT12, FAT16, FAT32] {
        let card = Card::blank(sectors).insert();
        SAVES.save(0, &77).unwrap();
        for _ in 0..150 {
            let damaged = Card::of(&card.memory).insert();
            for sector in damaged.memory.0.borrow_mut().values_mut() {
                sector[random.usize(..128)] ^= if random.bool() { random.u8(..) } else { 0 };
            }
            assert!(matches!(SAVES.load(0), Ok(None | Some(77)) | Err(_)));
            let _ = SAVES.save(1, &78);
        }
    }
}
