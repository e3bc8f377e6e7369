//! Where textures and palettes are placed, and the way to their memory.

use core::ops::Range;

use super::retired::{Exposure, Retired, RetiredList};
use crate::gx::{TexImageParam, TextureFormat};
use crate::video::VideoError;
use crate::video::vram::{ANYWHERE, Pool, VideoMemory};

pub(super) const SLOT: usize = 128 * 1024;
pub(super) const MAX_ALLOCATIONS: usize = 256;
const TEXELS: &str = "texture";

#[derive(Clone, Copy)]
pub(super) enum Space {
    Texels,
    Palettes,
}

pub(super) struct TextureAllocator {
    pools: [Pool<MAX_ALLOCATIONS>; 2],
    /// Each palette's offset, how many handles it has, and the exposure of those that are gone.
    palette_users: heapless::Vec<(u32, u32, Exposure), MAX_ALLOCATIONS>,
    retired: [RetiredList; 2],
    /// A simulator owns them, since the host never frees an allocator.
    #[cfg(not(ds))]
    pub(super) contents: alloc::rc::Weak<core::cell::RefCell<super::TextureContents>>,
}

/// Where the hardware looks for the blocks of 4x4 texels at `texels`, which is in slot 0 or 2.
pub(super) fn blocks_of(texels: usize) -> usize {
    SLOT + texels / (2 * SLOT) * (SLOT / 2) + texels % SLOT / 2
}

impl TextureAllocator {
    pub(super) const fn new() -> Self {
        Self {
            pools: [Pool::new(), Pool::new()],
            palette_users: heapless::Vec::new(),
            retired: [RetiredList::new(), RetiredList::new()],
            #[cfg(not(ds))]
            contents: alloc::rc::Weak::new(),
        }
    }

    pub(super) fn pool(&mut self, space: Space) -> &mut Pool<MAX_ALLOCATIONS> {
        &mut self.pools[space as usize]
    }

    /// Runs `allocate` with retired memory out of its reach. Only if that fails does it get some: first
    /// what is merely on screen, then what only a list may use, then all.
    fn sparing_retired(
        &mut self,
        space: Space,
        allocate: &dyn Fn(&mut Self) -> Result<usize, VideoError>,
    ) -> Result<usize, VideoError> {
        const SPARED: [fn(&Retired) -> bool; 3] =
            [|_| true, |old| old.recorded || old.bound, Retired::on_screen];
        let index = space as usize;
        self.retired[index].expire(space);
        for spared in SPARED {
            let mut held = heapless::Vec::<u32, MAX_ALLOCATIONS>::new();
            let allocator = &mut self.pools[index].allocator;
            for Retired { range, .. } in self.retired[index].iter().filter(|old| spared(old)) {
                // Its bank may have been removed.
                if allocator.find(range.len(), 1, range.clone()).is_some()
                    && allocator.take(range.start, range.len()).is_ok()
                {
                    let _ = held.push(range.start as u32);
                }
            }
            let result = allocate(self);
            held.iter().for_each(|&start| self.pools[index].allocator.free(start as usize));
            if result.is_ok() {
                return result;
            }
        }
        allocate(self)
    }

    /// Notes that a range has been allocated.
    pub(super) fn reuse(&mut self, space: Space, range: Range<usize>) {
        self.retired[space as usize].reuse(space, range);
    }

    pub(super) fn free(&mut self, space: Space, range: Range<usize>, exposure: Exposure) {
        self.pool(space).allocator.free(range.start);
        self.retired[space as usize].retire(space, range, exposure);
    }

    /// Places a texture's texels, and its blocks if it has them.
    pub(super) fn allocate_texture(&mut self, param: TexImageParam) -> Result<usize, VideoError> {
        let (bytes, compressed) =
            (param.texel_bytes(), param.format() == TextureFormat::Compressed4x4);
        let allocate = if compressed { Self::allocate_compressed } else { Self::allocate_texels };
        let start = self.sparing_retired(Space::Texels, &|this| allocate(this, bytes))?;
        self.reuse(Space::Texels, start..start + bytes);
        if compressed {
            self.reuse(Space::Texels, blocks_of(start)..blocks_of(start) + bytes / 2);
        }
        Ok(start)
    }

    /// Fills slot 1 last, since every 4x4 texture needs a part of it.
    fn allocate_texels(&mut self, bytes: usize) -> Result<usize, VideoError> {
        let allocator = &mut self.pool(Space::Texels).allocator;
        let preferred = [3 * SLOT..4 * SLOT, 2 * SLOT..4 * SLOT, 0..SLOT];
        match preferred.into_iter().find_map(|within| allocator.find(bytes, 8, within)) {
            Some(start) => allocator.take(start, bytes),
            None => allocator.allocate(TEXELS, bytes, 8, ANYWHERE),
        }
    }

    /// Finds room for 4x4 texels whose blocks' place in slot 1 is free too.
    fn allocate_compressed(&mut self, bytes: usize) -> Result<usize, VideoError> {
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
        let (bytes, align) = (2 * colors, if packed { 8 } else { 16 });
        let start = self.sparing_retired(Space::Palettes, &|this| {
            let allocator = &mut this.pool(Space::Palettes).allocator;
            allocator.allocate("texture palette", bytes, align, within.clone())
        })?;
        self.reuse(Space::Palettes, start..start + bytes);
        // It holds as many as the allocator does.
        let _ = self.palette_users.push((start as u32, 1, Exposure::Unused));
        Ok(start)
    }

    /// Counts a palette's handles up or down, and frees it with the last.
    pub(super) fn count_palette_user(
        &mut self,
        range: Range<usize>,
        change: i32,
        exposure: Exposure,
    ) {
        let found = self.palette_users.iter().position(|entry| entry.0 as usize == range.start);
        let Some(index) = found else { return };
        let (_, users, furthest) = &mut self.palette_users[index];
        (*users, *furthest) = (users.wrapping_add_signed(change), exposure.max(*furthest));
        if *users == 0 {
            let (.., furthest) = self.palette_users.swap_remove(index);
            self.free(Space::Palettes, range, furthest);
        }
    }

    /// Takes each bank that `range` touches from the renderer in turn. `access` gets that bank's
    /// part of the range, and how many bytes into the range that is.
    pub(super) fn with_access(
        &mut self,
        space: Space,
        range: Range<usize>,
        mut access: impl FnMut(VideoMemory, usize),
    ) {
        #[cfg(not(ds))]
        let contents = self.contents.upgrade();
        for placed in &self.pool(space).banks {
            let (start, end) = (range.start.max(placed.start), range.end.min(placed.range().end));
            #[cfg(not(ds))]
            if let Some(contents) = contents.as_ref().filter(|_| start < end) {
                contents.borrow_mut().memory[space as usize]
                    .with_access(start..end, |memory| access(memory, start - range.start));
            }
            if start < end && cfg!(ds) {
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
