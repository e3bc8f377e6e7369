//! Scripted input: `10: A; 20-50: LEFT+B; 60-: touch 128,96`.

use std::ops::RangeInclusive;
use std::str::FromStr;

use anyhow::{Context, Error, Result, bail, ensure};
use ferrids::input::Keys;

/// In the order of libretro's joypad. melonDS blows into the microphone on L2, and closes the lid on L3.
const BUTTONS: [&str; 15] = [
    "b", "y", "select", "start", "up", "down", "left", "right", "a", "x", "l", "r", "blow", "",
    "lid",
];

/// What the player is doing in one frame.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Controls {
    pub buttons: u16,
    pub touch: Option<(u8, u8)>,
}

impl Controls {
    fn names(self) -> impl Iterator<Item = &'static str> {
        (0..).zip(BUTTONS).filter(move |(id, _)| self.buttons >> id & 1 != 0).map(|(_, name)| name)
    }

    /// The buttons and the lid.
    pub fn keys(self) -> Keys {
        self.names().filter_map(|name| Keys::from_name(&name.to_ascii_uppercase())).collect()
    }

    pub fn is_blowing(self) -> bool {
        self.names().any(|name| name == "blow")
    }
}

#[derive(Clone, Debug, Default)]
pub struct Script(Vec<(RangeInclusive<u32>, Controls)>);

impl Script {
    /// Steps that overlap add up; of two touches, the later step's wins.
    pub fn at(&self, frame: u32) -> Controls {
        let active = self.0.iter().filter(|(frames, _)| frames.contains(&frame));
        active.fold(Controls::default(), |sum, (_, step)| Controls {
            buttons: sum.buttons | step.buttons,
            touch: step.touch.or(sum.touch),
        })
    }

    /// What to tell the user, if a run of so many frames ends before the script does.
    pub fn warning(&self, last: u32) -> Option<String> {
        let steps = || self.0.iter().map(|(frames, _)| (*frames.start(), *frames.end()));
        // A step that is held to the end asks only for its first frame.
        let needs = |(start, end)| if end == u32::MAX { start } else { end };
        let needed = steps().map(needs).max().filter(|&needed| needed > last)?;
        let lost = match steps().filter(|&(start, _)| start > last).count() {
            0 => "a step is cut short".into(),
            1 => "1 step never happens".into(),
            count => format!("{count} steps never happen"),
        };
        Some(format!("the input goes on to frame {needed}, but --frames is {last}, so {lost}"))
    }
}

impl FromStr for Script {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut steps = Vec::new();
        for (number, line) in (1..).zip(text.lines()) {
            let code = line.split('#').next().unwrap_or("");
            for step in code.split(';').map(str::trim).filter(|step| !step.is_empty()) {
                steps.push(parse_step(step).with_context(|| format!("line {number}, `{step}`"))?);
            }
        }
        Ok(Self(steps))
    }
}

/// `10`, `20-50`, or `60-` for all the rest.
pub fn parse_frames(frames: &str) -> Result<RangeInclusive<u32>> {
    let frame =
        |text: &str| text.trim().parse::<u32>().with_context(|| format!("`{text}` is not a frame"));
    let frames = match frames.split_once('-') {
        None => frame(frames)?..=frame(frames)?,
        Some((first, last)) if last.trim().is_empty() => frame(first)?..=u32::MAX,
        Some((first, last)) => frame(first)?..=frame(last)?,
    };
    ensure!(!frames.is_empty(), "the frames run backward");
    Ok(frames)
}

fn parse_step(step: &str) -> Result<(RangeInclusive<u32>, Controls)> {
    let (frames, actions) = step.split_once(':').context("expected FRAMES: ACTIONS")?;
    let frames = parse_frames(frames)?;

    let mut controls = Controls::default();
    for action in actions.to_ascii_lowercase().split('+').map(str::trim) {
        if let Some(place) = action.strip_prefix("touch") {
            let pixel = place
                .split_once(',')
                .and_then(|(x, y)| x.trim().parse().ok().zip(y.trim().parse().ok()));
            let on_screen = pixel.filter(|&(_, y)| y < 192);
            controls.touch = Some(on_screen.context("expected touch X,Y, up to 255,191")?);
        } else if let Some(id) = BUTTONS.iter().position(|&name| name == action && !name.is_empty())
        {
            controls.buttons |= 1 << id;
        } else {
            bail!(
                "`{action}` is not A, B, X, Y, L, R, START, SELECT, UP, DOWN, LEFT, RIGHT, lid, blow or touch X,Y"
            );
        }
    }
    Ok((frames, controls))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_cover_their_frames_and_add_up() {
        let script: Script = "3: A; 3-4: left + B # go\n\n 9-: Touch 255, 191".parse().unwrap();
        assert_eq!(script.at(2), Controls::default());
        assert_eq!(script.at(3).buttons, 1 << 8 | 1 << 6 | 1);
        assert_eq!(script.at(4).buttons, 1 << 6 | 1);
        assert_eq!("1: Blow".parse::<Script>().unwrap().at(1).buttons, 1 << 12);
        assert_eq!(script.at(100_000), Controls { buttons: 0, touch: Some((255, 191)) });
    }

    #[test]
    fn a_script_can_hold_every_key_of_the_hosts_console() {
        let at = |text: &str| format!("1: {text}").parse::<Script>().unwrap().at(1);
        for (name, key) in (Keys::all() - Keys::TOUCH).iter_names() {
            assert_eq!((at(name).keys(), at(name).is_blowing()), (key, false));
        }
        assert_eq!((at("blow").keys(), at("blow").is_blowing()), (Keys::empty(), true));
    }

    #[test]
    fn steps_past_the_last_frame_are_warned_of() {
        let warning = |text: &str| text.parse::<Script>().unwrap().warning(10);
        assert_eq!(warning("10: A; 1-10: B; 10-: lid"), None);
        assert!(warning("5-11: A").unwrap().ends_with("cut short"));
        assert_eq!(
            warning("1: A; 11-: B; 20-30: X").unwrap(),
            "the input goes on to frame 30, but --frames is 10, so 2 steps never happen"
        );
    }

    #[test]
    fn a_bad_step_is_named_with_its_line() {
        for step in ["A", "x: A", "5-2: A", "1: Z", "1:", "1: touch 1,192", "1: touch 256,0"] {
            let error = format!("1: A\n{step}").parse::<Script>().unwrap_err();
            assert_eq!(error.to_string(), format!("line 2, `{step}`"));
        }
    }
}
