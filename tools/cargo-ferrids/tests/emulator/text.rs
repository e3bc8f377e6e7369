//! Text, against pictures that are painted here, straight from the fonts' files.

use std::collections::HashMap;
use std::fs;
use std::ops::Range;

use crate::harness::*;
use crate::picture::*;

/// Each character's advance, and its pixels: x, y, and the thirds that are covered.
pub struct Font(HashMap<char, (i32, Vec<Pixel>)>);
type Pixel = (i32, i32, i32);

impl Font {
    pub fn harbour() -> Self {
        let file = fs::read_to_string(repository().join("examples/text/harbour.bdf")).unwrap();
        let glyphs = file.split("STARTCHAR").skip(1).map(|glyph| {
            let lines: Vec<_> = glyph.lines().collect();
            let number = |line: usize, word: usize| -> i32 {
                lines[line].split(' ').nth(word).unwrap().parse().unwrap()
            };
            let (width, height, bottom) = (number(4, 1), number(4, 2), number(4, 4));
            let pixels = area(0..width, 0..height).filter_map(|(x, y)| {
                let row = lines[6 + y as usize];
                let bit = u32::from_str_radix(row, 16).unwrap() >> (4 * row.len() as i32 - 1 - x);
                (bit & 1 == 1).then_some((x, 10 - bottom - height + y, 3))
            });
            (char::from_u32(number(1, 1) as u32).unwrap(), (number(3, 1), pixels.collect()))
        });
        Self(glyphs.collect())
    }

    fn headline() -> Self {
        let image = image::open(repository().join("examples/text/headline.png")).unwrap();
        let image = image.into_luma8();
        let glyphs = (' '..='~').zip(0..).map(|(character, cell)| {
            let level = |x, y| image[((cell % 16 * 20 + x) as u32, (cell / 16 * 24 + y) as u32)][0];
            let all = area(0..20, 0..24).map(|(x, y)| (x, y, i32::from(level(x, y)) / 85));
            let mut pixels: Vec<_> = all.filter(|pixel| pixel.2 > 0).collect();
            let left = pixels.iter().map(|pixel| pixel.0).min().unwrap_or(0);
            pixels.iter_mut().for_each(|pixel| pixel.0 -= left);
            (character, (pixels.iter().map(|pixel| pixel.0 + 2).max().unwrap_or(7), pixels))
        });
        Self(glyphs.collect())
    }

    pub fn console() -> Self {
        let art = fs::read_to_string(repository().join("src/assets/built_in_font.txt")).unwrap();
        let rows: Vec<_> = art.lines().map(str::as_bytes).collect();
        let glyphs = (' '..='~').zip(0..).map(|(character, cell)| {
            let is_ink = |&(x, y): &(i32, i32)| {
                rows[(cell / 16 * 9 + y) as usize][(cell % 16 * 6 + x) as usize] == b'#'
            };
            (character, (8, area(0..5, 0..8).filter(is_ink).map(|(x, y)| (x + 1, y, 3)).collect()))
        });
        Self(glyphs.collect())
    }

    pub fn width(&self, text: &str) -> i32 {
        text.chars().map(|character| self.0[&character].0).sum()
    }
}

fn area(x: Range<i32>, y: Range<i32>) -> impl Iterator<Item = (i32, i32)> {
    y.flat_map(move |y| x.clone().map(move |x| (x, y)))
}

pub struct Painting {
    pixels: Vec<Color>,
    clip: (Range<i32>, Range<i32>),
    /// What soft edges are mixed with, if not what is there.
    paper: Option<Color>,
    /// Of 96, for one, two and three thirds.
    weights: [i32; 3],
}

impl Painting {
    pub fn new(color: Color) -> Self {
        let pixels = vec![color; 256 * 192];
        Self { pixels, clip: (0..256, 0..192), paper: None, weights: [32, 64, 96] }
    }

    pub fn at(&self, x: i32, y: i32) -> Color {
        self.pixels[(y * 256 + x) as usize]
    }

    pub fn fill(&mut self, x: Range<i32>, y: Range<i32>, color: Color) {
        area(x, y).for_each(|(x, y)| self.pixels[(y * 256 + x) as usize] = color);
    }

