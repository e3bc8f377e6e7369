//! The console in a web page. The game keeps its own loop, and the browser suspends it between frames.

#[cfg(feature = "sd")]
mod card;
mod page;

use alloc::boxed::Box;
use alloc::vec::Vec;
use alloc::{format, vec};

use page::Kind;

use super::crash;
use crate::Ds;
use crate::board::{Board, Controls, Ending, Next, Outside, Screens, Shown};
use crate::math::Random;
use crate::storage::Files;

struct Player {
    is_looking: bool,
    pixels: Vec<u32>,
    breath: Random,
}

impl Player {
    fn wait(&mut self) -> Next {
        let asked = page::next_frame();
        #[cfg(feature = "sd")]
        if page::has_card_changed() {
            card::insert();
        }
        self.is_looking = asked & page::WILL_BE_SEEN != 0;
        let [.., x, y] = asked.to_le_bytes();
        // White noise at half of full scale, for just over a frame.
        let breath = || (0..548).map(|_| self.breath.next_u32() as i16 / 2).collect();
        let breath = (asked & page::BLOWING != 0).then(breath);
        Next {
            controls: Controls { keys: (asked & page::KEYS) as u16, pen: [x, y] },
            may_be_seen: self.is_looking,
            microphone: breath.map(|samples| (samples, super::Machine::SAMPLE_RATE)),
            ..Next::default()
        }
    }

    fn show(&mut self, screens: Option<&Screens>) {
        const OPAQUE: u32 = 0xFF << 24;
        match screens {
            Some(screens) => {
                for (pixel, &[red, green, blue]) in
                    self.pixels.iter_mut().zip(screens.as_flattened())
                {
                    *pixel = OPAQUE | u32::from_le_bytes([red, green, blue, 0]);
                }
            }
            None => self.pixels.fill(OPAQUE),
        }
        page::give(Kind::Screens, &self.pixels);
    }
}

impl Outside for Player {
    fn end_frame(&mut self, mut shown: Shown<'_>) -> Next {
        page::give(Kind::Sound, shown.sound);
        if self.is_looking {
            self.show(shown.screens());
        }
        self.wait()
    }

    fn log(&mut self, text: &[u8]) {
        page::give(Kind::Log, text);
    }

    fn stopped(&mut self, ending: Ending) {
        match ending {
            Ending::Crashed(report) => page::give(Kind::Error, report.as_bytes()),
            Ending::Succeeded | Ending::Failed => page::give::<u8>(Kind::Ended, &[]),
        };
    }

    fn time(&self) -> Option<[u8; 7]> {
        page::take(Kind::Time).try_into().ok()
    }
}

/// What a game's program does in a page, which makes an instance of it for each job. The first gives the
/// version, and whether the game has a card. The second plays, and the others take the card apart and
/// put it together.
pub fn page_main(main: fn(Ds) -> !, job: u32) -> u32 {
    #[cfg(feature = "sd")]
    let report = |error| page::give(Kind::Error, format!("{error}").as_bytes());
    match job {
        1 => play(main),
        #[cfg(feature = "sd")]
        2 => _ = card::unpack().map_err(report),
        #[cfg(feature = "sd")]
        3 => _ = card::pack().map_err(report),
        _ => {}
    }
    page::VERSION << 1 | u32::from(cfg!(feature = "sd"))
}

fn play(main: fn(Ds) -> !) {
    // A panic inside the board cannot be shown on its screens.
    std::panic::set_hook(Box::new(|info| {
        _ = page::give(Kind::Error, format!("{info}").as_bytes())
    }));
    crash::catch_panics();
    #[cfg(feature = "sd")]
    card::insert();
    let files = Files::bundled(page::take(Kind::Files).leak());
    let pixels = vec![0; size_of::<Screens>() / 3];
    let mut player = Player { is_looking: false, pixels, breath: Random::new(1) };
    let next = player.wait();
    let board = Board::new(Box::new(player), next);
    crate::seam::host::plug_in(board, crate::rt::on_interrupt, &|| {
        main(Ds { files, ..Ds::start() })
    });
}
