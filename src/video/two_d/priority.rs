//! What covers what.

/// How far back a layer or a sprite lies. A lower number covers a higher one.
///
/// At equal priority a sprite covers a layer, a layer covers those of a higher [`Layer`](super::Layer),
/// and a sprite covers those drawn after it. Everything starts at `P0`, but for the 3D picture, at `P1`.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::DrawPriority};
/// # fn behind_the_3d_picture(sky: &TileMap) {
/// sky.set_draw_priority(DrawPriority::P3);
/// # }
/// ```
#[doc(alias("ObjPriority", "BG_PRIORITY"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum DrawPriority {
    /// The front.
    #[default]
    P0,
    /// Behind `P0`.
    P1,
    /// Behind `P1`.
    P2,
    /// The back, where only the backdrop is further.
    P3,
}
