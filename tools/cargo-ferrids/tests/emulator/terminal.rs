//! Terminals and a keyboard in its own art, against pictures that are painted from their files.

use image::RgbaImage;

use crate::hardware_2d::{LIVE, assert_picture};
use crate::harness::*;
use crate::maps_and_sprites::{open, solid};
use crate::picture::*;
use crate::text::{Font, Painting};

const NIGHT: Color = [3, 2, 7];
const GREY: Color = [24; 3];

/// A pixel of some rows of text in the picture's glyphs.
fn sunset(glyphs: &RgbaImage, rows: &[&str], x: i32, y: i32) -> Option<Color> {
    let row = rows.get(usize::try_from(y).ok()? / 8)?;
    let cell = i32::from(row.as_bytes().get(usize::try_from(x).ok()? / 8)? - b' ');
    solid(glyphs, cell % 16 * 8 + x % 8, cell / 16 * 8 + y % 8)
}

#[test]
fn a_terminal_obeys_escape_codes_whole_or_a_character_at_a_time() {
    let (font, mut screen) = (Font::console(), Painting::new(NIGHT));
    let rows = [
        "first",
        "     next",
        "",
        "",
        "",
        "         A",
        "        E  C    D",
        "G                  H",
        "F                   I",
        "    456",
        "",
        "a  def",
        "quiet   T",
        "                             wra",
        "pped",
    ];
    for (text, row) in rows.into_iter().zip(0..) {
        screen.write(&font, text, 0, 8 * row, GREY);
    }
    screen.write(&font, "bottom                         J", 0, 176, GREY);
    screen.fill(0..256, 184..192, [0, 0, 24]);
    let (red, green) = ([24, 0, 0], [0, 24, 0]);
    let styled = [
        ("r", red, NIGHT),
        ("R", [31, 8, 8], NIGHT),
        ("g", red, green),
        ("v", green, red),
        ("u", GREY, NIGHT),
        ("w", BLACK, GREY),
        ("c", [8, 31, 31], [31, 8, 31]),
        ("d", GREY, NIGHT),
        // It is written over the x.
        ("B", GREY, NIGHT),
        ("Y", [31, 31, 8], NIGHT),
        ("y", green, NIGHT),
        ("z", green, red),
        (".", GREY, NIGHT),
    ];
    for ((text, ink, paper), x) in styled.into_iter().zip((16..).step_by(8)) {
        screen.fill(x..x + 8, 24..32, paper);
        screen.write(&font, text, x, 24, ink);
    }
    screen.fill(48..56, 31..32, GREY);
    let run = LIVE.holding("A");
    let Outcome { top, bottom, .. } = run.go();
    screen.assert_is(&top, 0..192, 0, &run);
    screen.assert_is(&bottom, 0..192, 0, &run);
}

#[test]
fn a_terminal_in_coloured_glyphs_scrolls_turns_and_moves() {
    let glyphs = open("examples/terminal/sunset.png");
    // A quarter turn clockwise: across the text is down the screen, and down the text is to the left.
    let turned = |x: i32, y: i32| {
        let (across, down) = ((y - 20).div_euclid(2), (200 - x).div_euclid(4));
        let paper =
            if (0..32).contains(&across) && (8..16).contains(&down) { [0, 0, 24] } else { BLACK };
        sunset(&glyphs, &["Turn", "ed"], across, down).unwrap_or(paper)
    };
    let large = |x: i32, y: i32| {
        let (x, y) = (x - 5, y - 7);
        let left = match (x.div_euclid(16), y.div_euclid(16)) {
            (1 | 2, 0) | (0, 1) | (0, 3) => 0,
            (1, 2) => 16,
            _ => return BLACK,
        };
        solid(&glyphs, left + x % 16, y % 16).unwrap_or(BLACK)
    };
    let run = LIVE.holding("B");
    let Outcome { top, bottom, .. } = run.go();
    assert_picture(&run, &top, turned);
    assert_picture(&run, &bottom, large);
}

#[test]
fn a_keyboard_in_its_own_art_types_into_a_terminal_in_a_font_from_a_file() {
    let (font, fixed) = (Font::harbour(), Font::console());
    let (glyphs, keys) = (open("examples/terminal/sunset.png"), open("examples/terminal/keys.png"));
    let mut above = Painting::new(NIGHT);
    // Cells are 9x16, and a letter is in the middle of its own.
    let mut write = |text: &str, column: i32, row: i32, ink: Color, paper: Color| {
        let (mut x, y) = (20 + 9 * column, 72 + 16 * row);
        for letter in text.chars().map(String::from) {
            let room = if letter == "海" { 18 } else { 9 };
            above.fill(x..x + room, y..y + 16, paper);
            above.write(&font, &letter, x + (room - font.width(&letter)) / 2, y + 1, ink);
            x += room;
        }
    };
    write(" OK ", 0, 0, BLACK, [8, 31, 8]);
    write("café by the", 5, 0, GREY, NIGHT);
    write("海", 17, 0, [8, 31, 31], NIGHT);
    write(" NO ", 0, 1, WHITE, [24, 0, 0]);
    write("boats today", 5, 1, GREY, NIGHT);
    let bright = [
        [12; 3],
        [31, 8, 8],
        [8, 31, 8],
        [31, 31, 8],
        [10, 12, 31],
        [31, 8, 31],
        [8, 31, 31],
        WHITE,
    ];
    (0..).zip(bright).for_each(|(index, color)| write("   ", 3 * index, 2, GREY, color));
    write("> Hi", 0, 3, WHITE, NIGHT);
    write(">", 0, 4, WHITE, NIGHT);
    write("W", 2, 4, [31, 8, 8], NIGHT);
    above.fill(65..110, 103..104, GREY);
    let title = |x: i32, y: i32| sunset(&glyphs, &["Terminal!"], (x - 56) >> 1, (y - 28) >> 1);

    let mut below = Painting::new([2, 6, 13]);
    below.write(&fixed, "terminal", 8, 8, [31, 25, 8]);
    below.write(&fixed, "Terminals with ANSI escape", 8, 24, WHITE);
    below.write(&fixed, "codes, in any font. Below, a", 8, 32, WHITE);
    below.write(&fixed, "keyboard in its own art.", 8, 40, WHITE);
    for (key, action, top) in
        [("Touch", "type on the keys", 56), ("Hold B", "keep the title still", 64)]
    {
        below.write(&fixed, key, 8, top, [14, 24, 31]);
        below.write(&fixed, action, 72, top, WHITE);
    }
    let keyboard = |x: i32, y: i32| {
        let is_pressed = matches!((x, y), (56..80, 160..176) | (8..56, 176..));
        (y >= 128).then(|| solid(&keys, x, y + 64 * i32::from(is_pressed)))?
    };
    // Shift, h, i, q, Del, Enter, Ink, Shift twice to lock it, and w, which stays down.
    let (shift, others) =
        ("20,184", ["188,136", "212,136", "164,152", "180,184", "230,184", "140,184"]);
    let touches = [&[shift][..], &others, &[shift, shift, "68,168"]].concat();
    let script = touches.iter().zip((20..).step_by(6)).map(|(at, frame)| {
        format!("; {frame}-{}: touch {at}", if frame < 74 { frame + 2 } else { 99 })
    });
    let script = format!("0-: B{}", script.collect::<String>());
    let run = diagnosed("terminal").frames(80).input(&script);
    let Outcome { top, bottom, .. } = run.go();
    assert_picture(&run, &top, |x, y| title(x, y).unwrap_or(above.at(x, y)));
    assert_picture(&run, &bottom, |x, y| keyboard(x, y).unwrap_or(below.at(x, y)));
}
