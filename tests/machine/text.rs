//! Text in fonts that are made up here, against a layout and a picture that are worked out plainly.

use std::collections::BTreeMap;

use fastrand::Rng;
use ferrids::host::{Machine, Screenshot};
use ferrids::math::{Rect, Vec2};
use ferrids::prelude::*;
use ferrids::text::{Align, FontData, Ink, Text, TextColors};
use ferrids::video::DrawPriority;

use crate::idle;

const LINE: i32 = 11;

struct Glyph {
    advance: i32,
    area: Rect<i32>,
    thirds: Vec<u8>,
}

struct Font {
    glyphs: BTreeMap<char, Glyph>,
    kerning: BTreeMap<(char, char), i32>,
    data: &'static FontData<'static>,
}

/// Every other font is soft, and one in three lacks some of ASCII, so that its glyphs take a search.
fn font(seed: u64) -> Font {
    let (mut rng, bits) = (Rng::with_seed(seed), 1 + seed as usize % 2);
    let characters = (' '..='~').filter(|&it| it != '$' || seed % 3 != 2).chain(['é', char::MAX]);
    let glyph = |character| {
        let size = if character == ' ' { (0, 0) } else { (rng.i32(1..20), rng.i32(1..20)) };
        let area = Rect::at(Vec2::new(rng.i32(-3..3), rng.i32(-3..5)), size);
        let third = |_| if bits == 1 { 3 * rng.u8(..2) } else { rng.u8(..4) };
        let thirds = (0..size.0 * size.1).map(third).collect();
        (character, Glyph { advance: rng.i32(3..12), area, thirds })
    };
    let glyphs: BTreeMap<char, Glyph> = characters.map(glyph).collect();
    let mut letter = || LETTERS[rng.usize(..LETTERS.len())];
    let kerning: BTreeMap<_, _> = (0..30).map(|it| ((letter(), letter()), it % 5 - 2)).collect();

    // As docs/formats.md has it.
    let (mut entries, mut pixels) = (Vec::new(), Vec::new());
    for (&character, Glyph { advance, area, thirds }) in &glyphs {
        let starts_pair = kerning.keys().any(|pair| pair.0 == character);
        entries.push(u32::from(character) | (*advance as u32) << 24);
        entries.push(pixels.len() as u32 | u32::from(starts_pair) << 24);
        entries.push(u32::from_le_bytes(<[i32; 4]>::from(*area).map(|it| it as u8)));
        let byte = |some: &[u8]| some.iter().rfold(0, |byte, it| byte << bits | it >> (2 - bits));
        pixels.extend(thirds.chunks(8 / bits).map(byte));
    }
    let index = |character| glyphs.keys().position(|&it| it == character).unwrap() as u32;
    let pairs: Vec<u32> = kerning.keys().map(|pair| index(pair.0) << 16 | index(pair.1)).collect();
    let amounts: Vec<u8> = kerning.values().map(|&it| it as u8).collect();
    let metrics = u32::from_le_bytes([LINE as u8, 8, bits as u8, 0]);
    let data =
        FontData::from_fields(metrics, entries.leak(), pixels.leak(), pairs.leak(), amounts.leak());
    Font { glyphs, kerning, data: Box::leak(Box::new(data)) }
}

const LETTERS: [char; 13] = ['a', 'b', 'z', 'T', 'o', '7', '!', '{', '~', 'é', '-', ' ', ' '];

fn words(rng: &mut Rng, most: usize) -> String {
    let count = rng.usize(..most);
    let letter = |_| if rng.u8(..25) == 0 { '\n' } else { LETTERS[rng.usize(..LETTERS.len())] };
    (0..count).map(letter).collect()
}

impl Font {
    /// How far some characters move the pen.
    fn width(&self, line: &[char]) -> i32 {
        let kerning = line.windows(2).filter_map(|it| self.kerning.get(&(it[0], it[1])));
        line.iter().map(|it| self.glyphs[it].advance).sum::<i32>() + kerning.sum::<i32>()
    }

    fn lay_out(&self, string: &str, limit: i32, align: Align) -> Vec<(char, i32, i32)> {
        let mut lines = Vec::new();
        for paragraph in string.lines() {
            let mut rest: Vec<char> = paragraph.chars().collect();
            loop {
                let may_start =
                    |at: usize| rest[at] != ' ' && rest[..at].iter().any(|&it| it != ' ');
                let is_past = |&at: &usize| may_start(at) && self.width(&rest[..=at]) > limit;
                let Some(past) = (0..rest.len()).find(is_past) else { break };
                let is_gap = |at: usize| {
                    rest[at - 1] == ' ' || rest[at - 1] == '-' && rest[at].is_alphabetic()
                };
                let cut = (0..=past).rfind(|&at| may_start(at) && is_gap(at)).unwrap_or(past);
                lines.push(rest.drain(..cut).collect());
            }
            lines.push(rest);
        }
        let mut letters = Vec::new();
        for (row, mut line) in (0..).zip(lines) {
            while line.pop_if(|last| *last == ' ').is_some() {}
            let spare = limit - self.width(&line);
            let left = [0, spare.div_euclid(2), spare][align as usize];
            for (at, character) in line.iter().enumerate() {
                let x = left + self.width(&line[..=at]) - self.glyphs[character].advance;
                letters.push((*character, x, row * LINE));
            }
        }
        letters
    }
}

