//! Culling, lighting and sending the chunks.

use alloc::borrow::ToOwned;

use super::Scenery;
use super::baked::FULL;
use super::frustum::Frustum;
use super::moving::Lamp;
use crate::assets::SceneryData;
use crate::gl::{Engine, Gl, PointLight};
use crate::gx::Cull;
use crate::math::Vec3;
use crate::storage::Budget;
use crate::system::cache;

/// A chunk whose light is further than this from a group's level does not wait for its turn.
const MOST_LAG: u16 = 3 * FULL as u16 / 31;
/// What one draw spends on chunks that could wait, as `Chunk::work` counts it.
const WORK_IN_A_DRAW: usize = 2000;

/// What one [`draw_scenery`](Gl::draw_scenery) sent.
///
/// The engine drops polygons that face away or are out of view, so a frame stores fewer than these:
/// [`ram_count`](Gl::ram_count) has the numbers that its limits apply to.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::Scenery};
/// # fn run(mut gl: Gl<Gpu>, mut village: Scenery) {
/// let sent = gl.draw_scenery(&mut village, &[]);
/// ferrids::println!("{} polygons in {} chunks", sent.polygons, sent.chunks);
/// # }
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SceneryStats {
    /// The chunks that may be in view.
    pub chunks: u32,
    /// Their polygons.
    pub polygons: u32,
    /// Their vertices.
    pub vertices: u32,
    /// How many colours were worked out again. Two vertices at one place may share one.
    pub relit_vertices: u32,
}

impl<S: Engine> Gl<S> {
    /// Draws the chunks of a level that are in view, with the current matrix and polygon attributes.
    /// It puts those back afterwards, leaves no texture bound, and changes the current colour. A level
    /// whose materials [move](Scenery::tick) may leave the texture matrix as the identity.
    ///
    /// Each of `lights` is added to the baked light of the vertices in its range, through any wall.
    /// At distance `d` it has `(1 - d²/range²)²` of its `color`, and the rest of its `end_color`. A
    /// vertex gets all of that within 60° of facing it, half when edge on, and none past 120°. Their
    /// positions are in the level's units.
    ///
    /// It reads the engine's matrices, so it waits for the commands before it. Panics if it is given
    /// over 16 lights that are not black.
    #[track_caller]
    pub fn draw_scenery(&mut self, scenery: &mut Scenery, lights: &[PointLight]) -> SceneryStats {
        let scope = self.enter_matrix();
        self.scale(Vec3::splat(scenery.data.scale));
        let stats = scenery.prepare(&Frustum::new(&self.clip_matrix()), lights);

        let (attributes, mut bound, mut shifted) = (self.style().attributes, None, None);
        for chunk in scenery.chunks.iter().filter(|chunk| chunk.is_in_view) {
            for (look, list) in chunk.lists() {
                if bound.replace(look.texture()) != Some(look.texture()) {
                    match look.texture() {
                        Some(index) => self.bind_texture(&scenery.textures[index]),
                        None => self.unbind_texture(),
                    }
                    if let Some(&shift) = look.texture().and_then(|at| scenery.shifts.get(at))
                        && shifted.replace(shift) != Some(shift)
                    {
                        self.shift_texture(shift);
                    }
                }
                let cull = if look.is_double_sided() { Cull::None } else { attributes.cull() };
                let alpha = look.alpha().min(attributes.alpha());
                self.change_attributes(attributes.with_cull(cull).with_alpha(alpha));
                // This returns when DMA has read the list, so the next draw may write to it.
                self.sink.send_flushed(list);
            }
        }
        if shifted.is_some_and(|shift| shift != [0; 2]) {
            self.shift_texture([0; 2]);
        }
        self.change_attributes(attributes);
        self.leave_matrix(scope);
        self.unbind_texture();
        stats
    }
}

impl Scenery {
    /// Gives every chunk the groups' light as it is set now, until the budget is spent, and says
    /// whether all have it. A game need not call this, since drawing lights the chunks in view.
    ///
    /// But lighting all of those at once can take a whole frame. So call it behind a fade, before a
    /// level's first draw or a cut to another hour.
    pub fn relight(&mut self, budget: &mut Budget) -> bool {
        let mut glows = [0; SceneryData::MAX_SAMPLES];
        for chunk in self.chunks.iter_mut().filter(|chunk| chunk.lag(&self.levels) > 0) {
            if budget.is_spent() {
                return false;
            }
            chunk.relight(Some(&self.levels), &[], &mut glows);
            chunk.lamps_moved = true;
            flush_colors();
            budget.count_step();
        }
        true
    }

    /// Finds the chunks in view, and brings their lists up to date in main RAM.
    #[inline(never)]
    #[track_caller]
    fn prepare(&mut self, frustum: &Frustum, lights: &[PointLight]) -> SceneryStats {
        let mut lamps = heapless::Vec::<Lamp, 16>::new();
        for lamp in lights.iter().filter_map(|light| Lamp::new(light, self.data.scale)) {
            assert!(lamps.push(lamp).is_ok(), "scenery takes at most 16 moving lights");
        }
        let lamps_moved = self.lights != lights;
        if lamps_moved {
            lights.clone_into(&mut self.lights);
        }

        let (mut stats, mut glows) = (SceneryStats::default(), [0; SceneryData::MAX_SAMPLES]);
        let (mut work, mut first_waiting) = (0, None);
        for index in (self.next_to_relight..self.chunks.len()).chain(0..self.next_to_relight) {
            let chunk = &mut self.chunks[index];
            chunk.lamps_moved |= lamps_moved;
            chunk.is_in_view = frustum.may_show(&chunk.data.bounds);
            if !chunk.is_in_view {
                continue;
            }
            let lag = chunk.lag(&self.levels);
            let catches_up = lag > MOST_LAG || lag > 0 && work < WORK_IN_A_DRAW;
            if catches_up {
                work += chunk.work();
            } else if lag > 0 {
                first_waiting.get_or_insert(index);
            }
            if catches_up || chunk.lamps_moved {
                let levels = catches_up.then_some(&self.levels);
                stats.relit_vertices += chunk.relight(levels, &lamps, &mut glows);
            }
            stats.chunks += 1;
            stats.polygons += chunk.polygons;
            stats.vertices += chunk.data.tex_coords.len() as u32;
        }
        self.next_to_relight = first_waiting.unwrap_or(0);
        if stats.relit_vertices > 0 {
            flush_colors();
        }
        stats
    }
}

/// Lets DMA see them. A new chunk has all of its colours written, so this covers the rest of its
/// lists too.
fn flush_colors() {
    cache::flush_all();
}
