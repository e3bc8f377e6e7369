//! Files in the ROM.

use std::fs;

use crate::boot::word;
use crate::harness::*;
use crate::sound::record;

include!("../../../../tests/roms/src/generated_files.rs");

#[test]
fn two_thousand_files_of_64_mib_read_back_right() {
    let folder = repository().join("target/tmp/many_files");
    let _ = fs::remove_dir_all(&folder);
    for name in ["set 0", "set 1", "void"] {
        fs::create_dir_all(folder.join(name)).unwrap();
    }
    for name in ["empty", ".hidden"] {
        fs::write(folder.join(name), "").unwrap();
    }
    for number in 0..FILES {
        let (mut bytes, mut offset) = (vec![0; length(number)], 0);
        // An iterator is slow in a test's unoptimised build.
        while offset < bytes.len() {
            (bytes[offset], offset) = (byte(number, offset), offset + 1);
        }
        fs::write(folder.join(format!("set {}/é {number}.bin", number % SETS)), bytes).unwrap();
    }
    assert!((0..FILES).map(length).sum::<usize>() >= 64 << 20);
    let run = fixture("many_files", "").frames(900);
    for core in CORES {
        let log = text(&succeed(run.on(core).command().arg("--expect-exit")).stdout);
        let listing = "GameCard\nempty: false 0 0\nset 0: true 1000 33599000\n\
                       set 1: true 1000 33600000\nvoid: true 0 0\n";
        let slowest: u32 = log.strip_prefix(listing).expect(&log).trim().parse().unwrap();
        // One sector takes 2,560 ticks on the bus, and these folders' names fill 60.
        assert!(slowest < 4 * 2560, "{core}: {slowest}");
    }
}

#[test]
fn a_level_loads_beside_the_music_from_a_flashcart_s_card() {
    let folder = tempfile::tempdir().unwrap();
    let card = crate::saves::image(&folder, "16");
    let run = example("background_loading").frames(110).input("40-50: A");
    let log = text(&succeed(run.command().args(["--flashcart", "--sd"]).arg(&card)).stdout);
    assert!(log.contains("level 1: ") && !log.contains("dropped"), "{log}");
}

#[test]
fn another_build_s_rom_is_not_taken_for_this_one_s() {
    let run = example("files");
    assert_eq!(run.go().log, "32 bytes from GameCard\n");
    let mut rom = fs::read(&run.rom).unwrap();
    // File 0 has the stamp as its third word.
    let stamp = word(&rom, word(&rom, 0x48) as usize) as usize + 8;
    rom[stamp] ^= 1;
    let other = run.rom.with_file_name("other_build.nds");
    fs::write(&other, rom).unwrap();
    assert!(Run::new(other).go().log.starts_with("The game cannot find its own file."));
}

#[test]
fn a_level_loads_with_no_dropped_frame_and_no_gap_in_the_music() {
    let run = example("background_loading").frames(130).input("30-31: A; 100-101: A");
    let log = run.go().log;
    let lines: Vec<Vec<u32>> = (log.lines())
        .map(|line| line.split([' ', ':']).filter_map(|word| word.parse().ok()).collect())
        .collect();
    let [room, lighthouse] = &lines[..] else { panic!("{log}") };
    // The room's lightmap is 128 KiB, and leaves the heap with it. The stream keeps 77 KiB.
    assert!(room[0] == 1 && room[1] > 3 && room[2] > (128 + 77) << 10, "{log}");
    assert!(lighthouse[0] == 0 && lighthouse[2] < (32 + 77) << 10, "{log}");
    let [left, right] = record(&run);
    for start in (20..100).step_by(15) {
        assert!(left.purity(start..start + 25, 500.0) > 0.97, "{start}");
        assert!(right.purity(start..start + 25, 300.0) > 0.97, "{start}");
    }
    let at_once = run.frames(60).input("30-31: A; 29-32: B").go();
    assert!(at_once.log.contains("a frame was dropped"), "{}", at_once.log);
    // The room has replaced the lighthouse, and covers more of the sky.
    let sky = |outcome: &Outcome| outcome.top.count(|color| color == [12, 20, 30]);
    assert!(sky(&at_once) + 3000 < sky(&run.frames(20).go()));
}

#[test]
fn a_loaded_sound_keeps_its_memory_while_it_plays() {
    let run = fixture("loaded_sound", "").frames(50);
    assert_eq!(run.go().log, "playing true, held true\nplaying false, held false\n");
    assert!(record(&run)[0].purity(14..23, 500.0) > 0.97);
    let rom = fs::read(&run.rom).unwrap();
    assert_eq!(rom.windows(12).filter(|bytes| bytes == b"FRAS\x01\0\0\0SOND").count(), 1);
}
