//! ROMs, started through a stand-in for each menu.

mod loader;
mod table;

use std::collections::HashSet;
use std::fs;
use std::process::Command;
use std::sync::LazyLock;

use table::{Driver, MENUS, Menu, Path};
use tempfile::TempDir;

use crate::boot::{carried, word};
use crate::harness::*;
use crate::picture::*;

/// A `build` command's ROM in the usual layout, and with `--ds-only`.
fn both_layouts(build: impl Fn() -> Command) -> [Vec<u8>; 2] {
    let folder = TempDir::new().unwrap();
    let rom = folder.path().join("game.nds");
    [None, Some("--ds-only")].map(|option| {
        succeed(build().args(option).arg("--out").arg(&rom));
        fs::read(&rom).unwrap()
    })
}

static SELFTEST: LazyLock<[Vec<u8>; 2]> = LazyLock::new(|| {
    both_layouts(|| {
        let mut build = tool();
        build.args(["build", "--example", "selftest", "-F", FEATURES]);
        build
    })
});

fn menu(name: &str) -> &'static Menu {
    MENUS.iter().find(|menu| menu.name.contains(name)).unwrap()
}

fn run_of(folder: &TempDir, rom: &[u8]) -> Run {
    let path = folder.path().join("started.nds");
    fs::write(&path, rom).unwrap();
    Run::new(path)
}

/// The log and the top screen of `selftest`, which leaves as soon as it has finished.
fn selftest_through(menu: &Menu, rom: &[u8], started: &[u8]) -> (String, Picture) {
    let folder = TempDir::new().unwrap();
    let mut command = run_of(&folder, started).frames(600).holding("L+R").command();
    let [file, picture] = ["file", "last.png"].map(|name| folder.path().join(name));
    if menu.driver == Driver::None {
        command.arg("--no-sd");
    } else {
        let (card, path) = (crate::saves::image(&folder, "16"), menu.rom_path());
        fs::write(&file, rom).unwrap();
        succeed(Command::new("mmd").arg("-i").arg(&card).arg("::/games"));
        let place = format!("::{}", path.split_once(':').unwrap().1);
        succeed(Command::new("mcopy").arg("-i").arg(&card).arg(&file).arg(place));
        command.arg("--sd").arg(card);
    }
    let output = command.args(["--expect-exit", "--screenshot"]).arg(&picture).output().unwrap();
    let log = text(&output.stdout);
    assert!(output.status.success(), "{}: {log}{}", menu.name, text(&output.stderr));
    let [top, _] = Picture::both(&picture);
    (log, top)
}

#[test]
fn the_selftest_passes_through_every_menu() {
    // Each gets the layout that a player would give it, and one that passes a path gets the other too.
    let rows = MENUS.iter().map(|menu| (menu, usize::from(!menu.takes[0])));
    let mut seen = HashSet::new();
    for (menu, layout) in rows.chain([(menu("Pico"), 1)]) {
        let (name, rom) = (menu.name, &SELFTEST[layout]);
        let started = menu.load(rom).unwrap_or_else(|why| panic!("{name}: {why}"));
        if !seen.insert(started.clone()) {
            continue;
        }
        let (log, top) = selftest_through(menu, rom, &started);
        // A device list is read only in DSi mode.
        let has_path = matches!(menu.path, Path::AfterProgram | Path::AfterDsiProgram);
        let (card, files) = match (menu.driver, has_path) {
            (Driver::Plain | Driver::Bios, true) => ("works, run 1", "Ok(SdCard)\nfiles: ok"),
            (Driver::Plain | Driver::Bios, false) => ("works, run 1", "Err(RomNotFound)"),
            (Driver::None | Driver::Relay, true) => ("SlotShut", "Err(SlotShut)"),
            (Driver::None | Driver::Relay, false) => ("NoDriver", "Err(RomNotFound)"),
        };
        let path = if has_path { menu.rom_path() } else { "no path".into() };
        for line in [format!("from {path}"), format!("files from {files}"), format!("card {card}")]
        {
            assert!(log.contains(&format!("\n{line}\n")), "{name}: no {line:?} in\n{log}");
        }
        assert!(log.matches(": ok\n").count() >= 16, "{name}: {log}");
        assert!(log.ends_with(" passed, 0 did not\nleaving\n"), "{name}: {log}");
        assert_eq!(top.colors().into_iter().eq([[31; 3]]), menu.way_back, "{name}: the way back");
    }
}

