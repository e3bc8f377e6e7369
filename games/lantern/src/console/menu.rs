//! A column of buttons, for the D-pad or the stylus.

use alloc::string::String;

use ferrids::prelude::*;
use ferrids::text::Text;
use ferrids::video::Bitmap;
use ferrids_assets::include_image;

use super::touch::{Mark, write, write_footnote};
use super::{AMBER, CREAM, Console, HEADING_FONT, STORY_FONT};
use crate::rules::cue::Cue;

const BACKDROP: ImageData = include_image!("assets/ui/menu.png");
const BUTTON: ImageData = include_image!("assets/ui/button.png");
const LIT_BUTTON: ImageData = include_image!("assets/ui/button_lit.png");
const LEFT: i32 = 48;

#[derive(Clone, Copy, PartialEq)]
pub enum Choice {
    Continue,
    NewGame,
    Resume,
    Title,
    Quit,
}

pub struct Menu {
    choices: &'static [Choice],
    chosen: usize,
    /// The buttons are redrawn one in a frame, so this may lag behind `chosen`.
    lit: Option<usize>,
}

fn top(index: usize) -> i32 {
    48 + 34 * index as i32
}

fn draw(bitmap: &mut Bitmap, choices: &[Choice], index: usize, face: &ImageData<'_>) {
    let label = match choices[index] {
        Choice::Continue => "Continue",
        Choice::NewGame => "New game",
        Choice::Resume => "Play on",
        Choice::Title => "Back to the title",
        Choice::Quit => "Quit",
    };
    bitmap.draw_image(face, LEFT, top(index));
    write(bitmap, Text::new(&STORY_FONT, label), 128, top(index) + 8, CREAM);
}

impl Menu {
    pub fn open(
        console: &mut Console,
        heading: &'static str,
        choices: &'static [Choice],
        note: String,
    ) -> Self {
        console.paint(move |bitmap| {
            bitmap.draw_image(&BACKDROP, 0, 0);
            write(bitmap, Text::new(&HEADING_FONT, heading), 128, 16, AMBER);
            for index in 0..choices.len() {
                draw(bitmap, choices, index, if index == 0 { &LIT_BUTTON } else { &BUTTON });
            }
            write_footnote(bitmap, &note);
        });
        Self { choices, chosen: 0, lit: Some(0) }
    }

    /// One frame.
    pub fn update(&mut self, console: &mut Console) -> Option<Choice> {
        let (input, count) = (&console.input, self.choices.len());
        let (x, y) = input.last_touch();
        let touched = (0..count)
            .find(|&index| (LEFT..LEFT + 160).contains(&x) && (0..28).contains(&(y - top(index))));
        let step = usize::from(input.repeated(Keys::DOWN))
            + (count - 1) * usize::from(input.repeated(Keys::UP));
        let chosen =
            touched.filter(|_| input.held(Keys::TOUCH)).unwrap_or((self.chosen + step) % count);
        let is_tapped = input.released(Keys::TOUCH) && touched == Some(self.chosen);
        if self.choices.contains(&Choice::Resume) && input.pressed(Keys::B | Keys::START) {
            console.audio.play(Cue::Cancel);
            return Some(Choice::Resume);
        }
        if is_tapped || input.pressed(Keys::A | Keys::START) {
            console.audio.play(Cue::Accept);
            return Some(self.choices[self.chosen]);
        }
        if core::mem::replace(&mut self.chosen, chosen) != chosen {
            console.audio.play(Cue::Move);
        }
        if let Some(old) = self.lit.take_if(|lit| *lit != chosen) {
            draw(console.touch.bitmap(), self.choices, old, &BUTTON);
        } else if self.lit.replace(chosen).is_none() {
            draw(console.touch.bitmap(), self.choices, chosen, &LIT_BUTTON);
        }
        let flame =
            if (console.frame / 8).is_multiple_of(2) { Mark::Flame } else { Mark::OtherFlame };
        console.touch.draw_mark(flame, (LEFT + 18, top(chosen) + 13));
        None
    }
}
