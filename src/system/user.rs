//! What the user set in the console's menu.

use ferrids_arm7::Settings;

use super::arm7;
use super::power::BacklightLevel;
use super::side::Side;
use crate::math::Rgb15;

/// The language of the console's menu, from [`user_language`].
///
/// A console offers only some of them, and not Dutch or Russian, say. So start in this one, and let the
/// player choose another.
///
/// ```no_run
/// use ferrids::system::{Language, user_language};
/// let greeting = match user_language() {
///     Language::French => "Bonjour",
///     Language::Spanish => "Hola",
///     _ => "Hello",
/// };
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is its own name")]
pub enum Language {
    Japanese,
    English,
    French,
    German,
    Italian,
    Spanish,
    Chinese,
}

/// The user's nickname: up to ten characters, which need not be ASCII.
#[doc(alias = "PersonalData")]
pub fn user_name() -> heapless::String<30> {
    text(arm7::page().settings.get().name())
}

/// The user's personal message: up to 26 characters, which need not be ASCII.
pub fn user_message() -> heapless::String<78> {
    text(arm7::page().settings.get().message())
}

/// `N` has three bytes for each unit.
#[inline(always)]
fn text<const N: usize>(utf16: impl Iterator<Item = u16>) -> heapless::String<N> {
    char::decode_utf16(utf16)
        .map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

/// The user's language, or English if the console names one that is not known.
pub fn user_language() -> Language {
    match arm7::page().settings.get().language() {
        0 => Language::Japanese,
        2 => Language::French,
        3 => Language::German,
        4 => Language::Italian,
        5 => Language::Spanish,
        6 => Language::Chinese,
        _ => Language::English,
    }
}

/// One of the sixteen colours that the console's menu can be in.
///
/// Some are dark and some are light, so text on one needs a box or an outline.
///
/// ```no_run
/// # fn theme(mut ds: ferrids::Ds) {
/// let color = ferrids::system::user_settings().favorite_color;
/// ds.sub.backgrounds.set_backdrop(color.to_rgb());
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "each is its own name")]
pub enum FavoriteColor {
    Gray,
    Brown,
    Red,
    Pink,
    Orange,
    Yellow,
    Lime,
    Green,
    DarkGreen,
    SeaGreen,
    Turquoise,
    Blue,
    DarkBlue,
    Purple,
    Violet,
    Magenta,
}

impl FavoriteColor {
    /// In the order of the firmware's numbers.
    const ALL: [(Self, Rgb15); 16] = [
        (Self::Gray, Rgb15::new(12, 16, 19)),
        (Self::Brown, Rgb15::new(23, 9, 0)),
        (Self::Red, Rgb15::new(31, 0, 3)),
        (Self::Pink, Rgb15::new(31, 17, 31)),
        (Self::Orange, Rgb15::new(31, 18, 0)),
        (Self::Yellow, Rgb15::new(30, 28, 0)),
        (Self::Lime, Rgb15::new(21, 31, 0)),
        (Self::Green, Rgb15::new(0, 31, 0)),
        (Self::DarkGreen, Rgb15::new(0, 20, 7)),
        (Self::SeaGreen, Rgb15::new(9, 27, 17)),
        (Self::Turquoise, Rgb15::new(6, 23, 30)),
        (Self::Blue, Rgb15::new(0, 11, 30)),
        (Self::DarkBlue, Rgb15::new(0, 0, 18)),
        (Self::Purple, Rgb15::new(17, 0, 26)),
        (Self::Violet, Rgb15::new(26, 0, 29)),
        (Self::Magenta, Rgb15::new(31, 0, 18)),
    ];

    /// A shade of it. The console stores only the choice, so its menu's may differ a little.
    pub const fn to_rgb(self) -> Rgb15 {
        Self::ALL[self as usize].1
    }
}

/// What the user set in the console's menu, apart from [`user_name`], [`user_message`] and
/// [`user_language`]. A game can only read it.
///
/// An emulator makes these up, or leaves them blank.
///
/// ```no_run
/// use ferrids::system::{now, user_settings};
/// let today = now();
/// if user_settings().birthday == Some((today.month, today.day)) {
///     ferrids::println!("Happy birthday!");
/// }
/// ```
#[doc(alias("PERSONAL_DATA", "tPERSONAL_DATA"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UserSettings {
    /// The colour of the menu.
    #[doc(alias = "theme")]
    pub favorite_color: FavoriteColor,
    /// The month and the day, each from 1, if they are set.
    pub birthday: Option<(u8, u8)>,
    /// The hour of 24 and the minute at which the menu's alarm was last set. It never rings in a game.
    pub alarm: Option<(u8, u8)>,
    /// Where a Game Boy Advance game is shown.
    pub gba_screen: Side,
    /// The level that a DS Lite starts with. It means nothing on other models.
    pub backlight_level: BacklightLevel,
    /// Whether the console starts a game card without showing its menu.
    pub auto_start: bool,
    /// A sum of the seconds by which the menu has moved the clock. If it differs from the one in a save,
    /// the player has changed the time since. [`set_time`](super::set_time) leaves it alone.
    #[doc(alias = "rtcOffset")]
    pub clock_offset: i32,
}

/// The user's settings, as they were when the game started.
pub fn user_settings() -> UserSettings {
    decode(&arm7::page().settings.get())
}

/// The offsets are those of GBATEK's "DS Firmware User Settings".
fn decode(Settings(bytes): &Settings) -> UserSettings {
    use BacklightLevel::{High, Low, Max, Medium};
    let [month, day, hour, minute, flags] = [0x03, 0x04, 0x52, 0x53, 0x64].map(|at| bytes[at]);
    UserSettings {
        favorite_color: FavoriteColor::ALL[usize::from(bytes[0x02] & 15)].0,
        birthday: matches!((month, day), (1..=12, 1..=31)).then_some((month, day)),
        alarm: (hour < 24 && minute < 60).then_some((hour, minute)),
        gba_screen: if flags & 1 << 3 == 0 { Side::Top } else { Side::Bottom },
        backlight_level: [Low, Medium, High, Max][usize::from(flags >> 4 & 3)],
        auto_start: flags & 1 << 6 != 0,
        clock_offset: i32::from_le_bytes([0x68, 0x69, 0x6A, 0x6B].map(|at| bytes[at])),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn settings_are_where_gbatek_has_them() {
        let mut bytes = [0; 0x70];
        bytes[2..5].copy_from_slice(&[11, 2, 29]);
        bytes[0x1C..0x22].copy_from_slice(&[b'H', 0, 0xE9, 0, 0x42, 0x30]);
        bytes[0x50..0x54].copy_from_slice(&[3, 0, 23, 59]);
        bytes[0x64] = 0b0110_1001;
        bytes[0x68..0x6C].copy_from_slice(&[0xF0, 0xF1, 0xFF, 0xFF]);
        let expected = UserSettings {
            favorite_color: FavoriteColor::Blue,
            birthday: Some((2, 29)),
            alarm: Some((23, 59)),
            gba_screen: Side::Bottom,
            backlight_level: BacklightLevel::High,
            auto_start: true,
            clock_offset: -3600,
        };
        assert_eq!(decode(&Settings(bytes)), expected);
        assert_eq!(text::<78>(Settings(bytes).message()), "Héあ");
    }

    #[test]
    fn erased_settings_have_no_dates_and_their_message_fits() {
        let erased = Settings([0xFF; 0x70]);
        assert_eq!((decode(&erased).birthday, decode(&erased).alarm), (None, None));
        assert_eq!(text::<78>(erased.message()).len(), 78);
    }
}
