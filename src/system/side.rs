//! The two screens.

/// One of the two displays.
///
/// The engines can trade displays, but only the lower one feels the pen.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut ds: Ds) {
/// // 3D on the touch screen.
/// ds.main.move_to(Side::Bottom);
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The upper one.
    Top,
    /// The touch screen.
    Bottom,
}
