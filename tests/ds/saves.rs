//! Saves on the console. Each test finds the slot empty, whichever runs first.

use ferrids::storage::StorageError;
use ferrids::storage::save::Saves;
use ferrids::storage::sd::{self, Attributes};

fn round_trip(value: u32) {
    const SAVES: Saves<u32> = Saves::new("tests", 1);
    assert_eq!(SAVES.load(0), Ok(None));
    assert_eq!((SAVES.save(0, &value), SAVES.load(0)), (Ok(()), Ok(Some(value))));
}

#[ferrids::test]
fn a_test_has_a_blank_card() {
    round_trip(1);
}

#[ferrids::test]
fn and_so_has_the_next() {
    round_trip(u32::MAX);
}

#[ferrids::test]
fn a_file_that_is_marked_read_only_is_kept() {
    sd::File::create("kept").unwrap().close().unwrap();
    sd::set_attributes("kept", Attributes::READ_ONLY | Attributes::HIDDEN).unwrap();
    assert_eq!(sd::attributes("kept").map(|flags| flags.bits()), Ok(3));
    assert_eq!(sd::remove("kept"), Err(StorageError::ReadOnly));
}
