//! Collision, cameras and particles use the maths unit here, and plain arithmetic on the host.

#[path = "../gameplay/replay.rs"]
mod replay;

#[ferrids::test]
fn the_replay_gives_the_bits_that_it_does_on_the_host() {
    assert_eq!(replay::play(), replay::CHECKSUM);
}
