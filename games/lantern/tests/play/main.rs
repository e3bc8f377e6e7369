//! The game, played on the host by a bot. `FERRIDS_ACCEPT=1 cargo test` stores new pictures and scripts.

mod bot;
mod routes;
mod rules;
mod saves;
#[path = "../scripts/mod.rs"]
mod script;
mod sound;
mod stylus;
mod whole_game;

use ferrids::prelude::*;
use ferrids::render::{Picture, Simulator};
use ferrids::storage::Files;
use game::place::Place;
use game::rules::Adventure;
use game::view::{SWAP, Stage, View};

/// The game has only the asset macros' files, which need no folder.
fn files() -> Files {
    Files::simulated("")
}

fn enter(place: Place) -> Adventure {
    Adventure::new(place, &files().load(place.files().level).unwrap())
}

/// The top screen's 3D picture, with only the banks that the game gives it.
struct Screen {
    ds: Simulator,
    view: View,
    stage: Stage,
}

impl Screen {
    fn new(place: Place) -> Self {
        let (mut ds, banks) = Simulator::without_banks();
        ds.textures.add_bank(banks.a);
        ds.textures.add_bank(banks.b);
        ds.textures.add_palette_bank(banks.f);
        let view = View::new(&mut ds.gl, &mut ds.renderer, &mut ds.textures).unwrap();
        let level = files().load(place.files().level).unwrap();
        let stage = Stage::new(ds.textures.keep_scenery(level.scenery()).unwrap(), &level.get());
        ds.gl.flush_with(SWAP);
        Self { ds, view, stage }
    }

    fn picture(&mut self, adventure: &Adventure) -> Picture {
        View::set_air(&mut self.ds.renderer, adventure);
        self.view.draw(&mut self.ds.gl, &mut self.stage, adventure);
        self.ds.gl.flush_with(SWAP);
        self.ds.picture()
    }
}

/// The bot never turns the camera, but a player will.
#[test]
fn no_way_of_looking_is_too_much_for_the_hardware() {
    for place in Place::ALL {
        let (mut bot, mut screen) = (bot::Bot::new(enter(place)), Screen::new(place));
        bot.listen();
        let adventure = bot.adventure();
        let braziers = adventure.braziers.iter().map(|brazier| brazier.position + Vec3::Z);
        let spots: Vec<Vec3> = braziers.chain(adventure.sparks.iter().flatten().copied()).collect();
        drop(adventure);
        for spot in spots {
            bot.adventure().hero = game::rules::hero::Hero::new(spot);
            for _ in 0..6 {
                (0..27).for_each(|_| bot.press(Keys::L));
                screen.view.update(&bot.adventure());
                assert_eq!(
                    screen.picture(&bot.adventure()).diagnostics(),
                    [],
                    "{place:?} from {spot}"
                );
            }
        }
    }
}
