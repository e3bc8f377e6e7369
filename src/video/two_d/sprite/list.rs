//! A frame's sprites, as OAM holds them.

use crate::video::VideoError;
use crate::video::two_d::engine::HIDDEN_SPRITE;
use crate::video::vram::VideoMemory;

pub(super) struct Entry {
    pub attributes: [u16; 3],
    /// Whether it goes in front of the others of its kind before it. All such lie behind the rest.
    pub covers_earlier: bool,
}

pub(super) struct List {
    pub sprites: heapless::Vec<Entry, 128>,
    matrices: heapless::Vec<[i16; 4], 32>,
    /// The set of the sheets' slots that the sprites use.
    pub sheets: u64,
}

impl List {
    pub(super) const fn new() -> Self {
        Self { sprites: heapless::Vec::new(), matrices: heapless::Vec::new(), sheets: 0 }
    }

    #[inline]
    pub(super) fn check_room(&self) -> Result<(), VideoError> {
        match self.sprites.is_full() {
            true => Err(VideoError::TooMany { what: "sprites", limit: 128 }),
            false => Ok(()),
        }
    }

    /// Gives the tile number, the index in `SpriteData::SIZES`, and whether it is 8bpp, of each sprite
    /// here and on screen.
    pub(super) fn each_image(&self, oam: VideoMemory, visit: &mut dyn FnMut(u16, usize, bool)) {
        let mut visit = |[first, second, image]: [u16; 3]| {
            visit(image & 0x3FF, usize::from(first >> 14 << 2 | second >> 14), first & 1 << 13 != 0)
        };
        self.sprites.iter().for_each(|entry| visit(entry.attributes));
        for entry in (0..self.sprites.capacity()).map(|index| oam.skip(4 * index)) {
            if entry.read(0) != HIDDEN_SPRITE {
                visit([0, 1, 2].map(|at| entry.read(at)));
            }
        }
    }

    pub(super) fn share(&mut self, matrix: [i16; 4]) -> Result<u8, VideoError> {
        if let Some(index) = self.matrices.iter().position(|known| *known == matrix) {
            return Ok(index as u8);
        }
        let too_many = VideoError::TooMany { what: "sprite transforms", limit: 32 };
        self.matrices.push(matrix).map_err(|_| too_many)?;
        Ok(self.matrices.len() as u8 - 1)
    }

    /// Changes the tile number of each sprite, here and in OAM. One that gets none is taken away.
    pub(super) fn renumber(&mut self, oam: VideoMemory, change: &dyn Fn(u16) -> Option<u16>) {
        self.change_images(oam, &|image, tile| Some(image - tile + change(tile)?));
    }

    /// As [`renumber`](Self::renumber), for the whole third attribute. `change` is given its tile too.
    pub(super) fn change_images(
        &mut self,
        oam: VideoMemory,
        change: &dyn Fn(u16, u16) -> Option<u16>,
    ) {
        let change = |image: u16| change(image, image & 0x3FF);
        self.sprites.retain_mut(|Entry { attributes: [.., image], .. }| {
            change(*image).map(|new| *image = new).is_some()
        });
        for entry in (0..self.sprites.capacity()).map(|index| oam.skip(4 * index)) {
            match change(entry.read(2)) {
                Some(image) => entry.write(2, image),
                None => entry.write(0, HIDDEN_SPRITE),
            }
        }
    }

    /// The matrices lie in the fourth halfword of each entry.
    pub(super) fn commit(&mut self, oam: VideoMemory) {
        let count = self.sprites.len();
        // The hardware puts the first in front.
        let (mut front, mut back) = (0, count);
        for Entry { attributes, covers_earlier } in &self.sprites {
            let index = if *covers_earlier { back - 1 } else { front };
            (front, back) = if *covers_earlier { (front, index) } else { (index + 1, back) };
            oam.skip(4 * index).write_all(*attributes);
        }
        (count..self.sprites.capacity()).for_each(|index| oam.write(4 * index, HIDDEN_SPRITE));
        for (index, &step) in self.matrices.as_flattened().iter().enumerate() {
            oam.write(4 * index + 3, step as u16);
        }
        self.sprites.clear();
        self.matrices.clear();
        self.sheets = 0;
    }
}
