//! Proves a stream safe to send.

use super::error::attempt;
use super::{DisplayList, Effects, Entries, ListError, ListErrorKind, Stream};
use crate::gx::{Opcode, Primitive};

/// The primitive that vertices are being added to.
#[derive(Clone, Copy)]
struct OpenPrimitive {
    offset: usize,
    primitive: Primitive,
    vertices: u32,
    /// The offset of a command after which GBATEK allows no more of its vertices.
    ended_at: Option<usize>,
}

/// The check of one list, which can be done a part at a time.
pub(crate) struct Checker<'a> {
    stream: Stream<'a>,
    entries: Entries<'a>,
    effects: Effects,
    depths: [u8; 3],
    open: Option<OpenPrimitive>,
}

impl<'a> Checker<'a> {
    /// Checks the count alone. Zeros may follow the end.
    #[cfg(heap)]
    pub(crate) const fn start(words: &'a [u32]) -> Result<Self, ListError> {
        Ok(Self::new(attempt!(Stream::counted(words)), false))
    }

    pub(super) const fn new(stream: Stream<'a>, recorded: bool) -> Self {
        let effects = Effects {
            material: [None; 2],
            tex_image_param: None,
            palette_base: None,
            polygon_attr: None,
            viewport: None,
            matrix_mode: None,
            recorded,
            depends_on_caller: false,
            deepest_caller: [i8::MAX; 3],
            uses_callers_stack: false,
            inherits_mode: false,
            inherits_attributes: false,
            inherited_material: [0; 2],
            needs_fitting: false,
            levels: 0,
            id_groups: 0,
        };
        Self { stream, entries: stream.entries(), effects, depths: [0; 3], open: None }
    }

    /// Checks up to so many commands, and gives the list if that reaches its end.
    pub(crate) const fn run(
        &mut self,
        mut commands: usize,
    ) -> Result<Option<DisplayList<'a>>, ListError> {
        let (effects, depths) = (&mut self.effects, &mut self.depths);
        while let Some((offset, packet)) = attempt!(self.entries.advance()) {
            let fault = match (packet.opcode, &mut self.open) {
                (Opcode::Begin, _) => {
                    attempt!(finish(self.open));
                    let primitive = Primitive::from_bits(packet.parameters[0]);
                    self.open =
                        Some(OpenPrimitive { offset, primitive, vertices: 0, ended_at: None });
                    None
                }
                (opcode, Some(open)) if opcode.is_vertex() => {
                    if let Some(offset) = open.ended_at {
                        return Err(ListError { offset, kind: ListErrorKind::InsidePrimitive });
                    }
                    open.vertices += 1;
                    None
                }
                (Opcode::BoxTest | Opcode::PositionTest | Opcode::Viewport, Some(open)) => {
                    open.ended_at = Some(offset);
                    effects.note(packet);
                    None
                }
                (opcode, None) if opcode.is_vertex() => Some(ListErrorKind::VertexBeforeBegin),
                (Opcode::SwapBuffers, _) => Some(ListErrorKind::SwapBuffers),
                (Opcode::Push, _) => effects.move_stack(depths, None),
                (Opcode::Pop, _) => effects.move_stack(depths, Some(packet.pop_count())),
                (Opcode::Store | Opcode::Restore, _) if packet.slot() == 31 => {
                    Some(ListErrorKind::StackOverflow)
                }
                (Opcode::Store | Opcode::Restore, _) => {
                    effects.use_slot(depths, packet);
                    None
                }
                _ => {
                    effects.note(packet);
                    None
                }
            };
            if let Some(kind) = fault {
                return Err(ListError { offset, kind });
            }
            commands -= 1;
            if commands == 0 {
                return Ok(None);
            }
        }
        attempt!(finish(self.open));
        match self.depths {
            [0, 0, 0] => Ok(Some(DisplayList { stream: self.stream, effects: self.effects })),
            _ => Err(ListError::at(self.stream.words().len(), ListErrorKind::UnbalancedStack)),
        }
    }
}

const fn finish(open: Option<OpenPrimitive>) -> Result<(), ListError> {
    match open {
        Some(OpenPrimitive { offset, primitive, vertices, .. })
            if !primitive.is_complete(vertices) =>
        {
            Err(ListError { offset, kind: ListErrorKind::UnfinishedPolygon })
        }
        _ => Ok(()),
    }
}

impl<'a> DisplayList<'a> {
    /// Checks a list in libnds's format, count word first.
    ///
    /// Besides being well formed, it must finish every polygon, balance its pushes and pops, and
    /// not end the frame. The check reads every word, so do it once, or in a constant.
    pub const fn new(words: &'a [u32]) -> Result<Self, ListError> {
        Self::check(words, false)
    }

    /// Only a list straight from the recorder has marks: in another, those bits could be anything.
    pub(crate) const fn check(words: &'a [u32], recorded: bool) -> Result<Self, ListError> {
        let stream = attempt!(Stream::new(words));
        match attempt!(Checker::new(stream, recorded).run(usize::MAX)) {
            Some(list) => Ok(list),
            None => Err(ListError::at(0, ListErrorKind::TooLong)),
        }
    }
}
