//! Where commands go.

/// Where a [`Gl`](super::Gl)'s commands go: the hardware, a display list, or a stand-in on the
/// host. Write drawing code for `&mut Gl<impl Sink>`, and it works with all three at no cost.
///
/// Such code cannot flush or ask questions, which takes an [`Engine`]. The trait is sealed, since a
/// sink of your own could pass half a polygon on to the hardware.
///
/// ```
/// use ferrids::{model::EngineModel, prelude::*};
///
/// fn draw_star(gl: &mut Gl<impl Sink>) {
///     gl.dot(vertex!(0.5, 0.5, 0));
/// }
///
/// let mut words = Vec::new();
/// let list = DisplayList::record(&mut words, |gl| draw_star(gl)).unwrap();
///
/// let mut gl = Gl::new(EngineModel::new());
/// draw_star(&mut gl);
/// gl.call_list(list);
/// assert_eq!(gl.model().polygons().len(), 2);
/// ```
pub trait Sink: sealed::Receive {}

/// A [`Sink`] that runs its commands, so that it has frames and can answer questions: the 3D
/// geometry engine or a stand-in for it, but not a display list.
///
/// It has nothing to do with [`Engine2d`](crate::video::Engine2d), and
/// [`GeometryEngine`](super::GeometryEngine) is a plainer name for it. Each question waits for
/// every command before it, so ask few.
///
/// ```
/// use ferrids::{gl::GeometryEngine, model::EngineModel, prelude::*};
///
/// /// The pixel at which to put a label over the current origin.
/// fn label_position(gl: &mut Gl<impl GeometryEngine>) -> Option<(i32, i32)> {
///     Viewport::FULL.project(gl.position_test(Vertex::ORIGIN))
/// }
///
/// assert_eq!(label_position(&mut Gl::new(EngineModel::new())), Some((128, 96)));
/// ```
pub trait Engine: Sink + sealed::Run {}

pub(crate) mod sealed {
    use crate::gx::{GeometryStatus, Normal, Packet, RamCount, Vertex};
    use crate::list::{DisplayList, Stream};
    use crate::math::{Mat3, Mat4, Vec3, Vec4};

    pub trait Receive {
        /// Whether the commands run later, in a state that is not known yet.
        const RECORDS: bool = false;

        fn send(&mut self, packet: Packet<'_>);

        /// Sends as many from the start as it has a quick way for, and returns the rest.
        #[inline(always)]
        fn send_lit_vertices<'a>(&mut self, all: &'a [(Normal, Vertex)]) -> &'a [(Normal, Vertex)] {
            all
        }

        /// Must not return before the list has been read to its end.
        fn send_list<R>(&mut self, list: DisplayList<'_>, work: impl FnOnce() -> R) -> R {
            list.stream().packets().for_each(|packet| self.send(packet));
            work()
        }

        /// As `send_list`, for whole polygons and nothing else, of which the cache holds no change.
        fn send_flushed(&mut self, polygons: Stream<'_>) {
            polygons.packets().for_each(|packet| self.send(packet));
        }
    }

    pub trait Run {
        /// Makes the engine ready for a command, with empty stacks, whatever state it is in.
        fn open(&mut self);

        /// Called once `Gl::new` has sent its set-up.
        fn opened(&mut self);

        /// Waits until the engine is idle, which the rest of these need.
        fn finish(&self) -> GeometryStatus;
        fn ram_count(&self) -> RamCount;
        fn clip_matrix(&self) -> Mat4;
        fn directional_matrix(&self) -> Mat3;
        fn position_result(&self) -> Vec4;
        fn vector_result(&self) -> Vec3;
        fn set_dot_cutoff(&mut self, depth: u16);
    }
}
