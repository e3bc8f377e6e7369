//! The SD card and saves, checked with dosfstools and mtools.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::harness::*;

/// The example in a folder of its own, and so with a card of its own.
fn save_in(folder: &TempDir) -> Run {
    let rom = folder.path().join("my game.nds");
    fs::copy(example("save").rom, &rom).unwrap();
    Run::new(rom).frames(50)
}

fn system(program: &str) -> Command {
    let mut command = Command::new(program);
    command.env("PATH", format!("{}:/usr/sbin:/sbin", std::env::var("PATH").unwrap()));
    command
}

pub fn image(folder: &TempDir, bits: &str) -> PathBuf {
    let path = folder.path().join(format!("fat{bits}.img"));
    succeed(system("mkfs.vfat").args(["-F", bits, "-C"]).arg(&path).arg("40000"));
    path
}

fn log_with(run: &Run, card: &Path) -> String {
    text(&succeed(run.command().arg("--sd").arg(card)).stdout)
}

#[test]
fn a_save_is_there_at_the_next_run_with_no_set_up() {
    let folder = TempDir::new().unwrap();
    let run = save_in(&folder);
    // The first run ends in the middle of its save, which is let finish.
    assert_eq!(run.frames(6).go().log, "");
    assert_eq!(run.on("desmume").input("40: A").go().log, "run 2\n");
    assert_eq!([run.go().log, run.go().log], ["run 1\n", "run 2\n"]);
    succeed(system("fsck.vfat").arg("-n").arg(folder.path().join("my game.sd.img")));
}

#[test]
fn images_from_mkfs_stay_clean_and_mtools_reads_the_save() {
    let folder = TempDir::new().unwrap();
    let run = save_in(&folder);
    for (bits, start) in [("16", 0), ("32", 2048u32)] {
        let card = image(&folder, bits);
        let skipped = 512 * start as usize;
        if start > 0 {
            let (mut disk, volume) = (vec![0; skipped], fs::read(&card).unwrap());
            let entry = [0, 0x0C, start, volume.len() as u32 / 512].map(u32::to_le_bytes);
            disk[0x1CE..0x1DE].copy_from_slice(entry.as_flattened());
            disk[0x1FE..0x200].copy_from_slice(&[0x55, 0xAA]);
            fs::write(&card, [disk, volume].concat()).unwrap();
        }
        assert_eq!(CORES.map(|core| log_with(&run.on(core), &card)), ["run 1\n", "run 2\n"]);

        fs::write(&card, &fs::read(&card).unwrap()[skipped..]).unwrap();
        succeed(system("fsck.vfat").arg("-n").arg(&card));
        let file = "::/data/ferrids-example/SAVE000A.SAV";
        let save = succeed(system("mtype").arg("-i").arg(&card).arg(file)).stdout;
        assert_eq!((&save[..8], save[32]), (&b"ferrsave"[..], 2));
    }
    assert!(!folder.path().join("my game.sd.img").exists());
}

#[test]
fn the_player_is_told_of_an_absent_locked_or_full_card() {
    let folder = TempDir::new().unwrap();
    let (run, card) = (save_in(&folder), image(&folder, "16"));
    assert!(
        text(&succeed(run.frames(16).command().arg("--no-sd")).stdout)
            .contains("no driver for the SD card")
    );

    let (before, permissions) =
        (fs::read(&card).unwrap(), fs::metadata(&card).unwrap().permissions());
    let mut locked = permissions.clone();
    locked.set_readonly(true);
    fs::set_permissions(&card, locked).unwrap();
    assert!(log_with(&run.frames(16), &card).contains("The SD card is locked"));
    assert!(fs::read(&card).unwrap() == before);
    fs::set_permissions(&card, permissions).unwrap();

    let listing = text(&succeed(system("mdir").arg("-i").arg(&card)).stdout);
    let free = listing.lines().find_map(|line| line.strip_suffix("bytes free")).unwrap();
    let filler = folder.path().join("filler");
    fs::File::create(&filler).unwrap().set_len(free.replace(' ', "").parse().unwrap()).unwrap();
    succeed(system("mcopy").arg("-i").arg(&card).arg(&filler).arg("::"));
    assert!(log_with(&run, &card).contains("The SD card is full"));
    succeed(system("fsck.vfat").arg("-n").arg(&card));
}

