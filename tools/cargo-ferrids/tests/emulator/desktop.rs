//! `run` with a window, on a stand-in for melonDS. The codes of keys are from Qt's manual.
#![cfg(target_os = "linux")]

use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};
use std::{fs, thread};

use tempfile::TempDir;
use toml::{Table, Value};

use crate::harness::*;
use crate::watch::Watching;

/// Someone's home, with two games in it.
struct User(TempDir);

impl User {
    fn new() -> Self {
        let user = Self(TempDir::new().unwrap());
        for name in ["one.nds", "two.nds"] {
            fs::copy(example("hello").rom, user.path(name)).unwrap();
        }
        user
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn set_own(&self, file: &str, settings: &str) {
        fs::create_dir_all(self.path("config/melonDS")).unwrap();
        fs::write(self.path("config/melonDS").join(file), settings).unwrap();
    }

    fn window(&self, rom: &str, script: &str) -> Command {
        let mut run = tool();
        run.arg("run").arg(self.path(rom)).env("IN_WINDOW", script);
        run.env(
            "FERRIDS_MELONDS",
            repository().join("tools/cargo-ferrids/tests/stand_in_window.sh"),
        );
        run.env("XDG_CONFIG_HOME", self.path("config")).env("XDG_CACHE_HOME", self.path("cache"));
        run
    }

    /// The keyboard's settings that a window finds, and what the tool says.
    fn keys(&self, rom: &str) -> (Value, String) {
        let output = succeed(&mut self.window(rom, "cat melonDS.toml"));
        let seen: Table = text(&output.stdout).parse().unwrap();
        (seen["Instance0"]["Keyboard"].clone(), text(&output.stderr))
    }
}

#[test]
fn a_user_with_no_keys_is_given_some_and_told() {
    let user = User::new();
    let given = toml::toml! {
        A = 0x58 B = 0x5A X = 0x53 Y = 0x41 L = 0x51 R = 0x57
        Start = 0x0100_0004 Select = 0x0100_0003
        Left = 0x0100_0012 Up = 0x0100_0013 Right = 0x0100_0014 Down = 0x0100_0015
    };
    let (keys, said) = user.keys("one.nds");
    assert_eq!(keys, given.clone().into());
    let all = "Keys arrows for the D-pad, X for A, Z for B, S for X, A for Y, Q for L, W for R, \
               Enter for Start, Backspace for Select\n";
    assert!(said.contains(all), "{said}");
    assert!(!user.path("config").exists());

    // As a melonDS that has been opened once leaves them.
    let unbound = String::from_iter(given.keys().map(|button| format!("{button} = -1\n")));
    user.set_own("melonDS.toml", &format!("[Instance0.Keyboard]\n{unbound}"));
    assert_eq!(user.keys("one.nds").0, given.into());

    user.set_own("melonDS.toml", "[Instance0.Keyboard]\nHK_Reset = 0x51\n");
    assert!(user.keys("one.nds").1.contains("nothing for L, W for R"));

    user.set_own("melonDS.toml", "[Instance0.Keyboard]\nA = 0x20\nB = -2130706400\n");
    let (keys, said) = user.keys("one.nds");
    assert_eq!(keys.as_table().unwrap().len(), 2);
    assert!(said.contains("Space for A, right Shift for B, nothing for X"), "{said}");
}

#[test]
fn a_change_in_the_window_is_kept_for_every_game_until_the_user_makes_another() {
    let (user, own) = (User::new(), "# Mine\n[Instance0.Keyboard]\nA = -1\n");
    user.set_own("melonDS.toml", own);
    succeed(
        &mut user.window("one.nds", "sed -i 's/^A = 88/A = 75/; s/^L = 81/L = -1/' melonDS.toml"),
    );
    fs::remove_dir_all(user.path("one.melonds")).unwrap();
    // A file that melonDS was cut off in writing loses nothing.
    succeed(&mut user.window("two.nds", "echo '[Instance0.Keyb' >melonDS.toml"));
    for rom in ["one.nds", "two.nds"] {
        let (keys, said) = user.keys(rom);
        assert_eq!([&keys["A"], &keys["B"], &keys["L"]], [&75.into(), &90.into(), &(-1).into()]);
        assert!(said.contains("K for A, Z for B"), "{said}");
    }
    assert_eq!(fs::read_to_string(user.path("config/melonDS/melonDS.toml")).unwrap(), own);

    user.set_own("melonDS.toml", "[Instance0.Keyboard]\nA = 74\n");
    assert_eq!(user.keys("one.nds").0["A"], 74.into());
}

#[test]
fn a_change_is_kept_though_the_tool_is_killed() {
    let user = User::new();
    let script = "sed -i 's/^A = 88/A = 75/' melonDS.toml; sleep 60";
    let watching = Watching::start(user.window("one.nds", script));
    let began = Instant::now();
    while !user.path("cache/ferrids/melonds/changes.toml").exists() {
        assert!(began.elapsed().as_secs() < 50, "nothing was kept");
        thread::sleep(Duration::from_millis(50));
    }
    drop(watching);
    assert_eq!(user.keys("two.nds").0["A"], 75.into());
}

#[test]
fn the_settings_of_version_0_9_get_keys_and_keep_changes_too() {
    let user = User::new();
    user.set_own("melonDS.ini", "Key_A=-1\nFirmwareUsername=007\n");
    let script = "test ! -e melonDS.toml && sed -i s/Key_B=90/Key_B=75/ melonDS.ini";
    succeed(&mut user.window("one.nds", script));
    let seen = text(&succeed(&mut user.window("two.nds", "cat melonDS.ini")).stdout);
    for line in ["Key_A=88", "Key_B=75", "FirmwareUsername=007"] {
        assert!(seen.lines().any(|found| found == line), "{seen}");
    }
}

#[test]
fn the_games_log_is_shown_as_it_comes_and_melonds_own_is_filed() {
    let user = User::new();
    let all = "melonDS 1.1\nAnything at all\nGame is now booting\n\
               PU: region 0 = 04000033 : enabled, start: 04000000 size: 19\n\
               PU region 0: 04000000-07FFFFFF, user=03 priv=03, 15111011/05100011\n\
               score 10\nunknown ARM9 IO write32 04001058 00000000 02000120\n\
               unknown item\nmelonDS 1.1 is fun\n\nOpened \"door\"\n\
               Opened \"/a/rtc.bin\" with FileMode 0x2 (effective mode \"wb\")\nthe end";
    let script = format!("printf %s '{all}'");
    let shown = text(&succeed(&mut user.window("one.nds", &script)).stdout);
    assert_eq!(shown, "score 10\nunknown item\nmelonDS 1.1 is fun\n\nOpened \"door\"\nthe end");
    assert_eq!(fs::read_to_string(user.path("one.melonds/melonDS.log")).unwrap(), all);

    // Like melonDS, sed holds its output back unless that is a terminal.
    let script = format!("echo Qt >&2; ({script}; echo; sleep 60) | sed s/end/last/");
    let shown = Watching::start(user.window("two.nds", &script)).until("the last");
    assert!(!shown.contains("PU") && !shown.contains("Qt") && shown.contains("score"), "{shown}");
}

#[test]
fn a_melonds_that_fails_has_its_say() {
    let user = User::new();
    let error = fail(&mut user.window("one.nds", "echo could not connect to display >&2; exit 3"));
    assert!(error.contains("status: 3\n  could not connect to display"), "{error}");
    let output = succeed(&mut user.window("one.nds", "echo melonDS 1.1; echo ROM is too small"));
    let said = text(&output.stderr);
    assert!(said.contains("did not start the game") && said.contains("too small"), "{said}");
}
