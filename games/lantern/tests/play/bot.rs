//! A player who follows a route, using only the buttons.

use std::cell::{RefCell, RefMut};

use ferrids::prelude::*;
use game::STORY_FONT;
use game::rules::cue::Cue;
use game::rules::hero::Action;
use game::rules::snuffer::Move;
use game::rules::speech::Speech;
use game::rules::story::{self, Story};
use game::rules::{Adventure, Checkpoint, Shot, flat};

use crate::script::Script;

/// Places are in the cells of `art/world/levels.py`.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    Go(f64, f64),
    /// Jumps at once, and runs there.
    Leap(f64, f64),
    /// Presses A, and waits for whatever that does.
    Act,
    /// Lights these braziers and strikes the Snuffer, until it is beaten.
    Fight(&'static [Step]),
    Wait(u32),
    /// Asks for a picture of this name.
    Look(&'static str),
}

pub struct Bot {
    adventure: &'static RefCell<Adventure>,
    story: Story<'static>,
    /// Each line that it has been shown.
    pub heard: Vec<&'static str>,
    /// What the game would have saved.
    pub checkpoints: Vec<Checkpoint>,
    /// What it has done so far.
    pub script: Script,
    input: Input,
}

impl Bot {
    pub fn new(adventure: Adventure) -> Self {
        let adventure = &*Box::leak(Box::new(RefCell::new(adventure)));
        let (story, script) = (story::begin(adventure), Script::default());
        Self { adventure, story, heard: vec![], checkpoints: vec![], script, input: Input::new() }
    }

    pub fn adventure(&self) -> RefMut<'static, Adventure> {
        self.adventure.borrow_mut()
    }

    pub fn press(&mut self, keys: Keys) {
        assert!(self.script.keys.len() < 9000, "stuck at {}", self.adventure().hero.position() / 2);
        if !self.adventure().is_over() {
            self.script.keys.push(keys);
            self.input.feed(keys, None);
            self.adventure().update(&self.input);
            self.story.step();
            self.take_notes();
        }
    }

    fn take_notes(&mut self) {
        let adventure = self.adventure();
        self.checkpoints.extend(adventure.checkpoint);
        let is_new = |speech: &&Speech| self.heard.last() != Some(&speech.text);
        if let Some(speech) = adventure.speech.as_ref().filter(is_new) {
            assert!(speech.laid_out().lines().count() <= 3, "too long: {}", speech.text);
            assert_eq!(STORY_FONT.first_missing(speech.text), None);
            self.heard.push(speech.text);
        }
    }

    /// Sits through any speech or other shot.
    pub fn listen(&mut self) {
        while self.adventure().shot() != Shot::Play && !self.adventure().is_over() {
            let is_read =
                self.adventure().speech.as_ref().is_some_and(|speech| speech.is_waiting());
            self.press(if is_read && !self.input.held(Keys::A) { Keys::A } else { Keys::empty() });
        }
    }

    fn is_threatened(&self) -> bool {
        let adventure = self.adventure();
        let Adventure { hero, foes, .. } = &*adventure;
        adventure.foes_are_out()
            && adventure.deed().is_none()
            && !hero.is_airborne()
            && !self.input.held(Keys::A)
            && foes.iter().any(|foe| {
                foe.burnt.is_none() && (foe.position - hero.position()).length() < fx!(2)
            })
    }

    fn go(&mut self, column: f64, row: f64, mut extra: Keys) {
        let goal = Vec3::new(F32::from_f64(2.0 * column), F32::ZERO, F32::from_f64(2.0 * row));
        while !self.adventure().is_over() {
            self.listen();
            let way = goal - flat(self.adventure().hero.position());
            if way.length() < fx!(0.3) && !self.adventure().hero.is_airborne() {
                return;
            }
            let mut keys = std::mem::take(&mut extra);
            for (part, less, more) in
                [(way.x, Keys::LEFT, Keys::RIGHT), (way.z, Keys::UP, Keys::DOWN)]
            {
                keys.set(if part < F32::ZERO { less } else { more }, part.abs() > fx!(0.18));
            }
            keys.set(Keys::A, self.is_threatened());
            self.press(keys);
            let has_fallen = self.adventure().cues.iter().any(|(cue, _)| cue == Cue::Splash);
            assert!(
                !has_fallen && self.adventure().hero.hearts > 0,
                "lost on the way to {column}, {row}"
            );
        }
    }

    fn act(&mut self) {
        while self.adventure().hero.action != Action::Free || self.input.held(Keys::A) {
            self.press(Keys::empty());
        }
        self.press(Keys::A);
        while matches!(self.adventure().hero.action, Action::Raise | Action::Swing) {
            self.press(Keys::empty());
        }
    }

    fn fight(&mut self, round: &[Step]) {
        while self.adventure().snuffer.is_some() {
            self.follow(round);
            while self
                .adventure()
                .snuffer
                .as_ref()
                .is_some_and(|snuffer| snuffer.doing == Move::Reel)
            {
                self.press(Keys::empty());
            }
            self.listen();
        }
    }

    pub fn follow(&mut self, route: &[Step]) {
        for &step in route {
            match step {
                Step::Go(column, row) => self.go(column, row, Keys::empty()),
                Step::Leap(column, row) => self.go(column, row, Keys::B),
                Step::Act => self.act(),
                Step::Fight(round) => self.fight(round),
                Step::Wait(frames) => (0..frames).for_each(|_| self.press(Keys::empty())),
                Step::Look(name) => _ = self.script.look(name),
            }
        }
    }
}
