//! How drawing takes an ID from the frame's.

use super::{Bounds, Claim, recorded};
use crate::gl::{Gl, Sink};
use crate::gx::{Opcode, PolygonAttr};

impl<S: Sink> Gl<S> {
    /// Gives `attributes` with an ID from the frame's. A recording must send them next, even if
    /// they are set already.
    #[inline]
    pub(crate) fn with_shared_id(&mut self, attributes: PolygonAttr, claim: Claim) -> PolygonAttr {
        if S::RECORDS {
            self.order.needs_fitting();
            self.set_attributes(attributes);
            self.put(Opcode::Begin, [recorded::encode(claim)]);
        }
        self.order.resolve(attributes, claim)
    }

    /// Sets an ID of the frame's, if one is needed, for something whose place on the screen is not
    /// known. Gives the attributes to put back afterwards.
    #[inline]
    pub(crate) fn enter_shared_id(&mut self, has_soft_texture: bool) -> PolygonAttr {
        let before = self.polygon_attr;
        let attributes = self.with_shared_id(before, Claim::IfNeeded { has_soft_texture });
        self.refresh_attributes(attributes);
        before
    }

    /// As `change_attributes`, but a recording cannot know which ID is set.
    #[inline]
    pub(crate) fn refresh_attributes(&mut self, attributes: PolygonAttr) {
        if S::RECORDS || self.polygon_attr != attributes {
            self.set_attributes(attributes);
        }
    }

    /// The part of the screen that is drawn in.
    #[inline]
    pub(crate) fn view_bounds(&self) -> Bounds {
        let (left, right) = (self.viewport.left().into(), i32::from(self.viewport.right()) + 1);
        let [top, bottom] = [self.viewport.top(), self.viewport.bottom()].map(i32::from);
        Bounds { left, top: 191 - top, right, bottom: 192 - bottom }
    }
}
