//! Effects that send the same polygons twice. Both need
//! [`SwapBuffers::manual_sort`](crate::gx::SwapBuffers::manual_sort).

use super::{Gl, Sink};
use crate::gx::{Cull, PolygonAttr, PolygonMode};

impl<S: Sink> Gl<S> {
    /// Draws a convex translucent object so that its far side shows through its near one: the back
    /// faces with the attributes' ID, then the front faces with the next.
    ///
    /// Flush with [`manual_sort`](crate::gx::SwapBuffers::manual_sort).
    pub fn two_pass(&mut self, attributes: PolygonAttr, draw: impl FnMut(&mut Self)) {
        let front = attributes.with_id((attributes.id() + 1) % 64).with_cull(Cull::Back);
        self.passes([attributes.with_cull(Cull::Front), front], draw);
    }

    /// Shades whatever lies inside the closed volume that `draw` sends, in its vertex colour.
    ///
    /// Polygons with this `id` are spared, so give it to the object that casts the shadow. Flush
    /// with [`manual_sort`](crate::gx::SwapBuffers::manual_sort). Panics unless `id` is from 1 to
    /// 63 and `alpha` from 1 to 30.
    #[doc(alias = "POLY_SHADOW")]
    #[track_caller]
    pub fn shadow_volume(&mut self, id: u8, alpha: u8, draw: impl FnMut(&mut Self)) {
        assert!(
            id != 0 && (1..31).contains(&alpha),
            "a shadow needs an ID over 0 and an alpha of 1 to 30"
        );
        let shadow = PolygonAttr::new().with_mode(PolygonMode::Shadow).with_alpha(alpha);
        self.passes(
            [shadow.with_cull(Cull::Front), shadow.with_cull(Cull::None).with_id(id)],
            draw,
        );
    }

    fn passes(&mut self, passes: [PolygonAttr; 2], mut draw: impl FnMut(&mut Self)) {
        let style = self.style();
        for attributes in passes {
            self.poly_fmt(attributes);
            draw(self);
        }
        self.restore_style(style);
    }
}
