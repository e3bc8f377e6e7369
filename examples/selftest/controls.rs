//! What only a player can check: the keys, the touch screen, the speakers, the microphone and the backlights.

use ferrids::prelude::*;
use ferrids::sound::{Duty, Microphone, Voice};
use ferrids::system::power;
use ferrids::video::{Backgrounds, Canvas, Side, Sub};

use super::machine::wait;
use super::report::Report;

const MICROPHONE_ROW: usize = 21;
const KEYS_ROW: usize = 22;
const TOUCH_ROW: usize = 23;

pub fn nothing_is_stuck(input: &mut Input) -> bool {
    (0..5).any(|_| {
        wait(1);
        input.update();
        input.touch().is_none()
    })
}

pub fn show_loudness(microphone: &Microphone, report: &mut Report) {
    let bar = usize::from(microphone.level()).div_ceil(2048);
    report.row(MICROPHONE_ROW, format_args!("microphone {:#<bar$}", ""));
}

pub struct Controls {
    canvas: Canvas<Rgb15>,
    _instructions: Console,
    seen: Keys,
    tone: Option<Voice>,
}

impl Controls {
    pub fn new(backgrounds: &mut Backgrounds<Sub>) -> Self {
        let mut instructions = Console::new(backgrounds, Layer::L0).unwrap();
        writeln!(
            instructions,
            "Draw here: the ink must follow\nthe pen exactly.\n\n\
             Press every key, and close the\nlid once. Blow: a bar must grow.\n\n\
             A    plays a tone\nB    puts this backlight out\n\
             X+Y  on two consoles at once,\n     checks the radio\nL+R  leaves\n\n\
             Then photograph the top screen."
        );
        let canvas = Canvas::screen(backgrounds, Layer::L3).unwrap();
        Self { canvas, _instructions: instructions, seen: Keys::empty(), tone: None }
    }

    pub fn update(&mut self, input: &Input, sound: &mut Sound, report: &mut Report) {
        self.seen |= input.keys();
        let [seen, all] = [self.seen, Keys::all()].map(|keys| keys.iter().count());
        report.row(KEYS_ROW, format_args!("keys, touch and lid: {seen} of {all}"));

        if let Some((x, y)) = input.touch() {
            self.canvas.set_pixel(x, y, Rgb15::YELLOW);
            let pressure = input.pressure().unwrap_or(0);
            report.row(TOUCH_ROW, format_args!("touch {x},{y} pressure {pressure}"));
        } else if input.released(Keys::TOUCH) {
            let (x, y) = input.last_touch();
            report.fact(TOUCH_ROW, format_args!("touch {x},{y} released"));
        }

        if input.pressed(Keys::A) {
            self.tone = sound.play_square(440, Duty::Half, Mix::new(48, Mix::CENTER)).ok();
        } else if let Some(tone) = self.tone.take_if(|_| !input.held(Keys::A)) {
            sound.stop(tone).ok();
        }
        if input.held(Keys::B) {
            power::backlight_off(Side::Bottom);
        } else {
            power::backlight_on(Side::Bottom);
        }
    }
}
