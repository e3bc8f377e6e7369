//! A native stack, with a guard below it.

use alloc::boxed::Box;
use core::cell::{Cell, UnsafeCell};
use core::ptr::{self, NonNull};

use corosensei::stack::DefaultStack;
use corosensei::{Coroutine, Yielder};

/// What a stack gives when it stops: the one to go on with, unless that is `main`'s.
type Next = Option<NonNull<Stack>>;

pub(super) struct Stack {
    coroutine: UnsafeCell<Coroutine<(), Next, ()>>,
    yielder: Box<Cell<*const Yielder<(), Next>>>,
}

impl Stack {
    pub(super) fn new(bytes: usize, entry: fn() -> !) -> Self {
        let yielder = Box::new(Cell::new(ptr::null()));
        let place = ptr::from_ref(&*yielder);
        let memory = DefaultStack::new(bytes).expect("there is no room for a job's stack");
        let coroutine = Coroutine::with_stack(memory, move |yielder: &Yielder<(), Next>, ()| {
            // SAFETY: the box lasts as long as the coroutine.
            unsafe { &*place }.set(ptr::from_ref(yielder));
            entry()
        });
        Self { coroutine: coroutine.into(), yielder }
    }

    pub(super) fn is_intact(&self) -> bool {
        true
    }

    /// A coroutine can only go back to whoever resumed it, so each switch passes through `main`'s stack.
    ///
    /// # Safety
    /// The first is running, and the second is not.
    pub(super) unsafe fn switch(from: Option<&Self>, to: Option<&Self>) {
        let mut next = to.map(NonNull::from);
        if let Some(from) = from {
            // SAFETY: it is running, so it has stored its yielder.
            return unsafe { &*from.yielder.get() }.suspend(next);
        }
        while let Some(stack) = next {
            // SAFETY: it is not running, and so nothing else has its coroutine.
            next = unsafe { &mut *stack.as_ref().coroutine.get() }.resume(()).as_yield().flatten();
        }
    }
}

impl Drop for Stack {
    fn drop(&mut self) {
        // SAFETY: a stack is dropped only once its work has ended, and has left nothing on it.
        unsafe { self.coroutine.get_mut().force_reset() };
    }
}
