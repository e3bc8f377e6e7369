//! The matrix stacks. The hardware only sets a flag when one is misused; these panic.

use super::{Gl, Sink};
use crate::gx::{MatrixMode, Opcode};
use crate::list::Effects;

impl<S: Sink> Gl<S> {
    /// Runs `draw`, then puts the current matrix and the mode back as they were.
    ///
    /// Panics if the stack is full, or if `draw` leaves its own pushes and pops unbalanced.
    #[inline]
    #[track_caller]
    pub fn with_matrix<R>(&mut self, draw: impl FnOnce(&mut Self) -> R) -> R {
        self.push_matrix();
        let (mode, depth) = (self.matrix_mode, *self.depth());
        let result = draw(self);
        if self.matrix_mode != mode {
            self.matrix_mode(mode);
        }
        assert!(*self.depth() == depth, "pushes and pops are unbalanced inside `with_matrix`");
        self.pop_matrix(1);
        result
    }

    /// Saves the current matrix. Panics if its stack is full: see [`MatrixMode`] for the sizes.
    #[doc(alias("glPushMatrix", "MTX_PUSH"))]
    #[inline]
    #[track_caller]
    pub fn push_matrix(&mut self) {
        let size = self.stack_size();
        assert!(*self.depth() < size, "matrix stack overflow");
        *self.depth() += 1;
        self.put(Opcode::Push, []);
    }

    /// Undoes `count` pushes. Panics if there were fewer.
    #[doc(alias("glPopMatrix", "MTX_POP"))]
    #[inline]
    #[track_caller]
    pub fn pop_matrix(&mut self, count: u8) {
        *self.depth() = self.depth().checked_sub(count).expect("matrix stack underflow");
        if count > 0 {
            self.put(Opcode::Pop, [count.into()]);
        }
    }

    /// Saves the current matrix in a slot of its stack. Pushes fill slots from 0 up, so count down
    /// from 30. Panics if there is no such slot, or a push is using it.
    #[doc(alias("glStoreMatrix", "MTX_STORE"))]
    #[inline]
    #[track_caller]
    pub fn store_matrix(&mut self, slot: u8) {
        self.check_slot(slot);
        assert!(slot >= *self.depth(), "that slot holds a pushed matrix");
        self.put(Opcode::Store, [slot.into()]);
    }

    /// Loads the current matrix from a slot of its stack. Panics if there is no such slot.
    #[doc(alias("glRestoreMatrix", "MTX_RESTORE"))]
    #[inline]
    #[track_caller]
    pub fn restore_matrix(&mut self, slot: u8) {
        self.check_slot(slot);
        self.put(Opcode::Restore, [slot.into()]);
    }

    #[inline]
    #[track_caller]
    pub(super) fn check_room_for(&self, list: &Effects) {
        if list.stack_peaks == [0; 3] && !list.assumes_model_view {
            return;
        }
        assert!(
            !list.assumes_model_view || self.matrix_mode.stack() == MatrixMode::ModelView.stack(),
            "this display list pushes a matrix, and must be called in the model-view mode"
        );
        for (stack, size) in MatrixMode::STACK_SIZES.into_iter().enumerate() {
            let peak = self.stack_depths[stack] + list.stack_peaks[stack];
            assert!(peak <= size, "matrix stack overflow in a display list");
        }
    }

    #[inline]
    #[track_caller]
    fn check_slot(&self, slot: u8) {
        assert!(slot < self.stack_size(), "the matrix stack has no such slot");
    }

    #[inline]
    fn depth(&mut self) -> &mut u8 {
        &mut self.stack_depths[self.matrix_mode.stack()]
    }

    #[inline]
    fn stack_size(&self) -> u8 {
        MatrixMode::STACK_SIZES[self.matrix_mode.stack()]
    }
}