const ALIGNS: [Align; 3] = [Align::Left, Align::Center, Align::Right];

#[test]
fn text_is_laid_out_as_by_a_plain_calculation() {
    let mut rng = Rng::with_seed(2);
    for font in (0..6).map(font) {
        for round in 0..150 {
            let (string, limit, align) = (words(&mut rng, 60), rng.i32(0..120), ALIGNS[round % 3]);
            let text = Text::new(font.data, &string).with_width(limit).with_align(align);
            let found: Vec<_> = text.letters().map(|it| (it.character(), it.x, it.y)).collect();
            assert_eq!(found, font.lay_out(&string, limit, align), "{string:?} in {limit}");
        }
    }
}

const INKS: [[u8; 3]; 5] = [[30, 0, 0], [0, 30, 0], [0, 0, 30], [30, 30, 0], [0, 30, 30]];

/// Each pixel's ink, and how many thirds of it that covers.
struct Sheet(Vec<(Ink, u8)>, Rect<i32>);

impl Sheet {
    fn new(area: Rect<i32>) -> Self {
        Self(vec![(Ink::I0, 0); 256 * 192], area)
    }

    fn fill(&mut self, area: Rect<i32>, ink: Option<Ink>) {
        for (at, pixel) in (0..).zip(&mut self.0) {
            if area.contains((at % 256, at / 256)) && self.1.contains((at % 256, at / 256)) {
                *pixel = ink.map_or((Ink::I0, 0), |ink| (ink, 3));
            }
        }
    }

    fn put(&mut self, glyph: &Glyph, place: Vec2<i32>, ink: Ink) {
        for (at, &thirds) in (0..).zip(&glyph.thirds) {
            let at = place
                + glyph.area.position
                + (at % glyph.area.size.x, at / glyph.area.size.x).into();
            if thirds > 0 && self.1.contains(at) {
                let pixel = &mut self.0[(at.y * 256 + at.x) as usize];
                *pixel = (ink, if pixel.0 == ink { thirds.max(pixel.1) } else { thirds });
            }
        }
    }

    fn write(&mut self, font: &Font, string: &str, limit: i32, place: Vec2<i32>, ink: Ink) {
        for (character, x, y) in font.lay_out(string, limit, Align::Left) {
            self.put(&font.glyphs[&character], place + Vec2::new(x, y), ink);
        }
    }

    #[track_caller]
    fn assert_shown(&self, screen: &Screenshot, what: &str) {
        for (at, (&(ink, thirds), found)) in self.0.iter().zip(screen.pixels()).enumerate() {
            let expected = INKS[ink as usize].map(|it| it / 3 * thirds);
            assert_eq!(found.map(|it| it >> 3), expected, "{what}: {}, {}", at % 256, at / 256);
        }
    }
}

fn colored(mut layer: TextLayer) -> TextLayer {
    let add =
        |all: TextColors, (ink, [r, g, b]): (Ink, [u8; 3])| all.with_ink(ink, Rgb15::new(r, g, b));
    layer.set_colors(&Ink::ALL.into_iter().zip(INKS).fold(TextColors::default(), add));
    layer
}

/// Lets the game take its next step, and shows the result.
fn step(ds: &mut Machine) -> Screenshot {
    ds.press(Keys::A).run(3).top()
}

fn wait_for_step(input: &mut Input) {
    while {
        wait_for_vblank();
        input.update();
        !input.pressed(Keys::A)
    } {}
}

/// A string or else a fill, its area, and its ink.
type Stroke = (Option<String>, Rect<i32>, Ink);

/// A layer's size, and what is drawn on it.
fn scene(seed: u64) -> (Rect<i32>, Vec<Stroke>) {
    let mut rng = Rng::with_seed(seed);
    let (width, height) = if seed < 2 { (256, 192) } else { (rng.i32(20..200), rng.i32(20..150)) };
    let stroke = |_| {
        let corner = Vec2::new(rng.i32(-30..width), rng.i32(-20..height));
        let area = Rect::at(corner, (rng.i32(-2..90), rng.i32(-2..40)));
        ((rng.u8(..4) > 0).then(|| words(&mut rng, 30)), area, Ink::ALL[rng.usize(..5)])
    };
    (Rect::new(0, 0, width, height), (0..24).map(stroke).collect())
}

