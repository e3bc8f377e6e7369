//! The four matrices and their stacks.

use super::Mistake;
use crate::gx::{GeometryStatus, MatrixMode};
use crate::math::{Mat3, Mat4, Vec3};

/// The projection or texture matrix, with its stack of one.
#[derive(Clone)]
struct OneSlotStack {
    current: Mat4,
    saved: Mat4,
    pushed: bool,
}

#[derive(Clone)]
pub(super) struct Matrices {
    pub mode: MatrixMode,
    projection: OneSlotStack,
    texture: OneSlotStack,
    /// The position matrix, then the directional one.
    model_view: [Mat4; 2],
    /// Slot 31 works, but using it raises the error flag.
    stack: [[Mat4; 2]; 32],
    /// Six bits, of which the low five pick the slot.
    pointer: u8,
    error: bool,
    /// Position times projection, until either changes.
    clip: Option<Mat4>,
}

impl Matrices {
    pub(super) const fn new() -> Self {
        const I: Mat4 = Mat4::IDENTITY;
        const EMPTY: OneSlotStack = OneSlotStack { current: I, saved: I, pushed: false };
        Self {
            mode: MatrixMode::ModelView,
            projection: EMPTY,
            texture: EMPTY,
            model_view: [I; 2],
            stack: [[I; 2]; 32],
            pointer: 0,
            error: false,
            clip: None,
        }
    }

    pub(super) fn projection(&self) -> &Mat4 {
        &self.projection.current
    }

    pub(super) fn texture(&self) -> &Mat4 {
        &self.texture.current
    }

    pub(super) fn directional(&self) -> Mat3 {
        self.model_view[1].linear_part()
    }

    pub(super) fn clip(&self) -> Mat4 {
        self.clip.unwrap_or_else(|| self.model_view[0] * self.projection.current)
    }

    /// As [`clip`](Self::clip), and keeps the product for the vertices to come.
    pub(super) fn cached_clip(&mut self) -> Mat4 {
        *self.clip.insert(self.clip())
    }

    pub(super) fn status(&self) -> GeometryStatus {
        GeometryStatus::from_bits(0)
            .with_model_view_depth(self.pointer & 31)
            .with_projection_depth(self.projection.pushed.into())
            .with_stack_error(self.error)
    }

    #[cfg(heap)]
    pub(super) fn empty_stacks(&mut self) {
        (self.projection.pushed, self.texture.pushed, self.pointer) = (false, false, 0);
        self.error = false;
    }

    #[allow(dead_code, reason = "only the host asks")]
    pub(super) fn acknowledge_error(&mut self) {
        (self.projection.pushed, self.texture.pushed, self.error) = (false, false, false);
    }

    /// The matrices that the mode selects.
    fn selected(&mut self) -> &mut [Mat4] {
        self.clip = None;
        match self.mode {
            MatrixMode::Projection => core::slice::from_mut(&mut self.projection.current),
            MatrixMode::Position => &mut self.model_view[..1],
            MatrixMode::ModelView => &mut self.model_view,
            MatrixMode::Texture => core::slice::from_mut(&mut self.texture.current),
        }
    }

    pub(super) fn load(&mut self, matrix: Mat4) {
        self.selected().fill(matrix);
    }

    pub(super) fn multiply(&mut self, matrix: Mat4) {
        self.selected().iter_mut().for_each(|current| *current = matrix * *current);
    }

    /// Never touches the directional matrix.
    pub(super) fn scale(&mut self, factors: Vec3) {
        let current = &mut self.selected()[0];
        *current = Mat4::from(Mat3::scaling(factors)) * *current;
    }

    fn one_slot_stack(&mut self) -> Option<&mut OneSlotStack> {
        match self.mode {
            MatrixMode::Projection => Some(&mut self.projection),
            MatrixMode::Texture => Some(&mut self.texture),
            MatrixMode::Position | MatrixMode::ModelView => None,
        }
    }

    fn flag(&mut self, fault: bool, mistake: Mistake) -> Option<Mistake> {
        self.error |= fault;
        fault.then_some(mistake)
    }

    pub(super) fn push(&mut self) -> Option<Mistake> {
        let slot = self.pointer;
        self.store(slot & 31);
        let full = match self.one_slot_stack() {
            Some(stack) => {
                stack.pushed = !stack.pushed;
                !stack.pushed
            }
            None => {
                self.pointer = (slot + 1) & 63;
                slot > 30
            }
        };
        self.flag(full, Mistake::StackOverflow)
    }

    pub(super) fn pop(&mut self, count: i8) -> Option<Mistake> {
        let (fault, below) = match self.one_slot_stack() {
            Some(stack) => {
                stack.pushed = !stack.pushed;
                (stack.pushed, true)
            }
            None => {
                let below = i16::from(count) > i16::from(self.pointer);
                self.pointer = self.pointer.wrapping_sub(count as u8) & 63;
                (self.pointer > 30, below)
            }
        };
        self.restore(self.pointer & 31);
        self.flag(fault, if below { Mistake::StackUnderflow } else { Mistake::StackOverflow })
    }

    pub(super) fn store(&mut self, slot: u8) -> Option<Mistake> {
        if let Some(stack) = self.one_slot_stack() {
            stack.saved = stack.current;
            return None;
        }
        self.stack[usize::from(slot & 31)] = self.model_view;
        self.flag(slot & 31 == 31, Mistake::StackOverflow)
    }

    pub(super) fn restore(&mut self, slot: u8) -> Option<Mistake> {
        self.clip = None;
        if let Some(stack) = self.one_slot_stack() {
            stack.current = stack.saved;
            return None;
        }
        self.model_view = self.stack[usize::from(slot & 31)];
        self.flag(slot & 31 == 31, Mistake::StackOverflow)
    }
}
