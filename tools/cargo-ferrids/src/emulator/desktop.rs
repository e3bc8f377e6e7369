//! Starting desktop melonDS with an SD card, and the user's own settings left as they are.
//!
//! No option of melonDS's names a card or a file of settings. So it is shown a copy of the settings,
//! in a folder beside the ROM, in whichever way this system allows.

use std::ffi::OsString;
use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::rc::Rc;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use ferrids::__private::card::Medium;
use ferrids_convert::files;
use toml::{Table, Value};

use super::sd::{Card, Slot};

const FLATPAK: &str = "net.kuribo64.melonDS";
const CONFIG_HOME: &str = "XDG_CONFIG_HOME";

/// How to start the emulator.
pub struct Launch {
    pub program: PathBuf,
    pub arguments: Vec<OsString>,
    config_home: Option<PathBuf>,
    /// Held, so that no other run writes to it.
    _card: Option<Rc<Card>>,
}

impl Launch {
    pub fn new(melonds: &Path, rom: &Path, slot: Option<Slot>) -> Result<Self> {
        let rom = path::absolute(rom)?;
        let mut launch =
            Self { program: melonds.into(), arguments: Vec::new(), config_home: None, _card: None };
        if let Some(Slot { card, .. }) = slot {
            let folder = rom.with_extension("melonds");
            launch
                .insert(&card, &folder)
                .with_context(|| format!("cannot give melonDS a card in {}", folder.display()))?;
            launch._card = Some(card);
        }
        launch.arguments.push(rom.into());
        Ok(launch)
    }

    /// Gives `command`, which is the emulator or will start it, the emulator's environment.
    pub fn prepare(&self, command: &mut Command) {
        command.args(&self.arguments).envs(self.config_home.iter().map(|home| (CONFIG_HOME, home)));
    }

    fn insert(&mut self, card: &Card, folder: &Path) -> Result<()> {
        let (image, home) = (card.share()?, env::home_dir().unwrap_or_default());
        let variable =
            |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let program = fs::canonicalize(&self.program)?;
        let bundle = program
            .ancestors()
            .nth(3)
            .filter(|path| path.extension().is_some_and(|end| end == "app"));
        let portable = bundle.unwrap_or(&program).with_file_name("portable");

        let (theirs, ours) = if self.program.ends_with(FLATPAK) {
            // Flatpak sets the variable itself, so it is set again inside.
            let join = |option: &str, path: &Path| {
                OsString::from_iter([option.as_ref(), path.as_os_str()])
            };
            self.program = "flatpak".into();
            self.arguments =
                vec!["run".into(), "--command=env".into(), join("--filesystem=", &image)];
            self.arguments.push(join("--filesystem=", folder.parent().unwrap_or(folder)));
            self.arguments.extend([
                FLATPAK.into(),
                join("XDG_CONFIG_HOME=", folder),
                "melonDS".into(),
            ]);
            (home.join(".var/app").join(FLATPAK).join("config/melonDS"), folder.join("melonDS"))
        } else if portable.is_dir() || cfg!(any(windows, target_os = "macos")) {
            // Only a folder `portable` beside the program can redirect it, so a copy is run.
            self.program = copy_program(&program, bundle, folder)?;
            let usual = if cfg!(windows) {
                vec![
                    program.with_file_name(""),
                    variable("LOCALAPPDATA").unwrap_or_default().join("melonDS"),
                ]
            } else {
                vec![home.join("Library/Preferences/melonDS")]
            };
            let mut places = [portable.clone()].into_iter().chain(usual);
            let theirs = places.find(|place| {
                place.join("melonDS.toml").exists() || place.join("melonDS.ini").exists()
            });
            (theirs.unwrap_or(portable), folder.join("portable"))
        } else {
            self.config_home = Some(folder.into());
            (
                variable(CONFIG_HOME).unwrap_or(home.join(".config")).join("melonDS"),
                folder.join("melonDS"),
            )
        };

        // Version 1 reads the first file, or failing that the second, which is 0.9.5's.
        let read = |name| fs::read_to_string(theirs.join(name)).ok();
        let (toml, ini) = (read("melonDS.toml"), read("melonDS.ini"));
        if toml.is_none() && ini.is_some() {
            let _ = fs::remove_file(ours.join("melonDS.toml"));
        } else {
            let settings = with_card(&toml.unwrap_or_default(), &theirs, &image, card)?;
            files::write(&ours.join("melonDS.toml"), settings.as_bytes())?;
        }
        let settings = old_with_card(&ini.unwrap_or_default(), &theirs, &image, card);
        files::write(&ours.join("melonDS.ini"), settings.as_bytes())
    }
}

