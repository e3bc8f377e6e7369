//! A game's own files.

use ferrids::storage::StorageError::{self, *};
use ferrids::storage::io::{Read, Seek, SeekFrom, Write};
use ferrids::storage::sd::{self, File};

use crate::card::*;

pub fn write(path: &str, bytes: &[u8]) -> Result<(), StorageError> {
    let mut file = File::create(path)?;
    file.write_all(bytes).and(file.close())
}

pub fn read(path: &str) -> Result<Vec<u8>, StorageError> {
    let mut file = File::open(path)?;
    let mut bytes = vec![0; file.size()? as usize];
    file.read_exact(&mut bytes).unwrap();
    Ok(bytes)
}

#[test]
fn writes_reads_and_seeks_agree_with_a_vec() {
    let random = &mut fastrand::Rng::with_seed(1);
    for sectors in [FAT12, FAT16, FAT32] {
        let card = Card::blank(sectors).insert();
        let mut pairs = ["a", "/deep/er/b"].map(|path| (File::create(path).unwrap(), Vec::new()));
        for _ in 0..200 {
            let (file, expected) = &mut pairs[random.usize(..2)];
            let (start, length) = (random.usize(..expected.len() + 600), 1 << random.usize(..14));
            let mut bytes = vec![0; length + random.usize(..3)];
            assert_eq!(file.seek(SeekFrom::Start(start as u64)), Ok(start as u64));
            if random.bool() {
                random.fill(&mut bytes);
                file.write_all(&bytes).unwrap();
                expected.resize(expected.len().max(start + bytes.len()), 0);
                expected[start..][..bytes.len()].copy_from_slice(&bytes);
            } else {
                let (count, rest) =
                    (file.read(&mut bytes).unwrap(), expected.get(start..).unwrap_or(&[]));
                assert!(bytes[..count] == rest[..rest.len().min(bytes.len())]);
            }
        }
        let expected = pairs.map(|(_dropped, expected)| expected);
        Card::of(&card.memory).insert();
        assert!([read("fat:/A").unwrap(), read("sd:/deep/er/b").unwrap()] == expected);
    }
}

#[test]
fn folders_are_listed_and_removed() {
    let long = "é".repeat(255);
    write("/d/A long name.txt", b"abc").unwrap();
    sd::create_dir(&format!("/d/{long}")).unwrap();
    let entries = sd::read_dir("d/").unwrap().map(Result::unwrap);
    let entries = Vec::from_iter(
        entries.map(|entry| (entry.name().to_owned(), entry.is_dir(), entry.size())),
    );
    assert_eq!(entries, [("A long name.txt".into(), false, 3), (long, true, 0)]);
    assert_eq!(sd::remove("d"), Err(FolderNotEmpty));
    for entry in sd::read_dir("d").unwrap() {
        sd::remove(&format!("d/{}", entry.unwrap().name())).unwrap();
    }
    assert_eq!((sd::remove("d"), sd::remove("d")), (Ok(()), Err(NotFound)));
    assert_eq!(sd::read_dir("/").unwrap().count(), 0);
}

#[test]
fn misuse_is_an_error() {
    write("d/f", b"abc").unwrap();
    assert_eq!(
        ["nothing", "d/f/g", "d", ""].map(|path| File::open(path).unwrap_err()),
        [NotFound, NotFound, BadPath, BadPath]
    );
    assert_eq!(File::create("a?b").unwrap_err(), BadPath);
    let mut open = Vec::from_iter((0..8).map(|_| File::edit("d/f").unwrap()));
    assert_eq!((File::open("d/f").unwrap_err(), sd::remove("d/f")), (TooManyFiles, Err(Busy)));
    ferrids::storage::save::Saves::new("game", 1)
        .save(0, &1)
        .expect("saves have a file of their own");
    open.clear();
    let mut file = File::open("d/f").unwrap();
    assert_eq!((file.write(b"x"), file.seek(SeekFrom::End(-4))), (Err(ReadOnly), Err(InvalidSeek)));
    assert_eq!(read("d/f").unwrap(), b"abc");
}

#[test]
fn a_file_of_one_card_never_writes_to_the_next() {
    let mut file = File::create("first").unwrap();
    let card = Card::blank(FAT32).insert();
    assert_eq!(file.write(&[1; 2000]), Err(CardFailed));
    assert_eq!(sd::read_dir("").unwrap().count(), 0);
    assert_eq!(file.close(), Err(CardFailed));
    assert_eq!(*card.written.borrow(), []);
}
