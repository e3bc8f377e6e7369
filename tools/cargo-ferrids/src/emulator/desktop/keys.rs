//! The keyboard's keys for the console's buttons. melonDS comes with none, and stores Qt's codes.

use toml::Value;

use super::settings::{Format, Settings};

/// Qt's first key that is no character. Those of [`NAMED`] count from it.
const SPECIAL: i64 = 0x0100_0000;
const KEYPAD: i64 = 0x2000_0000;
/// To Qt on macOS, the arrows are on the keypad.
const ARROWS: i64 = SPECIAL + 0x12 + if cfg!(target_os = "macos") { KEYPAD } else { 0 };

const NAMED: [(i64, &str); 13] = [
    (0x00, "Esc"),
    (0x01, "Tab"),
    (0x03, "Backspace"),
    (0x04, "Enter"),
    (0x05, "Enter"),
    (0x12, "Left"),
    (0x13, "Up"),
    (0x14, "Right"),
    (0x15, "Down"),
    (0x20, "Shift"),
    (0x21, "Ctrl"),
    (0x22, "Meta"),
    (0x23, "Alt"),
];

/// Each button, and the key that it is given.
const GIVEN: [(&str, i64); 12] = [
    ("Up", ARROWS + 1),
    ("Down", ARROWS + 3),
    ("Left", ARROWS),
    ("Right", ARROWS + 2),
    ("A", b'X' as i64),
    ("B", b'Z' as i64),
    ("X", b'S' as i64),
    ("Y", b'A' as i64),
    ("L", b'Q' as i64),
    ("R", b'W' as i64),
    ("Start", SPECIAL + 0x04),
    ("Select", SPECIAL + 0x03),
];

fn place(format: Format, button: &str) -> Vec<String> {
    match format {
        Format::Toml => ["Instance0", "Keyboard", button].map(String::from).into(),
        Format::Ini => vec![format!("Key_{button}")],
    }
}

fn is_hotkey(place: &[String]) -> bool {
    match place {
        [name] => name.starts_with("HKKey_"),
        [instance, table, _] => instance == "Instance0" && table == "Keyboard",
        _ => false,
    }
}

fn code(value: &Value) -> Option<i64> {
    value.as_integer().or_else(|| value.as_str()?.parse().ok()).filter(|&code| code != -1)
}

fn key_of(settings: &Settings, format: Format, button: &str) -> Option<i64> {
    code(settings.get(&place(format, button))?)
}

/// If no button has a key, gives each its own, unless one of the user's hotkeys has that.
pub fn give(settings: &mut Settings, format: Format) {
    if GIVEN.iter().any(|(button, _)| key_of(settings, format, button).is_some()) {
        return;
    }
    for (button, key) in GIVEN {
        if !settings.iter().any(|(place, value)| is_hotkey(place) && code(value) == Some(key)) {
            settings.insert(place(format, button), key.into());
        }
    }
}

/// Such as "arrows for the D-pad, X for A".
pub fn describe(settings: &Settings, format: Format) -> String {
    let keys =
        GIVEN.map(|(button, _)| key_of(settings, format, button).map_or("nothing".into(), name));
    let mut pairs =
        Vec::from_iter(keys.iter().zip(GIVEN).map(|(key, (button, _))| (&**key, button)));
    if pairs[..4].iter().all(|(key, button)| key == button) {
        pairs.splice(..4, [("arrows", "the D-pad")]);
    }
    Vec::from_iter(pairs.iter().map(|(key, button)| format!("{key} for {button}"))).join(", ")
}

fn name(code: i64) -> String {
    // The bits above are modifiers, and the sign marks a right-hand Shift, Ctrl or Alt.
    let key = code & (2 * SPECIAL - 1);
    let named = NAMED.iter().find(|(offset, _)| SPECIAL + offset == key);
    match (named, char::from_u32(key as u32)) {
        (Some((_, name)), _) if code < 0 => format!("right {name}"),
        (Some((_, name)), _) => (*name).into(),
        (_, Some(' ')) => "Space".into(),
        (_, Some(character)) if code & KEYPAD != 0 => format!("keypad {character}"),
        (_, Some(character)) if !character.is_control() => character.into(),
        _ if (0x30..0x53).contains(&(key - SPECIAL)) => format!("F{}", key - SPECIAL - 0x2F),
        _ => format!("key {key:#X}"),
    }
}
