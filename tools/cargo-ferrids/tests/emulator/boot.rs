//! The ROM's layout, start-up, and the ways that a program ends.

use std::fs;
use std::sync::LazyLock;

use memchr::memmem;

use crate::caption;
use crate::harness::*;

static FAULTS: LazyLock<Run> = LazyLock::new(|| fixture("faults", ""));

/// The BIOS's CRC-16, bit by bit.
pub fn crc(bytes: &[u8]) -> usize {
    bytes.iter().fold(0xFFFF, |crc, &byte| {
        (0..8).fold(crc ^ usize::from(byte), |crc, _| crc >> 1 ^ ((crc & 1) * 0xA001))
    })
}

pub fn word(rom: &[u8], at: usize) -> usize {
    u32::from_le_bytes(rom[at..at + 4].try_into().unwrap()) as usize
}

#[test]
fn the_header_and_banner_are_as_gbatek_has_them() {
    let rom = fs::read(example("lit_cube").rom).unwrap();
    assert_eq!(&rom[..0x10], b"LIT_CUBE\0\0\0\0####");
    assert_eq!([0x20, 0x24, 0x28].map(|at| word(&rom, at)), [0x8000, 0x0200_0000, 0x0200_0000]);
    assert_eq!([0x34, 0x38].map(|at| word(&rom, at)), [0x0380_0000; 2]);
    assert!(word(&rom, 0x30) >= 0x8000 + word(&rom, 0x2C) && word(&rom, 0x30).is_multiple_of(512));
    assert!(word(&rom, 0x80) <= word(&rom, 0x1C0) && word(&rom, 0x210) == rom.len());
    assert_eq!(word(&rom, 0x15C), 0xCF56 | crc(&rom[..0x15E]) << 16);
    assert_eq!(crc(&rom[0xC0..0x15C]), 0xCF56);
    assert_eq!(rom[0xC0..0x15A], [0; 154], "there must be no logo");
    // What TWiLight Menu++ and other menus take for homebrew that needs no patching.
    let first = [0, 4, 8, 12].map(|at| word(&rom, 0x8000 + at));
    assert_eq!(first, [0xE3A0_0301, 0xE580_0208, 0xE3A0_0013, 0xE129_F000]);

    let banner = &rom[word(&rom, 0x68)..][..0x840];
    assert_eq!(word(banner, 0), 1 | crc(&banner[0x20..]) << 16);
    assert!(
        banner[0x240..]
            .chunks(0x100)
            .all(|title| title.starts_with(b"l\0i\0t\0_\0c\0u\0b\0e\0\0\0"))
    );
    assert!(banner[0x20..0x220].iter().any(|&pixels| pixels != 0));
}

#[test]
fn the_header_asks_for_dsi_mode_as_gbatek_has_it() {
    let rom = fs::read(example("lit_cube").rom).unwrap();
    // For both consoles, with a DSi part that is not encrypted, and the touch chip in its own mode.
    assert_eq!([0x12, 0x1C, 0x1AF, 0x1BF].map(|at| rom[at]), [2, 1, 3, 1]);
    assert_eq!(word(&rom, 0x1B0), 0xFFFF_FFFF, "every region");
    assert_eq!([word(&rom, 0x1B4) & 8, word(&rom, 0x1B8) & 1 << 18], [8, 1 << 18], "the SD slot");
    assert_eq!(
        (&rom[0x230..0x238], &rom[0x2F0..0x300]),
        (&b"####\x04\0\x03\0"[..], &[0x80; 16][..])
    );
    for (at, area) in [(0x1C0, 0x0240_0000..0x0268_0000), (0x1D0, 0x02E8_0000..0x02F8_8000)] {
        let [offset, address, size] = [0, 8, 12].map(|field| word(&rom, at + field));
        assert!(size > 0 && offset.is_multiple_of(512) && offset + size <= rom.len());
        assert!(area.contains(&address) && area.contains(&(address + size)));
    }
    // No window of the new work RAM reaches the ARM7's own, where its program runs.
    assert!([0x1A0, 0x1A4, 0x1A8].iter().all(|&at| word(&rom, at) >> 19 << 15 <= 0x80_0000));
}

/// Gives its log.
#[track_caller]
fn assert_starts(name: &str, run: &Run) -> String {
    let Outcome { top, bottom, log, .. } = run.go();
    // `scenery` is still loading, and DeSmuME captures no sound.
    let has_only_words = ["scenery", "sound", "sound_capture", "stream", "timers"].contains(&name);
    assert!(has_only_words || top.colors().len() > 1, "{run:?} is blank");
    if let Some(caption) = caption::of(name) {
        let shown = [&top, &bottom].map(caption::read).concat();
        assert!(shown.contains(&caption), "{run:?} shows {shown:?}, and not {caption:?}");
    }
    log
}

