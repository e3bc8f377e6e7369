//! What the bot's own way through does not meet.

use ferrids::math::Random;
use ferrids::prelude::*;
use game::STORY_FONT;
use game::place::Place;
use game::rules::hero::{HEARTS, OIL};
use game::rules::story;

use crate::bot::Bot;
use crate::bot::Step::*;
use crate::enter;

fn start(place: Place) -> Bot {
    let mut bot = Bot::new(enter(place));
    bot.listen();
    bot
}

fn hold(bot: &mut Bot, keys: Keys, frames: u32) {
    (0..frames).for_each(|_| bot.press(keys));
}

#[test]
fn every_caption_fits_its_font() {
    for place in Place::ALL {
        assert_eq!(STORY_FONT.first_missing(story::caption(place)), None);
    }
}

#[test]
fn the_keeper_gives_advice_whenever_he_is_asked() {
    let mut bot = start(Place::Harbour);
    bot.follow(&[Go(12.0, 17.2)]);
    for _ in 0..2 {
        bot.heard.clear();
        bot.follow(&[Act]);
        bot.listen();
        assert!(
            matches!(bot.heard[..], [one, two] if one.contains("jumps") && two.contains("oil"))
        );
    }
}

#[test]
fn a_splash_costs_a_heart_and_the_last_one_starts_over() {
    let mut bot = start(Place::Harbour);
    let home = bot.adventure().hero.position();
    bot.follow(&[Go(14.5, 17.7)]);
    for left in (0..HEARTS).rev() {
        while bot.adventure().hero.hearts > left {
            bot.press(Keys::DOWN);
        }
        assert!(bot.adventure().hero.position().y > fx!(0.9), "he is not back on the quay");
    }
    hold(&mut bot, Keys::empty(), 40);
    assert_eq!(bot.adventure().hero.hearts, HEARTS);
    assert!((bot.adventure().hero.position() - home).length() < fx!(0.1));
}

#[test]
fn the_lantern_runs_dry_and_recovers() {
    let mut bot = start(Place::Harbour);
    bot.follow(&[Go(15.0, 17.7)]);
    let full = bot.adventure().hero.reach();
    bot.follow(&[Act; 9]);
    assert!(bot.adventure().hero.oil < OIL / 5);
    assert!(bot.adventure().hero.reach() < full - F32::ONE);
    bot.follow(&[Go(3.0, 17.5), Go(3.0, 20.5), Act, Wait(100)]);
    assert_eq!(bot.adventure().hero.oil, OIL);
}

#[test]
fn a_shut_door_cannot_be_passed_or_jumped() {
    let mut bot = start(Place::Vault);
    bot.adventure().foes.clear();
    for _ in 0..12 {
        hold(&mut bot, Keys::UP, 44);
        bot.press(Keys::UP | Keys::B);
    }
    assert_eq!(bot.adventure().hero.position().z.round(), 22);
}

#[test]
fn mashing_the_buttons_never_leaves_the_world() {
    for place in Place::ALL {
        let (mut bot, mut random) = (start(place), Random::new(5));
        for _ in 0..120 {
            let keys = Keys::from_bits_truncate(random.next_u32() as u16) & !Keys::TOUCH;
            hold(&mut bot, keys, random.below(40));
            let at = bot.adventure().hero.position();
            let floor = if place == Place::Lighthouse { fx!(11.9) } else { fx!(-1) };
            assert!(
                at.y > floor && [at.x, at.z].iter().all(|part| (-3..51).contains(&part.floor())),
                "{at}"
            );
        }
    }
}
