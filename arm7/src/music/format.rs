//! The numbers of a converted song. docs/formats.md has the layout.

/// The first word.
pub const MAGIC: u32 = u32::from_le_bytes(*b"SNG1");
/// Where the header has the offset of the clips.
pub const CLIPS: u32 = 4;
/// Where it has the offset of the notes.
pub const NOTES: u32 = 8;
/// Where it has the length of the order list.
pub const ORDER_COUNT: u32 = 12;
/// Where the order list starts.
pub const ORDERS: u32 = 16;

/// The size of a clip.
pub const CLIP_BYTES: u32 = 12;
/// In a clip's second word, as in `SOUNDxCNT`: it loops.
pub const LOOPED: u32 = 1 << 27;
/// Likewise: its samples have 16 bits.
pub const PCM16: u32 = 1 << 29;

/// The size of a note.
pub const NOTE_BYTES: u32 = 20;
/// The length of a note that never ends.
pub const ENDLESS: u16 = u16::MAX;
/// A note's greatest volume.
pub const FULL_VOLUME: u16 = 2048;
/// A channel's shortest period, in cycles of half the bus's clock. Less would crowd main RAM.
pub const SHORTEST_PERIOD: u16 = 64;

/// A step of the score below this starts the note of that number. This plus a count waits for ticks.
pub const WAIT: u16 = 0xC000;
/// Plus a tick's length, in 48,000ths of a second.
pub const TICK: u16 = 0xD000;
/// Plus the number of the row that starts.
pub const ROW: u16 = 0xE000;
/// Plus the place in the order list that starts.
pub const ORDER: u16 = 0xF000;
/// Plus a marker's number.
pub const MARKER: u16 = 0xF100;
/// The end. The offset to go back to follows, low half first.
pub const END: u16 = 0xF200;
/// The most steps in one tick.
pub const MOST_STEPS: usize = 256;

/// A curve's byte below this keeps the value for so many ticks, and 0 keeps it for good.
pub const SMALL: u8 = 0x40;
/// From `SMALL` up to this, a byte less 0x80 is one tick's change. From here, the byte less 0xE0 is
/// the change's high byte, and its low byte follows.
pub const MEDIUM: u8 = 0xC0;
/// The change follows in two bytes, low first.
pub const LARGE: u8 = 0xFF;