    /// Gives the x at which it ends.
    pub fn write(&mut self, font: &Font, text: &str, mut left: i32, top: i32, ink: Color) -> i32 {
        for (advance, pixels) in text.chars().map(|character| &font.0[&character]) {
            for (x, y, thirds) in pixels.iter().map(|it| (left + it.0, top + it.1, it.2)) {
                if self.clip.0.contains(&x) && self.clip.1.contains(&y) {
                    let pixel = &mut self.pixels[(y * 256 + x) as usize];
                    let (paper, share) =
                        (self.paper.unwrap_or(*pixel), self.weights[thirds as usize - 1]);
                    *pixel =
                        [0, 1, 2].map(|at| (ink[at] * share + paper[at] * (96 - share) + 48) / 96);
                }
            }
            left += advance;
        }
        left
    }

    fn center(&mut self, font: &Font, text: &str, middle: i32, top: i32, ink: Color) {
        self.write(font, text, middle - (font.width(text) + 1) / 2, top, ink);
    }

    #[track_caller]
    pub fn assert_is(&self, screen: &Picture, rows: Range<i32>, steps: i32, about: &Run) {
        let wrong = area(0..256, rows).filter_map(|(x, y)| {
            let pair = (screen.at(x as usize, y as usize), self.pixels[(y * 256 + x) as usize]);
            (!near(pair.0, pair.1, steps)).then_some((x, y, pair))
        });
        let wrong: Vec<_> = wrong.collect();
        assert!(
            wrong.is_empty(),
            "{about:?}: {} differ: {:?}",
            wrong.len(),
            &wrong[..wrong.len().min(8)]
        );
    }
}

const SEA: Color = [2, 6, 13];
const GOLD: Color = [31, 25, 8];
const SKY: Color = [14, 24, 31];

#[test]
fn the_text_example_wraps_colours_and_reveals_its_story() {
    let font = Font::harbour();
    let mut page = Painting::new(SEA);
    page.center(&font, "Each letter is a polygon.", 128, 56, SKY);
    page.center(&font, "These words are", 128, 80, WHITE);
    page.center(&font, "six sprites.", 128, 93, WHITE);
    page.fill(12..244, 116..180, [30, 28, 22]);
    let blank = page.pixels.clone();
    let (black, red) = ([4, 3, 3], [24, 3, 3]);
    // "To" is kerned.
    let x = page.write(&font, "The keeper of the ", 20, 122, black);
    let x = page.write(&font, "Old T", x, 122, red) - 2;
    let x = page.write(&font, "ower", x, 122, red);
    page.write(&font, " wakes at", x, 122, black);
    page.write(&font, "dusk, and climbs ninety-nine steps to", 20, 135, black);
    let x = page.write(&font, "light the lamp. ", 20, 148, black);
    page.write(&font, "こんにちは、日本の海。", x, 148, [2, 8, 24]);
    let x = page.write(&font, "Grüße, señor… T", 20, 161, black) - 2;
    let x = page.write(&font, "o the ", x, 161, black);
    let x = page.write(&font, "café", x, 161, [1, 15, 5]);
    page.write(&font, "!", x, 161, black);
    let run = diagnosed("text").frames(70).holding("B");
    let top = run.go().top;
    page.assert_is(&top, 52..192, 0, &run);
    // The headline is in perspective. The next test has text in the scene, pixel for pixel.
    assert!(top.area((24, 14), (232, 50)).count(|color| color == GOLD) > 1000);
    // Three letters come in each frame, from the one in which A is pressed.
    let run = diagnosed("text").frames(64).input("0-: B; 60: A");
    let top = run.go().top;
    let is_shown = |letters: &usize| {
        let mut start = Painting { pixels: blank.clone(), ..Painting::new(SEA) };
        start.write(&font, &"The keeper of the"[..*letters], 20, 122, black);
        area(0..256, 52..192)
            .all(|(x, y)| top.at(x as usize, y as usize) == start.pixels[(y * 256 + x) as usize])
    };
    assert!([9, 12, 15].iter().any(is_shown));
}

