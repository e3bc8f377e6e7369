//! Four players who each send 32 bytes in every frame. The radio is never powered: this carries each
//! console's datagrams to the others through the real rings, as the ARM7 would, and does not time that.

use core::hint::black_box;

use ferrids::__private::radio::{BUFFERS, Memory, Radio};
use ferrids::heapless::Vec;
use ferrids::prelude::*;
use ferrids::println;
use ferrids::system::{Stopwatch, TICKS_PER_FRAME};
use ferrids::wireless::{Event, Wireless};

const WARM_UP: u32 = 24;
const FRAMES: u32 = 16;

type Link = Wireless<[u8; 32], [u8; 2]>;
/// One console's datagrams of one frame.
type Sent = Vec<Vec<u8, 512>, 3>;

static MEMORIES: [Memory; 4] = [const { Memory::new() }; 4];

#[derive(Clone, Copy, PartialEq)]
enum Way {
    Messages,
    Latest,
    Lockstep,
}

fn address(console: usize) -> [u8; 6] {
    [2, 0, 0, 0, 0, console as u8]
}

/// All that a game does in a frame. Gives how many players' values it got.
#[inline(never)]
fn play(link: &mut Link, way: Way, byte: u8) -> usize {
    let mut count = 0;
    match way {
        Way::Messages => link.send(&[byte; 32]).ok(),
        Way::Latest => link.send_latest(&[byte; 32]).ok(),
        Way::Lockstep => link.set_input(&[byte; 2]).ok(),
    };
    link.update().unwrap();
    while let Some(event) = link.next_event() {
        match black_box(&event) {
            Event::Message(..) => count += 1,
            Event::Step { inputs, .. } => count += inputs.iter().flatten().count(),
            _ => {}
        }
    }
    if way == Way::Latest {
        count += (0..4).filter_map(|player| black_box(link.latest(player))).count();
    }
    count
}

/// The host's and a guest's ticks for a frame.
#[inline(never)]
fn room(way: Way, watch: &Stopwatch) -> [u32; 2] {
    // SAFETY: each has its own memory.
    let console = |index| unsafe { Link::unplugged(address(index), &MEMORIES[index]) }.unwrap();
    let mut links: [Link; 4] = core::array::from_fn(console);
    let (mut air, mut ticks, mut has_asked) = ([const { Sent::new() }; 4], [0; 4], [false; 4]);
    links[0].host(4);
    let mut frame = 0;
    while frame < WARM_UP + FRAMES {
        wait_for_vblank();
        frame += u32::from(links[0].players().len() == 4);
        if frame == 1 && way == Way::Lockstep {
            links[0].start_lockstep(4).unwrap();
        }
        for (index, link) in links.iter_mut().enumerate() {
            if let Some(room) = link.rooms().first().filter(|_| !has_asked[index]) {
                has_asked[index] = true;
                link.join(room);
            }
            for (sender, sent) in air.iter().enumerate().filter(|it| it.0 != index) {
                sent.iter().for_each(|datagram| assert!(Radio::feed(address(sender), datagram)));
            }
            let start = watch.ticks();
            let count = play(link, way, frame as u8);
            if frame > WARM_UP {
                ticks[index] += watch.ticks() - start;
                assert_eq!(count, 4);
            }
            air[index].clear();
            let mut datagram = [0; 512];
            while let Some(length) = Radio::drain(&mut datagram) {
                air[index].push(Vec::from_slice(&datagram[..length]).unwrap()).unwrap();
            }
        }
    }
    [ticks[0] / FRAMES, ticks[3] / FRAMES]
}

#[inline(never)]
pub fn measure(watch: &Stopwatch) {
    for (name, way) in
        [("send", Way::Messages), ("latest", Way::Latest), ("lockstep", Way::Lockstep)]
    {
        for (role, ticks) in ["host", "guest"].into_iter().zip(room(way, watch)) {
            let share = ticks * 1000 / (TICKS_PER_FRAME / 10);
            let width = 15 - name.len();
            println!(
                "{name}_{role:<width$}{ticks:>8}  {}.{:02}% of a frame",
                share / 100,
                share % 100
            );
        }
    }
    println!("{:<16}{BUFFERS:>8}  bytes", "wireless_memory");
}
