//! A cutscene as an async function, which reads from top to bottom. The game steps it once in each
//! frame.
//!
//! - A: go on
//! - Start: skip the scene

#![no_std]
#![no_main]

mod common;

use core::cell::Cell;
use core::pin::pin;

use ferrids::prelude::*;
use ferrids::task::{Script, frames, join, race, until};

/// What the script and the game's loop share.
#[derive(Default)]
struct Stage {
    pressed: Cell<Keys>,
    places: [Cell<i32>; 2],
    /// A line that has yet to be shown.
    line: Cell<Option<&'static str>>,
}

impl Stage {
    async fn walk(&self, actor: usize, to: i32) {
        let place = &self.places[actor];
        while place.get() != to {
            place.update(|x| x + (to - x).signum());
            frames(1).await;
        }
    }

    async fn press(&self, key: Keys) {
        // The press that ended the last wait is still here in this frame.
        frames(1).await;
        until(|| self.pressed.get().contains(key)).await;
    }

    async fn say(&self, line: &'static str) {
        self.line.set(Some(line));
        self.press(Keys::A).await;
    }

    async fn scene(&self) {
        self.walk(0, 40).await;
        frames(15).await;
        self.say("Red: Is anyone there?").await;
        self.walk(1, 25).await;
        self.say("Blue: Only me. Let's go.").await;
        join(self.walk(0, 0), self.walk(1, 0)).await;
    }
}

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let mut console = common::caption!(ds);
    let mut gl = Gl::new(ds.gpu);
    let stage = Stage::default();
    let story = pin!(async {
        race(stage.scene(), stage.press(Keys::START)).await;
        stage.line.set(Some("The end."));
    });
    let mut story = Script::new(story);
    loop {
        ds.input.update();
        stage.pressed.set(Keys::all().iter().filter(|&key| ds.input.pressed(key)).collect());
        story.step();
        if let Some(line) = stage.line.take() {
            writeln!(console, "{line}");
            ferrids::println!("{line}");
        }

        for (place, (side, color)) in stage.places.iter().zip([(-1, Rgb15::RED), (1, Rgb15::BLUE)])
        {
            gl.load_identity();
            gl.translate(Vec3::X * (fx!(0.02) * (side * (45 - place.get()))));
            gl.color(color);
            gl.begin(Primitive::Triangles, |p| {
                p.vertices([vertex!(0, 0.3, 0), vertex!(-0.1, -0.2, 0), vertex!(0.1, -0.2, 0)]);
            });
        }
        gl.flush();
        wait_for_vblank();
    }
}
