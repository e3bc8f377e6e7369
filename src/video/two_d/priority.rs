//! What covers what.

/// How far back a layer or a sprite lies. A lower number covers a higher one.
///
/// At equal priority a sprite covers a layer, and a layer covers those of a higher [`Layer`](super::Layer). Few games
/// need to set one, since this is the order, from the front:
///
/// | What | Priority | Among themselves |
/// | --- | --- | --- |
/// | A [`TextLayer`](crate::video::TextLayer::bring_to_front) that has had a `write!` | Before `P0` | |
/// | Sprites from [`draw`](super::Sprites::draw) | `P0` | A later one is behind |
/// | Other layers of text | `P0` | |
/// | Sprites from [`show`](super::Sprites::show) | `P1` | A later one is in front |
/// | Other layers | `P1` | |
/// | The 3D picture | `P2` | |
///
/// Until an engine first shows a sprite with `show`, the last two are a step nearer, at `P0` and `P1`.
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