/// Copies the program, with its libraries or its macOS bundle, and gives the copy's path.
fn copy_program(program: &Path, bundle: Option<&Path>, folder: &Path) -> Result<PathBuf> {
    let whole = bundle.unwrap_or(program);
    let beside = whole.parent().context("melonDS is in no folder")?;
    let copy = folder.join(program.strip_prefix(beside)?);
    let time = |path: &Path| fs::metadata(path).and_then(|metadata| metadata.modified()).ok();
    if time(&copy) >= time(program) {
        return Ok(copy);
    }
    fs::create_dir_all(folder)?;
    if let Some(bundle) = bundle {
        let status = Command::new("cp").arg("-Rf").arg(bundle).arg(folder).status()?;
        ensure!(status.success(), "cannot copy {}", bundle.display());
        return Ok(copy);
    }
    for entry in fs::read_dir(beside)?.flatten() {
        if entry.path().extension().is_some_and(|end| end.eq_ignore_ascii_case("dll")) {
            fs::copy(entry.path(), folder.join(entry.file_name()))?;
        }
    }
    fs::copy(program, &copy)?;
    Ok(copy)
}

/// A setting's value in the copy. melonDS takes a relative path as from its settings' folder.
fn rebased(key: &str, value: &str, folder: &Path) -> String {
    if key.ends_with("Path") && !value.is_empty() {
        folder.join(value).to_string_lossy().into()
    } else {
        value.into()
    }
}

fn rebase(table: &mut Table, folder: &Path) {
    for (key, value) in table.iter_mut() {
        match value {
            Value::Table(inner) => rebase(inner, folder),
            Value::String(text) => *text = rebased(key, text, folder),
            _ => {}
        }
    }
}

/// A size of 0 is the file's own: at any other, melonDS may format the image.
fn with_card(settings: &str, folder: &Path, image: &Path, card: &Card) -> Result<String> {
    // melonDS too takes settings that it cannot parse for none.
    let mut settings: Table = settings.parse().unwrap_or_default();
    rebase(&mut settings, folder);
    let dldi: [(&str, Value); 5] = [
        ("Enable", true.into()),
        ("ImagePath", image.to_str().context("melonDS takes only paths in UTF-8")?.into()),
        ("ImageSize", 0.into()),
        ("ReadOnly", card.is_locked().into()),
        ("FolderSync", false.into()),
    ];
    settings.insert(
        "DLDI".into(),
        Table::from_iter(dldi.map(|(key, value)| (key.into(), value))).into(),
    );
    Ok(settings.to_string())
}

fn old_with_card(settings: &str, folder: &Path, image: &Path, card: &Card) -> String {
    let others = settings
        .lines()
        .filter_map(|line| line.split_once('='))
        .filter(|(key, _)| !key.starts_with("DLDI"));
    let others: String =
        others.map(|(key, value)| format!("{key}={}\n", rebased(key, value, folder))).collect();
    let (image, locked) = (image.display(), u8::from(card.is_locked()));
    format!(
        "{others}DLDIEnable=1\nDLDISDPath={image}\nDLDISize=0\nDLDIReadOnly={locked}\nDLDIFolderSync=0\n"
    )
}
