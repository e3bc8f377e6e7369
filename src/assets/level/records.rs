//! A level's tables, as the converter writes them. docs/formats.md has the format. A *run* is a
//! start in another table and a count, and a name is a run of `text`.

/// The first field of a level's file.
pub const VERSION: u32 = 1;
/// The bits of the furthest that a thing may be from the origin, along an axis.
pub const REACH: i32 = 1 << 28;
/// The bits of the furthest that a camera may see.
pub const FARTHEST: i32 = 1 << 24;

/// Its fields are in [`thing`].
pub type Record = [i32; 37];

pub mod thing {
    pub const NAME: usize = 0;
    pub const PROPERTIES: usize = 2;
    pub const CLASS: usize = 4;
    /// A camera's name again. It is empty in any other thing.
    pub const CAMERA: usize = 6;
    /// The name of a lamp's group. It is empty in any other thing.
    pub const GROUP: usize = 8;
    pub const POINTS: usize = 10;
    pub const IS_LOOP: usize = 12;
    /// An index in `things`, or -1.
    pub const PARENT: usize = 13;
    pub const PLACE: usize = 14;
    /// Its own x, y and z axes.
    pub const TURN: usize = 17;
    pub const YAW: usize = 26;
    /// The middle of its box.
    pub const CENTRE: usize = 27;
    pub const SIZE: usize = 30;
    /// A camera's field of view, or 0; half of its height if it is orthographic; near; and far. A
    /// lamp's strength; the cosine of half of its cone; its range; and 1 if it is a sun.
    pub const DETAIL: usize = 33;
}

#[derive(Clone, Copy, Debug)]
pub struct Tables<'a> {
    /// The run of the scene's properties.
    pub header: &'a [i32; 2],
    pub things: &'a [Record],
    pub points: &'a [[i32; 3]],
    /// As a map's.
    pub properties: &'a [[i32; 5]],
    pub text: &'a str,
}

/// Whether a projection can be made from a camera's detail.
pub const fn is_lens([field_of_view, half_height, near, far]: [i32; 4]) -> bool {
    matches!((field_of_view, half_height), (16..=16_368, 0) | (0, 1..=FARTHEST))
        && matches!((near, far), (1..=FARTHEST, 1..=FARTHEST))
        && far - near > near / 16 + 16
}
