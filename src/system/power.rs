//! The backlights, the battery, the power button, and switching off.
//!
//! The ARM7 does the work, so a change takes up to a frame.

use ferrids_arm7::Ending;

use super::side::Side;
use super::{NeedsDsiMode, arm7, exit, is_dsi_mode};

/// As much as the console tells of its battery.
///
/// ```no_run
/// let battery = ferrids::system::power::battery();
/// let urge_to_save = battery.low && battery.plugged_in != Some(true);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Battery {
    /// Whether the power light is red.
    pub low: bool,
    /// The charge as the DSi's menu shows it, from 0 to 4. Only DSi mode knows it, and it means
    /// nothing while the charger is connected.
    pub bars: Option<u8>,
    /// Whether the charger is connected. Only a DS Lite and DSi mode know it.
    pub plugged_in: Option<bool>,
}

/// The battery, as the ARM7 read it within the last eight frames.
#[doc(alias = "getBatteryLevel")]
pub fn battery() -> Battery {
    let ferrids_arm7::Battery { low, bars, plugged_in } = arm7::status().battery;
    Battery { low, bars, plugged_in }
}

/// Switches a screen's backlight on, as both are at first.
#[doc(alias("powerOn", "PM_BACKLIGHT_TOP", "PM_BACKLIGHT_BOTTOM"))]
pub fn backlight_on(side: Side) {
    set_dark(side, false);
}

/// Switches a screen's backlight off, which saves power if the game shows nothing there.
#[doc(alias = "powerOff")]
pub fn backlight_off(side: Side) {
    set_dark(side, true);
}

fn set_dark(side: Side, dark: bool) {
    arm7::request(|requests| requests.dark[usize::from(side == Side::Bottom)] = dark);
}

/// How bright both backlights are, for [`set_backlight_level`].
///
/// The two screens cannot differ, and even `Low` is lit: see [`backlight_off`].
///
/// ```no_run
/// use ferrids::system::power::{BacklightLevel, set_backlight_level};
/// set_backlight_level(BacklightLevel::Low);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs, reason = "each is its own name")]
pub enum BacklightLevel {
    Low = 1,
    Medium,
    High,
    Max,
}

/// Sets the brightness, on a DS Lite or in DSi mode. Elsewhere it does nothing.
///
/// A DSi keeps the level after the game has ended, so only change it when the player asks.
#[doc(alias = "systemSetBacklightLevel")]
pub fn set_backlight_level(level: BacklightLevel) {
    arm7::request(|requests| requests.brightness = level as u8);
}

/// Makes a DSi's power button set [`button_pressed`], where it would have reset the console.
///
/// The game should then save and leave. Holding the button for five seconds still cuts the power.
///
/// ```no_run
/// use ferrids::system::{exit_to_loader, power, wait_for_vblank};
/// power::catch_button().ok();
/// while !power::button_pressed() {
///     wait_for_vblank();
/// }
/// exit_to_loader()
/// ```
#[doc(alias = "setPowerButtonCB")]
pub fn catch_button() -> Result<(), NeedsDsiMode> {
    if !is_dsi_mode() {
        return Err(NeedsDsiMode);
    }
    arm7::request(|requests| requests.catch_button = true);
    Ok(())
}

/// Whether the power button has been pressed at any time since [`catch_button`].
pub fn button_pressed() -> bool {
    arm7::status().power_button
}

/// Switches the console off, once any save that a job has begun is made. A headless run ends with success.
#[doc(alias = "systemShutDown")]
pub fn off() -> ! {
    exit::end(Ending::PowerOff)
}
