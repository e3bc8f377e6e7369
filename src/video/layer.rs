//! The four background layers.

/// One of an engine's four background layers. At equal priority, a lower number is in front.
///
/// A layer shows one thing at a time, and is free again when that is dropped. Not every layer can show
/// every kind: asking for the wrong one gives a [`VideoError::Layer`](super::VideoError::Layer).
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut ds: Ds) -> Result<(), VideoError> {
/// let score = TextLayer::new(&mut ds.sub.backgrounds, Layer::L0)?;
/// let behind_it = Canvas::screen(&mut ds.sub.backgrounds, Layer::L3)?;
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layer {
    /// Shows plain tiles: a [`TileMap`](super::TileMap), or text. On the main engine, the 3D picture
    /// takes it.
    L0,
    /// Shows plain tiles.
    L1,
    /// Shows plain tiles, or something that can turn and scale, such as an
    /// [`AffineMap`](super::AffineMap) or a bitmap. With one of those here, layer 3 cannot show plain tiles.
    L2,
    /// Shows the same kinds as layer 2, and limits no other. So put a lone bitmap or affine map here.
    L3,
}
