//! Records the animation that opens the READMEs: glooms, and the last brazier of the harbour. It times nothing.

#[path = "../tests/emulator/session.rs"]
mod session;

use session::Session;

/// The frames of the harbour's script to keep.
const SCENE: [u32; 2] = [2690, 2990];

fn main() {
    let mut session = Session::new("film");
    let start = session.load().press("A").first_frame_of_play();
    let [first, last] = SCENE.map(|frame| start + frame);
    let gif = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/gallery/lantern.gif");
    session.play("harbour").with(&["--record", gif, "--record-frames", &format!("{first}-{last}")]);
    session.with(&["--screen", "top"]).run();
}
