//! A level that is larger than a frame's polygons, and whose light changes.

mod baked;
mod chunk;
mod draw;
mod frustum;
mod motion;
mod moving;
mod probes;
mod setup;
mod units;

use alloc::vec::Vec;

use baked::{FULL, Levels};
use chunk::Chunk;
pub use draw::SceneryStats;
pub use setup::ScenerySetup;

use crate::assets::SceneryData;
use crate::gl::PointLight;
use crate::math::{F32, Rgb15, Vec3};
use crate::storage::Loaded;
use crate::video::Texture;

/// A level that is ready for [`draw_scenery`](crate::gl::Gl::draw_scenery), which sends only the
/// chunks in view. Its baked light is in groups that the game dims and tints. Dropping it frees
/// its heap and its textures.
///
/// Its light is in its vertices' colours, so the hardware's four lights do not touch it, and a
/// shadow or a lantern shows only where there are vertices. It needs the `alloc` feature.
///
/// ```no_run
/// # use ferrids::{assets::SceneryData, gl::PointLight, prelude::*, storage::AssetFile};
/// # fn run(mut ds: Ds, mut gl: Gl<Gpu>, file: AssetFile<SceneryData<'static>>, hero: Vec3) {
/// let mut village = ds.textures.keep_scenery(ds.files.load(file).unwrap()).unwrap();
/// let sun = village.light_group("sun").unwrap();
/// village.set_light(sun, rgb!(20, 10, 4));
/// gl.draw_scenery(&mut village, &[PointLight::new(hero, fx!(5), rgb!(31, 24, 12))]);
/// # }
/// ```
pub struct Scenery {
    /// It and the chunks point into `_file`, and give none of that out.
    data: SceneryData<'static>,
    chunks: Vec<Chunk>,
    textures: Vec<Texture>,
    levels: Levels,
    /// The moving lights of the last draw.
    lights: Vec<PointLight>,
    /// The chunk that is first in line for a small change of light.
    next_to_relight: usize,
    ticks: u32,
    /// Each texture's, once any has moved.
    shifts: Vec<units::Shift>,
    _file: Option<Loaded<SceneryData<'static>>>,
}

/// The baked lights of a [`Scenery`] that name one `group`, in its level or its scene file.
///
/// It is only a number, so on another level it stands for another group, or for none.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::Scenery};
/// # fn run(mut village: Scenery) {
/// if let Some(brazier) = village.light_group("brazier") {
///     village.set_light(brazier, Rgb15::BLACK);
/// }
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LightGroup(u8);

impl Scenery {
    /// The group of this name. Lights that name none are in `"default"`.
    pub fn light_group(&self, name: &str) -> Option<LightGroup> {
        let mut names = self.data.names.split_terminator('\n').take(SceneryData::MAX_GROUPS);
        names.position(|known| known == name).map(|index| LightGroup(index as u8))
    }

    /// Multiplies a group's light by a colour. White, which each starts with, is as it was baked.
    ///
    /// A change of over 3 in 31 shows at the next draw. A smaller one reaches some chunks up to a
    /// few draws later, so that a sunset costs little in any one frame.
    pub fn set_light(&mut self, group: LightGroup, color: Rgb15) {
        self.set_levels(group, color.channels().map(|channel| i16::from(channel) * (FULL / 31)));
    }

    /// As [`set_light`](Self::set_light), in finer steps, and with room to be brighter than it was
    /// baked. Red, green and blue are each held to between 0 and 4.
    pub fn set_light_levels(&mut self, group: LightGroup, levels: [F32; 3]) {
        let level = |level: F32| (level.to_bits().clamp(0, 4 << 12) * i32::from(FULL) + 2048) >> 12;
        self.set_levels(group, levels.map(|each| level(each) as i16));
    }

    fn set_levels(&mut self, LightGroup(index): LightGroup, levels: [i16; 3]) {
        if core::mem::replace(&mut self.levels[usize::from(index)], levels) != levels {
            self.chunks.iter_mut().for_each(|chunk| chunk.note_change(1 << index));
        }
    }

    /// The baked light, as it is set now, just above the floor that is under a point: what a white
    /// surface there would get if it faced each light. Use it to light a character to match.
    ///
    /// It is blended from a coarse grid, and leaves out the moving lights. Where there is no floor,
    /// it is the light of a point in the open, above the level.
    pub fn light_at(&self, position: Vec3) -> Rgb15 {
        probes::light_at(&self.data, &self.levels, u16::MAX, position)
    }

    /// As [`light_at`](Self::light_at), for one group. The sun's is black in a shadow, so it can be
    /// the colour of a hardware light.
    pub fn group_light_at(&self, LightGroup(index): LightGroup, position: Vec3) -> Rgb15 {
        probes::light_at(&self.data, &self.levels, 1 << index, position)
    }

    /// Its textures, to edit or to replace.
    pub fn textures_mut(&mut self) -> &mut [Texture] {
        &mut self.textures
    }
}
