//! Proves a stream safe to send, and sums up what it leaves behind.

use super::error::attempt;
use super::{ListError, ListErrorKind, Stream};
use crate::gx::{DifAmb, MatrixMode, Opcode, Packet, PolygonAttr, Primitive, SpeEmi, Viewport};

/// What a list does to the state that [`Gl`](crate::gl::Gl) keeps a copy of.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effects {
    pub dif_amb: Option<DifAmb>,
    pub spe_emi: Option<SpeEmi>,
    pub polygon_attr: Option<PolygonAttr>,
    pub viewport: Option<Viewport>,
    pub matrix_mode: Option<MatrixMode>,
    /// The most matrices that it has on each stack at once.
    pub stack_peaks: [u8; 3],
    /// Whether it pushes before it picks a mode. That was checked against the model-view stack.
    pub assumes_model_view: bool,
}

/// The primitive that vertices are being added to.
#[derive(Clone, Copy)]
struct Open {
    offset: usize,
    primitive: Primitive,
    vertices: u32,
    /// The offset of a command after which GBATEK allows no more of its vertices.
    ended_at: Option<usize>,
}

impl Effects {
    pub(super) const fn of(stream: Stream<'_>) -> Result<Self, ListError> {
        let mut effects = Self {
            dif_amb: None,
            spe_emi: None,
            polygon_attr: None,
            viewport: None,
            matrix_mode: None,
            stack_peaks: [0; 3],
            assumes_model_view: false,
        };
        let mut depths = [0; 3];
        let mut open: Option<Open> = None;
        let mut entries = stream.entries();
        while let Some((offset, packet)) = entries.next_packet() {
            let fault = match (packet.opcode, &mut open) {
                (Opcode::Begin, _) => {
                    attempt!(finish(open));
                    let primitive = Primitive::from_bits(packet.parameters[0]);
                    open = Some(Open { offset, primitive, vertices: 0, ended_at: None });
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
                (Opcode::Push, _) => effects.move_stack(&mut depths, None),
                (Opcode::Pop, _) => effects.move_stack(&mut depths, Some(packet.pop_count())),
                (Opcode::Store | Opcode::Restore, _) if packet.slot() == 31 => {
                    Some(ListErrorKind::StackOverflow)
                }
                _ => {
                    effects.note(packet);
                    None
                }
            };
            if let Some(kind) = fault {
                return Err(ListError { offset, kind });
            }
        }
        attempt!(finish(open));
        match depths {
            [0, 0, 0] => Ok(effects),
            _ => Err(ListError::at(stream.words().len(), ListErrorKind::UnbalancedStack)),
        }
    }

    const fn note(&mut self, packet: Packet<'_>) {
        let [bits] = *packet.parameters else { return };
        match packet.opcode {
            Opcode::DifAmb => self.dif_amb = Some(DifAmb::from_bits(bits)),
            Opcode::SpeEmi => self.spe_emi = Some(SpeEmi::from_bits(bits)),
            Opcode::PolygonAttr => self.polygon_attr = Some(PolygonAttr::from_bits(bits)),
            Opcode::Viewport => self.viewport = Some(Viewport::from_bits(bits)),
            Opcode::MatrixMode => self.matrix_mode = Some(MatrixMode::from_bits(bits)),
            _ => {}
        }
    }

    /// Follows a pop of so many matrices, or else a push.
    const fn move_stack(&mut self, depths: &mut [u8; 3], pop: Option<i8>) -> Option<ListErrorKind> {
        let stack = match self.matrix_mode {
            Some(mode) => mode.stack(),
            None => {
                self.assumes_model_view = true;
                MatrixMode::ModelView.stack()
            }
        };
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
        if depth > self.stack_peaks[stack] {
            self.stack_peaks[stack] = depth;
        }
        None
    }
}

const fn finish(open: Option<Open>) -> Result<(), ListError> {
    match open {
        Some(Open { offset, primitive, vertices, .. }) if !primitive.is_complete(vertices) => {
            Err(ListError { offset, kind: ListErrorKind::UnfinishedPolygon })
        }
        _ => Ok(()),
    }
}
