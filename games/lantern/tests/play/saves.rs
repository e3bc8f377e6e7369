//! Saving at a brazier as play goes on, and going on from there.

use ferrids::debug::Exit;
use ferrids::host::Machine;
use ferrids::prelude::*;
use ferrids::storage::io::Write;
use ferrids::storage::{StorageError, sd};
use game::place::Place;
use game::progress::{Progress, SAVES};
use game::rules::{Adventure, Shot};

use crate::bot::{Bot, Step};
use crate::routes::route;
use crate::whole_game::{pause, play, saved};
use crate::{enter, script};

/// Frames of the bot's scripts by which a brazier has caught.
const FIRST_IN_HARBOUR: usize = 752;
const FIRST_AT_THE_TOP: usize = 306;
const THIRD_AT_THE_TOP: usize = 669;
const AT_THE_TOP: Progress = Progress { place: Place::Lighthouse, sparks: 13, checkpoint: None };

/// Chooses the title's first button, and plays so many frames.
fn start(ds: &mut Machine, place: Place, frames: usize) -> String {
    play(ds, |it| it.load().press(Keys::A).turn_page().play_for(place, frames))
}

/// A bit for each brazier that the card has as lit.
fn lit() -> u8 {
    saved().unwrap().checkpoint.map_or(0, |checkpoint| checkpoint.lit)
}

/// A card's first save is its longest, since it makes the folders and the files.
#[test]
fn a_slow_save_costs_no_frame_and_no_sound_and_the_game_goes_on_from_it() {
    let light = |delay| {
        let mut ds = script::switch_on().with_sd_delay(delay);
        assert!(start(&mut ds, Place::Harbour, FIRST_IN_HARBOUR).contains("Saving"));
        ds
    };
    let mut ds = light(250);
    let (mut frames, mut slow) = (20, ds.run(20).sound().to_vec());
    ds.top().assert_matches("tests/pictures/saving.png");
    while !ds.log().ends_with("Saved.\n") {
        assert!(frames < 1200, "it never ends");
        slow.extend(ds.run(1).sound());
        frames += 1;
    }
    assert!(frames > 60 && !ds.log().contains("dropped"));
    // Each thread has a card of its own.
    let quick = std::thread::spawn(move || light(0).run(frames).sound().to_vec());
    assert!(slow == quick.join().unwrap(), "the sound differs from that with a quick card");

    play(ds.restart(), |it| it.load());
    ds.bottom().assert_matches("tests/pictures/title_saved_bottom.png");
    let log = play(&mut ds, |it| it.press(Keys::A).turn_page().wait(60).look("continued"));
    assert!(log.contains("Tallow Harbour, with 1 sparks"));
}

#[test]
fn saves_that_overlap_keep_their_order() {
    SAVES.save(0, &AT_THE_TOP).unwrap();
    let ds = &mut script::switch_on().with_sd_delay(2000);
    assert!(start(ds, Place::Lighthouse, THIRD_AT_THE_TOP).ends_with("Saving\nSaving\nSaving\n"));
    ds.run_until_logged("Saved.", 600);
    assert_eq!(lit(), 0b111);
}

#[test]
fn quitting_waits_for_a_save() {
    let ds = &mut script::switch_on().with_sd_delay(250);
    start(ds, Place::Harbour, FIRST_IN_HARBOUR);
    play(ds, |it| pause(it).wait(60).press(Keys::UP).press(Keys::A));
    assert!(ds.exit().is_none() && ds.log().ends_with("Saving\n"));
    ds.run_until_logged("Saved.\nBack to the loader", 900).run(2);
    assert_eq!((ds.exit(), lit()), (Some(Exit::Success), 0b001));
}

#[test]
fn a_power_cut_leaves_the_save_before_or_the_new_one() {
    let ds = &mut script::switch_on().with_sd_delay(250);
    let mut cut = |place, frames| {
        assert!(start(ds, place, frames).ends_with("Saving\n"));
        ds.restart();
    };
    // While the first save is making its folders.
    cut(Place::Harbour, FIRST_IN_HARBOUR + 60);
    assert_eq!(saved(), None);
    // Between the two copies.
    SAVES.save(0, &AT_THE_TOP).unwrap();
    cut(Place::Lighthouse, FIRST_AT_THE_TOP + 8);
    assert_eq!((saved().unwrap().all_sparks(), lit()), (13, 0b001));
}

