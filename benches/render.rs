//! How long the renderer takes over a frame, on one core.

use std::hint::black_box;
use std::time::{Duration, Instant};

use ferrids::render::Frame;

fn main() {
    let frame = Frame::from_bytes(include_bytes!("crab_court.dsframe")).unwrap();
    let time = |_| {
        let start = Instant::now();
        black_box(black_box(&frame).render());
        start.elapsed()
    };
    let mut times: Vec<Duration> = (0..501).map(time).collect();
    times.sort();
    let (polygons, median) = (frame.render().polygons().len(), times[times.len() / 2]);
    println!("render: {median:.2?} for a frame of Crab Court, with {polygons} polygons");
}
