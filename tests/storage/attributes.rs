//! FAT's attributes, against mtools's.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

use ferrids::__private::card::MemoryCard;
use ferrids::storage::StorageError::*;
use ferrids::storage::sd::{self, Attributes, File};

use crate::card::*;
use crate::files::{read, write};

fn mattrib(image: &Path, arguments: &[&str]) -> String {
    let output = Command::new("mattrib").arg("-i").arg(image).args(arguments).output();
    let output = output.expect("`./dev setup` installs mtools");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn mtools_sees_each_flag_and_its_own_are_seen() {
    let flags = [
        (Attributes::ARCHIVE, 'A'),
        (Attributes::SYSTEM, 'S'),
        (Attributes::HIDDEN, 'H'),
        (Attributes::READ_ONLY, 'R'),
    ];
    let card = Card::blank(FAT12).insert();
    let path = |letter: char| format!("/d/a long name for {letter}");
    for (flag, letter) in flags {
        write(&path(letter), b"abc").unwrap();
        assert_eq!(sd::attributes(&path(letter)), Ok(Attributes::ARCHIVE));
        sd::set_attributes(&path(letter), flag).unwrap();
    }
    sd::set_attributes("d/", Attributes::HIDDEN).unwrap();

    let image = Path::new(env!("CARGO_TARGET_TMPDIR")).join("attributes.img");
    let sector = |at| *card.memory.0.borrow().get(&at).unwrap_or(&[0; 512]);
    std::fs::write(&image, Vec::from_iter((0..FAT12).flat_map(sector))).unwrap();
    let shown = |path: &str| {
        mattrib(&image, &[&format!("::{path}")]).split("::").next().unwrap().trim().to_owned()
    };
    assert_eq!(shown("/d"), "H");
    for (_, letter) in flags {
        assert_eq!(shown(&path(letter)), letter.to_string());
        mattrib(&image, &["+a", "+s", "+h", "+r", &format!("::{}", path(letter))]);
        mattrib(&image, &[&format!("-{}", letter.to_lowercase()), &format!("::{}", path(letter))]);
    }

    let changed = std::fs::read(&image).unwrap();
    let sectors = BTreeMap::from_iter((0..).zip(changed.as_chunks().0.iter().copied()));
    Card::of(&MemoryCard(sectors.into())).insert();
    assert_eq!(flags.map(|(_, letter)| sd::attributes(&path(letter))), flags.map(|f| Ok(!f.0)));
    let listed = sd::read_dir("d").unwrap().map(|entry| entry.unwrap().attributes());
    assert_eq!(Vec::from_iter(listed), flags.map(|(flag, _)| !flag));
}

#[test]
fn what_is_read_only_is_kept_until_the_flag_is_cleared() {
    let card = Card::blank(FAT16).insert();
    write("d/f", b"abc").unwrap();
    sd::create_dir("empty").unwrap();
    for path in ["d", "d/f", "empty"] {
        sd::set_attributes(path, Attributes::READ_ONLY).unwrap();
    }
    assert_eq!([File::create("D/F").err(), File::edit("d/f").err()], [Some(ReadOnly); 2]);
    assert_eq!([sd::remove("d/f"), sd::remove("empty")], [Err(ReadOnly); 2]);
    assert_eq!((read("d/f"), write("d/g", b"")), (Ok(b"abc".into()), Ok(())));
    assert_eq!([sd::attributes("d/h"), sd::attributes("/")], [Err(NotFound), Err(BadPath)]);
    assert_eq!(sd::set_attributes("e/f", Attributes::HIDDEN), Err(NotFound));

    Card { locked: true, ..Card::of(&card.memory) }.insert();
    assert_eq!(sd::set_attributes("d/f", Attributes::empty()), Err(CardLocked));
    Card::of(&card.memory).insert();
    sd::set_attributes("d/f", Attributes::empty()).unwrap();
    assert_eq!(sd::remove("d/f"), Ok(()));
}