#[test]
fn a_save_of_version_1_goes_on_and_a_failure_to_replace_it_is_shown() {
    // The header of docs/formats.md, and then the fourth place and 13 sparks.
    let mut bytes = b"ferrsave\x01\0\x01\0\x01\0\0\0\x03\0\0\0\x02\0\0\0".to_vec();
    bytes.extend([0x81, 0x3D, 0x45, 0x14, 0x1B, 0x61, 0x74, 0x13, 3, 13]);
    bytes.resize(512, 0);
    for copy in ["A", "B"] {
        let mut file = sd::File::create(&format!("/data/last-lantern/SAVE000{copy}.SAV")).unwrap();
        file.write_all(&bytes).unwrap();
        file.close().unwrap();
    }
    let ds = &mut script::switch_on();
    assert!(
        start(ds, Place::Lighthouse, FIRST_AT_THE_TOP - 20)
            .contains("The Lighthouse, with 13 sparks")
    );

    sd::simulate_error(Some(StorageError::CardFailed));
    let log = play(ds, |it| pause(it).look("not_saved"));
    assert!(log.contains("Not saved: The SD card does not answer"));
    sd::simulate_error(None);
    assert_eq!(saved(), Some(AT_THE_TOP));
}

/// A save has a bit for each. These are the x and z, in hundredths, that earlier releases gave those bits.
#[test]
fn braziers_and_sparks_keep_the_order_that_saves_have() {
    #[rustfmt::skip]
    let released: [&[(i32, i32)]; 4] = [
        &[(480, 4180), (2640, 2240), (2380, 900), (2200, 4100), (4100, 3860), (1540, 1700), (2400, 520), (4200, 2520)],
        &[(680, 3640), (800, 980), (4100, 3180), (560, 2560), (3600, 4000), (3180, 1900), (540, 960), (3900, 1000)],
        &[(800, 2400), (4100, 2680), (2400, 920), (800, 960), (4000, 960), (4500, 2400), (500, 2800), (2880, 4080)],
        &[(2885, 2680), (2400, 1840), (1915, 2680)],
    ];
    for (place, released) in Place::ALL.into_iter().zip(released) {
        let Adventure { braziers, sparks, .. } = enter(place);
        let all = braziers.iter().map(|it| it.position).chain(sparks.into_iter().flatten());
        let hundredths = Vec::from_iter(all.map(|at| ((at.x * 100).round(), (at.z * 100).round())));
        assert_eq!(hundredths, released, "{place:?}");
    }
}

/// A game goes on from the south of it, and the route may go on from another side.
fn walk_round_the_brazier(bot: &mut Bot, to: Vec3) {
    let from = bot.adventure().hero.position();
    let go = |x: F32, z: F32| Step::Go(x.to_f64() / 2.0, z.to_f64() / 2.0);
    if to.z < from.z - fx!(0.3) {
        let side = from.x + if to.x < from.x { -F32::ONE } else { F32::ONE };
        bot.follow(&[go(side, from.z), go(side, to.z)]);
    }
    bot.follow(&[go(to.x, to.z)]);
}

/// By the rules alone. The bot lights each brazier, and another takes over from what was saved there.
#[test]
fn every_place_can_be_finished_from_each_of_its_braziers() {
    for place in Place::ALL {
        let mut first = Bot::new(enter(place));
        let route = route(place);
        for (index, &step) in route.iter().enumerate() {
            let known = first.checkpoints.len();
            first.follow(&[step]);
            for &checkpoint in &first.checkpoints[known..] {
                let mut adventure = enter(place);
                adventure.resume(checkpoint);
                let mut second = Bot::new(adventure);
                second.follow(&[Step::Wait(2)]);
                assert_eq!(second.adventure().shot(), Shot::Play, "{checkpoint:?}");
                if let Step::Fight(round) = step {
                    // It joins the round after that brazier.
                    let mut acts = (0..).zip(round).filter(|(_, step)| matches!(step, Step::Act));
                    second.follow(&round[acts.nth(checkpoint.brazier.into()).unwrap().0 + 1..]);
                    second.follow(&[Step::Wait(50), step]);
                    let rounds = checkpoint.snuffer_health.unwrap() as usize - 1;
                    let left = 3 * rounds + 2 - usize::from(checkpoint.brazier);
                    assert_eq!(second.checkpoints.len(), left, "{checkpoint:?}");
                } else {
                    assert_eq!(second.adventure().sparks, first.adventure().sparks);
                    let stood = first.adventure().hero.position();
                    walk_round_the_brazier(&mut second, stood);
                }
                second.follow(&route[index + 1..]);
                let adventure = second.adventure();
                assert!(adventure.is_over(), "{place:?} from {checkpoint:?}");
                assert_eq!(adventure.caught() as usize, adventure.sparks.len());
                assert!(!second.heard.contains(&first.heard[0]), "the opening was told again");
            }
        }
        assert_eq!(first.checkpoints.len(), if place == Place::Lighthouse { 9 } else { 3 });
    }
}
