//! Aseprite files, put together from the fields of its specification.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

pub type Chunk = Vec<u8>;

pub const VISIBLE: u16 = 1;
pub const BACKGROUND: u16 = 8;
pub const REFERENCE: u16 = 64;
// The bits of a tilemap's entry.
pub const FLIP_X: u32 = 1 << 31;
pub const FLIP_Y: u32 = 1 << 30;
pub const DIAGONAL: u32 = 1 << 29;

pub fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

pub fn dwords(values: &[u32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

pub fn string(text: &str) -> Vec<u8> {
    [&words(&[text.len() as u16]), text.as_bytes()].concat()
}

fn zlib(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn chunk(kind: u16, parts: &[&[u8]]) -> Chunk {
    let body = parts.concat();
    [dwords(&[body.len() as u32 + 6]), words(&[kind]), body].concat()
}

/// Frame n lasts 10n milliseconds, and the header's speed is 70.
pub fn file((width, height): (u16, u16), depth: u16, flags: u16, frames: &[&[Chunk]]) -> Vec<u8> {
    let mut bytes = words(&[0, 0, 0xA5E0, frames.len() as u16, width, height, depth, flags, 0, 70]);
    bytes.resize(128, 0);
    for (index, chunks) in frames.iter().enumerate() {
        let (body, count) = (chunks.concat(), chunks.len() as u16);
        bytes.extend(dwords(&[body.len() as u32 + 16]));
        bytes.extend(words(&[0xF1FA, count, 10 * index as u16, 0, count, 0]));
        bytes.extend(body);
    }
    let length = dwords(&[bytes.len() as u32]);
    bytes[..4].copy_from_slice(&length);
    bytes
}

#[derive(Clone, Copy)]
pub struct Layer {
    pub flags: u16,
    pub kind: u16,
    pub level: u16,
    pub mode: u16,
    pub opacity: u16,
}

pub const IMAGE: Layer = Layer { flags: VISIBLE, kind: 0, level: 0, mode: 0, opacity: 255 };
pub const CHILD: Layer = Layer { level: 1, ..IMAGE };
pub const GROUP: Layer = Layer { kind: 1, ..IMAGE };
pub const TILEMAP: Layer = Layer { kind: 2, ..IMAGE };

/// It is named `paint`, and a tilemap has tileset 0.
pub fn layer(Layer { flags, kind, level, mode, opacity }: Layer) -> Chunk {
    let tileset: &[u8] = if kind == 2 { &[0; 4] } else { &[] };
    chunk(
        0x2004,
        &[&words(&[flags, kind, level, 0, 0, mode, opacity, 0]), &string("paint"), tileset],
    )
}

#[derive(Clone, Copy)]
pub struct Cel {
    pub layer: u16,
    pub corner: (i16, i16),
    pub opacity: u8,
    pub z_index: i16,
}

pub fn on(layer: u16) -> Cel {
    Cel { layer, corner: (0, 0), opacity: 255, z_index: 0 }
}

impl Cel {
    pub fn of_kind(self, kind: u16, body: &[&[u8]]) -> Chunk {
        let place = words(&[self.layer, self.corner.0 as u16, self.corner.1 as u16]);
        let kind = words(&[kind, self.z_index as u16]);
        chunk(0x2005, &[&place, &[self.opacity], &kind, &[0; 5], &body.concat()])
    }

    pub fn image(self, (width, height): (u16, u16), pixels: &[u8]) -> Chunk {
        self.of_kind(2, &[&words(&[width, height]), &zlib(pixels)])
    }

    pub fn row(self, pixels: &[[u8; 4]]) -> Chunk {
        self.image((pixels.len() as u16, 1), pixels.as_flattened())
    }

    pub fn link(self, frame: u16) -> Chunk {
        self.of_kind(1, &[&words(&[frame])])
    }

    /// One row of them.
    pub fn tiles(self, entries: &[u32]) -> Chunk {
        let masks = dwords(&[DIAGONAL - 1, FLIP_X, FLIP_Y, DIAGONAL]);
        let size = words(&[entries.len() as u16, 1, 32]);
        self.of_kind(3, &[&size, &masks, &[0; 10], &zlib(&dwords(entries))])
    }
}

pub fn palette(size: u32, first: u32, colors: &[[u8; 4]]) -> Chunk {
    let entry = |color: &[u8; 4]| [&[1, 0], &color[..], &string("a name")].concat();
    let entries: Vec<_> = colors.iter().flat_map(entry).collect();
    chunk(0x2019, &[&dwords(&[size, first, first + colors.len() as u32 - 1, 0, 0]), &entries])
}

/// Two tiles of 2x2. They are in tileset 0 of external file 7, if there are no pixels.
pub fn tileset(flags: u32, pixels: &[u8]) -> Chunk {
    let packed = zlib(pixels);
    let (flags, end) = match pixels {
        [] => (flags | 1, dwords(&[7, 0])),
        _ => (flags | 2, [dwords(&[packed.len() as u32]), packed].concat()),
    };
    chunk(0x2023, &[&dwords(&[0, flags, 2]), &words(&[2, 2, 1]), &[0; 14], &string("set"), &end])
}
