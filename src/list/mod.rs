//! Display lists: geometry commands packed into words, to be sent many times.
//!
//! The format is libnds's. The first word counts the rest. Then each word of four command numbers,
//! lowest byte first, is followed by those commands' parameters.
//!
//! GBATEK wants a dummy parameter after a word whose last command has none. Lists recorded here have
//! it; other tools' often do not, and are accepted as libnds accepts them.
//!
//! A [`Stream`] is any well-formed sequence of commands. A [`DisplayList`] is a stream that is also
//! safe to send: it cannot lock the engine up, and it leaves the matrix stacks as it found them.

mod check;
mod effects;
mod error;
pub(crate) mod inherit;
mod storage;
mod stream;

#[cfg(heap)]
pub(crate) use check::Checker;
pub(crate) use effects::Effects;
pub use error::{ListError, ListErrorKind};
pub use storage::Storage;
pub use stream::{Entries, Entry, Stream};

pub use crate::gl::record::Recorder;

/// [`Stream`], under a name that cannot be taken for a stream of sound.
pub type CommandStream<'a> = Stream<'a>;

/// Drawing commands that are packed ahead of time, for [`Gl::call_list`](crate::gl::Gl::call_list).
/// It is the quick way to draw a mesh: DMA, the hardware's copier, feeds the words to the geometry
/// engine.
///
/// Get one from a file with [`include_list!`](crate::include_list), or from drawing code with
/// [`record`](Self::record). It is checked once, as it is made, and cannot lock the engine up.
///
/// It borrows its words. DMA cannot read the default stack, so the processor sends a list that is
/// kept there: keep a large one in a static or on the heap. Whatever colour, material or texture it
/// sets stays set afterwards.
///
/// ```
/// use ferrids::{model::EngineModel, prelude::*};
/// # fn triangle(gl: &mut Gl<impl Sink>) {
/// #     let corners = [vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)];
/// #     gl.begin(Primitive::Triangles, |p| p.vertices(corners));
/// # }
///
/// let mut words = Vec::new();
/// let tree = DisplayList::record(&mut words, |gl| triangle(gl))?;
///
/// let mut gl = Gl::new(EngineModel::new());
/// for x in [fx!(-0.5), fx!(0.5)] {
///     gl.with_matrix(|gl| {
///         gl.translate(Vec3::X * x);
///         gl.call_list(tree);
///     });
/// }
/// assert_eq!(gl.ram_count().polygons(), 2);
/// # Ok::<(), ferrids::list::ListError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct DisplayList<'a> {
    stream: Stream<'a>,
    pub(crate) effects: Effects,
}

impl<'a> DisplayList<'a> {
    /// The list's commands.
    #[inline]
    pub const fn stream(&self) -> Stream<'a> {
        self.stream
    }
}

/// A [`DisplayList`] from a file in libnds's format. The path is relative to the source file, as
/// with `include_bytes!`. A bad list fails the build, with its name and the offset of the fault.
#[macro_export]
macro_rules! include_list {
    ($path:expr) => {{
        const BYTES: &[u8] = ::core::include_bytes!($path);
        static WORDS: [u32; BYTES.len() / 4] = $crate::__private::list_words($path, BYTES);
        const LIST: $crate::list::DisplayList<'static> = $crate::__private::list($path, &WORDS);
        LIST
    }};
}

/// A file's bytes as little-endian words, or a failed build.
#[doc(hidden)]
pub const fn list_words<const N: usize>(file: &str, bytes: &[u8]) -> [u32; N] {
    let (quads, rest) = bytes.as_chunks();
    if !rest.is_empty() {
        ListError::at(N, ListErrorKind::PartialWord).fail_build(file);
    }
    let mut words = [0; N];
    let mut index = 0;
    while index < N {
        words[index] = u32::from_le_bytes(quads[index]);
        index += 1;
    }
    words
}

/// A checked list, or a failed build.
#[doc(hidden)]
pub const fn list<'a>(file: &str, words: &'a [u32]) -> DisplayList<'a> {
    match DisplayList::new(words) {
        Ok(list) => list,
        Err(error) => error.fail_build(file),
    }
}
