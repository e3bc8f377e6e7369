//! The map, which fills in as Wick explores. A touch sets a pin, which shows in the world as a beam.

use alloc::boxed::Box;
use alloc::format;
use core::ops::Range;

use ferrids::prelude::*;
use ferrids::storage::Loaded;
use ferrids::text::Text;
use ferrids::video::Bitmap;
use ferrids_assets::include_image;

use super::touch::{Mark, TouchScreen, write};
use super::{AMBER, CREAM, Console, STORY_FONT};
use crate::rules::Adventure;
use crate::rules::cue::Cue;
use crate::view::Mood;

const DESK: ImageData = include_image!("assets/ui/map.png");
/// The chart's corner on the screen, and its side, in pixels.
const CORNER: i32 = 12;
const SIDE: i32 = 168;
const PIXELS_PER_UNIT: F32 = fx!(3.5);
/// It is uncovered in cells of two pixels, this many each way from Wick.
const SIGHT: i32 = 15;
const CELLS: usize = SIDE as usize / 2;
/// Where each plaque's words go: braziers, sparks, and the hour.
const PLAQUES: [(Range<i32>, i32); 3] = [(214..248, 67), (214..248, 101), (195..248, 134)];

#[derive(Clone)]
pub struct Map {
    chart: Loaded<ImageData<'static>>,
    /// A bit for each cell that has been uncovered.
    seen: [u128; CELLS],
    earlier_sparks: u32,
    /// What each plaque says, as a number that changes when its words do.
    shown: [Option<usize>; 3],
}

fn on_screen(at: Vec3) -> (i32, i32) {
    (CORNER + (at.x * PIXELS_PER_UNIT).floor(), CORNER + (at.z * PIXELS_PER_UNIT).floor())
}

impl Map {
    pub fn new(chart: Loaded<ImageData<'static>>, earlier_sparks: u32) -> Self {
        Self { chart, seen: [0; CELLS], earlier_sparks, shown: [None; 3] }
    }

    fn has_seen(&self, at: Vec3) -> bool {
        let (x, y) = on_screen(at);
        self.seen
            .get(((y - CORNER) / 2) as usize)
            .is_some_and(|row| row >> ((x - CORNER) / 2) & 1 == 1)
    }

    /// Covers the touch screen with it.
    pub fn open(&mut self, console: &mut Console) {
        self.shown = [None; 3];
        let map = Box::new(self.clone());
        console.paint(move |bitmap| {
            bitmap.draw_image(&DESK, 0, 0);
            (0..CELLS).for_each(|row| map.ink(bitmap, row, map.seen[row]));
            write(bitmap, Text::new(&STORY_FONT, "Pause"), 221, 167, CREAM);
        });
    }

    /// Draws these cells of a row. The parchment shows through.
    fn ink(&self, bitmap: &mut Bitmap, row: usize, mut cells: u128) {
        let chart = self.chart.get();
        while cells != 0 {
            let column = cells.trailing_zeros() as i32;
            cells &= cells - 1;
            for (x, y) in
                [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(x, y)| (2 * column + x, 2 * row as i32 + y))
            {
                if let (Some(ink), Some(paper)) =
                    (chart.pixel(x, y), DESK.pixel(CORNER + x, CORNER + y))
                {
                    bitmap.set_pixel(CORNER + x, CORNER + y, ink.lerp(paper, fx!(0.2)));
                }
            }
        }
    }

    /// Takes the stylus. Says whether it pressed the pause button.
    pub fn take_stylus(
        Console { input, audio, .. }: &mut Console,
        adventure: &mut Adventure,
    ) -> bool {
        let Some((x, y)) = input.touch() else { return false };
        let is_new = input.pressed(Keys::TOUCH);
        if [x, y].iter().all(|place| (CORNER..CORNER + SIDE).contains(place)) {
            let [x, z] = [x, y].map(|place| F32::from_int(place - CORNER) / PIXELS_PER_UNIT);
            adventure.set_pin(x, z);
            if is_new {
                audio.play(Cue::Pin);
            }
        }
        is_new && x >= 190 && y >= 160
    }

    /// A frame of play.
    pub fn update(&mut self, touch: &mut TouchScreen, adventure: &Adventure) {
        self.uncover(touch.bitmap(), adventure);
        self.update_a_plaque(touch.bitmap(), adventure);
        touch.draw_mark(Mark::Wick, on_screen(adventure.hero.position()));
        if let Some((x, y)) = adventure.pin.map(on_screen) {
            touch.draw_mark(Mark::Pin, (x, y - 7));
        }
        for brazier in &adventure.braziers {
            touch.draw_mark(
                if brazier.is_lit { Mark::LitBrazier } else { Mark::Brazier },
                on_screen(brazier.position),
            );
        }
        for gate in &adventure.gates {
            touch.draw_mark(
                if gate.opened.is_some() { Mark::OpenGate } else { Mark::Gate },
                on_screen(gate.position),
            );
        }
        let sparks = adventure.sparks.iter().flatten().map(|&at| (Mark::Spark, at));
        for (mark, at) in sparks.chain(adventure.keeper.map(|at| (Mark::Keeper, at))) {
            if self.has_seen(at) {
                touch.draw_mark(mark, on_screen(at));
            }
        }
    }

    /// Each frame takes every eighth row of the circle about Wick.
    fn uncover(&mut self, bitmap: &mut Bitmap, adventure: &Adventure) {
        let (x, y) = on_screen(adventure.hero.position());
        let (column, middle) = ((x - CORNER) / 2, (y - CORNER) / 2);
        for down in (-SIGHT + (adventure.frame % 8) as i32..=SIGHT).step_by(8) {
            let across = (SIGHT * SIGHT + SIGHT - down * down).isqrt();
            let [left, right] =
                [column - across, column + across].map(|edge| edge.clamp(0, CELLS as i32));
            let row = (middle + down) as usize;
            if let Some(seen) = self.seen.get_mut(row) {
                let new = ((1 << right) - (1 << left)) & !*seen;
                *seen |= new;
                self.ink(bitmap, row, new);
            }
        }
    }

    fn update_a_plaque(&mut self, bitmap: &mut Bitmap, adventure: &Adventure) {
        let index = adventure.frame as usize % PLAQUES.len();
        let value = [
            adventure.lit(),
            (self.earlier_sparks + adventure.caught()) as usize,
            adventure.hour.round() as usize,
        ][index];
        if self.shown[index].replace(value) == Some(value) {
            return;
        }
        let words = match index {
            0 => format!("{value} / {}", adventure.braziers.len()),
            1 => format!("{value}"),
            _ => Mood::at(adventure.place, adventure.hour).name.into(),
        };
        let (columns, top) = PLAQUES[index].clone();
        for y in top..top + 14 {
            columns.clone().for_each(|x| bitmap.set_pixel(x, y, DESK.pixel(x, y)));
        }
        let middle = (columns.start + columns.end) / 2;
        write(bitmap, Text::new(&STORY_FONT, &words), middle, top, AMBER);
    }
}
