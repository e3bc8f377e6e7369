//! The story of each place, as a script. It is stepped once in a frame, after the rules.

use alloc::boxed::Box;
use core::cell::RefCell;
use core::pin::Pin;

use ferrids::prelude::*;
use ferrids::task::{Script, frames, join, until};

use super::cue::Cue;
use super::hero::Action;
use super::snuffer::Move;
use super::speech::{Speaker, Speech};
use super::{Adventure, Shot};
use crate::place::Place;

pub type Story<'a> = Script<Pin<Box<dyn Future<Output = ()> + 'a>>>;

/// Tells it as far as its first line, so that the first frame has that.
pub fn begin(adventure: &RefCell<Adventure>) -> Story<'_> {
    let mut story: Story<'_> = Script::new(Box::pin(tell(Scene(adventure))));
    story.step();
    story
}

async fn tell(scene: Scene<'_>) {
    let (place, is_resumed) = scene.with(|it| (it.place, it.is_resumed));
    if !is_resumed {
        opening(scene, place).await;
    }
    match place {
        Place::Harbour => _ = join(advice(scene), nightfall(scene)).await,
        Place::Mistwood | Place::Vault => {}
        Place::Lighthouse => {
            defeat(scene).await;
            dawn(scene).await;
        }
    }
}

#[rustfmt::skip]
async fn opening(scene: Scene<'_>, place: Place) {
    match place {
        Place::Harbour => {
            scene.keeper(Shot::Close, "Wick! Thank the tides. Have you seen the lighthouse?").await;
            scene.keeper(Shot::Vista, "The {1}Snuffer{0} has put it out. Once this sun sets, it won’t rise until that lamp burns.").await;
            scene.keeper(Shot::Close, "Yours is the last lantern. Light the {1}three braziers{0}, and the north gate will open.").await;
            scene.wick("Three braziers. I can do that!").await;
        }
        Place::Mistwood => {
            scene.wick("The old bridges are gone… or are they? They say some things only show by {1}lantern light{0}.").await;
        }
        Place::Vault => {
            scene.wick("These crystals drink light. If I can make {1}all three{0} shine at once, that door may open.").await;
        }
        Place::Lighthouse => {
            scene.snuffer("A spark, in MY lovely dark? Come here, little wick, and be pinched out.").await;
            scene.wick("It can’t bear light. {1}Three braziers{0} should bring it down, and then I’ll swing!").await;
        }
    }
}

#[rustfmt::skip]
async fn advice(scene: Scene<'_>) {
    loop {
        scene.until(|it| it.is_asking).await;
        scene.keeper(Shot::Close, "{1}B{0} jumps, and {1}L{0} and {1}R{0} look about. Touch your map to set a pin.").await;
        scene.keeper(Shot::Close, "If glooms come, swing the lantern with {1}A{0}. That burns oil, so fill up at a lit brazier.").await;
    }
}

#[rustfmt::skip]
async fn nightfall(scene: Scene<'_>) {
    // A game that goes on from a save may be past it.
    if !scene.with(|it| it.foes_are_out()) {
        scene.until(Adventure::foes_are_out).await;
        scene.wick("It’s getting dark, and something is moving. A swing of the lantern ({1}A{0}) should shift it.").await;
    }
}

async fn defeat(scene: Scene<'_>) {
    scene.until(|it| it.snuffer.as_ref().is_some_and(|it| it.doing == Move::Beaten)).await;
    scene.with(|it| it.foes.clear());
    scene.snuffer("Too bright… too warm… I only wanted to sleep…").await;
    scene.with(|it| {
        if let Some(snuffer) = it.snuffer.take() {
            it.cues.push(Cue::Burn, snuffer.position + Vec3::Y);
            it.cues.push(Cue::Snuff, snuffer.position + Vec3::Y);
        }
    });
    scene.wick("Then sleep by day, like any other moth. Now for the {1}great lamp{0}!").await;
}

#[rustfmt::skip]
async fn dawn(scene: Scene<'_>) {
    scene.until(|it| it.sunrise == Some(60)).await;
    scene.with(|it| {
        it.hero.begin(Action::Cheer);
        it.hero.heading = deg!(15);
    });
    frames(240).await;
    scene.keeper(Shot::Vista, "Ahoy up there! Look north, Wick. That’s the {1}sun{0}!").await;
    scene.keeper(Shot::Vista, "Come down for breakfast, {1}Keeper Wick{0}. You’ve earned the name.").await;
    scene.with(|it| it.is_leaving = true);
}

/// What is written under a place's picture while it loads.
pub fn caption(place: Place) -> &'static str {
    [
        "Each morning the lighthouse called the sun home. Then one evening it went dark.",
        "Past the north gate lay the marsh, where the mist had swallowed every path.",
        "Under the roots of the wood, a stair led down to the lamplighters’ old halls.",
        "The last tunnel ran beneath the sea, and three hundred steps led up from it.",
    ][place as usize]
}

/// The adventure, as a script shares it with the frame's loop. No borrow lasts over an `.await`.
#[derive(Clone, Copy)]
struct Scene<'a>(&'a RefCell<Adventure>);

impl Scene<'_> {
    fn with<R>(self, act: impl FnOnce(&mut Adventure) -> R) -> R {
        act(&mut self.0.borrow_mut())
    }

    async fn until(self, is_so: impl Fn(&Adventure) -> bool) {
        until(|| is_so(&self.0.borrow())).await;
    }

    /// Waits for its turn to speak, and then until the player has read it.
    async fn say(self, speaker: Speaker, shot: Shot, text: &'static str) {
        self.until(|it| it.speech.is_none()).await;
        let speech = Speech { speaker, shot, text, letters: 0, is_read: false };
        self.with(|it| it.speech = Some(speech));
        self.until(|it| it.speech.as_ref().is_some_and(|speech| speech.is_read)).await;
        self.with(|it| it.speech = None);
    }

    async fn wick(self, text: &'static str) {
        self.say(Speaker::Wick, Shot::Close, text).await;
    }

    async fn keeper(self, shot: Shot, text: &'static str) {
        self.say(Speaker::Keeper, shot, text).await;
    }

    async fn snuffer(self, text: &'static str) {
        self.say(Speaker::Snuffer, Shot::Snuffer, text).await;
    }
}
