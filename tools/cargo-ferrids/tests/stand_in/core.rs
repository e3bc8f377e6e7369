//! Stands in for a core. As it is loaded, it asks for sockets, and notes the error of each, or 0. It
//! never binds, connects or sends.

use std::io::{self, Write};
use std::{env, fs};

type Start = extern "C" fn(usize) -> usize;

unsafe extern "C" {
    safe fn socket(family: i32, kind: i32, protocol: i32) -> i32;
    fn close(socket: i32) -> i32;
    fn pthread_create(thread: &mut usize, options: usize, start: Start, argument: usize) -> i32;
    fn pthread_join(thread: usize, result: &mut usize) -> i32;
}

extern "C" fn ask(family: usize) -> usize {
    const DATAGRAMS: i32 = 2;
    match socket(family as i32, DATAGRAMS, 0) {
        -1 => io::Error::last_os_error().raw_os_error().unwrap() as usize,
        // SAFETY: nothing else has it.
        granted => unsafe { close(granted) as usize },
    }
}

extern "C" fn loaded() {
    let [local, internet] = [1, 2];
    let (mut thread, mut from_thread) = (0, usize::MAX);
    // SAFETY: the signatures are Linux's. One of Rust's own threads would wait for the loader.
    unsafe {
        assert_eq!(pthread_create(&mut thread, 0, ask, internet), 0);
        pthread_join(thread, &mut from_thread);
    }
    let notes = fs::File::options().create(true).append(true).open(env::var("NOTES").unwrap());
    writeln!(notes.unwrap(), "{} {} {from_thread}", ask(local), ask(internet)).unwrap();
}

#[used]
#[unsafe(link_section = ".init_array")]
static LOADED: extern "C" fn() = loaded;
