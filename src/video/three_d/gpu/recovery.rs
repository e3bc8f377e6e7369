//! Getting the geometry engine back from whatever state a loader left it in.

use super::Gpu;
use crate::gx::{GeometryStatus, MatrixMode, Opcode};
use crate::regs;
use crate::system::frame_count;

impl Gpu {
    /// Leaves the engine idle, between commands, and with empty stacks.
    pub(super) fn recover(&mut self) {
        self.resynchronise();
        // The status shows five bits of a six-bit pointer. If popping those raises the error flag,
        // the sixth was set.
        let acknowledge = GeometryStatus::from_bits(0).with_stack_error(true);
        for count in [u32::from(regs::GXSTAT.read().model_view_depth()), 32] {
            // SAFETY: this clears the flag, and empties the two small stacks.
            unsafe { regs::GXSTAT.write(acknowledge) };
            self.write(Opcode::Pop, count);
            if !self.settles() || !regs::GXSTAT.read().stack_error() {
                break;
            }
        }
    }

    /// Whether the engine goes idle within two frames, the longest that a pending flush can take.
    fn settles(&self) -> bool {
        let start = frame_count();
        while regs::GXSTAT.read().busy() {
            if frame_count().wrapping_sub(start) > 2 {
                return false;
            }
        }
        true
    }

    /// Finishes whatever the program before this one left half sent.
    fn resynchronise(&mut self) {
        // A packed word can await four shininess tables. Zeros that are left over are padding.
        (0..=4 * Opcode::Shininess.parameter_count()).for_each(|_| self.write_packed(0));
        self.finish_polygon();
        // Parameters sent to a port may still be waiting for the rest. Then a translation comes out
        // wrong, and each extra word brings the engine one nearer to the start of a command.
        for _ in 0..=Opcode::Translate.parameter_count() {
            if self.translates() {
                break;
            }
            self.write(Opcode::Translate, 0);
        }
        // Those words may have completed a vertex.
        self.finish_polygon();
    }

    /// A half-built polygon keeps the engine busy until it gets its vertices.
    fn finish_polygon(&mut self) {
        for _ in 0..4 {
            if self.settles() {
                return;
            }
            self.write(Opcode::Vertex10, 0);
        }
        panic!("the program before this one locked the 3D engine up: switch off and on");
    }

    fn translates(&mut self) -> bool {
        const OFFSET: [u32; 3] = [0x1000, 0x2000, 0x3000];
        for mode in [MatrixMode::Projection, MatrixMode::ModelView] {
            self.write(Opcode::MatrixMode, mode as u32);
            self.write(Opcode::Identity, 0);
        }
        OFFSET.into_iter().for_each(|word| self.write(Opcode::Translate, word));
        self.settles() && regs::CLIPMTX_RESULT[12..15].iter().map(|axis| axis.read()).eq(OFFSET)
    }
}
