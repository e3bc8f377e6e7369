//! `cargo ferrids setup`, with a stand-in for pip.

#![cfg(all(target_os = "linux", target_arch = "x86_64", target_env = "gnu"))]

use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

/// A home with nothing in it, which is all of `PATH` too.
struct Machine(TempDir);

impl Machine {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn with_pip() -> Self {
        let machine = Self::new();
        let pip = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stand_in_pip.sh");
        symlink(pip, machine.0.path().join("pip")).unwrap();
        machine
    }

    /// The message of a command that must fail, and leave no file among the cores.
    fn refusal(&self, words: &[&str]) -> String {
        let before = self.cores();
        let mut tool = Command::new(env!("CARGO_BIN_EXE_cargo-ferrids"));
        tool.env_clear().env("HOME", self.0.path()).env("PATH", self.0.path());
        let output = tool.current_dir(&self.0).args(words).output().unwrap();
        let message = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!((output.status.code(), self.cores()), (Some(1), before), "{message}");
        message
    }

    fn cores(&self) -> usize {
        fs::read_dir(self.0.path().join(".cache/ferrids/cores")).map_or(0, Iterator::count)
    }

    fn downloaded(&self) -> Option<String> {
        fs::read_to_string(self.0.path().join("asked")).ok()
    }
}

#[needs::no_system_core]
fn a_download_is_announced_and_refused_if_its_hash_is_wrong() {
    let machine = Machine::with_pip();
    let message = machine.refusal(&["setup"]);
    assert!(message.contains("stable-retro 1.0.1 (123 MB)"), "{message}");
    // Of "abc", from the standard.
    let hash = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    assert!(message.contains("wrong.whl is damaged") && message.contains(hash), "{message}");
    let asked = machine.downloaded().unwrap();
    assert!(asked.starts_with("download stable-retro==1.0.1 --no-deps --only-binary"), "{asked}");
}

#[needs::no_system_core]
fn each_lack_comes_with_its_cure() {
    let machine = Machine::new();
    let message = machine.refusal(&["setup"]);
    assert!(message.contains("python3-pip") && message.contains("setup --from"), "{message}");
    for words in [&["doctor"][..], &["run", "--headless", "a.nds"]] {
        assert!(machine.refusal(words).contains("`cargo ferrids setup` downloads it"));
    }
}

#[needs::no_system_core]
fn nothing_is_downloaded_with_a_wheel_or_a_core_at_hand() {
    let machine = Machine::with_pip();
    assert!(machine.refusal(&["setup", "--from", "a.whl"]).contains("cannot read a.whl"));
    let core = machine.0.path().join(".cache/ferrids/cores/melonds_libretro.so");
    ferrids_convert::files::write(&core, b"not a library").unwrap();
    assert!(machine.refusal(&["setup"]).contains(&format!("cannot load {}", core.display())));
    assert_eq!(machine.downloaded(), None);
}
