//! A frame's sprites, as OAM holds them.

use crate::video::VideoError;
use crate::video::two_d::engine::HIDDEN_SPRITE;
use crate::video::vram::VideoMemory;

pub(super) struct List {
    pub sprites: heapless::Vec<[u16; 3], 128>,
    matrices: heapless::Vec<[i16; 4], 32>,
    /// The set of the sheets' slots that the sprites use.
    pub sheets: u64,
}

impl List {
    pub(super) const fn new() -> Self {
        Self { sprites: heapless::Vec::new(), matrices: heapless::Vec::new(), sheets: 0 }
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
        self.sprites.retain_mut(|[.., image]| change(*image).map(|new| *image = new).is_some());
        for entry in (0..self.sprites.capacity()).map(|index| oam.skip(4 * index)) {
            match change(entry.read(2)) {
                Some(image) => entry.write(2, image),
                None => entry.write(0, HIDDEN_SPRITE),
            }
        }
    }

    /// The matrices lie in the fourth halfword of each entry.
    pub(super) fn commit(&mut self, oam: VideoMemory) {
        for index in 0..self.sprites.capacity() {
            let attributes = self.sprites.get(index).map_or(&[HIDDEN_SPRITE][..], |all| all);
            oam.skip(4 * index).write_all(attributes.iter().copied());
        }
        for (index, &step) in self.matrices.as_flattened().iter().enumerate() {
            oam.write(4 * index + 3, step as u16);
        }
        self.sprites.clear();
        self.matrices.clear();
        self.sheets = 0;
    }
}
