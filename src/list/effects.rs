//! What a list leaves behind, and what it assumes.

use super::ListErrorKind;
use super::inherit::{DIF_AMB, INHERITS, MaterialRegister, SPE_EMI};
use crate::gx::{MatrixMode, Opcode, Packet, PolygonAttr, Viewport};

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
    /// For a recording of paint, billboards or text, with the depths and polygon IDs that it uses.
    pub needs_fitting: bool,
    pub levels: u16,
    pub id_groups: u8,
}

impl Effects {
    pub(super) const fn note(&mut self, packet: Packet<'_>) {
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
    pub(super) const fn use_slot(&mut self, depths: &[u8; 3], packet: Packet<'_>) {
        let stack = self.use_stack();
        if matches!(packet.opcode, Opcode::Store) {
            let slot = if MatrixMode::STACK_SIZES[stack] == 1 { 0 } else { packet.slot() };
            self.limit_caller(stack, slot as i8 - depths[stack] as i8);
        }
    }

    /// Follows a pop of so many matrices, or else a push.
    pub(super) const fn move_stack(
        &mut self,
        depths: &mut [u8; 3],
        pop: Option<i8>,
    ) -> Option<ListErrorKind> {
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
