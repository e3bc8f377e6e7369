//! Reading the ROM's files.

use ferrids::println;
use ferrids::storage::Files;
use ferrids::storage::io::Read;
use ferrids::system::{Stopwatch, TICKS_PER_SECOND};

const BYTES: u32 = 32 * 1024;
/// The card's clock moves a byte in five ticks.
const AT_THE_LIMIT: u32 = 5 * BYTES;

#[repr(align(32))]
struct Buffer([u8; BYTES as usize]);

pub fn measure(files: Files, watch: &Stopwatch) {
    static mut BUFFER: Buffer = Buffer([0; _]);
    // SAFETY: nothing else names the buffer.
    let buffer = unsafe { (&raw mut BUFFER.0).as_mut_unchecked() };
    let [_, (open, read)] = ["tone.wav", "duet.wav"].map(|name| {
        let start = watch.ticks();
        let mut file = files.open(name).unwrap();
        let opened = watch.ticks();
        file.read(buffer).unwrap();
        (opened - start, watch.ticks() - opened)
    });
    let (speed, share) = (TICKS_PER_SECOND / 1000 * BYTES / read, 100 * AT_THE_LIMIT / read);
    println!("{:<16}{open:>8}", "file_open");
    println!("{:<16}{read:>8}  {speed} kB/s, {share}% of the bus's limit", "card_read");
}