#[test]
fn text_is_exact_on_layers_bitmaps_sprites_and_polygons() {
    let (soft, crisp, fixed) = (Font::headline(), Font::harbour(), Font::console());
    let both = |painting: &mut Painting, x, y| {
        let x = painting.write(&soft, "Soft ", x, y, WHITE);
        painting.write(&soft, "edge", x, y, RED);
    };
    let mut below = Painting::new(BLUE);
    both(&mut below, 10, 30);
    below.paper = Some(BLACK);
    both(&mut below, -5, -4);
    both(&mut below, 170, 180);
    below.fill(201..230, 3..20, RED);
    below.fill(206..207, 0..9, BLUE);
    below.write(&crisp, "From a", 250 - crisp.width("From a"), 30, WHITE);
    below.write(&crisp, "file", 250 - crisp.width("file"), 43, WHITE);
    (below.paper, below.clip) = (Some(GREEN), (100..170, 70..90));
    both(&mut below, 97, 70);
    below.write(&crisp, "!", 142, 74, WHITE);
    below.clip = (0..256, 0..192);
    // The built-in font is the console's, set closer.
    let written = [("98", 104, 76, RED), ("wraps at", 11, 110, WHITE), (" 8", 11, 120, WHITE)];
    for (text, left, top, ink) in written {
        for (character, x) in text.chars().zip((left..).step_by(6)) {
            below.write(&fixed, &character.to_string(), x - 1, top + 1, ink);
        }
    }
    for (left, top) in [(2, 140), (131, 140), (2, 144), (131, 144)] {
        for (x, y) in area(left..(left + 128).min(256), top..top + 2) {
            below.fill(x..x + 1, y..y + 1, [(x - left + 128 * (y - top)) % 31, 0, 0]);
        }
    }

    // GBATEK: alphas 2 and 5 of three bits become 9 and 22, and blend as one more, of 32.
    let mut above = Painting { weights: [30, 69, 96], ..Painting::new(BLUE) };
    both(&mut above, 7, 9);
    above.write(&crisp, "Off the edge", 215, 50, WHITE);
    above.write(&crisp, "In the", 128, 96, WHITE);
    above.write(&crisp, "scene", 128, 109, WHITE);
    above.write(&fixed, "        first   1", 0, 160, WHITE);
    above.write(&fixed, "left                 right", 0, 168, WHITE);
    above.write(&fixed, "wraps at el", 64, 168, YELLOW);
    above.write(&fixed, "even_", 64, 176, YELLOW);

    let rom = fixture("text_targets", "");
    // Each core rounds a blend of 3D pixels down, and DeSmuME by more.
    for (core, steps) in CORES.into_iter().zip([1, 2]) {
        let run = rom.on(core).frames(30);
        let Outcome { top, bottom, .. } = run.go();
        below.assert_is(&bottom, 0..192, 0, &run);
        above.assert_is(&top, 0..192, steps, &run);
    }
}

#[test]
fn the_keyboard_types_text_into_a_console_s_window() {
    let (font, fixed) = (Font::harbour(), Font::console());
    let mut screen = Painting::new(SEA);
    screen.write(&fixed, "text", 8, 8, GOLD);
    screen.write(&fixed, "Text in 3D, on a layer, and as", 8, 24, WHITE);
    screen.write(&fixed, "sprites. This is a console.", 8, 32, WHITE);
    let keys =
        [("A", "tell the story again"), ("Hold B", "keep still"), ("Touch", "type on the keys")];
    for ((key, action), top) in keys.into_iter().zip((48..).step_by(8)) {
        screen.write(&fixed, key, 8, top, SKY);
        screen.write(&fixed, action, 72, top, WHITE);
    }
    screen.write(&fixed, "Hi", 24, 80, WHITE);
    screen.write(&fixed, "e_", 24, 88, WHITE);
    screen.fill(0..256, 112..192, [2, 2, 4]);
    let mut key = |label: &str, left: i32, right: i32, top: i32, color: Color| {
        screen.fill(left + 1..right, top + 1..top + 16, color);
        screen.center(&font, label, (left + right + 3) / 2, top + 2, WHITE);
    };
    let rows =
        [("1234567890-=", 2), ("qwertyuiop[]", 2), ("asdfghjkl;'\\", 2), ("`zxcvbnm,./", 12)];
    for ((row, left), top) in rows.into_iter().zip((112..).step_by(16)) {
        for (character, x) in row.chars().zip((left..).step_by(21)) {
            let color = if character == 'e' { [5, 15, 27] } else { [9, 10, 14] };
            key(&character.to_string(), x, x + 21, top, color);
        }
    }
    key("Shift", 2, 44, 176, [6, 7, 10]);
    key("", 44, 170, 176, [9, 10, 14]);
    key("Delete", 170, 212, 176, [6, 7, 10]);
    key("Enter", 212, 254, 176, [6, 7, 10]);
    // Shift, h, i, q, Delete, Enter, and e, which stays down.
    let touches = ["20,184", "118,152", "160,136", "12,136", "190,184", "230,184", "54,136"];
    let script = touches.iter().zip((20..).step_by(10)).map(|(at, frame)| {
        format!("{frame}-{}: touch {at}", if frame < 80 { frame + 4 } else { 99 })
    });
    let script = script.collect::<Vec<_>>().join("; ");
    let run = diagnosed("text").frames(90).input(&script);
    screen.assert_is(&run.go().bottom, 0..192, 0, &run);
}
