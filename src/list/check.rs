//! Proves a stream safe to send, and sums up what it leaves behind.

use super::error::attempt;
use super::inherit::{DIF_AMB, INHERITS, MaterialRegister, SPE_EMI};
use super::{DisplayList, Entries, ListError, ListErrorKind, Stream};
use crate::gx::{MatrixMode, Opcode, Packet, PolygonAttr, Primitive, Viewport};

/// What a list does to the state that [`Gl`](crate::gl::Gl) keeps a copy of, and what it assumes
/// of that state.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effects {
    pub material: [Option<u32>; 2],
    pub tex_image_param: Option<u32>,
    pub palette_base: Option<u32>,
    pub polygon_attr: Option<PolygonAttr>,
    pub viewport: Option<Viewport>,
    pub matrix_mode: Option<MatrixMode>,
    /// Whether its words have the recorder's marks.
    pub recorded: bool,
    /// Whether any of the fields below asks something of the caller.
    pub depends_on_caller: bool,
    /// The most matrices that the caller may have on each stack.
    pub deepest_caller: [i8; 3],
    /// Whether it uses a stack before it picks a mode. That was checked as the model-view stack.
    pub uses_callers_stack: bool,
    pub inherits_mode: bool,
    pub inherits_attributes: bool,
    pub inherited_material: [u32; 2],
}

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
    #[cfg(any(not(ds), feature = "alloc"))]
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

impl Effects {
    const fn note(&mut self, packet: Packet<'_>) {
        let [bits] = *packet.parameters else { return };
        let marked = self.recorded && bits & INHERITS != 0;
        let value = bits & !INHERITS;
        match packet.opcode {
            Opcode::DifAmb => self.note_material(DIF_AMB, value, marked),
            Opcode::SpeEmi => self.note_material(SPE_EMI, value, marked),
            Opcode::PolygonAttr => {
                self.polygon_attr = Some(PolygonAttr::from_bits(value));
                self.inherits_attributes |= marked;
            }
            Opcode::MatrixMode => {
                self.matrix_mode = Some(MatrixMode::from_bits(value));
                self.inherits_mode |= marked;
            }
            Opcode::Viewport => self.viewport = Some(Viewport::from_bits(bits)),
            Opcode::TexImageParam => self.tex_image_param = Some(bits),
            Opcode::PaletteBase => self.palette_base = Some(bits),
            _ => {}
        }
        self.depends_on_caller |= self.inherits_mode || self.inherits_attributes;
    }

    const fn note_material(&mut self, index: usize, value: u32, marked: bool) {
        self.material[index] = Some(value);
        if marked {
            let mut escaped = 0;
            let fields = MaterialRegister::BOTH[index].decode(value | INHERITS, &mut escaped);
            self.inherited_material[index] |=
                if let Some(fields) = fields { fields } else { escaped };
            self.depends_on_caller = true;
        }
    }

    /// The stack that a command uses at this point.
    const fn use_stack(&mut self) -> usize {
        self.depends_on_caller = true;
        match self.matrix_mode {
            Some(mode) => mode.stack(),
            None => {
                self.uses_callers_stack = true;
                MatrixMode::ModelView.stack()
            }
        }
    }

    const fn limit_caller(&mut self, stack: usize, deepest: i8) {
        if deepest < self.deepest_caller[stack] {
            self.deepest_caller[stack] = deepest;
        }
    }

    /// Follows a store or a restore. A store must stay above every pushed matrix.
    const fn use_slot(&mut self, depths: &[u8; 3], packet: Packet<'_>) {
        let stack = self.use_stack();
        if matches!(packet.opcode, Opcode::Store) {
            let slot = if MatrixMode::STACK_SIZES[stack] == 1 { 0 } else { packet.slot() };
            self.limit_caller(stack, slot as i8 - depths[stack] as i8);
        }
    }

    /// Follows a pop of so many matrices, or else a push.
    const fn move_stack(&mut self, depths: &mut [u8; 3], pop: Option<i8>) -> Option<ListErrorKind> {
        let stack = self.use_stack();
        let size = MatrixMode::STACK_SIZES[stack];
        let change = match pop {
            None => 1,
            // A stack of one ignores the count.
            Some(_) if size == 1 => -1,
            Some(count) => -count,
        };
        let depth = match depths[stack].checked_add_signed(change) {
            None => return Some(ListErrorKind::StackUnderflow),
            Some(depth) if depth > size => return Some(ListErrorKind::StackOverflow),
            Some(depth) => depth,
        };
        depths[stack] = depth;
        self.limit_caller(stack, (size - depth) as i8);
        None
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
