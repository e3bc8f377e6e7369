//! What covers what.

/// How far back a layer or a sprite lies. A lower number covers a higher one.
///
/// Everything starts at `P0`, but for the 3D picture, at `P1`. At equal priority this is the order, from
/// the front:
///
/// | What | Among themselves |
/// | --- | --- |
/// | Sprites from [`draw`](super::Sprites::draw) | A later one is behind |
/// | Sprites from [`show`](super::Sprites::show) | A later one is in front |
/// | Layers | A higher [`Layer`](super::Layer) is behind |
///
/// A layer can also be [brought to the front](super::Background::bring_to_front) of them all, as a
/// [`TextLayer`](crate::video::TextLayer) is by a `write!`.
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
