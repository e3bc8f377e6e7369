//! Where textures and palettes are placed, and the way to their memory.

use core::ops::Range;

use crate::video::VideoError;
use crate::video::vram::{ANYWHERE, Pool, VideoMemory};

pub(super) const SLOT: usize = 128 * 1024;
const PIECES: usize = 256;
const TEXELS: &str = "texture";

#[derive(Clone, Copy)]
pub(super) enum Space {
    Texels,
    Palettes,
}

pub(super) struct Books {
    pools: [Pool<PIECES>; 2],
    /// Each palette's offset, and how many handles it has.
    palette_users: heapless::Vec<(u32, u32), PIECES>,
}

/// Where the hardware looks for the blocks of 4x4 texels at `texels`, which is in slot 0 or 2.
pub(super) fn blocks_of(texels: usize) -> usize {
    SLOT + texels / (2 * SLOT) * (SLOT / 2) + texels % SLOT / 2
}

impl Books {
    pub(super) const fn new() -> Self {
        Self { pools: [Pool::new(), Pool::new()], palette_users: heapless::Vec::new() }
    }

    pub(super) fn pool(&mut self, space: Space) -> &mut Pool<PIECES> {
        &mut self.pools[space as usize]
    }

    /// Fills slot 1 last, since every 4x4 texture needs a part of it.
    pub(super) fn allocate_texels(&mut self, bytes: usize) -> Result<usize, VideoError> {
        let allocator = &mut self.pool(Space::Texels).allocator;
        let preferred = [3 * SLOT..4 * SLOT, 2 * SLOT..4 * SLOT, 0..SLOT];
        match preferred.into_iter().find_map(|within| allocator.find(bytes, 8, within)) {
            Some(start) => allocator.take(start, bytes),
            None => allocator.allocate(TEXELS, bytes, 8, ANYWHERE),
        }
    }

    /// Finds room for 4x4 texels whose blocks' place in slot 1 is free too.
    pub(super) fn allocate_compressed(&mut self, bytes: usize) -> Result<usize, VideoError> {
        let allocator = &mut self.pool(Space::Texels).allocator;
        for slot in [0, 2 * SLOT] {
            let (mut from, half) = (slot, blocks_of(slot));
            while let Some(texels) = allocator.find(bytes, 8, from..slot + SLOT)
                && let Some(blocks) =
                    allocator.find(bytes / 2, 4, blocks_of(texels)..half + SLOT / 2)
            {
                if blocks == blocks_of(texels) {
                    allocator.take(texels, bytes)?;
                    allocator.take(blocks, bytes / 2).inspect_err(|_| allocator.free(texels))?;
                    return Ok(texels);
                }
                from = slot + 2 * (blocks - half);
            }
        }
        Err(allocator.shortage(
            "4x4 texture (slot 0 or 2, with slot 1)",
            bytes + bytes / 2,
            ANYWHERE,
        ))
    }

    /// `packed` allows the 8-byte steps that only the 4-colour format can address.
    pub(super) fn allocate_palette(
        &mut self,
        colors: usize,
        packed: bool,
    ) -> Result<usize, VideoError> {
        // Those steps reach only 64 KiB, so any palette that such a texture might use stays below.
        let within = if colors <= 4 { 0..0x1_0000 } else { ANYWHERE };
        let allocator = &mut self.pool(Space::Palettes).allocator;
        let start = allocator.allocate(
            "texture palette",
            2 * colors,
            if packed { 8 } else { 16 },
            within,
        )?;
        // It holds as many as the allocator does.
        let _ = self.palette_users.push((start as u32, 1));
        Ok(start)
    }

    /// Counts a palette's handles up or down, and frees it with the last.
    pub(super) fn count_palette_user(&mut self, start: usize, change: i32) {
        self.palette_users.retain_mut(|(offset, users)| {
            *users = users.wrapping_add_signed(if *offset as usize == start { change } else { 0 });
            if *users == 0 {
                self.pools[Space::Palettes as usize].allocator.free(start);
            }
            *users > 0
        });
    }

    /// Takes each bank that `range` touches from the renderer in turn. `access` gets that bank's
    /// part of the range, and how many bytes into the range that is.
    pub(super) fn with_access(
        &mut self,
        space: Space,
        range: Range<usize>,
        mut access: impl FnMut(VideoMemory, usize),
    ) {
        // The host has no memory behind its books.
        for placed in self.pool(space).banks.iter().filter(|_| cfg!(ds)) {
            let (start, end) = (range.start.max(placed.start), range.end.min(placed.range().end));
            if start < end {
                placed.bank.map_plain();
                let address = placed.bank.plain_address() + start - placed.start;
                access(VideoMemory::new(address, end - start), start - range.start);
                placed.map();
            }
        }
    }

    /// Writes `bytes` over `range`, or zeros if there are none.
    pub(super) fn upload(&mut self, space: Space, range: Range<usize>, bytes: &[u8]) {
        self.with_access(space, range, |memory, first| match bytes {
            [] => memory.fill(0),
            _ => memory.copy_from(&bytes[first..]),
        });
    }
}
