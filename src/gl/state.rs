//! Saving and restoring the state that `Gl` has a copy of. In a recording, any of it may still be
//! the caller's: see `list::inherit`.

use super::{Gl, Sink};
use crate::gx::{MatrixMode, Opcode, PolygonAttr};
use crate::list::inherit::{DIF_AMB, INHERITS, MaterialRegister, SPE_EMI};

/// A matrix mode, and whether it stands for the caller's.
pub(super) type Mode = (MatrixMode, bool);

/// The polygon attributes and the material.
#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub attributes: PolygonAttr,
    pub material: [u32; 2],
    /// The bits of `material` that stand for the caller's.
    pub inherited: [u32; 2],
}

impl<S: Sink> Gl<S> {
    #[inline]
    pub(super) fn mode(&self) -> Mode {
        (self.matrix_mode, S::RECORDS && self.inherits_mode)
    }

    #[inline]
    pub(super) fn set_mode(&mut self, (mode, inherited): Mode) {
        self.matrix_mode = mode;
        if S::RECORDS {
            self.inherits_mode = inherited;
        }
        self.put(Opcode::MatrixMode, [mode as u32 | if inherited { INHERITS } else { 0 }]);
    }

    #[inline]
    pub(crate) fn style(&self) -> Style {
        let inherited = if S::RECORDS { self.inherited_material } else { [0; 2] };
        Style { attributes: self.polygon_attr, material: self.material, inherited }
    }

    /// Sends whatever differs from `style`.
    pub(crate) fn restore_style(&mut self, style: Style) {
        let now = self.style();
        self.change_attributes(style.attributes);
        if (now.material, now.inherited) != (style.material, style.inherited) {
            for index in [DIF_AMB, SPE_EMI] {
                let value = style.material[index] & MaterialRegister::BOTH[index].state;
                self.set_material(index, value, style.inherited[index]);
            }
        }
    }

    /// As `poly_fmt`, but attributes made from the caller's keep their mark.
    #[inline]
    pub(crate) fn set_attributes(&mut self, attributes: PolygonAttr) {
        self.polygon_attr = attributes;
        self.put(Opcode::PolygonAttr, [attributes.to_bits()]);
    }

    /// As `set_attributes`, unless they are set already.
    #[inline]
    pub(crate) fn change_attributes(&mut self, attributes: PolygonAttr) {
        if self.polygon_attr != attributes {
            self.set_attributes(attributes);
        }
    }

    /// Sets a material register, whose `inherited` bits stand for the caller's.
    #[inline(always)]
    pub(super) fn set_material(&mut self, index: usize, mut value: u32, inherited: u32) {
        let register = MaterialRegister::BOTH[index];
        self.material[index] = value;
        if S::RECORDS {
            self.inherited_material[index] = inherited;
            let escape;
            (escape, value) = register.encode(value, inherited);
            escape.into_iter().for_each(|word| self.put(register.opcode, [word]));
        }
        self.put(register.opcode, [value]);
    }

    /// Sets a material register in which only `field` has changed.
    #[inline(always)]
    pub(super) fn set_material_field(&mut self, index: usize, value: u32, field: u32) {
        self.set_material(index, value, self.inherited_material[index] & !field);
    }
}