#[test]
fn the_template_draws_through_every_menu_in_each_layout_that_it_takes() {
    let folder = folder_with_config(UNOPTIMISED_SDK);
    let project = folder.path().join("game");
    succeed(tool().arg("new").arg(&project));
    let roms = both_layouts(|| {
        let mut build = tool();
        build.current_dir(&project).env_remove("CARGO_TARGET_DIR").arg("build");
        build
    });
    let mut seen = HashSet::new();
    for menu in &MENUS {
        for (rom, takes) in roms.iter().zip(menu.takes) {
            let started = menu.load(rom);
            assert_eq!(started.is_ok(), takes, "{}: {:?}", menu.name, started.err());
            if let Some(started) = started.ok().filter(|started| seen.insert(started.clone())) {
                let top =
                    run_of(&folder, &started).frames(if menu.dirty { 30 } else { 12 }).go().top;
                let crate_ = top.area((90, 50), (166, 130));
                let wood = crate_.count(|[red, green, blue]| red > green && green > blue);
                assert!(wood > 5000 && near(top.at(5, 5), [4, 8, 14], 1), "{}: {wood}", menu.name);
            }
        }
    }
}

#[test]
fn a_dsi_program_at_the_start_of_its_area_is_caught_under_pico_loader() {
    let mut rom = SELFTEST[0].clone();
    rom[0x1C8..0x1CC].copy_from_slice(&0x0240_0000u32.to_le_bytes());
    assert!(menu("Pico").load(&rom).unwrap_err().ends_with("at 0x2400204 land on the program"));
}

#[test]
fn the_plain_layout_finds_its_files_on_a_cartridge() {
    let (folder, rom) = (TempDir::new().unwrap(), &SELFTEST[1]);
    assert_eq!((word(rom, 0), &rom[4..12]), (0xEA00_002E, &b"SELFTEST"[..]));
    assert!([0x30, 0x40, 0x48, 0x68].iter().all(|&at| word(rom, at) >= 0x8000));
    // DeSmuME puts such a ROM in Slot-2 as well.
    for (core, source) in CORES.into_iter().zip(["GameCard", "Slot2"]) {
        let log = run_of(&folder, rom).on(core).frames(70).go().log;
        assert!(log.contains(&format!("files from Ok({source})\nfiles: ok\n")), "{core}: {log}");
    }
}

#[test]
fn a_drivers_calls_to_the_bios_work_on_the_other_core_too() {
    let (folder, rom) = (TempDir::new().unwrap(), fs::read(example("save").rom).unwrap());
    let run = run_of(&folder, &menu("CycloDS").load(&rom).unwrap());
    assert_eq!(run.on("desmume").frames(60).go().log, "run 1\n");
}

#[test]
fn sleep_waits_for_a_slow_driver() {
    let (folder, rom) = (TempDir::new().unwrap(), fs::read(example("save").rom).unwrap());
    let slow = |arm9: &[u8], place: usize| {
        let wait = carried("slow driver");
        [wait.clone(), loader::farewell(arm9, place + wait.len())].concat()
    };
    let run = run_of(&folder, &menu("CycloDS").load_with(&rom, slow).unwrap());
    succeed(run.frames(90).input("2-: lid").command().arg("--expect-exit"));
}

#[test]
fn the_manual_has_each_row_as_the_table_does() {
    let manual = fs::read_to_string(repository().join("docs/consoles.md")).unwrap();
    for menu in &MENUS {
        let row = manual.lines().find_map(|line| line.strip_prefix(&format!("| {} | ", menu.name)));
        let cells = Vec::from_iter(row.expect(menu.name).split(" | "));
        let layout = match menu.takes {
            [true, true] => "Either",
            [true, false] => "Usual",
            [false, _] => "`--ds-only`",
        };
        let said = (cells[1], cells[2].starts_with("Yes"), cells[3].starts_with("Yes"));
        assert_eq!(said, (layout, menu.path != Path::Nowhere, menu.way_back), "{}", menu.name);
    }
}
