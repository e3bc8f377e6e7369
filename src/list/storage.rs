//! Where a list is recorded.

/// Somewhere to record a list: a `heapless::Vec<u32, N>`, or a `Vec<u32>` where there is a heap.
///
/// A `heapless::Vec` cannot grow, and a list that outgrows one is an error. It takes about a word for
/// every four commands, and one for each parameter: a vertex has two.
///
/// ```
/// use ferrids::{heapless, list::ListErrorKind, prelude::*};
///
/// let mut small = heapless::Vec::<u32, 4>::new();
/// let error = DisplayList::record(&mut small, |gl| gl.dot(Vertex::ORIGIN)).unwrap_err();
/// assert_eq!(error.kind, ListErrorKind::StorageFull);
/// ```
pub trait Storage: AsMut<[u32]> {
    /// Drops every word.
    fn clear(&mut self);

    /// Appends a word, and says whether there was room.
    fn append(&mut self, word: u32) -> bool;
}

impl<const N: usize> Storage for heapless::Vec<u32, N> {
    fn clear(&mut self) {
        self.truncate(0);
    }

    fn append(&mut self, word: u32) -> bool {
        self.push(word).is_ok()
    }
}

#[cfg(heap)]
impl Storage for alloc::vec::Vec<u32> {
    fn clear(&mut self) {
        Self::clear(self);
    }

    fn append(&mut self, word: u32) -> bool {
        self.push(word);
        true
    }
}
