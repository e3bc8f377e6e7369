//! The SD card. It leaves one save behind, in /data/ferrids-selftest, to count the runs.

use alloc::vec;
use alloc::vec::Vec;

use ferrids::storage::StorageError::{self, CardLocked, NoCard, NoDriver, SlotShut};
use ferrids::storage::io::{Read, Seek, SeekFrom, Write};
use ferrids::storage::save::Saves;
use ferrids::storage::sd::{self, File};

use super::report::Report;

const ROW: usize = 6;
const SAVES: Saves<u32> = Saves::new("ferrids-selftest", 1);
const FOLDER: &str = "/data/ferrids-selftest";
const PATH: &str = "/data/ferrids-selftest/A long name.bin";

/// A card that is absent, locked or out of reach is a fact to report, and no failure.
pub fn check(report: &mut Report) {
    match sd::check() {
        Err(error @ (NoCard | NoDriver | SlotShut | CardLocked)) => {
            report.fact(ROW, format_args!("card {error:?}"));
        }
        _ => {
            let (runs, files) = (count_run(), files());
            match files.and(runs) {
                Ok(runs) => report.fact(ROW, format_args!("card works, run {runs}")),
                Err(error) => report.fact(ROW, format_args!("card {error:?}")),
            }
            report.check("save", runs.is_ok_and(|runs| SAVES.load(0) == Ok(Some(runs))));
            report.check("sd files", files == Ok(true));
        }
    }
}

fn count_run() -> Result<u32, StorageError> {
    let runs = SAVES.load(0)?.unwrap_or(0) + 1;
    SAVES.save(0, &runs).map(|()| runs)
}

fn files() -> Result<bool, StorageError> {
    let written: Vec<u8> = (0..20_000u32).map(|at| (at % 251) as u8).collect();
    let mut file = File::create(PATH)?;
    file.write_all(&written)?;
    file.close()?;

    // Into memory that a driver can fill directly, and into the stack, which it cannot.
    let (mut file, mut heap, mut stack) = (File::open(PATH)?, vec![0; 20_032], [0; 700]);
    let start = heap.as_ptr().addr().wrapping_neg() % 32;
    let length = file.read(&mut heap[start..])?;
    file.seek(SeekFrom::Start(4001))?;
    file.read(&mut stack)?;
    drop(file);

    let listed = sd::read_dir(FOLDER)?.flatten().any(|entry| entry.name() == "A long name.bin");
    sd::remove(PATH)?;
    Ok(listed && heap[start..][..length] == written && stack == written[4001..4701])
}