#[test]
fn an_image_that_will_not_do_is_named_and_left_alone() {
    let folder = TempDir::new().unwrap();
    let (run, path) = (save_in(&folder), folder.path().join("bad.img"));
    assert!(fail(run.command().arg("--sd").arg(&path)).contains("bad.img"));
    let short = fs::read(image(&folder, "32")).unwrap()[..100_000].to_vec();
    for (bytes, cause) in
        [(vec![], "no FAT16"), (vec![0x55; 9000], "no FAT16"), (short, "cut short")]
    {
        fs::write(&path, &bytes).unwrap();
        let message = fail(run.command().arg("--sd").arg(&path));
        assert!(message.contains("bad.img") && message.contains(cause), "{message}");
        assert!(fs::read(&path).unwrap() == bytes);
    }
}

#[test]
fn on_a_flashcart_the_roms_files_come_from_the_card() {
    let folder = TempDir::new().unwrap();
    let (run, card) = (example("files").frames(30), image(&folder, "32"));
    for core in CORES {
        let log =
            text(&succeed(run.on(core).command().args(["--flashcart", "--sd"]).arg(&card)).stdout);
        assert!(log.ends_with(" bytes from SdCard\n"), "{log}");
    }
    succeed(system("fsck.vfat").arg("-n").arg(&card));
    let copy = succeed(system("mtype").arg("-i").arg(&card).arg("::files.nds")).stdout;
    assert!(copy == fs::read(&run.rom).unwrap());
}

#[test]
fn only_a_game_that_uses_the_card_has_the_stub_and_the_arm7s_driver() {
    let [(without, small), (with, large)] = ["hello", "save"].map(|name| {
        let rom = fs::read(example(name).rom).unwrap();
        let stubs = Vec::from_iter(memchr::memmem::find_iter(&rom, b"\xED\xA5\x8D\xBF Chishm\0"));
        let word = |at: usize| u32::from_le_bytes(rom.as_chunks().0[at / 4]) as usize;
        // What patchers ask: aligned, with its own address, and 32 KiB and a little more to follow.
        for &at in &stubs {
            assert_eq!(
                (at % 64, rom[at + 15], word(at + 0x40)),
                (0, 15, word(0x28) + at - word(0x20))
            );
            assert!(at + 0x8080 <= word(0x20) + word(0x2C));
        }
        (stubs.len(), word(0x3C))
    });
    assert_eq!((without, with), (0, 1));
    assert!(small + 1000 < large, "{small} {large}");
}

#[test]
#[cfg(target_os = "linux")]
fn desktop_melonds_gets_the_card_in_a_copy_of_the_users_settings() {
    let folder = TempDir::new().unwrap();
    let (run, theirs) = (save_in(&folder), folder.path().join("config/melonDS"));
    let settings = "[DLDI]\nEnable = false\nImageSize = 3\n[DS]\nBIOS9Path = \"b.bin\"\n[Instance0.Keyboard]\nA = 88\n";
    fs::create_dir_all(&theirs).unwrap();
    fs::write(theirs.join("melonDS.toml"), settings).unwrap();
    let stand_in = repository().join("tools/cargo-ferrids/tests/stand_in_settings.sh");
    let mut desktop = tool();
    desktop.arg("run").arg(&run.rom).env("FERRIDS_MELONDS", stand_in);
    desktop.env("XDG_CACHE_HOME", folder.path());
    let seen = succeed(desktop.env("XDG_CONFIG_HOME", theirs.parent().unwrap())).stdout;

    let (seen, card): (toml::Table, _) =
        (text(&seen).parse().unwrap(), run.rom.with_extension("sd.img"));
    assert_eq!((&seen["DLDI"]["Enable"], &seen["DLDI"]["ImageSize"]), (&true.into(), &0.into()));
    assert_eq!(seen["DLDI"]["ImagePath"].as_str(), card.to_str());
    assert_eq!(seen["DS"]["BIOS9Path"].as_str(), theirs.join("b.bin").to_str());
    assert_eq!(seen["Instance0"]["Keyboard"]["A"], 88.into());
    assert_eq!(fs::read_to_string(theirs.join("melonDS.toml")).unwrap(), settings);
    assert_eq!(fs::read_dir(&theirs).unwrap().count(), 1);
    succeed(system("fsck.vfat").arg("-n").arg(&card));
}
