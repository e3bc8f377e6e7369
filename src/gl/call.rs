//! Calling display lists.

use super::order::recorded::Fitter;
use super::{Gl, Sink};
use crate::gx::{MatrixMode, Opcode, Packet, PolygonAttr, Viewport};
use crate::list::inherit::{DIF_AMB, INHERITS, MaterialRegister, SPE_EMI, inherit_attributes};
use crate::list::{DisplayList, Effects, Stream};

impl<S: Sink> Gl<S> {
    /// Sends a display list: by DMA, on the hardware. Whatever state it sets stays set.
    ///
    /// Panics where the direct calls would: if it overflows a stack, stores over a pushed matrix, or
    /// uses a slot that the mode's stack lacks. See [`DisplayList::record`] for when the CPU sends it.
    #[doc(alias = "glCallList")]
    #[inline]
    #[track_caller]
    pub fn call_list(&mut self, list: DisplayList<'_>) {
        self.call_list_while(list, || ());
    }

    /// Starts to send a display list, runs `work` meanwhile, and returns when both are done.
    ///
    /// The list and this `Gl` stay borrowed until then, and there is no guard to forget, so `work`
    /// can neither free the list nor send a command into the middle of it:
    ///
    /// ```compile_fail,E0499
    /// # use ferrids::prelude::*;
    /// # fn draw(gl: &mut Gl<impl Sink>, list: DisplayList) {
    /// gl.call_list_while(list, || gl.color(Rgb15::RED));
    /// # }
    /// ```
    ///
    /// DMA takes the bus in bursts. Work that stays in the caches and TCM runs through them.
    #[inline]
    #[track_caller]
    pub fn call_list_while<R>(&mut self, list: DisplayList<'_>, work: impl FnOnce() -> R) -> R {
        let effects = &list.effects;
        if S::RECORDS || effects.depends_on_caller && !self.is_as_assumed(effects) {
            self.replay(list.stream(), effects.recorded, Fitter::get(effects.needs_fitting));
            return work();
        }
        for index in [DIF_AMB, SPE_EMI] {
            self.material[index] = effects.material[index].unwrap_or(self.material[index]);
        }
        self.polygon_attr = effects.polygon_attr.unwrap_or(self.polygon_attr);
        self.viewport = effects.viewport.unwrap_or(self.viewport);
        self.matrix_mode = effects.matrix_mode.unwrap_or(self.matrix_mode);
        self.sink.send_list(list, work)
    }

    /// Whether the list's words are right as they stand, and pass every check. If so, the IDs and
    /// depths in them are taken from the frame's.
    fn is_as_assumed(&mut self, list: &Effects) -> bool {
        let material = |index: usize| {
            let changed = self.material[index] ^ MaterialRegister::BOTH[index].default;
            changed & list.inherited_material[index] == 0
        };
        (0..3).all(|stack| self.stack_depths[stack] as i8 <= list.deepest_caller[stack])
            && (!list.uses_callers_stack
                || self.matrix_mode.stack() == MatrixMode::ModelView.stack())
            && (!list.inherits_mode || self.matrix_mode == MatrixMode::ModelView)
            && (!list.inherits_attributes || self.polygon_attr == PolygonAttr::new())
            && material(DIF_AMB)
            && material(SPE_EMI)
            && Fitter::get(list.needs_fitting)
                .is_none_or(|fitter| (fitter.adopt)(&mut self.order, list))
    }

    /// Sends a list command by command, with each one checked and fitted to the present state.
    #[inline(never)]
    #[track_caller]
    fn replay(&mut self, stream: Stream<'_>, recorded: bool, fitter: Option<&Fitter>) {
        let (mode, style) = (self.mode(), self.style());
        let marks = if recorded { INHERITS } else { 0 };
        let (mut escaped, mut picked_mode) = (0, false);
        let (mut entries, mut fitting) = (stream.entries(), None);
        while let Some(packet) = match fitter {
            Some(it) => (it.next)(&mut self.order, self.polygon_attr, &mut entries, &mut fitting),
            None => entries.next_packet().map(|(_, packet)| packet),
        } {
            let word = packet.parameters.first().copied().unwrap_or(0);
            let marked = word & marks != 0;
            match packet.opcode {
                Opcode::MatrixMode => {
                    picked_mode = !marked;
                    self.set_mode(if marked { mode } else { (MatrixMode::from_bits(word), false) });
                }
                Opcode::PolygonAttr if marked => {
                    let word = PolygonAttr::from_bits(word);
                    let fitted = inherit_attributes(word, style.attributes);
                    // A recording has given it an ID of its own.
                    let has_id = S::RECORDS && word.id() != 0;
                    self.set_attributes(if has_id { fitted.with_id(word.id()) } else { fitted });
                }
                Opcode::PolygonAttr => self.poly_fmt(PolygonAttr::from_bits(word)),
                Opcode::DifAmb | Opcode::SpeEmi => {
                    let index = if packet.opcode == Opcode::DifAmb { DIF_AMB } else { SPE_EMI };
                    let word = word & (marks | !INHERITS);
                    if let Some(kept) = MaterialRegister::BOTH[index].decode(word, &mut escaped) {
                        let value = word & !kept | style.material[index] & kept;
                        self.set_material(index, value, style.inherited[index] & kept);
                    }
                }
                Opcode::Viewport => self.viewport(Viewport::from_bits(word)),
                _ => {
                    self.follow_stack(packet, picked_mode);
                    self.sink.send(packet);
                }
            }
        }
    }

    /// Checks a command of a list as the direct call is checked.
    #[track_caller]
    fn follow_stack(&mut self, packet: Packet<'_>, picked_mode: bool) {
        let (size, depth) = (self.stack_size(), *self.depth());
        // A stack of one ignores counts and slots, and other tools' lists may rely on that.
        let ignored = picked_mode && size == 1;
        let change = match packet.opcode {
            Opcode::Push => 1,
            Opcode::Pop if ignored => -1,
            Opcode::Pop => -packet.pop_count(),
            Opcode::Store | Opcode::Restore => {
                let slot = if ignored { 0 } else { packet.slot() };
                assert!(slot < size, "the matrix stack has no such slot, in a display list");
                assert!(
                    packet.opcode == Opcode::Restore || slot >= depth,
                    "that slot holds a pushed matrix, in a display list"
                );
                return;
            }
            _ => return,
        };
        let depth =
            depth.checked_add_signed(change).expect("matrix stack underflow in a display list");
        assert!(depth <= size, "matrix stack overflow in a display list");
        *self.depth() = depth;
    }
}
