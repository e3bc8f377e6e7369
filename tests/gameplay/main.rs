//! Collision, cameras, particles, easing and random numbers, on the host.

mod bodies;
mod casts;
mod contacts;
mod crushes;
mod follow;
mod numbers;
mod plane;
mod platforms;
mod reference;
mod replay;
mod tiles;
mod view;

#[test]
fn the_replay_gives_the_bits_that_it_does_on_the_arm9() {
    assert_eq!(replay::play(), replay::CHECKSUM);
}