#[test]
fn every_example_shows_its_caption_and_gets_no_diagnostic() {
    for name in example_names() {
        let log = assert_starts(&name, &diagnosed(&name).frames(30));
        // That one overflows vertex RAM on purpose.
        let overflows = name == "gpu_usage";
        assert_eq!(log.matches("diagnostic:").count(), usize::from(overflows), "{name}: {log}");
        assert_eq!(log.contains("over 6144 vertices"), overflows);
    }
}

#[test]
#[ignore = "`./dev bench --soak` runs it"]
fn soak_every_example_s_own_rom_boots_on_both_cores() {
    for name in example_names() {
        for core in CORES {
            assert_starts(&name, &example(&name).on(core).frames(14));
        }
    }
}

#[test]
fn hello_prints_on_screen_and_to_the_log() {
    for core in CORES {
        let outcome = example("hello").on(core).input("5-8: START; 7: L").go();
        assert_eq!(outcome.log, "Hello from ferrids!\nSTART\nL\n");
        // The crossbar of the first H, and the gap above it.
        assert!((1..6).all(|x| outcome.top.at(x, 3) == [31; 3]));
        assert_eq!(outcome.top.at(3, 1), [2, 4, 12]);
    }
}

/// A piece of code from the ROM that carries them, where it lies between two marks.
pub fn carried(name: &str) -> Vec<u8> {
    static CARRIER: LazyLock<Vec<u8>> =
        LazyLock::new(|| fs::read(fixture("dirty_loader", "").rom).unwrap());
    let find = |mark: String| memmem::find(&CARRIER, mark.as_bytes()).unwrap();
    CARRIER[find(format!("<{name:.<14}>")) + 16..find(format!("<{name:.>14}>"))].into()
}

/// The same ROM, entered through the stub that dirties the console.
pub fn behind_dirty_loader(run: &Run) -> Run {
    with_trailer(run, &carried("dirty loader"), "dirty.nds")
}

/// The same ROM, entered through code that follows its ARM9 program.
pub fn with_trailer(run: &Run, code: &[u8], ending: &str) -> Run {
    let mut rom = fs::read(&run.rom).unwrap();
    let (offset, size) = (rom.len(), word(&rom, 0x2C));
    rom.extend_from_within(0x8000..0x8000 + size);
    rom.extend(code);
    for (at, value) in [(0x20, offset), (0x24, 0x0200_0000 + size), (0x2C, size + code.len())] {
        rom[at..at + 4].copy_from_slice(&(value as u32).to_le_bytes());
    }
    let checksum = crc(&rom[..0x15E]) as u16;
    rom[0x15E..0x160].copy_from_slice(&checksum.to_le_bytes());
    let mut dirty = run.clone();
    dirty.rom = target_folder().join("tmp").join(run.rom.file_name().unwrap());
    dirty.rom.set_extension(ending);
    fs::write(&dirty.rom, rom).unwrap();
    dirty
}

#[test]
fn a_dirty_console_gives_the_same_picture() {
    let others = ["materials", "texture_formats", "picture_under_3d"].map(|name| (name, CORES[0]));
    for (name, core) in CORES.map(|core| ("hello", core)).into_iter().chain(others) {
        let clean = example(name).on(core);
        let dirty = behind_dirty_loader(&clean);
        assert!(dirty.frames(2).go().top != clean.frames(2).go().top || name != "hello");
        let (expected, got) = (clean.go(), dirty.frames(70).go());
        assert!(got.top == expected.top && got.bottom == expected.bottom, "{dirty:?}");
        assert_eq!(got.log, expected.log);
    }
}

#[test]
fn a_hang_ends_at_the_frame_limit() {
    assert_eq!(FAULTS.go().log, "100% started\n");
    assert!(fail(FAULTS.command().arg("--expect-exit")).contains("did not exit within 16 frames"));
}

#[test]
fn a_flood_of_log_lines_arrives_whole() {
    let expected: String = (0..3000).map(|line| format!("line {line}\n")).collect();
    assert_eq!(FAULTS.holding("RIGHT").frames(100).go().log, format!("100% started\n{expected}"));
}

#[test]
fn semihosting_prints_and_exits() {
    for core in CORES {
        let output = succeed(FAULTS.on(core).holding("L").command().arg("--expect-exit"));
        assert_eq!(text(&output.stdout), "100% started\nsemihosting says 7\nand again\n");
        assert!(
            fail(&mut FAULTS.on(core).holding("R").command()).contains("exited with a failure")
        );
    }
}
