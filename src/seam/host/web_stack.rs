//! A stack in a browser. The page keeps the calls, and what has an address is in memory of ours.

use alloc::vec;
use alloc::vec::Vec;

const CANARY: u128 = 0x57AC_CA9A;

#[link(wasm_import_module = "page")]
unsafe extern "C" {
    /// A stack is known by its top, and `main`'s by 0.
    fn add_stack(top: usize, entry: usize);
    fn switch_stack(from: usize, to: usize);
    fn remove_stack(top: usize);
}

pub(super) struct Stack(Vec<u128>);

impl Stack {
    pub(super) fn new(bytes: usize, entry: fn() -> !) -> Self {
        let stack = Self(vec![CANARY; bytes / size_of::<u128>()]);
        // SAFETY: the memory is the stack's until it is removed.
        unsafe { add_stack(stack.top(), entry as usize) };
        stack
    }

    fn top(&self) -> usize {
        self.0.as_ptr_range().end.expose_provenance()
    }

    pub(super) fn is_intact(&self) -> bool {
        core::hint::black_box(&self.0[..64]).iter().all(|&word| word == CANARY)
    }

    /// # Safety
    /// The first is running, and the second is not.
    pub(super) unsafe fn switch(from: Option<&Self>, to: Option<&Self>) {
        // SAFETY: the caller vouches for them.
        unsafe { switch_stack(from.map_or(0, Self::top), to.map_or(0, Self::top)) };
    }
}

impl Drop for Stack {
    fn drop(&mut self) {
        // SAFETY: a stack is dropped only once its work has ended.
        unsafe { remove_stack(self.top()) };
    }
}
