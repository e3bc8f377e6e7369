//! Starting desktop melonDS with keys and an SD card, and the user's own settings left as they are.
//!
//! No option of melonDS's names a card or a file of settings. So it is shown a copy of the settings,
//! in a folder beside the ROM, in whichever way this system allows.

mod copy;
mod keys;
mod log;
mod settings;

use std::ffi::OsString;
use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::rc::Rc;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use copy::SettingsCopy;
use ferrids::__private::card::Medium;
pub use log::Running;

use super::sd::{Card, Slot};

const FLATPAK: &str = "net.kuribo64.melonDS";
const CONFIG_HOME: &str = "XDG_CONFIG_HOME";

/// How to start the emulator.
pub struct Launch {
    pub program: PathBuf,
    pub arguments: Vec<OsString>,
    /// The file for all that it prints.
    pub log: Option<PathBuf>,
    config_home: Option<PathBuf>,
    settings: Option<SettingsCopy>,
    /// Held, so that no other run writes to it.
    _card: Option<Rc<Card>>,
}

impl Launch {
    pub fn new(melonds: &Path, rom: &Path, slot: Option<Slot>) -> Result<Self> {
        let (rom, card) = (path::absolute(rom)?, slot.map(|slot| slot.card));
        let folder = rom.with_extension("melonds");
        let plain = || Self {
            program: melonds.into(),
            arguments: Vec::new(),
            log: None,
            config_home: None,
            settings: None,
            _card: card.clone(),
        };
        let (mut launch, name) = (plain(), folder.display());
        match launch.redirect(card.as_deref(), &folder) {
            Ok(()) => launch.log = Some(folder.join("melonDS.log")),
            Err(error) if card.is_some() => {
                return Err(error.context(format!("cannot give melonDS a card in {name}")));
            }
            Err(error) => {
                eprintln!("warning: melonDS runs on its own settings, not in {name}: {error:#}");
                launch = plain();
            }
        }
        if let Some(SettingsCopy { keys, .. }) = &launch.settings {
            eprintln!("{:>12} {keys}", "Keys");
            eprintln!("{:12} The mouse is the stylus. Config > Input and hotkeys changes keys", "");
        }
        launch.arguments.push(rom.into());
        Ok(launch)
    }

    /// Runs the emulator until it is closed.
    pub fn run(&self) -> Result<()> {
        let mut command = Command::new(&self.program);
        self.prepare(&mut command);
        let mut running = Running::start(command, self.log.as_deref())?;
        let status = running.child.wait()?;
        running.finish(status, self.log.as_deref())
    }

    /// Gives `command`, which is the emulator or will start it, the emulator's environment.
    pub fn prepare(&self, command: &mut Command) {
        command.args(&self.arguments).envs(self.config_home.iter().map(|home| (CONFIG_HOME, home)));
    }

    /// Has the emulator read its settings from `folder`.
    fn redirect(&mut self, card: Option<&Card>, folder: &Path) -> Result<()> {
        let (image, home) =
            (card.map(Card::share).transpose()?, env::home_dir().unwrap_or_default());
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
            self.arguments = vec!["run".into(), "--command=env".into()];
            self.arguments.extend(image.iter().map(|image| join("--filesystem=", image)));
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

        let image =
            image.as_deref().map(|path| path.to_str().context("melonDS takes only UTF-8 paths"));
        let card = image.transpose()?.zip(card.map(Card::is_locked));
        self.settings = Some(SettingsCopy::new(&theirs, &ours, card)?);
        Ok(())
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
