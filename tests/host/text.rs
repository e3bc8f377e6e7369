//! Text layout, and the keyboard's keys.

use ferrids::prelude::*;
use ferrids::render::Simulator;
use ferrids::text::*;
use ferrids_assets::include_font;

/// Lines are 13 pixels. The advances: space 4, i 2, o and a 6, T 8, a hyphen 5, and Japanese 10.
const FONT: FontData = include_font!(
    "examples/text/harbour.bdf",
    ranges = "ascii, A0",
    text = "examples/text/story.txt",
    kerning = "To -2"
);

fn lines(string: &str, width: i32) -> Vec<&str> {
    Text::new(&FONT, string).with_width(width).lines().map(|line| line.string).collect()
}

fn places(text: Text<'_>) -> Vec<(char, i32, i32)> {
    text.letters().map(|letter| (letter.character(), letter.x, letter.y)).collect()
}

#[test]
fn text_is_proportional_and_kerned_within_a_line() {
    let expected =
        [('T', 0, 0), ('o', 6, 0), ('i', 12, 0), ('T', 14, 0), ('o', 0, 13), ('a', 16, 13)];
    assert_eq!(places(Text::new(&FONT, "\u{FEFF}ToiT \r\no\ta\n")), expected);
    assert_eq!(Text::new(&FONT, "To\n\ni").with_line_height(20).size(), (12, 60));
    assert_eq!(Text::new(&FONT, "").size(), (0, 0));
    assert_eq!((FONT.first_missing("café\n海"), FONT.first_missing("a ñ à")), (None, Some('à')));
}

#[test]
fn text_wraps_at_spaces_and_hyphens_and_cuts_long_words() {
    assert_eq!(lines("oo oo   oo", 28), ["oo oo", "oo"]);
    assert_eq!(lines("oo oo   oo", 27), ["oo", "oo", "oo"]);
    assert_eq!(lines("oo-oo o\u{A0}o", 25), ["oo-", "oo", "o\u{A0}o"]);
    assert_eq!(lines("o ooooo", 18), ["o", "ooo", "oo"]);
    assert_eq!(lines("o o\u{200B}oo", 22), ["o o", "oo"]);
    assert_eq!(lines("  o\n\noo", 0), ["  o", "", "o", "o"]);
}

#[test]
fn japanese_text_wraps_anywhere_but_before_a_closing_mark_or_after_an_opening_one() {
    assert_eq!(lines("日本の海", 30), ["日本の", "海"]);
    assert_eq!(lines("日本の。海", 30), ["日本", "の。海"]);
    assert_eq!(lines("日本(海)", 28), ["日本", "(海)"]);
    assert_eq!(lines("日本ooo", 30), ["日本", "ooo"]);
}

#[test]
fn text_aligns_within_its_width_or_about_its_origin() {
    let starts = |text: Text| text.lines().map(|line| line.x).collect::<Vec<_>>();
    let text = Text::new(&FONT, "oo \ni");
    assert_eq!(starts(text.with_width(21).with_align(Align::Center)), [4, 9]);
    assert_eq!(starts(text.with_width(21).with_align(Align::Right)), [9, 19]);
    assert_eq!(starts(text.with_align(Align::Center)), [-6, -1]);
}

#[test]
fn markup_in_text_takes_no_room_and_its_ink_lasts_across_pages() {
    let inks =
        |text: Text| text.letters().map(|it| (it.character(), it.ink as u8)).collect::<Vec<_>>();
    let text = Text::new(&FONT, "T{2}o {{1}{5{0}").with_markup().with_width(30);
    assert_eq!(places(text)[1], ('o', 6, 0));
    let (first, rest) = text.split_page(1);
    assert_eq!(inks(first), [('T', 0), ('o', 2)]);
    assert_eq!(inks(rest.unwrap()), ['{', '1', '}', '{', '5'].map(|it| (it, 2)));
    assert_eq!(Text::new(&FONT, "{1}").letters().count(), 3);
}

#[test]
fn random_text_loses_no_letter_and_keeps_within_its_width() {
    let mut random = fastrand::Rng::with_seed(15);
    let parts = [
        "T", "o", "i", " ", " ", "-", "\n", "\t", "海", "。", "(", "{1}", "{0}", "?", "\u{200B}",
        "あ",
    ];
    for _ in 0..2000 {
        let string: String =
            (0..random.usize(..40)).map(|_| random.choice(parts).unwrap()).collect();
        let width = random.i32(10..90);
        let whole = Text::new(&FONT, &string).with_markup();
        let text = whole.with_width(width);
        let seen = |text: Text| {
            let letters = text.letters().filter(|it| it.character() != ' ');
            letters.map(|it| (it.character(), it.ink)).collect::<Vec<_>>()
        };
        assert_eq!(seen(text), seen(whole), "{string:?}");
        let (page, rest) = text.split_page(2);
        assert_eq!([seen(page), rest.map_or(vec![], seen)].concat(), seen(whole), "{string:?}");
        for line in text.lines() {
            let alone = Text::new(&FONT, line.string).with_markup();
            assert_eq!(alone.size().0, line.width, "{string:?}");
            assert!(line.width <= width || seen(alone).len() == 1, "{string:?} in {width}");
        }
    }
}

#[test]
fn a_host_test_sees_text_in_3d_and_its_matrices_are_kept() {
    let mut ds = Simulator::new();
    let font = ds.textures.load_font(&FONT).unwrap();
    ds.gl.draw_text_on_screen(&font, Text::new(&FONT, "T"), 100, 50, &TextColors::default());
    ds.gl.color(Rgb15::RED);
    ds.gl.begin(Primitive::Triangles, |p| {
        p.vertices([vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)]);
    });
    let picture = ds.picture();
    for (x, y) in (0..256).flat_map(|x| (0..192).map(move |y| (x, y))) {
        let is_ink = matches!((x, y), (100..107, 52) | (103, 52..60));
        assert_eq!(picture.pixel(x, y).to_rgb8() == [255; 3], is_ink, "{x}, {y}");
    }
    assert_eq!(picture.pixel(128, 96).to_rgb8(), [255, 0, 0]);
}

#[test]
fn the_text_keyboard_shifts_once_or_locks_and_repeats() {
    let (mut keyboard, mut input) = (KeyboardState::new(&KeyboardLayout::QWERTY), Input::new());
    let mut touch = |at: (i32, i32), frames: usize| {
        let touches = std::iter::repeat_n(Some(at), frames).chain([None]);
        let keys = touches.filter_map(|touch| {
            input.feed(Keys::empty(), touch);
            keyboard.update(&input)
        });
        keys.collect::<Vec<_>>()
    };
    let (shift, q, backspace) = ((20, 184), (10, 136), (190, 191));
    let typed = [q, shift, q, q, shift, shift, q, q, shift, q, (10, 111), (5, 168)];
    let typed = typed.into_iter().flat_map(|at| touch(at, 2)).filter_map(|key| match key {
        Key::Character(character) => Some(character),
        _ => None,
    });
    assert_eq!(typed.collect::<String>(), "qQqQQq");
    assert_eq!(touch(backspace, 37), [Key::Backspace; 3]);
    assert_eq!(touch((230, 176), 60), [Key::Enter]);
}
