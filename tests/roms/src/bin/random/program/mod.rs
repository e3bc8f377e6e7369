//! A game that does whatever its dice say. It stands still between turns, so its picture does not
//! depend on how fast the console is. Each turn ends with a line in the log.
//!
//! - A touch starts the level whose seed is that place. It first gives back all that the last level
//!   had, and panics if anything has leaked. In the top third of the screen a level is 2D, in the
//!   middle it has 3D too, and at the bottom it writes the registers itself. Keep a run to one third.
//! - A changes things.
//! - B does things that must not change the picture, such as loading what is not shown.

extern crate alloc;

mod banks;
mod dice;
mod layers;
mod level;
mod registers;
mod solids;
mod stage;

use dice::{Art, Dice};
use ferrids::prelude::*;
use ferrids::println;
use level::Game;

enum Turn {
    Level(u32),
    Change,
    Disturb,
}

/// A turn starts when its key or the pen is let go.
fn next_turn(input: &mut Input, mut each_frame: impl FnMut()) -> Turn {
    loop {
        wait_for_vblank();
        each_frame();
        input.update();
        if input.released(Keys::TOUCH) {
            let (x, y) = input.last_touch();
            return Turn::Level((256 * y + x) as u32);
        } else if input.released(Keys::A) {
            return Turn::Change;
        } else if input.released(Keys::B) {
            return Turn::Disturb;
        }
    }
}

/// `heap_used` gives the bytes that are allocated.
pub fn play(ds: Ds, heap_used: fn() -> usize) -> ! {
    let (mut game, mut input) = Game::new(ds, Art::new(), heap_used);
    let (mut dice, mut raw) = (Dice::new(0), None);
    println!("ready");
    loop {
        match next_turn(&mut input, || raw.iter().for_each(registers::Raw::restart_dma)) {
            Turn::Level(seed) if seed >= 256 * 128 => {
                dice = Dice::new(seed);
                raw.get_or_insert_with(registers::Raw::new).scramble(&mut dice);
            }
            Turn::Level(seed) => {
                dice = Dice::new(seed);
                game.end_level();
                game.start_level(&mut dice, seed >= 256 * 64);
            }
            Turn::Change => game.change(&mut dice),
            Turn::Disturb => game.disturb(&mut dice),
        }
        println!("done {:08x}", dice.word());
    }
}
