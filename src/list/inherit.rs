//! How a recording refers to the state that it will be called in.
//!
//! Some calls build on that state: `diffuse` keeps the ambient colour, and `in_mode` goes back to
//! the mode before. A recording holds the word that is right for the state that `Gl::new` leaves,
//! and sets its top bit, which the hardware ignores. So the words stay a list in libnds's format.

use crate::gx::{Cull, Material, Opcode, PolygonAttr};
use crate::math::Rgb15;

/// Marks a parameter of `MTX_MODE`, `POLYGON_ATTR`, `DIF_AMB` or `SPE_EMI`.
pub(crate) const INHERITS: u32 = 1 << 31;

/// What a marked `POLYGON_ATTR` means: the caller's, but no more opaque than the word says, and
/// double-sided if it is.
pub(crate) fn inherit_attributes(word: PolygonAttr, caller: PolygonAttr) -> PolygonAttr {
    let cull = if word.cull() == Cull::None { Cull::None } else { caller.cull() };
    caller.with_cull(cull).with_alpha(word.alpha().min(caller.alpha()))
}

/// One of the two material registers.
///
/// In a marked word, each field that has its default value is the caller's. Where that would say too
/// much, as in `diffuse(WHITE)`, the word is unmarked and follows an escape: a marked word with no
/// default field, whose low bits name the caller's fields.
#[derive(Clone, Copy)]
pub(crate) struct MaterialRegister {
    pub opcode: Opcode,
    pub default: u32,
    /// The bits that are state, and not an order to set the vertex colour.
    pub state: u32,
}

pub(crate) const LOW_COLOR: u32 = 0x7FFF;
pub(crate) const FLAG: u32 = 0x8000;
pub(crate) const HIGH_COLOR: u32 = 0x7FFF_0000;
const FIELDS: [u32; 3] = [LOW_COLOR, FLAG, HIGH_COLOR];

pub(crate) const DIF_AMB: usize = 0;
pub(crate) const SPE_EMI: usize = 1;

impl MaterialRegister {
    pub(crate) const BOTH: [Self; 2] = {
        let (first, second) = Material::matte(Rgb15::WHITE).to_registers();
        [
            Self { opcode: Opcode::DifAmb, default: first.to_bits(), state: !(INHERITS | FLAG) },
            Self { opcode: Opcode::SpeEmi, default: second.to_bits(), state: !INHERITS },
        ]
    };

    const fn default_fields(self, word: u32) -> u32 {
        let (mut fields, mut index) = (0, 0);
        while index < FIELDS.len() {
            if (word ^ self.default) & FIELDS[index] == 0 {
                fields |= FIELDS[index];
            }
            index += 1;
        }
        fields & self.state
    }

    /// The escape, if one is needed, and the word for `value` with the caller's `inherited` bits.
    pub(crate) fn encode(self, value: u32, inherited: u32) -> (Option<u32>, u32) {
        let value = value & !INHERITS;
        if inherited == 0 {
            (None, value)
        } else if inherited == self.default_fields(value) {
            (None, value | INHERITS)
        } else {
            let names = FIELDS.iter().rfold(0, |all, f| all << 1 | u32::from(inherited & f != 0));
            (Some(INHERITS | (!self.default & self.state) ^ names), value)
        }
    }

    /// The bits of `word` that are the caller's, or `None` for an escape. `escaped` carries those
    /// from an escape to the next word.
    pub(crate) const fn decode(self, word: u32, escaped: &mut u32) -> Option<u32> {
        if word & INHERITS == 0 {
            return Some(core::mem::replace(escaped, 0));
        }
        let fields = self.default_fields(word);
        if fields != 0 {
            return Some(fields);
        }
        let names = word ^ !self.default;
        *escaped =
            (names & 1) * LOW_COLOR + (names >> 1 & 1) * FLAG + (names >> 2 & 1) * HIGH_COLOR;
        None
    }
}
