//! Video hardware with no console around it, for a `Simulator`'s drivers.

use alloc::rc::{Rc, Weak};
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::sync::atomic::{AtomicU32, Ordering};

use crate::board::video::Video;

type Shared = Rc<RefCell<Video>>;

std::thread_local! {
    static PLUGGED: RefCell<Vec<(Socket, Weak<RefCell<Video>>)>> = const { RefCell::new(Vec::new()) };
    /// It takes the accesses for a socket with nothing in it.
    static SCRAP: Shared = Rc::new(RefCell::new(Video::new()));
    /// Where accesses go within [`Socket::with`]. Otherwise it is null.
    static CHOSEN: Cell<*const RefCell<Video>> = const { Cell::new(core::ptr::null()) };
}

/// It is a number, so that the handles which hold one stay `Send`, as they are in a ROM.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Socket(u32);

impl Socket {
    pub(crate) const CONSOLE: Self = Self(0);
    /// What is written there is lost.
    pub(crate) const EMPTY: Self = Self(1);

    /// A socket with video hardware of its own, for as long as that is kept.
    pub(crate) fn new() -> (Self, Shared) {
        static NEXT: AtomicU32 = AtomicU32::new(2);
        let socket = Self(NEXT.fetch_add(1, Ordering::Relaxed));
        let video = Rc::new(RefCell::new(Video::new()));
        PLUGGED.with_borrow_mut(|plugged| {
            plugged.retain(|(_, video)| video.strong_count() > 0);
            plugged.push((socket, Rc::downgrade(&video)));
        });
        (socket, video)
    }

    #[inline]
    pub(crate) fn is_console(self) -> bool {
        self == Self::CONSOLE
    }

    /// Runs `work` with its accesses going to this socket.
    #[inline]
    pub(crate) fn with<R>(self, work: impl FnOnce() -> R) -> R {
        let _choice = (!self.is_console()).then(|| self.choose());
        work()
    }

    /// Sends accesses to this socket until the result is dropped.
    pub(crate) fn choose(self) -> impl Drop {
        let video = PLUGGED
            .with_borrow(|plugged| plugged.iter().find(|(socket, _)| *socket == self)?.1.upgrade());
        let video = video.unwrap_or_else(|| SCRAP.with(Rc::clone));
        Choice { before: CHOSEN.replace(Rc::as_ptr(&video)), _video: video }
    }
}

struct Choice {
    before: *const RefCell<Video>,
    _video: Shared,
}

impl Drop for Choice {
    fn drop(&mut self) {
        CHOSEN.set(self.before);
    }
}

#[inline]
fn with_chosen<R>(access: impl FnOnce(&mut Video) -> R) -> Option<R> {
    // SAFETY: the `Choice` that set the pointer keeps the hardware until it has unset it.
    unsafe { CHOSEN.get().as_ref() }.map(|video| access(&mut video.borrow_mut()))
}

/// Gives nothing if the access is the console's.
#[inline]
pub(super) fn read(address: u32, bytes: usize) -> Option<u32> {
    with_chosen(|video| match address >> 24 {
        0x04 if Video::has_register(address) => video.read_register(address, bytes),
        0x04 => 0,
        _ => video.read_memory(address, bytes).unwrap_or(0),
    })
}

/// Gives false if the access is the console's.
#[inline]
pub(super) fn write(address: u32, bytes: usize, value: u32) -> bool {
    let written = with_chosen(|video| match address >> 24 {
        0x04 if Video::has_register(address) => video.write_register(address, bytes, value),
        0x04 => Ok(()),
        _ => video.write_memory(address, bytes, value),
    });
    written.is_some()
}