#[test]
fn text_on_a_layer_has_the_pixels_of_a_plain_calculation() {
    let mut ds = Machine::start(|mut ds| {
        ds.main.backgrounds.add_bank(ds.vram.e);
        for seed in 0..6 {
            wait_for_step(&mut ds.input);
            let (font, (Rect { size, .. }, strokes)) = (font(seed), scene(seed));
            let (layers, size) = (&mut ds.main.backgrounds, size.map(|it| it as usize));
            let mut layer =
                colored(TextLayer::with_size(layers, Layer::L1, size.x, size.y).unwrap());
            for (string, area, ink) in strokes {
                let text = string.as_ref().map(|it| Text::new(font.data, it).with_ink(ink));
                match text {
                    Some(text) => layer.draw_at(text.with_width(area.size.x), area.position),
                    None => layer.fill_rect(area, Some(ink).filter(|&it| it != Ink::I0)),
                }
            }
            wait_for_step(&mut ds.input);
        }
        idle()
    });
    ds.run(2);
    for seed in 0..6 {
        let (font, (whole, strokes)) = (font(seed), scene(seed));
        let mut sheet = Sheet::new(whole);
        for (string, area, ink) in strokes {
            match string {
                Some(string) => sheet.write(&font, &string, area.size.x, area.position, ink),
                None => sheet.fill(area, Some(ink).filter(|&it| it != Ink::I0)),
            }
        }
        sheet.assert_shown(&step(&mut ds), &format!("seed {seed}"));
        ds.press(Keys::A).run(1);
    }
}

/// The built-in font, straight from its art.
fn built_in() -> Font {
    let art = include_str!("../../src/assets/built_in_font.txt");
    let rows: Vec<_> = art.lines().map(str::as_bytes).collect();
    let glyphs = (' '..='~').zip(0..).map(|(character, cell)| {
        let third =
            |at: usize| 3 * u8::from(rows[cell / 16 * 9 + at / 5][cell % 16 * 6 + at % 5] == b'#');
        let thirds = (0..40).map(third).collect();
        (character, Glyph { advance: 6, area: Rect::new(0, 1, 5, 8), thirds })
    });
    Font { glyphs: glyphs.collect(), kerning: BTreeMap::new(), data: &FontData::BUILT_IN }
}

const SCREEN: Rect<i32> = Rect::new(0, 0, 256, 192);

#[test]
fn a_label_replaces_the_last_one_from_its_point_and_no_other() {
    const PANEL: Rect<i32> = Rect::new(100, 50, 60, 14);
    let mut ds = Machine::start(|mut ds| {
        ds.main.backgrounds.add_bank(ds.vram.e);
        let mut hud = colored(TextLayer::new(&mut ds.main.backgrounds, Layer::L0).unwrap());
        hud.fill_rect(PANEL, Ink::I2);
        for (round, score) in [1000, 1000, 99, 99, 99, 7].into_iter().enumerate() {
            wait_for_step(&mut ds.input);
            match round {
                3 => hud.fill_rect((0, 0, 256, 30), None),
                4 => {
                    hud.clear();
                    hud.fill_rect(PANEL, Ink::I2);
                }
                _ => {}
            }
            write!(hud.at((8, 8)), "Score {score}");
            // The longest score runs into this.
            write!(hud.at((62, 8)), "x");
            write!(hud.at((250, 8)).with_align(Align::Right).with_ink(Ink::I1), "{score} left");
            write!(hud.at(PANEL.position).with_background(Ink::I2), "{score}");
            write!(hud.at((i32::MAX, i32::MIN)), "{score}{:2000}", "é");
        }
        idle()
    });
    ds.run(2);
    for (round, score) in [1000, 1000, 99, 99, 99, 7].into_iter().enumerate() {
        let (font, mut sheet, left) = (built_in(), Sheet::new(SCREEN), format!("{score} left"));
        sheet.fill(PANEL, Some(Ink::I2));
        sheet.write(&font, &format!("Score {score}"), 256, Vec2::new(8, 8), Ink::I0);
        sheet.write(&font, "x", 256, Vec2::new(62, 8), Ink::I0);
        sheet.write(&font, &left, 256, Vec2::new(250 - 6 * left.len() as i32, 8), Ink::I1);
        sheet.write(&font, &score.to_string(), 256, PANEL.position, Ink::I0);
        sheet.assert_shown(&step(&mut ds), &format!("round {round}"));
    }
}

