//! The matrix stacks. The hardware only sets a flag when one is misused; these panic.

use super::state::Mode;
use super::{Gl, Sink};
use crate::gx::{MatrixMode, Opcode};

/// The mode and the depth just after a push.
pub(crate) type MatrixScope = (Mode, u8);

impl<S: Sink> Gl<S> {
    /// Runs `draw`, then puts the current matrix and the mode back as they were.
    ///
    /// Panics if the stack is full, or if `draw` leaves its own pushes and pops unbalanced.
    #[inline]
    #[track_caller]
    pub fn with_matrix<R>(&mut self, draw: impl FnOnce(&mut Self) -> R) -> R {
        let scope = self.enter_matrix();
        let result = draw(self);
        self.leave_matrix(scope);
        result
    }

    /// The first half of `with_matrix`. A closure would hide the game's line from a panic.
    #[inline]
    #[track_caller]
    pub(crate) fn enter_matrix(&mut self) -> MatrixScope {
        self.push_matrix();
        (self.mode(), *self.depth())
    }

    #[inline]
    #[track_caller]
    pub(crate) fn leave_matrix(&mut self, (mode, depth): MatrixScope) {
        if self.mode() != mode {
            self.set_mode(mode);
        }
        assert!(*self.depth() == depth, "pushes and pops are unbalanced inside `with_matrix`");
        self.pop_matrix(1);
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
    fn check_slot(&self, slot: u8) {
        assert!(slot < self.stack_size(), "the matrix stack has no such slot");
    }

    #[inline]
    pub(super) fn depth(&mut self) -> &mut u8 {
        &mut self.stack_depths[self.matrix_mode.stack()]
    }

    #[inline]
    pub(super) fn stack_size(&self) -> u8 {
        MatrixMode::STACK_SIZES[self.matrix_mode.stack()]
    }
}
