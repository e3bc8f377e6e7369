//! Finishes the game three times in one run, and compares its memory at each title screen.

#[path = "../tests/emulator/session.rs"]
mod session;

use session::Session;

const ROUNDS: usize = 3;

fn main() {
    let mut session = Session::new("soak");
    for round in 0..ROUNDS {
        session.load();
        if round > 0 {
            // Past "Continue", to "New game".
            session.press("DOWN");
        }
        session.press("A").play("harbour").play("mistwood").play("vault").play("lighthouse");
        session.wait(120).press("A");
    }
    let frames = session.load().frame;
    let log = session.run();
    let memory: Vec<&str> = log.lines().filter_map(|line| line.strip_prefix("title: ")).collect();
    let [endings, dropped] = ["The End", "dropped"].map(|event| log.matches(event).count());
    println!(
        "soak: {frames} frames, {endings} endings, {dropped} dropped; at each title: {memory:#?}"
    );
    assert_eq!((endings, dropped), (ROUNDS, 0), "{log}");
    // The ending's song still plays at all but the first.
    assert!(memory[1..].iter().all(|used| *used == memory[1]), "the memory in use changed");
}
