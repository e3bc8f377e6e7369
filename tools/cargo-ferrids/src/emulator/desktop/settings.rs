//! melonDS's files of settings, and the changes that were made to our copies of them.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::Result;
use ferrids_convert::files;
use serde::{Deserialize, Serialize};
use toml::{Table, Value};

/// Each value, by the names of the tables that lead to it and its own.
pub type Settings = BTreeMap<Vec<String>, Value>;

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    /// Version 1's.
    Toml,
    /// 0.9.5's, which version 1 reads if it finds no other.
    Ini,
}

impl Format {
    pub const ALL: [Self; 2] = [Self::Toml, Self::Ini];

    pub fn file_name(self) -> &'static str {
        match self {
            Self::Toml => "melonDS.toml",
            Self::Ini => "melonDS.ini",
        }
    }

    /// Gives nothing if `folder` has no such file. melonDS too takes one that it cannot parse for empty.
    pub fn read(self, folder: &Path) -> Option<Settings> {
        let bytes = fs::read(folder.join(self.file_name())).ok()?;
        let (text, mut settings) = (String::from_utf8_lossy(&bytes), Settings::new());
        match self {
            Self::Toml => flatten(text.parse().unwrap_or_default(), &[], &mut settings),
            Self::Ini => {
                for (key, value) in text.lines().filter_map(|line| line.split_once('=')) {
                    let number = value.parse::<i64>().ok().filter(|it| it.to_string() == value);
                    settings.insert(vec![key.into()], number.map_or(value.into(), Value::from));
                }
            }
        }
        Some(settings)
    }

    pub fn write(self, folder: &Path, settings: &Settings) -> Result<()> {
        let text = match self {
            Self::Toml => {
                let mut table = Table::new();
                settings.iter().for_each(|(place, value)| nest(&mut table, place, value));
                table.to_string()
            }
            Self::Ini => String::from_iter(settings.iter().map(|(place, value)| {
                let value = value.as_str().map_or(value.to_string(), String::from);
                format!("{}={value}\n", place.concat())
            })),
        };
        files::write(&folder.join(self.file_name()), text.as_bytes())
    }

    /// A size of 0 is the file's own: at any other, melonDS may format the image.
    pub fn insert_card(self, settings: &mut Settings, image: &str, locked: bool) {
        settings.retain(|place, _| !is_of_card(place));
        let switch = |on: bool| if self == Self::Toml { on.into() } else { i64::from(on).into() };
        for (name, old_name, value) in [
            ("Enable", "DLDIEnable", switch(true)),
            ("ImagePath", "DLDISDPath", Value::from(image)),
            ("ImageSize", "DLDISize", 0.into()),
            ("ReadOnly", "DLDIReadOnly", switch(locked)),
            ("FolderSync", "DLDIFolderSync", switch(false)),
        ] {
            let place = match self {
                Self::Toml => vec!["DLDI".into(), name.into()],
                Self::Ini => vec![old_name.into()],
            };
            settings.insert(place, value);
        }
    }
}

fn is_of_card(place: &[String]) -> bool {
    place.first().is_some_and(|name| name.starts_with("DLDI"))
}

fn flatten(table: Table, above: &[String], settings: &mut Settings) {
    for (name, value) in table {
        let place = [above, &[name]].concat();
        match value {
            Value::Table(inner) => flatten(inner, &place, settings),
            value => _ = settings.insert(place, value),
        }
    }
}

fn nest(table: &mut Table, place: &[String], value: &Value) {
    match place {
        [] => {}
        [name] => _ = table.insert(name.clone(), value.clone()),
        [name, rest @ ..] => {
            if let Value::Table(inner) = table.entry(name).or_insert(Table::new().into()) {
                nest(inner, rest, value);
            }
        }
    }
}

/// melonDS takes a relative path as from its settings' folder, which was `folder`.
pub fn rebase(settings: &mut Settings, folder: &Path) {
    for (place, value) in settings {
        if let Value::String(path) = value
            && !path.is_empty()
            && place.last().is_some_and(|name| name.ends_with("Path"))
        {
            *path = folder.join(&path).to_string_lossy().into();
        }
    }
}

/// melonDS writes out what was never set, such as -1 for a button with no key.
fn set_value<'a>(settings: &'a Settings, place: &[String]) -> Option<&'a Value> {
    settings.get(place).filter(|value| value.as_integer() != Some(-1))
}

/// What was changed in windows that the tool opened.
#[derive(Default, Deserialize, Serialize)]
pub struct Changes {
    #[serde(default)]
    change: Vec<Change>,
}

#[derive(Deserialize, Serialize)]
struct Change {
    setting: Vec<String>,
    value: Value,
    /// The user's own value at the time. Once that is another, it is the newer choice.
    own: Option<Value>,
}

impl Changes {
    pub fn load(path: &Path) -> Self {
        fs::read_to_string(path)
            .ok()
            .and_then(|text| toml::from_str(&text).ok())
            .unwrap_or_default()
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        files::write(path, toml::to_string(self)?.as_bytes())
    }

    pub fn is_empty(&self) -> bool {
        self.change.is_empty()
    }

    /// Notes how `now` differs from `seen`, which it brings up to date, and says if it did.
    pub fn note(&mut self, own: &Settings, seen: &mut Settings, now: &Settings) -> bool {
        let mut any = false;
        for (place, value) in now {
            if set_value(now, place) != set_value(seen, place) && !is_of_card(place) {
                let own = set_value(own, place).cloned();
                self.change.retain(|change| change.setting != *place);
                self.change.push(Change { setting: place.clone(), value: value.clone(), own });
                seen.insert(place.clone(), value.clone());
                any = true;
            }
        }
        any
    }

    pub fn apply(&self, own: &Settings, settings: &mut Settings) {
        for change in &self.change {
            if set_value(own, &change.setting) == change.own.as_ref() {
                settings.insert(change.setting.clone(), change.value.clone());
            }
        }
    }
}