#[test]
fn text_written_to_a_layer_wraps_and_scrolls_within_its_window() {
    const WINDOW: Rect<i32> = Rect::new(13, 27, 63, 44);
    let mut ds = Machine::start(|mut ds| {
        ds.main.backgrounds.add_bank(ds.vram.e);
        let mut log = colored(TextLayer::new(&mut ds.main.backgrounds, Layer::L0).unwrap());
        log.fill_rect(WINDOW.grow(3), Ink::I3);
        log.set_window(WINDOW, Ink::I2);
        write!(log, "gone\nthis too\nfirst\t1\r\n");
        log.set_ink(Ink::I1);
        write!(log, "wraps at {}\nwrong\rok", 12345);
        assert_eq!(log.cursor(), Vec2::new(13 + 12, 27 + 30));
        log.set_window((300, 0, 10, 10), None);
        write!(log, "nowhere\n\tto go");
        idle()
    });
    let (font, mut sheet) = (built_in(), Sheet::new(SCREEN));
    sheet.fill(WINDOW.grow(3), Some(Ink::I3));
    sheet.fill(WINDOW, Some(Ink::I2));
    for (row, line) in (0..).zip(["first   1", "wraps at 1", "2345", "ok"]) {
        let ink = if row == 0 { Ink::I0 } else { Ink::I1 };
        sheet.write(&font, line, 256, WINDOW.position + Vec2::new(0, 10 * row), ink);
    }
    sheet.assert_shown(&ds.run(4).top(), "the log");
}

/// The priorities of layers 0 to 2. A layer at 4 is hidden.
const STACKS: [[u8; 3]; 7] =
    [[0, 0, 0], [1, 2, 4], [3, 2, 1], [0, 2, 3], [3, 0, 1], [2, 4, 4], [1, 1, 3]];

#[test]
fn written_text_covers_the_sprites_and_the_rest_keep_their_order() {
    use DrawPriority::*;
    // Layer n fills column n of cells, and all of column 3. The sprite in row n has priority n.
    let mut ds = Machine::start(|mut ds| {
        ds.main.backgrounds.add_bank(ds.vram.a);
        ds.main.sprites.add_bank(ds.vram.e);
        let white = SpriteData::new(&[[1; 64]], &[Rgb15::WHITE], 8, 8);
        let sheet = ds.main.sprites.load(&white).unwrap();
        let layers = [(Layer::L0, 0), (Layer::L1, 1), (Layer::L2, 2)].map(|(layer, index)| {
            let mut layer = colored(TextLayer::new(&mut ds.main.backgrounds, layer).unwrap());
            layer.fill_rect((8 * index, 0, 8, 40), Ink::ALL[index as usize]);
            layer.fill_rect((24, 0, 8, 40), Ink::ALL[index as usize]);
            layer
        });
        let mut draw_sprites = || {
            for (priority, y) in [P0, P1, P2, P3].into_iter().zip((0..).step_by(8)) {
                for x in (0..32).step_by(8) {
                    ds.main
                        .sprites
                        .draw(sheet.sprite(0, x, y).with_draw_priority(priority))
                        .unwrap();
                }
            }
            ds.main.sprites.commit();
        };
        draw_sprites();
        let mut hud = colored(TextLayer::new(&mut ds.main.backgrounds, Layer::L3).unwrap());
        hud.fill_rect((0, 0, 32, 1), Ink::I3);
        write!(hud.at((100, 100)), "Score");
        for (round, stack) in STACKS.into_iter().enumerate() {
            wait_for_step(&mut ds.input);
            for (layer, priority) in layers.iter().zip(stack) {
                layer.set_priority(priority % 4);
                layer.set_visible(priority < 4);
            }
            if round % 2 == 1 {
                draw_sprites();
            }
        }
        wait_for_step(&mut ds.input);
        hud.set_draw_priority(P1);
        wait_for_step(&mut ds.input);
        hud.set_draw_priority(P0);
        drop(hud);
        // One that is only drawn on stays behind the sprites.
        let mut page = colored(TextLayer::new(&mut ds.main.backgrounds, Layer::L3).unwrap());
        page.fill_rect((0, 0, 32, 1), Ink::I3);
        idle()
    });
    ds.run(3);
    for (round, stack) in STACKS.into_iter().chain([STACKS[6]; 2]).enumerate() {
        let screen = step(&mut ds);
        let color = |x, y| screen.pixel(x, y).map(|it| it >> 3);
        for (column, row) in (0..4).flat_map(|column| (0..5).map(move |row| (column, row))) {
            let layers = (0..3).filter(|&it| (column == 3 || it == column) && stack[it] < 4);
            let layers = layers.map(|it| (stack[it], 1 + it, INKS[it]));
            let nearest = layers.chain((row < 4).then_some((row as u8, 0, [31; 3]))).min();
            let expected = nearest.map_or([0; 3], |it| it.2);
            assert_eq!(color(8 * column + 4, 8 * row + 4), expected, "{stack:?}: {column}, {row}");
            assert_eq!(color(8 * column, 0), if round < 7 { INKS[3] } else { [31; 3] }, "{round}");
        }
    }
}
