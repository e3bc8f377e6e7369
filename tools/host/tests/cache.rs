//! The cache under what users do to it.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};
use std::{fs, io, thread};

use ferrids_host::Cache;
use tempfile::TempDir;

struct Fixture(TempDir, AtomicU32);

impl Fixture {
    fn new() -> Self {
        Self(TempDir::new().unwrap(), AtomicU32::new(0))
    }

    fn root(&self) -> PathBuf {
        self.0.path().join("cache")
    }

    fn cache(&self) -> Cache {
        Cache::at(&self.root(), &self.0.path().join("spare"))
    }

    /// Gets the entry, checks it, and says how many times it has been made.
    fn get(&self) -> (PathBuf, u32) {
        let make = |folder: &Path| -> io::Result<()> {
            self.1.fetch_add(1, SeqCst);
            fs::create_dir(folder.join("lib"))?;
            thread::sleep(std::time::Duration::from_millis(20));
            fs::write(folder.join("lib/core"), "whole")
        };
        let entry = self.cache().entry("core-1", make).unwrap();
        assert_eq!(fs::read_to_string(entry.join("lib/core")).unwrap(), "whole");
        (entry, self.1.load(SeqCst))
    }
}

#[test]
fn many_builds_at_once_make_an_entry_once() {
    let fixture = Fixture::new();
    thread::scope(|scope| (0..8).for_each(|_| _ = scope.spawn(|| fixture.get())));
    assert_eq!(fixture.get().1, 1);
}

#[test]
fn an_entry_that_was_cut_short_or_damaged_is_made_again() {
    let fixture = Fixture::new();
    let killed = std::panic::catch_unwind(|| {
        fixture.cache().entry::<io::Error>("core-1", |folder| {
            fs::write(folder.join("half"), "")?;
            panic!("killed")
        })
    });
    assert!(killed.is_err() && fixture.cache().find("core-1").is_none());
    let (entry, _) = fixture.get();
    assert!(Cache::files(&fixture.root()).unwrap().iter().all(|file| !file.0.ends_with("half")));

    fs::write(entry.join("lib/core"), "who").unwrap();
    assert_eq!(fixture.get().1, 2);
    fs::remove_file(entry.join("lib/core")).unwrap();
    assert_eq!(fixture.get().1, 3);
    let open = fixture.cache();
    assert!(!open.was_deleted());
    fs::remove_dir_all(fixture.root()).unwrap();
    assert_eq!([fixture.get().1, fixture.get().1], [4, 4]);
    assert!(open.was_deleted());
}

#[test]
fn a_cache_that_cannot_be_written_gives_way_to_the_spare_folder() {
    let fixture = Fixture::new();
    fs::write(fixture.root(), "a file, where even root can make no folder").unwrap();
    assert!(fixture.get().0.starts_with(fixture.0.path().join("spare")));
    assert_eq!(fixture.get().1, 1);
}

#[test]
fn emptying_waits_for_builds_and_keeps_the_emulator() {
    let fixture = Fixture::new();
    let (entry, _) = fixture.get();
    fs::create_dir(fixture.root().join("cores")).unwrap();
    let in_use = fixture.cache();
    thread::scope(|scope| {
        let emptying = scope.spawn(|| Cache::empty(&fixture.root()).unwrap());
        thread::sleep(std::time::Duration::from_millis(50));
        assert!(entry.exists());
        drop(in_use);
        assert!(emptying.join().unwrap() >= 5);
    });
    assert!(!entry.exists() && fixture.root().join("cores").exists());
}
