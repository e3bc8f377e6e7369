//! What can be wrong with a display list.

use core::fmt;

/// A fault in a display list, and where it is.
///
/// ```
/// use ferrids::list::{DisplayList, ListErrorKind};
///
/// // One word follows the count. It pushes a matrix, and nothing pops that.
/// let error = DisplayList::new(&[1, 0x11]).unwrap_err();
/// assert_eq!((error.kind, error.offset), (ListErrorKind::UnbalancedStack, 8));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ListError {
    /// In bytes from the start of the list, counting its first word.
    pub offset: usize,
    /// The fault.
    pub kind: ListErrorKind,
}

macro_rules! kinds {
    ($($variant:ident: $text:literal,)*) => {
        /// The kinds of fault in a display list.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum ListErrorKind {
            $(#[doc = concat!("\"", $text, "\"")] $variant,)*
        }

        impl ListErrorKind {
            const fn text(self) -> &'static str {
                match self { $(Self::$variant => $text,)* }
            }
        }
    };
}

kinds! {
    Empty: "there is no word count",
    PartialWord: "the list is truncated in the middle of a word",
    Truncated: "the list is truncated: it ends before its word count says",
    TrailingData: "data follows the end that the word count gives",
    TooLong: "the word count is over 2,097,151, the most that one DMA transfer sends",
    UnknownCommand: "this byte is not a geometry command",
    MissingParameters: "the list ends inside this command's parameters",
    VertexBeforeBegin: "a vertex comes before any BEGIN_VTXS",
    UnfinishedPolygon: "the primitive that begins here ends on part of a polygon",
    InsidePrimitive: "a box test, position test or viewport comes between the vertices of a primitive",
    SwapBuffers: "a list cannot end the frame with SWAP_BUFFERS",
    StackOverflow: "this command overflows a matrix stack",
    StackUnderflow: "this command pops a matrix that the list did not push",
    UnbalancedStack: "the list ends with a matrix still pushed",
    StorageFull: "the storage is full",
}

impl ListError {
    pub(crate) const fn at(word: usize, kind: ListErrorKind) -> Self {
        Self { offset: word * 4, kind }
    }

    /// Panics with the text that `Display` gives, which a constant cannot call.
    pub(super) const fn fail_build(self, file: &str) -> ! {
        let mut digits = [0; 20];
        let (mut first, mut left) = (digits.len(), self.offset);
        while left > 0 || first == digits.len() {
            first -= 1;
            digits[first] = b'0' + (left % 10) as u8;
            left /= 10;
        }
        let cause = self.kind.text().as_bytes();
        let parts = [file.as_bytes(), b": at byte offset ", digits.split_at(first).1, b": ", cause];
        let (mut text, mut length, mut part) = ([0; 4352], 0, 0);
        while part < parts.len() {
            let rest = text.split_at_mut(length).1;
            rest.split_at_mut(parts[part].len()).0.copy_from_slice(parts[part]);
            length += parts[part].len();
            part += 1;
        }
        match core::str::from_utf8(text.split_at(length).0) {
            Ok(text) => panic!("{}", text),
            Err(_) => unreachable!(),
        }
    }
}

impl fmt::Display for ListError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at byte offset {0} ({0:#x}): {1}", self.offset, self.kind.text())
    }
}

impl core::error::Error for ListError {}

/// `?` for a `const fn`.
macro_rules! attempt {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };
}

pub(super) use attempt;
