//! The copy of the user's settings that one window runs on.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use anyhow::Result;

use super::keys;
use super::settings::{self, Changes, Format, Settings};

const INTERVAL: Duration = Duration::from_millis(200);

/// Until this is dropped, what melonDS saves in the copy is kept for later windows, of any game.
/// It is kept as it comes, since Ctrl-C may end the tool at any time.
pub struct SettingsCopy {
    /// Which key works which button.
    pub keys: String,
    watcher: Option<(Sender<()>, JoinHandle<()>)>,
}

struct File {
    format: Format,
    /// The user's own settings, and the copy's as they last were.
    own: Settings,
    seen: Settings,
}

fn kept(format: Format) -> PathBuf {
    let name = if format == Format::Toml { "changes.toml" } else { "changes-0.9.toml" };
    ferrids_host::cache_folder().join("melonds").join(name)
}

impl SettingsCopy {
    /// Copies from the folder `theirs` to `ours`. A card is its image's path, and whether it is locked.
    pub fn new(theirs: &Path, ours: &Path, card: Option<(&str, bool)>) -> Result<Self> {
        let only_old = Format::Toml.read(theirs).is_none() && Format::Ini.read(theirs).is_some();
        let (mut files, mut described) = (Vec::new(), None);
        for format in Format::ALL {
            let mut own = format.read(theirs).unwrap_or_default();
            settings::rebase(&mut own, theirs);
            let (mut seen, changes) = (own.clone(), Changes::load(&kept(format)));
            if format == Format::Toml && only_old && changes.is_empty() {
                // Version 1 will make it from the other.
                let _ = fs::remove_file(ours.join(format.file_name()));
            } else {
                keys::give(&mut seen, format);
                changes.apply(&own, &mut seen);
                if let Some((image, locked)) = card {
                    format.insert_card(&mut seen, image, locked);
                }
                format.write(ours, &seen)?;
                described.get_or_insert_with(|| keys::describe(&seen, format));
            }
            files.push(File { format, own, seen });
        }

        let ((sender, dropped), ours) = (mpsc::channel(), ours.to_owned());
        let thread = thread::spawn(move || {
            loop {
                let last = dropped.recv_timeout(INTERVAL) != Err(RecvTimeoutError::Timeout);
                if let Err(error) = files.iter_mut().try_for_each(|file| file.keep(&ours)) {
                    eprintln!("warning: a change to melonDS's settings will be lost: {error:#}");
                }
                if last {
                    break;
                }
            }
        });
        Ok(Self { keys: described.unwrap_or_default(), watcher: Some((sender, thread)) })
    }
}

impl File {
    fn keep(&mut self, ours: &Path) -> Result<()> {
        let now = self.format.read(ours).unwrap_or_default();
        if now == self.seen {
            return Ok(());
        }
        // Another game's window may have added to them.
        let path = kept(self.format);
        let mut changes = Changes::load(&path);
        if changes.note(&self.own, &mut self.seen, &now) { changes.save(&path) } else { Ok(()) }
    }
}

impl Drop for SettingsCopy {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.watcher.take() {
            drop(sender);
            let _ = thread.join();
        }
    }
}
