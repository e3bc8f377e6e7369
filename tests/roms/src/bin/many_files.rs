//! Reads back the 2,000 files that the emulator test generates.

#![no_std]
#![no_main]

use core::fmt::Write;

use ferrids::debug::{self, Exit};
use ferrids::heapless::String;
use ferrids::prelude::*;
use ferrids::println;
use ferrids::storage::StorageError;
use ferrids::storage::io::{Read, Seek, SeekFrom};
use ferrids::system::Stopwatch;

include!("../generated_files.rs");

#[repr(align(32))]
struct Buffer([u8; 40_000]);

#[ferrids::entry]
fn main(ds: Ds) -> ! {
    static mut BUFFER: Buffer = Buffer([0; _]);
    // SAFETY: `main` runs once.
    let buffer = unsafe { (&raw mut BUFFER.0).as_mut_unchecked() };
    let (files, watch) = (ds.files, Stopwatch::new(ds.timers.t0, ds.timers.t1));
    println!("{:?}", files.source().unwrap());
    let is_right = |number, start: usize, bytes: &[u8]| {
        bytes.iter().zip(start..).all(|(&found, at)| found == byte(number, at))
    };
    let mut slowest = 0;
    for number in 0..FILES {
        let mut path = String::<40>::new();
        write!(path, "set {}/é {number}.bin", number % SETS).unwrap();
        let start = watch.ticks();
        let mut file = files.open(&path).unwrap();
        slowest = slowest.max(watch.ticks() - start);
        assert_eq!(file.size(), length(number));
        let (mut spot, start) = ([0; 9], number * 7919 % (file.size() - 9));
        file.seek(SeekFrom::Start(start as u64)).unwrap();
        file.read_exact(&mut spot).unwrap();
        assert!(is_right(number, start, &spot), "{path}");
        if number % 333 == 1 {
            // Straight into the buffer, or at each other alignment.
            let buffer = &mut buffer[number / 333 % 4..];
            file.rewind().unwrap();
            assert_eq!(file.read(buffer), Ok(length(number)));
            assert!(is_right(number, 0, &buffer[..length(number)]), "{path}");
            assert_eq!(file.read(buffer), Ok(0));
        }
    }
    assert_eq!(files.open("/empty").unwrap().read(buffer), Ok(0));
    for missing in ["", "set 0", "Empty", "empty/a", ".ferrids", ".hidden"] {
        assert_eq!(files.open(missing).err(), Some(StorageError::NotFound));
    }
    assert_eq!(files.read_dir("empty").err(), Some(StorageError::NotFound));
    for entry in files.read_dir("").unwrap().map(Result::unwrap) {
        let inside = files.read_dir(entry.name()).into_iter().flatten().map(Result::unwrap);
        let (count, bytes) = inside.fold((0, 0), |sum, file| (sum.0 + 1, sum.1 + file.size()));
        println!("{}: {} {count} {bytes}", entry.name(), entry.is_dir());
    }
    println!("{slowest}");
    debug::exit(Exit::Success)
}
